"""The in-service criteria and the measured state. Expected values are hand calculations."""

import math
from datetime import date

import numpy as np
import pandas as pd
import pytest

from monitor.girder import measured_state, section_models, section_properties
from monitor.girder.analysis import Analysis
from monitor.girder.checks import verdict
from monitor.girder.service import required_modulus, service_checks
from monitor.usecases.assess.girder_tables import modulus_table
from tests.girder.sections import (
    AMIDSHIPS,
    TANKER,
    bar,
    box,
    capesize,
    capesize_condition,
    condition,
    design,
    given,
    plate,
    tanker,
)

NAN = math.nan


def measure(ship, gauged_mm, **more):
    return measured_state(section_models(ship)[0], condition(ship, gauged_mm, **more))


def criteria(measured):
    found = service_checks(measured.model, measured.thickness_mm, measured)
    return {check.name.split(":")[0]: check for check in found}


def csr_box(rule_set="csr", **more):
    """Its parts are the bottom, the two sides and the deck."""
    return design(box(**{"given_addition_mm": 3.0, **more}), rule_set=rule_set)


def test_the_capesize_of_2026_just_fails_by_one_definition_of_its_zones():
    strakes = [  # breadth in m, as built less half the addition, and each strake's mean in mm
        (8 / 3, 21.0, [22.25, 21.35, 21.2, 21.45, 22.05, 21.25]),
        (7.9 / 3, 21.25, [20.4, 21.05, 20.05, 20.4]),
        (math.hypot(3.05, 1.8), 17.75, [18.2, 18.35, 16.45, 17.9, 17.4, 17.55]),
    ]
    area_m2 = sum(breadth * sum(gauged) for breadth, _, gauged in strakes) / 1000
    limit_m2 = sum(breadth * net * len(gauged) for breadth, net, gauged in strakes) / 1000
    built = section_models(capesize())[0]
    found = criteria(measured_state(built, capesize_condition(2026)))
    zone = found["Neutral-axis zone area"]
    assert (zone.value, zone.limit) == pytest.approx((area_m2, limit_m2), rel=1e-4)
    assert [check.passed for check in found.values()] == [True, True, None]
    assert "foot of the topside tank, 0.3455 m2 against 0.3360" in zone.note
    assert "Zone on the Geometry sheet" in zone.reason
    assert zone.unchecked
    assert verdict(criteria(measured_state(built, capesize_condition(2021))).values()) is True


@pytest.mark.parametrize(
    ("rule_set", "gauged_mm", "name", "passed"),
    [
        ("csr", [18, 18, 18, 18.0], "Deck", True),
        ("csr", [18, 18, 18, 17.9], "Deck", False),
        pytest.param("csr", [20, 20, 20, 17.8], "Deck", True, id="area-lost-but-modulus-kept"),
        pytest.param("csr", [10, 10, 10, 18.0], "Deck", True, id="modulus-lost-but-area-kept"),
        ("csr", [17.9, 18, 18, 18], "Bottom", False),
        ("csr", [20, 18.3, 18.7, 20], "Neutral-axis zone area", True),
        ("csr", [20, 18.3, 18.6, 20], "Neutral-axis zone area", False),
        ("csr-bc", [20, 17, 17.0, 20], "Neutral-axis zone area", True),
        ("csr-bc", [20, 17, 16.9, 20], "Neutral-axis zone area", False),
        ("csr-ot", [18.5, 18.5, 18.5, 18.5], "Deck modulus", True),
        ("csr-ot", [18.5, 18.5, 18.5, 18.4], "Deck modulus", False),
        ("csr-ot", [20, 18.5, 18.4, 20], "Vertical shear area", False),
        ("gross", [20, 20, 20, 18.0], "Deck", True),
        ("gross", [20, 20, 20, 17.9], "Deck", False),
    ],
)
def test_a_criterion_changes_exactly_at_its_limit(rule_set, gauged_mm, name, passed):
    assert criteria(measure(csr_box(rule_set), gauged_mm))[name].passed is passed


def test_a_voluntary_addition_counts_for_the_owner_under_csr_alone():
    gauged_mm = [17.0] * 4
    assert criteria(measure(csr_box(voluntary_mm=2.0), gauged_mm))["Deck"].passed is True
    assert criteria(measure(csr_box("gross", voluntary_mm=2.0), gauged_mm))["Deck"].passed is False


