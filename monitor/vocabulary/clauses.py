"""Citations, and the steps of a calculation's working."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Clause:
    """Where a rule is written. `checked` is false if our values were not checked against it."""

    document: str
    number: str
    checked: bool = True

    def __str__(self) -> str:
        cited = f"{self.document} {self.number}".strip()
        return cited if self.checked else f"{cited} (unchecked)"


@dataclass(frozen=True)
class Step:
    """One line of working, in plain text: what, by which formula, with which numbers."""

    name: str
    formula: str
    numbers: str
    result: str
    clause: str = ""
