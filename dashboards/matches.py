"""Confirm which of the ship's members a report's names mean, a series at a time."""

import pandas as pd
import streamlit as st

from dashboards import grids, show
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake import suggestions
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused

_LISTED_MEMBERS = 5000  # beyond this, only the suggested ones are offered
_SIDE = {"at": "At", "as_built": "As built (mm)", "lowest_mm": "Lowest (mm)"}


def editor(assessment: Assessment, key: str) -> dict[str, str] | None:
    """The ticked matches, from the report's name to the member's. None if no name is unmatched."""
    found = suggestions.suggest(assessment)
    if found.empty:
        return None
    st.subheader("Names to match")
    show.note(
        f"{counted(found.name.nunique(), 'name does', 'names do')} not match the ship model. Such "
        "readings are kept and judged on their own limits. Nothing is merged until you tick it, "
        "and a match can be undone."
    )
    offered = suggestions.series_offered(assessment).head(grids.MOST_ROWS)
    # A tick holds for the suggestions that were on show, and never for later ones.
    key = f"{key}-{hash((*found.name, *found.member))}"
    matches = _series(assessment, offered, key) if len(offered) else {}
    with st.expander("Match single names", expanded=offered.empty):
        return matches | _singles(assessment, found, key)


def _series(assessment: Assessment, offered: pd.DataFrame, key: str) -> dict[str, str]:
    every = st.toggle("Tick every suggestion", key=f"{key}-all", disabled=not offered.best.any())
    doubts = offered.best.map({True: "", False: "In doubt: "})
    rows = offered.assign(ticked=offered.best & every, why=doubts + offered.why)
    rows = rows[["ticked", "series", "names", "why"]]
    config = {
        "ticked": st.column_config.CheckboxColumn("Same", width=70),
        "series": st.column_config.Column("Series"),
        "names": st.column_config.NumberColumn("Names", width=60),
        "why": st.column_config.Column("Why"),
    }
    edited = st.data_editor(
        rows,
        key=f"{key}-{every}",
        disabled=["series", "names", "why"],
        column_config=config,
        **grids.layout(len(rows), 10),
    )
    shown: str = st.selectbox("Side by side", offered.series.tolist(), key=f"{key}-shown")
    beside = suggestions.side_by_side(assessment, shown)
    words = {"name": "Name in the report", **_SIDE}
    words |= {f"member_{column}": heading for column, heading in _SIDE.items()}
    grids.grid(beside, list(beside.columns), rows=16, words=words)
    try:
        return suggestions.matches_of(assessment, edited.series[edited.ticked].tolist())
    except Refused as refused:
        show.problems(refused.problems)
        return {}


def _singles(assessment: Assessment, found: pd.DataFrame, key: str) -> dict[str, str]:
    """Any name can be given any member. Those with no best suggestion come first."""
    best = found.drop_duplicates("name").sort_values(
        "member", key=lambda it: it != "", kind="stable"
    )
    best = best.head(grids.MOST_ROWS)
    offered = found[found.name.isin(best.name) & (found.member != "")]
    members = assessment.parts.member.unique()
    choices = members if len(members) <= _LISTED_MEMBERS else offered.member.unique()
    rows = best[["name"]].assign(
        member=pd.Series(None, best.index, dtype="str"),
        others=best.name.map(offered.groupby("name").member.agg("; ".join)),
    )
    config = grids.config(rows, {"name": "Name in the report", "others": "Candidates"})
    config["member"] = st.column_config.SelectboxColumn(
        "Member", options=sorted(choices), width="large"
    )
    show.note("To match one name alone, or differently from its series, choose its member here.")
    edited = st.data_editor(
        rows,
        key=f"{key}-singles",
        disabled=["name", "others"],
        column_config=config,
        **grids.layout(len(rows), 10),
    )
    chosen = edited[edited.member.notna()]
    return dict(zip(chosen.name, chosen.member, strict=True))
