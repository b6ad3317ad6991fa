"""What a user can settle about a file that is ambiguous."""

from dataclasses import dataclass

from coterie_loaders import options


@dataclass(frozen=True)
class Dialect:
    """None leaves each to be told from the content."""

    encoding: str | None = None
    decimal: str | None = None
    day_first: bool | None = None

    def __post_init__(self) -> None:
        if self.decimal is not None:
            options.choice("decimal", self.decimal, [".", ","])
        if self.day_first is not None:
            options.flag("day_first", self.day_first)
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, TypeError, ValueError):
                raise options.refusal("encoding", self.encoding, "a name such as cp1251") from None
