"""How slow work reports on itself, whoever is listening."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Advance: TypeAlias = Callable[[float], None]


class Progress:
    """Hears of slow work and says nothing. Subclass it to show something."""

    @contextmanager
    def task(self, description: str, total: float | None = None) -> Iterator[Advance]:
        """Announce a piece of work, and yield a function to call with each amount done."""
        yield lambda amount: None
