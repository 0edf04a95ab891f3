"""What must hold for any section."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from monitor.girder import section_properties, ultimate_moments
from monitor.girder.buckling.s11 import Buckling
from monitor.girder.buckling.section import SectionBuckling, hull_girder_stresses
from monitor.girder.elements import divide
from monitor.girder.loads import HOG, SAG, LoadRule
from monitor.girder.shear import shear_flow
from monitor.girder.torsion.properties import torsion_properties
from tests.girder import flow_chart
from tests.girder.sections import model, plate, stiffened_plate

PROFILES = ["FB 150x12", "FB 300x11", "T 350x11+120x16", "L 250x90x10/15", "HP 220x10"]
QUICK = settings(max_examples=12, deadline=None, derandomize=True, database=None)


@st.composite
def sections(draw):
    """Unlike to port and starboard, in mixed steels, with a bilge and up to six cells."""
    half, depth = draw(st.integers(6, 20)), draw(st.integers(8, 24))
    camber, hatch = draw(st.sampled_from([0, 0.4])), draw(st.sampled_from([0, 2]))
    lines = [("Centre girder", (0, 0), (0, 2), 1)]
    rows = []
    for side, sign in (("P", 1), ("S", -1)):
        edge, inner = sign * half, sign * (half - 1.5)
        lines += [
            (f"Bottom {side}", (0, 0), (inner, 0), sign),
            (f"Side {side}", (edge, 1.5), (edge, depth), sign),
            (f"Deck {side}", (edge, depth), (sign * hatch, depth + camber), sign),
            (f"Inner bottom {side}", (0, 2), (edge, 2), -sign),
        ]
        if draw(st.booleans()):
            lines.append((f"Wing {side}", (edge, depth - 4), (inner, 2), sign))
        rows.append(plate(f"Bilge {side}", (inner, 0), (edge, 1.5), 16, "C", radius_m=1.5))
    for name, start, end, inward in lines:
        steel = {"side": "C", "grade": draw(st.sampled_from(["A", "AH32", "DH36"]))}
        mm, profile = draw(st.integers(8, 35)), draw(st.sampled_from(PROFILES))
        count = draw(st.sampled_from([0, 3, 6]))
        framing = {} if count else {"frame_spacing_m": 0.8}
        rows += stiffened_plate(name, start, end, mm, profile, count, inward, **steel, **framing)
    return rows


def results(rows):
    built = model(rows)
    assert not built.faults
    thickness_mm = built.as_built_mm - 1
    section = section_properties(built, thickness_mm)
    ultimate, panels = ultimate_moments(built, thickness_mm), Buckling(built, thickness_mm)
    flow, torsion = shear_flow(built, thickness_mm), torsion_properties(built, thickness_mm)
    stresses = hull_girder_stresses(built, section, flow, {HOG: 1e6, SAG: 1e6}, 2e4)
    by_s35 = SectionBuckling(built, thickness_mm, LoadRule.CSR, stresses)
    return [
        *(torsion.shear_centre_z_m, torsion.torsion_m4, torsion.warping_m6),
        by_s35.quick_usage.use.max(),
        *(figure[0] for figure in (*vars(section).values(), *vars(ultimate).values())),
        flow.peak_per_m.max(),
        np.nanmax(panels.plates(2e6, 2e6).use),
        panels.longitudinals(2e6, 2e6).use.max(initial=0),
    ]


@QUICK
@given(sections())
def test_shear_flows_sum_to_the_force_and_balance_at_every_bare_node(rows):
    built = model(rows)
    flow, strips = shear_flow(built, built.as_built_mm), built.outline.strips
    # Short of 1 by what the stiffeners, lumped at their feet, carry on their own.
    inertia_m4, axis_m = (
        getattr(section_properties(built, built.as_built_mm), name)[0]
        for name in ("inertia_m4", "neutral_axis_m")
    )
    own = slice(built.strip_count, None)
    area_m2 = (built.piece_mm(built.as_built_mm)[0] * built.pieces.area_m2_per_mm)[own]
    z_m, foot_m = built.pieces.centre[own, 1], np.tile(built.stiffeners.foot[:, 1], 2)
    rise_m = (built.pieces.lines.end - built.pieces.lines.start)[own, 1]
    in_stiffeners = area_m2 @ ((z_m - axis_m) * (z_m - foot_m) + rise_m**2 / 12) / inertia_m4
    carried = flow.mean_per_m @ (strips.end - strips.start)[:, 1]
    assert carried + in_stiffeners == pytest.approx(1)
    assert carried == pytest.approx(1, abs=0.02)
    start, end = built.outline.nodes.T
    size = len(built.outline.degree)
    net = np.bincount(end, flow.end_per_m, size) - np.bincount(start, flow.start_per_m, size)
    assert np.delete(net, built.outline.foot_nodes) == pytest.approx(0, abs=1e-9)


@QUICK
@given(sections(), st.integers(0, 99))
def test_the_ultimate_moment_never_passes_the_plastic_moment(rows, seed):
    built = model(rows)
    thickness_mm = built.as_built_mm * np.random.default_rng(seed).uniform(0.3, 1, len(built.parts))
    ultimate = ultimate_moments(built, thickness_mm)
    plastic_knm = flow_chart.plastic_knm(built, thickness_mm)
    assert 0 < ultimate.hog_knm[0] <= plastic_knm
    assert 0 < ultimate.sag_knm[0] <= plastic_knm
    in_elements_m2 = divide(built).area(built.piece_mm(thickness_mm)).sum()
    assert in_elements_m2 == pytest.approx(section_properties(built, thickness_mm).area_m2[0])


@QUICK
@given(sections(), st.randoms(use_true_random=False))
def test_mirroring_reordering_reversing_or_splitting_changes_nothing(rows, random):
    def is_straight_plate(row):
        return "profile" not in row and "radius_m" not in row

    def split(row):
        start, end = np.reshape(row["ends"], (2, 2))
        seam = start + random.choice([0.13, 0.5, 0.77]) * (end - start)
        return [row | {"ends": (*start, *seam)}, row | {"ends": (*end, *seam), "member": "Rest"}]

    expected = pytest.approx(results(rows), rel=1e-5)
    assert (
        results([row | {"ends": np.multiply(row["ends"], [-1, 1, -1, 1])} for row in rows])
        == expected
    )
    assert results(random.sample(rows, len(rows))) == expected
    halves = [half for row in rows for half in (split(row) if is_straight_plate(row) else [row])]
    assert results(halves) == expected
