"""The ``dblp`` loader: finds DBLP's files among the given paths, and applies the recipe."""

import re
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path

from coterie_cypher.errors import FileError, InputError
from coterie_loaders import dblp_xml
from coterie_loaders.bibliography import Bibliography
from coterie_loaders.coauthors import Recipe, coauthor_network
from coterie_loaders.progress import Progress
from coterie_loaders.report import LoadReport
from coterie_loaders.sources import Source, open_sources
from coterie_loaders.tables import Tables
from coterie_loaders.xml_records import root_tag

_XML_NAME = re.compile(r"\.xml(\.gz|\.bz2|\.xz)?$", re.IGNORECASE)


def read_dblp(
    paths: Sequence[Path],
    report: LoadReport,
    progress: Progress,
    *,
    min_papers: int = 3,
    min_joint_papers: int = 2,
    min_titles: int = 2,
    venues: str | Iterable[str] | None = None,
) -> Tables:
    """Read dblp.xml or per-person exports. ``venues`` keeps only keys such as conf/VENUE/..."""
    recipe = Recipe(min_papers, min_joint_papers, min_titles)
    wanted_venues = _venues(venues)
    bibliography = Bibliography()
    with closing(open_sources(paths, progress)) as sources:
        for source in sources:
            if _is_dblp(source):
                report.read["files"] += 1
                dblp_xml.read_xml(source, bibliography, wanted_venues, report)
            else:
                report.skipped["files that are not DBLP XML"] += 1
    if not len(bibliography):
        what = "paper with an author" if report.read["files"] else "DBLP XML file"
        where = f" at the venues {sorted(wanted_venues)}" if wanted_venues else ""
        raise FileError(f"{', '.join(map(str, paths))} holds no {what}{where}.")
    with progress.task("Finding co-authors and skills"):
        authorship = bibliography.settle()
        report.skipped["repeats of a record"] = len(bibliography) - len(authorship.years)
        del bibliography
        return coauthor_network(authorship, recipe, report)


def _venues(venues: object) -> set[str]:
    listed = [] if venues is None else [venues] if isinstance(venues, str) else venues
    if not isinstance(listed, Iterable):
        raise InputError(f"venues is {venues!r}, and must be a list such as ['sigmod', 'kdd'].")
    return {str(venue).casefold() for venue in listed}


def _is_dblp(source: Source) -> bool:
    """Pass over a README or a DTD beside the data, but never over a failed download."""
    root = root_tag(source)
    if root in dblp_xml.ROOTS:
        return True
    if not (source.named or _XML_NAME.search(source.name)):
        return False
    if not source.head.strip():
        raise FileError(f"{source.name} is empty. Fetch it again.")
    if root and root.lower() == "html":
        raise FileError(f"{source.name} is a web page, perhaps a download's error. Fetch it again.")
    found = f"its root is <{root}>" if root else f"it begins {source.head[:30]!r}"
    raise FileError(f"{source.name} is not DBLP XML: {found}, not <dblp> or <dblpperson>.")
