"""Every expected figure is worked by hand, at 7.85 t/m3."""

import numpy as np
import pandas as pd
import pytest

from monitor.planning.inserts import inserts
from monitor.planning.tariff import Tariff
from monitor.vocabulary.tables import DESIGN_PARTS, SPACES, table

PLATE = {"part": "plate", "as_built_mm": 12.0, "length_m": 2.0, "breadth_m": 1.0, "grade": "A"}


def insert(repair_mm=np.nan, **member):
    parts = table(DESIGN_PARTS, [PLATE | member]).assign(repair_mm=repair_mm, further_work="")
    return inserts(parts, table(SPACES, [{"space": "Sea", "type": "sea"}])).iloc[0]


@pytest.mark.parametrize(
    ("member", "mass_kg"),
    [
        ({}, 188.4),  # 2 x 1 x 12
        ({"profile": "FB 200x12", "part": "web"}, 37.68),  # 2 x 0.2 x 12
        ({"profile": "T 400x12+150x18", "part": "web"}, 75.36),  # 2 x 0.4 x 12
        ({"profile": "T 400x12+150x18", "part": "flange", "as_built_mm": 18}, 42.39),
        ({"profile": "L 300x90x12/16", "part": "web"}, 53.51),  # the web is 284 high
        ({"profile": "L 300x90x12/16", "part": "flange", "as_built_mm": 16}, 22.61),
        # The equivalent angle: 215.91 x 12 + 45.82 x 24.09 = 3,694.6 mm2.
        ({"profile": "HP 240x12", "part": "web"}, 58.01),
    ],
)
def test_mass(member, mass_kg):
    assert insert(**member).mass_kg == pytest.approx(mass_kg, abs=0.011)


@pytest.mark.parametrize(
    ("member", "note"),
    [
        ({"length_m": np.nan}, "Unweighed: no length."),
        ({"length_m": 0.0, "breadth_m": np.nan}, "Unweighed: no length or breadth."),
        ({"as_built_mm": np.nan}, "Unweighed: no thickness."),
    ],
)
def test_an_item_without_a_dimension_is_unweighed_not_nil(member, note):
    item = insert(**member)
    assert np.isnan(item.mass_kg)
    assert item.note == note


@pytest.mark.parametrize(
    ("member", "insert_mm"),
    [
        ({"voluntary_mm": 1.0}, 11.0),
        ({"as_built_mm": 12.7, "repair_mm": 12.7}, 12.7),
        ({"repair_mm": 13.08}, 13.5),
        ({"repair_mm": 13.5}, 13.5),
    ],
)
def test_thickness(member, insert_mm):
    assert insert(**member).insert_mm == insert_mm


@pytest.mark.parametrize(
    ("grade", "material_class", "mm", "expected"),
    [
        ("A", "", 40, "A"),
        ("A", "III", 15, "A"),
        ("A", "III", 15.5, "B"),
        ("A", "II", 28, "D"),
        ("AH32", "III", 20, "AH32"),
        ("AH32", "III", 22, "DH32"),
        ("AH36", "III", 32, "EH36"),
        ("EH36", "I", 12, "EH36"),
        ("", "III", 22, ""),
    ],
)
def test_grade_is_the_higher_of_the_original_and_csr_bc_table_3(
    grade, material_class, mm, expected
):
    inputs = {"material_class": material_class} if material_class else None
    item = insert(grade=grade, as_built_mm=mm, inputs=inputs)
    assert item.grade == expected
    assert ("Raised from" in item.note) == (expected != grade)


def test_what_cannot_be_graded_says_so():
    third = {"material_class": "III"}
    assert "D or DH at least" in insert(grade="", as_built_mm=22, inputs=third).note
    assert "ask class" in insert(as_built_mm=60, inputs=third).note


def test_work_is_booked_to_the_space_inside_the_ship():
    assert insert(space_1="Sea", space_2="Fore peak").space == "Fore peak"
    assert insert(group="No.1 tank").space == "No.1 tank"
    assert insert().space == "No space given"


def test_costs():
    """188.4 kg is billed as 192 x 1.03 = 197.76 kg, which is 751.49 at 3.80."""
    items = pd.DataFrame(
        [
            (188.4, "A", "side shell", "plate"),
            (188.4, "AH32", "bilge plating", "plate"),  # 10% + 10%
            (188.4, "DH36", "longitudinal", "web"),  # 10% + 20%
            (np.nan, "A", "side shell", "plate"),
        ],
        columns=["mass_kg", "grade", "category", "part"],
    )
    tariff = Tariff.of(None)
    costs = [751.49, 901.79, 976.93, np.nan]
    assert tariff.item_costs(items) == pytest.approx(costs, abs=0.01, nan_ok=True)
    # 350 x (1 - 0.19776)
    assert tariff.small_lot_charges(np.array([188.4, 2000])) == pytest.approx([280.784, 0])
