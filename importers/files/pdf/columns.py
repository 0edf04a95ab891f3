"""A table's columns, and which of them each cell of a row stands in.

Ruled cells must meet the columns' edges. Other cells go by the text above and below them. What
could stand in two ways is not placed at all.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from importers.files.pdf.rows import Cell, Row, is_number

NEAR = 2.0
Span = tuple[float, float]
Placed = list[tuple["Column", Cell]]


@dataclass(eq=False)
class Column:
    left: float
    right: float
    ruled: bool
    heading: Cell | None = None
    body: Span | None = None  # of its cells that are not ruled
    lines: set[tuple[int, int]] = field(default_factory=set)  # on which its cells line up
    words: int = 0
    numbers: int = 0

    def lines_up(self, cell: Cell) -> bool:
        if self.ruled:
            return self.left - NEAR <= cell.left and cell.right <= self.right + NEAR
        return any((kind, at + it) in self.lines for kind, at in _lines(cell) for it in (-1, 0, 1))

    def add(self, cell: Cell) -> None:
        self.numbers += is_number(cell.text)
        self.words += not is_number(cell.text)
        if not cell.ruled:
            self.lines.update(_lines(cell))


@dataclass(eq=False)
class _Stack:
    """Cells that stand one above the other."""

    left: float
    right: float
    cells: list[Cell] = field(default_factory=list)
    rows: set[int] = field(default_factory=set)

    @property
    def numbers(self) -> list[Cell]:
        return [cell for cell in self.cells if is_number(cell.text)]

    def flush(self, side: str) -> bool:
        """Whether cells of several widths all end, or all start, at one place."""
        other = {"left": "right", "right": "left"}[side]
        places, others = ([getattr(it, name) for it in self.cells] for name in (side, other))
        return bool(max(places) - min(places) < 1 < max(others) - min(others))


def _lines(cell: Cell) -> list[tuple[int, int]]:
    """Left, middle and right; and the decimal sign, by which figures may be lined up."""
    places = [cell.left, (cell.left + cell.right) / 2, cell.right]
    return [(kind, round(at)) for kind, at in enumerate(places)]


def _meet(one: Cell | Column | _Stack, other: Cell | Column | _Stack | Span) -> bool:
    left, right = (other.left, other.right) if isinstance(other, Cell | Column | _Stack) else other
    slack = NEAR if getattr(one, "ruled", False) or getattr(other, "ruled", False) else 0
    room = min(one.right, right) - max(one.left, left)
    return bool(room > min(slack, (one.right - one.left) / 2, (right - left) / 2))


def _stacks(cells: Iterable[tuple[int, Cell]]) -> tuple[list[_Stack], list[tuple[int, Cell]]]:
    """And the cells that span several stacks. Each cell comes with its row."""
    stacks: list[_Stack] = []
    spanning = []
    for row, cell in sorted(cells, key=lambda it: it[1].right - it[1].left):
        met = [it for it in stacks if _meet(cell, it)]
        if len(met) > 1:
            spanning.append((row, cell))
            continue
        if not met:
            stacks.append(_Stack(cell.left, cell.right))
        stack = (met or stacks)[-1]
        if not cell.ruled:
            stack.left, stack.right = min(stack.left, cell.left), max(stack.right, cell.right)
        stack.cells.append(cell)
        stack.rows.add(row)
    return sorted(stacks, key=lambda it: it.left), spanning


class Columns:
    def __init__(self, head: Sequence[Row], body: Sequence[Row]) -> None:
        """`body` is the first rows of figures, which may be ruled more finely than the head."""
        titles = _over_their_subheadings(head)
        ruled = [cell for row in body for cell in row.cells if cell.ruled]
        ruled += [cell for cell in titles if cell.ruled]
        loose = [it for it in titles if not any(_meet(it, cell) for cell in ruled)]
        stacks, _ = _stacks(enumerate([*ruled, *loose]))
        self.all = [
            Column(it.left, it.right, any(cell.ruled for cell in it.cells)) for it in stacks
        ]
        self._titled = dict(zip((it for row in head for it in row.cells), titles, strict=True))
        for title in sorted(titles, key=lambda it: it.left - it.right):
            for column in self._under(title):
                column.heading = title
                column.lines.update(() if title.ruled else _lines(title))
        self._shapes: set[tuple[bool, ...]] = set()

    def _under(self, cell: Cell) -> list[Column]:
        return [column for column in self.all if _meet(cell, column)]

    def resembles(self, row: Row) -> bool:
        return _shape(row) in self._shapes

    def place(self, row: Row, *, exactly: bool) -> Placed | None:
        """A row that shapes no column. Unless `exactly`, a cell takes the nearest free one."""
        placed: Placed = []
        for cell in row.cells:
            under = self._under(self._titled.get(cell, cell))
            if exactly and not (under and self._fits(cell, under)):
                return None
            under = under or [it for it in self.all if it.left < cell.left][-1:] or self.all[:1]
            taken = self.all.index(placed[-1][0]) if placed else -1
            if exactly and self.all.index(under[0]) <= taken:
                return None
            at = max(self.all.index(under[0]), taken + 1)
            if at == len(self.all):
                return None
            placed.append((self.all[at], cell))
        return placed

    @staticmethod
    def _fits(cell: Cell, under: list[Column]) -> bool:
        first, last = under[0], under[-1]
        if not cell.ruled:
            return first.lines_up(cell)
        return (not first.ruled or abs(first.left - cell.left) <= NEAR) and (
            not last.ruled or abs(last.right - cell.right) <= NEAR
        )

    def take(self, rows: Sequence[Row]) -> list[Placed] | None:
        """Rows of figures, from which the columns learn; None if they are not this table's."""
        found: dict[Cell, Column] = {}
        for cell in {cell for row in rows for cell in row.cells if cell.ruled}:
            under = self._under(cell)
            if under and not self._fits(cell, under):
                return None
            twin = (it for it in found.values() if _meet(cell, it))
            found[cell] = under[0] if under else next(twin, Column(cell.left, cell.right, True))
        loose = [(at, it) for at, row in enumerate(rows) for it in row.cells if not it.ruled]
        stacks, spanning = _stacks(loose)
        homes = self._homes(stacks)
        if homes is None or any(is_number(cell.text) for _, cell in spanning):
            return None
        found |= {cell: homes[stack] for stack in stacks for cell in stack.cells}
        for _, cell in spanning:
            found[cell] = next(homes[it] for it in stacks if _meet(cell, it))
        placed = [_joined([(found[cell], cell) for cell in row.cells]) for row in rows]
        if not self._is_ours(placed):
            return None
        self._learn(placed, homes)
        self._shapes.update(map(_shape, rows))
        return placed

    def _homes(self, stacks: list[_Stack]) -> dict[_Stack, Column] | None:
        homes: dict[_Stack, Column] = {}

        def free(column: Column, stack: _Stack) -> bool:
            return not any(it.rows & stack.rows for it, home in homes.items() if home is column)

        strays = []
        for stack in stacks:
            met = [it for it in self.all if it.body and _meet(stack, it.body)]
            met = met or [it for it in self.all if _meet(stack, it)]
            lined = [it for it in met if any(map(it.lines_up, stack.cells))]
            if len(lined or met) > 1 and stack.numbers:
                return None
            if not met:
                strays.append(stack)
            elif stack.numbers and met[0].numbers and not lined:
                return None
            else:
                home = (lined or met)[0]
                homes[stack] = home if free(home, stack) else Column(stack.left, stack.right, False)
        while strays:
            choices = {it: [c for c in self._beside(it) if free(c, it)] for it in strays}
            stack = min(strays, key=lambda it: len(choices[it]))
            chosen = choices[stack] if len(choices[stack]) < 2 else self._choose(stack, homes)
            if len(chosen) > 1:
                return None
            homes[stack] = chosen[0] if chosen else Column(stack.left, stack.right, False)
            strays.remove(stack)
        return homes

    def _beside(self, stack: _Stack) -> list[Column]:
        """In a wide column, the heading may stand at one side and the figures at the other."""
        before = [it for it in self.all if it.right <= stack.left][-1:] * (not stack.flush("left"))
        after = [it for it in self.all if it.left >= stack.right][:1] * (not stack.flush("right"))
        return [
            it
            for it in before + after
            if it.heading and not it.ruled and not (it.numbers and stack.numbers)
        ]

    def _choose(self, stack: _Stack, homes: dict[_Stack, Column]) -> list[Column]:
        """Of the columns on either side, by how the table's other headings stand."""
        before, after = self._beside(stack)
        shifts = [it.left - home.heading.left for it, home in homes.items() if home.heading]
        if any(abs(it) < 1 for it in shifts):
            return [before if stack.numbers else after]  # as a spreadsheet sets them
        if shifts and max(shifts) < 0:
            return [after]
        if shifts and min(shifts) > 0:
            return [before]
        return [before, after]

    def _is_ours(self, placed: list[Placed]) -> bool:
        cells = [it for row in placed for it in row]
        if any(len({column for column, _ in row}) < len(row) for row in placed):
            return False
        new = [cell for column, cell in cells if column not in self.all]
        if 2 * len(new) > len(cells):
            return False
        if not self._shapes:
            return True
        # Figures in a column that the table did not have, or figures where it had names.
        first = [cell.text for column, cell in cells if column is self.all[0]]
        named = self.all[0].words and not self.all[0].numbers
        return not any(is_number(it.text) and not it.text.isdigit() for it in new) and not (
            named and first and all(map(is_number, first))
        )

    def _learn(self, placed: list[Placed], homes: dict[_Stack, Column]) -> None:
        for column, cell in (it for row in placed for it in row):
            column.add(cell)
            if column not in self.all:
                self.all.append(column)
        for stack, column in homes.items():
            left, right = column.body or (stack.left, stack.right)
            column.body = min(left, stack.left), max(right, stack.right)
        for column in self.all:
            if column.body and not column.ruled:
                # A long name may run on under the next heading, and must not claim that column.
                column.left = min(column.left, column.body[0])
                column.right = max(column.right, column.body[1] if column.numbers else 0)
        self.all.sort(key=lambda it: it.body[0] if it.body else it.left)

    def move(self, rows: Sequence[Row]) -> bool:
        """To a page that sets the same columns at other widths, if every column can be told."""
        stacks, spanning = _stacks((at, it) for at, row in enumerate(rows) for it in row.cells)
        if spanning or len(stacks) != len(self.all) or not all(map(self.resembles, rows)):
            return False
        for column, stack in zip(self.all, stacks, strict=True):
            column.left, column.right, column.ruled = stack.left, stack.right, stack.cells[0].ruled
            column.body, column.lines = None, {it for cell in stack.cells for it in _lines(cell)}
        return True


