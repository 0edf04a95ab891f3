"""UR Z10.2 Table II asks for every deck plate from special survey No. 3, here due 2026-03-15."""

import io
from collections import Counter
from datetime import date

import openpyxl
import pytest

import importers
from monitor.reports.sheets import as_bytes
from monitor.reports.templates import survey_template
from monitor.usecases.plan.extent import shortfall, survey_dates
from monitor.usecases.plan.to_gauge import gauge_next, points_asked
from monitor.vocabulary.files import Source
from tests.importers.saving import said
from tests.usecases.surveyed import every_plate, surveyed

SECOND, THIRD = date(2021, 2, 1), date(2026, 2, 1)
ALL_BUT_ONE = (THIRD, "special", every_plate(19.0, but="Deck B 2"))


def gaps(ship, words):
    return [gap for gap in shortfall(ship) if gap.requirement.startswith(words)]


def test_a_missed_plate_is_named():
    (gap,) = gaps(surveyed(ALL_BUT_ONE), "Every deck plate")
    assert str(gap) == (
        "Special survey No. 3 (2026-02-01) falls short. Every deck plate in the cargo length, "
        "outside the line of hatches (IACS UR Z10.2 Table II): 5 of 6 parts gauged; "
        "missed: Deck B 2 (P)."
    )


@pytest.mark.parametrize(
    ("day", "kind", "counts"),
    [
        pytest.param(date(2024, 12, 15), "special", True, id="first-day-of-the-window"),
        pytest.param(date(2024, 12, 14), "special", False, id="before-the-window"),
        pytest.param(date(2025, 1, 10), "intermediate", False, id="credited-to-another"),
    ],
)
def test_earlier_gauging_counts_only_within_the_same_survey(day, kind, counts):
    ship = surveyed((day, kind, {"Deck B 2": 19.0}), ALL_BUT_ONE)
    assert (gaps(ship, "Every deck plate") == []) is counts


def test_steel_renewed_in_the_survey_needs_no_gauging():
    assert gaps(surveyed(ALL_BUT_ONE, renewals=[("Deck B 2", THIRD)]), "Every deck plate") == []


def test_substantial_corrosion_must_be_gauged_again_even_at_an_annual_survey():
    found = (SECOND, "special", every_plate(19.0) | {"Deck A 1": 16.9})
    ship = surveyed(found, (date(2022, 3, 1), "annual", {"Deck B 1": 19.0}))
    assert [(gap.outcome, gap.rule, gap.part_ids) for gap in shortfall(ship)] == [
        ("short", "IACS UR Z7 3.2.4", (1,))
    ]


@pytest.mark.parametrize(("figures", "queried"), [([16.9, 17.2], 1), ([16.9, 17.2, 17.1], 0)])
def test_substantial_corrosion_with_few_figures_is_queried(figures, queried):
    ship = surveyed((THIRD, "special", {"Deck A 1": figures}))
    assert len(gaps(ship, "Extended gauging")) == queried


@pytest.mark.parametrize(
    ("survey", "unknown", "wanted"),
    [
        (ALL_BUT_ONE, {"delivery_date": None}, "give the ship's 'Delivery date'"),
        (ALL_BUT_ONE, {"ship_type": ""}, "give the ship's 'Ship type'"),
        ((date(2021, 9, 1), "", {"Deck A 1": 19.0}), {}, "give its 'Survey type'"),
    ],
)
def test_an_extent_that_cannot_be_checked_is_no_pass(survey, unknown, wanted):
    (gap,) = shortfall(surveyed(survey, **unknown))
    assert gap.outcome == "cannot tell"
    assert gap.detail.endswith(wanted)


def reasons(listed):
    return listed.parts.groupby("reason").member.agg(list).to_dict()


def test_the_list_has_suspect_areas_their_neighbours_and_then_the_minimum():
    ship = surveyed((SECOND, "special", every_plate(19.0) | {"Deck A 1": 16.9}), coating="fair")
    listed = gauge_next(ship, date(2025, 1, 1))
    assert listed.title == "Special survey No. 3, 2024-12-15 to 2026-03-15"
    assert reasons(listed) == {
        "Substantial corrosion": ["Deck A 1"],
        "Next to substantial corrosion": ["Deck A 2", "Deck B 1"],
        "Every deck plate in the cargo length, outside the line of hatches": [
            *("Deck A 3", "Deck B 2", "Deck B 3")
        ],
    }
    assert listed.notes[1] == (
        "Substantial corrosion. 5 points over 1 m2, here and on four adjacent plates"
    )
    assert listed.in_words[-1].endswith("as the surveyor asks: Tank.")


