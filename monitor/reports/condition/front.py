"""The cover, the one-page summary, and the conclusion that is signed."""

from dataclasses import replace
from typing import Any

import pandas as pd

from monitor.reports.blocks import (
    SHORT_STATUSES,
    STATUSES,
    Banner,
    Blanks,
    Block,
    Bullets,
    Cover,
    Field,
    Heading,
    Pairs,
    Signatures,
    Table,
    Text,
    Tiles,
    day,
)
from monitor.reports.condition import common
from monitor.reports.condition.ahead import next_surveys
from monitor.reports.condition.basis import data_warnings
from monitor.reports.condition.surface import latest_coatings
from monitor.surveys.extent import Outcome
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import girder, girder_verdict
from monitor.usecases.assess.members import worst_first
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.inputs import COVER_INPUTS
from monitor.usecases.plan.extent import shortfall
from monitor.vocabulary.messages import counted
from monitor.vocabulary.ships import PARTICULAR_LABELS
from monitor.vocabulary.terms import Coating, RuleSet, Status

_WORST_SHOWN = 8
NOT_GIVEN = "Not given"
_RULE_SETS: dict[str, str] = {
    RuleSet.CSR: "Harmonised CSR",
    RuleSet.CSR_BC: "CSR for bulk carriers",
    RuleSet.CSR_OT: "CSR for oil tankers",
    RuleSet.GROSS: "Gross scantlings",
}


def survey_title(assessment: Assessment) -> str:
    if assessment.surveys.empty:
        return "No survey on record" + (f" by {assessment.on}" if assessment.on else "")
    kind = assessment.surveys["survey_type"].iloc[-1].replace("other", "")
    return f"{kind} survey of {assessment.last_survey}".strip().capitalize()


def _written(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.10g}"
    return str(value or NOT_GIVEN)


def particulars(assessment: Assessment) -> list[tuple[str, str]]:
    ship = assessment.particulars
    said = {label: getattr(ship, name) for name, label in PARTICULAR_LABELS.items()}
    said["Ship type"] = ship.ship_type.capitalize()
    said["Rule set"] = _RULE_SETS.get(ship.rule_set)
    said |= {given.label: given.of(ship.inputs) for given in COVER_INPUTS}
    for seldom in ("Fleet", "Wastage table"):
        if not said[seldom]:
            del said[seldom]
    return [(label, _written(value)) for label, value in said.items()]


def cover(assessment: Assessment) -> list[Block]:
    items = particulars(assessment)
    if len(assessment.surveys):
        survey = assessment.surveys.iloc[-1]
        labels = {
            "firm": "Gauging firm",
            "report_no": "Gauging report",
            "place": "Place of gauging",
        }
        items += [(label, _written(survey[name])) for name, label in labels.items()]
    subtitle = survey_title(assessment)
    if assessment.on and assessment.last_survey not in (None, assessment.on):
        subtitle += f", with the records up to {assessment.on}"
    simulated = "The ship and its readings are simulated. " * bool(common.stamp(assessment))
    return [Cover(subtitle, items, simulated + common.NOT_APPROVAL)]


def banner(assessment: Assessment) -> Banner:
    verdict = ship_verdict(assessment)
    return Banner(replace(STATUSES[verdict.status], text=verdict.words), verdict.sentence)


def summary(assessment: Assessment) -> list[Block]:
    counts = [(f"{count:,}", STATUSES[status]) for status, count in assessment.counts.items()]
    blocks: list[Block] = [
        Heading("Summary", new_page=True),
        banner(assessment),
        Tiles(counts),
        Text(
            "Counts are of parts: a plate, or the web or flange of a stiffener, on one side of the "
            "ship. A part's status and margin follow its lowest figure in force.",
            small=True,
        ),
        Pairs(headlines(assessment)),
    ]
    gaps = ship_verdict(assessment).gaps
    if other := [gap for gap in gaps if girder_verdict(assessment).summary not in gap]:
        blocks += [Heading("What is not known", 3), Bullets(other)]
    parts = common.located(assessment)
    judged = parts["margin_mm"].notna() | (parts["status"] == Status.RENEW)
    fields = {
        **common.NAME,
        "as_built_mm": common.AS_BUILT,
        "limit": common.LIMIT,
        "lowest_mm": common.LOWEST,
        "margin_mm": common.MARGIN,
        "status": Field("Status", 13, badges=SHORT_STATUSES),
    }
    if judged.any():
        worst = common.with_limits(worst_first(parts[judged]).head(_WORST_SHOWN))
        blocks += [Heading("The worst parts", 3), *common.listed(Table(fields, worst), "")]
    return blocks


