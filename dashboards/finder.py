"""Search and filter a table of parts."""

import pandas as pd
import streamlit as st

from dashboards import show
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.terms import STATUS_WORDS, Status

SIDES = {"P": "Port", "S": "Starboard", "C": "Centre"}
_ONLY = {"finding": "An open finding", "decision": "A decision", "lesser_grade": "A lesser grade"}


def matching(names: "pd.Series[str]", search: str) -> "pd.Series[bool]":
    """Those that hold every word, in any case."""
    found = pd.Series(True, names.index)
    for word in search.split():
        found &= names.str.contains(word, case=False, regex=False)
    return found


def filtered(assessment: Assessment, rows: pd.DataFrame, status: str = "status") -> pd.DataFrame:
    """Draw the controls, and return those of `rows`, a table by part id, that pass them."""
    parts = assessment.parts
    spaces, categories = assessment.remember(
        "filter choices",
        lambda: (
            sorted({*parts.space_1.unique(), *parts.space_2.unique()} - {""}),
            sorted(set(parts.category.unique()) - {""}),
        ),
    )
    with st.container(horizontal=True):
        search = st.text_input("Search", placeholder="Member's name", width=170)
        space = st.multiselect("Space", spaces, placeholder="All", width=170)
        category = st.multiselect("Category", categories, placeholder="All", width=170)
        side = st.multiselect(
            "Side", SIDES, format_func=SIDES.__getitem__, placeholder="All", width=110
        )
        days = [day.date() for day in assessment.surveys.date][::-1]
        survey = st.selectbox("Gauged on", days, None, show.day, placeholder="Any", width=150)
        statuses = st.multiselect(
            "Status",
            [str(status) for status in STATUS_WORDS],
            format_func=STATUS_WORDS.__getitem__,
            placeholder="All",
            width=170,
        )
        asked = st.query_params.get("only", "")
        at = list(_ONLY).index(asked) if asked in _ONLY else None
        only = st.selectbox("Only with", _ONLY, at, _ONLY.get, placeholder="Any", width=190)
    kept = matching(parts.member, search)
    if space:
        kept &= parts.space_1.isin(space) | parts.space_2.isin(space)
    if category:
        kept &= parts.category.isin(category)
    if only:
        kept &= parts[only] != ""
    if side:
        kept &= parts.side.isin(side)
    if survey:
        history = assessment.gaugings
        kept &= parts.index.isin(history.part_id[history.date == pd.Timestamp(survey)])
    if not kept.all():
        rows = rows[rows.index.isin(parts.index[kept])]
    if Status.ACCEPTABLE in statuses and status == "status" and not only:
        rows = rows[(rows[status] != Status.ACCEPTABLE) | (parts.finding[rows.index] == "")]
    return rows[rows[status].isin(statuses)] if statuses else rows
