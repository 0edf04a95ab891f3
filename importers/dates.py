"""Dates, as people write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta

from importers.files.sheet import Cell
from importers.log import Unreadable
from importers.values import is_nothing, plain

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_TIME = re.compile(
    r"(?:t|,? )\d\d?:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+][\d:]{2,5})?$"
)
_FILLER = re.compile(
    r"(?<=\d)(?:st|nd|rd|th)\b|\bof\b|\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|[年月日년월일]"
)
_RANGE = re.compile(r" (?:-|to|until|till) | ?~ ?")
_SERIAL_ZERO = date(1899, 12, 30)
_YEARS = range(1900, 2200)


def parse_date(cell: Cell, order: str = "") -> date | None:
    """`order` is "dmy", "mdy" or "" for not known. Of a range of days, the last."""
    if is_nothing(cell):
        return None
    days = _candidates(cell)
    if not days:
        raise Unreadable(", which is not a date. Write it like 2026-03-10.")
    if len(set(days.values())) == 1:
        return next(iter(days.values()))
    if order:
        return days[order]
    raise Unreadable(
        f", which may be {days['dmy'].day} {days['dmy']:%B} or {days['mdy'].day} {days['mdy']:%B}. "
        "Give --date-order dmy or --date-order mdy.",
        "date_order",
    )


def date_order(cells: Iterable[Cell]) -> str:
    """The order that a file's own dates prove, as 25/03/2024 does; else ""."""
    orders = {next(iter(days)) for cell in cells if len(days := _candidates(cell)) == 1} - {""}
    return orders.pop() if len(orders) == 1 else ""


def _candidates(cell: Cell) -> dict[str, date]:
    """The day under each order that gives one; the key is "" where order plays no part."""
    if isinstance(cell, date):
        return {"": cell} if cell.year in _YEARS else {}
    words = _FILLER.sub(" ", _TIME.sub("", _RANGE.split(plain(cell))[-1]))
    if re.fullmatch(r"[1-7]\d{4}(?:\.\d+)?", words):  # a spreadsheet's day count, format lost
        return {"": _SERIAL_ZERO + timedelta(int(float(words)))}
    if re.fullmatch(r"\d{8}", words):
        words = f"{words[:4]} {words[4:6]} {words[6:]}"
    tokens = re.findall(r"\d+|[^\W\d]+", words)
    numbers = [token for token in tokens if token.isdecimal()]
    if len(tokens) != 3 or len(numbers) < 2:
        return {}
    if len(numbers) == 2:
        name = next(token for token in tokens if not token.isdecimal())
        months = [at for at, month in enumerate(_MONTHS, 1) if month.startswith(name)]
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        trials = {"": (year, str(months[0]), day)} if len(months) == 1 else {}
    elif len(numbers[0]) == 4:
        trials = {"": (numbers[0], numbers[1], numbers[2])}
    else:
        first, second, year = numbers
        trials = {"dmy": (year, second, first), "mdy": (year, first, second)}
    days = {}
    for order, (year, month, day) in trials.items():
        with suppress(ValueError, OverflowError):
            century = 0 if len(year) != 2 else 2000 if int(year) < 60 else 1900
            if int(year) + century in _YEARS:
                days[order] = date(int(year) + century, int(month), int(day))
    return days
