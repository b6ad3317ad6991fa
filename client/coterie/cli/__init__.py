"""The ``coterie`` command. Its modules import pandas, Numba and the driver only when they run."""

from coterie.cli.app import main

__all__ = ["main"]
