"""Where steel was gauged, what was found, and how it has changed."""

import numpy as np
import pandas as pd

from monitor.reports.blocks import (
    PASSES,
    SHORT_STATUSES,
    Badge,
    Block,
    Field,
    Heading,
    Table,
    Text,
    day,
)
from monitor.reports.condition import common
from monitor.reports.condition.common import AS_BUILT, LIMIT, LOWEST, MARGIN, NAME
from monitor.surveys.extent import Outcome
from monitor.surveys.held import whole_surveys
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.comparison import compare_surveys
from monitor.usecases.assess.members import worst_first
from monitor.usecases.plan.extent import shortfall
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import STATUS_RANK, ReadingKind, Status

_GREATEST_LOSSES = 15
_OUTCOMES = {
    Outcome.SHORT: Badge("Short", PASSES[False].colour),
    Outcome.CANNOT_TELL: Badge("Cannot tell", PASSES[None].colour),
}
_COUNTS = {
    "parts": Field("Parts", 8, 0),
    "now": Field("Gauged at this survey", 11, 0),
    "before": Field("Known from other dates", 12, 0),
    "never": Field("Not gauged", 9, 0),
    "no_limit": Field("No limit known", 9, 0),
    "substantial": Field("Substantial corrosion", 11, 0),
    "renew": Field("Renew", 8, 0),
}


def extent(assessment: Assessment) -> list[Block]:
    blocks: list[Block] = [Heading("Extent of gauging", new_page=True)]
    if assessment.surveys.empty:
        return [*blocks, Text("No survey is on record, so no steel has been gauged.")]
    readings = assessment.readings.groupby("survey_id")["gauged_mm"].count()
    surveys = pd.DataFrame(
        {
            **vars(survey),
            "date": survey.dates,
            "survey_type": survey.survey_type.capitalize(),
            "readings": readings.reindex(survey.day_ids).sum(),
        }
        for survey in whole_surveys(assessment.surveys)
    )
    fields = {
        "date": Field("Date", 11),
        "survey_type": Field("Survey", 12),
        "firm": Field("Gauging firm", 22),
        "operator": Field("Operator", 14),
        "report_no": Field("Report no.", 16),
        "place": Field("Port", 14),
        "readings": Field("Readings", 10, 0),
    }
    blank = {name: {"": "–"} for name in ("survey_type", "firm", "operator", "report_no", "place")}
    surveys = surveys.replace(blank)
    blocks += [Heading("Surveys on record", 2), Table(fields, surveys), *_shortfalls(assessment)]
    if len(assessment.parts):
        blocks += [Heading("By space", 2), counts_by(assessment, "space")]
        blocks += [Heading("By structure", 2), counts_by(assessment, "category")]
    return blocks


def _shortfalls(assessment: Assessment) -> list[Block]:
    heading = Heading("Against the class minimum", 2)
    gaps = shortfall(assessment)
    if not gaps:
        said = (
            "No shortfall was found. The minimum extent is checked only for a gauging that belongs "
            "to a periodical survey, and only against the members on record."
        )
        return [heading, Text(said)]
    rows = pd.DataFrame([vars(gap) for gap in gaps])
    rows["detail"] = rows["detail"].str[:1].str.upper() + rows["detail"].str[1:]
    fields = {
        "requirement": Field("Requirement", 32),
        "outcome": Field("Outcome", 12, badges=_OUTCOMES),
        "detail": Field("Why", 36),
        "rule": Field("Rule", 20),
    }
    return [heading, Table(fields, rows, by="survey")]


def counts_by(assessment: Assessment, column: str) -> Table:
    parts, now = common.located(assessment), common.gauged_now(assessment)
    known = parts["gauged_mm"].notna() | now
    counts = pd.DataFrame(
        {
            "parts": 1,
            "now": now,
            "before": known & ~now,
            "never": ~known,
            **{it: parts["status"] == it for it in ("no_limit", "substantial", "renew")},
        }
    )
    rows = counts.groupby(_names(parts[column]).rename("name")).sum().reset_index()
    rows = rows.sort_values("name", key=common.in_number_order)
    whole = counts.sum().to_frame().T.assign(name="Whole ship")
    heading = "Space" if column == "space" else "Structure"
    return Table({"name": Field(heading, 32), **_COUNTS}, pd.concat([rows, whole]), totals=1)


