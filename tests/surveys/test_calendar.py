"""Expected days are counted by hand from UR Z7 2.1, 3.1 and 4.1."""

from datetime import date

import pytest

from monitor.surveys import calendar
from monitor.vocabulary.ships import Particulars

DELIVERY = date(2016, 3, 15)
LIFE = calendar.windows(DELIVERY, DELIVERY, DELIVERY, date(2031, 1, 1))


def test_a_period_has_four_annuals_an_intermediate_and_a_special():
    second = [(w.name, str(w.opens), str(w.due), str(w.closes)) for w in LIFE if w.period == 2]
    assert second == [
        ("Annual survey", "2021-12-15", "2022-03-15", "2022-06-15"),
        ("Annual survey", "2022-12-15", "2023-03-15", "2023-06-15"),
        ("Intermediate survey", "2022-12-15", "2023-09-15", "2024-06-15"),
        ("Annual survey", "2023-12-15", "2024-03-15", "2024-06-15"),
        ("Annual survey", "2024-12-15", "2025-03-15", "2025-06-15"),
        ("Special survey No. 2", "2024-12-15", "2026-03-15", "2026-03-15"),
    ]


def test_no_survey_comes_before_delivery():
    assert (LIFE[0].due, LIFE[-1].due, len(LIFE)) == (date(2017, 3, 15), date(2031, 3, 15), 18)


def test_a_leap_day_comes_back_in_leap_years():
    day = date(2020, 2, 29)
    dues = [str(w.due) for w in calendar.windows(day, day, day, day) if w.kind == "annual"]
    assert dues == ["2021-02-28", "2022-02-28", "2023-02-28", "2024-02-29"]


@pytest.mark.parametrize(
    ("day", "number"),
    [(date(2021, 3, 15), 1), (date(2021, 6, 15), 1), (date(2021, 6, 16), 2), (date(2041, 3, 1), 5)],
)
def test_the_number_follows_the_age(day, number):
    assert calendar.special_number(DELIVERY, day) == number


def test_the_certificate_moves_the_anniversary():
    ship = Particulars(delivery_date=DELIVERY, inputs={"special_survey_due": "2030-08-01"})
    anchor = calendar.anniversary(ship)
    last = calendar.windows(anchor, DELIVERY, date(2026, 12, 1), date(2026, 12, 1))[-1]
    assert (last.name, last.due) == ("Special survey No. 3", date(2030, 8, 1))


def test_without_a_delivery_date_a_special_survey_has_no_number():
    day = date(2030, 8, 1)
    assert calendar.windows(day, None, date(2027, 1, 1), date(2027, 1, 1))[-1].name == (
        "Special survey"
    )


@pytest.mark.parametrize("text", ["soon", "15/03/2031", 47922.0, "0031-03-15"])
def test_a_due_date_must_be_a_date(text):
    with pytest.raises(ValueError, match="Write a date like"):
        calendar.SPECIAL_DUE.parse(text)


@pytest.mark.parametrize(
    ("day", "survey_type", "name"),
    [
        (date(2025, 3, 1), "", "Special survey No. 2"),
        (date(2025, 3, 1), "annual", "Annual survey"),
        (date(2026, 6, 15), "special", "Special survey No. 2"),
        (date(2026, 6, 16), "special", None),
        (date(2023, 9, 1), "", "Intermediate survey"),
        (date(2023, 9, 1), "other", None),
    ],
)
def test_a_gauging_belongs_to_the_survey_whose_window_holds_it(day, survey_type, name):
    window = calendar.window_of(LIFE, day, survey_type)
    assert (window and window.name) == name
