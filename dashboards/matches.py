"""Confirm which of the ship's members a report's names mean."""

import pandas as pd
import streamlit as st

from dashboards import grids, show
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.aliases import suggest
from monitor.vocabulary.messages import counted

_LISTED_MEMBERS = 5000  # beyond this, only the suggested ones are offered


def editor(assessment: Assessment, key: str) -> dict[str, str] | None:
    """The ticked matches, from the report's name to the member's. None if no name is unmatched."""
    found = assessment.remember("page suggestions", lambda: suggest(assessment))
    if found.empty:
        return None
    best = found.drop_duplicates("name").head(grids.MOST_ROWS)
    others = found[found["rank"] > 1].groupby("name").member.agg("; ".join)
    members = assessment.parts.member[~assessment.parts.member.isin(found.name)].unique()
    choices = members if len(members) <= _LISTED_MEMBERS else found.member.unique()
    show.note(
        f"{counted(found.name.nunique(), 'name is', 'names are')} not the ship's. Such readings "
        "are kept and judged on their own limits. Nothing is merged until you tick it, and a match "
        "can be undone."
    )
    # A tick holds for the suggestions that were on show, and never for later ones.
    key = f"{key}-{hash((*best.name, *best.member))}"
    every = st.toggle("Tick every suggestion", key=f"{key}-all")
    rows = pd.DataFrame(
        {
            "ticked": every & (best.member != ""),
            "name": best.name,
            "member": best.member.where(best.member != ""),
            "why": best.why,
            "others": best.name.map(others),
        }
    )
    words = {"ticked": "Same", "name": "Name in the report", "others": "Other candidates"}
    config = grids.config(rows, words)
    config["member"] = st.column_config.SelectboxColumn(
        "Member", options=sorted(set(choices) - {""})
    )
    edited = st.data_editor(
        rows,
        key=f"{key}-{every}",
        disabled=["name", "why", "others"],
        column_config=config,
        **grids.layout(len(rows), 10),
    )
    ticked = edited[edited.ticked & edited.member.notna()]
    return dict(zip(ticked.name, ticked.member, strict=True))
