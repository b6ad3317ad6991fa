"""A compact way to collect which items each record has."""

from array import array
from collections.abc import Iterable
from typing import Generic, TypeVar

import numpy as np
from scipy import sparse

T = TypeVar("T")


class SparseRows(Generic[T]):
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
