"""Buckling and torsion of a gauged section, with their working."""

from dataclasses import asdict

import pandas as pd

from monitor.girder.buckling.working import PANELS_NOTE, most_used
from monitor.reports import charts
from monitor.reports.blocks import Block, Bullets, Field, Heading, Picture, Table, Text
from monitor.usecases.assess.girder_results import STATE_WORDS, SectionResult

_PANELS = {
    "member": Field("Member", 24),
    "side": Field("Side", 7),
    "y_m": Field("To port (m)", 9, 2),
    "z_m": Field("Above base (m)", 9, 2),
    "thickness_mm": Field("Mean (mm)", 9, 2),
    "lowest_mm": Field("Lowest (mm)", 10, 2),
    "gauged": Field("Gauged", 10.5),
    "utilisation": Field("Utilisation", 14, 3),
    "buckles_at_mm": Field("Reaches 1 at (mm)", 12, 2),
    "least_web_mm": Field("Slender below (mm)", 11, 2),
    "mode": Field("Mode", 20),
}
_TORSION = {
    "shear_centre_m": Field("Shear centre above base (m)", 14, 3),
    "torsion_constant_m4": Field("Torsion constant (m⁴)", 14, 3),
    "warping_constant_m6": Field("Warping constant (m⁶)", 14, 0),
}
_STEPS = {
    "name": Field("Step", 18),
    "formula": Field("Formula", 32),
    "numbers": Field("With", 30),
    "result": Field("Result", 20),
}


def panel_blocks(section: SectionResult) -> list[Block]:
    if section.panels.empty:
        return []
    rows = most_used(section.panels)
    return [
        Heading(f"Buckling: the most used of {len(section.panels):,} panels and longitudinals", 3),
        Table(_PANELS, rows.assign(gauged=rows["gauged"].map({True: "yes", False: "no"}))),
        Text(PANELS_NOTE, small=True),
    ]


def torsion_blocks(section: SectionResult) -> list[Block]:
    """For a container ship: her torsion, or why it is not checked."""
    blocks: list[Block] = [Bullets(section.unasked, small=True)] if section.unasked else []
    combined, evaluated = (
        section.drawing[it].notna().any() for it in ("combined_use", "evaluated_use")
    )
    if not (combined or evaluated):
        return blocks
    rows = pd.DataFrame(
        {"state": STATE_WORDS[name], **{key: getattr(state, key) for key in _TORSION}}
        for name, state in section.states.items()
    )
    caption = (
        "Bending and torsion together, by the formula of ClassNK C32.3.1 on each member's own "
        "sector coordinate. This is a guide: the rule checks the deck alone."
        if combined
        else "The evaluated stress of ClassNK 32.3.8. Pale members are not assessed."
    )
    picture = charts.stress_svg(section.drawing, "combined_use" if combined else "evaluated_use")
    return [
        *blocks,
        Heading("Torsion", 3),
        Table({"state": Field("State", 11), **_TORSION}, rows),
        Picture(picture, "svg", f"Section {section.section}, seen from aft. {caption}"),
    ]


def working_blocks(section: SectionResult) -> list[Block]:
    rows = [
        {"of": title, **asdict(step)} for title, steps in section.working.items() for step in steps
    ]
    return [Heading("Working", 3), Table(_STEPS, pd.DataFrame(rows), by="of")] if rows else []
