"""Seeded random values, for data that lacks them. The network records that they are made up.

Each value is a hash of the seed and the ids that it belongs to. So it does not depend on row
order, and a reload with a few more members changes none of the others' values.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from hashlib import blake2b

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from coterie_cypher.errors import InputError
from coterie_loaders import options
from coterie_loaders.tables import Tables

_SKILLS_A_MEMBER = 3


@dataclass(frozen=True)
class MadeUp:
    seed: int
    weights: bool = False
    skills: int = 0

    def __post_init__(self) -> None:
        options.integer("seed", self.seed, least=0)
        options.flag("random_weights", self.weights)
        options.integer("random_skills", self.skills, least=0)

    def added_to(self, tables: Tables) -> Tables:
        if self.skills:
            tables = self.with_accuracies(self._with_skills(tables))
        return self._with_weights(tables) if self.weights else tables

    def with_accuracies(self, tables: Tables) -> Tables:
        held = tables.holdings
        member = self._hashes("accuracy", tables.members["id"])[held["source"]]
        skill = self._hashes("accuracy", tables.skills["key"])[held["target"]]
        holdings = held.assign(accuracy=_uniform(member, skill))
        return replace(tables, holdings=holdings, made_up=(*tables.made_up, "accuracy"))

    def _with_weights(self, tables: Tables) -> Tables:
        """Trust, intimacy and role, each uniform from 0 to 1, as in the trust-path paper."""
        ids, edges = tables.members["id"], tables.edges.copy()
        for name in ("trust", "intimacy"):
            member = self._hashes(name, ids)
            edges[name] = _uniform(member[edges["source"]], member[edges["target"]])
        member = self._hashes("role", ids)
        members = tables.members.assign(role=_uniform(member, member))
        made_up = (*tables.made_up, "trust", "intimacy", "role")
        return replace(tables, members=members, edges=edges, made_up=made_up)

    def _with_skills(self, tables: Tables) -> Tables:
        if len(tables.skills):
            raise InputError("The data has skills of its own. Leave out random_skills.")
        ids = tables.members["id"]
        draws = [
            self._hashes(f"skill {turn}", ids) % self.skills for turn in range(_SKILLS_A_MEMBER)
        ]
        drawn = [f"skill-{number + 1}" for number in np.column_stack(draws).ravel().tolist()]
        names, target = np.unique(drawn, return_inverse=True)
        holdings = pd.DataFrame(
            {"source": np.arange(len(drawn)) // _SKILLS_A_MEMBER, "target": target}
        )
        return replace(
            tables,
            skills=pd.DataFrame({"key": names, "name": names}),
            holdings=holdings.drop_duplicates(ignore_index=True),
            made_up=(*tables.made_up, "skills"),
        )

    def _hashes(self, purpose: str, keys: Iterable[str]) -> NDArray[np.uint64]:
        digests = (blake2b(f"{self.seed} {purpose} {key}".encode(), digest_size=8) for key in keys)
        return np.frombuffer(b"".join(digest.digest() for digest in digests), dtype="<u8")


def _uniform(first: NDArray[np.uint64], second: NDArray[np.uint64]) -> NDArray[np.float64]:
    """A number in (0, 1] for each ordered pair of hashes, mixed as in SplitMix64."""
    mixed = first + second * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        mixed = (mixed ^ mixed >> np.uint64(shift)) * np.uint64(factor)
    return np.asarray(((mixed >> np.uint64(11)) + 1) / 2**53)
