"""Checks callers' arguments. Each error gives the bad value and what would do."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

import numpy as np

from coterie_cypher.errors import InputError
from coterie_loaders.columns import as_key
from coterie_loaders.tables import skill_key

_MAX_NAME = 200


def _refusal(what: str, value: object, wanted: str) -> InputError:
    return InputError(f"{what} is {value!r:.80}, and must be {wanted}.")


def name(what: str, value: object) -> str:
    if not isinstance(value, str) or not as_key(value) or len(value) > _MAX_NAME:
        raise _refusal(what, value, f"text of 1 to {_MAX_NAME} characters")
    return value


def text(what: str, value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise _refusal(what, value, "text that is not blank")
    return value


def integer(what: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise _refusal(what, value, f"an integer, {least} or more")
    return int(value)


def seconds(what: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not float(value) >= 0:
        raise _refusal(what, value, "a number of seconds, 0 or more")
    return float(value)


def flag(what: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise _refusal(what, value, "True or False")
    return bool(value)


def choice(what: str, value: object, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise _refusal(what, value, f"one of {', '.join(choices)}")
    return value


def keys(what: str, values: object) -> list[str]:
    """Ids or skills as text, in order and without repeats. A lone one counts as a list of one."""
    if values is None:
        return []
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        values = [values]
    elif isinstance(values, set | frozenset):
        values = sorted(values, key=str)  # A set's order differs from run to run.
    found: dict[str, None] = {}
    for value in values:
        key = as_key(value)
        if key is None:
            raise _refusal(f"One of {what}", value, "text that is not blank, or an integer")
        found[key] = None
    return list(found)


def skills(values: object) -> list[str]:
    """One spelling of each skill, as the caller first gave it."""
    spellings: dict[str, str] = {}
    for skill in keys("skills", values):
        spellings.setdefault(skill_key(skill), skill)
    if not spellings:
        raise InputError("No skills were given. Name at least one; `coterie skills` lists them.")
    return list(spellings.values())


def parameters(values: object) -> dict[str, Any]:
    if values is None:
        return {}
    if not isinstance(values, Mapping) or not all(isinstance(key, str) for key in values):
        raise _refusal("parameters", values, "a dict from names to values")
    for key in values:
        if key.startswith("coterie_"):
            raise InputError(f"The parameter {key!r} has Coterie's own prefix. Rename it.")
    return dict(values)


def near_matches(wanted: str, labels: Iterable[tuple[str, str]]) -> str:
    """A sentence that suggests the labels whose text is most like ``wanted``, or nothing."""
    by_text = {text.casefold(): label for text, label in labels}
    wanted = wanted.casefold()
    # "Wei Wang 0001" is a likelier meaning of "Wei Wang" than "Wei Yang", though it differs more.
    longer = sorted(text for text in by_text if text.startswith(f"{wanted} "))
    texts = [*longer, *get_close_matches(wanted, by_text)]
    close = list(dict.fromkeys(by_text[text] for text in texts))[:3]
    return f" Did you mean {' or '.join(close)}?" if close else ""
