"""One part's life: readings, limits, forecast, working and findings."""

from dataclasses import asdict
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from dashboards import access, address, entries, finder, findings, grids, kept, show
from dashboards.charts import base, life, strip
from dashboards.dock import correcting, decisions
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.members import (
    PartRecord,
    defect_reasons,
    find_parts,
    gauged_first,
    part_record,
)
from monitor.usecases.assess.strips import strip_of
from monitor.usecases.intake.settling import unreached
from monitor.usecases.plan.forecast import forecast, last_known, part_band
from monitor.usecases.session import Action
from monitor.vocabulary.inch_steps import steps_in_unit
from monitor.vocabulary.locations import extent_words
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.rounding import for_writing
from monitor.vocabulary.terms import STATUS_WORDS, ReadingKind, Status

LISTED_NAMES = 3000  # a longer list of choices is slow to send; the Members page searches all
LIKELY: dict[str, str] = {
    Status.RENEW: "it is likely to need renewal",
    Status.SUBSTANTIAL: "substantial corrosion is likely",
    Status.ACCEPTABLE: "its thickness is likely to be acceptable",
}
READING_WORDS = {"decides": "In force", "number": "Reading no."}


def chosen_part(latest: Assessment) -> int:
    """The address's, or else the worst. Draws the controls that choose another."""
    ranked = gauged_first(latest)
    query = [st.query_params.get(name, "") for name in ("member", "side", "part")]
    wanted = find_parts(latest, *query) if query[0] else ranked.index[:1]
    part_id = int(ranked.index[ranked.index.isin(wanted)][0])
    name = str(ranked.member[part_id])
    names = list(dict.fromkeys([*ranked.member.head(LISTED_NAMES), name]))
    own = latest.parts[latest.parts.member == name]
    words = dict(zip(own.index.tolist(), own.side.map(finder.SIDES) + ", " + own.part, strict=True))
    with st.container(horizontal=True):
        other = st.selectbox(
            "Member, worst first", names, names.index(name), key=show.fresh("member"), width=390
        )
        ids = list(words)
        sibling = st.selectbox(
            "Side and part",
            ids,
            ids.index(part_id),
            words.__getitem__,
            key=show.fresh("part"),
            width=170,
        )
    if other != name:
        sibling = ranked.index[ranked.member == other][0]
    if sibling != part_id or not query[0]:
        st.query_params.update(address.member_query(latest.parts.loc[[sibling]].iloc[0]))
        st.rerun()
    return part_id


def sentence(record: PartRecord) -> str:
    part, rows = record.part, record.locations
    if part.status == Status.NOT_GAUGED:
        return "Its thickness is not known."
    rows = rows[(rows.lowest_mm == part.lowest_mm) & (rows.kind == ReadingKind.GENERAL)]
    if rows.empty:
        return "It has no thickness that can be relied on."
    lowest = rows.sort_values("gauged_on").iloc[-1]
    how = "Renewed at" if lowest.basis == "renewal" else "Lowest reading"
    where = f" ({lowest.location})" * bool(lowest.location)
    said = (
        f"{how} {show.figure(part.lowest_mm, '.2f', 'mm')}{where} on {show.day(lowest.gauged_on)}"
    )
    if pd.isna(part.margin_mm):
        return f"{said}."
    way = "below" if part.margin_mm < 0 else "above"
    margin_mm = for_writing("margin_mm", part.margin_mm)
    return f"{said}: {show.figure(abs(margin_mm), '.2f', 'mm')} {way} the renewal limit."


def likely(latest: Assessment, part_id: int, day: date) -> None:
    """The forecast that coloured its tile. What was gauged follows under it."""
    part = forecast(latest, day).parts.loc[[part_id]].iloc[0]
    outcome = LIKELY.get(part.status, "it cannot be judged")
    said = f"By {show.day(day)}, with no steel renewed, {outcome}."
    lowest = show.figure(part.lowest_mm, ".2f", "mm")
    chance = show.figure(part.probability_renew, ".0%")
    line = (
        f"Its lowest reading is likely to be {lowest}. The chance of renewal by then is {chance}."
    )
    show.verdict(part.status, said, [line] * pd.notna(part.lowest_mm), "Forecast", hatched=True)