@pytest.mark.parametrize(
    ("delivered", "hog_knm", "name", "limit_m3"),
    [
        (date(1999, 1, 1), 2e6, "Z_mc", 0.9 * 18.72 * 0.78),
        (date(2006, 1, 1), 1e6, "Z_req", 0.9 * 18.72 * 0.78),
        (date(2006, 1, 1), 2e6, "Z_req", 0.9 * 3_896.96 / 175 * 0.78),
    ],
)
def test_the_required_modulus_outside_csr(delivered, hog_knm, name, limit_m3):
    loads = AMIDSHIPS | {"swbm_hog_knm": hog_knm}
    ship = design(tanker(), loads, **TANKER | {"delivery_date": delivered})
    area, modulus = criteria(measure(ship, ship.parts["as_built_mm"]))["Bottom"].routes
    assert modulus.name == f"weaker modulus (deck) against {name}"
    assert modulus.limit == pytest.approx(limit_m3)
    # The bottom shell and its 30 tees: not the bilge, the girders or the inner bottom.
    assert area.limit == pytest.approx(0.9 * (28 * 0.018 + 30 * 0.0071))


def test_a_wasted_flange_passes_on_its_modulus_unless_class_asks_for_more():
    def bottom(**inputs):
        ship = design(tanker(), AMIDSHIPS | {"inputs": given(**inputs)}, **TANKER)
        measured = measure(ship, 0.85 * ship.parts["as_built_mm"])
        found = service_checks(measured.model, measured.thickness_mm, measured)
        return [check.passed for check in found if check.name.startswith("Bottom")]

    assert bottom() == [True]
    assert bottom(**{"Class minimum Z bottom (m3)": 40.0}) == [True, False]


@pytest.mark.parametrize(
    ("ship", "gauged_mm", "words"),
    [
        (csr_box(), [NAN] * 4, "No original steel of this section"),
        (csr_box(), [20, 20, 20, NAN], "No original steel was gauged in the deck zone"),
        (csr_box("gross"), [NAN, 20, 20, 20], "gauged in the bottom flange"),
        (csr_box(given_addition_mm=NAN), [20] * 4, "No corrosion addition for Side (P)"),
        (csr_box("csr-ot", given_addition_mm=NAN), [20] * 4, "No corrosion addition"),
        (design([*box(), box()[2] | {"member": "Twin"}]), [20] * 5, "geometry has faults"),
    ],
)
def test_what_is_not_known_never_passes(ship, gauged_mm, words):
    found = criteria(measure(ship, gauged_mm)).values()
    assert verdict(found) is None
    untold = [check for check in found if check.passed is None]
    assert all(words in check.reason and check.margin_pct is None for check in untold)


def test_a_failure_stands_beside_an_unknown():
    assert verdict(criteria(measure(csr_box(), [15, 20, 20, NAN])).values()) is False


def strakes():
    """Parts: the bottom, two sides, deck strakes A to C, and two deck longitudinals."""
    deck = [
        plate(name, (y, 10), (y + width, 10), 20, "C", category="deck plating")
        for name, y, width in (("A", -10, 5), ("B", -5, 5), ("C", 0, 10))
    ]
    return design([*box()[:2], *deck, bar("L1", (3, 10), (0, -1), "FB 250x20")])


def test_an_ungauged_member_takes_the_mean_loss_of_like_members():
    measured = measure(strakes(), [20, 19.5, NAN, 19, 17, NAN, 16, NAN])
    assert measured.thickness_mm == pytest.approx([20, 19.5, 19.5, 19, 17, 18, 16, 16])
    assert measured.shares["section"] == pytest.approx(0.805 / 1.21)
    assert measured.shares["deck flange"] == pytest.approx(0.5)
    assert "50% of the deck flange was gauged" in criteria(measured)["Deck"].note


def test_new_steel_says_nothing_of_the_old():
    renewed_on = [None, None, None, pd.Timestamp("2024-01-01"), None, None, None, None]
    measured = measure(strakes(), [20, 20, 20, 20, 17, NAN, 20, 20], renewed_on=renewed_on)
    assert measured.thickness_mm[5] == 17


def test_doublers_grades_and_old_readings():
    measured = measure(
        csr_box(),
        [20, 20, 20, 15],
        doubler_mm=[NAN, NAN, NAN, 10],
        renewed_grade=["AH36", "", "", ""],
        gauged_on=pd.to_datetime(["2026-03-10", "2021-03-10", "2026-03-10", "2026-03-10"]),
    )
    assert measured.thickness_mm[3] == 24
    assert measured.model.solid_mm(measured.thickness_mm).min() == 15
    assert np.array_equal(measured.model.yield_mpa, [355, 235, 235, 235])
    assert measured.gauged_on == date(2026, 3, 10)
    note = criteria(measured)["Neutral-axis zone area"].note
    assert "50% of the neutral-axis zone counts at readings older than its last survey" in note


def test_an_old_renewal_that_was_never_gauged_is_told_as_old():
    days = pd.to_datetime(["2026-03-10"] * 3 + ["2011-05-01"])
    basis = ["gauging"] * 3 + ["renewal"]
    measured = measure(csr_box(), [19, 19, 19, 20], gauged_on=days, basis=basis)
    assert measured.stale_shares["section"] == pytest.approx(1 / 3)
    assert any("as old as 2011-05-01" in note for note in measured.assumptions)


