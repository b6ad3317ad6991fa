"""Makes a stored network equal to tidy tables, by writing only the difference."""

from coterie_loaders.ingest.writer import drop_network, write_network

__all__ = ["drop_network", "write_network"]
