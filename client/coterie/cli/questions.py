"""The commands that ask a question."""

from typing import Annotated

import typer

import coterie
from coterie.cli import options
from coterie.cli.output import note
from coterie.cli.result_output import print_teams

NO_GROUP = 1

TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="How long to solve for.")]
Seed = Annotated[int, typer.Option(help="Seeds the methods that draw at random.")]
Include = Annotated[
    list[str] | None, typer.Option(metavar="ID", help="A member to choose. Repeat for more.")
]
Exclude = Annotated[
    list[str] | None, typer.Option(metavar="ID", help="A member not to choose. Repeat for more.")
]
Where = Annotated[
    str | None,
    typer.Option(metavar="CYPHER", help="What a chosen member m must meet: 'm.papers < 50'."),
]
Pushdown = Annotated[
    bool | None,
    typer.Option(help="Read only a neighbourhood, or everything. By default, the cheaper."),
]
Save = Annotated[
    str | None, typer.Option(metavar="NAME", help="Write the groups to Neo4j under this name.")
]
Explain = Annotated[
    bool, typer.Option("--explain", help="Show the Cypher, and what each filter kept.")
]


def teams(
    network: options.NetworkName,
    skills: Annotated[
        list[str], typer.Argument(metavar="SKILL...", help="What the project needs.")
    ],
    top: Annotated[int, typer.Option(help="How many teams to list.")] = 1,
    leader: Annotated[bool, typer.Option("--leader", help="Also choose a leader.")] = False,
    cost: Annotated[str, typer.Option(help="What to minimise: sum, diameter or steiner.")] = "sum",
    distinct: Annotated[
        bool, typer.Option("--distinct", help="List each set of people once.")
    ] = False,
    method: Annotated[
        str,
        typer.Option(help="auto, best-sum-distance, best-leader, rarest-first, enhanced-steiner."),
    ] = "auto",
    time_limit: TimeLimit = 10,
    seed: Seed = 0,
    include: Include = None,
    exclude: Exclude = None,
    where: Where = None,
    parameters: options.Parameters = None,
    pushdown: Pushdown = None,
    save: Save = None,
    explain: Explain = False,
    as_json: options.Json = False,
    as_csv: options.Csv = False,
    quiet: options.Quiet = False,
) -> None:
    """Find the teams that cover some skills and communicate most cheaply."""
    style = options.output_format(as_json, as_csv)
    values = options.parse_parameters(parameters)
    with coterie.connect(progress=not quiet) as db:
        result = db.network(network).teams(
            skills,
            top,
            leader,
            cost,
            distinct,
            method=method,
            time_limit=time_limit,
            seed=seed,
            include=include,
            exclude=exclude,
            where=where,
            parameters=values,
            pushdown=pushdown,
        )
        # Saved first, so that a pipe which closes early cannot cancel it.
        if save is not None and result.groups:
            result.save(save)
    print_teams(result, style, explain)
    if save is not None:
        note(f"Saved as {save!r}." if result.groups else f"Nothing saved; {save!r} is as it was.")
    if not result.groups:
        raise typer.Exit(NO_GROUP)