SMALL_TANKER = TANKER | {
    "rule_length_m": 130.0,
    "breadth_m": 20.0,
    "depth_m": 10.0,
    "delivery_date": date(1999, 1, 1),
}


def class_minimum(deck_m3=3.0, bottom_m3=3.0):
    labels = ("Class minimum Z deck (m3)", "Class minimum Z bottom (m3)")
    return {"inputs": given(**dict(zip(labels, (deck_m3, bottom_m3), strict=True)))}


def annex(ship, gauged_mm):
    measured = measure(ship, gauged_mm)
    return service_checks(measured.model, measured.thickness_mm, measured)


@pytest.mark.parametrize(
    ("station", "deck_mm", "passed"),
    [
        pytest.param({}, 27.0, True, id="within-10-percent"),
        pytest.param({}, 24.3, None, id="no-class-minimum"),
        pytest.param(class_minimum(bottom_m3=None), 24.3, None, id="deck-alone"),
        pytest.param(class_minimum(5.9), 24.3, True, id="kept"),
        pytest.param(class_minimum(6.1), 24.3, False, id="lost"),
        pytest.param({}, 12.0, False, id="under-Z_mc-whatever-class-asks"),
    ],
)
def test_a_tanker_of_1999_needs_class_s_own_minimum_besides_z_mc(station, deck_mm, passed):
    """UR Z10.4 Annex III 2.2.1.2. Z_mc is 3.894 m3.

    With the deck 19% down: A 1.686 m2, axis 4.662 m, I 31.96 m4, and Z at deck 5.987 m3.
    """
    found = annex(design(box(30.0), station, **SMALL_TANKER), [30, 30, 30, deck_mm])
    assert verdict(found) is passed
    assert ("'Class minimum Z bottom (m3)'" in found[0].reason) is (passed is None)


@pytest.mark.parametrize(
    ("station", "limit", "within"),
    [
        ({}, "Z_mc", None),
        (class_minimum(), "Z_mc", True),
        (class_minimum(6.1), "Class minimum", False),
    ],
)
def test_the_table_of_moduli_agrees_with_that_verdict(station, limit, within):
    measured = measure(design(box(30.0), station, **SMALL_TANKER), [30, 30, 30, 24.3])
    deck = modulus_table(Analysis.of(measured)).iloc[0]
    assert (deck["limit_name"], deck["within_limit"]) == (limit, within)


@pytest.mark.parametrize(("built_from", "passed"), [(None, None), (False, None), (True, True)])
def test_a_build_date_in_doubt_does_not_waive_class_s_minimum(built_from, passed):
    when = {
        "delivery_date": date(2003, 6, 1),
        "inputs": given(**{"Built from July 2002": built_from}),
    }
    ship = design(tanker(), AMIDSHIPS, **TANKER | when)
    assert verdict(annex(ship, 0.85 * ship.parts["as_built_mm"])) is passed


@pytest.mark.parametrize(
    ("deck_mm", "z_deck_m3", "passed"), [(14.6, 3.710, False), (16, 3.965, True)]
)
def test_a_wasted_bottom_needs_the_modulus_at_deck_too(deck_mm, z_deck_m3, passed):
    """UR Z10.4 Annex III 2.1.2.2. Z_mc is 0.9 x 8.5335 x 130 x 130 x 20 x 1.5 cm3.

    The bottom has lost 15% and keeps a modulus of over 5.3 m3. The deck has lost under 10%.
    """
    rows = [row | {"as_built_mm": mm} for row, mm in zip(box(), (30, 20, 16), strict=True)]
    ship = design(rows, class_minimum(), **SMALL_TANKER)
    deck, _, bottom, _ = annex(ship, [25.5, 18, 18, deck_mm])
    modulus = bottom.routes[1]
    assert (modulus.value, modulus.limit) == pytest.approx((z_deck_m3, 3.894), abs=1e-3)
    assert (deck.passed, bottom.passed) == (True, passed)


def test_mild_longitudinals_under_a_high_tensile_deck_set_its_material_factor():
    rows = [*box(grade="AH36"), bar("L1", (3, 10), (0, -1), "FB 250x20", grade="A")]
    built = section_models(design(rows, **SMALL_TANKER))[0]
    limits_m3 = [required_modulus(built, flange)[1] for flange in ("deck", "bottom")]
    assert limits_m3 == pytest.approx([3.894, 0.72 * 3.894], abs=1e-3)


