"""The table of loaders, by the name that ``load`` takes."""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TypeAlias

from coterie_cypher.errors import InputError
from coterie_loaders.dblp import read_dblp
from coterie_loaders.progress import Progress
from coterie_loaders.report import LoadReport
from coterie_loaders.tables import Tables

Paths: TypeAlias = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]

# Each takes (paths, report, progress), and its options as keyword-only arguments.
READERS: dict[str, Callable[..., Tables]] = {"dblp": read_dblp}


def read_files(
    format: str, paths: Paths, options: Mapping[str, object], report: LoadReport, progress: Progress
) -> Tables:
    """Read whole files into tidy tables. The database is not touched, so a bad file is harmless."""
    if not isinstance(format, str) or format not in READERS:
        raise InputError(f"Unknown format {format!r}. Choose from: {', '.join(READERS)}.")
    reader = READERS[format]
    parameters = inspect.signature(reader).parameters.values()
    known = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]
    for option in options:
        if option not in known:
            raise InputError(f"{format} has no option {option!r}. It has: {', '.join(known)}.")
    return reader(_paths(paths), report, progress, **options)


def _paths(paths: Paths) -> list[Path]:
    listed = list(paths) if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    if not listed or not all(isinstance(path, str | os.PathLike) and path for path in listed):
        raise InputError(f"Give one or more paths to load, not {paths!r:.80}.")
    return [Path(path).expanduser() for path in listed]
