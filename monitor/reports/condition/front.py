"""The cover, the one-page summary, and the conclusion that is signed."""

from dataclasses import replace
from typing import Any

import pandas as pd

from monitor.condition.rulings import RULINGS
from monitor.reports.blocks import (
    SHORT_STATUSES,
    STATUSES,
    Banner,
    Block,
    Bullets,
    Cover,
    Field,
    Heading,
    Pairs,
    Table,
    Text,
    Tiles,
)
from monitor.reports.condition import common, issuing
from monitor.reports.condition.ahead import next_surveys
from monitor.reports.condition.basis import data_warnings
from monitor.reports.condition.decided import decisions
from monitor.reports.condition.surface import latest_coatings
from monitor.surveys.extent import Outcome
from monitor.surveys.held import latest_survey
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import girder, girder_verdict
from monitor.usecases.assess.members import worst_first
from monitor.usecases.assess.signed import Issue
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.inputs import COVER_INPUTS
from monitor.usecases.plan.extent import shortfall
from monitor.vocabulary.messages import counted
from monitor.vocabulary.ships import PARTICULAR_LABELS
from monitor.vocabulary.summary_texts import PARAGRAPHS
from monitor.vocabulary.terms import Coating, RuleSet, Status

_WORST_SHOWN = 8
NOT_GIVEN = "Not given"
_RULE_SETS: dict[str, str] = {
    RuleSet.CSR: "Harmonised CSR",
    RuleSet.CSR_BC: "CSR for bulk carriers",
    RuleSet.CSR_OT: "CSR for oil tankers",
    RuleSet.GROSS: "Non-CSR",
}


def survey_title(assessment: Assessment) -> str:
    survey = latest_survey(assessment.surveys)
    if survey is None:
        return "No survey on record" + (f" by {assessment.on}" if assessment.on else "")
    return survey.title


def written(value: Any) -> str:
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
    return [(label, written(value)) for label, value in said.items()]


def cover(assessment: Assessment, issue: Issue | None) -> list[Block]:
    items = particulars(assessment)
    if survey := latest_survey(assessment.surveys):
        labels = {
            "firm": "Gauging firm",
            "report_no": "Gauging report",
            "place": "Port of survey",
        }
        items += [(label, written(getattr(survey, name))) for name, label in labels.items()]
    subtitle = (
        f"{survey_title(assessment)}, with the records up to {issuing.records_until(assessment)}"
    )
    simulated = "The ship and its readings are simulated. " * bool(common.stamp(assessment))
    return [
        Cover(
            subtitle,
            items,
            f"{issuing.issue_line(assessment, issue)} {simulated}{common.NOT_APPROVAL}",
        )
    ]


def banner(assessment: Assessment) -> Banner:
    verdict = ship_verdict(assessment)
    return Banner(replace(STATUSES[verdict.status], text=verdict.words), verdict.sentence)


def summary(assessment: Assessment, issue: Issue | None) -> list[Block]:
    counts = [(f"{count:,}", STATUSES[status]) for status, count in assessment.counts.items()]
    blocks: list[Block] = [
        Heading("Summary", new_page=True),
        banner(assessment),
        Tiles(counts),
        Text(
            "Counts are of parts: a plate, or the web or flange of a stiffener, on one side of the "
            "ship. A part's status and margin follow its lowest reading in force.",
            small=True,
        ),
        Pairs(headlines(assessment)),
        *issuing.what_differs(assessment, issue),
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
        ("Extent of gauging", extent_words(assessment)),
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
    if causes := data_warnings(assessment):
        count = sum(cause.count for cause in causes)
        lines.append(("Data warnings", f"{count:,} open. The worst: {causes[0].title}."))
    return lines if assessment.last_survey else [*lines[:1], *lines[3:]]


def _girder(assessment: Assessment) -> str:
    cautions = any(result.cautions for result in girder(assessment))
    also = " Some newbuilding checks, which decide nothing, are not met." * cautions
    return common.girder_summary(assessment) + also


def extent_words(assessment: Assessment) -> str:
    gauged = common.gauged_now(assessment).sum()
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


def conclusion(assessment: Assessment, issue: Issue | None) -> list[Block]:
    unknown, texts = ship_verdict(assessment).gaps, issuing.texts_of(assessment)
    typed = [(label, texts[label]) for label in PARAGRAPHS if label in texts]
    statement = [
        "The undersigned have reviewed this report and the documents that it lists. The signatures "
        "are theirs alone, and imply no approval by a classification society.",
        issuing.issue_line(assessment, issue),
    ]
    return [
        Heading("Conclusion and signatures"),
        banner(assessment),
        *([Text(" ".join(unknown), small=True, leads=True)] if unknown else []),
        *decisions(assessment, *RULINGS),
        *([Pairs(typed)] if typed else []),
        issuing.signatures(statement, texts, issue),
    ]
