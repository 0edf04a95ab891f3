"""Take in a ship workbook, new or revised, or an owner's wastage tables."""

from dataclasses import dataclass, field, replace
from itertools import permutations
from typing import Any

import pandas as pd

from monitor import girder, rules
from monitor.condition import register
from monitor.hull.files import ModelFile
from monitor.hull.model import Model
from monitor.store.database import Connection
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.assess.model_check import check_model, gives_approved
from monitor.usecases.inputs import Typed, find_input, typed_inputs, with_inputs
from monitor.usecases.records import files as records
from monitor.usecases.records.particulars import changed_particulars, check_particulars
from monitor.usecases.session import Action, AuditEntry, Change, Session, named
from monitor.vocabulary import tables
from monitor.vocabulary.facts import REPLACED, Facts
from monitor.vocabulary.files import ListFile, ShipFile
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.messages import called, counted, listed
from monitor.vocabulary.names import ship_key
from monitor.vocabulary.problems import Problem, Refused, Severity, errors, refuse_on_error
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.ships import (
    DESIGN_GEOMETRY,
    DESIGN_SECTIONS,
    DESIGN_SPACES,
    PARTICULAR_LABELS,
    Design,
    Particulars,
)
from monitor.vocabulary.tables import differing, stacked, table

_MOST_NAMED = 30
_COMPARED = [name for name in tables.PARTS if name not in ("form", "group", "label", "item")]


@dataclass(frozen=True)
class ShipIntake:
    ship: str
    created: bool
    stored: bool
    members: int
    parts: int
    sections: int
    changed_parts: int  # of those that the register already had
    problems: list[Problem]
    removed: list[str] = field(default_factory=list)  # members that leave the ship model


def import_ship(session: Session, file: ShipFile, *, dry_run: bool = False) -> ShipIntake:
    """A revised workbook updates the register and keeps every reading."""
    name = file.source.name
    typed, problems = _typed(file)
    problems = [*file.problems, *problems]
    if errors(file.problems):
        raise Refused(problems)
    database = session.database
    with database.read() if dry_run else database.write() as connection:
        session.require(connection, Action.RECORD)
        old = _ship_for(session, connection, file)
        earlier = records.in_force(old, "ship")
        if file.source.sha256 in set(earlier.sha256):
            note = Problem(
                "This file is already imported. It changes nothing.", name, code="already-imported"
            )
            return _result(old, old, False, 0, [replace(note, severity=Severity.NOTE)])
        new = records.without_files(old, earlier.file_id, REPLACED, f"replaced by {name}")
        new, file_id = records.with_file(new, file.source, "ship", session.who)
        new = _with_design(new, file, typed, problems)
        problems += [
            replace(problem, file=name)
            for problem in check_particulars(session, connection, old, new.particulars, file.cells)
        ]
        refuse_on_error(problems)
        assessment = assess_facts(new)
        problems += _located(file, rules.review(assessment.design))
        problems += _located(file, girder.review(assessment.design))
        if gives_approved(model := Model.from_json(new.model)):
            problems += _located(file, check_model(assessment.design, model).warnings)
        problems += _left_out(old, assessment, name)
        problems += _moved(old, assessment, name)
        refuse_on_error(problems)
        before, after = _changes(old, new)
        if not dry_run:
            action = "revised ship workbook" if len(earlier) else "imported ship workbook"
            entry = AuditEntry(action, name, before, {"sha256": file.source.sha256, **after})
            new = records.with_warnings(new, file_id, file.problems)
            Change(session, connection, old).save(new, entry, sources=[file.source])
    return _result(old, new, not dry_run, len(after.get("parts", ())), problems)


def drafted_design(particulars: Particulars, file: ShipFile) -> tuple[Design | None, list[Problem]]:
    """What a workbook describes, apart from all records. None if it would be refused."""
    typed, problems = _typed(file)
    problems = [*file.problems, *problems]
    if errors(problems):
        return None, problems
    new = _with_design(Facts(particulars), file, typed, problems)
    parts = table(tables.DESIGN_PARTS, new.parts)
    return Design(new.particulars, parts, new.spaces, new.sections, new.geometry), problems


