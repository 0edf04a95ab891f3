"""Expected values are the rules' formulae worked by hand."""

import math
from dataclasses import replace

import pytest

from monitor.girder.loads import (
    HOG,
    SAG,
    Hull,
    csr_minimum_still_knm,
    csr_waves,
    s11_waves,
    s11a_waves,
    section_loads,
)
from monitor.girder.model import Station
from monitor.vocabulary.ships import Particulars
from tests.girder.sections import TANKER, given

HULL = Hull(200, 32, 0.8)
SHIP = Particulars(**TANKER)
BOXSHIP = Particulars(
    ship_type="container ship",
    rule_length_m=300.0,
    breadth_m=45.0,
    draught_m=14.0,
    block_coefficient=0.65,
    inputs=given(**{"Waterplane coefficient": 0.85, "Bow flare coefficient": 1.5}),
)


def station(x_m=100.0, hog=1.3e6, sag=-1e6):
    return Station("Midship", x_m, 3.0, hog, sag, 40_000.0, {})


@pytest.mark.parametrize(
    ("length_m", "expected"), [(100, 7.92157), (200, 9.75), (325, 10.75), (500, 9.75)]
)
def test_wave_coefficient(length_m, expected):
    assert Hull(length_m, 32, 0.8).wave_coefficient == pytest.approx(expected)


def test_s11_and_s7_amidships():
    waves = s11_waves(HULL, 0.5)
    assert (waves.hog_knm, waves.sag_knm) == pytest.approx((1_896_960, 2_059_200))
    assert (HULL.minimum_modulus_m3, HULL.minimum_inertia_m4) == pytest.approx((18.72, 112.32))


@pytest.mark.parametrize(
    ("place", "moment", "positive", "negative"),
    [
        (0.1, 0.25, 0.46 * 152 / 165, 0.46),
        (0.25, 0.625, 0.92 * 152 / 165, 0.92),
        (0.5, 1, 0.7, 0.7),
        (0.75, 5 / 7, 1, 152 / 165),
    ],
)
def test_s11_along_the_length(place, moment, positive, negative):
    waves = s11_waves(HULL, place)
    assert waves.hog_knm == pytest.approx(1_896_960 * moment)
    assert waves.positive_kn == pytest.approx(28_080 * positive)
    assert waves.negative_kn == pytest.approx(28_080 * negative)


def test_csr_waves_and_least_still_water():
    waves = csr_waves(HULL, 0.5)
    assert (waves.hog_knm, waves.sag_knm) == pytest.approx((1_896_960, 2_062_944))
    assert waves.positive_kn == pytest.approx(0.7 * 25_958.4)
    assert csr_waves(HULL, 0.75).positive_kn == pytest.approx(1.0875 * 25_958.4)
    assert csr_minimum_still_knm(HULL, 0.5) == pytest.approx({HOG: 1_304_160, SAG: 967_450})
    assert csr_minimum_still_knm(HULL, 0.2)[HOG] == pytest.approx(0.575 * 1_304_160)


def test_s11a_amidships_and_along_the_length():
    middle, aft, fore = (s11a_waves(BOXSHIP, place) for place in (0.45, 0.2, 0.8))
    assert (middle.hog_knm, middle.sag_knm) == pytest.approx((5_425_506, 9_747_751))
    assert (middle.positive_kn, middle.negative_kn) == pytest.approx((55_849, 55_849), rel=1e-5)
    assert (fore.hog_knm, fore.sag_knm) == pytest.approx((5_425_506 / 4, 9_747_751 / 2))
    # With the non-linear factors 0.8584 in hogging and 1.5422 in sagging.
    factors = [5.2 * 0.90088, 5.2 * 1.37954, 5.7 * 1.40665, 0.8 * 5.7 * 0.8584]
    forces = [aft.positive_kn, aft.negative_kn, fore.positive_kn, fore.negative_kn]
    assert forces == pytest.approx([55_849 / 4 * factor for factor in factors], rel=1e-4)


def test_the_ships_own_still_water_moment_comes_before_the_rules_least():
    loads = section_loads(replace(SHIP, rule_set="csr"), station(sag=math.nan))
    assert loads.moment_knm(HOG) == pytest.approx(1.3e6 + 1.05 * 1_896_960)
    assert loads.moment_knm(SAG) == pytest.approx(967_450 + 1.05 * 2_062_944)
    assert loads.rule_minimum == (SAG,)
    assert "CSR minimum of 967,450 kNm" in loads.notes[0]


def test_a_fine_ship_is_given_a_block_coefficient_of_six_tenths():
    loads = section_loads(replace(SHIP, block_coefficient=0.5), station())
    assert loads.wave_knm[HOG] == pytest.approx(1_896_960 * 0.6 / 0.8)
    assert "special study" in loads.notes[0]


@pytest.mark.parametrize(
    ("ship", "where", "words"),
    [
        (SHIP, station(sag=math.nan), "SWBM sag"),
        (SHIP, station(x_m=math.nan), "no x"),
        (SHIP, station(x_m=250.0), "outside the rule length"),
        (replace(SHIP, rule_length_m=80.0), station(40.0), "90 to 500 m"),
        (replace(SHIP, block_coefficient=None), station(), "Block coefficient"),
        (replace(BOXSHIP, inputs={}), station(), "Waterplane coefficient"),
    ],
)
def test_a_load_that_cannot_be_told_says_why(ship, where, words):
    loads = section_loads(ship, where)
    assert math.isnan(loads.moment_knm(SAG))
    assert words in loads.no_moment(HOG, SAG)
