"""What a load read, kept, skipped and wrote."""

from collections import Counter
from dataclasses import dataclass, field


@dataclass
class LoadReport:
    """Counts by what was counted, such as ``skipped["records with no author"]``."""

    read: Counter[str] = field(default_factory=Counter)
    skipped: Counter[str] = field(default_factory=Counter)
    kept: Counter[str] = field(default_factory=Counter)
    written: Counter[str] = field(default_factory=Counter)

    def __str__(self) -> str:
        lines = {
            "Read": _listed(self.read),
            "Skipped": _listed(self.skipped),
            "Kept": _listed(self.kept),
            "Wrote": _listed(self.written) or "nothing, as the stored network is the same",
        }
        return "\n".join(f"{verb + ':':<9}{line}" for verb, line in lines.items() if line)


def _listed(counts: Counter[str]) -> str:
    return "; ".join(f"{count:,} {what}" for what, count in counts.items() if count)
