"""What a question may ask of a network. All that is read is kept for later questions."""

import math
import threading
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from coterie.arguments import near_matches
from coterie.extraction.edges import Edges, checked_ids, read_everything
from coterie.extraction.neighbourhood import Neighbourhood
from coterie.extraction.reader import Reader
from coterie_cypher.errors import UnknownMemberError, UnknownSkillError
from coterie_cypher.gateway import Bookmark, Row
from coterie_cypher.pack import statement
from coterie_loaders.progress import Progress
from coterie_loaders.tables import skill_key

_SUGGESTION_POOL = 200


@dataclass
class Kept:
    """What has been read of a network. It holds for as long as the bookmark stands."""

    header: Row
    bookmark: Bookmark
    counts: dict[str, int] | None = None
    holders: dict[str, frozenset[str]] = field(default_factory=dict)
    names: dict[str, Any] = field(default_factory=dict)
    everything: Edges | None = None
    neighbourhood: Neighbourhood = field(default_factory=Neighbourhood)
    edges_lock: threading.Lock = field(default_factory=threading.Lock)


class View:
    """One question's view of one revision of a network."""

    def __init__(self, reader: Reader, kept: Kept, progress: Progress) -> None:
        self.reader = reader
        self._kept = kept
        self._progress = progress

    @property
    def directed(self) -> bool:
        return bool(self._kept.header["directed"])

    def counts(self) -> dict[str, int]:
        if self._kept.counts is None:
            self._kept.counts = self.reader.read("catalog/counts").rows[0]
        return self._kept.counts

    def skill_counts(self) -> list[tuple[str, int]]:
        columns = self.reader.read("catalog/skills").rows[0]
        return list(zip(columns["skills"], columns["holders"], strict=True))

    def holders(self, skills: Sequence[str]) -> dict[str, frozenset[str]]:
        """The ids of each skill's holders."""
        known, read = self._kept.holders, None
        keys = {skill: skill_key(skill) for skill in skills}
        if unread := [key for key in keys.values() if key not in known]:
            read = self.reader.read("extract/holders", keys=unread)
            for row in read.rows:
                known[row["key"]] = frozenset(checked_ids(row["ids"], self.reader.network))
        for skill, key in keys.items():
            if not known.get(key):
                raise self._unknown_skill(skill)
        counts = ", ".join(f"{len(known[key]):,} hold {skill!r}" for skill, key in keys.items())
        self.reader.note("holders", counts if read else f"{counts} (kept from before)", read)
        return {skill: known[key] for skill, key in keys.items()}

    def names(self, ids: Collection[str]) -> dict[str, str]:
        """The name, or else the id, of each of these who is a member."""
        known = self._kept.names
        if unread := [member for member in ids if member not in known]:
            columns = self.reader.read("extract/names", ids=unread).rows[0]
            known.update(zip(columns["ids"], columns["names"], strict=True))
        return {member: str(known[member]) for member in ids if member in known}

    def require_members(self, ids: Collection[str]) -> None:
        found = self.names(ids)
        for member in ids:
            if member not in found:
                raise self._unknown_member(member)

    def matching(
        self, where: str, parameters: Mapping[str, Any], among: Collection[str] | None
    ) -> frozenset[str]:
        """The members who meet a predicate. It is never kept: it may depend on the time."""
        own: dict[str, Any] = {"coterie_network": self.reader.network}
        if among is not None:
            own["coterie_ids"] = sorted(among)
        template = statement("extract/where" if among is None else "extract/where_among")
        read = self.reader.read(template.with_predicate(where), **parameters, **own)
        ids = frozenset(
            checked_ids([m for row in read.rows for m in row.get("ids", [])], self.reader.network)
        )
        pool = "members" if among is None else f"of {len(among):,} candidates"
        self.reader.note("where", f"kept {len(ids):,} {pool}", read)
        return ids

    def edges_around(
        self, seeds: Collection[str], depth: float, pushdown: bool | None
    ) -> tuple[Edges, bool]:
        """Edges that include all those of each member within a cost of ``depth`` from a seed.

        Also return whether they are complete, so that no greater depth could add any.
        """
        kept, steps = self._kept, len(self.reader.steps)
        with kept.edges_lock:
            first_time = pushdown is None and kept.everything is None and depth < math.inf
            near = kept.neighbourhood
            if (pushdown or first_time) and near.grow(self.reader, seeds, depth, not pushdown):
                edges, complete = near.edges, near.closed
            else:
                if kept.everything is None:
                    kept.everything, kept.names = read_everything(self.reader, self._progress)
                edges, complete = kept.everything, True
        if len(self.reader.steps) == steps and complete:
            size = f"{len(edges.cost):,} among {len(edges.members):,} members"
            self.reader.note("edges", f"{size} (kept from before)")
        return edges, complete

    def _unknown_skill(self, skill: str) -> UnknownSkillError:
        hint = near_matches(skill, ((str(name), repr(name)) for name, _ in self.skill_counts()))
        return UnknownSkillError(
            f"Nobody in {self.reader.network!r} holds the skill {skill!r}."
            + (hint or " `coterie skills` lists those that are held.")
        )

    def _unknown_member(self, member: str) -> UnknownMemberError:
        text = member.lower()[:100]
        width = 3 if len(text) > 6 else 2 if len(text) > 3 else 1
        fragments = [text[start : start + width] for start in range(len(text) - width + 1)]
        read = self.reader.read(
            "extract/similar_members", fragments=fragments, limit=_SUGGESTION_POOL
        )
        labels = [
            (spelling, f"{row['id']!r} ({row['name']})" if row["name"] else repr(row["id"]))
            for row in read.rows
            for spelling in (row["id"], row["name"])
        ]
        return UnknownMemberError(
            f"{self.reader.network!r} has no member with the id {member!r}."
            + near_matches(member, labels)
        )
