"""The summary's first sheet and its lettered parts, in the order of the UR."""

from collections.abc import Mapping, Sequence
from string import ascii_uppercase

import pandas as pd

from monitor import __version__
from monitor.condition.rulings import ACCEPT, CONDEMN, DEFER
from monitor.reports.blocks import (
    Block,
    Bullets,
    Field,
    Heading,
    Masthead,
    Page,
    Pairs,
    Table,
    Text,
)
from monitor.reports.condition import common, front, issuing, strength, surface
from monitor.reports.condition.ahead import next_surveys
from monitor.reports.condition.decided import decisions
from monitor.reports.hull_summary import steel_lists
from monitor.surveys.extent import Outcome
from monitor.surveys.extent_tables import Regime
from monitor.surveys.register import regime_of
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.decisions import not_deferred
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.inputs import COVER_INPUTS, SUMMARY_INPUTS
from monitor.usecases.plan.progress import Progress, progress
from monitor.usecases.records.files import in_force
from monitor.usecases.records.signing import Draft
from monitor.vocabulary import summary_texts as fields
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.terms import Coating, FindingKind, SpaceType, Status, SurveyType

TITLE = "Executive Hull Summary"
_NOT_WRITTEN = "The surveyor has recorded nothing here."
_MOST_SPACES = 60
_MOST_FILES = 8
_FORMS = {
    Regime.BULK_CARRIER: "IACS UR Z10.2 Table VII",
    Regime.DOUBLE_HULL_TANKER: "IACS UR Z10.4 Table IX",
}
Texts = Mapping[str, str]


def hull_summary(draft: Draft) -> tuple[Page, list[Block]]:
    assessment, done = draft.assessment, progress(draft.assessment)
    assert done is not None
    ship, texts = assessment.particulars, issuing.texts_of(assessment)
    form = _FORMS[Regime.DOUBLE_HULL_TANKER if ship.is_tanker else Regime.BULK_CARRIER]
    stamps = ["Draft" * (not draft.issue.signed_by), common.stamp(assessment)]
    page = Page(
        TITLE,
        ship.name,
        f"IMO {ship.imo}. " * bool(ship.imo)
        + f"{done.survey.title}. {draft.issue.name}. After {form}. Hullmargin {__version__}.",
        ", ".join(filter(None, stamps)),
        numbered=False,
    )
    girder = {"Longitudinal strength": strength.evaluation(assessment)}
    parts: dict[str, Sequence[Block]] = {
        "Report review": _review(done, texts),
        "Close-up survey": [Text(texts.get(fields.CLOSE_UP, _NOT_WRITTEN))],
        **(
            {"Cargo and ballast piping": [Text(texts.get(fields.PIPING, _NOT_WRITTEN))]}
            if ship.is_tanker or fields.PIPING in texts
            else {}
        ),
        "Thickness measurements": _measurements(assessment, done),
        "Tank protection": [*surface.coating_table(assessment), *_typed(texts, fields.PROTECTION)],
        "Repairs": [*_repairs(assessment, done), *_typed(texts, fields.REPAIRS)],
        "Conditions of class": _conditions(assessment, texts),
        "Memoranda": _memoranda(assessment, texts),
        **girder,
        "Conclusion": _conclusion(draft, texts),
    }
    blocks, letters = _first_sheet(draft, done, texts), iter(ascii_uppercase[1:])
    for at, (title, own) in enumerate(parts.items()):
        # UR Z10.2 9.1.1.2 asks for the strength too, but its table gives that no letter.
        letter = "" if title in girder and not ship.is_tanker else f"{next(letters)}. "
        blocks += [Heading(letter + title, new_page=at == 0), *own]
    return page, [*blocks, *steel_lists.steel_lists(assessment, done)]


def _typed(texts: Texts, label: str) -> list[Block]:
    return [Text(texts[label])] if label in texts else []


