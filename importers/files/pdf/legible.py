"""Whether a page's text is all that the page shows."""

import re

from importers.files.page_flaws import Flaws
from importers.files.pdf.ink import UNKNOWN_LETTER, Box, Ink
from importers.files.pdf.rows import Page

_LOGO, _WHOLE_PAGE = 0.08, 0.6  # shares of the paper
_FEW_WORDS = 10
_MANY_SHAPES = 100
_CAPTION = re.compile(r"\b(?:photo|picture|sketch|certificate)", re.IGNORECASE)


def check(ink: Ink | None, rows: Page, number: int, flaws: Flaws) -> bool:
    refusal = _refusal(ink, rows, number) if ink else "pdf-page-damaged"
    if refusal or not ink:
        flaws.add(refusal, number)
        return False
    if _pictured(ink) > _LOGO:
        flaws.add("pdf-picture", number)
    if ink.typed_on:
        flaws.add("pdf-note", number)
    return True


def _refusal(ink: Ink, rows: Page, number: int) -> str:
    numeric = [row for row in rows if row.has_numbers]
    letters = "".join(word.text for word in ink.words)
    if ink.invisible > len(letters):
        return "pdf-scan"  # with text from OCR, which takes a 3 for an 8 and does not say so
    share = _pictured(ink)
    if share > _LOGO or (share and not ink.words):
        # A cover may show the ship, and a caption may say what a picture is.
        cover = number == 1 and len(ink.words) >= _FEW_WORDS and share < _WHOLE_PAGE
        beside_table = len(numeric) > 1 and share < _WHOLE_PAGE
        if not (cover or beside_table or any(_CAPTION.search(row.text) for row in rows)):
            return "pdf-scan"
    if ink.curves > max(_MANY_SHAPES, len(letters)) and not numeric:
        return "pdf-no-text"
    if 5 * letters.count(UNKNOWN_LETTER) > len(letters) or any(
        UNKNOWN_LETTER in row.text for row in numeric
    ):
        return "pdf-no-text"
    if any(re.fullmatch(r"\d{1,3}(?:[.,]\d+)? ?(?:mm)?", it) for it in ink.typed_on):
        return "pdf-typed-over"
    return ""


def _pictured(ink: Ink) -> float:
    """The share of the paper under pictures. One that the page's text stands on is a backdrop."""

    def is_backdrop(box: Box) -> bool:
        over = sum(
            box.left < it.start < box.right and box.top < it.baseline < box.bottom
            for it in ink.words
        )
        return over > 3 * _FEW_WORDS

    large = _LOGO * ink.paper.area
    areas = (it.area for it in ink.pictures if it.area < large or not is_backdrop(it))
    return sum(areas) / (ink.paper.area or 1)
