"""What a report says of itself, on its General Particulars or above its tables."""

import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from importers import words
from importers.cells import Reader, quoted
from importers.dates import date_order, parse_date
from importers.files.sheet import Cell
from importers.labels import Labelled, Labels, read_imo, read_name, read_value
from importers.log import Unreadable
from importers.members import optional_text
from importers.survey.particulars import stated_particulars
from monitor.vocabulary.files import Cover
from monitor.vocabulary.names import ship_key
from monitor.vocabulary.rule_words import FIRST_CSR_CONTRACT

_MEASURING = "(?:thickness )?(?:measurements?|gauging|survey|inspection)"
COVER = {
    "ship": "(?:ships?|vessel|barge|tug|boat|yacht|craft)(?: ?name)?"
    "|name of (?:the )?(?:ship|vessel)",
    "imo": "imo(?: ?no)?",
    "survey_date": f"(?:survey|gauging|measurement) ?date|dates? of {_MEASURING}",
    "last_date": f"last date(?: of {_MEASURING})?",
    "first_date": f"first date(?: of {_MEASURING})?",
    "any_date": "date",
    "survey_type": "survey(?: ?type)?|(?:type|kind) of survey",
    "survey_due": "(?:special|renewal)(?: survey)? intermediate survey due",
    "firm": "firm|(?:(?:gauging|tm|thickness measurement) )?(?:firm|company)"
    "|name of (?:the )?(?:company|firm)(?: performing.*)?",
    "operator": "operator(?: name)?|names? of (?:the )?operators?",
    "report_no": "report(?: ?no)?",
    "place": f"place(?: of {_MEASURING})?",
    "delivery_date": "date of (?:build|delivery)|delivery date|build date",
    "ship_type": "(?:ship|vessel) ?type|type of (?:ship|vessel)",
    "built": "built|year(?: of)? (?:built|build)|(?:build|building) year",
    # Known, so that they are not taken for a value or a member. `particulars` keeps some.
    "class_no": "class(?: administration)? (?:identity|id)(?: no)?|class no|(?:page|sheet)(?: no)?",
    "simulated": "simulated",
    "other": "port of registry|gross ton(?:s|nage)|deadweight|classification society"
    "|certificate (?:no|valid.*)|thickness measurement (?:company|firm) certified by|consisting of"
    "|details of measurement equipment|qualifications? of operators?|name of surveyor"
    "|signature of (?:operator|surveyor)|(?:firm |company )?official stamp",
}
# The header of a TM form says where its members are.
FIELDS = {
    "space": "(?:(?:cargo |ballast )?(?:tank|hold)(?: or)? ?){1,2}(?:description|name)?"
    "|(?:compartment|space)(?: description| name)?|tank no|description of (?:tank|hold)",
    "hold": "(?:cargo )?hold no",
    "location": "location(?: of structures?)?|area",
    "structure": "structural members?",
    "component": "structural components?(?: plating stiffeners?)?",
    "strake": "strake position",
    "frame": "(?:at )?(?:frame|fr) no|at (?:frame|fr)",
    "side": "side(?: port stb)?",
}
LABELS = Labels(
    COVER | FIELDS,
    inline={
        "hold": r"(?:cargo )?hold no\b[ .]*(\d\w?(?: ?\(?[ps]\)?)?)",
        "imo": r"imo(?: no\.?| number)? ?(\d{7})",
        "report_no": r"report no\b\.? ?(\S+)",
        "class_no": r"class id(?:entity)?\b\.?(?: no\b\.?)? ?(\S+)",
        "ship": r"ship['’]?s name (.+)",
        "frame": r"frame no\b[ .]*(-?\d[\d~/ -]*)",
    },
    inner=r" (?=(?:class id(?:entity)?|imo (?:no|number)|report no)\b|frame no\.? ?:)",
)
_DATES = ("survey_date", "last_date", "first_date", "any_date")  # the first that is given counts
LONGEST_SURVEY_DAYS = 457  # a renewal survey may run for 15 months
_SMALL_CRAFT = re.compile(
    r"\b(?:tug|barge|boat|yacht|craft|ferry|trawler|fishing|dredger|pontoon|supply|passenger"
    r"|container|ro-?ro|general cargo)",
    re.IGNORECASE,
)
_TEXTS = ("firm", "operator", "report_no", "place")


