"""A page's phrases as rows of cells: by its rules where it has any, else by its lines of text."""

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from importers.files.pdf.ink import Box, Ink
from importers.files.pdf.phrases import Phrase, Rules, phrases_of

_NUMBER = re.compile(r"[-+−]?(?:\d{1,3}(?:[.,]\d*)?|[.,]\d+) ?(?:%|mm|\")?")


@lru_cache(maxsize=4096)
def is_number(text: str) -> bool:
    """One that could be a thickness or a diminution: not a year, nor an IMO number."""
    return _NUMBER.fullmatch(text) is not None


class Cell(NamedTuple):
    """A ruled cell reaches from rule to rule; any other is as wide as its text."""

    text: str
    left: float
    right: float
    ruled: bool = False
    height: float = 0  # of a ruled cell, which may cover the rows below
    struck: bool = False
    open: bool = False  # a ruled cell with no rule on its left: it began on another page
    later: int = 0  # pages after its row's own, where a wide table is cut across pages


@dataclass(slots=True, eq=False)
class Row:
    page: int
    top: float
    bottom: float
    cells: tuple[Cell, ...]
    number: int = 0  # from the top of the page
    running: bool = False  # a head or foot that the next or the last page has too
    counts_pages: bool = False  # it says only which page, or which sheet, this is

    @property
    def ruled(self) -> bool:
        return any(cell.ruled for cell in self.cells)

    @property
    def has_numbers(self) -> bool:
        """And is no line of labels and values, such as `Frame no.: | 92`."""
        texts = [cell.text for cell in self.cells]
        numbers = sum(map(is_number, texts))
        return len(texts) > 1 and numbers > sum(it.endswith((":", ":-")) for it in texts)

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells)


Page = list[Row]


@dataclass
class _Line:
    """Cells that are not ruled off above and below."""

    y: float
    size: float
    cells: list[Cell]

    @property
    def has_numbers(self) -> bool:
        """Not counting a whole number at its start, which may end a name that was wrapped."""
        texts = [cell.text for cell in self.cells]
        return len(texts) > 1 and any(map(is_number, texts[texts[0].isdigit() :]))


def rows_of(ink: Ink, page: int) -> Page:
    rules = Rules(ink.lines)
    boxes: dict[Box | None, list[Phrase]] = defaultdict(list)
    for phrase in phrases_of(ink, rules):
        boxes[_box_around(phrase, rules)].append(phrase)
    loose = [(phrase, _cell([phrase], rules)) for phrase in boxes.pop(None, [])]
    lined = {_below_others(box, boxes): _lines_of(phrases) for box, phrases in boxes.items() if box}
    # Where only the columns are ruled, one box holds a whole column.
    columnar = {(box.top, box.bottom) for box, lines in lined.items() if _holds_rows(lines)}
    headed = Counter((it.top, it.bottom) for it, lines in lined.items() if _is_headed(lines))
    columnar |= {band for band, count in headed.items() if count > 1}
    tops: dict[float, list[Cell]] = defaultdict(list)
    for box, lines in lined.items():
        if (box.top, box.bottom) not in columnar and not any(map(_holds_cells, lines)):
            top = next((it for it in tops if abs(it - box.top) < 2), box.top)
            cell = _cell([phrase for line in lines for phrase in line], rules, box)
            uprights, _ = rules.upright_at((box.top + box.bottom) / 2)
            is_open = all(abs(it - box.left) > 2 for it in uprights)
            tops[top].append(cell._replace(height=round(box.bottom - top, 1), open=is_open))
            continue
        for line in lines:
            if _holds_cells(line) or any(map(_holds_cells, lines)):
                loose += [(phrase, _cell([phrase], rules)) for phrase in line]
            else:
                loose.append((line[0], _cell(line, rules, box)))
    rows = _rows(page, tops, _unwrapped(_loose_lines(loose), rules))
    for number, row in enumerate(rows, 1):
        row.number = number
    return rows


def _below_others(box: Box, boxes: dict[Box | None, list[Phrase]]) -> Box:
    """With no rule above it, a cell seems to reach up into the wider one that holds it."""
    own = boxes[box][0]
    if box.bottom - box.top < 2.5 * own.size:
        return box
    for other, phrases in boxes.items():
        holds = other and other.top == box.top and other.left < box.left < other.right - 2
        if holds and phrases[-1].y + own.size < own.y:
            return box._replace(top=(phrases[-1].y + own.y) / 2)
    return box


def _box_around(phrase: Phrase, rules: Rules) -> Box | None:
    places, upright = rules.upright_at(phrase.y)
    if not places:
        return None
    at = bisect_right(places, (phrase.left + phrase.right) / 2)
    first = bisect_right(places, phrase.left + 1)
    if 0 < first < at and phrase.left - places[first - 1] < phrase.size:
        at = first  # it starts in a cell, and runs over
    sides = upright[max(at - 1, 0) : at + 1]
    if len(sides) == 2:
        if len(places) == 2 and not _stands_in_a_row(phrase, places, rules):
            return None  # a frame round the page, or round a table that has no other rules
        left, right = places[at - 1], places[at]
    else:
        side = sides[0][0]
        reach = rules.open_side(min(phrase.left, side), max(phrase.right, side), phrase.y)
        if reach is None:
            return None
        left, right = (side, reach[1]) if at else (reach[0], side)
    levels = rules.level_over(left, right)
    above = levels[: bisect_right(levels, phrase.y - 0.25 * phrase.size)][-1:]
    below = levels[bisect_right(levels, phrase.y + 0.25 * phrase.size) :][:1]
    top, bottom = min(it[1] for it in sides), max(it[2] for it in sides)
    return Box(left, max([top, *above]), right, min([bottom, *below]))


