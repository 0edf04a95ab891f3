"""The outlook and the steel plan. They run from the records, so today's date plays no part."""

from datetime import date

from monitor.reports import charts
from monitor.reports.blocks import Block, Bullets, Field, Heading, Picture, Table, Text
from monitor.reports.condition.common import in_number_order
from monitor.surveys.calendar import PERIOD_MONTHS, Window, add_months
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.docking import Reason, plan, steel_by_year
from monitor.usecases.plan.extent import unfinished
from monitor.usecases.plan.forecast import basis_notes, last_known
from monitor.usecases.plan.outlook import outlook, sections
from monitor.usecases.plan.schedule import schedule
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import SurveyType

_YEARS = 6


def _following(assessment: Assessment, kind: SurveyType) -> Window | None:
    since = assessment.last_survey or assessment.on or date.today()
    windows = (entry.window for entry in schedule(assessment, since).entries)
    return next((it for it in windows if it.kind is kind and it.opens > since), None)


def next_surveys(assessment: Assessment) -> str:
    found = (_following(assessment, it) for it in (SurveyType.INTERMEDIATE, SurveyType.SPECIAL))
    windows = sorted(filter(None, found), key=lambda window: window.closes)
    said = [f"{window.name}: {window.opens} to {window.closes}." for window in windows]
    begun, _ = unfinished(assessment, assessment.last_survey or date.today())
    if begun and begun.kind is SurveyType.SPECIAL:
        said.insert(0, f"{begun.name} is unfinished, and due by {begun.closes}.")
    return " ".join(said) or "Not known, since the delivery date is not given."


def ahead(assessment: Assessment) -> list[Block]:
    blocks: list[Block] = [Heading("Outlook and steel plan")]
    start = last_known(assessment)
    if start is None or assessment.history.empty:
        return [*blocks, Text("Nothing has been gauged, so nothing can be forecast or planned.")]
    blocks.append(
        Text("This part is a forecast, not a measurement. It changes no verdict.", leads=True)
    )
    notes: list[str] = []
    try:
        blocks += _by_year(assessment, start)
        blocks += _girder(assessment, start, notes) if sections(assessment) else []
    except Refused as refusal:
        blocks.append(Text(str(refusal)))
    try:
        blocks += _plan(assessment, start, notes)
    except Refused as refusal:
        blocks.append(Text(str(refusal)))
    if notes:
        blocks += [
            Heading("What the forecast rests on", 3),
            Bullets([*dict.fromkeys(notes)], small=True),
        ]
    return blocks


def _by_year(assessment: Assessment, start: date) -> list[Block]:
    steel = steel_by_year(assessment, _YEARS, start.year)
    fields = {
        "year": Field("Year"),
        "parts": Field("Parts expected", 10, 1),
        "unweighed": Field("Of which unweighed", 10, 1),
        "mass_t": Field("Mass (t)", 10, 1),
    }
    if not steel["unweighed"].any():
        del fields["unweighed"]
    return [
        Heading("Steel expected to reach its limit", 2),
        Table(fields, steel.assign(year=steel["year"].astype(str), mass_t=steel["mass_kg"] / 1000)),
        Text("The first year takes in the steel that is already beyond its limit.", small=True),
    ]


def _girder(assessment: Assessment, start: date, notes: list[str]) -> list[Block]:
    found = outlook(assessment)
    general = basis_notes(assessment, start)
    notes += [note if note in general else f"Hull girder: {note}" for note in found.notes]
    rows = found.criteria[found.criteria["decides"]]
    told = rows["probability"].notna()
    no_year = told.map({True: f"After {found.end.year}", False: "Not known"})
    years = {
        name: rows[name].astype(str).mask(rows[name].isna(), no_year)
        for name in ("earliest_year", "likely_year")
    }
    fields = {
        "criterion": Field("In-service criterion", 34),
        "margin_pct": Field("Margin as measured (%)", 14, 2),
        "earliest_year": Field("Reached at the earliest (5%)", 16, 0),
        "likely_year": Field("Reached at even odds", 14, 0),
        "chance": Field(f"Chance by {found.end.year} (%)", 13, 0),
    }
    blocks: list[Block] = [
        Heading("Hull girder, if no steel is renewed", 2),
        Table(fields, rows.assign(**years, chance=100 * rows["probability"]), by="section"),
    ]
    margins = found.margins.merge(rows.loc[rows["margin_pct"].notna(), ["section", "criterion"]])
    if len(margins):
        least = margins.nsmallest(1, "median_pct")[["section", "criterion"]]
        section, criterion = least.iloc[0]
        caption = f"Forecast of the criterion left with the least margin. {section}: {criterion}."
        blocks.append(Picture(charts.margins_svg(margins.merge(least)), "svg", caption))
    return blocks


def _plan(assessment: Assessment, start: date, notes: list[str]) -> list[Block]:
    special = _following(assessment, SurveyType.SPECIAL)
    if special is not None and special.due > start:
        until, aim = special.due, "until the next special survey"
    else:
        until, aim = add_months(start, PERIOD_MONTHS), "five years"
    found = plan(assessment, start, until)
    notes += found.notes
    # The cost is the owner's own estimate, and no business of those who read this report.
    size, outcome = found.summary[0], found.summary[-1]
    blocks: list[Block] = [
        Heading(f"Steel to renew now, to last {aim}", 2),
        Text(f"{size} {outcome}"),
        *([Bullets(found.warnings)] if found.warnings else []),
    ]
    if found.items.empty:
        return blocks
    masses = {
        name: found.by_space[f"{name}_kg"] / 1000 for name in ("mass", "mass_low", "mass_high")
    }
    totals = {
        "space": Field("Space", 36),
        "items": Field("Items", 10, 0),
        "unweighed": Field("Unweighed", 12, 0),
        "mass": Field("Mass (t)", 12, 2),
        "mass_low": Field("Range from (t)", 14, 2),
        "mass_high": Field("Range to (t)", 14, 2),
    }
    rows = found.by_space.assign(**masses)
    if not rows["unweighed"].any():
        del totals["unweighed"]
    blocks.append(Table(totals, rows[rows["items"] > 0].sort_values("space", key=in_number_order)))
    reasons = found.items["reason"].value_counts()
    said = ", ".join(f"{reasons[it]:,} {it.value}" for it in Reason if it in reasons)
    blocks.append(
        Text(f"Items by reason: {said}. The docking plan's steel list gives each item.", small=True)
    )
    return blocks
