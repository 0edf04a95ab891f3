"""The hull girder as gauged: the criteria that decide, and the engineering behind them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd
import streamlit as st

from dashboards import address, grids, kept, show
from dashboards.charts import base, hull, strength
from dashboards.charts.along import margin_along_the_ship
from dashboards.charts.strength import KNM_PER_MNM
from monitor.girder import analysis, whipping
from monitor.girder.buckling.working import PANELS_NOTE
from monitor.girder.checks import Check
from monitor.girder.collapse import COLLAPSE_MODES
from monitor.girder.torsion import checks as twisting
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import girder, girder_verdict, margins_over_life
from monitor.usecases.assess.girder_along import margin_along
from monitor.usecases.assess.girder_results import STATE_WORDS, SectionResult
from monitor.usecases.plan.girder_repair import girder_repair
from monitor.usecases.plan.outlook import outlook
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.terms import Status

# The column that colours, the one that is told, its unit, and the scale's title.
COLOURINGS = {
    "Diminution": ("loss_pct", "loss_mm", "mm", "Diminution of area (%)"),
    "Bending stress": ("stress_use", "stress_mpa", "N/mm²", "Of the permissible stress (%)"),
    "Shear stress": ("shear_use", "shear_mpa", "N/mm²", "Of the permissible shear stress (%)"),
    "Buckling": ("buckling_use", "buckling_mode", "", "Of the buckling strength (%)"),
    "Combined stress": ("combined_use", "combined_mpa", "N/mm²", "Of the limit (%)"),
    "Supplied warping": ("evaluated_use", "evaluated_mpa", "N/mm²", "Of the limit (%)"),
}
# Offered only where torsion is checked.
TORSION_NOTES = {
    "Combined stress": "Bending and torsion by the formula of C32.3.1, on each member's own sector "
    "coordinate and steel. This is a guide: the rule checks the deck alone.",
    "Supplied warping": "The evaluated stress of 32.3.8. Grey members are not assessed.",
}
COLLAPSES = {"Collapse, hogging": "hog", "Collapse, sagging": "sag"}
TOP_LOSS_PCT = 25
LINES = 6  # that one chart shows at first
PROPERTIES = {
    "area_m2": ("Area (m²)", 1, ",.3f"),
    "neutral_axis_m": ("Neutral axis above base (m)", 1, ",.3f"),
    "inertia_m4": ("Moment of inertia (m⁴)", 1, ",.1f"),
    "z_deck_m3": ("Modulus at deck (m³)", 1, ",.2f"),
    "z_bottom_m3": ("Modulus at bottom (m³)", 1, ",.2f"),
    "ultimate_hog_knm": ("Ultimate moment, hogging (MN·m)", KNM_PER_MNM, ",.0f"),
    "ultimate_sag_knm": ("Ultimate moment, sagging (MN·m)", KNM_PER_MNM, ",.0f"),
}
TORSION_PROPERTIES = {
    "shear_centre_m": ("Shear centre above base (m)", 1, ",.3f"),
    "torsion_constant_m4": ("Torsion constant (m⁴)", 1, ",.3f"),
    "warping_constant_m6": ("Warping constant (m⁶)", 1, ",.0f"),
}
BUCKLING_CHECKS = (analysis.PLATES, analysis.LONGITUDINALS, analysis.SHEAR)
TORSION_CHECKS = (twisting.COMBINED, twisting.EVALUATED, twisting.BUCKLING, whipping.NAME)
PANEL_COLUMNS = [
    *("member", "side", "utilisation", "thickness_mm", "lowest_mm", "buckles_at_mm"),
    *("least_web_mm", "gauged", "mode"),
    *("y_m", "z_m", "breadth_mm", "stress_mpa", "shear_mpa", "load_case"),
]
UNFORECAST = "This value is not known today, so it cannot be forecast."
UNDRAWN = "This section has readings but no geometry, so only its flange areas are tested."


@dataclass(frozen=True)
class Chosen:
    assessment: Assessment
    result: SectionResult


def quantity(value: float | None, unit: str) -> str:
    if value is None:
        return "–"
    digits = 0 if abs(value) >= 1000 else 1 if abs(value) >= 100 else 3 if abs(value) < 10 else 2
    return show.figure(value, f",.{digits}f", show.raised(unit)).replace(" ", "\u00a0")


def checks_table(checks: Sequence[Check]) -> None:
    rows = [
        {
            "check": check.name,
            "passed" if check.decides else "met": check.passed,
            "value": quantity(check.value, check.unit),
            "limit": ("≥\u00a0" if check.at_least else "≤\u00a0") * (check.limit is not None)
            + quantity(check.limit, check.unit),
            "margin_pct": check.margin_pct,
            "rule": check.rule
            + " (unchecked)" * bool(check.unchecked and "unchecked" not in check.rule),
            "note": check.note,
        }
        for check in checks
    ]
    grids.table(pd.DataFrame(rows), words={"met": "Result"}, right=("value", "limit"))


def section(chosen: Chosen) -> None:
    result, drawing = chosen.result, chosen.result.drawing
    if drawing.empty:
        show.text(UNDRAWN)
        grids.table(result.flange_table.drop(columns="section"))
        return
    idle = [name for name in TORSION_NOTES if drawing[COLOURINGS[name][0]].isna().all()]
    names = [name for name in (*COLOURINGS, *COLLAPSES) if name not in idle]
    by, control = kept.one_of("colouring", names)
    st.segmented_control("Colour by", required=True, **control)
    if by in COLLAPSES:
        chart = hull.section_by_mode(drawing, COLLAPSES[by], COLLAPSE_MODES)
        note = "Coloured members fail before the ultimate moment; the first three are numbered."
    else:
        column, told, unit, title = COLOURINGS[by]
        values = drawing[column] * (1 if by == "Diminution" else 100)
        said = [
            f"{value:.1f}%, {more if isinstance(more, str) else f'{more:.1f} {unit}'}"
            + " (not gauged: estimated from like members)" * estimated
            if pd.notna(value)
            else "No value"
            for value, more, estimated in zip(values, drawing[told], drawing.estimated, strict=True)
        ]
        top = TOP_LOSS_PCT if by == "Diminution" else 100
        chart = hull.section_by_value(drawing, values, said, title, top)
        note = TORSION_NOTES.get(by, "Grey members have no value.")
    if state := result.states.get(result.drawn_state):
        hull.neutral_axis(chart, state.neutral_axis_m)
    address.open_part(chosen.assessment, base.clicked(chart, "drawing"))
    state_words = STATE_WORDS.get(result.drawn_state, show.UNKNOWN).lower()
    show.note(f"State: {state_words}. {note} Click a member to open it.")


def properties(chosen: Chosen) -> None:
    result = chosen.result
    if not result.states:
        show.text(UNDRAWN)
        return
    if len(curves := result.curves):
        base.draw(strength.moment_curvature(curves))
        show.note("By the incremental-iterative method. A marker is the ultimate moment.")
    states_table(result, PROPERTIES)


def states_table(result: SectionResult, figures: Mapping[str, tuple[str, float, str]]) -> None:
    rows = {"property": [words for words, _, _ in figures.values()]}
    for name, state in result.states.items():
        rows[STATE_WORDS[name]] = [
            "–" if (value := getattr(state, field)) is None else f"{value / per:{spec}}"
            for field, (_, per, spec) in figures.items()
        ]
    grids.table(pd.DataFrame(rows), right=list(STATE_WORDS.values()))


def working(steps_by_title: Mapping[str, Sequence[Step]]) -> None:
    for title, steps in steps_by_title.items():
        with st.expander(show.label(f"Working: {title}")):
            grids.table(pd.DataFrame(map(asdict, steps)), words={"name": "Step"})


def buckling(chosen: Chosen) -> None:
    result, panels = chosen.result, chosen.result.panels
    if own := [check for check in result.margins if check.name in BUCKLING_CHECKS]:
        checks_table(own)
    if panels.empty:
        none = "Panels are listed for CSR ships and container ships whose loads are known."
        show.text(none if result.states else UNDRAWN)
        return
    row = grids.grid(panels, PANEL_COLUMNS, click="panels")
    if row is not None:
        address.open_part(chosen.assessment, int(panels.part_id[row]))
    show.note(f"State: {STATE_WORDS[result.drawn_state].lower()}. {PANELS_NOTE}")
    grids.download(panels, PANEL_COLUMNS, "buckling")
    working(result.buckling_working)


def torsion(chosen: Chosen) -> None:
    result, drawing = chosen.result, chosen.result.drawing
    if not result.states:
        show.text(UNDRAWN)
        return
    if own := [check for check in result.margins if check.name in TORSION_CHECKS]:
        checks_table(own)
    elif not result.unasked:
        show.text("No torsion check is run for this ship. These are her section's properties.")
    show.bullets(result.unasked)
    working(result.torsion_working)
    states_table(result, TORSION_PROPERTIES)
    size = drawing.sector_m2.abs()
    if size.max() > 0:
        said = [f"{sector:+.1f} m²" for sector in drawing.sector_m2]
        chart = hull.section_by_value(drawing, size, said, "Sector coordinate (m²)", size.max())
        address.open_part(chosen.assessment, base.clicked(chart, "sectors"))
        show.note("The size of each member's greatest sector coordinate, about the shear centre.")


def engineering(chosen: Chosen) -> None:
    if not chosen.result.margins:
        show.text(UNDRAWN)
        return
    show.tally(check.passed for check in chosen.result.margins)
    show.note("These are newbuilding checks, run on the gauged steel. They decide nothing.")
    checks_table(chosen.result.margins)


def behind(chosen: Chosen) -> None:
    life = margins_over_life(chosen.assessment)
    life = life[life.section == chosen.result.section].dropna(subset=["margin_pct", "date"])
    if life.empty:
        show.text("No margin is known on any day.")
    for decides, words in ((True, "In-service criteria"), (False, "Engineering margins")):
        if len(own := life[life.decides == decides]):
            st.subheader(words)
            tightest = own.groupby("check").margin_pct.min().sort_values().index.tolist()
            if len(tightest) > LINES:
                shown = st.multiselect(
                    "Checks, tightest first", tightest, tightest[:LINES], key=words
                )
                own = own[own.check.isin(shown)]
            base.draw(strength.margins(own), empty="Choose a check above to see its margin.")


def ahead(chosen: Chosen) -> None:
    with st.spinner("Sampling the members' diminution"):
        found = outlook(chosen.assessment)
    criteria, margins, bands = (
        rows[rows.section == chosen.result.section]
        for rows in (found.criteria, found.margins, found.bands)
    )
    shown = ["criterion", "margin_pct", "likely_year", "earliest_year", "probability", "decides"]
    words = {"probability": f"Chance by {found.end.year} (%)", "decides": "In-service criterion"}
    words |= {"likely_year": "Likely reached in", "margin_pct": "Margin as gauged (%)"}
    if len(reached := criteria[criteria.decides].dropna(subset="likely_year")):
        first = reached.sort_values("likely_year").iloc[0]
        when = (
            "already reached" if first.margin_pct < 0 else f"likely reached in {first.likely_year}"
        )
        said = f"With no steel renewed, the limit is {when}, by this criterion: {first.criterion}."
        show.verdict(Status.SUBSTANTIAL, said, words="Forecast", hatched=True)
    grids.table(criteria, [*shown, "note"], words)
    margin_of = {f"Margin: {name}": own for name, own in margins.groupby("criterion", sort=False)}
    band_of = {str(name): own for name, own in bands.groupby("quantity", sort=False)}
    tightest = sorted(margin_of, key=lambda name: margin_of[name].median_pct.fillna(np.inf).min())
    name = st.selectbox("Forecast of", [*tightest, *band_of], width=430, **kept.bound("of"))
    if name in margin_of:
        rows = margin_of[name].rename(columns=lambda column: column.removesuffix("_pct"))
        base.draw(strength.ahead(rows, "Margin (%)", 0, "Limit"), empty=UNFORECAST)
    elif name in band_of:
        rows = band_of[name]
        title = base.safe(f"{name} ({rows.unit.iloc[0]})")
        base.draw(strength.ahead(rows, title, rows.as_built.iloc[0], "As built"), empty=UNFORECAST)
    show.bullets(map(show.days_in, found.notes))


def actions(chosen: Chosen) -> None:
    result = chosen.result
    if not result.still_water:
        show.text(UNDRAWN)
        return
    st.subheader("Still-water moment that she can carry")
    show.metrics(
        *(
            (
                f"{still.way.capitalize()}; approved {quantity(still.approved_knm, 'kN·m')}",
                quantity(still.capacity_knm, "kNm")
                if still.capacity_knm is not None
                else show.UNKNOWN,
                "" if still.share_pct is None else f"{still.share_pct:.0f}% of the approved",
            )
            for still in result.still_water
        )
    )
    limits = [
        f"{s.way.capitalize()}: set by {s.limited_by}." for s in result.still_water if s.limited_by
    ]
    show.bullets([*limits, *dict.fromkeys(s.note for s in result.still_water if s.note)])
    st.subheader("Steel that restores the section")
    best = girder_repair(chosen.assessment, result.section)
    aim = f"The criterion that is reached first: {best.aim}. " * bool(best.aim)
    show.text(show.days_in(aim + best.note))
    if len(best.members):
        columns = [
            "member",
            "side",
            "frame_from",
            "frame_to",
            "gain_pct_per_t",
            "gain_pct",
            "mass_kg",
            "length_m",
            "estimated",
        ]
        row = grids.grid(best.members, columns, click="best", words={"estimated": "Not gauged"})
        if row is not None:
            address.open_part(chosen.assessment, best.members.part_ids[row][0])


TABS = {
    "Section": section,
    "Ultimate strength": properties,
    "Engineering margins": engineering,
    "Buckling": buckling,
    "Torsion": torsion,
    "Over her life": behind,
    "Outlook": ahead,
    "What to do": actions,
}


def along_the_ship(assessment: Assessment) -> None:
    along = margin_along(assessment)
    if along.rows.margin_pct.isna().all():
        return  # the banner says why
    if len(along.rows) > 1 or (len(along.rows) and along.in_metres):
        st.subheader("Along the ship")
        base.draw(margin_along_the_ship(along))
        unplaced = f" With no frame, and so not shown: {', '.join(along.unplaced)}."
        show.note("Nothing is known between these frames." + unplaced * bool(along.unplaced))


latest = address.ship()
assessment = address.dated(latest, address.heading(latest, "Hull girder"))
overall = girder_verdict(assessment)
with st.spinner("Solving the sections"):
    results = {result.section: result for result in girder(assessment)}
cautions = [line for result in results.values() for line in result.cautions]
show.passed(overall.passed, overall.summary, cautions)
if not results:
    show.text(
        "Describe her section on the Model page or in her workbook, or import TM2 and TM3 forms."
    )
    st.stop()
along_the_ship(assessment)
names = list(results)
worst = names.index(overall.worst.section) if overall.worst else 0
chosen_section, control = kept.one_of("section", names, names[worst])
if len(names) > 1:
    st.selectbox("Section", width=300, **control)
result = results[chosen_section]
st.subheader("In-service criteria")
checks_table(result.criteria)
share = show.figure(result.gauged_area_share, ".0%")
show.note(f"Share of the area of {result.section} that was gauged: {share}.")
show.bullets(result.problems)
show.tabs(TABS, Chosen(assessment, result))
if result.assumptions:
    with st.expander("Assumptions"):
        show.bullets(result.assumptions)
