"""Compiled lower bounds for a partly seated team.

An *option* is a member in a seat. ``seat[o]`` is option o's seat, and ``reach[o, t]`` is its
distance to whoever takes seat t: exact once t is ``fixed``, and until then the distance to the
nearest member who may take t. A fixed seat has one option left.

Each kernel returns, for every option, a cost that no team with that option can beat.
"""

import numpy as np

from coterie.solvers.kernels import Flags, Floats, Indices, kernel

_NODE = "int32[::1], float64[:, ::1], boolean[::1]"


@kernel("int32[::1], float64[::1], int64")
def _least_by_seat(seat: Indices, values: Floats, seats: int) -> Floats:
    least = np.full(seats, np.inf)
    for option in range(len(seat)):
        least[seat[option]] = min(least[seat[option]], values[option])
    return least


@kernel("int32[::1], float64[::1], int64")
def _with_cheapest_others(seat: Indices, share: Floats, seats: int) -> Floats:
    """Each option's own share of the cost, plus the least share of every other seat."""
    least = _least_by_seat(seat, share, seats)
    others = np.zeros(seats)  # Added up afresh: a subtraction would lose small costs, and infinity.
    for own in range(seats):
        for other in range(seats):
            if other != own:
                others[own] += least[other]
    bound = np.empty(len(seat))
    for option in range(len(seat)):
        bound[option] = share[option] + others[seat[option]]
    return bound


@kernel(_NODE)
def diameter_bounds(seat: Indices, reach: Floats, fixed: Flags) -> Floats:
    """An option's distance to its farthest seat."""
    bound = np.zeros(len(seat))
    for option in range(len(seat)):
        for other in range(len(fixed)):
            bound[option] = max(bound[option], reach[option, other])
    return bound


@kernel(_NODE)
def star_bounds(seat: Indices, reach: Floats, fixed: Flags) -> Floats:
    """Bounds for the star from the last seat, the centre, to all others.

    The centre pays for the whole star until it is fixed. Then each other seat pays its own ray.
    """
    centre = len(fixed) - 1
    share = np.zeros(len(seat))
    for option in range(len(seat)):
        if seat[option] != centre and fixed[centre]:
            share[option] = reach[option, centre]
        elif seat[option] == centre and not fixed[centre]:
            for skill in range(centre):
                share[option] += reach[option, skill]
    return _with_cheapest_others(seat, share, len(fixed))


@kernel(_NODE)
def sum_bounds(seat: Indices, reach: Floats, fixed: Flags) -> Floats:
    """Bounds for the sum over pairs of p skills. The last seat is the team's most central member.

    Three bounds hold. An open seat pays all its distance to a fixed one, and two seats of a kind
    pay half each. The p stars count each pair twice, so the sum is at least p / 2 of the cheapest.
    And by the triangle inequality it is at least p - 1 times any one distance.
    """
    skills = len(fixed) - 1
    share = np.zeros(len(seat))
    for option in range(len(seat)):
        for other in range(skills if seat[option] < skills else 0):
            if fixed[other] == fixed[seat[option]]:
                share[option] += reach[option, other] / 2
            elif fixed[other]:
                share[option] += reach[option, other]
    bound = _with_cheapest_others(seat, share, len(fixed))
    star, farthest = star_bounds(seat, reach, fixed), diameter_bounds(seat, reach, fixed)
    for option in range(len(seat)):
        widest = max(skills - 1, 1) * farthest[option]
        bound[option] = max(bound[option], skills / 2 * star[option], widest)
    return bound


@kernel("float64[:, ::1], int64, float64[::1]")
def _tree_cost(distance: Floats, size: int, gap: Floats) -> float:
    """Prim's method on the first ``size`` points. ``gap`` is scratch space."""
    for point in range(size):
        gap[point] = distance[0, point]
    gap[0], total = -1.0, 0.0
    for _ in range(size - 1):
        joined = -1
        for point in range(size):
            if gap[point] >= 0 and (joined < 0 or gap[point] < gap[joined]):
                joined = point
        total += gap[joined]
        gap[joined] = -1.0
        for point in range(size):
            gap[point] = min(gap[point], distance[joined, point])
    return total


@kernel(_NODE)
def _fixed_points(seat: Indices, reach: Floats, fixed: Flags) -> Indices:
    """One fixed option for each place: members at no distance from each other are one point."""
    points, count = np.empty(len(fixed), np.int32), 0
    for option in range(len(seat)):
        new = fixed[seat[option]]
        for point in range(count):
            new = new and reach[option, seat[points[point]]] > 0
        if new:
            points[count] = option
            count += 1
    return points[:count]


@kernel(_NODE)
def tree_bounds(seat: Indices, reach: Floats, fixed: Flags) -> Floats:
    """Bounds for the spanning tree, which a further member can make cheaper as well as dearer.

    Walking twice round any tree through k points gives a tour of them. So the tree costs at least
    half the perimeter of any three, and at least k / (2k - 2) of their own spanning tree.
    For the last open seat the bound is the tree itself.
    """
    seats = len(fixed)
    bound = diameter_bounds(seat, reach, fixed)
    points = _fixed_points(seat, reach, fixed)
    count, open_seats = len(points), seats - fixed.sum()
    distance, gap = np.zeros((seats + 1, seats + 1)), np.empty(seats + 1)
    for a in range(count):
        for b in range(count):
            distance[a, b] = reach[points[a], seat[points[b]]]
    for option in range(len(seat) if count else 0):
        size = count + 1
        for a in range(count):
            distance[a, count] = distance[count, a] = reach[option, seat[points[a]]]
            if distance[a, count] == 0:
                size = count
        tree = _tree_cost(distance, size, gap)
        if open_seats == 0 or (open_seats == 1 and not fixed[seat[option]]):
            bound[option] = max(bound[option], tree)
        elif size > 1:
            bound[option] = max(bound[option], tree * size / (2 * size - 2))
        for a in range(count):
            for other in range(seats):
                sides = distance[a, count] + reach[option, other] + reach[points[a], other]
                bound[option] = max(bound[option], sides / 2)
    return bound
