"""A table that is too wide for the paper is printed in parts. They are put side by side again.

A spreadsheet prints all the pages of the left part and then those of the next, or else each page's
parts in turn. A further part is known by its headings: they stand as high as those of the left
part, and name no members.
"""

import re
from dataclasses import replace
from itertools import chain
from statistics import mode

from importers.files.page_flaws import Flaws
from importers.files.pdf.columns import NEAR
from importers.files.pdf.heads import Head, heads_of
from importers.files.pdf.rows import Cell, Page, Row, is_number
from importers.headings import Headings

_PART_WIDTH = 20_000  # more than any paper's, so that each part's columns keep to themselves
_SPANS = re.compile(r"gaug|dimin|remaining|.*(?:reading|section|part)$", re.IGNORECASE)
_NAMING = frozenset({"member", "frame"})


def joined(pages: list[Page], headings: Headings, flaws: Flaws) -> list[Page]:
    heads = [next(iter(heads_of(page, headings)), None) for page in pages]
    whole: list[Page] = []
    at = 0
    while at < len(pages):
        length = _length(pages, heads, at)
        parts = [pages[at : at + length]]
        stop = at + length
        while stop < len(pages) and (
            _goes_beside(pages, heads, at, stop)
            or (
                parts[1:] and not heads[stop] and _is_ruled_as(pages[stop], [it[0] for it in parts])
            )
        ):
            rights = pages[stop : stop + length]
            if (
                len(rights) < length
                or len({b[0].page - a[0].page for a, b in zip(parts[0], rights, strict=True)}) > 1
                or len({it.meanings for it in heads[stop : stop + length] if it}) > 1
                or not all(map(_rows_agree, parts[0], rights))
            ):
                flaws.add("pdf-table-cut", pages[stop][0].page)
                return []
            parts.append(rights)
            stop += length
        whole += [_side_by_side(list(it)) for it in zip(*parts, strict=True)]
        # Each page's parts in turn, with the headings on the first of them only.
        while length == 1 < len(parts) and stop < len(pages) and not heads[stop]:
            turn = pages[stop : stop + len(parts)]
            if not _alike(turn[0], pages[at]):
                break
            if len(turn) < len(parts) or not all(
                not heads[stop + n] and _rows_agree(turn[0], it) and not _alike(it, pages[at])
                for n, it in enumerate(turn[1:], 1)
            ):
                flaws.add("pdf-table-cut", turn[0][0].page)
                return []
            whole.append(_side_by_side(turn))
            stop += len(turn)
        at = stop
    return whole


def _length(pages: list[Page], heads: list[Head | None], first: int) -> int:
    """Of the run of pages that repeat the first one's headings, or have none."""
    head = heads[first]
    stop = first + 1
    while head and stop < len(pages) and (heads[stop] or head).texts == head.texts:
        stop += 1
    return stop - first


def _goes_beside(pages: list[Page], heads: list[Head | None], first: int, other: int) -> bool:
    left, right = heads[first], heads[other]
    if not left or not right or right.meanings & _NAMING:
        return False
    if not left.meanings & _NAMING and ("item" in right.meanings or "item" not in left.meanings):
        return False
    ours, theirs = pages[first][left.start : left.stop], pages[other][right.start : right.stop]
    if len(right.texts) == 1 and not theirs[0].ruled:  # it may be the title of a page of notes
        return any(
            abs(it.top - theirs[0].top) + abs(it.bottom - theirs[0].bottom) < 1 for it in ours
        )
    return ours[0].top < theirs[-1].bottom and theirs[0].top < ours[-1].bottom


def _alike(page: Page, model: Page) -> bool:
    """Its rows of figures begin as most of the model's do."""

    def start(rows: Page) -> tuple[int, int, bool] | None:
        firsts = [row.cells[0] for row in rows if row.has_numbers]
        starts = [(round(it.left), it.ruled * round(it.right), is_number(it.text)) for it in firsts]
        return mode(starts) if starts else None

    return start(page) == start(model)


def _is_ruled_as(page: Page, lefts: list[Page]) -> bool:
    """A last part, whose headings are too few to be known as such."""
    rows = [row for row in page if row.ruled]
    level = all(any(abs(row.top - it.top) < 1 for it in chain(*lefts)) for row in rows)
    return any(row.has_numbers for row in rows) and level and not _alike(page, lefts[0])


def _beside(row: Row, page: Page) -> Row | None:
    middle = (row.top + row.bottom) / 2
    level = (it for it in page if abs(it.top - row.top) < 2)
    return next(level, None) or next((it for it in page if it.top <= middle <= it.bottom), None)


def _rows_agree(left: Page, right: Page) -> bool:
    """Each row of figures has a row of its own on the left."""
    rows = [it for it in right if not it.running and any(_is_decimal(c.text) for c in it.cells)]
    partners = [_beside(row, left) for row in rows]
    return None not in partners and len(set(partners)) == len(rows)


def _is_decimal(text: str) -> bool:
    return is_number(text) and not text.isdigit()


def _spliced(left: tuple[Cell, ...], right: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """A heading that the cut goes through is printed on both pages."""
    last, first = left[-1], right[0]
    if last.ruled and first.ruled and last.text == first.text and _SPANS.match(last.text):
        return (*left[:-1], last._replace(right=first.right), *right[1:])
    return left + right


def _side_by_side(parts: list[Page]) -> Page:
    page = list(parts[0])
    for count, right in enumerate(parts[1:], 1):
        shift, later = count * _PART_WIDTH, right[0].page - page[0].page
        last_column = max((it.left for row in page for it in row.cells if it.ruled), default=0)
        printed = {row.text for row in parts[0] if row.running}
        for row in right:
            if row.running and not row.ruled and (row.text in printed or row.counts_pages):
                continue
            cells = tuple(
                it._replace(left=it.left + shift, right=it.right + shift, later=later)
                for it in row.cells
            )
            partner = _beside(row, page)
            if cells[0].open and _SPANS.match(cells[0].text):
                taken = partner.cells[-1].right if partner else 0
                if taken < last_column + NEAR:
                    cells = (cells[0]._replace(left=last_column), *cells[1:])
            if partner:
                partner.cells = _spliced(partner.cells, cells)
                partner.running &= row.running
            else:
                page.append(replace(row, page=page[0].page, cells=cells))
        page.sort(key=lambda it: it.top)
    return page