def _typed(file: ShipFile) -> tuple[Typed, list[Problem]]:
    """The model hands a further column to both a member and its geometry, and one may use it."""
    extras = file.extras
    if isinstance(file, ModelFile) and file.places:
        modelled = pd.MultiIndex.from_frame(extras[["sheet", "cell"]]).isin(file.places.values())
        for scope, other in permutations((Scope.MEMBER, Scope.GEOMETRY)):
            labels = [it for it in extras.label.unique() if not find_input(scope, it)]
            of_other = file.extras.label.isin([it for it in labels if find_input(other, it)])
            extras = extras.drop(
                file.extras.index[modelled & of_other & (file.extras.scope == scope)]
            )
    return typed_inputs(extras, file.source.name)


def _result(
    old: Facts, new: Facts, stored: bool, changed: int, problems: list[Problem]
) -> ShipIntake:
    parts = new.parts[new.parts.registered]
    return ShipIntake(
        new.particulars.name,
        created=not old.ship_id,
        stored=stored,
        members=parts.member_id.nunique(),
        parts=len(parts),
        sections=len(new.sections),
        changed_parts=changed,
        problems=problems,
        removed=_removed(old, new),
    )


def _removed(old: Facts, new: Facts) -> list[str]:
    kept = new.parts.member_id[new.parts.registered]
    gone = old.parts[old.parts.registered & ~old.parts.member_id.isin(kept)]
    return list(dict.fromkeys(gone.member + " (" + gone.side + ")"))


def _ship_for(session: Session, connection: Connection, file: ShipFile) -> Facts:
    given = file.particulars
    visible = session.visible(connection)
    found = named(visible, given.imo) or named(visible, given.name)
    if found is None:
        session.require(connection, Action.ADMINISTER)
        return Facts(Particulars())
    if given.imo and found.particulars.imo not in ("", given.imo):
        message = (
            f"{found.particulars.name} is on record with IMO number {found.particulars.imo}, not "
            f"{given.imo}. Correct the number, or give this ship a name of its own."
        )
        raise Refused(
            [
                Problem(
                    message, file.source.name, *file.cells.get("imo", ("", "")), code="other-ship"
                )
            ]
        )
    return session.load(connection, found)


def _with_design(facts: Facts, file: ShipFile, typed: Typed, problems: list[Problem]) -> Facts:
    """What the workbook leaves blank, or has no sheet for, stays as it was."""
    given = {name: value for name, value in vars(file.particulars).items() if value}
    _keep_identity(facts.particulars, given, file, problems)
    given["inputs"] = {**facts.particulars.inputs, **typed[Scope.SHIP][0]}
    spaces = table(DESIGN_SPACES, with_inputs(file.spaces, typed[Scope.SPACE]))
    if spaces.empty:
        spaces = facts.spaces
    listed_parts = register.numbered(facts.parts, with_inputs(file.parts, typed[Scope.MEMBER]))
    spaces, parts = register.with_spaces(
        spaces, register.with_registered(facts.parts, listed_parts)
    )
    model = file.model.as_json() if isinstance(file, ModelFile) else {}
    remodelled = bool(facts.model and model)
    if facts.model and not model:
        message = (
            "This workbook has no frame table or panels, so the ship loses those that she had. To "
            "keep them, revise the workbook that is filled in with her model."
        )
        problems.append(
            Problem(message, file.source.name, severity=Severity.WARNING, code="model-removed")
        )
    facts = replace(
        facts,
        model=model,
        particulars=replace(facts.particulars, **given),
        spaces=spaces,
        parts=parts,
        wastage=_with_tables(facts.wastage, file.wastage),
    )
    if len(file.sections) or len(file.geometry) or remodelled:
        geometry = with_inputs(file.geometry, typed[Scope.GEOMETRY])
        geometry = geometry.assign(member_id=register.member_ids(parts, geometry))
        sections = with_inputs(file.sections, typed[Scope.SECTION])
        return replace(
            facts,
            sections=table(DESIGN_SECTIONS, sections),
            geometry=table(DESIGN_GEOMETRY, geometry),
        )
    gone = facts.geometry[~facts.geometry.member_id.isin(parts.member_id[parts.registered])]
    if len(gone):
        message = (
            f"Section {gone.section.iloc[0]} holds {gone.member.iloc[0]}, which this workbook no "
            "longer lists. Put the member back, or add the revised Sections and Geometry sheets."
        )
        problems.append(Problem(message, file.source.name, code="unknown-member"))
    return facts


