"""Reads dblp.xml and DBLP's per-person exports into a bibliography."""

import re
import unicodedata
from collections.abc import Collection

from coterie_cypher.errors import FileError
from coterie_loaders import xml_records
from coterie_loaders.bibliography import Author, Bibliography
from coterie_loaders.report import LoadReport
from coterie_loaders.sources import Source
from coterie_loaders.tables import MAX_KEY_BYTES
from coterie_loaders.xml_records import Element

ROOTS = ("dblp", "dblpperson")

_RECORDS = (
    "article",
    "book",
    "data",
    "incollection",
    "inproceedings",
    "mastersthesis",
    "person",
    "phdthesis",
    "proceedings",
    "www",
)
_YEAR = re.compile(r"[0-9]{4}")
_DATE = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})")


def read_xml(
    source: Source, bibliography: Bibliography, venues: Collection[str], report: LoadReport
) -> None:
    for record in xml_records.records(source, _RECORDS):
        key = record.get("key", "").strip()
        authors = _authors(source, record)
        if record.tag == "person" or key.startswith("homepages/"):
            # No paper: these "authors" are the spellings of one person's name.
            bibliography.add_person(authors)
            continue
        report.read["records"] += 1
        if not authors:
            report.skipped["records with no author"] += 1
        elif venues and _venue(key) not in venues:
            report.skipped["records of other venues"] += 1
        else:
            title = _text(next(record.iterchildren("title"), None))
            year = _YEAR.search(_text(next(record.iterchildren("year"), None)))
            edited = _DATE.search(record.get("mdate", ""))
            bibliography.add_paper(
                key=key or f"{authors}{title}",
                version=int("".join(edited.groups())) if edited else 0,
                authors=authors,
                title=title,
                year=int(year[0]) if year else 0,
            )


def _authors(source: Source, record: Element) -> list[Author]:
    authors = []
    for element in record.iterchildren("author"):
        name, pid = _text(element), element.get("pid", "").strip()
        if len(name) + len(pid) > MAX_KEY_BYTES // 4:
            raise FileError(
                f"{source.name}, line {element.sourceline}: an author's name is over "
                f"{MAX_KEY_BYTES // 4:,} characters long."
            )
        if name:
            authors.append(Author(name, pid or None))
    return authors


def _text(element: Element | None) -> str:
    """The text with inner markup, such as <i> or <sub>, dropped."""
    if element is None:
        return ""
    text = "".join(map(str, element.itertext())) if len(element) else element.text or ""
    return unicodedata.normalize("NFC", " ".join(text.split()))


def _venue(key: str) -> str:
    """The middle of a key: "sigmod" in conf/sigmod/Codd79."""
    return key.partition("/")[2].partition("/")[0].casefold()
