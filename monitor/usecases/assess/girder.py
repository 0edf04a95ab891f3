"""The hull girder of a ship as it was known on a day."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, TypeVar

import pandas as pd

from monitor.girder import drawing
from monitor.girder.analysis import Analysis
from monitor.girder.build import full_names, section_models, unmodelled
from monitor.girder.checks import Check, judge, known, verdict
from monitor.girder.faults import listed
from monitor.girder.flanges import AreaTest, area_test
from monitor.girder.margins import margin_checks
from monitor.girder.measured import WHOLE_SECTION, Measured, measured_state
from monitor.girder.model import SectionModel
from monitor.girder.properties import section_properties
from monitor.girder.service import CSR_GLOBAL, Z10_STRENGTH, service_checks
from monitor.usecases.assess import girder_tables
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.gauged_sections import (
    GaugedSection,
    evidence,
    gauged_sections,
    geometry_at,
    listed_parts,
    not_drawn,
    parts_at,
    shared_parts,
    undrawn_sections,
)
from monitor.usecases.assess.girder_results import (
    LIFE,
    GirderVerdict,
    SectionOutline,
    SectionResult,
    SectionVerdict,
    under_one_verdict,
)
from monitor.usecases.assess.girder_working import criteria, gauged_share, section_result
from monitor.vocabulary.tables import table
from monitor.vocabulary.terms import CSR_RULE_SETS, RepairKind

V = TypeVar("V", bound=SectionVerdict)
_UNDRAWN = "The section is not drawn, so only its flange areas are tested."
_IN_PART = "Only part of this section was gauged, so the flanges or zones left out are not checked."
_LEAST_LENGTH = "two web-frame spacings (IACS UR Z10.4 Annex III, Appendix 3, 4.2)"
_UNRESTORED = (
    "These members still count at the readings that were cut out: {names}. To restore the hull "
    "girder, an insert must cross this frame over the member's whole breadth, and run for {rule}. "
    "Lengthen it, or gauge the old steel beside it."
)
_WORN_ELSEWHERE = (
    "These members are new at this frame only, and their old readings still hold beside it: "
    "{names}. Gauge a section forward and aft of the repair (IACS UR Z10.4 Annex III, Appendix 3, "
    "3.2)."
)
_LENGTH_UNTOLD = (
    "These inserts count, but are not known to run for {rule}: {names}. Give each its length, and "
    "the section its Span."
)


def girder(assessment: Assessment) -> list[SectionResult]:
    """Everything about every section."""

    def compute() -> list[SectionResult]:
        pairs = zip(_models(assessment), measured_sections(assessment), strict=True)
        drawn = [section_result(assessment, model, measured) for model, measured in pairs]
        return under_one_verdict(_one_for_each_frame(assessment, drawn))

    return assessment.remember("girder", compute)


def girder_verdict(assessment: Assessment) -> GirderVerdict:
    """The in-service criteria alone, which is quick."""

    def compute() -> GirderVerdict:
        drawn = [
            SectionVerdict(
                measured.model.name,
                gauged_share(measured),
                criteria(measured),
                stale_share=measured.stale_shares[WHOLE_SECTION],
            )
            for measured in measured_sections(assessment)
        ]
        return GirderVerdict(tuple(_one_for_each_frame(assessment, drawn)))

    return assessment.remember("girder verdict", compute)


def section_outlines(assessment: Assessment) -> list[SectionOutline]:
    """Each drawn section with its losses, and no strength calculation."""

    def compute() -> list[SectionOutline]:
        return [
            SectionOutline(
                model.name,
                drawing.outline_table(measured),
                float(section_properties(model, model.as_built_mm).neutral_axis_m[0]),
                tuple(fault.message for fault in model.faults),
                parts_at(assessment, where),
            )
            for where, _, measured in placed_sections(assessment)
            for model in [measured.model]
        ]

    return assessment.remember("girder outlines", compute)


def margins_over_life(assessment: Assessment) -> pd.DataFrame:
    """Every check as built, and on each day of a survey or a renewal. The columns are `LIFE`."""
    return assessment.remember("girder life", lambda: table(LIFE, list(_life(assessment))))


def measured_sections(assessment: Assessment) -> list[Measured]:
    """Each drawn section's model and measured state, for calculations that build on them."""
    return [measured for *_, measured in placed_sections(assessment)]


