"""Tables on a page: a scrolling grid for long ones, and wrapping text for short ones."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from dashboards import downloads, show
from dashboards.headings import heading, words_for
from monitor.reports.text import csv_bytes
from monitor.usecases.assess.members import shows_finding
from monitor.vocabulary.messages import counted
from monitor.vocabulary.rounding import for_writing
from monitor.vocabulary.terms import STATUS_WORDS, Status

MOST_ROWS = 1000  # a browser sorts and scrolls these at once; the download has them all
_ROW_PX, _LETTER_PX, _CAPITAL_PX, _WIDEST_PX = 32, 6, 8, 420
_FIT_A_PHONE = 4  # columns
_LEFT_OUT_IF_BLANK = ("note", "decision", "location", "grade", "mark", "space", "reason")
_SIGNS: dict[str, str] = {Status.RENEW: "▲ ", Status.SUBSTANTIAL: "◆ "}
_STATUSES = {status: _SIGNS.get(status, "") + words for status, words in STATUS_WORDS.items()}
# Users' spreadsheets rely on these, so they stay as they were released.
CSV_HEADINGS = {"figure_age_years": "Age of figure (years)", "loss_mm": "Loss (mm)"}


def worded(
    frame: pd.DataFrame, columns: Sequence[str], signs: bool = True, unit: str = "mm"
) -> pd.DataFrame:
    """These columns in their headings' units, with statuses in words."""
    shown = {}
    for name in columns:
        column = for_writing(name, frame[name])
        if name.endswith("status"):
            column = column.map(_STATUSES if signs else STATUS_WORDS).fillna("")
            if name == "status" and signs and "doubt" in frame:
                # Beside a limit in the next column, "No limit known" would be a riddle.
                doubted = frame.status.eq(Status.NO_LIMIT) & frame.doubt.fillna("").ne("")
                column = column.mask(doubted, "In doubt")
            if name == "status" and "finding" in frame:
                column = column.mask(shows_finding(frame), "! " * signs + "Open " + frame.finding)
        elif heading(name, unit).times != 1:
            column = column * heading(name, unit).times
        shown[name] = column
    return pd.DataFrame(shown, index=frame.index)


def config(
    shown: pd.DataFrame, words: Mapping[str, str] | None = None, unit: str = "mm"
) -> dict[str, Any]:
    columns: dict[str, Any] = {}
    for name in shown.columns:
        head = heading(name, unit)
        said = words_for(name, (words or {}).get(name, head.words), unit)
        if name == "allowance_used":
            columns[name] = st.column_config.ProgressColumn(
                said, format="%.0f", min_value=0, max_value=100, color="gray", width=130
            )
        elif name in ("ship", "member", "space", "reason") or name.endswith("status"):
            columns[name] = st.column_config.Column(said, width=width_px(said, shown[name]))
        elif head.decimals is not None:
            columns[name] = st.column_config.NumberColumn(said, format=f"%,.{head.decimals}f")
        elif shown[name].dtype.kind == "M":
            columns[name] = st.column_config.DateColumn(said, format="D MMM YYYY")
        else:
            columns[name] = st.column_config.Column(said)
    return columns


def width_px(title: str, texts: "pd.Series[str]") -> int:
    """A grid would size a column by the first rows that it drew, and clip a longer text."""
    return min(max(map(_text_px, [title, *texts.dropna().unique()])), _WIDEST_PX) + 22


def _text_px(words: str) -> int:
    narrow = sum(letter.isascii() and not letter.isupper() for letter in words)
    return _LETTER_PX * narrow + _CAPITAL_PX * (len(words) - narrow)


def layout(rows: int, most: int) -> dict[str, Any]:
    """What every grid shares. Half of a further row shows that there are more to scroll to."""
    height = int(min(rows, most + 0.5) * _ROW_PX) + 36
    return {"hide_index": True, "row_height": _ROW_PX, "height": height, "placeholder": "–"}


