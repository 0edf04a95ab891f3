"""The openings that weaken a section's plate panels."""

import numpy as np

from monitor.girder.corrections import inputs
from monitor.girder.corrections.formulae import opening_factor
from monitor.girder.model import SectionModel
from monitor.vocabulary.arrays import Floats


def opening_factors(model: SectionModel, breadth_m: Floats, length_m: Floats) -> Floats:
    """By strip, from the sides of its panel; 1 where there is no opening."""
    given, row = model.members["inputs"], model.outline.strips.row
    axis_m = np.array([inputs.MAJOR_AXIS.of(each) or 0.0 for each in given], dtype=np.float64)[row]
    way = np.array([inputs.DIRECTION.of(each) or "" for each in given])[row]
    side_m = np.select(
        [way == each for each in inputs.DIRECTION.choices],
        [length_m, breadth_m],
        np.minimum(breadth_m, length_m),
    )
    return opening_factor(major_axis_m=axis_m, panel_side_m=side_m)