def _names(words: "pd.Series[str]") -> "pd.Series[str]":
    if words.name == "space":
        return words
    return words.map({word: word[:1].upper() + word[1:] or "Not given" for word in words.unique()})


def wasted(assessment: Assessment, status: Status) -> Table:
    """UR Z10's extract of thickness measurements, for the parts of one status."""
    parts, defects = common.located(assessment), assessment.defects
    rows = common.with_limits(worst_first(parts[parts["status"] == status]))
    pitted = rows.index.isin(defects.loc[defects["kind"] == ReadingKind.PITTING, "part_id"])
    general = (rows["lowest_mm"] <= rows["substantial_mm"]) | ~pitted
    older = ~rows.index.isin(parts.index[common.gauged_now(assessment)]) & rows["gauged_on"].notna()
    remarks = rows["note"].mask(
        older, "Gauged " + rows["gauged_on"].map(day).astype(str) + ". " + rows["note"]
    )
    by_space = rows.groupby("space")["mass_kg"]
    weighed = status is Status.RENEW
    titles = {
        space: f"{space}: {counted(len(own))}" + f", {common.tonnes(own)}" * weighed
        for space, own in by_space
    }
    rows = rows.assign(
        title=rows["space"].map(titles).astype(str),
        loss_pct=100 * (1 - rows["lowest_mm"] / rows["as_built_mm"]),
        pattern=np.select([general & pitted, pitted], ["C, P", "P"], "C"),
        remarks=remarks,
    )
    fields = {
        **NAME,
        "as_built_mm": AS_BUILT,
        "limit": LIMIT,
        "lowest_mm": LOWEST,
        "margin_mm": MARGIN,
        "loss_pct": Field("Dim. (%)", 6, 1),
        "pattern": Field("Pattern", 9),
        **({"mass_kg": Field("Mass (kg)", 7, 0)} if weighed else {}),
        "remarks": Field("Remarks", 16),
    }
    return Table(fields, rows, by="title")


def _keyed(table: Table, nothing: str) -> list[Block]:
    """With each remark written once beneath, and its number in the rows."""
    rows = table.rows
    shown = rows["remarks"].head(common.MOST_ROWS)
    keys = {text: str(at) for at, text in enumerate(shown[shown != ""].unique(), 1)}
    fields = {name: field for name, field in table.fields.items() if name != "remarks"}
    if not keys:
        return common.listed(Table(fields, rows, table.by), nothing)
    fields["key"] = Field("Note", 5.5, 0)
    rows = rows.assign(key=rows["remarks"].map(keys).fillna(""))
    notes = pd.DataFrame({"key": list(keys.values()), "text": list(keys)})
    return [
        *common.listed(Table(fields, rows, table.by), nothing),
        Table({"key": Field("Note", 6), "text": Field("Remark", 94)}, notes),
    ]


def results(assessment: Assessment) -> list[Block]:
    counts = assessment.counts
    key = Text(
        "Margin is the lowest reading less the renewal thickness. Dim. is the diminution from "
        "the as-built thickness. Pattern: C is corrosion in general, P is pitting.",
        small=True,
        leads=True,
    )
    gauged = "No gauged part" if assessment.last_survey else "Nothing has been gauged, so no part"
    blocks: list[Block] = []
    for status, title, nothing in (
        (Status.RENEW, "Steel to renew", "is known to be beyond its limit"),
        (Status.SUBSTANTIAL, "Substantial corrosion", "is known to be substantially corroded"),
    ):
        blocks += [Heading(title), *[key] * bool(counts[status])]
        blocks += _keyed(wasted(assessment, status), f"{gauged} {nothing}.")
    if counts[Status.NO_LIMIT]:
        said = (
            "These parts were gauged, but could not be judged. They are not known to be acceptable."
        )
        blocks += [
            Heading(
                "Parts in doubt, or with no known limit"
                if len(assessment.doubts)
                else "Parts with no known limit"
            ),
            Text(said, leads=True),
        ]
        blocks += _keyed(wasted(assessment, Status.NO_LIMIT), "")
    return blocks