def _shape(row: Row) -> tuple[bool, ...]:
    return tuple(is_number(cell.text) for cell in row.cells)


def _joined(placed: Placed) -> Placed:
    """Words that a wide gap parted, within one column."""
    joined: Placed = []
    for column, cell in placed:
        if joined and joined[-1][0] is column and not is_number(joined[-1][1].text):
            last = joined.pop()[1]
            cell = last._replace(text=f"{last.text} {cell.text}", right=cell.right)
        joined.append((column, cell))
    return joined


def _over_their_subheadings(head: Sequence[Row]) -> list[Cell]:
    """The headings. With no rules, one that is centred over P and S is widened to cover both."""
    titles = [cell for row in head for cell in row.cells]
    for row, below in pairwise(head):
        lone = [it for it in below.cells if not any(_in_line(it, cell) for cell in row.cells)]
        for cell in row.cells:
            middle = (cell.left + cell.right) / 2
            before = [it for it in below.cells if it.left + it.right < 2 * middle - NEAR][-1:]
            after = [it for it in below.cells if it.left + it.right > 2 * middle + NEAR][:1]
            if not cell.ruled and before and after and {*before, *after} <= {*lone}:
                between = [it for it in below.cells if before[0].left < it.left < after[0].left]
                others = [it for it in row.cells if before[0].left < it.left < after[0].right]
                short = max(len(it.text) for it in (*before, *after)) < 5
                if short and others in ([], [cell]) and [it.text for it in between] in ([], ["2"]):
                    wide = cell._replace(left=before[0].left, right=after[0].right)
                    titles[titles.index(cell)] = wide
    return titles


def _in_line(cell: Cell, other: Cell) -> bool:
    return any(abs(a[1] - b[1]) <= 1 for a, b in zip(_lines(cell), _lines(other), strict=True))
