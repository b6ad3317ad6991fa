"""Applies a load or a drop, so that no question is ever answered from half of one."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from coterie_cypher.gateway import Gateway, Row, Transaction
from coterie_cypher.pack import statement
from coterie_cypher.schema import ensure_schema
from coterie_loaders.ingest.changes import Change, plan
from coterie_loaders.ingest.stored import read_stored
from coterie_loaders.progress import Advance, Progress
from coterie_loaders.report import LoadReport
from coterie_loaders.tables import Tables

# An open transaction holds about 1 kB of the server's heap for each row.
ATOMIC_ROWS = 1_000_000
_DROPPED_A_STATEMENT = 500

Run = Callable[..., list[Row]]


def write_network(
    gateway: Gateway, network: str, tables: Tables, report: LoadReport, progress: Progress
) -> None:
    """Create or update a network.

    A reload is one transaction. A first load, or a change of over ``ATOMIC_ROWS``, goes in
    batches while the network is marked as loading; if it is cut short, running it again writes
    what is still missing.
    """
    report.kept.update(
        members=len(tables.members),
        edges=len(tables.edges),
        skills=len(tables.skills),
        holdings=len(tables.holdings),
    )
    ensure_schema(gateway)
    with _exclusive(gateway, network) as commit:
        header = next(iter(gateway.read(statement("catalog/network"), network=network).rows), {})
        properties = sorted(set(tables.members.columns) - {"id"})
        # Those of the last load too, so that a column which has gone is removed.
        owned = sorted({*properties, *(header.get("member_properties") or [])})
        changes = plan(read_stored(gateway, network, owned, tables.dated, progress), tables, owned)
        ready = header.get("state") == "ready"
        if ready and not changes and header["directed"] == tables.directed and owned == properties:
            return
        rows = sum(change.rows for change in changes)

        def load(run: Run) -> Counter[str]:
            run("catalog/set_state", state="loading")
            run("ingest/note_properties", properties=owned)
            with progress.task(f"Writing {rows:,} rows", rows) as advance:
                written = _apply(changes, run, advance)
            run(
                "ingest/finish",
                directed=tables.directed,
                properties=properties,
                members=len(tables.members),
                edges=len(tables.edges),
            )
            return written

        if ready and rows <= ATOMIC_ROWS:
            report.written = commit(load)
        else:
            report.written = load(_each_committed(commit))


def drop_network(gateway: Gateway, network: str, progress: Progress) -> None:
    """Delete a network and its saved groups, in batches. If it is cut short, run it again."""
    with _exclusive(gateway, network) as commit, progress.task(f"Dropping {network}"):
        run = _each_committed(commit)
        run("catalog/set_state", state="dropping")
        for kind in ("groups", "members", "former_members", "skills"):
            while run(f"catalog/drop_{kind}", limit=_DROPPED_A_STATEMENT)[0]["deleted"]:
                pass
        run("catalog/drop_network")


def _apply(changes: list[Change], run: Run, advance: Advance) -> Counter[str]:
    written: Counter[str] = Counter()
    for change in changes:
        for size, parameters in change.batches():
            reply = run(f"ingest/{change.statement}", **parameters)
            if change.label:
                written[change.label] += size
            if reply:
                written["of those kept as CoterieFormerMember"] += reply[0]["spared"]
            advance(size)
    return written


Commit = Callable[[Callable[[Run], Any]], Any]


@contextmanager
def _exclusive(gateway: Gateway, network: str) -> Iterator[Commit]:
    """Wait for other loads and drops of the network. Yield a function that commits work on it."""
    hold = statement("ingest/hold_lock")
    with gateway.uncommitted() as lock:
        lock.run(hold, network=network)

        def commit(work: Callable[[Run], Any]) -> Any:
            def transaction(tx: Transaction) -> Any:
                result = work(lambda name, **more: tx.run(statement(name), network=network, **more))
                lock.run(hold, network=network)  # Fails, and so commits nothing, if it was lost.
                return result

            return gateway.write(transaction)

        yield commit


def _each_committed(commit: Commit) -> Run:
    return lambda name, **parameters: commit(lambda run: run(name, **parameters))
