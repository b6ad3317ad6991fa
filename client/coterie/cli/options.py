"""Options that several commands share."""

import json
from typing import Annotated, Any

import typer

from coterie_cypher.errors import InputError

NetworkName = Annotated[str, typer.Argument(metavar="NETWORK", help="The network's name.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Csv = Annotated[bool, typer.Option("--csv", help="Print CSV.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")]
Parameters = Annotated[
    list[str] | None,
    typer.Option(
        "--param",
        "--parameter",
        metavar="NAME=VALUE",
        help="A Cypher parameter, read as JSON or else as text. Repeat for more.",
    ),
]


def output_format(as_json: bool, as_csv: bool) -> str:
    if as_json and as_csv:
        raise InputError("Choose --json or --csv, not both.")
    return "json" if as_json else "csv" if as_csv else "table"


def parse_parameters(pairs: list[str] | None) -> dict[str, Any]:
    parameters = {}
    for pair in pairs or []:
        name, equals, value = pair.partition("=")
        if not (name and equals):
            raise InputError(f"--param is {pair!r}, and must be NAME=VALUE.")
        try:
            parameters[name] = json.loads(value, parse_constant=str)
        except ValueError:
            parameters[name] = value
    return parameters
