"""Splits a title into the terms that count as skills."""

import re

from coterie_loaders.tables import skill_key

_WORD = re.compile(r"[^\W_]{2,64}")

# English function words only. Words such as "data" are common, but they are still subjects.
STOP_WORDS = frozenset(
    """
    about above across after against all along also am among an and any are around as at
    be because been before behind being below between beyond both but by can cannot could
    did do does down during each either every few for from had has have he her here his how
    if in into is it its just less let many may me more most much must my neither no nor not
    of off on once only onto or other our out over own per same shall she should since so some
    such than that the their them then there these they this those through thus to too toward
    towards under until up upon us using versus very via vs was we were what when where whether
    which while who whom whose why will with within without would yet you your
    """.split()  # noqa: SIM905
)


def title_terms(title: str) -> set[str]:
    """Case-folded runs of two or more letters and digits, less stop words and bare numbers."""
    words = set(_WORD.findall(skill_key(title))) - STOP_WORDS
    return {word for word in words if not word.isdigit()}