def grid(
    frame: pd.DataFrame,
    columns: Sequence[str],
    *,
    click: str = "",
    rows: int = 14,
    words: Mapping[str, str] | None = None,
) -> Any:
    """With a key as `click`, returns the index label of the row that was clicked, else None."""
    unit = show.thickness_unit()
    shown = worded(frame.head(MOST_ROWS), columns, unit=unit)
    blank = [it for it in _LEFT_OUT_IF_BLANK if it in shown and shown[it].eq("").all()]
    shown = shown.drop(columns=blank)
    for name in shown.select_dtypes("float").columns:
        # The browser would take a half up, where a banner or a card takes it to the even digit.
        if (decimals := heading(str(name), unit).decimals) is not None:
            shown[name] = [round(value, decimals) for value in shown[name].tolist()]
    options = layout(len(shown), rows)
    options["column_config"] = config(shown, words, unit)
    cells = []
    if click:
        key = show.fresh(f"rows-{click}")  # browser.js knows these grids by it
        cells = st.dataframe(
            shown, key=key, on_select="rerun", selection_mode="single-cell", **options
        )["selection"]["cells"]
    else:
        st.dataframe(shown, **options)
    if len(frame) > MOST_ROWS:
        show.note(f"These are the first {MOST_ROWS:,} of {len(frame):,} rows.")
    return shown.index[cells[0][0]] if cells and cells[0][0] < len(shown) else None


def download(
    frame: pd.DataFrame, columns: Sequence[str], name: str, words: Mapping[str, str] | None = None
) -> None:
    unit = show.thickness_unit()

    def content() -> bytes:
        shown = worded(frame, columns, signs=False, unit=unit)
        numbers = shown.select_dtypes("float").round(4)
        given = {**CSV_HEADINGS, **(words or {})}
        said = {it: given.get(it, heading(it, unit).words) for it in columns}
        said = {it: words_for(it, own, unit) for it, own in said.items()}
        return csv_bytes(shown.assign(**numbers).rename(columns=said))

    downloads.as_shown(
        "Download all rows (CSV)", counted(len(frame), "row"), content, f"{name}.csv"
    )


def table(
    frame: pd.DataFrame,
    columns: Sequence[str] | None = None,
    words: Mapping[str, str] | None = None,
    right: Sequence[str] = (),
) -> None:
    """For a few rows whose text must be read whole. `right` are figures already put as text."""
    names = list(frame.columns if columns is None else columns)
    noted, unit = "note" in names, show.thickness_unit()
    names = [name for name in names if name != "note"]
    style = {
        name: ' class="hm-number"' * (heading(name, unit).decimals is not None or name in right)
        for name in names
    }
    said = {
        name: words_for(name, (words or {}).get(name, heading(name, unit).words), unit)
        for name in names
        if name not in right
    } | {name: (words or {}).get(name, heading(name).words) for name in right}
    head = "".join(f"<th{style[name]}>{escape(said[name])}</th>" for name in names)
    body = ""
    for row in frame.to_dict("records"):
        cells = "".join(
            f'<td data-label="{escape(said[it])}"{style[it]}>{_cell(it, row[it], unit)}</td>'
            for it in names
        )
        body += f"<tr>{cells}</tr>"
        # Under its row: as a column, a note would be a word wide on a tablet.
        if noted and pd.notna(row["note"]) and row["note"]:
            note = escape(row["note"])
            body += f'<tr class="hm-under"><td colspan="{len(names)}">{note}</td></tr>'
    kind = "hm-table" + " hm-many" * (len(names) > _FIT_A_PHONE)
    st.html(f'<div class="hm-wide"><table class="{kind}"><tr>{head}</tr>{body}</table></div>')


def _cell(name: str, value: Any, unit: str) -> str:
    head = heading(name, unit)
    if name in ("passed", "within_limit"):
        return show.passed_badge(None if pd.isna(value) else bool(value))
    if name == "met":
        return show.met_badge(None if pd.isna(value) else bool(value))
    if pd.isna(value):
        return "–"
    if name.endswith("status") and value:
        return show.badge(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, pd.Timestamp):
        return show.day(value).replace(" ", "&nbsp;")
    if head.decimals is not None and not isinstance(value, str):
        return f"{for_writing(name, value) * head.times:,.{head.decimals}f}"
    return escape(str(value))
