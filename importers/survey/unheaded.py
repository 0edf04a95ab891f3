"""Filled columns that have no heading: an item, a mark, a further reading, or working."""

from dataclasses import replace

import numpy as np

from importers.cells import Column, Reader
from importers.survey.layout import RESULTS, Block, Layout


def with_unheaded(reader: Reader, layout: Layout) -> Layout:
    """Give a meaning to filled columns with no heading, by their neighbours."""
    sheet = reader.sheet
    headed = {column.at: column for column in layout.columns}
    filled = np.any([sheet.codes[it.start : it.stop].any(axis=0) for it in layout.pages], axis=0)
    for at in np.flatnonzero(filled).tolist():
        left = headed.get(max([it for it in headed if it < at], default=-1))
        if at in headed or left is None:
            continue
        right = headed.get(min([it for it in headed if it > at], default=-1))
        touching = sheet.column_numbers[at] - sheet.column_numbers[left.at] == 1
        before = [block for block in layout.blocks if block.gauged[0].at < at]
        after = layout.blocks[len(before) :]
        if right and right.meaning == "as_built" and after and _needs_item(layout, after[0], left):
            column = Column(at, "item", "Item")
            for block in (
                after
                if len(layout.blocks) > 1 and left is layout.label and after[0].kind == "end"
                else after[:1]
            ):
                block.columns["item"] = column
        elif touching and left.meaning == "gauged" and _merged_over(reader, layout, left, at):
            column = replace(left, at=at, count="")
            before[-1].gauged.append(column)
        elif touching and left.meaning in ("gauged", *RESULTS):
            column = Column(at, "mark", "", side=left.side)
            (before[-1] if before else after[0]).results.append(column)
        else:
            column = Column(at, "helper", "")
        layout.columns.append(column)
        if column.meaning == "gauged":
            headed[at] = column
    return layout


def _needs_item(layout: Layout, block: Block, left: Column) -> bool:
    item = block.columns.get("item")
    borrowed = item is not None and item.at < left.at and block.kind == "section"
    return (item is None and (left is layout.label or block.kind == "section")) or borrowed


def _merged_over(reader: Reader, layout: Layout, left: Column, at: int) -> bool:
    sheet = reader.sheet
    rows = sheet.row_numbers[layout.top], sheet.row_numbers[layout.start - 1]
    return any(
        rows[0] <= first_row <= rows[1] <= last_row
        and first <= sheet.column_numbers[left.at]
        and last >= sheet.column_numbers[at]
        for first_row, last_row, first, last in sheet.looks.merges
    )
