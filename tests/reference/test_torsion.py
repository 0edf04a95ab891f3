"""The product's torsion and whipping formulae against the scalar reference."""

from random import Random

import pytest

from monitor.girder.loads import Hull
from monitor.girder.torsion import formula, supplied
from monitor.girder.torsion.checks import needs_model
from monitor.girder.whipping import whipping_load_knm
from monitor.vocabulary.ships import Particulars
from tests.reference import torsion as rule


def ships():
    """Each with its seeded draw, then L, B, D, draught, C_b, C_W, x / L and the product's C_1."""
    draw = Random(3)
    for _ in range(200):
        length = draw.uniform(90, 420)
        breadth, depth = length / draw.uniform(5.5, 8), length / draw.uniform(11, 14)
        block, waterplane = draw.uniform(0.55, 0.75), draw.uniform(0.75, 0.9)
        ship = Particulars(rule_length_m=length, breadth_m=breadth, block_coefficient=block)
        assert needs_model(ship) == rule.needs_full_check(length, breadth)
        c_1 = Hull.of(ship).wave_coefficient
        yield draw, length, breadth, depth, 0.6 * depth, block, waterplane, draw.random(), c_1


def test_the_combined_stress_of_c32_3_1():
    for draw, length, breadth, depth, draught, block, waterplane, x_over_l, c_1 in ships():
        d0, d1, open_m = draw.uniform(1, 2.4), draw.uniform(1, 2.6), 0.7 * length
        mean, plating = ([draw.uniform(0.01, 0.07) for _ in range(3)] for _ in range(2))
        still, wave = draw.uniform(-1, 1) * length**2.6, draw.uniform(0.5, 1) * length**2.7
        z_v, z_h = length**2 / 3000, length**2 / 1500

        e, omega, i_omega, j = rule.closed_form(breadth, depth, d0, d1, mean, plating)
        torque = rule.torque(length, breadth, depth, waterplane, e)
        warping = rule.warping_stress(omega, open_m, torque, i_omega, j)
        horizontal = rule.horizontal_moment(length, draught, block, x_over_l)

        it = formula.channel(breadth, depth, d0, d1, formula.Walls(*mean), formula.Walls(*plating))
        knm = formula.torsional_moment_knm(length, breadth, depth, waterplane, it.below_base_m)
        found = formula.combined_mpa(
            still / z_v / 1000,
            wave / z_v / 1000,
            formula.horizontal_moment_knm(c_1, length, draught, block, x_over_l) / z_h / 1000,
            formula.warping_mpa(it.sector_m2, open_m, knm, it.warping_m6, it.torsion_m4),
        )
        assert found == pytest.approx(
            rule.combined_stress(still, wave, horizontal, z_v, z_h, warping)
        )


def test_the_loads_and_the_evaluated_stress_of_32_3():
    for draw, length, breadth, depth, draught, block, waterplane, x_over_l, c_1 in ships():
        assert supplied.horizontal_moments_knm(c_1, length, draught, x_over_l) == pytest.approx(
            rule.horizontal_components(length, draught, x_over_l)
        )
        assert supplied.torsion_shares(x_over_l) == pytest.approx(
            rule.torsion_components(1, x_over_l)
        )
        form = (length, breadth, draught, block, waterplane, depth / 2)
        assert supplied.wave_torsion_knm(c_1, *form) == pytest.approx(rule.wave_torque(*form))
        pairs = [(draw.uniform(-99, 99), draw.uniform(-99, 99)) for _ in range(4)]
        stresses = (*pairs[0], *pairs[1:])
        assert supplied.evaluated_mpa(*stresses) == pytest.approx(rule.evaluated_stress(*stresses))


def test_the_limits_and_the_whipping_load():
    assert formula.permissible_mpa(0.72) == pytest.approx(rule.combined_limit(0.72))
    found = [
        (supplied.UPPER_MPA, supplied.UPPER_BUCKLING),
        (supplied.LOWER_MPA, supplied.LOWER_BUCKLING),
    ]
    assert found == [(rule.evaluated_limit(1, low), rule.buckling_limit(low)) for low in (0, 1)]
    assert whipping_load_knm(3e6, 5e6) == rule.whipping_moment(3e6, 5e6)
