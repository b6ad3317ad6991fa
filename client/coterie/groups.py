"""The groups that questions return."""

from dataclasses import dataclass
from typing import Any, TypeAlias

# Text, except in an attached graph whose keys are integers.
Id: TypeAlias = str | int


@dataclass(frozen=True)
class Group:
    """Members, by id, and the value that the question minimised or maximised."""

    members: list[Id]
    objective: float

    def part(self, member: Id) -> dict[str, Any]:
        """What a member does in the group: the properties of their HAS_MEMBER relationship."""
        return {}

    def measures(self) -> dict[str, Any]:
        """What else is known of the group: further properties of its saved node."""
        return {}


@dataclass(frozen=True)
class Team(Group):
    """A team of experts. Its members are the leader, if any, and those who take a skill."""

    assignment: dict[str, Id]  # skill -> id
    leader: Id | None
    sum: float  # Of distances, over pairs of skills.
    diameter: float  # The largest distance between two members.
    spanning_tree: float  # The cheapest tree over the members, at their distances.
    connectors: list[Id]  # The outsiders on that tree's paths.

    def part(self, member: Id) -> dict[str, Any]:
        skills = [skill for skill, holder in self.assignment.items() if holder == member]
        return {"skills": skills, "leader": member == self.leader}

    def measures(self) -> dict[str, Any]:
        return {
            "sum": self.sum,
            "diameter": self.diameter,
            "spanning_tree": self.spanning_tree,
            "connectors": self.connectors,
        }
