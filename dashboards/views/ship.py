"""The verdict in one sentence, then the picture."""

from datetime import date

import pandas as pd
import streamlit as st

from dashboards import address, grids, kept, show
from dashboards.charts import base, hull
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.decisions import conditions_of_class
from monitor.usecases.assess.girder import girder_verdict, section_outlines
from monitor.usecases.assess.girder_results import VERDICT_WORDS
from monitor.usecases.assess.maps import maps
from monitor.usecases.assess.members import defect_reasons, gauged_first
from monitor.usecases.assess.spaces import space_of
from monitor.usecases.assess.verdict import open_findings
from monitor.usecases.plan.forecast import forecast
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status

WORST = 8
BUTTONS = 7  # more pictures than this are chosen from a list


def as_gauged(assessment: Assessment) -> pd.DataFrame:
    then = f"On {show.day(assessment.on)}: " if assessment.on else ""
    show.of_the_ship(assessment, then)
    return assessment.parts


def as_forecast(latest: Assessment, day: date) -> pd.DataFrame:
    ahead = forecast(latest, day)
    show.forecast(ahead)
    return ahead.parts.assign(finding=latest.parts.finding)  # time mends no crack


def choose(to_renew: dict[str, int], usual: str) -> str:
    """Each picture says how much it has to renew, so that a clean one misleads nobody."""
    titles = {f"{title} ▲{count}" if count else title: title for title, count in to_renew.items()}
    asked = st.query_params.get("picture", "")
    chosen = asked if asked in to_renew else usual
    options = kept.following("picture", titles, chosen)
    options["label_visibility"] = "collapsed"
    if len(titles) > BUTTONS:
        st.selectbox("Picture", width=360, **options)
    else:
        st.segmented_control("Picture", required=True, format_func=show.label, **options)
    return chosen


def first_to_show(latest: Assessment, drawn: dict[str, "pd.Index[int]"]) -> str:
    """One that shows the worst steel. By today's, so that the slider never changes it."""
    status = latest.parts.status
    worst = Status.RENEW if latest.counts[Status.RENEW] else Status.SUBSTANTIAL
    wasted = status.index[status == worst]
    # Spaces holds every part, but does not show where on the ship it lies.
    titles = sorted(drawn, key=lambda title: title == "Spaces")
    return next((title for title in titles if wasted.isin(drawn[title]).any()), next(iter(drawn)))


def picture(assessment: Assessment, state: pd.DataFrame, watermark: str) -> None:
    layouts = {layout.title: layout for layout in maps(assessment)}
    sections = {f"Section {found.section}": found for found in section_outlines(assessment)}
    drawn = {title: layout.boxes.index for title, layout in layouts.items()}
    drawn |= {
        title: pd.Index(found.drawing.part_ids.explode()) for title, found in sections.items()
    }
    # As gauged, a section shows what is in force at its own frame.
    states = dict.fromkeys(drawn, state)
    states |= {title: found.parts for title, found in sections.items() if not watermark}
    renew = {title: own.index[own.status == Status.RENEW] for title, own in states.items()}
    to_renew = {title: int(renew[title].isin(ids).sum()) for title, ids in drawn.items()}
    chosen = choose(to_renew, first_to_show(latest, drawn))
    if chosen in sections:
        chart = hull.section_by_allowance(sections[chosen].drawing, states[chosen])
        notes = sections[chosen].problems
    else:
        chart, notes = hull.tile_map(layouts[chosen], state), (layouts[chosen].note,)
    if watermark:
        corner = {"xref": "paper", "yref": "paper", "x": 0, "y": 1, "yanchor": "bottom"}
        chart.add_annotation(text=f"<b>{watermark}</b>", showarrow=False, **corner)
    show.colour_key()
    address.open_part(assessment, base.clicked(chart, "tiles"), address.ahead(assessment))
    show.note(" ".join(["Click a member to open it. ▲ counts a picture's parts to renew.", *notes]))


def figures(assessment: Assessment) -> None:
    counts, girder = assessment.counts, girder_verdict(assessment)
    total = sum(counts.values())
    margin, of_all = girder.margin_pct, f"of {counted(total)}"
    show.metrics(
        ("To renew", f"{counts[Status.RENEW]:,}", of_all),
        ("Substantial corrosion", f"{counts[Status.SUBSTANTIAL]:,}", of_all),
        ("Gauged or renewed", f"{total - counts[Status.NOT_GAUGED]:,}", of_all),
        (
            "Hull girder",
            VERDICT_WORDS[girder.passed],
            "" if margin is None else f"least margin {margin:+.2f}%",
        ),
    )


def worst_parts(assessment: Assessment, worst: pd.DataFrame) -> None:
    st.subheader("Worst parts")
    if worst.empty:
        show.text("Nothing has been gauged, so no part can be ranked.")
        return
    worst = worst.assign(space=space_of(assessment), reason=defect_reasons)
    columns = ["member", "side", "part", "status", *["reason"] * bool(worst.reason.ne("").any())]
    columns += ["lowest_mm", "renewal_mm", "allowance_used", "space", "gauged_on"]
    address.open_part(assessment, grids.grid(worst, columns, click="worst"))


latest = address.ship()
address.heading(latest)
top = st.container()
assessment = address.timeline(latest)
future = address.ahead(latest)
with top:
    state = as_forecast(latest, future) if future else as_gauged(assessment)
if state.empty:
    address.link("import", "Import her ship workbook, or a survey")
    st.stop()
picture(assessment, state, f"FORECAST FOR {show.day(future).upper()}" if future else "")
if future:
    address.link("forecast", "Each part's forecast")
else:
    figures(assessment)
    worst = gauged_first(assessment).head(WORST)
    worst_parts(assessment, worst[(worst.status != Status.NOT_GAUGED) | (worst.finding != "")])
    with st.container(horizontal=True):
        address.link("member", "The worst member's history", **address.member_query(worst.iloc[0]))
        address.link("members", "All members")
        if damage := open_findings(assessment):
            words = counted(damage, "open finding")
            address.link("members", words, **address.carried(), only="finding")
        if conditions := len(conditions_of_class(assessment)):
            words = counted(conditions, "condition of class", "conditions of class")
            address.link("members", words, **address.carried(), only="decision")
        if assessment.parts.doubt.ne("").any():
            address.link("settle", "Correct or confirm the numbers in doubt")
        address.link("plan", "Plan the docking")
        address.link("reports", "Condition report")
