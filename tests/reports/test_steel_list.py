import io

import numpy as np
import openpyxl

from monitor.reports.yard.steel_list import steel_list
from monitor.usecases.plan.docking import plan
from tests.forecast.assessed import assessed, day, plates


def written(design, figures):
    result = plan(assessed(design, {day(2025): figures}), day(2026), day(2027))
    return openpyxl.load_workbook(io.BytesIO(steel_list(result)))


def test_a_yard_gets_every_item_and_no_price():
    names = ["=1+1", "No size", "Sound"]
    book = written(plates(3, member=names, length_m=[4, np.nan, 4]), [16, 16, 20])
    headings, *rows = book["Steel list"].iter_rows(min_row=4, values_only=True)
    first, second, _, total = (dict(zip(headings, row, strict=True)) for row in rows)
    assert (first["Member"], first["Thickness (mm)"], first["Grade"]) == ("=1+1", 20, "A")
    assert (first["Mass (kg)"], first["Price"]) == (1256, None)  # 4 x 2 x 20 x 7.85
    assert (second["Mass (kg)"], second["Note"]) == (None, "Unweighed: no length.")
    assert (total["Space"], total["Mass (kg)"]) == ("Total, without 1 unweighed", 1256)
    assert ("Tank", 2, 1, 1256, 1256, 1256) in book["Totals"].values
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or "USD" in str(cell.value)]


def test_an_empty_list_says_so():
    book = written(plates(2), [20, np.nan])
    assert book["Steel list"]["B6"].value == "No steel is listed"
    assert any("Not gauged" in str(line) for (line,) in book["Notes"].values)