def _keep_identity(
    held: Particulars, given: dict[str, Any], file: ShipFile, problems: list[Problem]
) -> None:
    """A sold ship's workbook still has her old name, and the fleet that decides who sees her."""
    for name, key in (("name", ship_key), ("fleet", str)):
        was, label = getattr(held, name), PARTICULAR_LABELS[name]
        if was and name in given and key(given[name]) != key(was):
            message = (
                f"{label} is '{given.pop(name)}' here, but stays '{was}' as on record. To change "
                "it, edit the ship's particulars."
            )
            cell = file.cells.get(name, ("", ""))
            problems.append(
                Problem(
                    message, file.source.name, *cell, severity=Severity.WARNING, code="other-ship"
                )
            )


def _with_tables(wastage: pd.DataFrame, given: pd.DataFrame) -> pd.DataFrame:
    if given.empty:
        return wastage
    return stacked(wastage[~wastage.purpose.isin(given.purpose)], given)


def _located(file: ShipFile, problems: list[Problem]) -> list[Problem]:
    """The calculations know no cells: find that of the value which an error quotes."""
    cells = {file.particulars.wastage_table: file.cells.get("wastage_table", ("", ""))}
    ruled = file.parts[file.parts.rule != ""].drop_duplicates("rule")
    cells.update(zip(ruled.rule, zip(ruled.sheet, ruled.cell, strict=True), strict=True))
    located = []
    for problem in problems:
        quoted = [at for word, at in cells.items() if word and f"'{word}'" in problem.message]
        sheet, cell = quoted[0] if quoted and errors([problem]) else ("", "")
        code = problem.code or ("bad-value" if errors([problem]) else "")
        located.append(replace(problem, file=file.source.name, sheet=sheet, cell=cell, code=code))
    return located


def _left_out(old: Facts, assessment: Assessment, file: str) -> list[Problem]:
    now = assessment.facts.parts.registered.reindex(old.parts.index)
    dropped = old.parts[old.parts.registered & ~now]
    problems = listed(
        dropped[dropped.index.isin(assessment.parts.index)].assign(sheet="", cell=""),
        file,
        lambda row: (
            f"{called(row)} is no longer in the workbook. Its readings are kept, on its earlier "
            "scantlings. If it was renamed, match the old name to the new one."
        ),
        code="readings-unmatched",
    )
    if removed := _removed(old, assessment.facts):
        more = f" and {len(removed) - _MOST_NAMED:,} more" * (len(removed) > _MOST_NAMED)
        message = (
            f"This workbook removes {counted(len(removed), 'member')} from the ship model: "
            f"{', '.join(removed[:_MOST_NAMED])}{more}."
        )
        problems.append(Problem(message, file, severity=Severity.WARNING, code="members-removed"))
    return problems


def _moved(old: Facts, assessment: Assessment, file: str) -> list[Problem]:
    """A new butt renumbers the plates beyond it, and readings follow the name."""
    gauged = old.parts[old.parts.registered & old.parts.index.isin(assessment.readings.part_id)]
    now = assessment.facts.parts.loc[gauged.index]
    moved = (now.frame_from > gauged.frame_from) | (now.frame_to < gauged.frame_to)
    rows = gauged.assign(sheet="", cell="", aft=now.frame_from, fore=now.frame_to)
    return listed(
        rows[moved].drop_duplicates("member"),
        file,
        lambda row: (
            f"{row.member} was at frames {row.frame_from:g} to {row.frame_to:g} when it was "
            f"gauged, and is now at {row.aft:g} to {row.fore:g}. Its readings stay with the name. "
            "Check that they are of this steel."
        ),
    )


