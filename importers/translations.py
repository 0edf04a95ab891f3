"""Headings in two languages: `Ölçülen / Gauged (mm)`."""

import re

from importers.files.sheet import Sheet
from importers.headings import parse_heading

# Beside a known heading these are no translation. They change what it means.
_ENGLISH = re.compile(
    r"\b(?:previous|prev|prior|last|old|earlier|next|year|survey|mean|average|avg|max|maximum|min"
    r"|minimum|lowest|highest|required|allowable|expected|predicted|estimated|calculated|net|gross"
    r"|owners?|class|stool|shear|web|flange|pit|coating|paint|plate|steel|hull|ship|of|per|not?"
    r"|\d{4})\b",
    re.IGNORECASE,
)
_GAP = re.compile(r"\s*[/|(\[]\s*|\s+")


def english_halves(sheet: Sheet, most_rows: int) -> dict[str, str]:
    """Only for a row in which most cells have a known heading at the same end.

    One such cell proves nothing: `Frame web` is not `web` in another language.
    """
    halves: dict[str, str] = {}
    for row in range(min(sheet.height, most_rows)):
        cells = [cell for _, cell in sheet.filled(row)]
        titles = [it for it in cells if isinstance(it, str) and not it[0].isdigit()]
        if len(cells) < 2 or len(titles) < len(cells):
            continue
        foreign = [it for it in titles if parse_heading(it) is None]
        for last in (True, False):
            found = {title: half for title in foreign if (half := _half(title, last))}
            if len(found) > 1 and len(found) >= len(titles) / 2:
                halves = found | halves
    return halves


def _half(title: str, last: bool) -> str:
    """The longest end of a title that is a known heading."""
    cuts = [(title[: gap.start()], title[gap.end() :]) for gap in _GAP.finditer(title[:200])]
    for before, after in cuts if last else reversed(cuts):
        half, other = (after, before) if last else (before, after)
        heading = parse_heading(half)
        if heading and heading.meaning and re.search(r"[^\W\d]{2}", other):
            if any(it.casefold() not in half.casefold() for it in _ENGLISH.findall(other)):
                return ""
            # A unit is often written once, after both languages.
            unit = re.search(r"\((?:mm|in|inch|cm|m|%)\)", other, re.IGNORECASE)
            return f"{half} {unit[0]}" if unit and not heading.unit else half
    return ""