def _became_worse(rows: pd.DataFrame) -> "pd.Series[bool]":
    worse = rows["later_status"].map(STATUS_RANK) < rows["earlier_status"].map(STATUS_RANK)
    return worse & rows["later_status"].isin([Status.RENEW, Status.SUBSTANTIAL])


def _gauged_elsewhere(every: pd.DataFrame) -> list[Text]:
    """Wasted steel is often gauged at further points, and so has no diminution to list."""
    twice = every["earlier_gauged_mm"].notna() & every["later_gauged_mm"].notna()
    rows = every[twice & every["loss_mm"].isna() & ~every["renewed"]]
    if rows.empty:
        return []
    return [
        Text(
            f"This comparison leaves out {counted(len(rows))} that the two surveys "
            f"gauged at different locations. Of those, {_became_worse(rows).sum():,} passed into "
            "substantial corrosion or beyond the limit."
        )
    ]


def change(assessment: Assessment) -> list[Block]:
    blocks: list[Block] = [Heading("Change since the last survey")]
    gauged = set(assessment.gaugings["date"].drop_duplicates().dt.date)
    days = [it.last for it in whole_surveys(assessment.surveys) if gauged.intersection(it.days)]
    if len(days) < 2:
        return [
            *blocks,
            Text("Fewer than two gaugings are on record, so there is nothing to compare."),
        ]
    earlier, later = days[-2:]
    every = compare_surveys(assessment, earlier, later)
    both = every[every["loss_mm"].notna()]
    said = f"{counted(len(both))} were gauged at both the surveys of {earlier} and {later}"
    if renewed := int(every["renewed"].sum()):
        said += f", besides {renewed:,} renewed in between"
    if both.empty:
        none = Text(f"No steel was gauged at both the surveys of {earlier} and {later}.")
        return [*blocks, none, *_gauged_elsewhere(every)]
    both = both.assign(worse=_became_worse(both))
    blocks.append(
        Text(
            f"{said}. Their mean diminution is {both['loss_mm'].mean():.2f} mm, or "
            f"{both['rate_mm_per_year'].mean():.3f} mm a year, and {both['worse'].sum():,} of them "
            "passed into substantial corrosion or beyond their limit."
        )
    )
    blocks += _gauged_elsewhere(every)
    by_structure = both.groupby(_names(both["category"])).agg(
        parts=("loss_mm", "size"),
        mean=("loss_mm", "mean"),
        most=("loss_mm", "max"),
        rate=("rate_mm_per_year", "mean"),
        worse=("worse", "sum"),
    )
    structure = {
        "category": Field("Structure", 32),
        "parts": Field("Parts", 9, 0),
        "mean": Field("Mean diminution (mm)", 15, 2),
        "most": Field("Greatest diminution (mm)", 17, 2),
        "rate": Field("Mean rate (mm/year)", 19, 3),
        "worse": Field("Status worse", 12, 0),
    }
    greatest = {
        **NAME,
        "earlier_gauged_mm": Field(f"Mean in {earlier:%b %Y} (mm)", 10, 2),
        "later_gauged_mm": Field(f"Mean in {later:%b %Y} (mm)", 10, 2),
        "loss_mm": Field("Diminution (mm)", 11, 2),
        "earlier_status": Field("Was", 12.5, badges=SHORT_STATUSES),
        "later_status": Field("Became", 12.5, badges=SHORT_STATUSES),
    }
    return [
        *blocks,
        Table(structure, by_structure.sort_values("rate", ascending=False).reset_index()),
        Heading("The greatest diminution", 3),
        Table(greatest, both.head(_GREATEST_LOSSES)),
    ]
