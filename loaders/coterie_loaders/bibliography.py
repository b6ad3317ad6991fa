"""Collects papers compactly, and settles who wrote which, however often each was read."""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from coterie_loaders.tables import row_numbers
from coterie_loaders.terms import title_terms

T = TypeVar("T")


class Author(NamedTuple):
    name: str
    id: str | None = None  # The publisher's own, where the file gives one.


@dataclass(frozen=True)
class Authorship:
    """Distinct papers as 0/1 matrices, with authors and terms in sorted order."""

    ids: list[str]
    names: list[str]
    terms: list[str]
    wrote: sparse.csr_array  # authors by papers
    mentions: sparse.csr_array  # papers by terms
    years: NDArray[np.int32]  # 0 where unknown


class Bibliography:
    """Papers as flat arrays of numbers: a full DBLP has millions, and no title is kept."""

    def __init__(self) -> None:
        self._authors = _Rows[Author]()
        self._terms = _Rows[str]()
        self._keys = array("Q")
        self._versions = array("Q")
        self._years = array("i")
        self._primary: dict[str, Author] = {}

    def __len__(self) -> int:
        return len(self._keys)

    def add_paper(
        self, key: str, version: int, authors: Sequence[Author], title: str, year: int
    ) -> None:
        """Of the papers with one ``key``, the highest ``version`` counts."""
        self._keys.append(_digest(key, 8))
        # The digest settles equal versions by content, so that file order never matters.
        self._versions.append(version << 32 | _digest(f"{authors}{title}{year}", 4))
        self._years.append(year)
        self._authors.add(authors)
        self._terms.add(title_terms(title))

    def add_person(self, spellings: Sequence[Author]) -> None:
        """Record that these are one person, known by the first."""
        for spelling in spellings:
            known = self._primary.get(spelling.name)
            if known is None or (spellings[0].id and not known.id):
                self._primary[spelling.name] = spellings[0]

    def settle(self) -> Authorship:
        keys = np.asarray(self._keys)
        order = np.lexsort((np.asarray(self._versions), keys))
        latest = order[np.append(keys[order][1:] != keys[order][:-1], True)]
        spelt = self._authors.matrix()[latest]
        person_ids = self._person_ids()
        names = self._names(person_ids, spelt.sum(axis=0))
        ids, terms = sorted(names), sorted(self._terms.numbers)
        return Authorship(
            ids=ids,
            names=[names[person] for person in ids],
            terms=terms,
            wrote=_renumbered(spelt, row_numbers(ids, person_ids), len(ids)).T.tocsr(),
            mentions=_renumbered(
                self._terms.matrix()[latest], row_numbers(terms, self._terms.numbers), len(terms)
            ),
            years=np.asarray(self._years)[latest],
        )

    def _person_ids(self) -> list[str]:
        """The person behind each spelling: the publisher's id, else their primary name."""
        identified = sorted(author for author in self._authors.numbers if author.id)
        id_by_name = {author.name: author.id for author in identified}

        def person(author: Author) -> str:
            primary = self._primary.get(author.name, author)
            return author.id or primary.id or id_by_name.get(primary.name) or primary.name

        return [person(author) for author in self._authors.numbers]

    def _names(self, person_ids: list[str], uses: NDArray[np.int64]) -> dict[str, str]:
        """Each person's primary name, else the spelling on most of their papers."""
        votes: Counter[tuple[str, str]] = Counter()
        for author, person, count in zip(self._authors.numbers, person_ids, uses, strict=True):
            primary = self._primary.get(author.name, author)
            votes[person, primary.name if primary.id in (None, person) else author.name] += count
        ranked = sorted((count, name, person) for (person, name), count in votes.items() if count)
        return {person: name for _, name, person in ranked}


class _Rows(Generic[T]):
    """A growing 0/1 matrix, whose columns are numbered as they first appear."""

    def __init__(self) -> None:
        self.numbers: dict[T, int] = {}
        self._columns = array("i")
        self._starts = array("q", [0])

    def add(self, items: Iterable[T]) -> None:
        numbers = self.numbers
        self._columns.extend([numbers.setdefault(item, len(numbers)) for item in items])
        self._starts.append(len(self._columns))

    def matrix(self) -> sparse.csr_array:
        ones = np.ones(len(self._columns), dtype=np.int32)
        shape = (len(self._starts) - 1, len(self.numbers))
        return sparse.csr_array((ones, np.asarray(self._columns), np.asarray(self._starts)), shape)


def _renumbered(
    matrix: sparse.csr_array, column: NDArray[np.int64], width: int
) -> sparse.csr_array:
    """Move each column to its new number. Columns that meet in a row count once."""
    moved = sparse.csr_array(
        (matrix.data, column[matrix.indices], matrix.indptr), shape=(matrix.shape[0], width)
    )
    moved.sum_duplicates()
    moved.data[:] = 1
    return moved


def _digest(text: str, size: int) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=size).digest())
