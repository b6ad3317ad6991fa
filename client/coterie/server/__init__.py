"""The local Neo4j that Coterie runs when it is given no other."""

from coterie.server.local import LocalServer, ServerStatus

__all__ = ["LocalServer", "ServerStatus"]
