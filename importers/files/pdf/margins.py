"""The heads and feet that are printed on every page, and are no rows of a table."""

import re
from collections.abc import Iterable
from itertools import pairwise
from statistics import median

from importers.files.pdf.heads import Head
from importers.files.pdf.rows import Page, Row

_PAGE_OF = re.compile(
    r"\b(?:page|pg|p|sheet|seite|pagina|página)\b[ .:]*(?:no[ .:]*)?(\d+)"
    r"(?: ?(?:of|/|von|de) ?(\d+))?",
    re.IGNORECASE,
)
_BARE_NUMBER = re.compile(r"[-–(\[]? ?\d{1,4}(?: ?(?:of|/) ?\d{1,4})? ?[-–)\]]?")


def paragraphs(rows: list[Row], page: Page) -> list[list[Row]]:
    """Rows that stand together, and are all ruled or all not."""
    pitch = median([after.top - it.top for it, after in pairwise(page)] or [0])
    found: list[list[Row]] = []
    for row in rows:
        last = found[-1][-1] if found else None
        if last and last.ruled == row.ruled and row.top - last.bottom < 0.9 * pitch:
            found[-1].append(row)
        else:
            found.append([row])
    return found


def mark_running(pages: list[Page]) -> None:
    keys = [{(round(row.top / 2), _key(row)) for row in _outer(page)} for page in pages]
    for at, page in enumerate(pages):
        near = set().union(*keys[max(at - 1, 0) : at], *keys[at + 1 : at + 2])
        alone = [it[0] for it in paragraphs(page, page) if len(it) == 1]
        for row in _outer(page):
            again = any((round(row.top / 2) + step, _key(row)) in near for step in (-1, 0, 1))
            number = _PAGE_OF.fullmatch(row.text) or (
                _BARE_NUMBER.fullmatch(row.text) and row in alone and row in (page[0], page[-1])
            )
            row.counts_pages = bool(number) or re.fullmatch(r"Sheet\d+", row.text) is not None
            row.running = row.counts_pages or (again and not _BARE_NUMBER.fullmatch(row.text))


def trimmed(page: Page, before: Page, heads: list[Head]) -> Page:
    """Without its foot. What stands over headings is kept, since it may say what they are of."""
    headings = {row for it in heads for row in page[it.start : it.stop]}
    body = [at for at, row in enumerate(page) if row in headings or not row.running]
    said = {_key(row) for row in before if row.running}

    def is_margin(at: int, row: Row) -> bool:
        if row.counts_pages or not row.running or row.ruled or row in headings:
            return row.counts_pages and row not in headings
        if body and at > body[-1]:
            return True
        return not heads and _key(row) in said

    return [row for at, row in enumerate(page) if not is_margin(at, row)]


def _outer(page: Page) -> list[Row]:
    """The rows above the first with figures, and below the last."""
    numeric = [at for at, row in enumerate(page) if row.has_numbers and not _counts_pages(row)]
    return page[: numeric[0]] + page[numeric[-1] + 1 :] if numeric else page


def _counts_pages(row: Row) -> bool:
    """`Report 12 | 3`, on page 3."""
    return len(row.cells) < 4 and not row.ruled and row.cells[-1].text == str(row.page)


def _key(row: Row) -> str:
    words = _PAGE_OF.sub("page", row.text)
    return words.removesuffix(str(row.page)) if _counts_pages(row) else words


def missing_pages(rows: Iterable[Row]) -> list[int]:
    """By their printed numbers, where the pages say "Page 3 of 10"."""
    counts = [it for row in rows if row.running and (it := _PAGE_OF.search(row.text)) and it[2]]
    totals = {int(it[2]) for it in counts}
    if len(totals) != 1:
        return []
    printed = {int(it[1]) for it in counts}
    return [it for it in range(1, min(totals.pop(), 10_000) + 1) if it not in printed]
