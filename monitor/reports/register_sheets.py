"""A ship's design as the sheets of a ship workbook, which import back to the same design."""

import math
from typing import Any

import pandas as pd

from monitor.usecases.inputs import inputs_of
from monitor.vocabulary.inputs import Inputs, Scope, Value
from monitor.vocabulary.ships import PARTICULAR_LABELS, Design
from monitor.vocabulary.terms import Part

SHEET_COLUMNS = {
    "Spaces": {"space": "Space", "type": "Type"},
    "Members": {
        "member": "Member",
        "side": "Side",
        "category": "Category",
        "frame_from": "Frame from",
        "frame_to": "Frame to",
        "space_1": "Space 1",
        "space_2": "Space 2",
        "as_built_mm": "As-built (mm)",
        "profile": "Profile",
        "voluntary_mm": "Voluntary addition (mm)",
        "given_addition_mm": "Corrosion addition (mm)",
        "given_renewal_mm": "Renewal thickness (mm)",
        "max_loss": "Max diminution",
        "grade": "Grade",
        "length_m": "Length (m)",
        "breadth_m": "Breadth (m)",
        "rule": "Rule",
    },
    "Sections": {
        "section": "Section",
        "x_m": "x (m)",
        "frame": "Frame",
        "span_m": "Span (m)",
        "swbm_hog_knm": "SWBM hog (kNm)",
        "swbm_sag_knm": "SWBM sag (kNm)",
        "swsf_kn": "SWSF (kN)",
    },
    "Geometry": {
        "section": "Section",
        "member": "Member",
        "y1_m": "y1 (m)",
        "z1_m": "z1 (m)",
        "y2_m": "y2 (m)",
        "z2_m": "z2 (m)",
        "radius_m": "Radius (m)",
        "frame_spacing_m": "Frame spacing (m)",
        "zone": "Zone",
    },
}
# An empty workbook does without these; a filled one has a row for each part and side.
_EXACT = {
    "Members": {"part": "Part", "given_substantial_mm": "Substantial thickness (mm)"},
    "Geometry": {"side": "Side"},
}


def max_diminution(loss_pct: float, loss_mm: float) -> str:
    """As the workbooks write it: `20%`, `3 mm` or `20% + 1 mm`."""
    terms = [(loss_pct, "%"), (loss_mm, " mm")]
    return " + ".join(f"{value:g}{unit}" for value, unit in terms if not math.isnan(value))


def register_sheets(design: Design) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    """The Ship sheet's lines, and the other sheets' tables under their headings.

    A ship known only from reports gets the members that they name, as a start for its register.
    """
    said, parts = design.particulars, design.parts
    lines = {label: getattr(said, name) for name, label in PARTICULAR_LABELS.items()}
    if parts.registered.any():
        parts = parts[parts.registered].copy()
        # A report's limit must not come back as one from the drawings.
        limits = [name for name in parts.columns if name.startswith(("given_", "max_loss"))]
        parts.loc[parts.limits_from_report, limits] = math.nan
    losses = list(map(max_diminution, parts.max_loss_pct, parts.max_loss_mm))
    parts = parts.assign(max_loss=losses, part=parts.part.replace(Part.PLATE.value, ""))
    rows = {
        "Spaces": (design.spaces, Scope.SPACE),
        "Members": (parts, Scope.MEMBER),
        "Sections": (design.sections, Scope.SECTION),
        "Geometry": (design.geometry, Scope.GEOMETRY),
    }
    sheets = {}
    for title, (frame, scope) in rows.items():
        headings = {**SHEET_COLUMNS[title], **_EXACT.get(title, {})}
        further = pd.DataFrame([_labelled(inputs, scope) for inputs in frame.inputs], frame.index)
        sheets[title] = frame[list(headings)].rename(columns=headings).join(further)
    return {**lines, **_labelled(said.inputs, Scope.SHIP)}, sheets


def _labelled(inputs: Inputs | None, scope: Scope) -> dict[str, Value]:
    known = inputs_of(scope)
    return {
        known[key].label: ("yes" if value else "no") if isinstance(value, bool) else value
        for key, value in (inputs or {}).items()
    }
