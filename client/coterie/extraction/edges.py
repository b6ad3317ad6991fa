"""A network's edges as arrays, and the read that fetches all of them."""

import time
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property
from itertools import repeat
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from coterie.extraction.reader import Changed, Read, Reader
from coterie_cypher.errors import InputError
from coterie_cypher.gateway import Row
from coterie_cypher.pack import statement
from coterie_loaders.progress import Progress
from coterie_loaders.tables import MAX_COST

if TYPE_CHECKING:
    from coterie.checks.distances import Distances
    from coterie.solvers.graph import CostGraph

_PAGE = 4_000
_THREADS = 2  # The server reads one page while the client unpacks another.
_SLOW_EDGES = 500_000


class Members:
    """Ids in sorted order. A member's number is their position, whatever Neo4j's order was."""

    def __init__(self, ids: Iterable[str]) -> None:
        self.ids = sorted(ids)
        self.number = {member: number for number, member in enumerate(self.ids)}

    def __len__(self) -> int:
        return len(self.ids)

    def find(self, ids: Collection[str]) -> NDArray[np.int32]:
        """Each id's number, or -1."""
        return np.fromiter(map(self.number.get, ids, repeat(-1)), np.int32, len(ids))

    def numbers(self, ids: Collection[str]) -> NDArray[np.int32]:
        """The numbers of ids that an earlier read showed to be members."""
        numbers = self.find(ids)
        if (numbers < 0).any():
            raise Changed
        return numbers


@dataclass(frozen=True)
class Edges:
    """Some or all members and the edges among them, with no self-loop."""

    members: Members
    source: NDArray[np.int32] = field(repr=False)
    target: NDArray[np.int32] = field(repr=False)
    cost: NDArray[np.float64] = field(repr=False)

    # Imported late, so that commands which solve nothing do not wait for Numba.
    @cached_property
    def graph(self) -> "CostGraph":
        from coterie.solvers.graph import CostGraph

        return CostGraph.from_edges(len(self.members), self.source, self.target, self.cost)

    @cached_property
    def for_checking(self) -> "Distances":
        from coterie.checks.distances import Distances

        return Distances(self.members.ids, self.source, self.target, self.cost)


def read_everything(reader: Reader, progress: Progress) -> tuple[Edges, dict[str, Any]]:
    """Return the whole network and its members' names, read as pages of columns."""
    listing = reader.read("extract/members")
    ids = checked_ids(listing.rows[0]["ids"], reader.network)
    members = Members(ids)
    reader.note("members", f"all {len(members):,}", listing)

    def page(start: int) -> tuple[NDArray[Any], ...]:
        # Ranges follow the server's order of text, which is not quite Python's.
        span = ids[start : start + _PAGE] or [""]
        columns = reader.read("extract/edges", first=span[0], last=span[-1]).rows[0]
        source = members.find(columns["ids"])[np.array(columns["near"], dtype=np.intp)]
        target = members.find(columns["far"])
        inside = (source >= 0) & (target >= 0) & (source != target)
        return (
            source[inside],
            target[inside],
            checked_costs(columns, columns["ids"], inside)[inside],
        )

    started, pages = time.perf_counter(), []
    shown = progress if (reader.header["edges"] or 0) > _SLOW_EDGES else Progress()
    with (
        shown.task(f"Reading {reader.network}", len(members)) as advance,
        ThreadPoolExecutor(_THREADS) as pool,
    ):
        for columns in pool.map(page, range(0, max(len(members), 1), _PAGE)):
            pages.append(columns)
            advance(_PAGE)
    edges = Edges(members, *map(np.concatenate, zip(*pages, strict=True)))
    whole = Read([], statement("extract/edges").text, time.perf_counter() - started)
    reader.note("edges", f"all {len(edges.cost):,}, {_PAGE:,} members a page", whole)
    return edges, dict(zip(ids, listing.rows[0]["names"], strict=True))


def checked_ids(ids: list[Any], network: str) -> list[str]:
    """A load stores only text, but an edit in Cypher can store anything."""
    if not set(map(type, ids)) <= {str}:
        raise InputError(
            f"A member of {network!r} has an id that is missing or is not text. Find them with: "
            "MATCH (m:CoterieMember) WHERE NOT m.id IS :: STRING NOT NULL RETURN m"
        )
    return ids


def checked_costs(
    columns: Row, near: Sequence[str], used: NDArray[np.bool_] | bool = True
) -> NDArray[np.float64]:
    stored = columns["cost"]
    numbers = stored
    if not set(map(type, stored)) <= {int, float}:
        numbers = [cost if type(cost) in (int, float) else np.nan for cost in stored]
    costs = np.array(numbers, dtype=np.float64)
    for bad in np.flatnonzero(used & ~((costs >= 0) & (costs <= MAX_COST))):
        raise InputError(
            f"The stored edge between {near[columns['near'][bad]]!r} and {columns['far'][bad]!r} "
            f"has the cost {stored[bad]!r:.80}. Set it to a number from 0 to {MAX_COST}."
        )
    return costs
