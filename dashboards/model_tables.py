"""The tables of a ship model, to type in."""

from typing import Any

import pandas as pd
import streamlit as st

from dashboards import grids, show
from dashboards.model_draft import Draft
from monitor.hull import columns as c
from monitor.hull.model import Model, written
from monitor.reports.model_sheets import model_table
from monitor.reports.register_sheets import SHEET_COLUMNS
from monitor.usecases.inputs import inputs_of
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.messages import counted

_ROW = "Row"
_ROW_PX, _MOST_ROWS = 30, 15
_AS_TYPED = "%.12g"  # "plain" would show 113 as 112.99999999999999
_ICON_PX = 24  # beside the heading of a column that can be edited
_WIDEST_PX = 230  # a pinned column must leave room for the others
_SCOPES = {c.SPACES: Scope.SPACE, c.SECTIONS: Scope.SECTION}
_LIMITS = ("voluntary_mm", "given_addition_mm", "given_renewal_mm", "max_loss", "rule")


def _further(table: c.Table) -> list[str]:
    """The other columns that a table takes."""
    if not table.further:
        return []
    scopes = [_SCOPES[table]] if table in _SCOPES else [Scope.MEMBER, Scope.GEOMETRY]
    limits = [SHEET_COLUMNS["Members"][name] for name in _LIMITS] * (table not in _SCOPES)
    labels = [*limits, *(given.label for scope in scopes for given in inputs_of(scope).values())]
    return [label for label in dict.fromkeys(labels) if label not in table.by_heading]


def _shown(model: Model, table: c.Table, added: list[str]) -> pd.DataFrame:
    rows = model_table(model, table)
    rows = rows.reindex(columns=list(dict.fromkeys([*rows.columns, *added])))
    for heading in rows.columns:
        column = table.by_heading.get(heading)
        if column and column.kind is not c.Kind.TEXT:
            rows[heading] = pd.to_numeric(rows[heading], errors="coerce").astype(float)
        else:
            rows[heading] = rows[heading].map(written, na_action="ignore").astype("str")
    rows.insert(0, _ROW, [float(at) for at in range(1, len(rows) + 1)])
    return rows.astype({_ROW: float})


def _config(rows: pd.DataFrame, table: c.Table) -> dict[str, Any]:
    moving = "To move a row, give it a number between two others, like 2.5."
    config = {
        _ROW: st.column_config.NumberColumn(help=moving, format=_AS_TYPED, width=64, pinned=True)
    }
    for column in table.columns:
        options: dict[str, Any] = {"help": show.label(column.help)}
        if column.choices:
            choices = dict.fromkeys([*column.choices, *rows[column.heading].dropna()])
            config[column.heading] = st.column_config.SelectboxColumn(options=[*choices], **options)
        elif column.kind is c.Kind.TEXT:
            pinned = column is table.columns[0]
            wanted_px = _ICON_PX + grids.width_px(column.heading, rows[column.heading])
            options["width"] = min(wanted_px, _WIDEST_PX)
            config[column.heading] = st.column_config.TextColumn(pinned=pinned, **options)
        else:
            config[column.heading] = st.column_config.NumberColumn(format=_AS_TYPED, **options)
    return config


def _typed(edited: pd.DataFrame, before: Model, table: c.Table) -> list[dict[Any, Any]]:
    """Rows as the model holds them. Text that stands for one of its numbers is that number."""
    numbers = {
        (heading, written(value)): value for row in before[table] for heading, value in row.items()
    }
    return [
        {
            heading: numbers.get((str(heading), cell), cell)
            for heading, cell in row.items()
            if heading != _ROW and not pd.isna(cell)
        }
        for row in edited.to_dict("records")
    ]


def editor(draft: Draft, table: c.Table, allowed: bool) -> None:
    show.note(table.help)
    above = st.container()
    added: list[str] = []
    if allowed and (further := _further(table)):
        added = st.multiselect(
            "More columns",
            further,
            key=f"columns {table.title}",
            placeholder="More columns",
            label_visibility="collapsed",
            width=280,
        )
    key = f"rows {draft.ship} {table.title} {draft.round} {added}"
    if key not in st.session_state:
        draft.in_editor = draft.model
    rows = _shown(draft.in_editor, table, added)
    edited = above.data_editor(
        rows,
        key=key,
        num_rows="dynamic" if allowed else "fixed",
        disabled=not allowed,
        column_config=_config(rows, table),
        hide_index=True,
        placeholder="",
        row_height=_ROW_PX,
        height=min(len(rows) + 3, _MOST_ROWS) * _ROW_PX + 38,
    )
    ordered = edited.sort_values(_ROW, kind="stable")
    draft.model = draft.model.with_rows(table, _typed(ordered, draft.in_editor, table))
    if not ordered.index.equals(edited.index):
        draft.replace(draft.model)
    if allowed:
        _guesses(draft, table)


def _guesses(draft: Draft, table: c.Table) -> None:
    """To check is the last column and often out of sight, so its words are repeated here."""
    rows: dict[str, list[str]] = {}
    for number, row in enumerate(draft.model[table], start=1):
        if words := row.get(c.TO_CHECK.heading):
            rows.setdefault(written(words), []).append(str(number))
    if not rows:
        return
    show.bullets(
        f"Row{'s' * (len(own) > 1)} {', '.join(own)}. {words}." for words, own in rows.items()
    )
    if st.button(f"I have checked {counted(sum(map(len, rows.values())), 'row')}"):
        checked = [{**row, c.TO_CHECK.heading: None} for row in draft.model[table]]
        draft.replace(draft.model.with_rows(table, checked))
