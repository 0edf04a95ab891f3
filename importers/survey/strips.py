"""Tables that stand side by side are read as if each had a sheet of its own."""

from dataclasses import replace

from importers.cells import Reader
from importers.survey.finding import anchors
from importers.survey.layout import RESULTS

_NAMING = ("member", "item", "frame")  # the first of these that a row has names its members
Headings = dict[int, str]  # column: meaning


def strips(reader: Reader) -> list[Reader]:
    distinct = {reader.sheet.codes[row].tobytes(): row for row in anchors(reader)}
    rows = [it for row in distinct.values() if "gauged" in (it := _headings(reader, row)).values()]
    starts = {_start(reader, row, at) for row in rows for at in _names(row)}
    for cut in sorted(starts):
        sides = [
            [{at: it for at, it in row.items() if (at < cut) == left} for row in rows]
            for left in (True, False)
        ]
        if all(_stands_alone(side) for side in sides):
            sheet = reader.sheet
            left = replace(reader, sheet=sheet.strip(0, cut))
            return [left, *strips(replace(reader, sheet=sheet.strip(cut, sheet.width)))]
    return [reader]


def _headings(reader: Reader, row: int) -> Headings:
    cells = ((at, cell) for at, cell in reader.sheet.filled(row) if isinstance(cell, str))
    found = {at: it.meaning for at, cell in cells if (it := reader.heading(cell)) and it.meaning}
    # A form's blocks each have an Item, under one Structural member that stands higher up.
    for above in range(max(row - 2, 0), row):
        for at, cell in reader.sheet.filled(above):
            heading = reader.heading(str(cell))
            if heading and heading.meaning in _NAMING and not reader.sheet.codes[row, at]:
                found[at] = heading.meaning
    return found


def _names(row: Headings) -> list[int]:
    naming = next((it for it in _NAMING if it in row.values()), "")
    if naming == "item" and not set(RESULTS).isdisjoint(row.values()):
        return []  # the items of a form's blocks, whose first heading is not known
    return sorted(at for at, meaning in row.items() if meaning == naming)


def _start(reader: Reader, row: Headings, name: int) -> int:
    """A table starts as far left of its names as the row's first table does."""
    numbers = reader.sheet.column_numbers
    lead = numbers[_names(row)[0]] - numbers[min(row)]
    return int(numbers.searchsorted(numbers[name] - lead))


def _stands_alone(side: list[Headings]) -> bool:
    headed = [set(row.values()) for row in side if row]
    return bool(headed) and all("gauged" in it and it & set(_NAMING) for it in headed)
