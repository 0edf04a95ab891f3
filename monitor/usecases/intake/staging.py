"""A ship's facts with gauging files added, worked out in memory.

`check`, a dry run and a real import all come through here, so they cannot disagree.
"""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from monitor import rules
from monitor.condition import register
from monitor.condition.descriptions import as_described, contradictions, descriptions_in
from monitor.condition.locations import with_locations
from monitor.condition.matching import SAME_THICKNESS_MM, matched_part_ids, with_wholes
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.inputs import typed_inputs, with_inputs
from monitor.usecases.intake.marked_renewals import with_listed_repairs, with_marked_renewals
from monitor.usecases.intake.positions import apart_by_position
from monitor.usecases.intake.remarks import with_findings
from monitor.usecases.intake.revisions import Revision, already_there, superseded_by
from monitor.usecases.intake.suggestions import candidates
from monitor.usecases.intake.warnings import checks_of
from monitor.usecases.records import files as records
from monitor.usecases.records.open_surveys import with_day_placed
from monitor.vocabulary import facts as kinds
from monitor.vocabulary import tables
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.files import SurveyFile
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.locations import FACING
from monitor.vocabulary.messages import called, listed
from monitor.vocabulary.problems import Problem, Severity, errors
from monitor.vocabulary.rule_words import AS_THE_SHIP
from monitor.vocabulary.ships import Design
from monitor.vocabulary.tables import stacked, table
from monitor.vocabulary.terms import LimitSource

__all__ = ["Revision", "Staged", "stage"]


@dataclass
class Staged:
    facts: Facts
    problems: list[Problem] = field(default_factory=list)
    added: dict[int, SurveyFile] = field(default_factory=dict)  # by file id
    replaced: dict[int, int] = field(default_factory=dict)  # old file id: new file id
    named: dict[int, pd.DataFrame] = field(default_factory=dict)  # each file's numbered parts
    found: dict[int, list[Problem]] = field(default_factory=dict)  # each file's problems


def stage(
    facts: Facts,
    dated: list[tuple[SurveyFile, date]],
    revision: Revision,
    who: str,
    into: date | None = None,
) -> tuple[Staged, Assessment]:
    staged = Staged(facts)
    for file, day in sorted(dated, key=lambda pair: pair[1]):
        if known := already_there(staged.facts, file, revision):
            staged.problems.append(known)
        else:
            _add(staged, file, day, revision, who, into)
    assessment = assess_facts(staged.facts)
    target = matched_part_ids(staged.facts)
    for file_id, file in staged.added.items():
        name, named, found = file.source.name, staged.named[file_id], staged.found[file_id]
        named = named.assign(part_id=target.reindex(named.named_id).to_numpy())
        found += checks_of(assessment, file_id, name)
        staged.facts = records.with_warnings(staged.facts, file_id, found)
        # Not kept with the file, because confirming a match ends it.
        unmatched = named[named.part_id.isin(assessment.unmatched.index)]
        staged.problems += [*found, *listed(unmatched, name, _unmatched, code="unmatched")]
    staged.problems += _matching_advice(assessment, list(staged.added))
    return staged, assessment


def _unmatched(row: Any) -> str:
    return f"{called(row)} is not matched to the ship model. It is kept, and assessed on its own."


def _matching_advice(assessment: Assessment, file_ids: list[int]) -> list[Problem]:
    readings = assessment.readings
    loose, _ = candidates(assessment)
    loose = loose[loose.index.isin(readings.part_id[readings.file_id.isin(file_ids)])]
    if loose.empty:
        return []
    lacking = "the ship model" if len(assessment.unmatched) else "earlier surveys"
    message = (
        f"Names that are not in {lacking}: {loose.member.nunique():,}. If they mean members on "
        "record, match them. Run `hullmargin match` for suggestions."
    )
    return [Problem(message, severity=Severity.NOTE, code="names-to-match")]


def _less_echoes(facts: Facts, named: pd.DataFrame) -> pd.DataFrame:
    """Drop the limits that our survey template printed: they would outlive a change of rule."""
    printed = named.given_substantial_mm.notna() & (named.rule != "") & (named.form == "")
    if not printed.any():
        return named
    ours = assess_facts(facts).parts.reindex(named.named_id).set_axis(named.index)
    echoed = printed & (ours.limit_source != LimitSource.REPORT) & (ours.band_rule == named.rule)
    echoed &= (ours.renewal_mm - named.given_renewal_mm).abs() < 1e-6
    return named.assign(
        given_renewal_mm=named.given_renewal_mm.mask(echoed),
        given_substantial_mm=named.given_substantial_mm.mask(echoed),
        rule=named.rule.mask(echoed, ""),
    )


