"""Runs a loader with no database, and gives its network as plain values."""

from dataclasses import dataclass

import pandas as pd

from coterie_loaders.formats import read_files
from coterie_loaders.progress import Progress
from coterie_loaders.report import LoadReport


@dataclass
class Plain:
    members: dict  # id -> properties
    edges: dict  # (id, id) -> values
    holdings: dict  # (id, skill) -> accuracy
    dated: bool
    made_up: tuple


def read(format, paths, report=None, **options):
    tables = read_files(format, paths, options, report or LoadReport(), Progress())
    ids, skills = tables.members["id"].tolist(), tables.skills["name"].tolist()

    def rows(frame):
        return [{k: v for k, v in row.items() if pd.notna(v)} for row in frame.to_dict("records")]

    return Plain(
        {row.pop("id"): row for row in rows(tables.members)},
        {(ids[row.pop("source")], ids[row.pop("target")]): row for row in rows(tables.edges)},
        {
            (ids[r["source"]], skills[r["target"]]): r.get("accuracy", 1)
            for r in rows(tables.holdings)
        },
        tables.dated,
        tables.made_up,
    )


def sizes(format, paths, report=None, **options):
    tables = read_files(format, paths, options, report or LoadReport(), Progress())
    return len(tables.members), len(tables.edges)


def millis(moment):
    return pd.Timestamp(moment, tz="UTC").timestamp() * 1000
