"""Cheapest paths by SciPy, from the edges as they were read."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from coterie.groups import Id


class Distances:
    def __init__(
        self,
        sorted_ids: Sequence[Id],
        source: NDArray[np.int32],
        target: NDArray[np.int32],
        cost: NDArray[np.float64],
    ) -> None:
        self._ids = sorted_ids
        near, far = np.concatenate([source, target]), np.concatenate([target, source])
        order = np.argsort(near, kind="stable")
        starts = np.searchsorted(near[order], np.arange(len(sorted_ids) + 1)).astype(np.int32)
        # Built row by row, since SciPy's other constructors add up parallel edges.
        self._matrix = sparse.csr_array(
            (np.concatenate([cost, cost])[order], far[order], starts), shape=(len(sorted_ids),) * 2
        )

    def between(self, members: Sequence[Id], limit: float) -> dict[tuple[Id, Id], float]:
        """The distance for each ordered pair: infinity where it is over ``limit``."""
        rows = self._rows(members)
        found = {(member, member): 0.0 for member in members}
        for position, member in enumerate(members[:-1]):
            distance = csgraph.dijkstra(self._matrix, indices=rows[position], limit=limit)
            for other, row in zip(members[position + 1 :], rows[position + 1 :], strict=True):
                found[member, other] = found[other, member] = float(distance[row])
        return found

    def are_connected(self, members: Sequence[Id]) -> bool:
        """Whether these members' own edges join them all."""
        starts, neighbours = self._matrix.indptr, self._matrix.indices
        first, *others = self._rows(members)
        waiting, unreached = [first], set(others)
        while waiting:
            row = waiting.pop()
            joined = unreached.intersection(neighbours[starts[row] : starts[row + 1]].tolist())
            unreached -= joined
            waiting += joined
        return not unreached

    def _rows(self, members: Sequence[Id]) -> list[int]:
        return [bisect_left(self._ids, member) for member in members]
