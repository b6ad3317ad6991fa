"""Turns the driver's own value types into plain Python ones."""

from typing import Any

from neo4j.graph import Node, Path, Relationship
from neo4j.time import Date, DateTime, Duration, Time


def plain(value: Any) -> Any:
    """Return nodes and relationships as their properties, and times as ``datetime`` types."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, dict | Node | Relationship):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, Path):
        return [plain(node) for node in value.nodes]
    if isinstance(value, Date | DateTime | Time):
        return value.to_native()
    if isinstance(value, Duration):
        return value.iso_format()
    return value
