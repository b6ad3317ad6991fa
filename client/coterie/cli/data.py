"""The commands that load, list, query and drop networks."""

import sys
from dataclasses import fields
from typing import Annotated

import typer

import coterie
from coterie.cli import options
from coterie.cli.output import note, print_frame, say
from coterie.strict_json import to_json

_SKILLS_IN_A_TABLE = 30


def load(
    format: Annotated[str, typer.Argument(metavar="FORMAT", help="dblp")],
    paths: Annotated[
        list[str], typer.Argument(metavar="PATH...", help="Files, folders or archives.")
    ],
    name: Annotated[str, typer.Option(help="The network to create or update.")],
    min_papers: Annotated[
        int | None, typer.Option(help="Papers that make an author a member.", show_default="3")
    ] = None,
    min_joint_papers: Annotated[
        int | None, typer.Option(help="Joint papers that make an edge.", show_default="2")
    ] = None,
    min_titles: Annotated[
        int | None, typer.Option(help="Titles that make a term a skill.", show_default="2")
    ] = None,
    venues: Annotated[
        list[str] | None,
        typer.Option("--venue", help="Keep only this venue, such as kdd. Repeat for more."),
    ] = None,
    as_json: options.Json = False,
    quiet: options.Quiet = False,
) -> None:
    """Create or update a network from files."""
    given = {
        "min_papers": min_papers,
        "min_joint_papers": min_joint_papers,
        "min_titles": min_titles,
        "venues": venues,
    }
    with coterie.connect(progress=not quiet) as db:
        chosen = {option: value for option, value in given.items() if value is not None}
        report = db.load(format, paths, name, **chosen).report
    assert report is not None
    if as_json:
        print(to_json({"name": name} | {f.name: getattr(report, f.name) for f in fields(report)}))
    else:
        say(f"Loaded {name!r}.\n{report}")


def networks(
    as_json: options.Json = False, as_csv: options.Csv = False, quiet: options.Quiet = False
) -> None:
    """List the stored networks."""
    import pandas as pd

    style = options.output_format(as_json, as_csv)
    with coterie.connect(progress=not quiet) as db:
        rows = [
            [n.name, n.member_count, n.edge_count, n.skill_count, n.directed, "ready"]
            if n.ready
            else [n.name, None, None, None, None, "incomplete"]
            for n in db.networks()
        ]
    if not rows and style == "table":
        note("No networks yet. Try `coterie demo` or `coterie load`.")
        return
    columns = ["name", "members", "edges", "skills", "directed", "state"]
    print_frame(pd.DataFrame(rows, columns=columns, dtype=object), style)


def skills(
    network: options.NetworkName,
    match: Annotated[
        str, typer.Option(metavar="TEXT", help="Only skills that hold this text.")
    ] = "",
    limit: Annotated[
        int | None,
        typer.Option(
            min=1, help=f"How many. By default {_SKILLS_IN_A_TABLE} on a terminal, else all."
        ),
    ] = None,
    as_json: options.Json = False,
    as_csv: options.Csv = False,
    quiet: options.Quiet = False,
) -> None:
    """List a network's skills, the most widely held first."""
    style = options.output_format(as_json, as_csv)
    with coterie.connect(progress=not quiet) as db:
        held = db.network(network).skills()
    held = held.loc[[match.casefold() in str(skill).casefold() for skill in held["skill"]]]
    if limit is None and style == "table" and sys.stdout.isatty():
        limit = _SKILLS_IN_A_TABLE
    print_frame(held.iloc[:limit], style)
    if limit is not None and limit < len(held):
        note(f"{limit} of {len(held):,} skills. Use --match or --limit to see others.")


def query(
    cypher: Annotated[str, typer.Argument(metavar="CYPHER", help="A statement, which may write.")],
    parameters: options.Parameters = None,
    as_json: options.Json = False,
    as_csv: options.Csv = False,
    quiet: options.Quiet = False,
) -> None:
    """Run Cypher and print its rows."""
    style = options.output_format(as_json, as_csv)
    values = options.parse_parameters(parameters)
    with coterie.connect(progress=not quiet) as db:
        rows = db.query(cypher, **values)
    if len(rows.columns) or style == "json":
        print_frame(rows, style)
    else:
        note("Done. The statement returns no columns.")


def drop(network: options.NetworkName, quiet: options.Quiet = False) -> None:
    """Delete a network with its saved groups."""
    with coterie.connect(progress=not quiet) as db:
        db.drop(network)
    say(f"Dropped {network!r}.")