def test_a_verdict_in_doubt_is_listed_and_a_safe_one_is_not():
    """Losing 0.22 mm a year, Deck A 1 reaches 16.0 in 2029, near the list's horizon."""
    figures = [
        (date(year, 2, 1), "special", every_plate(20 - age / 50) | {"Deck A 1": 20 - 0.22 * age})
        for year, age in ((2016, 5), (2021, 10), (2024, 13))
    ]
    listed = gauge_next(surveyed(*figures, ship_type="other"), date(2024, 7, 1))
    assert reasons(listed) == {"May need renewal by 2028-09-15": ["Deck A 1"]}


def test_what_the_survey_in_hand_missed_comes_first_until_it_is_over():
    ship = surveyed(ALL_BUT_ONE)
    in_hand = "Still to gauge for the special survey in hand"
    assert reasons(gauge_next(ship, date(2026, 2, 2)))[in_hand] == ["Deck B 2"]
    assert in_hand not in reasons(gauge_next(ship, date(2026, 6, 16)))


def test_a_ship_with_no_survey_gets_the_minimum_extent():
    ship = surveyed()
    listed = gauge_next(ship, date(2025, 1, 1))
    assert (shortfall(ship), len(listed.parts)) == ([], 6)
    assert listed.parts.probability_renew.isna().all()
    assert "Special survey No. 2 was due by 2021-03-15" in listed.in_words[0]


def test_a_ship_with_no_delivery_date_gets_her_suspect_areas_and_a_reason():
    ship = surveyed((SECOND, "special", {"Deck A 1": 15.9}), delivery_date=None)
    listed = gauge_next(ship, date(2025, 1, 1))
    assert reasons(listed)["Below its limit"] == ["Deck A 1"]
    assert listed.in_words[0].endswith("not included: give the ship's 'Delivery date'.")


def test_an_annual_gauging_does_not_hide_what_an_open_special_survey_lacks():
    begun = (date(2025, 2, 1), "special", every_plate(19.0, but="Deck B 2"))
    ship = surveyed(begun, (date(2025, 4, 1), "annual", {"Deck A 1": 19.0}))
    listed = gauge_next(ship, date(2025, 12, 1)).parts.set_index("member")["reason"]
    assert listed["Deck B 2"] == "Still to gauge for the special survey in hand"


def test_an_unfinished_special_survey_stays_the_next_one():
    ship, today = surveyed(ALL_BUT_ONE), date(2026, 2, 2)
    assert survey_dates(ship, today).next_gauging.due == date(2026, 3, 15)
    listed = gauge_next(ship, today)
    assert listed.title.startswith("Special survey No. 3")
    assert listed.parts.member.tolist() == ["Deck B 2"]


def test_a_part_that_is_sure_to_need_renewal_is_listed():
    """Losing 0.48 mm a year, Deck A 1 reaches 16.0 in 2019, four years before the horizon."""
    figures = [
        (
            date(2011 + age, 2, 1),
            "other",
            every_plate(20 - age / 50) | {"Deck A 1": 20 - age * 0.48},
        )
        for age in (3, 4, 5, 6)
    ]
    listed = gauge_next(surveyed(*figures, ship_type="other"), date(2019, 7, 1))
    assert reasons(listed)["Likely to need renewal by 2023-09-15"] == ["Deck A 1"]


def test_the_template_has_a_row_for_each_point_and_the_items_in_words():
    ship = surveyed((SECOND, "special", every_plate(19.0) | {"Deck A 1": 16.9}), coating="fair")
    listed = gauge_next(ship, date(2025, 1, 1))
    book = openpyxl.load_workbook(io.BytesIO(survey_template(ship, listed)))
    rows = Counter(row[0] for row in book["Readings"].iter_rows(min_row=9, values_only=True))
    assert (rows["Deck A 1"], rows["Deck A 2"], rows["Deck B 3"]) == (5, 5, 2)
    assert [row[0] for row in book["Also to gauge"].values][3:] == list(listed.in_words)
    book["Readings"]["E9"] = 16.8
    file = importers.read_survey(Source("filled.xlsx", as_bytes(book)))
    assert (file.readings.gauged_mm.dropna().tolist(), said(file)) == ([16.8], [])


@pytest.mark.parametrize(("part", "points"), [("web", 5), ("flange", 3)])
def test_a_flange_has_its_own_number_of_points(part, points):
    assert points_asked("5 points along the web and 3 along the flange", part) == points