def headlines(assessment: Assessment) -> list[tuple[str, str]]:
    parts = common.located(assessment)
    to_renew = parts.loc[parts["status"] == Status.RENEW, "mass_kg"]
    steel = (
        f"{counted(len(to_renew))}, {common.tonnes(to_renew)}." if len(to_renew) else "None found."
    )
    findings = assessment.findings
    lines = [
        ("Survey", f"{survey_title(assessment)}."),
        ("Extent of gauging", _extent(assessment)),
        ("Steel to renew", steel),
        ("Hull girder", _girder(assessment)),
        ("Coating", _coating(latest_coatings(assessment))),
        (
            "Findings and remarks",
            f"{findings['open'].sum():,} open, of {len(findings):,}."
            if len(findings)
            else "None recorded.",
        ),
        ("Surveys to follow", next_surveys(assessment)),
    ]
    if warnings := len(data_warnings(assessment)):
        lines.append(("Data warnings", f"{warnings:,} raised on importing the files."))
    return lines if assessment.last_survey else [*lines[:1], *lines[3:]]


def _girder(assessment: Assessment) -> str:
    cautions = any(result.cautions for result in girder(assessment))
    also = " Some newbuilding checks, which decide nothing, are not met." * cautions
    return common.girder_summary(assessment) + also


def _extent(assessment: Assessment) -> str:
    gaugings = assessment.gaugings
    gauged = gaugings["part_id"][gaugings["date"] == assessment.surveys["date"].max()].nunique()
    outcomes = [gap.outcome for gap in shortfall(assessment)]
    short = outcomes.count(Outcome.SHORT)
    said = f"{gauged:,} of {counted(len(assessment.parts))} gauged at this survey."
    if short:
        said += f" Short of the class minimum on {counted(short, 'requirement')}."
    if len(outcomes) > short:
        said += f" {counted(len(outcomes) - short, 'requirement')} could not be checked."
    return said


def _coating(coatings: pd.DataFrame) -> str:
    counts = coatings["condition"].value_counts()
    said = [
        f"{'no coating' if it is Coating.NONE else it.value} in {counted(counts[it], 'space')}"
        for it in Coating
        if it in counts
    ]
    return f"{', '.join(said).capitalize()}." if said else "Not recorded."


def conclusion(assessment: Assessment) -> list[Block]:
    unknown = ship_verdict(assessment).gaps
    boxes = [
        ("Report review", "Where and how the survey was done"),
        ("Close-up survey", "The tanks and holds examined"),
        ("Conditions of class and flag State requirements", ""),
        ("Memoranda", "Accepted defects, and points for later surveys"),
    ]
    if assessment.particulars.is_tanker:
        boxes.insert(2, ("Cargo and ballast piping", "Examined, and tested in operation"))
    statement = [
        "The undersigned have reviewed this report and the documents that it lists. The boxes "
        "above are theirs to complete; the signatures are theirs alone, and imply no approval by "
        "a classification society."
    ]
    if len(assessment.surveys) and (survey := assessment.surveys.iloc[-1])["signed_by"]:
        statement.append(
            f"The survey of {assessment.last_survey} was signed off and locked by "
            f"{survey['signed_by']} on {day(survey['signed_at'])}."
        )
    return [
        Heading("Conclusion and signatures"),
        banner(assessment),
        *([Text(" ".join(unknown), small=True, leads=True)] if unknown else []),
        Blanks(boxes),
        Signatures(
            statement,
            ("Completed by", "Verified by"),
            ("Name", "Title", "Office", "Date", "Signature"),
        ),
    ]
