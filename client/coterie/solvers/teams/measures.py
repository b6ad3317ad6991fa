"""What a given team costs, by each measure."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from coterie.solvers.teams.problem import Picks, TeamProblem


@dataclass(frozen=True)
class Measures:
    objective: float
    sum: float  # Over pairs of skills.
    diameter: float  # Over all members, the leader too.
    spanning_tree: float  # Likewise.
    connectors: list[int]  # Outsiders on the paths of that tree.


def measure(problem: TeamProblem, picks: Picks) -> Measures:
    """Measure a team whose members are all connected."""
    members = sorted(set(picks))
    distance = np.zeros((len(members), len(members)))
    routes = {}
    for a, member in enumerate(members[:-1]):
        paths = problem.graph.paths([member], targets=members[a + 1 :])
        for b in range(a + 1, len(members)):
            distance[a, b] = distance[b, a] = paths.distance[members[b]]
            routes[a, b] = paths.route(members[b])
    seated = [members.index(member) for member in picks]
    tree = _spanning_tree(distance)
    costs = {
        "sum": sum(distance[pair] for pair in combinations(seated[: problem.skills], 2)),
        "diameter": distance.max(),
        "steiner": sum(distance[pair] for pair in tree),
        "leader": distance[seated[-1], seated].sum(),
    }
    return Measures(
        objective=float(costs[problem.objective]),
        sum=float(costs["sum"]),
        diameter=float(costs["diameter"]),
        spanning_tree=float(costs["steiner"]),
        connectors=sorted({member for pair in tree for member in routes[pair]} - set(members)),
    )


def _spanning_tree(distance: np.ndarray) -> list[tuple[int, int]]:
    """Kruskal's method. SciPy's would take a zero distance for a missing edge."""
    part = list(range(len(distance)))
    tree = []
    for a, b in sorted(combinations(range(len(distance)), 2), key=lambda pair: distance[pair]):
        if part[a] != part[b]:
            part = [part[a] if label == part[b] else label for label in part]
            tree.append((a, b))
    return tree
