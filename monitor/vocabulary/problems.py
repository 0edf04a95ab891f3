"""What is wrong with an input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    ERROR = "error"  # the input is refused
    WARNING = "warning"  # it is taken, and someone should look
    NOTE = "note"  # nothing is wrong: a sheet ignored, a ship created


@dataclass(frozen=True)
class Problem:
    """`message` says what is wrong and how to mend it.

    `option` names the reading option that settles an ambiguity, so that a page can offer it.
    `code` names the cause, and never changes: problems are grouped, and tested, by it.
    """

    message: str
    file: str = ""
    sheet: str = ""
    cell: str = ""
    severity: Severity = Severity.ERROR
    option: str = ""
    code: str = ""
    count: int = 1  # more where it also stands for others like it, which are not listed

    @property
    def place(self) -> str:
        sheet = f"sheet {self.sheet}" if self.sheet else ""
        cell = f"cell {self.cell}" if self.cell and " " not in self.cell else self.cell  # of a PDF
        return ", ".join(word for word in (self.file, sheet, cell) if word)

    def __str__(self) -> str:
        return f"{self.place}: {self.message}" if self.place else self.message


class Refused(Exception):
    """The request was not carried out, and nothing was stored. Holds every problem found."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = [Problem(problems)] if isinstance(problems, str) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in errors(self.problems))


def errors(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity is Severity.ERROR]


def refuse_on_error(problems: list[Problem]) -> None:
    if errors(problems):
        raise Refused(problems)
