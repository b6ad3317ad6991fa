"""Checks one column of a caller's table, and converts it to the type that is stored."""

import datetime
import numbers
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NoReturn

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from coterie_cypher.errors import InputError
from coterie_loaders.tables import MAX_COST, MAX_KEY_BYTES

_EXACT_FLOATS = 2**53


def as_key(value: object) -> str | None:
    """Return an id as text, or None if it cannot be one. An integer is accepted for text."""
    if isinstance(value, str):
        storable = value.strip() and is_unicode(value) and len(value.encode()) <= MAX_KEY_BYTES
        return str(value) if storable else None
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return str(value)
    # pandas turns a column of integers into floats at the slightest provocation.
    if isinstance(value, float) and value.is_integer() and abs(value) < _EXACT_FLOATS:
        return str(int(value))
    return None


def is_unicode(text: str) -> bool:
    """False for text with a lone surrogate, which no encoding can carry."""
    return text.isascii() or text.encode(errors="replace").decode() == text


@dataclass(frozen=True)
class Column:
    """A column, and its table's name for error messages."""

    table: str
    values: "pd.Series[Any]"

    def keys(self) -> NDArray[np.object_]:
        """Ids or skill names, as text."""
        keys = np.array([as_key(value) for value in self.values.tolist()], dtype=object)
        self._require(pd.notna(keys), f"text of 1 to {MAX_KEY_BYTES} bytes, or an integer")
        return keys

    def costs(self) -> NDArray[np.float64]:
        return self._numbers(lambda x: (x >= 0) & (x <= MAX_COST), f"a number from 0 to {MAX_COST}")

    def shares(self) -> NDArray[np.float64]:
        return self._numbers(lambda x: (x >= 0) & (x <= 1), "a number from 0 to 1")

    def times(self) -> tuple[NDArray[np.float64], bool]:
        """Return plain numbers and False, or milliseconds since 1970 and True."""
        missing = self.values.isna()
        if self.values.dtype.kind != "M" and (missing | self._parsed().notna()).all():
            return self._numbers(np.isfinite, "a finite number"), False
        moments = pd.to_datetime(self.values, errors="coerce", utc=True, format="ISO8601")
        self._require(
            (missing | moments.notna()).to_numpy(), "a date such as 2024-01-31, like the others"
        )
        since_1970 = moments.dt.as_unit("ms") - pd.Timestamp(0, tz="UTC").as_unit("ms")
        return np.asarray(since_1970 / np.timedelta64(1, "ms"), dtype=np.float64), True

    def properties(self) -> "pd.Series[Any]":
        """Values that Neo4j can store on a node, None where missing."""
        stored = [_property(value) for value in self.values.tolist()]
        self._require(
            np.array([value is not NotImplemented for value in stored], dtype=bool),
            "text, a number, a boolean, a date, or a list of one of these",
        )
        return pd.Series(stored, dtype=object)

    def refuse(self, position: int, wanted: str) -> NoReturn:
        value = self.values.iloc[position : position + 1].tolist()[0]
        raise InputError(
            f"{self.table}, row {self.values.index[position]}: {self.values.name} is "
            f"{value!r:.80}, and must be {wanted}."
        )

    def _parsed(self) -> "pd.Series[Any]":
        return pd.to_numeric(self.values.astype(object), errors="coerce")

    def _numbers(
        self, allowed: Callable[[NDArray[np.float64]], NDArray[np.bool_]], wanted: str
    ) -> NDArray[np.float64]:
        parsed = self.values if self.values.dtype.kind in "iuf" else self._parsed()
        floats = parsed.to_numpy(np.float64, na_value=np.nan)
        self._require(self.values.isna().to_numpy() | allowed(floats), wanted)
        return floats

    def _require(self, holds: NDArray[np.bool_], wanted: str) -> None:
        if not holds.all():
            self.refuse(int(np.argmin(holds)), wanted)


def _property(value: object) -> object:
    """Return the value as Neo4j stores it, or NotImplemented."""
    if not isinstance(value, list | tuple | np.ndarray):
        return _scalar(value)
    items = [_scalar(item) for item in value]
    kinds = {type(item) for item in items}
    uniform = len(kinds) <= 1 or kinds == {int, float}
    return (
        items
        if uniform and kinds.isdisjoint({type(None), type(NotImplemented)})
        else NotImplemented
    )


def _scalar(value: Any) -> object:
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    elif isinstance(value, np.generic):
        value = value.item()
    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    if isinstance(value, str):
        return value if is_unicode(value) else NotImplemented
    if isinstance(value, int):
        return value if -(2**63) <= value < 2**63 else NotImplemented
    if isinstance(value, pd.Timestamp):
        return value.to_pydatetime(warn=False)
    if isinstance(value, float | Decimal):
        return float(value)
    return value if isinstance(value, datetime.date) else NotImplemented
