"""Every part, worst first; and two surveys side by side."""

import streamlit as st

from dashboards import address, downloads, finder, grids, kept, show
from monitor.surveys.held import whole_surveys
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.comparison import compare_surveys
from monitor.usecases.assess.members import defect_reasons, gauged_first, member_list, verdict_of
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status

LISTED = [
    "member", "side", "part", "status", "allowance_used", "as_built_mm", "gauged_mm", "lowest_mm",
    "renewal_mm", "margin_mm", "gauged_on", "figure_age_years", "space", "category",
    "grade", "substantial_mm", "limit_source", "rule", "note",
]  # fmt: skip
# On the page, what decides comes before the edge of the screen. The download keeps its order.
FIRST = [
    "member", "side", "part", "status", "lowest_mm", "renewal_mm", "margin_mm", "reason",
]  # fmt: skip
# Shown only for a ship that has them.
OCCASIONAL = ["owner_limit_mm", "owner_status", "required_net_mm", "required_margin_mm"]
MARKS = ["finding", "decision", "lesser_grade"]
COMPARED = [
    "member", "side", "part", "loss_mm", "rate_mm_per_year", "as_built_mm", "earlier_gauged_mm",
    "later_gauged_mm", "earlier_status", "later_status", "renewed", "space",
]  # fmt: skip


def listed(assessment: Assessment) -> None:
    rows = member_list(assessment, gauged_first(assessment))
    rows = rows.rename(columns={"age_years": "figure_age_years"}).assign(reason=defect_reasons)
    columns = LISTED + [
        name for name in OCCASIONAL if (rows[name].notna() & rows[name].ne("")).any()
    ]
    marked = [name for name in MARKS if rows[name].ne("").any()]
    columns[4:4] = [*marked, *["computed_status"] * ("decision" in marked)]
    rows = chosen.of(rows)
    if rows.empty:
        show.text("No part fits these filters.")
        return
    if rows.reason.ne("").any():
        columns.insert(columns.index("margin_mm") + 1, "reason")
    counts = rows.status.value_counts()
    damaged = counted(open_ := rows.finding.ne("").sum(), "part has", "parts have")
    thickness = verdict_of({status: int(counts.get(status, 0)) for status in Status})
    show.text(thickness + f" Apart from thickness, {damaged} an open finding." * bool(open_))
    shown = [name for name in dict.fromkeys([*FIRST, *columns]) if name in columns]
    address.open_part(assessment, grids.grid(rows, shown, click="members", rows=16))
    show.note(
        "Worst first, then those not gauged. Click a row to open the member. "
        "A part's status follows its lowest reading."
    )
    grids.download(rows, columns, downloads.file_name(assessment.particulars.name, "members"))


def compared(assessment: Assessment) -> None:
    days = [survey.last for survey in whole_surveys(assessment.surveys)]
    if len(days) < 2:
        show.text("Two surveys are needed for this, and fewer are on record.")
        return
    with st.container(horizontal=True):
        later = st.selectbox(
            "Survey", days[:0:-1], format_func=show.day, width=220, **kept.bound("survey")
        )
        before = [day for day in days[::-1] if day < later]
        earlier = st.selectbox(
            "Compared with", before, format_func=show.day, width=200, **kept.bound("before")
        )
    rows = chosen.of(compare_surveys(assessment, earlier, later), "later_status")
    both = rows.loss_mm.notna()
    show.metrics(
        ("Gauged both times", f"{both.sum():,}", f"of {counted(len(rows))}"),
        ("Mean diminution since", show.figure(rows.loss_mm.mean(), ".2f", "mm")),
        ("Mean rate", show.figure(rows.rate_mm_per_year.mean(), ".3f", "mm/year")),
        ("Renewed since", f"{rows.renewed.sum():,}", f"of {counted(len(rows))}"),
    )
    address.open_part(assessment, grids.grid(rows, COMPARED, click="compared"))
    show.note("The greatest diminution comes first. None is shown across a renewal.")
    name = downloads.file_name(assessment.particulars.name, earlier, "to", later)
    grids.download(rows, COMPARED, name)


latest = address.ship()
beside = address.heading(latest, "Members")
known = address.dated(latest, beside)
chosen = finder.filters(known)
show.tabs({"All parts": listed, "Compare two surveys": compared}, known)
