"""The Ship sheet: a label and a value on each line."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from importers import values, words
from importers.cells import Reader, extra_value, quoted
from importers.dates import parse_date
from importers.files.sheet import Cell
from importers.labels import Labelled, Labels, read_imo, read_name, read_value
from importers.log import Log
from importers.members import optional_text
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.ships import PARTICULAR_LABELS

_UNIT = "(?: (?:in )?(?:m|mm|ft|metres|meters|feet))?"
LABELS = Labels(
    {
        "name": "(?:(?:ships?|vessel) )?name|ship|vessel|name of (?:ship|vessel)",
        "imo": "imo(?: no)?",
        "fleet": "fleet(?: name)?",
        "ship_type": "(?:(?:ship|vessel) ?)?type|type of (?:ship|vessel)",
        "notation": "(?:class(?:ification)? )?notations?",
        "rule_set": "rule ?set|rules",
        "wastage_table": "wastage ?table",
        "delivery_date": "delivery(?: ?date)?|date of (?:delivery|build)|delivered|build date",
        "rule_length_m": f"(?:rule ?length(?: l)?|scantling length|length|l){_UNIT}",
        "breadth_m": f"(?:(?:mou?lded )?breadth(?: mou?lded| b)?|beam|b){_UNIT}",
        "depth_m": f"(?:(?:mou?lded )?depth(?: mou?lded| d)?|d){_UNIT}",
        "draught_m": f"(?:(?:scantling ?)?dra(?:ugh|f)t|tsc){_UNIT}",
        "block_coefficient": "block ?coeff(?:icient)?(?: cb)?|cb",
    }
)
# Wide enough for any steel ship; a figure outside is a slip of unit or of typing.
_PLAUSIBLE = {
    "rule_length_m": (10, 500),
    "breadth_m": (2, 130),
    "depth_m": (1, 50),
    "draught_m": (0.5, 40),
    "block_coefficient": (0.3, 1),
}
_HEADER = re.compile("value|values|data|entry", re.IGNORECASE)


@dataclass
class ShipLines:
    given: dict[str, Any] = field(default_factory=dict)
    cells: dict[str, tuple[str, str]] = field(default_factory=dict)
    extras: list[dict[str, Any]] = field(default_factory=list)

    def read(self, reader: Reader, rows: Iterable[int], *, sure: bool) -> bool:
        """Take the lines among `rows`. Unless `sure`, only if they do look like particulars."""
        lines = list(_lines(reader, list(rows)))
        if not sure and len({line.name for line in lines} - {""}) < 2:
            lines = [line for line in lines if line.name == "name" and "name" not in self.given]
        for line in lines:
            place = reader.sheet.name, reader.sheet.address(line.row, line.column)
            if line.name:
                self._take(reader, line, place)
            elif (
                value := read_value(reader, line, lambda it: extra_value(it, reader.decimal))
            ) != "":
                extra = {"scope": Scope.SHIP.value, "row": 0, "label": line.label, "value": value}
                self.extras.append({**extra, "sheet": place[0], "cell": place[1]})
        return bool(lines)

    def _take(self, reader: Reader, line: Labelled, place: tuple[str, str]) -> None:
        value = _parse(reader, line)
        if value in ("", None) or value != value:
            return
        if self.given.setdefault(line.name, value) != value:
            message = f"{line.label} is given twice, and differently. Keep one."
            reader.report(message, line.row, line.column)
        self.cells.setdefault(line.name, place)

    def check(self, log: Log) -> None:
        if "name" not in self.given:
            log.add(
                "The ship has no name. Add a sheet 'Ship' with the line: Name, and its name.",
                code="no-ship-name",
            )
        for name, (low, high) in _PLAUSIBLE.items():
            if name in self.given and not low <= self.given[name] <= high:
                log.add(
                    f"{PARTICULAR_LABELS[name]} is {self.given.pop(name):g}, outside {low:g} to "
                    f"{high:g}. Correct the number, or its unit.",
                    *self.cells[name],
                    code="bad-value",
                )
        for smaller, larger in (("draught_m", "depth_m"), ("breadth_m", "rule_length_m")):
            if self.given.get(smaller, 0) > self.given.get(larger, float("inf")):
                log.add(
                    f"{PARTICULAR_LABELS[smaller]} is more than {PARTICULAR_LABELS[larger]}. "
                    "Correct one of the two.",
                    *self.cells[smaller],
                    code="contradiction",
                )


def _lines(reader: Reader, rows: list[int]) -> Iterator[Labelled]:
    lines = [reader.sheet.filled(row) for row in rows]
    first, last = (
        sum(bool(LABELS.name_of(values.text(cells[end][1]))) for cells in lines) for end in (0, -1)
    )
    mirrored = last > first  # the values stand before their labels
    for row, cells in zip(rows, lines, strict=True):
        names = [LABELS.name_of(values.text(cell)) for _, cell in cells]
        if sum(map(bool, names)) > max(2, len(cells) / 2) and row + 1 in rows:
            for name, (at, cell) in zip(names, cells, strict=True):  # labels across, values below
                yield Labelled(name, values.text(cell), reader.sheet.at(row + 1, at), row + 1, at)
            return
        if mirrored:
            cells, names = cells[::-1], names[::-1]
        label = values.text(cells[0][1])
        if len(cells) == 1:
            yield from (line for line in LABELS.on_row(reader, row) if line.value != "")
        elif not _HEADER.fullmatch(values.text(cells[1][1])):
            yield Labelled(names[0], label.rstrip(" :"), cells[1][1], row, cells[1][0])


def _parse(reader: Reader, line: Labelled) -> Any:
    if line.name == "imo":
        return read_imo(reader, line)
    if line.name == "name":
        return read_name(reader, line)
    unit = values.UNIT_WORDS.get(re.findall(r"[a-z]+", line.label.lower())[-1], "")
    parsers: dict[str, Callable[[Cell], Any]] = {
        "ship_type": lambda cell: _ship_type(reader, line, cell),
        "rule_set": words.RULE_SETS,
        "delivery_date": lambda cell: parse_date(cell, reader.options.date_order),
        "block_coefficient": values.number,
    }
    if line.name.endswith("_m"):
        return read_value(reader, line, lambda cell: values.metres(cell, unit))
    return read_value(reader, line, parsers.get(line.name, optional_text))


def _ship_type(reader: Reader, line: Labelled, cell: Cell) -> str:
    known = words.SHIP_TYPES.find(cell)
    if known or values.is_nothing(cell):
        return known
    reader.warn(
        f"{line.label} is {quoted(cell)}, which is taken as 'other'. The types with rules of "
        "their own are bulk carrier, oil tanker and container ship.",
        line.row,
        line.column,
        "unknown-ship-type",
    )
    return "other"