def placed_sections(assessment: Assessment) -> list[tuple[GaugedSection, SectionModel, Measured]]:
    """Readings that only share a frame are left out where they are too few to tell anything."""

    def compute() -> Iterator[tuple[GaugedSection, SectionModel, Measured]]:
        for drawn in section_models(assessment.design, assessment.parts):
            for where in gauged_sections(assessment, drawn.name):
                model = _moved(_with_stand_ins(assessment, where) or drawn, where.name)
                measured = _measured(where, model, assessment)
                by_chance = where.further and not where.reported
                if not by_chance or verdict(criteria(measured)) is not None:
                    yield where, model, measured

    return assessment.remember("girder sections", lambda: list(compute()))


def _with_stand_ins(assessment: Assessment, where: GaugedSection) -> SectionModel | None:
    if not where.stand_ins:
        return None
    design = replace(assessment.design, geometry=geometry_at(assessment, where))
    return next(iter(section_models(design, assessment.parts)), None)


def _measured(where: GaugedSection, model: SectionModel, assessment: Assessment) -> Measured:
    parts = parts_at(assessment, where)
    measured = measured_state(model, parts, shared_parts(assessment, where, parts).tolist())
    measured = replace(
        measured, assumptions=(*_insert_notes(assessment, where), *measured.assumptions)
    )
    if not where.further:
        return measured
    measured = replace(measured, gauged_on=where.gauged_on)
    named = model.parts.index.isin(listed_parts(assessment, where))[model.pieces.part]
    regions = measured.blind.intersection(model.regions)
    waived = frozenset(name for name in regions if not named[model.regions[name]].any())
    if not waived:
        return measured
    # Class may ask for the deck alone at a further frame. The drawn section answers for the rest.
    return replace(
        measured,
        model=replace(measured.model, waived=waived),
        assumptions=(_IN_PART, *measured.assumptions),
    )


def _insert_notes(assessment: Assessment, where: GaugedSection) -> Iterator[str]:
    found = evidence(assessment, where)
    inserts = found.repairs[(found.repairs.kind == RepairKind.RENEWAL) & ~found.repairs.cut_out]
    inserts = inserts[assessment.renewals.cropped[inserts.index]]
    untold = inserts.part_id[inserts.run_m.isna() | math.isnan(found.span_m)]
    for part_ids, note in (
        (found.unrestored, _UNRESTORED),
        (found.worn_elsewhere, _WORN_ELSEWHERE),
        (untold, _LENGTH_UNTOLD),
    ):
        if len(part_ids):
            names = full_names(assessment.parts.loc[sorted(set(part_ids))])
            yield note.format(names=listed(list(names)), rule=_LEAST_LENGTH)


def _models(assessment: Assessment) -> list[SectionModel]:
    return [model for _, model, _ in placed_sections(assessment)]


def _one_for_each_frame(assessment: Assessment, drawn: Sequence[V]) -> list[V | SectionResult]:
    """The drawn sections, then the others. Where the plates that were gauged at a drawn section's
    frame fail on their own areas, that frame fails."""
    undrawn = {result.section: result for result in _undrawn(assessment)}
    frames = {where.name: where.frame for where in not_drawn(assessment)}
    frames |= {where.name: where.frame for where, *_ in placed_sections(assessment)}
    found: list[V | SectionResult] = []
    for result in drawn:
        areas = undrawn.pop(result.section, None)
        failed = [
            replace(check, name=f"{check.name}, of all that was gauged there")
            for check in (areas.criteria if areas else ())
            if check.passed is False
        ]
        found.append(replace(result, checks=(*failed, *result.checks)))
    found += undrawn.values()
    return [replace(it, frame=known(frames.get(it.section, math.nan))) for it in found]


def _moved(model: SectionModel, name: str) -> SectionModel:
    if name == model.name:
        return model
    note = f"It was gauged on members of {model.name}, and takes that section's shape and loads."
    station = replace(model.station, name=name)
    return replace(model, station=station, assumptions=(note, *model.assumptions))


