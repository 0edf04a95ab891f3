"""The steps of a container ship's torsion checks."""

import math
from collections.abc import Iterator

from monitor.girder.analysis import Analysis
from monitor.girder.torsion import supplied
from monitor.girder.torsion.checks import COMBINED, EVALUATED, FORMULA, YIELDING
from monitor.girder.torsion.section import SectionTorsion
from monitor.vocabulary.clauses import Step


def torsion_steps(state: Analysis) -> dict[str, list[Step]]:
    """By title."""
    found = state.section_torsion
    if found is None:
        return {}
    steps = {COMBINED: list(_by_formula(found)), EVALUATED: list(_with_supplied(found))}
    return {title: own for title, own in steps.items() if own}


def _by_formula(found: SectionTorsion) -> Iterator[Step]:
    ideal, stresses = found.idealised, found.at_deck(found.loads.still_knm)
    if ideal is None or stresses is None or math.isnan(stresses.combined):
        return
    channel, hull, clause, drawn = ideal.channel, found.hull, str(FORMULA), found.torsion
    walls, plating = (
        ", ".join(f"{1000 * metres:.1f}" for metres in vars(own).values())
        for own in (ideal.with_stiffeners, ideal.plating)
    )
    yield Step(
        "The rule's idealised section",
        "e, omega, I_w and J from d_0, d_1 and the mean thicknesses of deck, side and bottom",
        f"d_0 {ideal.double_bottom_m:.2f} m, d_1 {ideal.double_side_m:.2f} m; t {walls} mm; "
        f"plating alone {plating} mm",
        f"e {channel.below_base_m:.2f} m, omega {channel.sector_m2:.1f} m2, "
        f"I_w {channel.warping_m6:,.0f} m6, J {channel.torsion_m4:.2f} m4",
        clause,
    )
    yield Step(
        "The drawn section, for comparison",
        "thin-wall theory, with every cell and longitudinal",
        "",
        f"e {-drawn.shear_centre_z_m:.2f} m, greatest omega {abs(drawn.sector_m2).max():.1f} m2, "
        f"I_w {drawn.warping_m6:,.0f} m6, J {drawn.torsion_m4:.2f} m4",
    )
    yield Step(
        "Horizontal moment",
        "M_H = 0.45 C_1 L^2 d (C_b + 0.05) C_H",
        f"C_1 {hull.wave_coefficient:.3f}, L {hull.length_m:g} m, d {found.draught_m:g} m, "
        f"C_b {found.block:g}, x/L {found.loads.x_over_l:.3f}",
        f"{found.horizontal_knm:,.0f} kNm",
        clause,
    )
    yield Step(
        "Torsional moment",
        "M_T = 7 K_2 C_w^2 B^3 (1.75 + 1.5 e / D)",
        f"C_w {found.waterplane:g}, B {hull.breadth_m:g} m, D {ideal.depth_m:g} m",
        f"{found.torque_knm(channel.below_base_m):,.0f} kNm",
        clause,
    )
    yield Step(
        "Warping stress",
        "sigma_w = 0.000318 omega l_C M_T / (I_w + 0.04 l_C^2 J)",
        f"l_C {found.cargo_length_m:g} m; by the same formula, sigma_S takes in the warping by "
        f"{found.still_torque_knm:,.0f} kNm of uneven cargo",
        f"{stresses.warping:.1f} N/mm2",
        clause,
    )
    yield Step(
        f"Combined stress, {stresses.way}",
        "sqrt((0.75 sigma_V)^2 + sigma_H^2 + sigma_w^2) + sigma_S <= 1000 / (5.72 K)",
        f"sqrt((0.75 x {stresses.vertical:.1f})^2 + {stresses.horizontal:.1f}^2 + "
        f"{stresses.warping:.1f}^2) + {stresses.still:.1f}",
        f"{stresses.combined:.1f} against {found.deck_limit_mpa:.1f} N/mm2",
        clause,
    )


def _with_supplied(found: SectionTorsion) -> Iterator[Step]:
    usage, hull, x_over_l = found.evaluated(found.loads.still_knm), found.hull, found.loads.x_over_l
    if (at := usage.worst) is None:
        return
    below_base_m = -found.torsion.shear_centre_z_m
    torque_knm = supplied.wave_torsion_knm(
        hull.wave_coefficient,
        hull.length_m,
        hull.breadth_m,
        found.draught_m,
        found.block,
        found.waterplane,
        below_base_m,
    )
    yield Step(
        "Wave torsional moments, to compare with the model's",
        "(1.3 C_1 C_2 L d C_b (0.65 d + e) + 0.2 C_1 C_2 L B^2 C_w) C_T",
        f"M_WT {torque_knm:,.0f} kNm, e {below_base_m:.2f} m, x/L {x_over_l:.3f}",
        _pair([torque_knm * share for share in supplied.torsion_shares(x_over_l)], ",.0f") + " kNm",
        "ClassNK Part C 32.3.4-2",
    )
    yield Step(
        "Horizontal moments",
        "0.32 C_1 C_2 L^2 d sqrt((L - 35) / L) C_H",
        f"C_1 {hull.wave_coefficient:.3f}, C_2 0.9, L {hull.length_m:g} m, d {found.draught_m:g} m",
        _pair(list(found.horizontal_pair_knm), ",.0f") + " kNm",
        "ClassNK Part C 32.3.4-1",
    )
    row = usage.row[at]
    warping = (found.warping_growth * found.assessed.warping_mpa[:, row]).tolist()
    yield Step(
        f"Warping stresses in {found.model.members['name'].iloc[row]}",
        "as supplied, times the warping constant as built over that of this state",
        f"times {found.warping_growth:.4f}",
        f"wave {_pair(warping[:2], '.1f')}; still water {_pair(warping[2:], '.1f')} N/mm2",
    )
    yield Step(
        f"Evaluated stress, {usage.mode[at]}",
        "1.05 (sqrt(sigma_W^2 + (sigma_H1 + sigma_WT1)^2 + (sigma_H2 + sigma_WT2)^2) + |sigma_S| "
        "+ sqrt(sigma_ST1^2 + sigma_ST2^2))",
        f"M_S {found.loads.still_knm[usage.mode[at]]:,.0f} kNm, "
        f"M_W {found.loads.wave_knm[usage.mode[at]]:,.0f} kNm, "
        f"I {found.section.inertia_m4[0]:,.1f} m4, I_H {found.section.side_inertia_m4[0]:,.1f} m4",
        f"{usage.value[at]:.1f} against {usage.limit[at]:.1f} N/mm2",
        str(YIELDING),
    )


def _pair(values: list[float], spec: str) -> str:
    return " and ".join(format(value, spec) for value in values)
