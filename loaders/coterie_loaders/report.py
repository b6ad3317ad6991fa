"""What a load read, kept, skipped and wrote."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class LoadReport:
    """Counts by what was counted, such as ``skipped["records with no author"]``.

    In a dry run, ``written`` is what a load would write, and ``examples`` names a few of each.
    """

    read: Counter[str] = field(default_factory=Counter)
    skipped: Counter[str] = field(default_factory=Counter)
    kept: Counter[str] = field(default_factory=Counter)
    written: Counter[str] = field(default_factory=Counter)
    examples: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    dry_run: bool = False

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def __str__(self) -> str:
        written = _listed(self.written) or "nothing, as the stored network is the same"
        lines = [
            ("Read", _listed(self.read)),
            ("Skipped", _listed(self.skipped)),
            ("Kept", _listed(self.kept)),
            ("Would write" if self.dry_run else "Wrote", written),
            *(("", f"{what}: {', '.join(some)}") for what, some in self.examples.items()),
            *(("Note", note) for note in self.notes),
        ]
        width = max(len(verb) for verb, _ in lines) + 2
        return "\n".join(f"{verb and verb + ':':<{width}}{line}" for verb, line in lines if line)


def _listed(counts: Counter[str]) -> str:
    return "; ".join(f"{what}: {count:,}" for what, count in counts.items() if count)
