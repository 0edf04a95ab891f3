"""How a sheet was read, and what a user has said that its columns mean."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class SavedAnswers:
    """They hold for a table with just these headings. With none, for any table."""

    headings: tuple[str, ...]
    meanings: Mapping[str, str]  # heading: meaning

    @property
    def name(self) -> str:
        return " | ".join(self.headings) or "any layout"


@dataclass(frozen=True)
class ReadColumn:
    letters: str
    title: str
    key: str  # what an answer calls it: its heading, unless it has none of its own
    meaning: str  # as a heading of ours, with side and unit; blank if it is not understood
    read: bool


@dataclass(frozen=True)
class ReadRow:
    number: int  # in the file, from 1
    cells: list[str]  # one for each column
    role: str  # "heading", "data", "line" (a label and its value) or "ignored"


@dataclass(frozen=True)
class ReadTable:
    """The top of one table of a sheet, as it stands in the file and as it was understood."""

    sheet: str
    headings: tuple[str, ...]  # the row that tells this layout from others
    columns: list[ReadColumn]
    rows: list[ReadRow]
    more_rows: int = 0
    saved: list[SavedAnswers] = field(default_factory=list)  # those that it was read with
    answers: Mapping[str, str] = field(default_factory=dict)  # those given for this reading