def _particulars(assessment: Assessment) -> list[tuple[str, str]]:
    ship = assessment.particulars
    given = {it.label: it.of(ship.inputs) for it in (*COVER_INPUTS, *SUMMARY_INPUTS)}
    said = {
        "Ship's name": ship.name,
        "Class identity number": given["Class identity number"],
        "Ship type": ship.ship_type.capitalize(),
        "IMO number": ship.imo,
        "Port of registry": given["Port of registry"],
        "National flag": given["Flag"],
        "Deadweight (t)": given["Deadweight (t)"],
        "Gross tonnage, ITC 69": given["Gross tonnage"],
        "Classification society": given["Classification society"],
        "Gross tonnage, national": given["National gross tonnage"],
        "Date of build": ship.delivery_date,
        "Classification notation": ship.notation,
        "Date of major conversion": given["Date of major conversion"],
        "Type of conversion": given["Type of conversion"],
    }
    return [(label, front.written(value)) for label, value in said.items()]


def _first_sheet(draft: Draft, done: Progress, texts: Texts) -> list[Block]:
    assessment, issue = draft.assessment, draft.issue
    kind = f"{done.survey.survey_type.replace(SurveyType.OTHER, '')} survey".strip()
    short = (
        f" Its gauging falls short of the minimum on {counted(len(done.short), 'requirement')}."
    ) * bool(done.short)
    statement = [
        "a) The undersigned have reviewed the reports and documents listed below, and find them "
        "satisfactory.",
        "b) The survey is summarised on the sheets that follow.",
        f"c) The hull {kind} was completed on {issue.completed_on}.{short}",
    ]
    files = in_force(assessment.facts, "survey")
    names = files["name"][files["survey_id"].isin(done.survey.day_ids)].tolist()
    more = f" and {len(names) - _MOST_FILES} more" * (len(names) > _MOST_FILES)
    attached = [
        f"Survey condition report, with the records up to {issue.completed_on}",
        f"{_report_words(done)}: {', '.join(names[:_MOST_FILES])}{more}",
        *filter(None, texts.get(fields.ATTACHED, "").splitlines()),
    ]
    subtitle = f"{done.survey.title}, with the records up to {issue.completed_on}"
    return [
        Masthead(subtitle, _particulars(assessment)),
        front.banner(assessment),
        issuing.signatures(statement, texts, issue),
        Text(issuing.issue_line(assessment, issue)),
        Heading("Attached reports and documents", 3),
        Bullets(attached),
        *issuing.what_differs(assessment, issue),
    ]


def _report_words(done: Progress) -> str:
    return f"Thickness measurement report {done.survey.report_no}".strip()


def _review(done: Progress, texts: Texts) -> list[Block]:
    survey = done.survey
    lines = [
        ("Port of survey", front.written(survey.place)),
        ("Days of gauging", ", ".join(map(str, survey.days))),
    ]
    return [Pairs(lines), Text(texts.get(fields.REVIEW, _NOT_WRITTEN))]


def _measurements(assessment: Assessment, done: Progress) -> list[Block]:
    survey, parts = done.survey, common.located(assessment)
    lines = [
        ("Report", front.written(survey.report_no)),
        ("Gauging firm", front.written(", ".join(filter(None, [survey.firm, survey.operator])))),
        ("Extent", f"{counted(len(done.readings), 'reading')}. {front.extent_words(assessment)}"),
        ("Extract", steel_lists.extract_words(assessment)),
    ]
    counts = pd.DataFrame(
        {
            "parts": 1,
            "gauged": common.gauged_now(assessment),
            "readings": done.readings["part_id"].value_counts().reindex(parts.index, fill_value=0),
            **{it: parts["status"] == it for it in ("no_limit", "substantial", "renew")},
        }
    )
    rows = counts.groupby(parts["space"]).sum().reset_index()
    rows = rows.sort_values("space", key=common.in_number_order)
    if len(rows) > _MOST_SPACES:
        rows = rows[rows["gauged"] > 0].head(_MOST_SPACES)
        lines.append(("Spaces", "Only some fit here. The condition report has them all."))
    columns = {
        "space": Field("Where measured", 36),
        "parts": Field("Parts", 8, 0),
        "gauged": Field("Gauged at this survey", 12, 0),
        "readings": Field("Readings", 10, 0),
        "no_limit": Field("No limit known", 10, 0),
        "substantial": Field("Substantial corrosion", 12, 0),
        "renew": Field("To renew", 10, 0),
    }
    whole = counts.sum().to_frame().T.assign(space="Whole ship")
    blocks: list[Block] = [Pairs(lines), Table(columns, pd.concat([rows, whole]), totals=1)]
    for outcome, title in (
        (Outcome.SHORT, "Short of the minimum extent"),
        (Outcome.CANNOT_TELL, "Not shown by the readings, and for the surveyor to confirm"),
    ):
        gaps = [
            f"{gap.requirement}{f' ({gap.rule})' * bool(gap.rule)}: {gap.detail}."
            for gap in done.gaps
            if gap.outcome is outcome
        ]
        blocks += [Heading(title, 3), Bullets(gaps, small=True)] if gaps else []
    return blocks


