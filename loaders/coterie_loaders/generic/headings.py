"""Decides which column of a table is which."""

import re
from collections.abc import Collection, Mapping

from coterie_cypher.errors import InputError
from coterie_loaders import options
from coterie_loaders.files.table import heading
from coterie_loaders.tables import EDGE_VALUES

_USUAL = {
    "source": ("source", "from", "src", "sourceid", "fromid", "node1", "id1"),
    "target": ("target", "to", "dst", "targetid", "toid", "node2", "id2"),
    "cost": ("cost",),
    "trust": ("trust",),
    "intimacy": ("intimacy",),
    "probability": ("probability",),
    "time": ("time", "timestamp", "date", "year"),
    "weight": ("weight", "rating"),
    "member": ("member", "memberid", "person", "user", "userid", "actor", "nconst", "id"),
    "skill": ("skill",),
    "accuracy": ("accuracy",),
    "item": ("item", "itemid", "film", "movie", "group", "groupid", "tconst"),
    "title": ("title",),
    "id": ("id", "member", "memberid", "nconst"),
    "name": ("name", "primaryname"),
    "role": ("role",),
}

# Each kind of table: the columns that it needs, and those it may have. The first that fits wins.
KINDS = {
    "edges": (("source", "target"), (*EDGE_VALUES, "weight")),
    "skills": (("member", "skill"), ("accuracy",)),
    "items": (("member", "item"), ("time", "title")),
    "members": (("id",), ("name", "role")),
}


class Headings:
    """The user's own names for columns, ``{"source": "rater"}``, before the usual ones."""

    def __init__(self, columns: Mapping[str, str | int] | None) -> None:
        if not isinstance(columns or {}, Mapping):
            raise options.refusal("columns", columns, "a dict such as {'source': 'rater'}")
        self.given = {
            options.choice("A key of columns", name, list(_USUAL)): heading(str(title))
            for name, title in (columns or {}).items()
        }
        self._unused = dict(self.given)

    def recognise(self, headings: Collection[str]) -> str | None:
        for kind, (needed, _) in KINDS.items():
            found = self._find(kind, headings)
            # A table of members has an id, and often a column such as "group" or "skill" too.
            vague = kind == "items" and found.get("member") == "id" and "item" not in self.given
            if all(name in found for name in needed) and not vague:
                return kind
        return None

    def of(self, kind: str, headings: Collection[str]) -> dict[str, str]:
        """The heading of each column that a table of this kind has."""
        found = self._find(kind, headings)
        self._unused = {name: own for name, own in self._unused.items() if found.get(name) != own}
        return found

    def check_all_used(self) -> None:
        for name, own in self._unused.items():
            raise InputError(f"No table has the column {own!r}, which was given for {name}.")

    def _find(self, kind: str, headings: Collection[str]) -> dict[str, str]:
        names = [name for group in KINDS[kind] for name in group]
        found = {name: self.given[name] for name in names if self.given.get(name) in headings}
        for name in names:
            free = [
                usual for usual in _USUAL[name] if usual in headings and usual not in found.values()
            ]
            if name not in found and free:
                found[name] = free[0]
        return found


def property_name(title: str) -> str:
    """A name that Cypher needs no quotes for: "Start Date" becomes start_date."""
    return "_".join(re.findall(r"[^\W_]+", title.lower()))
