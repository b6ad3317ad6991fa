"""Options that several commands share."""

import json
from contextlib import suppress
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


def parse_pairs(flag: str, pairs: list[str] | None) -> dict[str, str]:
    split = [pair.partition("=") for pair in pairs or []]
    for name, equals, value in split:
        if not (name and equals):
            raise InputError(f"{flag} is {name + equals + value!r}, and must be NAME=VALUE.")
    return {name: value for name, _, value in split}


def parse_parameters(pairs: list[str] | None) -> dict[str, Any]:
    parameters: dict[str, Any] = parse_pairs("--param", pairs)
    for name, value in parameters.items():
        with suppress(ValueError):
            parameters[name] = json.loads(value, parse_constant=str)
    return parameters
