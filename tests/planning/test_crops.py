"""Expected frames are worked by hand from the allowances in `crops`."""

import pytest

from monitor.planning import crops
from monitor.planning.crops import WHOLE, Reading, Steel, Stretch

LONG = Stretch(35, 217)
SOUND, CORRODED, FAILING = Steel


def at(frame, steel=FAILING, member=LONG):
    return Reading(Stretch(frame, frame), True, steel, member)


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        pytest.param([at(158), at(92, SOUND)], [(157, 159)], id="a frame space each side"),
        pytest.param([at(158.5)], [(157, 160)], id="whole frame spaces"),
        pytest.param([at(38)], [(35, 39)], id="to a near butt"),
        pytest.param([at(39)], [(38, 40)], id="not to a far one"),
        pytest.param([at(100), at(105)], [(99, 106)], id="neighbours join"),
        pytest.param([at(100), at(106)], [(99, 101), (105, 107)], id="others do not"),
        pytest.param(
            [at(100), at(104, CORRODED), at(108, CORRODED), at(113, CORRODED)],
            [(99, 109)],
            id="past corroded steel",
        ),
        pytest.param([at(100, CORRODED)], [], id="corroded steel alone stays"),
        pytest.param([Reading(LONG, False, FAILING, LONG)], [LONG], id="an unplaced reading"),
        pytest.param(
            [at(100), Reading(LONG, False, CORRODED, LONG)], [(99, 101)], id="corroded, somewhere"
        ),
    ],
)
def test_crops_in_a_longitudinal(readings, expected):
    assert crops.crops(LONG, readings) == expected


def test_a_plate_is_not_butted_to_a_corroded_neighbour():
    first, second = Stretch(0, 14), Stretch(14, 28)
    readings = [
        Reading(first, False, FAILING, first),
        Reading(Stretch(14, 21), False, CORRODED, second),
        Reading(Stretch(21, 28), False, SOUND, second),
    ]
    assert crops.crops([0, 14, 28], readings) == [(0, 21)]


def test_a_member_with_no_frames_goes_whole():
    assert crops.crops(WHOLE, [Reading(WHOLE, False, FAILING, WHOLE)]) == [WHOLE]


@pytest.mark.parametrize(
    ("frame", "member", "expected"),
    [(122, LONG, (118, 126)), (120, (119, 133), (119, 127)), (122, (120, 126), (120, 126))],
)
def test_the_girder_takes_two_web_frame_spacings(frame, member, expected):
    assert crops.for_the_girder(Stretch(frame, frame), 4, Stretch(*member)) == expected


@pytest.mark.parametrize(
    ("sound", "expected"),
    [([92, 122], (122, 217)), ([155, 162], (157, 159)), ([155, 163], (157, 163))],
)
def test_the_wastage_may_reach_the_next_sound_reading(sound, expected):
    assert crops.reach(Stretch(157, 159), LONG, [at(one, SOUND) for one in sound]) == expected


def test_a_taper_is_for_a_step_of_over_fifteen_per_cent_of_the_thinner():
    assert [crops.needs_taper(23, mm) for mm in (20, 19.9)] == [False, True]
