"""Checks of what a form prints beside its readings. Printed results are never used."""

import re

import numpy as np

from importers import values
from importers.cells import Column, Reader
from importers.files.sheet import Cell
from importers.members import Arrays
from importers.survey.layout import Block, Layout
from importers.survey.paged import refuse_misread
from monitor.vocabulary.arrays import Floats, Ints, settled

_LAST_DIGIT = 0.1  # some firms cut a result off at one decimal, and do not round it
_PERCENT_BY_CODE = {1.0: 20.0, 2.0: 25.0, 3.0: 30.0}
_CODE_TITLE = re.compile(r"code|note|1st|2nd|3rd", re.IGNORECASE)


def _printed(reader: Reader, column: Column, rows: Ints) -> tuple[Floats, Floats]:
    """Each cell's number, and 1 where it carries a % sign. Never complains: none is used."""

    def parse(cell: Cell) -> tuple[float, float]:
        found = values.quantity(cell)
        return (found[0], found[1] == "%") if found else (np.nan, 0)

    codes, which = np.unique(reader.sheet.codes[rows, column.at], return_inverse=True)
    both = np.array([parse(cell) for cell in reader.sheet.values[codes]]).reshape(-1, 2)[which]
    return both[:, 0], both[:, 1]


def check_results(
    reader: Reader, block: Block, gauged: Column, rows: Ints, gauged_mm: Floats, read: Arrays
) -> None:
    if sum(column.side == gauged.side for column in block.gauged) > 1:
        return  # the result is of several readings
    blank = np.full(len(rows), np.nan)
    as_built_mm = read.get("as_built_mm", blank)
    for column in block.results:
        if column.meaning == "mark" or column.side != gauged.side:
            continue
        shown, signed = _printed(reader, column, rows)
        in_percent = (signed == 1) | (column.unit == "%")
        scale = values.MM_PER.get(column.unit or gauged.unit, 1.0)
        if column.meaning == "remaining":
            due = gauged_mm - read.get("given_renewal_mm", blank)
        else:
            loss_mm = as_built_mm - gauged_mm
            due = np.where(in_percent, 100 * loss_mm / as_built_mm, loss_mm)
        shown = np.where(in_percent, shown, shown * scale)
        whole = in_percent & np.all(np.nan_to_num(shown) % 1 == 0)
        slack = np.where(
            whole, 1.0, np.where(in_percent, _LAST_DIGIT, max(_LAST_DIGIT, scale / 100))
        )
        wrong = settled(abs(shown - due)) > slack
        if column.meaning == "diminution":
            wrong &= ~((due < 0) & (shown == 0))  # no loss is shown for a thicker plate
            wrong &= ~(in_percent & (abs(100 * shown - due) <= _LAST_DIGIT))  # format lost
            if not column.unit:
                wrong &= settled(abs(shown - 100 * loss_mm / as_built_mm)) > _LAST_DIGIT
        refuse_misread(reader, column, rows, np.isfinite(shown - due), wrong)
        for at in np.flatnonzero(wrong).tolist():
            unit = "%" if in_percent[at] else " mm"
            reader.warn(
                f"{column.title} shows {shown[at]:.3g}{unit}, but the reading of "
                f"{gauged_mm[at]:g} mm gives {due[at]:.3g}{unit}. The reading is used: "
                "ask the firm which is right.",
                rows[at],
                column.at,
                "printed-result",
            )


def check_allowances(
    reader: Reader, layout: Layout, block: Block, rows: Ints, read: Arrays
) -> None:
    """Working cells beside a table often hold the percentage that an allowance was made from."""
    if "max_loss_mm" not in read or "as_built_mm" not in read:
        return
    as_built_mm, allowed_mm = read["as_built_mm"], read["max_loss_mm"]
    last = layout.gauged[-1].at
    beside = [
        column
        for column in layout.columns
        if column.at > last and column.meaning in ("", "helper", "ignore", "remarks", "mark")
    ]
    coded = [column for column in beside if _CODE_TITLE.search(column.title)]
    if len(coded) == len(layout.blocks):
        coded = [coded[layout.blocks.index(block)]]
    for column in beside:
        shown, signed = _printed(reader, column, rows)
        if column.title and column not in coded:
            continue
        stated_pct = np.where((signed == 1) & (shown >= 10) & (shown % 5 == 0), shown, np.nan)
        if column in coded and np.isnan(stated_pct).all():
            stated_pct = np.array([_PERCENT_BY_CODE.get(code, np.nan) for code in shown.tolist()])
        off_mm = settled(abs(stated_pct * as_built_mm / 100 - allowed_mm))
        wrong = (off_mm > _LAST_DIGIT) & np.isnan(read["max_loss_pct"])
        if not signed.any() and wrong.sum() > (off_mm <= _LAST_DIGIT).sum():
            continue  # a code of some other kind
        for at in np.flatnonzero(wrong).tolist():
            says = (
                f"{stated_pct[at]:g}%"
                if signed[at]
                else f"code {shown[at]:g} ({stated_pct[at]:g}%)"
            )
            reader.warn(
                f"This cell says {says}, but the row allows {allowed_mm[at]:.3g} mm, which is "
                f"{100 * allowed_mm[at] / as_built_mm[at]:.3g}% of {as_built_mm[at]:g} mm. "
                "The allowance in mm is used: ask the firm which is right.",
                rows[at],
                column.at,
                "printed-allowance",
            )