def _add(
    staged: Staged, file: SurveyFile, day: date, revision: Revision, who: str, into: date | None
) -> None:
    name = file.source.name
    file = _with_spaces_in_names(staged.facts, file)
    facts, survey_id = _with_survey(staged.facts, day)
    typed, found = typed_inputs(file.extras, name)
    found = [*file.problems, *found]
    facts = with_day_placed(facts, survey_id, day, file, into, found)
    spaces, named = register.with_spaces(facts.spaces, with_inputs(file.parts, typed[Scope.MEMBER]))
    spaces, coatings = register.with_spaces(spaces, file.coatings, ("space",))
    found += _unknown_rules(facts, named, name)
    named = _as_before(facts, register.numbered(facts.parts, named), name, found)
    named = _less_echoes(staged.facts, named)
    superseded = superseded_by(facts, file, named, day, revision, set(staged.added), found)
    touched = facts.files.survey_id[facts.files.file_id.isin(superseded)]
    records.require_unsigned(facts, [survey_id, *touched])
    file_id = records.next_id(facts.files.file_id)
    facts = records.without_files(facts, superseded, kinds.REPLACED, f"replaced by {name}", file_id)
    named = apart_by_position(facts, named, name, found)
    named = _kept_apart(facts, named, survey_id, name, found)
    cover = {key: str(said) for key in records.COVER if (said := getattr(file.cover, key))}
    facts, _ = records.with_file(
        facts,
        file.source,
        "survey",
        who,
        survey_id=survey_id,
        report_no=file.cover.report_no,
        cover=cover,
    )
    locations, location_ids = with_locations(facts.locations, file.locations)
    readings = file.readings.assign(
        named_id=named.named_id.reindex(file.readings.file_part).to_numpy(),
        location_id=location_ids[file.readings.location_id],
        file_id=file_id,
        position=np.arange(1, len(file.readings) + 1),
    )
    stated = named[named[list(tables.SCANTLINGS)].notna().any(axis=1)]
    described = descriptions_in(named, facts.parts, file_id)
    facts = replace(
        records.with_covers(facts),
        spaces=spaces,
        parts=register.with_reported(facts.parts, named),
        locations=locations,
        described=stacked(facts.described, described),
        readings=stacked(facts.readings, readings),
        stated=stacked(facts.stated, stated.assign(file_id=file_id)),
        coatings=stacked(facts.coatings, coatings.assign(file_id=file_id)),
    )
    facts = replace(facts, parts=with_wholes(as_described(facts, described.member_id)))
    found += [*_other_survey_type(facts, survey_id, file), *_other_descriptions(facts, named, name)]
    remarked = file.findings.assign(location_id=location_ids[file.findings.location_id])
    facts = with_findings(facts, remarked, readings, day)
    repairs = file.repairs.assign(location_id=location_ids[file.repairs.location_id])
    facts = with_listed_repairs(facts, repairs, readings, name)
    staged.facts = with_marked_renewals(facts, readings, day)
    staged.added[file_id], staged.named[file_id], staged.found[file_id] = file, named, found
    staged.replaced.update(dict.fromkeys(superseded, file_id))


def _unknown_rules(facts: Facts, named: pd.DataFrame, file: str) -> list[Problem]:
    problems = []
    for at in named.index[~named.rule.isin(["", AS_THE_SHIP]) & ~named.rule.duplicated()]:
        row = named.loc[[at]]
        alone = Design(
            replace(facts.particulars, wastage_table=""), table(tables.DESIGN_PARTS, row)
        )
        problems += [
            replace(problem, file=file, sheet=row.sheet.iloc[0], cell=row.cell.iloc[0])
            for problem in errors(rules.review(alone))
        ]
    return problems


def _with_survey(facts: Facts, day: date) -> tuple[Facts, int]:
    """Files of one date are one survey. One that was withdrawn whole starts afresh."""
    surveys = facts.surveys
    same_day = surveys.date == pd.Timestamp(day)
    survey_id = records.next_id(surveys.survey_id)
    if same_day.any():
        survey_id = int(surveys.survey_id[same_day].iloc[0])
        signed = surveys.signed_by[same_day].iloc[0]
        if signed or survey_id in set(records.in_force(facts, "survey").survey_id):
            return facts, survey_id
    row = table(kinds.SURVEYS, [{"survey_id": survey_id, "date": day}])
    return replace(facts, surveys=stacked(surveys[~same_day], row)), survey_id


def _other_survey_type(facts: Facts, survey_id: int, file: SurveyFile) -> list[Problem]:
    said = file.cover.survey_type
    held = facts.surveys.survey_type[facts.surveys.survey_id == survey_id].iloc[0]
    if said in ("", held):
        return []
    message = (
        f"This file's survey type is {said}, but another of that day gave {held}, which "
        "is kept. If that is wrong, correct that file and import it again."
    )
    cell = file.cells.get("survey_type", ("", ""))
    return [
        Problem(
            message, file.source.name, *cell, severity=Severity.WARNING, code="other-survey-type"
        )
    ]


def _other_descriptions(facts: Facts, named: pd.DataFrame, file: str) -> list[Problem]:
    return listed(
        contradictions(named, facts.parts),
        file,
        lambda row: (
            f"{called(row)} is given as '{row.said}', but as '{row.held}' in an earlier report, "
            "which is kept. To change it, list the member in a ship workbook."
        ),
        code="other-description",
    )


