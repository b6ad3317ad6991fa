"""What a team solver is given, and what it returns."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

from coterie.solvers.graph import CostGraph
from coterie.solvers.kernels import Indices

Objective: TypeAlias = Literal["sum", "diameter", "steiner", "leader"]

# A team has a seat for each skill, and under "leader" a last one for the leader.
Picks: TypeAlias = tuple[int, ...]  # The member in each seat.
Space: TypeAlias = tuple[Indices, ...]  # Who may take each seat, in rising order.

# Costs this close, relatively, are a tie: two orders of adding floats can differ by that much.
TOLERANCE = 1e-12


class BeyondHorizon(Exception):
    """The solver needs paths as long as ``radius``, and the graph it was given may lack some."""

    def __init__(self, radius: float) -> None:
        super().__init__(radius)
        self.radius = radius


@dataclass(frozen=True)
class TeamProblem:
    """``graph`` may be part of a network, if it has every path of a team within ``horizon``.

    A solver calls ``look`` before it relies on any distance. So it either takes the very steps
    that it would take on the whole network, or asks for more.
    """

    graph: CostGraph
    seats: Space
    objective: Objective = "sum"
    top: int = 1
    distinct: bool = False
    include: frozenset[int] = frozenset()
    horizon: float = math.inf

    @property
    def skills(self) -> int:
        return len(self.seats) - (self.objective == "leader")

    @property
    def stretch(self) -> int:
        """A team costs at least this many times the distance between any two of its members."""
        return max(self.skills - 1, 1) if self.objective == "sum" else 1

    def look(self, radius: float) -> None:
        if radius > self.horizon:
            raise BeyondHorizon(radius)


@dataclass(frozen=True)
class Solution:
    """Teams with their costs, best first.

    ``bound`` is at most the optimum. ``proved`` says that the list is exactly the best ones,
    so an empty list that is proved means that no team exists.
    """

    teams: list[tuple[float, Picks]]
    bound: float | None
    proved: bool
