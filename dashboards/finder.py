"""Search and filter a table of parts."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from dashboards import kept, show
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.spaces import space_of, spaces_of_parts
from monitor.vocabulary.terms import STATUS_WORDS, Status

SIDES = {"P": "Port", "S": "Starboard", "C": "Centre"}
_ONLY = {
    "Any": "",
    "An open finding": "finding",
    "A decision": "decision",
    "A lesser grade": "lesser_grade",
}


@dataclass(frozen=True)
class Filters:
    spaces: "pd.Series[str]"  # by the id of each part that fits
    statuses: list[str]
    damaged: "pd.Index[int]"  # an open finding keeps these from a list of the acceptable

    def of(self, rows: pd.DataFrame, status: str = "status") -> pd.DataFrame:
        """Those of `rows`, a table by part id, that fit; with the `space` that was asked for."""
        fits = rows.index.isin(self.spaces.index)
        if self.statuses:
            fits &= rows[status].isin(self.statuses).to_numpy()
        if Status.ACCEPTABLE in self.statuses and status == "status":
            fits &= (rows[status] != Status.ACCEPTABLE).to_numpy() | ~rows.index.isin(self.damaged)
        return rows.assign(space=self.spaces)[fits]


def matching(names: "pd.Series[str]", search: str) -> "pd.Series[bool]":
    """Those that hold every word, in any case."""
    found = pd.Series(True, names.index)
    for word in search.split():
        found &= names.str.contains(word, case=False, regex=False)
    return found


def filters(assessment: Assessment) -> Filters:
    """Draw the controls, at one point of a page: moved to another tab, they leave the address."""
    parts = assessment.parts
    faces = assessment.remember("faces", lambda: spaces_of_parts(assessment).space)
    spaces, categories = assessment.remember(
        "filter choices",
        lambda: (
            sorted({*faces.unique(), *parts.space_1.unique(), *parts.space_2.unique()} - {""}),
            sorted(set(parts.category.unique()) - {""}),
        ),
    )
    days = [day.date() for day in assessment.surveys.date][::-1]
    with st.container(horizontal=True, gap="xsmall"):
        search = st.text_input(
            "Search", placeholder="Member's name", width=160, **kept.bound("search")
        )
        space = _some("Space", "space", dict(zip(spaces, spaces, strict=True)), 220)
        category = _some("Category", "category", dict(zip(categories, categories, strict=True)))
        side = _some("Side", "sides", SIDES, 120)
        survey = st.selectbox(
            "Gauged on", days, None, show.day, placeholder="Any", width=140, **kept.bound("gauged")
        )
        statuses = _some("Status", "status", {str(it): said for it, said in STATUS_WORDS.items()})
        asked = st.query_params.get("only", "")
        only = asked if asked in _ONLY.values() else ""
        st.selectbox("Only with", width=160, **kept.following("only", _ONLY, only))
    fits = matching(parts.member, search)
    if space:
        within = parts.index.isin(faces.index[faces.isin(space)])
        fits &= parts.space_1.isin(space) | parts.space_2.isin(space) | within
    if category:
        fits &= parts.category.isin(category)
    if only:
        fits &= parts[only] != ""
    if side:
        fits &= parts.side.isin(side)
    if survey:
        history = assessment.gaugings
        fits &= parts.index.isin(history.part_id[history.date == pd.Timestamp(survey)])
    return Filters(
        space_of(assessment, space)[fits], statuses, parts.index[(parts.finding != "") & (not only)]
    )


def _some(words: str, name: str, choices: dict[str, str], width: int = 140) -> list[str]:
    return st.multiselect(
        words,
        choices,
        format_func=choices.__getitem__,
        placeholder="All",
        width=width,
        **kept.bound(name),
    )