def tested_sections(assessment: Assessment) -> list[GaugedSection]:
    """The sections that get the test of flange areas alone."""
    return [where for where in not_drawn(assessment) if where.name in _area_tests(assessment)]


def _area_tests(assessment: Assessment) -> dict[str, AreaTest]:
    def compute() -> dict[str, AreaTest]:
        sections = undrawn_sections(assessment)
        tests = {
            where: area_test(assessment.particulars, sections[where.name])
            for where in not_drawn(assessment)
        }
        return {
            where.name: replace(test, gauged_on=where.gauged_on or test.gauged_on)
            for where, test in tests.items()
            if where.reported or verdict(test.checks) is not None
        }

    return assessment.remember("girder areas", compute)


def _undrawn(assessment: Assessment) -> list[SectionResult]:
    """Sections that TM forms gauge, and sections that are listed but have no plating."""
    tested = {where.name: where for where in tested_sections(assessment)}
    results = [
        SectionResult(
            section=name,
            gauged_area_share=test.gauged_share,
            checks=test.checks,
            gauged_shares=test.shares,
            gauged_on=test.gauged_on,
            flange_table=girder_tables.flange_table(name, test.areas),
            assumptions=(_UNDRAWN, *_insert_notes(assessment, tested[name])),
        )
        for name, test in _area_tests(assessment).items()
    ]
    design, names = assessment.design, {model.name for model in _models(assessment)}
    if names.issuperset([*design.sections["section"], *design.geometry["section"].unique()]):
        return results
    clause = CSR_GLOBAL if design.particulars.rule_set in CSR_RULE_SETS else Z10_STRENGTH
    for name, reason in unmodelled(design).items():
        figures = ("In-service criteria", math.nan, math.nan, "", clause)
        check = judge(*figures, at_least=True, decides=True, unknown=reason)
        if name not in _area_tests(assessment):
            no_areas = girder_tables.flange_table(name, [])
            results.append(SectionResult(name, None, (check,), no_areas, problems=(reason,)))
    return results


def _life(assessment: Assessment) -> Iterator[dict[str, Any]]:
    delivered, models = assessment.particulars.delivery_date, _models(assessment)
    for model in models:
        built = Analysis(model, model.as_built_mm)
        checks = [*service_checks(model, model.as_built_mm), *margin_checks(built)]
        yield from _rows(model.name, delivered, "as built", checks)
    names = _area_tests(assessment).keys() - {model.name for model in models}
    undrawn = {name: it for name, it in undrawn_sections(assessment).items() if name in names}
    for name, parts in undrawn.items():
        new = parts.assign(gauged_mm=parts["as_built_mm"], doubler_mm=0.0)
        yield from _rows(
            name, delivered, "as built", [*area_test(assessment.particulars, new).checks]
        )

    own_parts = {model.name: model.parts.index for model in models}
    own_parts |= {name: parts.index for name, parts in undrawn.items()}
    by_name = {where.name: (where, model) for where, model, _ in placed_sections(assessment)}
    for day, events in _events(assessment, own_parts).items():
        then = assessment.as_of(day)
        for name, event in events.items():
            if name in by_name:
                measured = _measured(*by_name[name], then)
                checks = [*criteria(measured), *margin_checks(Analysis.of(measured))]
            else:
                test = _area_tests(then).get(name)
                checks = [*test.checks] if test else []
            yield from _rows(name, day, event, checks)


def _events(
    assessment: Assessment, own_parts: dict[str, "pd.Index[int]"]
) -> dict[date, dict[str, str]]:
    """By day, in order: the sections that were gauged or repaired on it."""
    events: dict[date, dict[str, str]] = {}
    for event, rows in (("renewal", assessment.renewals), ("survey", assessment.gaugings)):
        for name, part_ids in own_parts.items():
            for day in rows.loc[rows["part_id"].isin(part_ids), "date"].unique():
                events.setdefault(day.date(), {})[name] = event
    return dict(sorted(events.items()))


def _rows(
    section: str, day: date | None, event: str, checks: list[Check]
) -> Iterator[dict[str, Any]]:
    for check in checks:
        figures = {name: getattr(check, name) for name in LIFE if hasattr(check, name)}
        yield {"section": section, "date": day, "event": event, "check": check.name, **figures}