def _with_spaces_in_names(facts: Facts, file: SurveyFile) -> SurveyFile:
    """`Bottom plate` in the fore peak and in the engine room are two members, unless the ship
    already has one of that name that runs through both."""
    readings, parts = file.readings, file.parts
    spaces = file.locations.at_space
    only_faced = ((spaces == "") | spaces.str.startswith(FACING)).all()
    if (spaces == "").all() or (only_faced and not facts.parts.member.str.contains(" / ").any()):
        return file
    facing = file.locations.at_space.str.startswith(FACING).to_numpy()[readings.location_id]
    space = file.locations.at_space.str.removeprefix(FACING).to_numpy()[readings.location_id]
    pairs = pd.DataFrame({"file_part": readings.file_part, "space": space, "facing": facing})
    pairs = pairs.drop_duplicates(["file_part", "space"])
    pairs = pairs[pairs.space != ""].join(parts[["member", "side", "form"]], on="file_part")
    apart = pairs.assign(member=pairs.space + " / " + pairs.member)
    one, each = (register.member_ids(facts.parts, rows) > 0 for rows in (pairs, apart))
    in_several = pairs.space.mask(pairs.facing).groupby(pairs.member).transform("nunique") > 1
    in_several &= ~pairs.facing
    apart = apart[(pairs.form == "") & (each | (in_several & ~one))]
    if apart.empty:
        return file
    added = parts.loc[apart.file_part].assign(member=apart.member.array, space_1=apart.space.array)
    new_ids = apart[["file_part", "space"]].assign(new_id=len(parts) + np.arange(len(apart)))
    new_id = readings[["file_part"]].assign(space=space).merge(new_ids, how="left").new_id
    readings = readings.assign(
        file_part=new_id.set_axis(readings.index).fillna(readings.file_part).astype("int64")
    )
    parts = stacked(parts, added)
    emptied = parts.index.isin(apart.file_part) & ~parts.index.isin(readings.file_part)
    return replace(file, parts=parts[~emptied], readings=readings)


def _as_before(facts: Facts, named: pd.DataFrame, file: str, found: list[Problem]) -> pd.DataFrame:
    """An earlier report's `Bracket` and `Bracket (2)` are both `Bracket` where one comes alone."""
    parts = facts.parts[~facts.parts.registered]
    twins = parts[parts.member.str.endswith(")") & ~parts.index.isin(named.named_id)]
    twins = twins.assign(first=twins.member.str.extract(r"(.+) \(\d+\)$")[0]).dropna(subset="first")
    if twins.empty:
        return named
    built_mm = facts.stated.groupby("named_id").as_built_mm.last()
    twins = twins[["first", "side", "part"]].assign(twin=twins.member, twin_mm=built_mm)
    pairs = named.assign(first=named.named_id.map(parts.member), at=named.index).merge(twins)
    as_first = (pairs.as_built_mm - pairs.named_id.map(built_mm)).abs() < SAME_THICKNESS_MM
    pairs = pairs.assign(as_first=as_first)
    pairs = pairs[(pairs.as_built_mm - pairs.twin_mm).abs() < SAME_THICKNESS_MM]
    pairs = pairs.drop_duplicates("at").set_index("at")
    found += listed(
        pairs,
        file,
        lambda row: (
            f"An earlier report had two members named {called(row)}. This is taken as "
            + ("the first" if row.as_first else f"'{row.twin}', by its thickness")
            + ". Give each a name of its own."
        ),
        code="repeated-name",
    )
    renamed = pairs.twin[~pairs.as_first].reindex(named.index).fillna(named.member)
    return register.numbered(facts.parts, named.assign(member=renamed))


def _kept_apart(
    facts: Facts, named: pd.DataFrame, survey_id: int, file: str, found: list[Problem]
) -> pd.DataFrame:
    """Two files of a survey that give one name unlike scantlings mean two members."""
    beside = facts.files.file_id[facts.files.survey_id == survey_id]
    stated = facts.stated[facts.stated.file_id.isin(beside)]
    stated = stated[~stated.named_id.isin(facts.parts.index[facts.parts.registered])]
    if stated.empty:
        return named
    columns = list(tables.SCANTLINGS)
    other = stated.groupby("named_id")[columns].last().reindex(named.named_id).set_axis(named.index)
    clash = ((other - named[columns]).abs() > SAME_THICKNESS_MM).any(axis=1)
    if not clash.any():
        return named
    found += listed(
        named[clash],
        file,
        lambda row: (
            f"{called(row)} has other scantlings in another file of this survey, so it is kept "
            f"apart as '{row.member} [{file}]'. Match the two if they are one member."
        ),
        code="repeated-name",
    )
    renamed = named.member.mask(
        named.member_id.isin(named.member_id[clash]), named.member + f" [{file}]"
    )
    return register.numbered(facts.parts, named.assign(member=renamed))
