"""One cell to one value. Each parser raises Unreadable, with the mend, for what it cannot read.

A message goes on from "HEADING is 'CELL'".
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from functools import lru_cache

from importers.files.sheet import Cell
from importers.log import Unreadable

NAN = math.nan
MM_PER = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8, "mil": 0.0254}
UNIT_WORDS = {
    "mm": "mm", "millimetres": "mm", "millimeters": "mm", "мм": "mm", "cm": "cm",
    "m": "m", "metres": "m", "meters": "m", "ft": "ft", "feet": "ft",
    "in": "in", "ins": "in", "inch": "in", "inches": "in", '"': "in", "''": "in", "′′": "in",
    "mil": "mil", "mils": "mil", "thou": "mil",
    "%": "%", "percent": "%", "pct": "%",
    "kn": "kn", "knm": "knm", "mn": "mn", "mnm": "mnm", "t": "t", "tm": "tm",
}  # fmt: skip
_KILONEWTONS_PER = {"kn": 1.0, "knm": 1.0, "mn": 1e3, "mnm": 1e3, "t": 9.80665, "tm": 9.80665}
THICKEST_MM = 1000.0
MM_OR_PERCENT = (
    ", which may be mm or %. Write the unit in the cell or the heading, "
    "or give --bare-limit mm or --bare-limit percent."
)

_DASH = re.compile("[\u2010-\u2015\u2212]")
_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_PLAIN = re.compile(rf"[-+]?{_DECIMAL}(?:e[-+]?\d{{1,2}})?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([ ',.’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_QUANTITY = re.compile(r"([-+]? ?[\d.,][\d.,'’ ]*?(?:e[-+]?\d+)?) ?([a-zм%\"'′][a-zм.·'′ -]*)?")
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d+)[/⁄](2|4|8|16|32|64) ?(\"|in\.?|inch(?:es)?)?")
_NOTHING = re.compile(r"[-_./ ]*|n[./ ]*a\.?|nil|none|null|nan|unknown|not applicable|tba|\?")
_FRAME = r"-?\d+(?:[.,]\d+)?"
_FRAME_WORD = (
    r"(?:(?:frames?|frms?|frs?)\b|(?:frame|fr|f)(?=\d)|#)[ .:#]*(?:(?:no|nos|number)\b[ .:]*)?"
)
_FRAMES = rf"({_FRAME})(?: ?(?:[-~/&]|to) ?(?:{_FRAME_WORD})?({_FRAME}))?"
_ONLY_FRAMES = re.compile(rf"(?:{_FRAME_WORD})?{_FRAMES}")
_NAMED_FRAMES = re.compile(rf"\b(?:frames?|frms?|frs?)[ .:#]*(?:(?:nos?|number)[ .:]*)?{_FRAMES}")


def text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.12g}"
    return cell.isoformat() if isinstance(cell, date) else str(cell)


def plain(cell: Cell) -> str:
    """Lower case, with wide digits and typographic dashes made ordinary."""
    words = text(cell)
    if not words.isascii():
        words = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", words)  # or 1¼ would become 11/4
        words = _DASH.sub("-", unicodedata.normalize("NFKC", words))
        words = words.replace("′′", '"').replace("”", '"')
    return words.casefold().lstrip("'")


def is_nothing(cell: Cell) -> bool:
    """Blank, or a usual way of leaving a cell blank."""
    return isinstance(cell, str) and _NOTHING.fullmatch(plain(cell)) is not None


def quantity(cell: Cell, decimal: str | None = None) -> tuple[float, str] | None:
    """A number and its unit, or None.

    `decimal` is for figures that can run to thousands: "point", "comma", or "" if not known.
    Elsewhere a lone comma or point can only be the decimal sign.
    """
    if isinstance(cell, float):
        return cell, ""
    short = isinstance(cell, str) and len(cell) < 50
    found = _QUANTITY.fullmatch(plain(cell)) if short else None
    if found is None:
        return None
    digits = re.sub(r"(?<=[-+]) ", "", found[1].strip())
    unit = UNIT_WORDS.get(re.sub(r"[ .·-]", "", found[2])) if found[2] else ""
    if unit is None:
        return None
    grouped = _GROUPED.fullmatch(digits)
    if _PLAIN.fullmatch(digits):
        if grouped and decimal == "":
            raise Unreadable(
                f", where '{grouped[1]}' may mark decimals or thousands. "
                "Give --decimal point or --decimal comma.",
                "decimal",
            )
        if not grouped or decimal in (None, "point" if grouped[1] == "." else "comma"):
            return float(digits.replace(",", ".")), unit
    return (float(digits.replace(grouped[1], "").replace(",", ".")), unit) if grouped else None


def decimal_sign(cells: Iterable[Cell]) -> str:
    """ "point" or "comma" if the numbers that are written as text agree on one, else ""."""
    signs = {
        found[1]
        for cell in cells
        if isinstance(cell, str) and (found := re.fullmatch(r"-?\d+([.,])(?:\d\d?|\d{4,})", cell))
    }
    return {".": "point", ",": "comma"}[signs.pop()] if len(signs) == 1 else ""


def number(cell: Cell) -> float:
    if is_nothing(cell):
        return NAN
    found = quantity(cell)
    if found is None or found[1] not in ("", "%"):
        raise Unreadable(". Write a number.")
    return found[0] / 100 if found[1] else found[0]


def _length_mm(cell: Cell, unit: str) -> float | None:
    """A unit in the cell wins over `unit`, which is the heading's."""
    fraction = _FRACTION.fullmatch(plain(cell)) if isinstance(cell, str) else None
    if fraction and (fraction[4] or unit == "in"):
        return round((int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])) * 25.4, 6)
    found = quantity(cell)
    if found is None or (found[1] or unit) not in MM_PER:
        return None
    return round(found[0] * MM_PER[found[1] or unit], 6)