def _changes(old: Facts, new: Facts) -> tuple[dict[str, Any] | None, dict[str, Any]]:
    """The earlier and the new value of everything that the workbook changed."""
    if not old.ship_id:
        return None, {}
    before, after = changed_particulars(old.particulars, new.particulars)
    was = old.parts.loc[old.parts.registered, [*_COMPARED, "inputs", "registered"]]
    now = new.parts.loc[was.index, was.columns]
    differs = differing(was, now)
    hit = differs.any(axis=1)
    for side, rows in ((before, was), (after, now)):
        side["parts"] = {
            called(name): {
                column: records.plain(value)
                for column, value, changed in zip(was.columns, row, flags, strict=True)
                if changed
            }
            for name, row, flags in zip(
                was[hit].itertuples(), rows[hit].to_numpy(), differs[hit].to_numpy(), strict=True
            )
        }
    before["sha256"] = next(iter(records.in_force(old, "ship").sha256), None)
    return before, after


def import_wastage(
    session: Session, file: ListFile, ship: str, *, dry_run: bool = False
) -> list[Problem]:
    """Set a ship's own wastage table, its owner's stricter limits, or both.

    One of the problems says what that changes.
    """
    refuse_on_error(file.problems)
    with session.changing(ship) as change:
        old = change.facts
        new, _ = records.with_file(old, file.source, "table", session.who)
        new = replace(new, wastage=_with_tables(old.wastage, file.rows))
        before, after = _wastage_rows(old), _wastage_rows(new)
        if sorted(before, key=str) == sorted(after, key=str):
            message = "The ship already has these limits. The file changes nothing."
            name = file.source.name
            return [Problem(message, name, severity=Severity.NOTE, code="already-imported")]
        assessment = assess_facts(new)
        problems = [*file.problems, *rules.review(assessment.design)]
        refuse_on_error(problems)
        problems += _effect(assess_facts(old).parts, assessment.parts, file)
        if not dry_run:
            entry = AuditEntry("imported wastage table", file.source.name, before, after)
            change.save(new, entry, sources=[file.source])
    return problems


def _effect(old: pd.DataFrame, new: pd.DataFrame, file: ListFile) -> list[Problem]:
    name, limits = file.source.name, ["renewal_mm", "owner_limit_mm"]
    changed = int(differing(old[limits], new[limits].reindex(old.index)).any(axis=1).sum())
    unused = file.rows[~file.rows.category.isin(new.category)]
    if changed:
        verdicts = int((old.status != new.status.reindex(old.index)).sum())
        message = (
            f"The table changes the limit of {counted(changed)}, "
            f"and the status of {counted(verdicts)}."
        )
        return [
            Problem(message, name, severity=Severity.NOTE, code="limits-changed"),
            *listed(
                unused,
                name,
                lambda row: (
                    f"No member is of the category '{row.category}'. "
                    "Spell it as the ship model does."
                ),
                code="limits-unused",
            ),
        ]
    why = (
        "none is of a category that it lists. Give the members their Category in the ship workbook"
        if len(unused) == len(file.rows)
        else "its categories have the same limits already, or take theirs from drawings, a report "
        "or the CSR, which come first"
    )
    message = f"The table changes the limit of no member: {why}."
    return [Problem(message, name, severity=Severity.WARNING, code="limits-unused")]


def withdraw_wastage(session: Session, ship: str, purpose: str) -> None:
    """Drop the ship's own "class" table, or its "owner" limits. The trail keeps their figures."""
    with session.changing(ship) as change:
        old = change.facts
        hit = old.wastage.purpose == purpose
        if not hit.any():
            raise refusal(
                "no-own-limits",
                f"{old.particulars.name} has no {purpose} limits of her own to withdraw.",
            )
        new = replace(old, version="", wastage=old.wastage[~hit])
        refuse_on_error(errors(rules.review(assess_facts(new).design)))
        change.save(
            new, AuditEntry("withdrew limits", purpose, _wastage_rows(old), _wastage_rows(new))
        )


def _wastage_rows(facts: Facts) -> list[list[Any]]:
    return [[records.plain(cell) for cell in row] for row in facts.wastage.to_numpy()]
