"""Saves groups as nodes, in one transaction."""

from typing import Any

from coterie.catalog import not_ready
from coterie_cypher.errors import UnknownMemberError
from coterie_cypher.gateway import Gateway, Transaction
from coterie_cypher.pack import statement

# A statement for each label, because a label cannot be a parameter on every supported server.
_STATEMENTS = {"teams": "writeback/expert_teams"}


def save_groups(
    gateway: Gateway, network: str, question: str, name: str, groups: list[dict[str, Any]]
) -> None:
    """Replace the groups of this name. On any error the earlier ones stay."""

    def replace(tx: Transaction) -> None:
        # The lock makes two saves of one name take turns, where both would otherwise stay.
        locked = tx.run(statement("writeback/lock_network"), network=network)
        state = locked[0]["state"] if locked else None
        if state != "ready":
            raise not_ready(gateway, network, state)
        tx.run(statement("writeback/delete_groups"), network=network, name=name)
        saved = tx.run(statement(_STATEMENTS[question]), network=network, name=name, groups=groups)
        if missing := saved[0]["missing"]:
            raise UnknownMemberError(
                f"{missing[0]!r} has left {network!r} since the question was answered, so nothing "
                "was saved. Ask again."
            )

    gateway.write(replace)