def _refuse_date(cell: Cell) -> None:
    if isinstance(cell, date):
        raise Unreadable(
            ", a date: the spreadsheet has changed what was typed. "
            "Format the cell as a number or as text, and type it again."
        )


def halves(cell: Cell) -> tuple[str, str] | None:
    """The two figures of `9.0/15.0`."""
    found = re.fullmatch(r"([^/]*\d[^/]*)/([^/]*\d[^/]*)", cell) if isinstance(cell, str) else None
    return None if found is None else (found[1].strip(), found[2].strip())


def millimetres(cell: Cell, unit: str = "") -> float:
    """A thickness, or another size that cannot be negative."""
    if is_nothing(cell):
        return NAN
    _refuse_date(cell)
    size_mm = _length_mm(cell, unit or "mm")
    if size_mm is None:
        raise Unreadable(", which is not a number of millimetres. Write it like 12.5.")
    if size_mm < 0:
        raise Unreadable(", but it cannot be negative. Correct the number.")
    return size_mm


def thickness(cell: Cell, unit: str = "") -> float:
    """0 means not given: forms keep zeros in the cells that they do not use."""
    size_mm = millimetres(cell, unit)
    if size_mm >= THICKEST_MM:
        raise Unreadable(", far too much for a thickness in mm. Correct the number.")
    return size_mm or NAN


def metres(cell: Cell, unit: str = "") -> float:
    if is_nothing(cell):
        return NAN
    size_mm = _length_mm(cell, unit or "m")
    if size_mm is None:
        raise Unreadable(", which is not a number of metres. Write it like 2.75.")
    return round(size_mm / 1000, 9)


def positive_metres(cell: Cell, unit: str = "") -> float:
    size_m = metres(cell, unit)
    if size_m < 0:
        raise Unreadable(", but it cannot be negative. Correct the number.")
    return size_m or NAN


def kilonewtons(cell: Cell, unit: str, decimal: str) -> float:
    """A force in kN, or a moment in kNm."""
    if is_nothing(cell):
        return NAN
    found = quantity(cell, decimal)
    if found is None or (found[1] or unit or "kn") not in _KILONEWTONS_PER:
        raise Unreadable(". Write a number, in kN or kNm.")
    return found[0] * _KILONEWTONS_PER[found[1] or unit or "kn"]


def percentage(cell: Cell) -> float:
    if is_nothing(cell):
        return NAN
    found = quantity(cell)
    if found is None or found[1] not in ("", "%") or not 0 <= found[0] <= 100:
        raise Unreadable(". Write a percentage from 0 to 100.")
    return found[0]


def max_loss(cell: Cell, unit: str, bare: str) -> tuple[float, float]:
    """Per cent and mm of `20%`, `3.0`, `3.0 mm` or `20% + 1`. `bare` is the user's word."""
    if is_nothing(cell) or plain(cell) == "false":  # what a formula gives for a row with no code
        return NAN, NAN
    terms = [quantity(term.strip()) for term in re.split(r"(?<!\de)\+", plain(cell))]
    found = [term for term in terms if term is not None and term[0] >= 0]
    shares = [size for size, own in found if own == "%"]
    sizes = [(size, own) for size, own in found if own in ("", *MM_PER)]
    if len(shares) + len(sizes) != len(terms) or len(shares) > 1 or len(sizes) > 1:
        raise Unreadable(". Write it like 20%, 3.0 mm or 20% + 1.")
    if not shares and sizes[0][0] and not sizes[0][1]:
        size = sizes[0][0]
        if unit == "%" or (not unit and bare == "percent"):
            if size < 1:
                raise Unreadable(f". If that means {size * 100:g}%, write it so.")
            shares, sizes = [size], []
        elif not unit and not bare and not 0.5 < size < 10:
            raise Unreadable(MM_OR_PERCENT, "bare_limit")
    if shares and shares[0] >= 100:
        raise Unreadable(", which would allow all the steel to go. Correct the number.")
    loss_mm = sum(size * MM_PER.get(own or unit, 1.0) for size, own in sizes)
    return sum(shares) or NAN, round(loss_mm, 6) or NAN


def _span(found: re.Match[str]) -> tuple[float, float]:
    ends = [float(end.replace(",", ".")) for end in found.groups() if end]
    return min(ends), max(ends)


def frames(cell: Cell) -> tuple[float, float]:
    """First and last frame of `92`, `Fr.92`, `#45` or `91~92`."""
    if is_nothing(cell):
        return NAN, NAN
    _refuse_date(cell)
    found = _ONLY_FRAMES.fullmatch(plain(cell))
    if found is None:
        raise Unreadable(". Write a frame number, like 92, Fr.92 or 91-92.")
    return _span(found)


def is_frames(words: str) -> bool:
    return _ONLY_FRAMES.fullmatch(plain(words)) is not None


@lru_cache(maxsize=4096)
def frames_named(words: str) -> tuple[float, float] | None:
    """The frames in a name such as `Solid floor Fr.92`; the last, if it has several."""
    found = list(_NAMED_FRAMES.finditer(plain(words)))
    return _span(found[-1]) if found else None


def imo_number(cell: Cell) -> str:
    if is_nothing(cell):
        return ""
    found = re.fullmatch(
        r"(?:imo)?(?:no|number)?([0-9]{7})", re.sub(r"\.0+$|[ .,:'-]", "", plain(cell))
    )
    if found is None:
        raise Unreadable(". An IMO number has seven digits: correct it, or leave it blank.")
    return found[1]
