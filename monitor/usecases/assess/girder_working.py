"""All that is worked out for one drawn section: its states, checks and advice."""

from collections.abc import Iterator

import numpy as np

from monitor.girder import drawing
from monitor.girder.analysis import WAYS, Analysis
from monitor.girder.checks import Check, known
from monitor.girder.collapse import collapse
from monitor.girder.loads import HOG, SAG
from monitor.girder.margins import margin_checks
from monitor.girder.measured import WHOLE_SECTION, Measured
from monitor.girder.model import SectionModel
from monitor.girder.properties import region_areas_m2
from monitor.girder.service import service_checks
from monitor.girder.still_water import still_water
from monitor.girder.torsion.checks import torsion_notes
from monitor.girder.whipping import whipping_notes
from monitor.usecases.assess import girder_tables
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder_results import (
    AS_BUILT,
    MEASURED,
    SectionResult,
    State,
)
from monitor.vocabulary.terms import CSR_RULE_SETS, RuleSet


def gauged_share(measured: Measured) -> float:
    return measured.shares.get(WHOLE_SECTION, 0.0)


def criteria(measured: Measured) -> tuple[Check, ...]:
    return tuple(service_checks(measured.model, measured.thickness_mm, measured))


def _state(analysis: Analysis) -> State | None:
    if not analysis.known:
        return None
    model, thickness_mm, section = analysis.model, analysis.thickness_mm, analysis.properties
    areas_m2 = region_areas_m2(model, thickness_mm)
    return State(
        area_m2=float(section.area_m2[0]),
        neutral_axis_m=float(section.neutral_axis_m[0]),
        inertia_m4=float(section.inertia_m4[0]),
        z_deck_m3=float(section.z_deck_m3[0]),
        z_bottom_m3=float(section.z_bottom_m3[0]),
        ultimate_hog_knm=known(analysis.ultimate_knm[HOG]),
        ultimate_sag_knm=known(analysis.ultimate_knm[SAG]),
        max_shear_flow_per_m=known(analysis.flow.peak_per_m.max()),
        shear_centre_m=known(analysis.torsion.shear_centre_z_m),
        torsion_constant_m4=known(analysis.torsion.torsion_m4),
        warping_constant_m6=known(analysis.torsion.warping_m6),
        deck_line_m=float(section.neutral_axis_m[0] + section.deck_lever_m[0]),
        region_areas_m2={name: float(area[0]) for name, area in areas_m2.items()},
        collapses={way: collapse(model, thickness_mm, way) for way in WAYS if analysis.solvable},
        analysis=analysis,
    )


def section_result(
    assessment: Assessment, model: SectionModel, measured: Measured
) -> SectionResult:
    """`model` is the section as drawn, with no region waived."""
    new, now = Analysis(model, model.as_built_mm), Analysis.of(measured)
    as_built, today = _state(new), _state(now)
    shown, shown_state = (now, today) if today else (new, as_built)
    lowest_mm = assessment.parts["lowest_mm"].reindex(model.parts.index)
    unasked = (*torsion_notes(new), *whipping_notes(new))
    return SectionResult(
        section=model.name,
        gauged_area_share=gauged_share(measured),
        stale_share=measured.stale_shares[WHOLE_SECTION],
        checks=(*criteria(measured), *margin_checks(now)),
        gauged_shares={k: share for k, share in measured.shares.items() if k != WHOLE_SECTION},
        as_built=as_built,
        net50=_state(Analysis(model, model.net50_mm)),
        measured=today,
        x_m=known(model.station.x_m),
        gauged_on=measured.gauged_on,
        loads=new.loads,
        drawing=drawing.result_table(
            drawing.outline_table(measured), shown, shown_state.collapses if shown_state else {}
        ),
        drawn_state=MEASURED if today else AS_BUILT,
        lowest_mm=dict(zip(model.part_ids.tolist(), lowest_mm.tolist(), strict=True)),
        flange_table=girder_tables.flange_table(model.name, girder_tables.flange_areas(now)),
        modulus_table=girder_tables.modulus_table(now),
        still_water=tuple(still_water(now, way) for way in WAYS),
        problems=tuple(fault.message for fault in model.faults),
        assumptions=(
            *_ship_notes(model),
            *measured.assumptions,
            *model.assumptions,
            *new.loads.notes,
            *unasked,
        ),
        unasked=unasked,
    )


def _ship_notes(model: SectionModel) -> Iterator[str]:
    lacking = np.isnan(model.net50_mm)
    if not model.ship.rule_set:
        yield "The ship has no rule set, so it is judged as a non-CSR ship."
    if model.ship.rule_set in (RuleSet.CSR_BC, RuleSet.CSR_OT):
        yield (
            "The wave loads are those of UR S11, and the collapse curves those of UR S11A. "
            "A margin that cites the harmonised CSR is borrowed from it."
        )
    if lacking.any() and (model.ship.rule_set in CSR_RULE_SETS or not lacking.all()):
        yield f"There is no net50 state: no corrosion addition for {model.named(lacking)}."
    if model.without_panels:
        yield f"There is no buckling or ultimate strength. {model.without_panels}"
