"""Seeded small team problems, and their answers by brute force on NetworkX."""

import itertools
import math
import random
from dataclasses import dataclass

import networkx as nx
import numpy as np
import pandas as pd

from coterie.solvers.graph import CostGraph
from coterie.solvers.teams import TeamProblem

OBJECTIVES = ["sum", "diameter", "steiner", "leader"]

COST_DRAWS = [
    lambda draw: 1.0,
    lambda draw: draw.choice([0.0, 0.0, 1.0, 2.0]),
    lambda draw: draw.choice([0.0, 0.1, 0.2, 0.3, 0.7]),
    lambda draw: draw.random(),
    lambda draw: 10 ** draw.uniform(-4, 4),
]


@dataclass
class Case:
    size: int
    edges: list
    holders: list
    objective: str = "sum"
    top: int = 1
    distinct: bool = False
    include: frozenset = frozenset()
    exclude: frozenset = frozenset()

    def seats(self):
        leaders = [range(self.size)] * (self.objective == "leader")
        return [sorted(set(seat) - self.exclude) for seat in [*self.holders, *leaders]]

    def problem(self):
        columns = list(zip(*self.edges, strict=True)) or [[], [], []]
        seats = tuple(np.array(seat, dtype=np.int32) for seat in self.seats())
        graph = CostGraph.from_edges(self.size, *columns)
        return TeamProblem(graph, seats, self.objective, self.top, self.distinct, self.include)

    def frames(self):
        holdings = [(m, f"s{at}") for at, holders in enumerate(self.holders) for m in holders]
        return (
            pd.DataFrame(self.edges, columns=["source", "target", "cost"]),
            pd.DataFrame(holdings, columns=["member", "skill"]),
            pd.DataFrame({"id": range(self.size)}),
        )

    def arguments(self):
        led = self.objective == "leader"
        return {
            "skills": [f"s{at}" for at in range(len(self.holders))],
            "top": self.top,
            "leader": led,
            "cost": "sum" if led else self.objective,
            "distinct": self.distinct,
            "include": self.include,
            "exclude": self.exclude,
        }

    def every_team(self):
        """The cost of each connected team that has the included members."""
        graph = nx.MultiGraph()
        graph.add_nodes_from(range(self.size))
        graph.add_weighted_edges_from(self.edges)
        distance = dict(nx.all_pairs_dijkstra_path_length(graph))
        return {
            picks: team_cost(self.objective, picks, distance)
            for picks in itertools.product(*self.seats())
            if self.include <= set(picks) <= distance[picks[0]].keys()
        }

    def best_costs(self, teams):
        best = {}
        for picks, cost in teams.items():
            key = frozenset(picks) if self.distinct else picks
            best[key] = min(cost, best.get(key, math.inf))
        return sorted(best.values())[: self.top]


def team_cost(objective, picks, distance):
    if objective == "leader":
        return sum(distance[picks[-1]][member] for member in picks)
    pairs = [(a, b, distance[a][b]) for a, b in itertools.combinations(picks, 2)]
    if objective == "steiner":
        complete = nx.Graph()
        complete.add_weighted_edges_from(pairs)
        return nx.minimum_spanning_tree(complete).size("weight")
    costs = [cost for _, _, cost in pairs]
    return sum(costs) if objective == "sum" else max(costs, default=0)


def random_case(seed, objective, most_members=12):
    """Has zero costs, ties, self-loops, parallel edges, isolated members and several components."""
    draw = random.Random(seed)
    size, cost = draw.randint(1, most_members), draw.choice(COST_DRAWS)
    edges = [
        (draw.randrange(size), draw.randrange(size), cost(draw))
        for _ in range(int(size * draw.choice([0.6, 1, 1.5, 3])))
    ]
    holders = [
        sorted(draw.sample(range(size), draw.randint(1, min(size, 4))))
        for _ in range(draw.randint(1, 5))
    ]
    anyone = range(size) if objective == "leader" else sorted(set().union(*holders))
    include = draw.sample(anyone, min(len(anyone), draw.choice([0, 0, 0, 1, 2])))
    top, distinct = draw.choice([1, 1, 2, 5, 40]), draw.random() < 0.4
    return Case(size, edges, holders, objective, top, distinct, frozenset(include))
