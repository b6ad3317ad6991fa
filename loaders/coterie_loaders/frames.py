"""Turns a caller's DataFrames into tidy tables."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from coterie_cypher.errors import InputError
from coterie_loaders.columns import Column, as_key
from coterie_loaders.report import LoadReport
from coterie_loaders.tables import EDGE_VALUES, Tables, row_numbers, skill_key


def read_frames(
    edges: pd.DataFrame,
    skills: pd.DataFrame | None,
    members: pd.DataFrame | None,
    directed: bool,
    report: LoadReport,
) -> Tables:
    """Check the frames and tidy them. The members are all those that any of them names."""
    edge_columns = _columns("edges", edges, ["source", "target"], report)
    skill_columns = _columns("skills", skills, ["member", "skill"], report)
    member_columns = _columns("members", members, ["id"], report)
    _note_unused(edge_columns, ["source", "target", *EDGE_VALUES], report)
    _note_unused(skill_columns, ["member", "skill", "accuracy"], report)

    id_columns = [edge_columns["source"], edge_columns["target"], skill_columns["member"]]
    sources, targets, holders, listed = (c.keys() for c in [*id_columns, member_columns["id"]])
    ids = sorted({*sources, *targets, *holders, *listed})
    if not ids:
        raise InputError("The tables name no member. To empty a network, drop it.")

    values, dated = _edge_values(edge_columns)
    ends = row_numbers(ids, sources), row_numbers(ids, targets)
    skill_table, holdings = _skills(row_numbers(ids, holders), skill_columns, report)
    return Tables(
        members=_members(ids, row_numbers(ids, listed), member_columns),
        edges=_edges(*ends, values, directed, report),
        skills=skill_table,
        holdings=holdings,
        directed=directed,
        dated=dated,
    )


def _columns(
    table: str, frame: pd.DataFrame | None, required: Sequence[str], report: LoadReport
) -> dict[str, Column]:
    if frame is None or (isinstance(frame, pd.DataFrame) and frame.shape == (0, 0)):
        frame = pd.DataFrame(columns=list(required))
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{table} must be a pandas DataFrame, not {type(frame).__name__}.")
    names = list(frame.columns)
    for name in required:
        if name not in names:
            raise InputError(f"{table} has no column {name!r}. Its columns are {names}.")
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{table} has two columns named {name!r}.")
    report.read[f"rows of {table}"] = len(frame)
    return {name: Column(table, frame[name]) for name in names}


def _note_unused(columns: Mapping[str, Column], known: Iterable[str], report: LoadReport) -> None:
    for name in [name for name in columns if name not in set(known)]:
        report.skipped[f"unknown column of {columns[name].table}, {name!r}"] = 1


def _edge_values(columns: Mapping[str, Column]) -> tuple[dict[str, NDArray[np.float64]], bool]:
    values, dated = {}, False
    for name in EDGE_VALUES:
        if name not in columns:
            continue
        if name == "time":
            values[name], dated = columns[name].times()
        elif name == "cost":
            # Filled in now, so that a missing cost counts as 1 among the edges of one pair too.
            values[name] = np.nan_to_num(columns[name].costs(), nan=1.0)
        else:
            values[name] = columns[name].shares()
    return values, dated


def _edges(
    source: NDArray[np.int64],
    target: NDArray[np.int64],
    values: Mapping[str, NDArray[np.float64]],
    directed: bool,
    report: LoadReport,
) -> pd.DataFrame:
    if not directed:
        source, target = np.minimum(source, target), np.maximum(source, target)
    rows = pd.DataFrame({"source": source, "target": target, **values})[source != target]
    edges = _one_row_a_pair(rows, {name: EDGE_VALUES[name] for name in values})
    report.skipped["self-loops"] = len(source) - len(rows)
    report.skipped["repeated edges, merged"] = len(rows) - len(edges)
    return edges


def _skills(
    holders: NDArray[np.int64], columns: Mapping[str, Column], report: LoadReport
) -> tuple[pd.DataFrame, pd.DataFrame]:
    spelt = columns["skill"].keys()
    keys = {spelling: skill_key(spelling) for spelling in set(spelt)}
    # Of several spellings the first in sorted order wins, so that row order does not matter.
    names = {keys[spelling]: spelling.strip() for spelling in sorted(keys, reverse=True)}
    ordered = sorted(names)
    rows = pd.DataFrame(
        {"source": holders, "target": row_numbers(ordered, [keys[name] for name in spelt])}
    )
    if "accuracy" in columns:
        rows["accuracy"] = np.nan_to_num(columns["accuracy"].shares(), nan=1.0)
    holdings = _one_row_a_pair(rows, {"accuracy": "max"} if "accuracy" in columns else {})
    report.skipped["repeated holdings, merged"] = len(rows) - len(holdings)
    return pd.DataFrame({"key": ordered, "name": [names[key] for key in ordered]}), holdings


def _one_row_a_pair(rows: pd.DataFrame, merge: Mapping[str, str]) -> pd.DataFrame:
    if not merge:
        return rows.drop_duplicates().sort_values(["source", "target"], ignore_index=True)
    return rows.groupby(["source", "target"], as_index=False).agg(dict(merge))


def _members(
    ids: list[str], rows: NDArray[np.int64], columns: Mapping[str, Column]
) -> pd.DataFrame:
    repeated = np.flatnonzero(pd.Series(rows).duplicated())
    if len(repeated):
        columns["id"].refuse(int(repeated[0]), "on one row only")
    members: dict[str, Any] = {"id": ids}
    for name, column in columns.items():
        if name == "network" or not isinstance(name, str) or not as_key(name) or "\0" in name:
            raise InputError(f"members cannot have a column named {name!r}. Rename it.")
        if name == "role":
            column = Column(column.table, pd.Series(column.shares()))
        if name != "id":
            values = np.full(len(ids), None, dtype=object)
            values[rows] = column.properties().to_numpy()
            members[name] = pd.Series(values, dtype=object)
    return pd.DataFrame(members)
