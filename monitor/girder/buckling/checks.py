"""The buckling margins of a section, by the method of the ship's own rule."""

from collections.abc import Iterator

import numpy as np

from monitor.girder.analysis import LONGITUDINALS, PLATES, SHEAR, WAYS, Analysis
from monitor.girder.buckling import inputs
from monitor.girder.buckling.by_s35 import narrow_flange_use, slenderness_use
from monitor.girder.buckling.section import SectionBuckling
from monitor.girder.checks import Check, judge, sentences
from monitor.girder.faults import listed
from monitor.girder.loads import LoadRule
from monitor.girder.margin_check import BOTH_FLANGES, NEUTRAL, margin, with_loads, worst
from monitor.girder.model import SectionModel
from monitor.girder.service import few_readings
from monitor.girder.usage import Usage
from monitor.vocabulary.arrays import Ints
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.profiles import ProfileKind

BUCKLING = {
    LoadRule.S11: Clause(LoadRule.S11, "S11.5"),
    LoadRule.S11A: Clause(LoadRule.S11A, "S11A.4 and Annex 2"),
    # The capacities were read. The loads and the allowable utilisation are CSR's, and were not.
    LoadRule.CSR: Clause("IACS UR S35", "Sec 3 and 5", checked=False),
}
_PROPORTIONS = Clause("ClassNK Part C", "15.4.7")
_SLENDERNESS = Clause("IACS UR S35", "Sec 2 [2.1]")
_MOST_SLENDER = 15.0


def buckling_checks(state: Analysis) -> Iterator[Check]:
    if state.loads.rule is LoadRule.S11:
        yield from by_stress(state)
        yield from _proportions(state)
    else:
        yield from _by_utilisation(state)
        yield from _slenderness(state)


def by_stress(state: Analysis) -> Iterator[Check]:
    """UR S11.5."""
    model, loads = state.model, state.loads
    for name, regions, missing in (
        (PLATES, BOTH_FLANGES, loads.no_moment(*WAYS)),
        (LONGITUDINALS, BOTH_FLANGES, loads.no_moment(*WAYS)),
        (SHEAR, NEUTRAL, loads.no_shear),
    ):
        usage = state.buckling.get(name)
        none_to_check = usage is not None and np.isnan(usage.limit).all() and not missing
        if none_to_check or (name == LONGITUDINALS and not len(model.stiffeners.row)):
            continue
        figures, note = worst(state, usage)
        clause = BUCKLING[loads.rule]
        yield margin(
            state, name, figures, clause, regions, missing, model.without_panels, note=note
        )


def _by_utilisation(state: Analysis) -> Iterator[Check]:
    """Without a still-water shear force, the wave's alone can fail a member, but not pass it."""
    model, loads, found = state.model, state.loads, state.section_buckling
    sides = few_readings(state.measured, NEUTRAL)
    notes = {PLATES: _left_out(found, False), LONGITUDINALS: _about_bars(found), SHEAR: ""}
    for name, note in notes.items():
        usage = state.buckling.get(name)
        bars = model.stiffeners.row if usage is None else usage.row
        if name == LONGITUDINALS and not len(bars):
            continue
        figures, named = worst(state, usage, "")
        unsure = ""
        if found and usage is not None and name == LONGITUDINALS:
            unsure = pressures_wanted(model, found.wanting_pressure)
        yield margin(
            state,
            name,
            figures,
            with_loads(state, BUCKLING[loads.rule], *WAYS),
            NEUTRAL if name == SHEAR else BOTH_FLANGES,
            loads.no_moment(*WAYS),
            model.without_panels,
            doubt=sentences(
                loads.no_shear, "" if name == SHEAR or usage is None else sides, unsure
            ),
            note=sentences(named, note),
        )


def _left_out(found: SectionBuckling | None, stiffeners: bool) -> str:
    if found is None:
        return ""
    members = found.model.members.iloc[found.layout.left_out]
    names = members["name"][members["stiffener"] == stiffeners].tolist()
    why = "on no long edge of a flat panel" if stiffeners else "corrugated"
    return f"Not checked, being {why}: {listed(names)}." if names else ""


def _about_bars(found: SectionBuckling | None) -> str:
    if found is None:
        return ""
    blank = np.isnan(found.layout.bars.plate_side_kpa + found.layout.bars.stiffener_side_kpa).any()
    return sentences(
        "Where no pressure is given, the result allows only for the still sea on the shell."
        * bool(blank),
        _left_out(found, True),
    )


def pressures_wanted(model: SectionModel, rows: Ints) -> str:
    """Why these longitudinals cannot pass."""
    if not len(rows):
        return ""
    return (
        f"A full tank or hold could buckle {listed(model.members['name'].iloc[rows].tolist())}. "
        f"On the Geometry sheet, give them or their plating '{inputs.PLATE_SIDE_PRESSURE.label}' "
        f"and '{inputs.STIFFENER_SIDE_PRESSURE.label}'; write 0 where there is none."
    )


def _proportions(state: Analysis) -> Iterator[Check]:
    """Set on the as-built thickness, and so the same in every state."""
    model, bars = state.model, state.model.stiffeners
    as_built_mm = model.piece_mm(model.as_built_mm)[0]
    outstand_mm = bars.flange_breadth_mm / np.where(bars.kind == ProfileKind.TEE.value, 2, 1)
    flat = bars.kind == ProfileKind.FLAT_BAR.value
    ratio = np.where(
        flat, bars.web_height_mm / as_built_mm[bars.web], outstand_mm / as_built_mm[bars.flange]
    )
    if len(ratio):
        (value, limit, _), note = worst(state, Usage.of(bars.row, ratio, _MOST_SLENDER, ""))
        name = "Slenderness of flanges and flat bars"
        yield judge(name, value, limit, "", _PROPORTIONS, at_least=False, note=note)


def _slenderness(state: Analysis) -> Iterator[Check]:
    found = state.section_buckling
    if state.loads.rule is not LoadRule.CSR or found is None or not len(found.layout.bars.row):
        return
    uses = np.stack([*slenderness_use(found.bars), narrow_flange_use(found.bars)])
    part = np.array(["web", "flange", "breadth of the flange"])[uses.argmax(axis=0)]
    usage = Usage.of(found.layout.bars.row, uses.max(axis=0), 1.0, part, "")
    figures, named = worst(state, usage)
    note = sentences("The least size that the rule allows, over the actual.", named)
    yield margin(
        state, "Slenderness of longitudinals", figures, _SLENDERNESS, BOTH_FLANGES, note=note
    )