def outlook(
    assessment: Assessment, part_id: int
) -> tuple[pd.DataFrame, list[tuple[str, str, str]]]:
    """The forecast's band and its figures, or the reason why there are none."""
    try:
        year = (last_known(assessment) or date.today()).year
        band = part_band(assessment, part_id, date(year + address.FORECAST_YEARS, 12, 31))
        if band.empty:
            return band, []
        row = forecast(assessment, date(year + 5, 12, 31)).parts.loc[[part_id]]
    except Refused as refusal:
        return pd.DataFrame(), [("Forecast", "None", str(refusal))]
    ahead = row.iloc[0]
    long_term, short_term = (
        show.figure(ahead[f"{term}_term_rate_mm_per_year"], ".3f", "mm/year")
        for term in ("long", "short")
    )
    due = ahead.renewal_due
    beyond = show.UNKNOWN if pd.isna(ahead.renewal_mm) else "not in sight"
    condemned = assessment.parts.status[part_id] == Status.RENEW
    earliest = None if condemned else ahead.renewal_earliest
    return band, [
        (
            "Forecast rate",
            show.figure(ahead.rate_mm_per_year, ".3f", "mm/year"),
            f"long-term {long_term}, short-term {short_term}",
        ),
        (
            "Renewal due",
            "Now" if condemned else beyond if pd.isna(due) else f"{due:%b %Y}",
            "" if pd.isna(earliest) or earliest == due else f"a 5% chance by {earliest:%b %Y}",
        ),
    ]


def sources(record: PartRecord) -> None:
    rows = record.readings.assign(reading_mm=record.readings.gauged_mm)[::-1]
    if rows.empty:
        show.text("There are no readings of this part.")
    else:
        occasional = ["location", "intensity_pct", "extent_mm", "mark", "note"]
        filled = [name for name in occasional if (rows[name].notna() & rows[name].ne("")).any()]
        columns = ["date", "reading_mm", "kind", *filled, "decides", "file", "sheet", "cell"]
        grids.grid(rows, [*columns, "named", "number"], words=READING_WORDS)
    if len(record.renewals):
        st.subheader("Repairs")
        rows = record.renewals.assign(extent=extent_words(record.renewals))
        grids.table(rows, ["date", "kind", "extent", "thickness_mm", "grade"])


def locations(assessment: Assessment, record: PartRecord, part_id: int) -> None:
    rows = record.locations
    if not rows.location.any():
        return
    st.subheader("By location")
    if laid_out := strip_of(assessment, part_id):
        base.draw(strip.along(laid_out, record.part), key="strip")
        show.note("Nothing is known of the steel between the readings.")
    marks = (", " + rows.mark).str.removesuffix(", ")
    what = rows.kind.mask(rows.basis == "renewal", "new steel") + marks
    rows = rows.assign(location=rows.location.replace("", "Not given"), kind=what)
    columns = ["location", "kind", "gauged_on", "lowest_mm", "margin_mm", "status", "file", "cell"]
    grids.table(rows, columns, {"gauged_on": "Date"})
    if part_id in unreached(assessment).part_id.to_numpy() or record.part.doubt:
        address.link("settle", "Settle or correct what is in question")


def details(assessment: Assessment, record: PartRecord, part_id: int) -> None:
    may_record = access.session().may(Action.RECORD)
    names = [
        "Working",
        "Readings and cells",
        "Findings",
        "Decisions",
        *["Record a repair"] * may_record,
    ]
    working, readings, seen, decided, *repair = kept.tabs(names)
    with working:
        grids.table(
            pd.DataFrame(map(asdict, steps_in_unit(record.steps, show.thickness_unit()))),
            words={"name": "Step"},
        )
    with readings:
        if readings.open:
            sources(record)
            if may_record and len(record.readings):
                correcting.form(assessment.particulars.name, record.readings)
    with decided:
        if decided.open:
            decisions.of_a_part(assessment.as_of(None), part_id)
    with seen:
        findings.listed(assessment, record.findings)
        if may_record:
            findings.form(assessment.particulars.name, part_id)
        elif record.findings.empty:
            show.text("There are no findings on this part.")
    for tab in repair:
        with tab:
            entries.renewal_form(assessment.particulars.name, part_id, record.part)


