"""The engineering margins of CSR-BC and CSR-OT, for L 200 m, B 32 m and Cb 0.8.

The wave moments amidships are those of `test_loads`: 1,896,960 and 2,059,200 kNm.
"""

import pytest

from tests.girder.sections import given
from tests.girder.test_margins import as_built, by_name


@pytest.mark.parametrize(
    ("way", "load_knm"), [("hogging", 1.3e6 + 1.2 * 1_896_960), ("sagging", 1e6 + 1.2 * 2_059_200)]
)
def test_csr_bc_has_no_heading_factor_and_one_divisor(way, load_knm):
    state = as_built(rule_set="csr-bc", ship_type="bulk carrier", notation="BC-A")
    found = by_name(state)
    check = found[f"Ultimate moment, {way}"]
    assert (check.value, check.limit) == pytest.approx((load_knm, state.ultimate_knm[way] / 1.1))
    assert (check.rule, check.unchecked) == ("IACS CSR-BC Ch 5 Sec 2", False)
    assert "A guide only" in found[f"Residual strength after grounding, {way}"].note


def test_csr_ot_takes_the_midship_sagging_wave_at_every_section():
    inputs = given(**{"SWBM sag full load (kNm)": -8e5, "SWBM hog harbour (kNm)": 2e6})
    found = by_name(as_built({"x_m": 40.0, "inputs": inputs}, rule_set="csr-ot"))
    at_sea, full = (found[f"Ultimate moment, sagging{case}"] for case in ("", " in full load"))
    expected = (1e6 + 1.2 * 2_059_200, 8e5 + 1.3 * 2_059_200)
    assert (at_sea.value, full.value) == pytest.approx(expected)
    # Half-way between 140 at 0.1 L and 190 at 0.3 L; k is 0.78.
    assert found["Deck bending stress"].limit == pytest.approx(165 / 0.78)
    confirmed = [at_sea, full, found["Deck bending stress"], found["Bending stress in harbour"]]
    assert not any(check.unchecked for check in confirmed)
    for name in ("Ultimate moment, hogging", "Ultimate moment, hogging in harbour"):
        assert found[name].unchecked
        assert "A guide only" in found[name].note


@pytest.mark.parametrize(("rule_set", "block"), [("csr-ot", 0.70), ("csr", 0.65)])
def test_csr_ot_sizes_a_fine_hull_as_one_of_block_coefficient_0_7(rule_set, block):
    found = by_name(as_built(rule_set=rule_set, block_coefficient=0.65))
    modulus_m3 = 0.9 * 9.75 * 200**2 * 32 * (block + 0.7) * 1e-6
    assert found["Minimum deck modulus"].limit == pytest.approx(0.78 * modulus_m3)
    assert found["Minimum inertia"].limit == pytest.approx(0.03 * 200 * modulus_m3)