@dataclass
class CoverLines:
    lines: list[tuple[Reader, Labelled]] = field(default_factory=list)
    _said: set[tuple[str, str, Cell]] = field(default_factory=set)  # each page says them again

    def add(self, reader: Reader, line: Labelled) -> None:
        said = reader.sheet.name, line.name, line.value
        if line.name in COVER and line.value != "" and said not in self._said:
            self._said.add(said)
            self.lines.append((reader, line))

    def rules_out_csr(self) -> bool:
        """By a type or a year of build that the CSR do not cover."""
        for _, line in self.lines:
            said = optional_text(line.value)
            if line.name == "built" and (year := re.search(r"\b(?:19|20)\d\d\b", said)):
                if int(year[0]) < FIRST_CSR_CONTRACT.year:
                    return True
            elif line.name in ("ship", "ship_type") and _SMALL_CRAFT.search(
                f"{line.label} {said}" if line.name == "ship_type" else line.label
            ):
                return True
        return False

    def cover(self) -> tuple[Cover, dict[str, tuple[str, str]]]:
        given: dict[str, Any] = {}
        cells = {}
        order = date_order(line.value for _, line in self.lines if line.name.endswith("date"))
        dated = next((it for it in _DATES if any(line.name == it for _, line in self.lines)), "")
        for reader, line in self.lines:
            name = {dated: "survey_date", "survey_due": "survey_type"}.get(line.name, line.name)
            if line.name in _DATES and line.name != dated:
                continue
            value = _parse(reader, line, name, reader.options.date_order or order)
            if not value:
                continue
            if name in given and not _settle(reader, line, name, given[name], value):
                continue
            given[name] = value
            cells[name] = reader.sheet.name, reader.sheet.address(line.row, line.column)
        stated = stated_particulars(line for _, line in self.lines)
        return Cover(**given, particulars=stated), cells


def _parse(reader: Reader, line: Labelled, name: str, order: str) -> Any:
    if name == "imo":
        return read_imo(reader, line)
    if name == "ship":
        return read_name(reader, line)
    if name in _TEXTS:
        return read_value(reader, line, optional_text)
    if name == "survey_type":
        kind = read_value(reader, line, words.SURVEY_TYPES)
        return "" if line.name == "survey_due" and kind == "other" else kind
    if name == "survey_date" and not reader.options.date_given:
        return read_value(reader, line, lambda cell: parse_date(cell, order))
    return _date_if_plain(line.value, order) if name.endswith("date") else None


def _date_if_plain(cell: Cell, order: str) -> date | None:
    """For a date that no result rests on, such as a date of build given as a year."""
    try:
        return parse_date(cell, order)
    except Unreadable:
        return None


def _settle(reader: Reader, line: Labelled, name: str, first: Any, value: Any) -> bool:
    """Deal with a field that is given again. True if the new value is to replace the first."""
    if name == "imo" and value != first:
        message = f"IMO number {value} differs from {first}, earlier in the file. "
        reader.report(
            message + "Give each ship a file of its own.", line.row, line.column, code="other-ship"
        )
    elif name == "ship" and ship_key(value) != ship_key(first):
        message = f"The ship is {quoted(value)} here, but {quoted(first)} earlier in the file. "
        reader.warn(
            message + "Check that all sheets are of one ship.", line.row, line.column, "other-ship"
        )
    elif name == "survey_date" and abs((value - first).days) > LONGEST_SURVEY_DAYS:
        reader.report(
            f"The date is {value} here, but {first} earlier in the file: too far apart for one "
            "survey. Give each survey a file of its own.",
            line.row,
            line.column,
            code="two-surveys",
        )
    return name == "survey_date" and value > first
