"""Days are counted by hand from a delivery on 2011-03-15."""

from datetime import date

import pytest

from monitor.usecases.plan.schedule import schedule
from tests.usecases.surveyed import every_plate, surveyed

SECOND = (date(2021, 2, 1), "special", every_plate(19.0))


@pytest.mark.parametrize(
    ("today", "survey", "gauging"),
    [
        (date(2021, 3, 1), "Annual survey 2022-03-15", "Intermediate survey 2023-09-15"),
        (date(2022, 6, 15), "Annual survey 2022-03-15", "Intermediate survey 2023-09-15"),
        (date(2022, 6, 16), "Annual survey 2023-03-15", "Intermediate survey 2023-09-15"),
        (date(2024, 6, 16), "Annual survey 2025-03-15", "Special survey No. 3 2026-03-15"),
        (date(2026, 3, 15), "Special survey No. 3 2026-03-15", "Special survey No. 3 2026-03-15"),
    ],
)
def test_the_next_survey_and_the_next_gauging(today, survey, gauging):
    dates = schedule(surveyed(SECOND), today)
    assert [f"{w.name} {w.due}" for w in (dates.next_survey, dates.next_gauging)] == [
        survey,
        gauging,
    ]
    assert dates.unrecorded == ""


def test_a_special_survey_with_no_gauging_is_queried():
    dates = schedule(surveyed(SECOND), date(2026, 3, 16))
    assert "Special survey No. 3 was due by 2026-03-15, and no gauging" in dates.note


def test_the_first_special_survey_needs_no_gauging():
    assert schedule(surveyed(), date(2020, 1, 1)).unrecorded == ""


def test_a_gauging_with_no_type_leaves_its_survey_open():
    dates = schedule(surveyed((date(2025, 6, 1), "", every_plate(19.0))), date(2025, 7, 1))
    row = dates.table.set_index("survey").loc["Special survey No. 3"]
    assert (row.state, row.gauged_on.date()) == ("open", date(2025, 6, 1))


def test_a_special_survey_outside_its_window_casts_doubt_on_the_dates():
    early = (date(2024, 9, 1), "special", every_plate(19.0))
    dates = schedule(surveyed(early), date(2026, 6, 1))
    assert "The special survey of 2024-09-01 lies outside its window" in dates.note
    assert dates.unrecorded == ""
    mended = surveyed(early, inputs={"special_survey_due": "2029-09-20"})
    dates = schedule(mended, date(2026, 6, 1))
    assert dates.upcoming("special").due == date(2029, 9, 20)
    assert dates.note == "Dates run from 'Special survey due', 2029-09-20."


def test_without_a_date_to_count_from_there_is_a_reason():
    dates = schedule(surveyed(SECOND, delivery_date=None), date(2024, 1, 1))
    assert (dates.next_survey, len(dates.table)) == (None, 0)
    assert "give the ship's 'Delivery date'" in dates.note
