"""Branch and bound over who takes which seat, among the teams that cost at most a ceiling."""

import sys
from hashlib import blake2b
from typing import NamedTuple, TypeAlias

import numpy as np

from coterie.solvers.kernels import Flags, Floats, Indices, kernel
from coterie.solvers.teams import bounds
from coterie.solvers.teams.problem import TOLERANCE, Picks, TeamProblem
from coterie.solvers.teams.shortlist import Shortlist

_ROW_CACHE_BYTES = 256 * 2**20
_BOUNDS = {
    "sum": bounds.sum_bounds,
    "diameter": bounds.diameter_bounds,
    "steiner": bounds.tree_bounds,
    "leader": bounds.star_bounds,
}

Options: TypeAlias = tuple[Indices, Indices, Floats]


class Node(NamedTuple):
    """A partly seated team and its options, as ``bounds`` describes them."""

    bound: float
    picks: Picks  # -1 in an open seat
    fixed: Flags
    seat: Indices
    who: Indices  # Positions in Search._candidates
    reach: Floats


class Search:
    """A depth-first search, taken a step at a time, that offers each team to a shortlist.

    Each step picks one option, and leaves two nodes: one with it seated, and one without it.

    The sum and the leader's cost are searched outwards from a *centre*, in a last seat that is
    filled first. Few members have a cheap star, and only those close to one can join it. For the
    sum that seat is a device: a team may be met from several centres, and from its own most
    central member it is met at its true cost, which replaces any higher one on the shortlist.
    """

    def __init__(
        self, problem: TeamProblem, shortlist: Shortlist, ceiling: float, floor: float
    ) -> None:
        """No team that the shortlist lacks may cost less than ``floor``."""
        self._problem = problem
        self._shortlist = shortlist
        self._ceiling = ceiling
        self._bounds = _BOUNDS[problem.objective]
        self._centred = problem.objective in ("sum", "leader")
        self._seen: set[bytes] = set()
        self._rows: dict[int, tuple[float, Floats]] = {}
        problem.look(ceiling / problem.stretch * (1 + 2 * TOLERANCE))
        self._candidates, root = self._root(floor)
        self._stack = [root]

    @property
    def finished(self) -> bool:
        return not self._stack

    @property
    def bound(self) -> float:
        """No team that has yet to be offered costs less, unless the shortlist has no use for it."""
        return min([self._ceiling, *(node.bound for node in self._stack)])

    def step(self) -> None:
        node = self._stack.pop()
        limit = self._limit()
        if node.bound > limit:
            return
        costs = self._bounds(node.seat, node.reach, node.fixed)
        bound, keep, choice = _survey(
            node.seat, costs, node.reach, node.fixed, limit, self._centred
        )
        if choice >= 0 and self._problem.include:
            choice = self._including(node, costs, keep, choice)
        if choice < 0:
            return
        cost = max(bound, float(costs[choice]))  # Exact, if this fills the last seat.
        bound = max(bound, node.bound)
        seat, who = int(node.seat[choice]), int(node.who[choice])
        picks = (*node.picks[:seat], int(self._candidates[who]), *node.picks[seat + 1 :])
        without, seated = _split(node.seat, node.who, node.reach, keep, choice)
        self._stack.append(Node(bound, node.picks, node.fixed, *without))
        if -1 not in picks:
            self._shortlist.offer(cost, picks[: len(self._problem.seats)])
            return
        fixed = node.fixed.copy()
        fixed[seat] = True
        child = Node(max(bound, cost), picks, fixed, *seated)
        if self._is_new(child):
            if self._problem.objective != "leader" or seat == len(picks) - 1:
                radius = self._radius(child, seat, node.reach[choice], limit)
                child.reach[:, seat] = self._distances(who, radius)[child.who]
            self._stack.append(child)

    def _limit(self) -> float:
        """The highest cost that is still of use. It is finite, so no path means no team."""
        worst = self._shortlist.worst
        beaten = worst * (1 - TOLERANCE) if worst else -1.0
        return min(self._ceiling * (1 + TOLERANCE), beaten, sys.float_info.max)

    def _root(self, floor: float) -> tuple[Indices, Node]:
        problem, limit = self._problem, self._limit()
        seats = list(problem.seats)
        if problem.objective == "sum":
            seats.append(np.unique(np.concatenate(seats)))
        members = np.concatenate(seats)
        seat = np.repeat(np.arange(len(seats), dtype=np.int32), [len(s) for s in seats])
        reach = np.zeros((len(members), len(seats)))
        nearest = problem.graph.distances_from_each(
            seats[: problem.skills], limit / problem.stretch
        )
        for skill, distance in enumerate(nearest):
            reach[:, skill] = distance[members]
        fixed = np.zeros(len(seats), dtype=bool)
        keep = self._bounds(seat, reach, fixed) <= limit
        candidates, who = np.unique(members[keep], return_inverse=True)
        picks = (-1,) * len(seats)
        return candidates, Node(floor, picks, fixed, seat[keep], who.astype(np.int32), reach[keep])

    def _including(self, node: Node, costs: Floats, keep: Flags, choice: int) -> int:
        """Seat included members first, after the centre. Return -1 if they cannot all fit."""
        team = node.picks[: len(self._problem.seats)]
        missing = sorted(self._problem.include.difference(team))
        if not missing:
            return choice
        usable = keep & ~node.fixed[node.seat] & (node.seat < len(team))
        members = self._candidates[node.who]
        own = min((np.flatnonzero(usable & (members == member)) for member in missing), key=len)
        if len(missing) > team.count(-1) or not len(own):
            return -1
        return choice if self._centred and not node.fixed[-1] else int(own[np.argmin(costs[own])])

    def _is_new(self, node: Node) -> bool:
        """The same people in other seats, with the same options left, lead to the same costs."""
        if self._problem.top > 1 and not self._problem.distinct:
            return True
        people = (sorted(node.picks), node.picks[-1]) if self._centred else sorted(set(node.picks))
        key = blake2b(repr(people).encode(), digest_size=16)
        still_open = ~node.fixed[node.seat]
        key.update(node.seat[still_open].data)
        key.update(node.who[still_open].data)
        known = len(self._seen)
        self._seen.add(key.digest())
        return len(self._seen) > known

    def _radius(self, node: Node, seat: int, reach: Floats, limit: float) -> float:
        """How far from the member just seated, whose ``reach`` is given, a teammate can be."""
        radius = limit / self._problem.stretch
        if not self._centred:
            return radius
        if seat == len(node.picks) - 1:
            star = limit / (self._problem.skills / 2) if self._problem.objective == "sum" else limit
            within = star - float(reach.sum()) + float(reach.max())
        else:  # By way of the centre.
            within = float(reach[-1]) + float(node.reach[:, -1].max())
        return min(radius, within + radius * TOLERANCE)

    def _distances(self, who: int, radius: float) -> Floats:
        known_to, row = self._rows.pop(who, (-1.0, np.empty(0)))
        if known_to < radius:
            paths = self._problem.graph.paths([self._candidates[who]], radius)
            known_to, row = radius, paths.distance[self._candidates]
        self._rows[who] = known_to, row
        if len(self._rows) * row.nbytes > _ROW_CACHE_BYTES:
            del self._rows[next(iter(self._rows))]  # The least recently used.
        return row


