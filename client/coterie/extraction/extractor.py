"""Keeps what was read of a network for as long as the database is unchanged."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from coterie.extraction.reader import Changed, Reader, read_header
from coterie.extraction.view import Kept, View
from coterie_cypher.errors import DatabaseError
from coterie_cypher.gateway import Gateway
from coterie_loaders.progress import Progress

T = TypeVar("T")

_ATTEMPTS = 10


class Extractor:
    def __init__(self, gateway: Gateway, network: str, progress: Progress) -> None:
        self.gateway = gateway
        self.network = network
        self._progress = progress
        self._kept: Kept | None = None

    def consistently(self, work: Callable[[View], T]) -> T:
        """Run ``work`` on the network as it is now, and again if a load overtakes it."""
        started = time.perf_counter()
        for _ in range(_ATTEMPTS):
            kept = self._current()
            reader = Reader(self.gateway, self.network, kept.header, kept.bookmark)
            with suppress(Changed):
                return work(View(reader, kept, self._progress, started))
            self._kept = None
        raise DatabaseError(
            f"The network {self.network!r} changed during each of {_ATTEMPTS} tries to read it. "
            "Ask again when its loads have finished."
        )

    def _current(self) -> Kept:
        _, bookmark = read_header(self.gateway, self.network)
        kept = self._kept
        if kept is None or kept.bookmark != bookmark:
            # A bookmark is taken at a read's end, so only a second read is sure to be as new.
            header, _ = read_header(self.gateway, self.network)
            kept = self._kept = Kept(header, bookmark)
        return kept
