"""Which rows of a page are a table's headings."""

from dataclasses import dataclass

from importers.files.pdf.rows import Page, Row, is_number
from importers.headings import Headings

_SIZES = frozenset({"gauged", "thickness", "as_built", "diminution", "max_loss", "renewal"})
_MOST_ROWS = 6


@dataclass(frozen=True)
class Head:
    start: int
    stop: int
    meanings: frozenset[str]
    texts: tuple[str, ...]


def heads_of(page: Page, headings: Headings) -> list[Head]:
    heads: list[Head] = []
    for at, row in enumerate(page):
        floor = heads[-1].stop if heads else 0
        if at < floor or not _opens(row, headings):
            continue
        start, stop = at, at + 1
        while start > max(floor, at - 2) and _goes_with(page[start - 1], page[start], headings):
            start -= 1
        while stop < min(len(page), at + _MOST_ROWS) and _goes_with(
            page[stop], page[stop - 1], headings
        ):
            stop += 1
        texts = tuple(cell.text for row in page[start:stop] for cell in row.cells)
        meanings = frozenset(it.meaning for it in map(headings, texts) if it and it.meaning)
        heads.append(Head(start, stop, meanings, texts))
    return heads


def _opens(row: Row, headings: Headings) -> bool:
    texts = [cell.text for cell in row.cells]
    if any(is_number(it) and not it.isdigit() for it in texts) or texts[0].endswith(":"):
        return False
    meanings = [it.meaning for it in map(headings, texts) if it and it.meaning]
    if len(texts) == 1:  # the last column of a wide table, on a page of its own
        sized = row.ruled and not _SIZES.isdisjoint(meanings)
        return (sized or meanings in (["gauged"], ["remarks"], ["mark"])) and row.number < 8
    words = sum(not is_number(it) for it in texts)
    if _SIZES.intersection(meanings):
        return (len(meanings) > 1 and 3 * len(meanings) >= words) or len(texts) == words == 2
    return len(meanings) > 1 and 3 * len(meanings) >= 2 * len(texts)


def _goes_with(row: Row, head: Row, headings: Headings) -> bool:
    """A further row of headings, such as `P | S | mm | %`."""
    texts = [cell.text for cell in row.cells]
    apart = max(row.top - head.bottom, head.top - row.bottom)
    if apart > 2 * (head.bottom - head.top) or any(it.endswith(":") for it in texts):
        return False
    numbers = [it for it in texts if is_number(it)]
    if numbers[:2] == ["1", "2"] and all(map(str.isdigit, numbers)):
        return is_number(texts[0]) or headings(texts[0]) is not None
    if len(texts) == 1 and row.cells[0].left < head.cells[0].right:
        return row.top < head.top and headings(texts[0]) is not None  # else a group's name
    known = sum(headings(it) is not None for it in texts if not is_number(it))
    return (
        2 * known >= len(texts) + (row.top < head.top)  # not `Date | 5 March 2024`
        and 4 * len(numbers) <= len(texts)
        and (
            all(map(str.isdigit, numbers))
            and (row.top < head.top or not _names(row, head, headings))
        )
    )


def _names(row: Row, head: Row, headings: Headings) -> bool:
    """It starts with a member's name, under the first heading."""
    first = row.cells[0]
    return first.left < head.cells[0].right and headings(first.text) is None


def could_head(row: Row) -> bool:
    """In words that are not known."""
    texts = [cell.text for cell in row.cells]
    return len(texts) > 1 and not row.has_numbers and not any(":" in it for it in texts)
