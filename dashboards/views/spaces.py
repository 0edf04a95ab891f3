"""How far each space has wasted, its coating, and the same space in sister ships."""

import pandas as pd
import streamlit as st

from dashboards import access, address, grids, kept, show
from dashboards.charts import base, planning
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.wastage import sisters, wastage_curves, with_sisters
from monitor.vocabulary.names import name_key

CURVES_AT_FIRST = 4
RATED = [
    "space", "rating", "renew", "substantial", "used_pct", "worst_pct", "mean_loss_mm", "coating",
    "parts_rated", "parts", "gauged_on",
]  # fmt: skip


def open_space(rows: pd.DataFrame, row: int | None) -> None:
    if row is not None:
        query = address.carried() | {"space": rows.space[row]}
        st.switch_page(address.script("members"), query_params=query)


def wastage(assessment: Assessment) -> None:
    found = wastage_curves(assessment)
    drawn = set(found.curves.space.unique())
    names = [space for space in found.spaces.space if space in drawn]
    if not names:
        show.text("No reading with a known limit is on record, so no space can be rated.")
        return
    chosen = st.multiselect(
        "S-curves of", names, names[:CURVES_AT_FIRST], max_selections=8, **kept.bound("curves")
    )
    curves = found.curves[found.curves.space.isin(chosen)]
    chart = planning.s_curves(curves, found.thresholds_pct, found.percentile)
    base.draw(chart, empty="Choose a space above to see its S-curve.")
    coatings = assessment.coatings
    coating = dict(zip(coatings.space.map(name_key), coatings.condition, strict=True))
    rows = found.spaces.assign(coating=found.spaces.space.map(name_key).map(coating))
    open_space(rows, grids.grid(rows, RATED, click="spaces", words={"rating": "Indicative rating"}))
    show.note(f"Click a row to list the members of that space. {found.note}")
    address.link("records", "Change the rating's thresholds", **address.carried(), tab="Settings")


def coating(assessment: Assessment) -> None:
    if assessment.coatings.empty:
        show.text("No survey has stated the condition of a coating.")
    else:
        rows = assessment.coatings
        rows = rows.assign(rank=rows.condition.map({"poor": 0, "fair": 1}).fillna(2))
        rows = rows.sort_values(["date", "rank"], ascending=[False, True], kind="stable")
        grids.grid(rows, ["date", "space", "condition", "note"], rows=20)
        show.note("The latest survey comes first, and its worst coatings first of all.")


def sister_ships(assessment: Assessment) -> None:
    ships = with_sisters(access.session(), assessment.particulars.name, assessment.on)
    if len(ships) < 2:
        show.text("No sister of this ship is on record.")
        return
    rows = sisters(ships)
    base.draw(
        planning.sisters(rows.dropna(subset="used_pct")),
        empty="None of these ships has a reading with a known limit.",
    )
    show.note("Compare their ages too, because sisters are seldom gauged at the same age.")
    columns = ["space", "ship", "rating", "used_pct", "mean_loss_mm", "age_years", "renew"]
    rows = rows.assign(renew=rows.renew.where(rows.used_pct.notna() | (rows.renew > 0)))
    grids.grid(rows, columns, words={"age_years": "Age when gauged (years)"})


latest = address.ship()
beside = address.heading(latest, "Spaces")
show.tabs(
    {"Wastage": wastage, "Coating": coating, "Sister ships": sister_ships},
    address.dated(latest, beside),
)
