"""UR S17, on the 200 m ship of `test_loads`: waves of +1,896,960 and -2,059,200 kNm."""

import pytest

from monitor.girder.analysis import Analysis
from monitor.girder.margins import flooded_checks
from tests.girder.sections import AMIDSHIPS, TANKER, given, model, tanker

FLOODED = {"SWBM hog flooded (kNm)": 1_500_000, "SWBM sag flooded (kNm)": -1_600_000}


def checks(loads):
    built = model(tanker(), AMIDSHIPS | {"inputs": given(**loads)}, **TANKER)
    state = Analysis(built, built.as_built_mm)
    return state, {check.name: check for check in flooded_checks(state)}


def test_bending_takes_80_pct_of_the_waves():
    """Sagging governs: 1,600,000 + 0.8 x 2,059,200 = 3,247,360 kNm."""
    state, found = checks(FLOODED)
    deck = found["Deck bending stress when flooded"]
    assert deck.value * state.properties.z_deck_m3[0] == pytest.approx(3247.36)
    assert (deck.limit, deck.decides) == (pytest.approx(175 / 0.78), False)
    assert deck.rule.startswith("IACS UR S17")


def test_only_a_flooded_load_asks_for_the_rest():
    assert checks({})[1] == {}
    shear = checks(FLOODED)[1]["Shear stress when flooded"]
    assert shear.passed is None
    assert shear.reason == "The section has no SWSF flooded (kN). Give it on the Sections sheet."
