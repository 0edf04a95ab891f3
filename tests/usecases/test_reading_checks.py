"""Each warning with its cell, on both sides of its threshold. Nothing here needs a database."""

from datetime import date

import numpy as np
import pytest

import importers
from monitor.usecases.intake.reading_checks import copied_runs
from monitor.usecases.intake.staging import Revision, stage
from tests.small_ship import NAME, load_tern, reading, said, survey_file


@pytest.fixture
def warnings_of(new_session):
    """Of the last of some surveys, a year apart, each a list of readings."""
    facts = new_session("sqlite", load_tern).facts(NAME)

    def run(*surveys, **cover):
        known = facts
        for year, rows in enumerate(surveys, 2020):
            file = importers.read_survey(survey_file(f"{year}-01-01", *rows, **cover))
            staged, _ = stage(known, [(file, date(year, 1, 1))], Revision.UNSAID, "")
            known = staged.facts
        return staged.problems

    return run


def deck(*figures, **more):
    return [reading("Deck 1", "P", figure, **more) for figure in figures]


def test_thicker_than_as_built_and_slipped_points(warnings_of):
    """The plus tolerance of a 20 mm plate is 1.6 mm."""
    found = warnings_of(deck(21.6, 21.7, 195, 1.95, 9.0))
    assert said(found, "mill tolerance") == ["D9"]
    assert said(found, "if 19.5 was meant") == ["D10", "D11"]
    assert len(found) == 3


def test_an_error_cell_and_a_wrong_check_digit(warnings_of):
    found = warnings_of(deck(19, "#REF!"), imo="9074728")
    assert sorted((it.severity, it.cell) for it in found) == [("warning", "B2"), ("warning", "D9")]


@pytest.mark.parametrize(
    ("before", "now", "words", "cells"),
    [
        (deck(18.0), deck(18.8), "", []),
        (deck(18.0), deck(18.9), "no renewal on record", ["D8"]),
        (deck(16.5, 19.0), deck(17.8, 17.8), "was below its renewal thickness", ["D8"]),
        (deck(16.0), deck(20.0, Mark="renewed"), "", []),
    ],
)
def test_thicker_than_last_time(warnings_of, before, now, words, cells):
    assert said(warnings_of(before, now), words) == cells


def test_scantlings_that_differ_from_the_register(warnings_of):
    found = warnings_of(
        [
            reading("Deck 1", "P", 18.5, built=19, least=16),
            reading("Deck 1", "S", 18.5, built=20, least=16),
            reading("Keel Fr.45-46", "C", 21, built=22, least=19),
        ]
    )
    assert said(found, "20 mm in the ship model") == ["E8"]
    assert said(found, "differs from the ship model's 17.00") == ["E9"]
    assert len(found) == 2


def test_scantlings_that_differ_from_an_earlier_report(warnings_of):
    first, second = ([reading("Floor", "P", 11, built=mm, loss="20%")] for mm in (12, 11.5))
    assert said(warnings_of(first, second), "12 mm in another report") == ["E8"]


def test_a_printed_diminution_that_disagrees(warnings_of):
    rows = [{**row, "Diminution (mm)": 1.0} for row in deck(19.0, 18.0, built=20)]
    assert [it.cell for it in warnings_of(rows)] == ["F9"]


FIGURES = [19.5, 18.1, 18.9, 19.2, 18.4, 19.7, 18.6, 19.0, 18.2, 19.4, 18.8, 19.6]


def test_a_run_copied_from_the_previous_survey(warnings_of):
    now = [19.3, 18.0, *FIGURES[2:10], 18.5, 19.1]
    (found,) = warnings_of(deck(*FIGURES), deck(*now))
    assert (found.cell, found.message[:42]) == ("D10", "8 readings in a row, from here to D17, are")


def test_a_run_copied_from_the_other_side(warnings_of):
    starboard = [reading("Deck 1", "S", figure) for figure in FIGURES]
    assert said(warnings_of([*deck(*FIGURES), *starboard]), "the port side") == ["D20"]


@pytest.mark.parametrize("steps", [2, 3, 10])
def test_runs_that_chance_gives_raise_no_alarm(steps):
    """Young steel has lost one of a few tenths of a millimetre, so figures often agree."""
    one, other = np.random.default_rng(steps).integers(0, steps, (2, 20_000)) / 10
    assert not len(copied_runs(one == other, one)[0])
    other[5000:5040] = one[5000:5040]
    assert len(copied_runs(one == other, one)[0]) == 1
