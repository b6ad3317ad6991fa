"""What the benchmarks share: a server of their own, a clock, and Markdown tables."""

import os
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

import neo4j

from coterie.server import LocalServer

T = TypeVar("T")


@contextmanager
def empty_server() -> Iterator[neo4j.Driver]:
    """Start a new local server, make it the one that ``coterie.connect()`` finds, and delete it."""
    for name in [name for name in os.environ if name.startswith("NEO4J_")]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as home:
        os.environ["COTERIE_HOME"] = home
        server = LocalServer(home)
        try:
            uri, auth = server.start().uri, server.auth()
            with neo4j.GraphDatabase.driver(uri, auth=auth, telemetry_disabled=True) as driver:
                yield driver
        finally:
            server.stop()


def timed(work: Callable[..., T], *arguments: object, **options: object) -> tuple[float, T]:
    started = time.perf_counter()
    result = work(*arguments, **options)
    return time.perf_counter() - started, result


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in [columns, ["---"] * len(columns), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
