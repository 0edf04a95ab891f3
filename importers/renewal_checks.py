"""What a list of renewals says outside its own columns. To ignore it would clear too much."""

import re
from collections.abc import Collection

import numpy as np
import pandas as pd

from importers import values
from importers.cells import Column, Reader
from importers.tables import Table
from monitor.vocabulary.files import REPAIRS_TITLE
from monitor.vocabulary.problems import Severity

_EXTENT = ("point", "frame", "frame_from", "frame_to", "length", "breadth")
_HEADS_EXTENT = re.compile(r"size|dimension|extent|area|position|where|\bfr\b|frame|\bl ?x ?[bw]\b")
_HEADS_A_COUNT = re.compile(r"\b(?:no|nr|qty|kg|t|id)\b|item|quant|weigh|mass|cost|price|job|thick")
# A profile such as FB 200x18 is no extent.
_SAYS_EXTENT = re.compile(
    r"(?<!fb )(?<!hp )(?<!\b[tl] )(?<![\w.+])\d[\d.]* ?(?:mm?)? ?x ?\d|\bfr(?:ame)?s?\W*\d"
    r"|\bpart(?:ly|ial(?:ly)?)?[ -](?:crop|insert|renew)|\bin part\b|\b(?:fwd|forward|aft) end\b"
)
_NOT_DONE = re.compile(
    r"(?:^|[,;:] ?)(?:planned|proposed|cancell?ed|deferred|postponed|pending|outstanding"
    r"|not (?:yet )?(?:done|fitted|renewed)|to be (?:done|fitted|renewed|cropped))\b"
)
_GIVE_EXTENT = "Give it as Point, Frame from, Frame to, Length (m) and Breadth (m)"


def lists_repairs(reader: Reader) -> bool:
    """Whether it is the sheet of our own Excel report."""
    sheet = reader.sheet
    return bool(sheet.height) and values.text(sheet.at(0, 0)).startswith(REPAIRS_TITLE)


def check_other_columns(table: Table, known: Collection[str]) -> None:
    reader = table.reader
    others = [it for it in table.others(known) if reader.codes(it, table.rows).any()]
    figures = [it for it in others if _may_be_a_size(table, it)]
    by_figures = len(figures) > 1 and not any(map(table.get, _EXTENT))
    for column in others:
        if _HEADS_EXTENT.search(column.title.casefold()) or (by_figures and column in figures):
            message = (
                f"'{column.title}' seems to give an insert's extent, but cannot be read. "
                f"{_GIVE_EXTENT}, or remove the column."
            )
            reader.report(message, table.header, column.at, code="extent-unclear")
        else:
            message = f"The column '{column.title}' is ignored."
            reader.report(message, table.header, column.at, Severity.NOTE, "column-ignored")
        _refuse_undone(table, column)
    table.refuse(
        table.texts("frame", lambda it: "&" in values.text(it)).astype(bool),
        "frame",
        "These may be two inserts or one. Give each its own row, or write the run like 78-82.",
    )


def _may_be_a_size(table: Table, column: Column) -> bool:
    if column.meaning or _HEADS_A_COUNT.search(column.title.casefold()):
        return False
    cells = table.reader.sheet.values[np.unique(table.reader.codes(column, table.rows))]
    return all(values.quantity(cell) or values.is_nothing(cell) for cell in cells)


def check_remarks(table: Table, rows: pd.DataFrame) -> None:
    """`rows` are the table's, as read."""
    if (column := table.get("remarks")) is None:
        return
    _refuse_undone(table, column)
    extent = rows.filter(["frame_from", "length_m", "breadth_m"])
    whole = (extent.isna().all(axis=1) & (rows["point"] == "")).to_numpy()
    for row in table.rows[whole & _says(table, column, _SAYS_EXTENT)].tolist():
        message = (
            "The remark tells of an extent, but the row would renew the whole part. "
            f"{_GIVE_EXTENT}, or remove the remark."
        )
        table.reader.report(message, row, column.at, code="extent-unclear")
    doubled = _says(table, column, re.compile(r"\bdoubl(?:er|ing|ed)"))
    message = "The remark tells of a doubler. Say under Kind whether it is a doubler or a renewal."
    table.refuse(doubled & (rows["kind"] == "").to_numpy(), "remarks", message)


def _refuse_undone(table: Table, column: Column) -> None:
    for row in table.rows[_says(table, column, _NOT_DONE)].tolist():
        message = "The row says that this steel is not fitted. Remove it, or correct the cell."
        table.reader.report(message, row, column.at, code="bad-value")


def _says(table: Table, column: Column, words: re.Pattern[str]) -> np.ndarray:
    cells = table.reader.sheet.values[table.reader.codes(column, table.rows)]
    said = [isinstance(it, str) and bool(words.search(values.plain(it))) for it in cells]
    return np.array(said, dtype=bool)
