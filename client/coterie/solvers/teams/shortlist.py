"""The best teams found so far."""

import bisect
import math
from collections.abc import Hashable

from coterie.solvers.teams.problem import Picks


class Shortlist:
    """The ``size`` cheapest teams offered: none twice, or if ``distinct`` one a set of people."""

    def __init__(self, size: int, distinct: bool) -> None:
        self.teams: list[tuple[float, Picks]] = []
        self._size = size
        self._distinct = distinct
        self._listed: dict[Hashable, tuple[float, Picks]] = {}

    @property
    def full(self) -> bool:
        return len(self.teams) == self._size

    @property
    def best(self) -> float:
        return self.teams[0][0] if self.teams else math.inf

    @property
    def worst(self) -> float:
        """What a team has to beat."""
        return self.teams[-1][0] if self.full else math.inf

    def offer(self, cost: float, picks: Picks) -> None:
        rival = self._listed.get(self._key(picks))
        if cost >= (rival[0] if rival else self.worst):
            return
        if rival:
            self.teams.remove(rival)
        elif self.full:
            del self._listed[self._key(self.teams.pop()[1])]
        self._listed[self._key(picks)] = cost, picks
        bisect.insort(self.teams, (cost, picks))

    def _key(self, picks: Picks) -> Hashable:
        return frozenset(picks) if self._distinct else picks
