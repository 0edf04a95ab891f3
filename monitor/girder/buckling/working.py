"""A section's buckling as a table of its panels and longitudinals, and the steps of the worst."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from monitor.girder.analysis import Analysis
from monitor.girder.buckling.by_s35 import slenderness_use
from monitor.girder.buckling.factors import reference_mpa
from monitor.girder.buckling.section import MODES, SectionBuckling
from monitor.girder.buckling.stiffeners import OVERALL
from monitor.girder.loads import LoadRule
from monitor.vocabulary import tables
from monitor.vocabulary.clauses import Step

# One row for each strake of each panel, and one for each longitudinal. Most used first.
PANELS: tables.Columns = {
    "member": tables.TEXT,
    "side": tables.TEXT,
    "part": tables.TEXT,  # "plate" or "web"
    "part_id": tables.ANY,
    "y_m": tables.NUMBER,
    "z_m": tables.NUMBER,
    "breadth_mm": tables.NUMBER,  # of the panel, or the longitudinal's spacing
    "length_mm": tables.NUMBER,
    "thickness_mm": tables.NUMBER,
    "lowest_mm": tables.NUMBER,  # the part's lowest reading, wherever on it that was taken
    "gauged": tables.FLAG,  # or renewed; if not, the thickness is estimated or as built
    "stress_mpa": tables.NUMBER,  # compression is positive
    "shear_mpa": tables.NUMBER,
    "utilisation": tables.NUMBER,
    "buckles_at_mm": tables.NUMBER,  # NaN if no thickness of this part alone brings it to 1
    "least_web_mm": tables.NUMBER,  # by the slenderness of UR S35; NaN for a plate
    "mode": tables.TEXT,
    "load_case": tables.TEXT,
}
PANELS_NOTE = (
    "The utilisation is on the mean thickness; the lowest reading may lie elsewhere on the part. "
    "'Reaches 1 at' is the thickness of that plate or web at which the utilisation would be 1, "
    "with all other steel as it is. It is no renewal limit. It is blank where even 1 mm holds, "
    "or where no thickness of that part alone would do. A web under 'Slender below' may buckle "
    "by itself, which the utilisation does not cover."
)
_CLAUSES = {
    LoadRule.S11A: ("IACS UR S11A Annex 2, 2", "IACS UR S11A Annex 2, 3 and 4"),
    LoadRule.CSR: ("IACS UR S35 Sec 5 [2.2]", "IACS UR S35 Sec 5 [2.1], [2.3]"),
}
_MOST_LISTED = 10


def most_used(panels: pd.DataFrame) -> pd.DataFrame:
    """For a short list: all that are over 1, and enough others to make ten."""
    return panels.head(max(_MOST_LISTED, int((panels["utilisation"] > 1).sum())))


def panel_table(state: Analysis, lowest_mm: Mapping[int, float] | None = None) -> pd.DataFrame:
    """As PANELS. Empty for a ship under UR S11, or if there are no loads.

    `lowest_mm` is by part id.
    """
    found, model = state.section_buckling, state.model
    if found is None:
        return tables.table(PANELS)
    rows = pd.concat([pd.DataFrame(_plates(found)), pd.DataFrame(_bars(found))], ignore_index=True)
    members = model.members.iloc[rows["row"]]
    gauged = state.measured.known if state.measured else np.zeros(len(model.parts), np.bool_)
    main, flange = (np.searchsorted(model.part_ids, members[it]) for it in ("part_id", "flange_id"))
    rows = rows.assign(
        **{name: members[name].to_numpy() for name in ("member", "side", "part_id")},
        lowest_mm=members["part_id"].map(dict(lowest_mm or {})).to_numpy(dtype=np.float64),
        gauged=gauged[main] & gauged[flange],
    )
    rows = rows.sort_values("utilisation", ascending=False, kind="stable", ignore_index=True)
    return tables.table(PANELS, rows[list(PANELS)])


def _plates(found: SectionBuckling) -> dict[str, Any]:
    strakes, case = found.layout.strakes, found.plate_case
    at = (case, np.arange(len(case)))
    y_m, z_m = strakes.edges.mean(axis=1).T
    return {
        "row": strakes.row,
        "part": "plate",
        "y_m": y_m,
        "z_m": z_m,
        "breadth_mm": strakes.breadth_mm,
        "length_mm": strakes.length_mm,
        "thickness_mm": found.strake_mm,
        "stress_mpa": found.plates.stress_mpa[at],
        "shear_mpa": found.stresses.panel_flow[at] / found.panels(found.strake_mm).thickness_mm,
        "utilisation": found.plate_usage.value,
        "buckles_at_mm": found.plate_limit_mm,
        "mode": found.plate_usage.mode,
        "load_case": np.array(found.stresses.cases)[case],
    }


def _bars(found: SectionBuckling) -> dict[str, Any]:
    case = found.bar_case
    at = (case, np.arange(len(case)))
    y_m, z_m = found.model.stiffeners.foot[found.layout.bars.at].T
    return {
        "row": found.layout.bars.row,
        "part": "web",
        "y_m": y_m,
        "z_m": z_m,
        "breadth_mm": found.bars.spacing_mm,
        "length_mm": found.bars.span_mm,
        "thickness_mm": found.bars.web_mm,
        "stress_mpa": found.longitudinals.stress_mpa[at],
        "shear_mpa": found.longitudinals.shear_mpa[at],
        "utilisation": found.bar_usage.value,
        "buckles_at_mm": found.bar_limit_mm,
        "least_web_mm": slenderness_use(found.bars)[0] * found.bars.web_mm,
        "mode": found.bar_usage.mode,
        "load_case": np.array(found.stresses.cases)[case],
    }


def buckling_steps(state: Analysis) -> dict[str, list[Step]]:
    """By title: the most used panel in compression, and the most used longitudinal."""
    found, names = state.section_buckling, state.model.members["name"]
    if found is None:
        return {}
    pressed = np.where(found.plates.stress_mpa >= 0, found.plates.utilisation, 0)
    case, at = map(int, np.unravel_index(pressed.argmax(), pressed.shape))
    title = f"Buckling of a panel of {names.iloc[found.layout.strakes.row[at]]}"
    steps = {title: list(_plate_steps(found, case, at))}
    if (bar := found.bar_usage.worst) is not None:
        title = f"Buckling of {names.iloc[found.layout.bars.row[bar]]}"
        steps[title] = list(_bar_steps(found, int(found.bar_case[bar]), bar))
    return steps


def _plate_steps(found: SectionBuckling, case: int, at: int) -> Iterator[Step]:
    clause, plates = _CLAUSES[found.rule][0], found.plates
    panel = found.panels(found.strake_mm)[[at]]
    plate_mm, yield_mpa = panel.thickness_mm[0], panel.yield_mpa[0]
    factor, reduction = plates.factor[case, at], plates.reduction[case, at]
    stress_mpa, shear_mpa = (
        plates.stress_mpa[case, at],
        found.stresses.panel_flow[case, at] / plate_mm,
    )
    yield Step(
        "Stresses",
        "sigma = M (z - z_n) / I; tau = F q / t",
        f"{found.stresses.cases[case]}; psi {plates.ratio[case, at]:.3f}",
        f"sigma {stress_mpa:.1f}, tau {shear_mpa:.1f} N/mm2",
    )
    yield Step(
        "Reference stress",
        "sigma_E = pi^2 E / (12 (1 - 0.3^2)) (t / b)^2",
        f"{panel.length_mm[0]:.0f} mm long, {panel.breadth_mm[0]:.0f} mm broad, "
        f"t {plate_mm:.2f} mm",
        f"{reference_mpa(panel.thickness_mm, panel.short_mm)[0]:.1f} N/mm2",
        clause,
    )
    kinds = {"with a free edge": panel.free_edge, "of a hold side": panel.hold_side}
    kinds |= {"between frames": panel.transverse, "between longitudinals": ~panel.transverse}
    for name, k, c, share, words in (
        ("compression", factor, reduction, 1.0, "C R_eH"),
        ("shear", plates.shear_factor[at], plates.shear_reduction[at], 3**-0.5, "C R_eH / sqrt(3)"),
    ):
        yield Step(
            f"Capacity in {name}",
            f"{words}, with C from lambda = sqrt(R_eH / (K sigma_E))",
            f"panel {next(kind for kind, so in kinds.items() if so[0])}: K {k:.3f}, "
            f"lambda {panel.slenderness(np.array([k]))[0]:.3f}, C {c:.3f}, R_eH {yield_mpa:.0f}",
            f"{c * share * yield_mpa:.1f} N/mm2",
            clause,
        )
    curved = ""
    if panel.curved[0]:
        axial, shear = panel.curved_reductions
        curved = f"; or, if less, as a curved panel with C_ax {axial[0]:.3f}, C_tau {shear[0]:.3f}"
    yield Step(
        "Utilisation",
        "S ((sigma / sigma_c)^e + (tau / tau_c)^e)^(1/e), with e = 2 / beta_p^0.25",
        f"e {panel.exponent[0]:.3f}, S {panel.safety[0]:g}{curved}",
        f"{plates.utilisation[case, at]:.3f}",
        clause,
    )


def _bar_steps(found: SectionBuckling, case: int, at: int) -> Iterator[Step]:
    clause, loaded, bars = _CLAUSES[found.rule][1], found.longitudinals, found.bars
    here = (case, at)
    yield Step(
        "Stresses",
        "sigma = M (z - z_n) / I; tau = F q / t",
        found.stresses.cases[case],
        f"sigma {loaded.stress_mpa[here]:.1f}, tau {loaded.shear_mpa[here]:.1f} N/mm2",
    )
    yield Step(
        "Inertia with its plating",
        "on b_eff = min((C_x1 b_1 + C_x2 b_2) / 2, chi_s s)",
        f"web {bars.web_height_mm[at]:.0f} x {bars.web_mm[at]:.2f}, flange "
        f"{bars.flange_breadth_mm[at]:.0f} x {bars.flange_mm[at]:.2f}, plating "
        f"{loaded.beam.breadth_mm[here]:.0f} x {bars.plate_mm[at]:.2f}, span {bars.span_mm:.0f} mm",
        f"{loaded.beam.inertia_mm4[here] / 1e4:,.0f} cm4",
        clause,
    )
    for mode, use in zip(MODES, found.bar_use[:, case, at].tolist(), strict=True):
        formula, numbers = "load over the elastic buckling load", ""
        if mode != OVERALL:
            kpa = found.pressures_kpa[mode]
            formula = "1 / gamma, where S (gamma sigma_a + sigma_b + sigma_w) = R_eH"
            parts = np.broadcast_arrays(*loaded.stresses_mpa(mode, 1 / (use or 1), kpa))
            numbers = "at failure {:.1f} + {:.1f} + {:.1f}".format(*(one[here] for one in parts))
            numbers += f"; R_eH {loaded.yield_mpa(mode)[at]:.0f}, P {abs(kpa[at]):.1f} kN/m2"
        yield Step(mode.capitalize(), formula, numbers, f"{use:.3f}", clause)
