"""Builds an expert network from papers, by the recipe of Kargar and An (CIKM 2011, 6.1)."""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from numbers import Integral

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from coterie_cypher.errors import InputError
from coterie_loaders.bibliography import Authorship
from coterie_loaders.report import LoadReport
from coterie_loaders.tables import Tables

# Products are thresholded this many rows at a time, since most of their entries are 1 and go.
_BLOCK = 20_000


@dataclass(frozen=True)
class Recipe:
    """How many papers make a member, how many joint ones an edge, how many titles a skill."""

    min_papers: int = 3
    min_joint_papers: int = 2
    min_titles: int = 2

    def __post_init__(self) -> None:
        for option in fields(self):
            value = getattr(self, option.name)
            if isinstance(value, bool) or not isinstance(value, Integral) or value < 1:
                raise InputError(f"{option.name} is {value!r}, and must be an integer, 1 or more.")


def coauthor_network(authorship: Authorship, recipe: Recipe, report: LoadReport) -> Tables:
    papers = np.diff(authorship.wrote.indptr)
    kept = np.flatnonzero(papers >= recipe.min_papers)
    if not len(kept):
        raise InputError(
            f"None of the {len(papers):,} authors has {recipe.min_papers} papers, so the network "
            "would be empty. Lower min_papers (--min-papers)."
        )
    report.read["authors"] = len(papers)
    report.skipped[f"authors with fewer than {recipe.min_papers} papers"] = len(papers) - len(kept)
    wrote = authorship.wrote[kept]
    members = {
        "id": [authorship.ids[author] for author in kept],
        "name": [authorship.names[author] for author in kept],
        "papers": papers[kept],
    }
    skills, holdings = _skills(wrote, authorship, recipe.min_titles)
    edges = _edges(wrote, authorship.years, recipe.min_joint_papers)
    return Tables(pd.DataFrame(members), edges, skills, holdings)


def _edges(wrote: sparse.csr_array, years: NDArray[np.int32], minimum: int) -> pd.DataFrame:
    """An edge costs the Jaccard distance of its ends' papers, and dates from their latest."""
    pairs = _counts(wrote, wrote.T.tocsr(), minimum)
    pairs = pairs[pairs["source"] < pairs["target"]].reset_index(drop=True)
    source, target = pairs["source"].to_numpy(), pairs["target"].to_numpy()
    papers = np.diff(wrote.indptr)
    joint = pairs.pop("count")
    pairs["cost"] = 1 - joint / (papers[source] + papers[target] - joint)
    dated = sparse.csr_array((years[wrote.indices], wrote.indices, wrote.indptr), wrote.shape)
    latest = np.zeros(len(pairs))
    for block in _blocks(len(pairs)):
        latest[block] = dated[source[block]].multiply(wrote[target[block]]).max(axis=1).toarray()
    pairs["time"] = np.where(latest > 0, latest, np.nan)
    return pairs


def _skills(
    wrote: sparse.csr_array, authorship: Authorship, minimum: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Accuracy is a member's titles with the term, over the most that any member has."""
    holdings = _counts(wrote, authorship.mentions, minimum)
    titles = holdings.pop("count")
    holdings["accuracy"] = titles / titles.groupby(holdings["target"]).transform("max")
    held, holdings["target"] = np.unique(holdings["target"], return_inverse=True)
    terms = [authorship.terms[term] for term in held]
    return pd.DataFrame({"key": terms, "name": terms}), holdings


def _counts(left: sparse.csr_array, right: sparse.csr_array, minimum: int) -> pd.DataFrame:
    """The entries of ``left @ right`` that reach ``minimum``, in row order."""
    parts = []
    for block in _blocks(left.shape[0]):
        product = left[block] @ right
        product.data[product.data < minimum] = 0
        product.eliminate_zeros()
        entries = product.sorted_indices().tocoo()
        columns = {
            "source": entries.row + block.start,
            "target": entries.col,
            "count": entries.data,
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def _blocks(length: int) -> Iterator[slice]:
    return (slice(start, min(start + _BLOCK, length)) for start in range(0, length, _BLOCK))
