import numpy as np
import pytest

from monitor.rules import net_profile
from monitor.rules.sections import section_modulus_cm3
from monitor.vocabulary.profiles import parse_profile


def test_each_element_loses_its_addition():
    net = net_profile(parse_profile("T 400x11+150x18"), 3.0, 3.5)
    assert net.area_mm2 == 400 * 8 + 150 * 14.5
    assert net_profile(parse_profile("FB 200x18"), 3.0).area_mm2 == 200 * 15


def test_modulus_of_a_symmetric_beam():
    """By hand: I = (100 x 220^3 - 90 x 200^3) / 12, over 110 mm."""
    sizes = ("plate_breadth", "plate", "web_height", "web", "flange_breadth", "flange")
    values = np.array([[100.0], [10], [200], [10], [100], [10]])
    found = section_modulus_cm3(**{f"{s}_mm": v for s, v in zip(sizes, values, strict=True)})
    assert found[0] == pytest.approx(261.212, abs=0.001)
