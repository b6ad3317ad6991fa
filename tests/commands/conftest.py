import shlex
from typing import NamedTuple

import pytest

from coterie.cli import main


class Ran(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def run(db, capsys):
    """Run a command line in this process, against the test server."""

    def run(line, *more):
        with pytest.raises(SystemExit) as ended:
            main([*shlex.split(line), *more])
        return Ran(ended.value.code, *capsys.readouterr())

    return run
