"""One Neo4j for the whole run, started here. No test can reach a server it did not start."""

import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import coterie
from coterie.server import LocalServer

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

REAL_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session", autouse=True)
def home(tmp_path_factory):
    """A COTERIE_HOME of the run's own, with the user's NEO4J_ settings hidden."""
    folder = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        patch.setenv("COTERIE_HOME", str(folder))
        yield folder
    LocalServer(folder).stop()


@pytest.fixture(scope="session")
def server(home):
    server = LocalServer(home)
    server.start()
    return server


@pytest.fixture
def db(server):
    """A connection to the run's server, which is emptied afterwards."""
    with coterie.connect(server.status().uri, server.auth()) as connection:
        yield connection
        connection.query(
            "MATCH (n) WHERE NOT n:CoterieFormat "
            "CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 1000 ROWS"
        )


@pytest.fixture
def real_data():
    if not REAL_DATA.is_dir():
        pytest.skip("the real data sets are not in ../shared/data; they are not ours to ship")
    return REAL_DATA