def _stands_in_a_row(phrase: Phrase, places: list[float], rules: Rules) -> bool:
    """Between two rules, with a further cell beside them that is open at its far side."""
    reach = rules.open_side(places[0], places[1], phrase.y)
    return bool(reach and (reach[0] < places[0] - 8 or reach[1] > places[1] + 8))


def _lines_of(phrases: list[Phrase]) -> list[list[Phrase]]:
    lines: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda it: it.order):
        if lines and phrase.order - lines[-1][0].order < 0.45 * phrase.size:
            lines[-1].append(phrase)
        else:
            lines.append([phrase])
    return [sorted(line, key=lambda it: it.left) for line in lines]


def _holds_cells(line: list[Phrase]) -> bool:
    return any(after.left - it.right > 0.9 * it.size for it, after in pairwise(line))


def _holds_rows(lines: list[list[Phrase]]) -> bool:
    """A narrow cell may break one number over two lines. Read as two, it would be misread."""
    numbers = [line[0].text for line in lines if is_number(line[0].text)]
    if len(numbers) == 2:
        return len({it.isdigit() for it in numbers}) == 1
    return len(numbers) > 2 or sum(":" in line[0].text for line in lines) > 1


def _is_headed(lines: list[list[Phrase]]) -> bool:
    """A heading over one figure, as on a last page that has a single row."""
    *above, last = (line[0].text for line in lines)
    return bool(above) and not is_number(above[-1]) and is_number(last) and not last.isdigit()


def _cell(phrases: list[Phrase], rules: Rules, box: Box | None = None) -> Cell:
    left, right = (box.left, box.right) if box else (phrases[0].left, phrases[-1].right)
    text = _wrapped(phrase.text for phrase in phrases)
    struck = any(map(rules.strike, phrases))
    return Cell(text, round(left, 1), round(right, 1), box is not None, struck=struck)


def _wrapped(lines: Iterable[str]) -> str:
    return re.sub(r"(?<=\w[-~/])\n", "", "\n".join(lines)).replace("\n", " ")


def _loose_lines(loose: list[tuple[Phrase, Cell]]) -> list[_Line]:
    lines: list[_Line] = []
    for phrase, cell in sorted(loose, key=lambda it: it[0].y):
        if lines and phrase.y - lines[-1].y < 0.45 * max(phrase.size, lines[-1].size):
            lines[-1].cells.append(cell)
        else:
            lines.append(_Line(phrase.y, phrase.size, [cell]))
    return lines


def _unwrapped(lines: list[_Line], rules: Rules) -> list[_Line]:
    """Lines of one cell stand closer than the table's rows do. They join their row of figures."""
    gaps = [after.y - it.y for it, after in pairwise(lines)]
    pitches = [
        gap
        for gap, pair in zip(gaps, pairwise(lines), strict=True)
        if all(it.has_numbers for it in pair)
    ]
    runs = [lines[:1]]
    for at, (line, after) in enumerate(pairwise(lines)):
        pitch = min(pitches, default=max(gaps[max(at - 2, 0) : at + 3]))
        middle = (after.cells[0].left + after.cells[0].right) / 2
        parted = any(line.y < y < after.y for y in rules.level_over(middle, middle))
        if gaps[at] < min(0.9 * pitch, 1.5 * line.size) and not parted:
            runs[-1].append(after)
        else:
            runs.append([after])
    return [line for run in runs for line in _as_one(run)]


def _as_one(run: list[_Line]) -> list[_Line]:
    numeric = [line for line in run if line.has_numbers]
    if len(run) < 2 or len(numeric) != 1:
        return run
    (main,) = numeric
    if any(len(line.cells) >= len(main.cells) for line in run if line is not main):
        return run  # headings
    cells: list[Cell] = []
    for cell in (cell for line in run for cell in line.cells):
        over = [at for at, it in enumerate(cells) if it.left < cell.right and cell.left < it.right]
        if not over:
            cells.append(cell)
            continue
        above = cells[over[0]]
        figure = is_number(cell.text) and not (cell.text.isdigit() and not over[0])
        if len(over) > 1 or (
            is_number(above.text) != is_number(cell.text) and (figure or is_number(above.text))
        ):
            return run
        cells[over[0]] = above._replace(
            text=_wrapped([above.text, cell.text]),
            left=min(above.left, cell.left),
            right=max(above.right, cell.right),
        )
    return [_Line(main.y, main.size, cells)]


def _rows(page: int, tops: dict[float, list[Cell]], lines: list[_Line]) -> Page:
    """A line of text beside a ruled row is part of it."""
    ruled = sorted(tops)
    bottoms = [top + min(cell.height for cell in tops[top]) for top in ruled]
    bottoms = [*map(min, bottoms, ruled[1:]), *bottoms[-1:]]

    def beside(line: _Line) -> int:
        at = bisect_right(ruled, line.y) - 1
        return at if at >= 0 and line.y < bottoms[at] else -1

    rows = []
    for at, group in groupby(lines, beside):
        own = list(group)
        if at >= 0:
            first = own.pop(0)
            tops[ruled[at]] += first.cells
            bottoms[at] = first.y + first.size / 2 if own else bottoms[at]
        rows += [(it.y - it.size / 2, it.y + it.size / 2, it.cells) for it in own]
    rows += zip(ruled, bottoms, map(tops.__getitem__, ruled), strict=True)
    return [
        Row(page, top, bottom, tuple(sorted(cells, key=lambda it: it.left)))
        for top, bottom, cells in sorted(rows, key=lambda it: it[0])
    ]
