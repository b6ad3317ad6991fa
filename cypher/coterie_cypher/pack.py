"""Reads the statements that ship as ``statements/<folder>/<name>.cypher``."""

from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

# Valid Cypher as it stands, so that a statement with a slot can be pasted into a Cypher shell.
_PREDICATE_SLOT = "true /* predicate */"


@dataclass(frozen=True)
class Statement:
    """Cypher text. When a caller wrote any of it, Neo4j's refusals count as bad input."""

    name: str
    text: str
    from_caller: bool = False

    def with_predicate(self, predicate: str) -> "Statement":
        """Fill the statement's slot with a caller's predicate: the only splice in Coterie."""
        before, after = self.text.split(_PREDICATE_SLOT)
        # The newline ends a comment that the predicate may close with.
        return replace(self, name="where", text=f"{before}{predicate}\n{after}", from_caller=True)


def indented(cypher: str) -> str:
    """Cypher for display: indented, and without its header of comments."""
    return "\n".join(f"    {line}" for line in cypher.splitlines() if not line.startswith("//"))


@cache
def statement(name: str) -> Statement:
    """Return a statement of the pack by its name, such as ``extract/holders``."""
    path = files("coterie_cypher") / "statements" / f"{name}.cypher"
    return Statement(name, path.read_text(encoding="utf-8").strip())
