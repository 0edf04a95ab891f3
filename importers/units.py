"""The unit of each column of thicknesses, from what its table says and what its figures allow."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from importers import values
from importers.cells import Column, Reader, quoted
from importers.files.sheet import Cell, Objects, objects
from monitor.vocabulary.arrays import Floats, Ints

_THICKNESSES = ("as_built", "gauged", "lowest", "renewal", "substantial", "new_thickness")
_AMOUNTS = (
    "addition", "voluntary", "max_loss", "pit_depth", "groove_depth", "diminution", "remaining",
)  # fmt: skip
_UNITS = ("mm", "cm", "in", "mil")
# No hull plate is this thin in mm, and hardly any this thick in inches.
_THINNEST_MM = 1.5
_THICKEST_MM = 110.0
_SHARES = (0.1, 0.15, 0.2, 0.25, 0.3)  # a percentage that has lost its format
_FRACTION = re.compile(r"(?:(\d)[ -])?(\d?[13579])[/⁄](2|4|8|16|32|64) ?(\"|in\w*\.?)?")
_LEADING = re.compile(r"\+?((?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d\d?)?) ?(%|mm|cm|in|\"|mil)?")
_GIVE = "Write the unit in the heading. Or give --unit in, mm, cm or mil."


@dataclass(frozen=True)
class Sizes:
    """A column's figures as written. `unit` is a cell's own; "/" for a bare fraction."""

    number: Floats
    unit: Objects

    @property
    def bare(self) -> Floats:
        return np.asarray(self.number[np.isin(self.unit, ["", "/"]) & ~np.isnan(self.number)])

    def mm(self, unit: str) -> Floats:
        """NaN for a percentage."""
        per = {**values.MM_PER, "": values.MM_PER.get(unit or "mm", np.nan)}
        per["/"] = per[""] if unit == "in" else np.nan
        which, units = pd.factorize(self.unit)
        return np.asarray(self.number * np.array([per.get(it, np.nan) for it in units])[which])


def _size(cell: Cell) -> tuple[float, str]:
    if isinstance(cell, float):
        return (cell if cell > 0 else np.nan), ""
    words = values.plain(cell) if isinstance(cell, str) else ""
    if (found := _FRACTION.fullmatch(words)) and int(found[2]) < int(found[3]):
        return int(found[1] or 0) + int(found[2]) / int(found[3]), "in" if found[4] else "/"
    if found := _LEADING.match(words):
        unit = values.UNIT_WORDS[found[2]] if found[2] else ""
        return float(found[1].replace(",", ".")) or np.nan, unit
    return np.nan, ""


def sizes(reader: Reader, column: Column, rows: Ints) -> Sizes:
    """Never complains: what is no size is NaN."""
    which, codes = pd.factorize(reader.codes(column, rows))
    found = [_size(cell) for cell in reader.sheet.values[codes].tolist()]
    numbers = np.array([number for number, _ in found], dtype=np.float64)
    return Sizes(numbers[which], objects([unit for _, unit in found])[which])


def sizes_mm(reader: Reader, column: Column, rows: Ints) -> Floats:
    return sizes(reader, column, rows).mm(column.unit)


def settled_units(
    reader: Reader, columns: Sequence[Column], rows: Ints, header: int
) -> dict[Column, Column]:
    """The columns that gain a unit, or change it. Where two units stay possible, it asks."""
    read = {it: sizes(reader, it, rows) for it in columns if it.meaning in _THICKNESSES}
    read = {column: it for column, it in read.items() if not np.isnan(it.number).all()}
    listed = _units_column(reader, columns, rows) or _centimetres_above(reader, header)
    stated = {it.unit for it in read} | {
        unit for it in read.values() for unit in pd.unique(it.unit)
    }
    stated = (stated | {listed}) & set(_UNITS)
    units: dict[Column, str] = {}
    odd = [column for column, it in read.items() if _is_odd(it, column)]
    if odd:
        unit = _unit_of_odd(reader, read, odd, stated, header)
        units = dict.fromkeys(odd, unit) if unit else {}
    units |= _units_of_neighbours({it: read[it] for it in read if it not in odd}, listed)
    known = [units.get(it, it.unit) for it in read]
    if "in" in known or (stated == {"in"} and not any(len(it.bare) for it in read.values())):
        for column in read:
            if not units.get(column, column.unit) and len(read[column].bare):
                message = (
                    f"{quoted(column.title)} names no unit. Its numbers are read as mm, since "
                    "no other unit fits."
                )
                reader.note(message, header, column.at, "unit-inferred")
        amounts = [it for it in columns if it.meaning in _AMOUNTS and not it.unit]
        units |= {it: "in" for it in amounts if _is_in_inches(reader, it, rows)}
    elif shared := next((it for it in ("cm", "mil") if set(known) == {it}), ""):
        amounts = [it for it in columns if it.meaning in _AMOUNTS and it.meaning != "max_loss"]
        units |= {it: shared for it in amounts if not it.unit}
    return {column: replace(column, unit=unit) for column, unit in units.items()}


def _units_of_neighbours(read: dict[Column, Sizes], listed: str) -> dict[Column, str]:
    """A 2.0 beside 2.5 in could be millimetres of steel, but not of that steel."""
    unit = {listed, *(it.unit for it in read)} - {""}
    if unit not in ({"in"}, {"cm"}):
        return {}
    (shared,) = unit
    sure = [
        found.bare for it, found in read.items() if it.unit or (listed and it.meaning == "gauged")
    ]
    usual = np.concatenate([[], *sure])
    if not len(usual) or np.median(usual) * values.MM_PER[shared] > _THICKEST_MM:
        return {}
    return {
        column: shared
        for column, found in read.items()
        if not column.unit and len(found.bare)
        if 0.4 < np.median(found.bare) / np.median(usual) < 2
    }


def _is_odd(found: Sizes, column: Column) -> bool:
    """Whether figures that would be taken as mm can hardly be that."""
    bare = found.bare
    if column.unit not in ("", "mm") or not len(bare):
        return False
    return bool(np.median(bare) < _THINNEST_MM or bare.min() > _THICKEST_MM)


def _unit_of_odd(
    reader: Reader, read: dict[Column, Sizes], odd: list[Column], stated: set[str], header: int
) -> str:
    """Blank to leave them as mm: one odd figure is a slip, and is doubted as such."""
    first, bare = odd[0], np.concatenate([read[it].bare for it in odd])
    usual_mm = [read[it].mm(it.unit) for it in read if it not in odd]

    def fits(unit: str) -> bool:
        size_mm = np.median(bare) * values.MM_PER[unit]
        if not usual_mm or np.isnan(usual_mm).all():
            return bool(_THINNEST_MM < size_mm < _THICKEST_MM)
        return bool(0.4 < size_mm / np.nanmedian(usual_mm) < 2)

    if reader.options.unit:
        return reader.options.unit
    headed_mm = any(it.unit for it in odd)
    others = stated - {"mm"}
    if len(others) == 1 and not headed_mm and fits(unit := others.pop()):
        return unit
    if any("/" in read[it].unit for it in odd) and (usual_mm or len(read) == 1):
        return ""  # 11/16 beside millimetres is a web and a flange
    if (len(bare) == 1 and (usual_mm or headed_mm)) or not (fits("in") or fits("mil")):
        return ""
    if any(it.meaning == "gauged" for it in read if it not in odd) and first.meaning == "gauged":
        return ""
    built = [read[it].bare for it in odd if it.meaning == "as_built"]
    if built and not usual_mm and not headed_mm and _are_sixteenths(np.concatenate(built)):
        reader.warn(
            f"The table names no unit. As-built thicknesses such as {built[0][0]:g} are plate "
            "sizes in inches, so it is read in inches.",
            header,
            first.at,
            "unit-inferred",
        )
        return "in"
    reader.ask(
        f"{quoted(first.title)} has numbers such as {read[first].bare[0]:g}, which can hardly be "
        f"millimetres of steel. {_GIVE}",
        header,
        first.at,
        "unit-unclear",
        "unit",
    )
    return ""


def _are_sixteenths(numbers: Floats) -> bool:
    """0.375 or 0.31; but 0.5 and 1.0 alone may be centimetres."""
    off = np.abs(numbers * 16 - np.round(numbers * 16)) / 16
    return bool((off < 0.0051).all() and numbers.max() <= 2 and (numbers * 10 % 1 > 1e-6).any())


def _is_in_inches(reader: Reader, column: Column, rows: Ints) -> bool:
    """For an allowance or a depth with no unit, in a table of inches."""
    bare = sizes(reader, column, rows).bare
    if not len(bare) or bare.max() >= 0.5:
        return False
    may_be_share = column.meaning == "max_loss" and np.isin(bare, _SHARES).all()
    return not may_be_share or reader.options.bare_limit == "mm"


def _centimetres_above(reader: Reader, header: int) -> str:
    lines = (str(it) for row in range(min(header, 15)) for _, it in reader.sheet.filled(row))
    return "cm" * any(re.search(r"(?i)(?:\bin|units?:?) (?:cm|centimet\w+)\b", it) for it in lines)


def _units_column(reader: Reader, columns: Sequence[Column], rows: Ints) -> str:
    """What a gauge's list says beside each reading."""
    column = next((it for it in columns if it.meaning == "units"), None)
    if column is None:
        return ""
    said = reader.read(column, rows, lambda it: values.UNIT_WORDS.get(values.plain(it), ""))
    units = [it for it in pd.unique(said) if it]
    if len(units) > 1:
        reader.report(
            f"The unit changes here from {units[0]} to {units[1]}. Give each unit a table of its "
            "own, or write the unit after each number and remove this column.",
            rows[np.argmax(said == units[1])],
            column.at,
            code="unit-unclear",
        )
    return str(units[0]) if units else ""