@pytest.mark.parametrize(
    ("deck_mm", "passed"),
    [([20, NAN, NAN], None), ([15, NAN, NAN], False), ([20, NAN, 20], True)],
    ids=["a-quarter-and-sound", "a-quarter-and-wasted", "three-quarters"],
)
def test_a_thinly_gauged_flange_can_fail_but_not_pass(deck_mm, passed):
    deck = criteria(measure(strakes(), [20, 20, 20, *deck_mm, NAN, NAN]))["Deck"]
    assert deck.passed is passed
    assert ("Only 24% of the deck flange was gauged" in deck.note) is (passed is not True)


@pytest.mark.parametrize(("deck_mm", "passed"), [(17, None), (19, True)])
def test_a_modulus_made_mostly_of_estimates_does_not_excuse_a_flange(deck_mm, passed):
    """The sides are 1.0 m2 of the section's 1.8 m2, and were not gauged."""
    rows = [row | {"as_built_mm": mm} for row, mm in zip(box(), (20, 50, 20), strict=True)]
    deck = annex(design(rows, class_minimum(), **SMALL_TANKER), [20, NAN, NAN, deck_mm])[0]
    assert deck.passed is passed
    assert deck.reason.startswith("Only 44% of the section") is (passed is None)


@pytest.mark.parametrize(
    ("deck_mm", "strap", "passed"), [(15, False, None), (15, True, True), (18, False, True)]
)
def test_only_an_approved_strap_can_carry_a_section(deck_mm, strap, passed):
    ship = csr_box(member_inputs=given(**{"Approved strap": strap}))
    measured = measure(ship, [20, 20, 20, deck_mm], doubler_mm=[NAN, NAN, NAN, 10])
    assert criteria(measured)["Deck"].passed is passed


def test_a_corrugated_bulkhead_counts_in_the_neutral_axis_zone():
    """It is 10 m high, and two thirds of its thickness carries shear."""
    more = {"given_addition_mm": 3.0, "inputs": given(**{"Shear thickness factor": 2 / 3})}
    bulkhead = plate("Bulkhead", (0, 0), (0, 10), 18, "C", category="corrugated bulkhead", **more)
    ship = design([*box(given_addition_mm=3.0), bulkhead], rule_set="csr")
    zone = criteria(measure(ship, [20, 18.6, 18.6, 20, 15]))["Neutral-axis zone area"]
    assert (zone.value, zone.limit) == pytest.approx((0.372 + 0.1, 0.37 + 0.11))
    assert zone.passed is False


@pytest.mark.parametrize(("earlier", "passed"), [("2021-03-10", True), ("2016-03-10", None)])
def test_figures_that_have_missed_a_special_survey_do_not_make_a_pass(earlier, passed):
    days = pd.to_datetime([earlier, "2026-03-10", earlier, earlier])
    found = criteria(measure(csr_box(), [19.5] * 4, gauged_on=days))
    assert found["Deck"].passed is passed
    assert ("latest survey cycle" in found["Deck"].reason) == (passed is None)


@pytest.mark.parametrize(("side_mm", "counted_mm"), [(21.6, 21.6), (21.7, 17.0)])
def test_a_figure_beyond_the_mill_tolerance_is_not_credited(side_mm, counted_mm):
    measured = measure(csr_box(), [19, side_mm, 17, 19])
    assert measured.thickness_mm[1] == counted_mm
    assert ("mill tolerance" in " ".join(measured.assumptions)) == (counted_mm == 17)


def test_a_side_drawn_as_one_plate_stays_in_the_neutral_axis_zone():
    """It is 2 x 10 m of 18 mm, and needs 18.5."""
    rows = [row | {"zone": ""} for row in box(given_addition_mm=3.0)]
    zone = criteria(measure(design(rows, rule_set="csr"), [20, 18, 18, 20]))
    assert zone["Neutral-axis zone area"].value == pytest.approx(0.36)
    assert zone["Neutral-axis zone area"].passed is False


@pytest.mark.parametrize(("inputs", "area_m2"), [({}, 0.2), (given(Continuous=True), 0.4)])
def test_a_cross_deck_carries_no_bending_unless_it_is_said_to(inputs, area_m2):
    rows = [
        *box()[:2],
        plate("Deck", (5, 10), (10, 10), 20, category="deck plating"),
        plate("Strip", (-5, 10), (5, 10), 20, "C", category="cross deck", inputs=inputs),
    ]
    built = section_models(design(rows))[0]
    assert section_properties(built, built.as_built_mm).area_m2[0] == pytest.approx(0.8 + area_m2)


def test_a_build_date_that_the_delivery_belies_does_not_lower_the_modulus():
    ship = design(tanker(), AMIDSHIPS, **TANKER, inputs=given(**{"Built from July 2002": False}))
    assert required_modulus(section_models(ship)[0], "deck")[0] == "Z_req"
    found = criteria(measure(ship, ship.parts["as_built_mm"]))
    assert "delivery date says otherwise" in found["Deck"].note
