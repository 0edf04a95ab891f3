"""What Hullmargin writes, and what its manual shows, reads back."""

import io
import re
from pathlib import Path

import openpyxl

import importers
from monitor.reports import templates
from monitor.usecases.assess.assessment import assess
from tests.importers.saving import figures, only, said, saved, survey
from tests.support import CAPE, DATA

MANUAL = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")


def filled(content, **sheets):
    book = openpyxl.load_workbook(io.BytesIO(content))
    for name, cells in sheets.items():
        for cell, value in cells.items():
            book[name][cell] = value
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def test_the_empty_templates_read_once_filled_in():
    empty = templates.survey_template(None)
    only(survey(empty), "error", "", "no readings")
    file = survey(filled(empty, Readings={"A9": "Deck 1", "B9": "P", "E9": 12.3}))
    assert (figures(file), said(file)) == ([("Deck 1", "P", 12.3)], [])
    content = filled(templates.ship_template(), Ship={"B1": "Solo"}, Members={"A2": "A", "H2": 12})
    ship = importers.read_ship(saved(content))
    assert (ship.particulars.name, ship.parts.as_built_mm.tolist(), said(ship)) == (
        "Solo",
        [12],
        [],
    )


def test_a_ships_own_templates_read_back(cape):
    assessment = assess(cape, CAPE)
    original = importers.read_ship(importers.load(DATA / "capesize-ship.xlsx"))
    ship = importers.read_ship(saved(templates.ship_template(assessment)))
    assert (ship.particulars, said(ship)) == (original.particulars, [])
    columns = ["member", "side", "part", "as_built_mm", "given_addition_mm"]
    assert sorted(ship.parts[columns].to_numpy().tolist()) == sorted(
        original.parts[columns].to_numpy().tolist()
    )
    file = survey(filled(templates.survey_template(assessment), Readings={"E9": 19.5}))
    assert (figures(file, "gauged_mm"), file.cover.ship, said(file)) == ([(19.5,)], CAPE, [])


def test_the_manuals_examples_read():
    mapping, readings = (it.encode() for it in re.findall(r"```csv\n(.*?)```", MANUAL, re.DOTALL))
    assert importers.read_mapping(saved(mapping))["Ist Bb"] == "Gauged P"
    assert figures(survey(readings), "gauged_mm") == [(12.3,), (12.1,), (None,)]
