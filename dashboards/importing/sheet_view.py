"""A sheet as it was read: its own grid, with what each column was taken for."""

from html import escape

import streamlit as st

import importers
from dashboards import show
from dashboards.questions import Questions
from monitor.vocabulary.answers import ReadColumn, ReadTable
from monitor.vocabulary.files import SurveyFile
from monitor.vocabulary.messages import counted

_UNKNOWN = "Not understood"
_LONGEST = 60
_FEW_COLUMNS = 10


def sheets_as_read(files: list[SurveyFile], questions: Questions) -> None:
    tables = [(file.source.name, table) for file in files for table in file.as_read]
    if not tables:
        return
    st.subheader("The sheet as it was read")
    names = [
        f"{at}. " + ", ".join(filter(None, [file, table.sheet])) + f", row {_first_row(table)}"
        for at, (file, table) in enumerate(tables, 1)
    ]
    at = 0
    if len(tables) > 1:
        unclear = [_is_unclear(table) for _, table in tables]
        first = unclear.index(True) if any(unclear) else 0
        key = questions.key(f"table-{len(names)}")
        at = st.selectbox("Table", range(len(names)), first, names.__getitem__, key=key, width=520)
    table = tables[at][1]
    for saved in table.saved:
        show.text(
            f"Your saved answers for {saved.name} are used. Change one here, or delete them under "
            "Saved answers."
        )
    st.html(_grid(table))
    # A wide table that was understood needs no row of boxes between its verdict and Store.
    in_question = questions.mapping or table.saved or _is_unclear(table)
    labels = st.expander(
        "Change a column's label", expanded=bool(in_question) or len(table.columns) <= _FEW_COLUMNS
    )
    with labels, st.container(horizontal=True, gap="xsmall", vertical_alignment="bottom"):
        for column in table.columns:
            _label(column, questions, at)
        if questions.mapping:
            st.button("Undo my changes", on_click=questions.forget_columns, type="tertiary")
    more = f"The table goes on for {counted(table.more_rows, 'row')}. " * bool(table.more_rows)
    show.note(
        f"{more}Grey cells are ignored. Change a label, and the verdict follows. Your changes are "
        "saved for this layout when you store the survey."
    )


def _is_unclear(table: ReadTable) -> bool:
    return any(it.title and not it.meaning for it in table.columns)


def _cut(text: str, most: int) -> str:
    return text[:most] + "…" * (len(text) > most)


def _first_row(table: ReadTable) -> int:
    return next(row.number for row in table.rows if row.role == "heading")


def _label(column: ReadColumn, questions: Questions, table: int) -> None:
    read_as = column.meaning or _UNKNOWN
    # The key changes with the meaning, so that the box always shows how the column was read.
    key = questions.key(f"label-{table}-{column.letters}-{read_as}-{questions.changes}")
    st.selectbox(
        show.label(f"{column.letters}: {_cut(column.title, 24) or 'no heading'}"),
        list(dict.fromkeys([read_as, *importers.CHOICES])),
        key=key,
        on_change=lambda: questions.answer_column(column.key, st.session_state[key]),
        width=195,
    )


def _grid(table: ReadTable) -> str:
    def kind(column: ReadColumn) -> str:
        return "hm-read" if column.read else "hm-ignored" if column.meaning else "hm-unknown"

    labels = "".join(
        f'<th class="{kind(it)}">{it.letters}<br>{escape(it.meaning or _UNKNOWN)}</th>'
        for it in table.columns
    )
    body = ""
    for row in table.rows:
        cells = ""
        for column, text in zip(table.columns, row.cells, strict=True):
            ignored = row.role == "ignored" or (row.role != "line" and not column.read)
            cells += f'<td class="{"hm-ignored" * ignored}">{escape(_cut(text, _LONGEST))}</td>'
        body += f'<tr class="hm-{row.role}-row"><th>{row.number}</th>{cells}</tr>'
    head = f"<thead><tr><th></th>{labels}</tr></thead>"
    return f'<div class="hm-sheet"><table>{head}{body}</table></div>'
