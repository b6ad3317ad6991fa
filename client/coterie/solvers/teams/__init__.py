"""Teams of experts: give each skill to one of its holders, at the least communication cost."""

from coterie.solvers.teams.measures import Measures, measure
from coterie.solvers.teams.problem import BeyondHorizon, Solution, TeamProblem
from coterie.solvers.teams.solve import METHODS, solve
from coterie.solvers.teams.spaces import can_seat

__all__ = [
    "METHODS",
    "BeyondHorizon",
    "Measures",
    "Solution",
    "TeamProblem",
    "can_seat",
    "measure",
    "solve",
]
