"""Derives a network from messages."""

import math
from collections import Counter

import numpy as np
from scipy import sparse

from coterie_loaders.draft import Draft
from coterie_loaders.enron.messages import Message
from coterie_loaders.projection import add_counted_skills, log_share
from coterie_loaders.report import LoadReport
from coterie_loaders.sparse_rows import SparseRows
from coterie_loaders.terms import title_terms

_REPLY_MARKS = {"re", "fw", "fwd"}


class Correspondence:
    """Counts who wrote to whom, and about what. Copies of a message count once."""

    def __init__(self, draft: Draft, report: LoadReport) -> None:
        self._draft = draft
        self._report = report
        self._seen: set[bytes] = set()
        self._sent: Counter[tuple[int, int]] = Counter()
        self._latest: dict[tuple[int, int], float] = {}
        self._names: Counter[tuple[int, str]] = Counter()
        self._senders: list[int] = []
        self._terms = SparseRows[str]()

    def add(self, message: Message) -> None:
        self._report.read["messages"] += 1
        if message.identity in self._seen:
            self._report.skipped["copies of a message"] += 1
        elif message.sender is None:
            self._report.skipped["messages with no sender's address"] += 1
        else:
            self._count(message, message.sender)
        self._seen.add(message.identity)

    def _count(self, message: Message, address: str) -> None:
        self._report.skipped["recipients that are no address"] += message.malformed
        self._report.skipped["missing or impossible dates"] += message.sent is None
        sender, *recipients = self._draft.members.number([address, *message.recipients]).tolist()
        for pair in ((sender, other) for other in recipients if other != sender):
            self._sent[pair] += 1
            if message.sent:
                self._latest[pair] = max(self._latest.get(pair, 0), message.sent.timestamp() * 1000)
        if message.sender_name:
            self._names[sender, message.sender_name] += 1
        self._senders.append(sender)
        self._terms.add(title_terms(message.subject) - _REPLY_MARKS)

    def finish(self, min_subjects: int) -> None:
        draft, members = self._draft, np.arange(len(self._draft.members))
        source, target = np.array(list(self._sent), dtype=np.int64).reshape(-1, 2).T
        sent = np.array(list(self._sent.values()), dtype=np.int64)
        back = np.array([self._sent[b, a] for a, b in self._sent], dtype=np.int64)
        most = np.zeros(len(members), dtype=np.int64)
        np.maximum.at(most, source, sent)
        values = {
            "cost": 1 / (sent + back),
            "trust": np.log1p(sent) / np.log1p(most[source]),
            "intimacy": (1 + np.minimum(sent, back)) / (1 + np.maximum(sent, back)),
            "time": np.array([self._latest.get(pair, math.nan) for pair in self._sent]),
        }
        draft.add_edges(source, target, values, dated=True)
        draft.set_property("role", members, log_share(np.bincount(target, minlength=len(members))))
        usual = dict(sorted(self._names, key=lambda pair: (self._names[pair], pair[1])))
        draft.set_property("name", members, map(usual.get, members.tolist()))

        count = len(self._senders)
        wrote = sparse.csr_array(
            (np.ones(count, int), (self._senders, range(count))), (len(members), count)
        )
        terms = list(self._terms.numbers)
        add_counted_skills(draft, members, wrote, self._terms.matrix(), terms, min_subjects)
