"""Prints a question's result."""

from typing import TYPE_CHECKING, Any

from coterie.cli.output import figure, note, print_frame, print_table, say
from coterie.terminal import inert

if TYPE_CHECKING:
    from coterie import Result, Team

_MINIMISED = {
    "sum": "sum of distances",
    "diameter": "diameter",
    "steiner": "spanning tree",
    "leader": "distance to the leader",
}


def print_teams(result: "Result[Team]", style: str, explain: bool) -> None:
    if style == "json":
        print(result.to_json(explain))
        return
    aside = note if style == "csv" else say
    if explain:
        aside(result.explain() + "\n")
    if style == "csv":
        print_frame(result.to_pandas(), style)
    elif result.groups:
        _print_table(result)
        print()
        _print_connectors(result)
    aside(inert(_verdict(result)))


def _print_table(result: "Result[Team]") -> None:
    """A row for each member. A team's own figures stand on its first."""
    led = result.options["leader"]
    named = any(name != str(member) for member, name in result.names.items())
    rows: list[list[Any]] = []
    for rank, team in enumerate(result.groups, start=1):
        figures: list[Any] = [rank, *[team.objective] * led]
        figures += [team.sum, team.diameter, team.spanning_tree]
        for member in team.members:
            part = team.part(member)
            takes = ["(leads)"] * part["leader"] + part["skills"]
            rows.append([*figures, result.names[member], *[str(member)] * named, takes])
            figures = [None] * len(figures)
    measures = ["#", *["To leader"] * led, "Sum", "Diameter", "Tree"]
    print_table([*measures, "Member", *["Id"] * named, "Skills"], rows)


def _print_connectors(result: "Result[Team]") -> None:
    for rank, team in enumerate(result.groups, start=1):
        if names := ", ".join(result.names[member] for member in team.connectors):
            print(inert(f"Team {rank} is connected through {names}."))


def _verdict(result: "Result[Team]") -> str:
    if not result.groups or result.bound is None:
        return f"{result.status}: {result.reason}"
    count, top = len(result.groups), result.options["top"]
    measure = _MINIMISED["leader" if result.options["leader"] else result.options["cost"]]
    if result.status == "optimal":
        listed = "the best team" if count == 1 else f"the best {count} teams"
        claim = f"proved {listed} by {measure}" + (", and there are no more" if count < top else "")
    elif result.gap == 0:
        claim = f"the first team is proved best by {measure}, but not the rest of the list"
    else:
        claim = f"no team's {measure} is below {figure(result.bound)} (gap {result.gap:.1%})"
    took = f"extract {result.seconds.extract:.2f} s, solve {result.seconds.solve:.2f} s"
    caveat = f" Made up at random: {', '.join(result.made_up)}." if result.made_up else ""
    return f"{result.status}: {claim}. Method {result.method}; {took}.{caveat}"
