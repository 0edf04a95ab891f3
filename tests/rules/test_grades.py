import numpy as np
import pytest

from monitor.rules import least_grade

STEPS_MM = [15, 15.5, 20, 20.5, 25.5, 30.5, 40, 40.5, 50, 50.5, np.nan]


@pytest.mark.parametrize(
    ("material_class", "high_tensile", "expected"),
    [
        ("I", False, "A A A A A B B D D"),
        ("I", True, "AH AH AH AH AH AH AH DH DH"),
        ("II", False, "A A A B D D D E E"),
        ("II", True, "AH AH AH AH DH DH DH EH EH"),
        ("III", False, "A B B D D E E E E"),
        ("III", True, "AH AH AH DH DH EH EH EH EH"),
    ],
)
def test_grades_follow_table_3_of_corrigenda_4(material_class, high_tensile, expected):
    found = least_grade(material_class, STEPS_MM, high_tensile)
    assert found.tolist() == [*expected.split(), "", ""]


def test_no_class_gives_no_grade():
    assert least_grade(["", None, "III"], 22.0, False).tolist() == ["", "", "D"]
