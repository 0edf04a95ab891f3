"""A Gauged cell, and the marks that firms write in or beside it."""

import math
import re
from collections.abc import Iterable
from typing import NamedTuple

from importers import values
from importers.files.sheet import Cell
from importers.log import Unreadable
from importers.remarks import damage_in
from monitor.vocabulary.terms import Mark

_NOT_GAUGED = re.compile(
    r"(?:no|not|non|un|in)[ -]?(?:access\w*|gauged|measured|taken|read(?:ing|able)?s?|possible"
    r"|available|applicable|echo|signal|data|surveyed|inspected|fitted|required)\b.*"
    r"|n[./ ]*[amg]\.?|x+|covered|obstructed|insulated|cemented|blocked"
)
_MARKS = {
    Mark.TO_RENEW: r"to (?:be )?(?:renew(?:ed)?|crop(?:ped)?|replaced?)|renew|tbr"
    r"|crop (?:and|&) (?:renew|insert)",
    Mark.RENEWED: r"renewed|new(?: plate)?|rnwd?|replaced",
    Mark.SUBSTANTIAL: r"s|s\.?c\.?|substantial(?: corrosion)?|substantially corroded",
    Mark.DOUBLER: r"doubler(?: plate)?|doubled|dbl",
    Mark.HOLED: r"holed?|perforated|wasted through",
}
_WITH_MARK = re.compile(r"(.*?\d(?: ?(?:mm|in|\"))?) ?[(\[]?([a-z*][a-z*. ]*)[)\]]?")
_MARK_FIRST = re.compile(r"\(?(r|s|\*+)\)? ?(\d.*)")
_INCH_FRACTION = re.compile(r"(?:\d+[ -])?\d?[13579]/(?:2|4|8|16|32|64)\D*")
_RANGE = re.compile(r"(\d*[.,]?\d+) ?(mm|in|\")? ?(?:to|[-~]) ?(\d*[.,]?\d+) ?(mm|in|\")?")
_REMARK = re.compile(r"\*+|pitted|pitting|pits?")
_LEGEND = re.compile(
    r"(?:^|[\s;,(])\(?[\"“']?r[\"”']?\)? ?(?:[:=-]|means) ?"
    r"(?:(?P<to_renew>(?:to|must|shall) (?:be )?renew|renew\b|renewal (?:is )?req)|renewed)"
)


class ReadingCell(NamedTuple):
    gauged_mm: float = math.nan
    mark: str = ""
    note: str = ""
    filler: bool = False  # a zero or a dash, as forms keep in unused cells
    second_mm: float = math.nan
    is_range: bool = False  # its two figures are the ends of a range


def says_not_gauged(cell: Cell) -> bool:
    worded = isinstance(cell, str) and cell != ""
    return worded and bool(values.is_nothing(cell) or _NOT_GAUGED.fullmatch(values.plain(cell)))


def legend(texts: Iterable[str]) -> str:
    """What R means, if the texts say so and agree."""
    meanings = {
        Mark.TO_RENEW.value if found["to_renew"] else Mark.RENEWED.value
        for words in texts
        if "renew" in words.lower() and (found := _LEGEND.search(values.plain(words)))
    }
    return meanings.pop() if len(meanings) == 1 else ""


def _mark(words: str, r_means: str) -> str:
    if words in ("r", "r."):
        if not r_means:
            raise Unreadable(
                ", and R may mean renewed or to be renewed. "
                "Give --r-mark renewed or --r-mark to-renew.",
                "r_mark",
            )
        return r_means
    return next((mark.value for mark, it in _MARKS.items() if re.fullmatch(it, words)), "")


def parse_mark(cell: Cell, r_means: str) -> tuple[str, str]:
    """A mark, or else a note of what the cell says."""
    if values.is_nothing(cell):
        return "", ""
    mark = _mark(values.plain(cell).strip("()[] "), r_means)
    return mark, "" if mark else values.text(cell)


def _pair(words: str, unit: str) -> ReadingCell | None:
    """`12.3/12.1`. Not 11/16, which may be a fraction of an inch."""
    halves = values.halves(words)
    if halves is None or _INCH_FRACTION.fullmatch(words) or (unit == "in" and "." not in words):
        return None
    first_mm, second_mm = (values.thickness(half, unit) for half in halves)
    return None if math.isnan(first_mm + second_mm) else ReadingCell(first_mm, second_mm=second_mm)


def _range(words: str, unit: str) -> ReadingCell | None:
    """`2.5 to 3.5` is two readings."""
    found = _RANGE.fullmatch(words)
    if found is None:
        return None
    own = found[4] or found[2] or ""
    low_mm, high_mm = sorted(values.millimetres(found[at] + own, unit) for at in (1, 3))
    if re.fullmatch(r"\d+-\d", words) and int(found[1]) > int(found[3]):
        return None  # 12-5 is more likely 12.5
    return ReadingCell(low_mm, second_mm=high_mm, is_range=True) if low_mm else None


def parse_reading(cell: Cell, unit: str, r_means: str) -> ReadingCell:
    if cell == "":
        return ReadingCell()
    words = values.plain(cell)
    if isinstance(cell, str) and not values.quantity(cell):
        if values.is_nothing(cell) or _NOT_GAUGED.fullmatch(words):
            return ReadingCell(note=cell, filler=not words.strip("-_. "))
        if mark := _mark(words.strip("()[] "), r_means):
            return ReadingCell(mark=mark, note=cell)
        if _REMARK.fullmatch(words):
            return ReadingCell(note=cell)
        last, first = _WITH_MARK.fullmatch(words), _MARK_FIRST.fullmatch(words)
        size, beside = last.groups() if last else first.groups()[::-1] if first else ("", "")
        mark = _mark(beside.strip(), r_means)
        if mark or _REMARK.fullmatch(beside):
            return ReadingCell(values.thickness(size, unit), mark, "" if mark else beside)
        if pair := _range(words, unit) or _pair(words, unit):
            return pair
        if (damage := damage_in(cell)).kind and not re.search(r"\d", words):
            return ReadingCell(mark=Mark.HOLED.value * damage.holed, note=cell)
    gauged_mm = values.thickness(cell, unit)
    return ReadingCell(note="0", filler=True) if math.isnan(gauged_mm) else ReadingCell(gauged_mm)