def _repairs(assessment: Assessment, done: Progress) -> list[Block]:
    if done.repairs.empty:
        return [Text("No renewal or doubler is on record for this survey.")]
    spaces = common.located(assessment)["space"]
    by_space = done.repairs.groupby(done.repairs["part_id"].map(spaces))["kind"]
    lines = [
        f"{space}: {', '.join(counted(n, str(kind)) for kind, n in own.value_counts().items())}."
        for space, own in by_space
    ]
    return [Text(f"Each is listed under “{steel_lists.REPAIRED}”.", leads=True), Bullets(lines)]


def _conditions(assessment: Assessment, texts: Texts) -> list[Block]:
    blocks = [*decisions(assessment, DEFER), *_typed(texts, fields.CONDITIONS)]
    blocks = blocks or [Text("None is on record.")]
    if count := len(not_deferred(assessment)):
        said = f"{counted(count, 'part is', 'parts are')} still to be renewed, with no deferral"
        blocks.append(Text(f"{said} on record: see “{steel_lists.OUTSTANDING}”."))
    return blocks


def _memoranda(assessment: Assessment, texts: Texts) -> list[Block]:
    parts, lines = common.located(assessment), []
    suspect = parts.loc[parts["status"] == Status.SUBSTANTIAL, "space"]
    if len(suspect):
        spaces = suspect.drop_duplicates().sort_values(key=common.in_number_order)
        lines.append(
            "Suspect areas, whose substantial corrosion is to be examined and gauged at later "
            f"surveys: {', '.join(spaces)}."
        )
    coatings = surface.latest_coatings(assessment).merge(assessment.design.spaces, on="space")
    ballast = coatings[coatings["type"] == SpaceType.BALLAST_TANK]
    general = regime_of(assessment.design) in (None, Regime.GENERAL)
    failed = [Coating.POOR, Coating.NONE] + [Coating.FAIR] * (not general)
    if len(tanks := ballast.loc[ballast["condition"].isin(failed), "space"]):
        lines.append(
            "Ballast tanks to be examined at annual surveys, for the condition of their coating: "
            f"{', '.join(tanks.sort_values(key=common.in_number_order))}."
        )
    findings = common.named(assessment, assessment.findings)
    damage = findings[findings["open"] & (findings["kind"] != FindingKind.REMARK)]
    if len(damage):
        count = counted(len(damage), "finding is", "findings are")
        lines.append(f"{count} open: see “{steel_lists.FINDINGS}”.")
    if len(lesser := parts[parts["lesser_grade"] != ""]):
        named = (f"{called(it)}, {it.lesser_grade} for {it.grade}" for it in lesser.itertuples())
        lines.append(f"New steel of a lesser grade: {'; '.join(named)}.")
    lines.append(f"Surveys to follow. {next_surveys(assessment)}")
    return [
        *decisions(assessment, ACCEPT, CONDEMN),
        Bullets(lines),
        *_typed(texts, fields.MEMORANDA),
    ]


def _conclusion(draft: Draft, texts: Texts) -> list[Block]:
    gaps = ship_verdict(draft.assessment).gaps
    unknown: list[Block] = [Heading("What is not known", 3), Bullets(gaps, small=True)]
    return [
        front.banner(draft.assessment),
        Text(texts.get(fields.CONCLUSION, _NOT_WRITTEN)),
        *(unknown if gaps else []),
        Text(common.NOT_APPROVAL, small=True),
    ]