@kernel("int32[::1], float64[::1], float64[:, ::1], boolean[::1], float64, boolean")
def _survey(
    seat: Indices, costs: Floats, reach: Floats, fixed: Flags, limit: float, centred: bool
) -> tuple[float, Flags, int]:
    """Return the node's bound, the options within the limit, and the one to branch on, or -1.

    That is the cheapest option of the centre, or else of the seat with the fewest. With no
    centre to steer by, ties go to the member who is nearest to all other seats.
    """
    seats = len(fixed)
    keep = np.zeros(len(seat), np.bool_)
    count, best = np.zeros(seats, np.int64), np.full(seats, -1, np.int64)
    star = np.zeros(seats)
    for option in range(len(seat)):
        if costs[option] <= limit:
            own = seat[option]
            keep[option] = True
            count[own] += 1
            if best[own] < 0 or costs[option] <= costs[best[own]]:
                rank = costs[option], 0.0 if centred else reach[option].sum()
                if best[own] < 0 or rank < (costs[best[own]], star[own]):
                    best[own], star[own] = option, rank[1]
    bound, chosen = 0.0, -1
    for own in range(seats):
        if not count[own]:
            return np.inf, keep, -1
        bound = max(bound, costs[best[own]])
        if not fixed[own] and (chosen < 0 or count[own] < count[chosen]):
            chosen = own
    if centred and not fixed[seats - 1]:
        chosen = seats - 1
    return bound, keep, best[chosen]


@kernel("int32[::1], int32[::1], float64[:, ::1], boolean[::1]")
def _select(seat: Indices, who: Indices, reach: Floats, keep: Flags) -> Options:
    rows = np.flatnonzero(keep)
    kept = np.empty((len(rows), reach.shape[1]))
    for row in range(len(rows)):
        for column in range(reach.shape[1]):
            kept[row, column] = reach[rows[row], column]
    return seat[rows], who[rows], kept


@kernel("int32[::1], int32[::1], float64[:, ::1], boolean[::1], int64")
def _split(
    seat: Indices, who: Indices, reach: Floats, keep: Flags, choice: int
) -> tuple[Options, Options]:
    """The options that are left if ``choice`` is refused, and if it is taken."""
    without, seated = keep.copy(), keep.copy()
    without[choice] = False
    for option in range(len(seat)):
        if seat[option] == seat[choice]:
            seated[option] = option == choice
    return _select(seat, who, reach, without), _select(seat, who, reach, seated)