def grade_words(part: "pd.Series[Any]") -> str:
    if part.renewed_grade in ("", part.grade):
        return f"grade {part.grade}" * bool(part.grade)
    return f"renewed in grade {part.renewed_grade}" + f", built in {part.grade}" * bool(part.grade)


def page(latest: Assessment) -> None:
    head = st.container()
    part_id = chosen_part(latest)
    part = latest.parts.loc[[part_id]].iloc[0]
    ends = dict.fromkeys(f"{at:g}" for at in (part.frame_from, part.frame_to) if pd.notna(at))
    frames, grade = f"Fr. {' to '.join(ends)}" * bool(ends), grade_words(part)
    about = (finder.SIDES[part.side], part.part, part.category, part.profile, grade, frames)
    spaces = " / ".join(filter(None, (part.space_1, part.space_2)))
    with head:
        beside = address.heading(latest, part.member, " · ".join(filter(None, (*about, spaces))))
    assessment = address.dated(latest, beside, forecasts=True)
    if part_id not in assessment.parts.index:
        show.text("On that day, no report had named this member yet.")
        return
    record = part_record(assessment, part_id)
    part = record.part
    band, forecasts = outlook(assessment, part_id)
    open_findings = int(record.findings.open.sum())
    lines = (
        part.rule
        and f"{part.rule}." + f" Limit from: {part.limit_source}." * bool(part.limit_source),
        "This limit rests on a value that has not been checked against the rule text."
        * bool(part.unchecked),
        part.note,
        part.decision and f"By the surveyor: {show.days_in(part.decision)}.",
        f"By its readings alone: {STATUS_WORDS[part.computed_status].lower()}."
        * (part.computed_status != part.status),
        "Below the owner's own limit." * (part.owner_status == Status.RENEW),
        f"It has {counted(open_findings, 'open finding')}. See Findings." * bool(open_findings),
    )
    said = [sentence(record), *filter(None, lines)]
    if future := address.ahead(latest):
        likely(latest, part_id, future)
    if reason := defect_reasons(assessment.parts.loc[[part_id]]).iloc[0]:
        said = [reason, *filter(None, (line.replace(reason, "").strip() for line in said))]
    elif part.status == Status.RENEW and part.note and not part.margin_mm < 0:
        said.sort(key=lambda line: line != part.note)  # not its figure, but this, condemns it
    if part.status in (Status.ACCEPTABLE, Status.NOT_GAUGED) and part.finding:
        first = "Damage is open on this part. Class judges it, whatever the thickness."
        show.verdict(Status.NO_LIMIT, first, said, f"Open {part.finding}")
    else:
        in_doubt = part.status == Status.NO_LIMIT and bool(part.doubt)
        show.verdict(part.status, said[0], said[1:], "In doubt" * in_doubt)
    base.draw(
        life.thickness(record, band, assessment.particulars.delivery_date),
        empty="No thickness of this part is on record, as built or as gauged.",
    )
    show.metrics(
        ("As built", show.figure(part.as_built_mm, ".2f", "mm")),
        ("Mean thickness", show.figure(part.gauged_mm, ".2f", "mm")),
        ("Allowance used", show.figure(part.allowance_used, ".0%"), "by the lowest reading"),
        *forecasts,
    )
    locations(assessment, record, part_id)
    details(assessment, record, part_id)


ship = address.ship()
if ship.parts.empty:
    address.heading(ship, "Member")
    address.link("import", "There are no members yet: import a ship workbook, or a survey")
else:
    page(ship)
