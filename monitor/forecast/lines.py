"""The plain rates that inspectors work out by hand. They may be negative, as gaugings are noisy."""

import numpy as np

from monitor.forecast.spells import ONE_SURVEY_YEARS, Spells
from monitor.vocabulary.arrays import Floats


def long_term_rate(steel: Spells) -> Floats:
    """Loss since new over its age; from its first gauging where its start is not known."""
    first = np.argmax(steel.figures > 0, axis=1)[:, None]
    since = np.where(steel.start_known, 0, np.take_along_axis(steel.age, first, 1)[:, 0])
    before = np.where(steel.start_known, 0, np.take_along_axis(steel.loss_mm, first, 1)[:, 0])
    span = steel.age[:, -1] - since
    return (steel.loss_mm[:, -1] - before) / np.where(span > ONE_SURVEY_YEARS, span, np.nan)


def short_term_rate(steel: Spells) -> Floats:
    """Between its latest gauging and that of the survey before; NaN if there was none."""
    earlier = (steel.figures > 0) & (steel.age < steel.age[:, -1:] - ONE_SURVEY_YEARS)
    rows, previous = np.arange(len(steel)), -1 - np.argmax(earlier[:, ::-1], axis=1)
    span = np.where(earlier.any(axis=1), steel.age[:, -1] - steel.age[rows, previous], np.nan)
    return np.asarray((steel.loss_mm[:, -1] - steel.loss_mm[rows, previous]) / span)
