"""A stored network, and the questions that it answers."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import pandas as pd

from coterie import catalog
from coterie.extraction import Extractor
from coterie.groups import Team
from coterie.questions.common import Common
from coterie.results import Result
from coterie_loaders.report import LoadReport

Ids: TypeAlias = Iterable[str | int] | str | int | None


class Network:
    """A handle on a network. Every call sees all that was committed before it.

    ``report`` says what the load read, skipped and wrote, on the handle that a load returns.
    """

    def __init__(self, extractor: Extractor, report: LoadReport | None = None) -> None:
        self.name = extractor.network
        self.report = report
        self._extractor = extractor

    def __repr__(self) -> str:
        return f"<Network {self.name!r}>"

    @property
    def ready(self) -> bool:
        """False while a very large reload or a drop is unfinished."""
        return catalog.network_states(self._extractor.gateway).get(self.name) == "ready"

    @property
    def directed(self) -> bool:
        return self._extractor.consistently(lambda view: view.directed)

    @property
    def made_up(self) -> list[str]:
        """The values that were drawn at random because the data had none, such as "trust"."""
        return self._extractor.consistently(lambda view: view.made_up)

    @property
    def member_count(self) -> int:
        return self._count("members")

    @property
    def edge_count(self) -> int:
        """An undirected edge counts once."""
        return self._count("edges")

    @property
    def skill_count(self) -> int:
        return self._count("skills")

    def skills(self) -> pd.DataFrame:
        """Each ``skill`` and its number of ``holders``, the most widely held first."""
        counts = self._extractor.consistently(lambda view: view.skill_counts())
        return pd.DataFrame(counts, columns=["skill", "holders"])

    def teams(
        self,
        skills: Iterable[str] | str,
        top: int = 1,
        leader: bool = False,
        cost: str = "sum",
        distinct: bool = False,
        *,
        method: str = "auto",
        time_limit: float = 10,
        seed: int = 0,
        include: Ids = None,
        exclude: Ids = None,
        where: str | None = None,
        parameters: Mapping[str, Any] | None = None,
        pushdown: bool | None = None,
    ) -> Result[Team]:
        """Give each skill to one of its holders, so that the team communicates most cheaply.

        Distance is the cheapest path in the whole network, through anyone.

        Args:
            skills: The skills that the project needs, in any letter case.
            top: How many teams to list, cheapest first.
            leader: Also choose a leader, and minimise their distances to each skill's holder.
            cost: Without a leader, minimise the "sum" of distances over pairs of skills, the
                team's "diameter", or its spanning tree ("steiner").
            distinct: List only the cheapest assignment for each set of people.
            method: "auto" proves the optimum, or gives a bound at ``time_limit``. The published
                methods are "best-sum-distance", "best-leader" (which implies ``leader``),
                "rarest-first" and "enhanced-steiner".
            time_limit: Seconds of solving.
            seed: Chooses the skill that "enhanced-steiner" starts from.
            include: Ids of members who must each take a skill, or lead.
            exclude: Ids of members who may not be chosen. They still relay.
            where: A Cypher predicate on ``m`` that whoever is chosen must meet. It is code, so
                pass values in ``parameters``.
            parameters: The values of the predicate's ``$names``.
            pushdown: Read only the holders' neighbourhood (True), or the whole network (False).
                By default the cheaper is chosen. The answer is the same.
        """
        # Imported here, so that only a question waits for Numba and its kernels.
        from coterie.questions.teams import TeamQuestion

        common = Common.checked(time_limit, seed, include, exclude, where, parameters, pushdown)
        question = TeamQuestion.checked(skills, top, leader, cost, distinct, method, common)
        return self._extractor.consistently(question.answer)

    def _count(self, what: str) -> int:
        return self._extractor.consistently(lambda view: view.counts()[what])
