"""A limit or an as-built thickness that is stated once, for all the rows below it."""

import re
from dataclasses import dataclass

import numpy as np

from importers import values
from importers.cells import Reader, blanks, quoted
from importers.log import Unreadable
from importers.members import Arrays
from importers.survey.cover import LABELS
from importers.survey.layout import Layout
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.rule_words import AS_THE_SHIP

_HINT = re.compile(
    r"allow|permi|wastage|dimin|limit|orig|nominal|as.?built|\bmin|renew|corrosion|%"
)
_VALUE = r"(?:\d+/\d+|\d*[.,]?\d+) ?(?:%|mm|in(?:ch(?:es)?)?\b|\")?(?: ?\+ ?\d*[.,]?\d+(?: ?mm)?)?"
_STATEMENT = re.compile(
    rf"(?:note:? |all plates? )?(?P<label>\D+?)[ :=]+(?:is |of )?(?P<value>{_VALUE})"
    r"(?: of (?:the )?(?:original|as.?built|nominal)(?: thickness)?| throughout| unless .*)?\.?"
)
_CLAUSES = re.compile(
    r"[;,] | - |(?<=[a-z%]{2})(?<!max)(?<!min)(?<!thk)(?<!dim)(?<!orig)\. |(?<=%)\. "
)
_LIMITS = ("given_renewal_mm", "given_addition_mm", "max_loss_pct", "max_loss_mm")
_MEANINGS = ("as_built", "renewal", "addition", "max_loss")
_MOST_CELLS = 6


@dataclass(frozen=True)
class Statement:
    row: int
    column: int
    meaning: str
    label: str
    value: str
    unit: str
    of_group: bool  # it stands in a line that heads some of the rows


def find_statements(reader: Reader, layouts: list[Layout]) -> list[Statement]:
    sheet = reader.sheet
    filled = (sheet.codes != 0).sum(axis=1)
    lines = filled <= _MOST_CELLS
    for page in (page for layout in layouts for page in layout.pages):
        lines[page.top : page.start] = False
        lines[page.start : page.stop] &= filled[page.start : page.stop] <= 2
    top = layouts[0].top if layouts else sheet.height
    codes = np.unique(sheet.codes[lines]).tolist()
    hints = [code for code in codes if _HINT.search(str(sheet.values[code]).lower())]
    rows = np.flatnonzero(lines)[np.isin(sheet.codes[lines], hints).any(axis=1)].tolist()
    return [it for row in rows for it in _on_row(reader, row, row > top)]


def _on_row(reader: Reader, row: int, amid: bool) -> list[Statement]:
    cells = reader.sheet.filled(row)
    line = ""
    for _, cell in cells:
        text = re.sub(r"(?<=\d) ?per ?cent\b", "%", values.plain(cell))
        line += (" " if re.match(r"[\d.]", text) else "; " * bool(line)) + text
    clauses = [it.strip() for it in _CLAUSES.split(line[:400])]
    found, others = [], []
    for clause in clauses:
        said = _STATEMENT.fullmatch(clause)
        heading = said and reader.heading(said["label"])
        if said and heading and heading.meaning in _MEANINGS:
            found.append((heading.meaning, said["label"], said["value"].strip(), heading.unit))
        else:
            others.append(clause)
    # Above the table, a label in another language may give one too.
    labelled = not amid and len(cells) == 2 and not LABELS.split(values.text(cells[0][1]))
    limiting = re.search("allow|permi|limit|max|renew|wastage|dimin", line)
    if any(re.search(r"\d ?%", it) for it in others) and (limiting or labelled):
        reader.warn(
            f"{quoted(line)} seems to state limits, but cannot be applied, so it is ignored. "
            "Give each row its limit, in a column headed Max diminution.",
            row,
            cells[0][0],
            "statement-ignored",
        )
        return []
    return [Statement(row, cells[-1][0], *it, of_group=amid or bool(others)) for it in found]


def apply_statements(
    reader: Reader, layout: Layout, statements: list[Statement], rows: Ints, read: Arrays
) -> None:
    """Fill in what the rows leave blank. A row's own figure always wins."""
    if not statements:
        return
    inches = any(it.unit == "in" for it in layout.gauged)
    unlimited = np.all(
        [np.isnan(read.get(it, np.full(len(rows), np.nan))) for it in _LIMITS], axis=0
    )
    for statement in statements:
        own = unlimited
        if statement.meaning == "as_built":
            own = np.isnan(read.get("as_built_mm", np.full(len(rows), np.nan)))
        own = own & _reach(reader, layout, statement, statements, rows)
        if not own.any():
            continue
        place = statement.row, statement.column
        try:
            numbers = _numbers(statement, "in" if inches else "", reader.options.bare_limit)
        except Unreadable as error:
            message = f"{quoted(statement.label)} is {quoted(statement.value)}{error}"
            code = "bare-limit" if error.option else "bad-value"
            reader.report(message, *place, code=code, option=error.option)
            continue
        for name, number in numbers.items():
            column: Floats = read.get(name, np.full(len(rows), np.nan))
            read[name] = np.where(own, number, column)
        if "given_renewal_mm" in numbers and "renewal" not in statement.label:
            rule = read.get("rule", blanks(len(rows)))
            read["rule"] = np.where(own & (rule == ""), AS_THE_SHIP, rule)
        said = quoted(f"{statement.label} {statement.value}".capitalize())
        reader.note(f"{said} is used for the rows that give none.", *place, "stated-once")


def _reach(
    reader: Reader, layout: Layout, statement: Statement, statements: list[Statement], rows: Ints
) -> Bools:
    """Down to the next of its kind. A lone one under the table holds for the table."""
    alike = [it.row for it in statements if it.meaning == statement.meaning]
    if len(alike) == 1 and statement.row > rows[-1]:
        return np.full(len(rows), layout.stop > statement.row and statement.meaning != "as_built")
    ends = [row for row in alike if row > statement.row]
    below = rows > statement.row
    if statement.of_group and below.any():
        lone = np.flatnonzero((reader.sheet.codes != 0).sum(axis=1) == 1)
        lone = lone[reader.sheet.codes[lone, layout.label.at] != 0]
        first = max(statement.row, layout.start) if statement.row < layout.top else rows[below][0]
        titles = lone[(lone > statement.row + 1) & (lone < layout.top) | (lone > first)]
        if statement.meaning == "as_built" or len(alike) > 1:
            ends += titles[~np.isin(titles, [it.row for it in statements])][:1].tolist()
    return np.asarray(below & (rows < min(ends, default=reader.sheet.height)))


def _numbers(statement: Statement, table_unit: str, bare_limit: str) -> dict[str, float]:
    value = statement.value
    small = "/" in value or (values.quantity(value) or (1, ""))[0] < 1.5
    unit = statement.unit or table_unit * small
    if statement.meaning == "as_built":
        return {"as_built_mm": values.thickness(value, unit)}
    if statement.meaning == "addition":
        return {"given_addition_mm": values.millimetres(value, unit)}
    if statement.meaning == "renewal" and "%" not in value + unit:
        return {"given_renewal_mm": values.thickness(value, unit)}
    loss_pct, loss_mm = values.max_loss(value, statement.unit, bare_limit)
    if loss_pct > 50:  # the share that must be left
        loss_pct = 100 - loss_pct
    elif statement.meaning == "renewal":
        raise Unreadable(", which would leave too little steel. Give it as Max diminution.")
    return {"max_loss_pct": loss_pct, "max_loss_mm": loss_mm}
