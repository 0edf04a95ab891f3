"""Columns of pit or groove depths. The steel that is left under each is a reading of that kind."""

import numpy as np

from importers import values
from importers.cells import Column, Reader, blanks
from importers.files.sheet import Cell, objects
from importers.members import Arrays
from importers.survey.layout import DEPTHS, Layout
from importers.survey.reading_cell import parse_reading, says_not_gauged
from monitor.vocabulary.arrays import Ints, settled
from monitor.vocabulary.terms import Mark, ReadingKind

_KINDS = {"pit_depth": ReadingKind.PITTING, "groove_depth": ReadingKind.GROOVING}


def has_depth(reader: Reader, layout: Layout, rows: Ints) -> np.ndarray:
    found = np.zeros(len(rows), dtype=bool)
    for column in layout.columns:
        if column.meaning in DEPTHS:
            found |= _depths_mm(reader, column, rows) > 0
    return found


def _depths_mm(reader: Reader, column: Column, rows: Ints) -> np.ndarray:
    def deepest(cell: Cell) -> float:
        if says_not_gauged(cell) or values.plain(cell) in ("no", "no pits", "no pitting"):
            return np.nan
        depth = parse_reading(cell, column.unit, "")
        if depth.mark == Mark.HOLED:
            return np.inf
        return float(np.fmax(depth.gauged_mm, depth.second_mm))

    return reader.numbers(column, rows, deepest)


def defect_entries(reader: Reader, layout: Layout, entries: Arrays) -> list[Arrays]:
    """Each depth is taken off its row's lowest reading; with none, off the as-built thickness."""
    found = []
    for column in (it for it in layout.columns if it.meaning in DEPTHS and entries):
        depth_mm = _depths_mm(reader, column, entries["row"])
        sided = (entries["side"] == column.side) | (column.side == "")
        at = np.flatnonzero((depth_mm > 0) & sided)
        at = at[np.argsort(entries["gauged_mm"][at], kind="stable")]
        # A depth with no side of its own may be of either side of its row.
        sides = np.unique(entries["side"][at].astype(str), return_inverse=True)[1]
        at = at[np.unique(entries["row"][at] * 4 + sides, return_index=True)[1]]
        own = {name: it[at] for name, it in entries.items()}
        around_mm = own["gauged_mm"]
        around_mm = np.where(np.isnan(around_mm), own.get("as_built_mm", np.nan), around_mm)
        left_mm = settled(around_mm - depth_mm[at])
        for row in own["row"][np.isfinite(left_mm) & (left_mm < -around_mm)].tolist():
            reader.report(
                f"{column.title} is over twice the thickness of the steel. Correct the number, "
                "or write its unit in the heading.",
                row,
                column.at,
                code="unit-unclear",
            )
        said = objects(
            [f"{column.title}: {values.text(reader.sheet.at(it, column.at))}" for it in own["row"]]
        )
        found.append(
            own
            | {
                "column": np.full(len(at), column.at),
                "kind": blanks(len(at), _KINDS[column.meaning].value),
                "gauged_mm": np.where(left_mm > 0, left_mm, np.nan),
                "mark": np.where(
                    (left_mm <= 0) | np.isinf(depth_mm[at]), Mark.HOLED.value, blanks(len(at))
                ),
                "note": said,
                "blank": np.zeros(len(at), dtype=np.int64),
                "stands_alone": np.ones(len(at), dtype=np.int64),
                "derived": np.ones(len(at), dtype=np.int64),
            }
        )
    return found
