"""Finds mail, or an edge list, among the given paths."""

from collections.abc import Collection, Sequence
from pathlib import Path

from coterie_cypher.errors import FileError
from coterie_loaders import options
from coterie_loaders.draft import Draft
from coterie_loaders.enron.correspondence import Correspondence
from coterie_loaders.enron.messages import is_message, parse_message
from coterie_loaders.files.dialect import Dialect
from coterie_loaders.files.sources import Source, open_sources
from coterie_loaders.files.tabular import tables_in
from coterie_loaders.files.text import MAX_LINE_CHARACTERS, Text, decode_leniently
from coterie_loaders.generic.graph_files import read_graph_file
from coterie_loaders.made_up import MadeUp
from coterie_loaders.progress import Progress
from coterie_loaders.report import LoadReport
from coterie_loaders.tables import Tables

_WANTED = "a mail message, a table with the columns file and message, or an edge list"


def read_enron(
    paths: Sequence[Path],
    report: LoadReport,
    progress: Progress,
    *,
    directed: bool = True,
    min_subjects: int = 2,
    random_weights: bool = False,
    random_skills: int = 0,
    seed: int = 0,
    encoding: str | None = None,
) -> Tables:
    options.flag("directed", directed)
    options.integer("min_subjects", min_subjects, least=1)
    made_up, dialect = MadeUp(seed, random_weights, random_skills), Dialect(encoding)
    draft, edge_list = Draft(report), None
    mail = Correspondence(draft, report)
    with open_sources(paths, progress) as sources:
        for source in sources:
            if _read_mail(source, mail, dialect, report):
                pass
            elif graph := read_graph_file(Text(source, encoding, report), source.filename, dialect):
                edge_list = source.name
                report.read["rows of edges"] += len(graph.columns["1"].values)
                draft.add_edge_columns({"source": graph.columns["1"], "target": graph.columns["2"]})
            else:
                source.pass_over(report, _WANTED, ".csv")
            if edge_list and report.read["messages"]:
                raise FileError(
                    f"{edge_list} numbers its members, and the mail beside it knows them by "
                    "address, so they cannot be joined. Load one or the other."
                )
    if not draft.members:
        raise FileError(f"{', '.join(map(str, paths))} holds no mail and no edge list.")
    if edge_list is None:
        mail.finish(min_subjects)
    elif not (random_weights or random_skills):
        report.note(
            "An edge list has no skills or weights. See --random-skills and --random-weights."
        )
    return made_up.added_to(draft.tidy(directed))


def _read_mail(source: Source, mail: Correspondence, dialect: Dialect, report: LoadReport) -> bool:
    if is_message(Text(source).head):
        content = source.read(MAX_LINE_CHARACTERS + 1)
        if len(content) > MAX_LINE_CHARACTERS:
            raise FileError(f"{source.name} is a message of over {MAX_LINE_CHARACTERS:,} bytes.")
        mail.add(parse_message(decode_leniently(content)))
        return True
    table = None
    for table in tables_in(source, _recognise, dialect, report):
        for line, (message,) in table.rows("message"):
            if not is_message(message):
                raise FileError(f"{table.name}, line {line}: {message[:40]!r} is no mail message.")
            mail.add(parse_message(message))
    return table is not None


def _recognise(headings: Collection[str]) -> str | None:
    return "mail" if {"file", "message"} <= set(headings) else None
