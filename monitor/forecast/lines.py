"""The plain rates that inspectors work out by hand. They may be negative, as gaugings are noisy.

Each function gives a row for each spell: the rate in mm a year, and the years that it spans.
"""

import numpy as np

from monitor.forecast.spells import DAYS_A_YEAR, Spells
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.terms import ONE_SURVEY_DAYS


def long_term(steel: Spells) -> Floats:
    """Loss since new over its age; from its first gauging where its start is not known."""
    rows, first = np.arange(len(steel)), np.argmax(steel.points > 0, axis=1)
    since = np.where(steel.start_known, 0, steel.age[rows, first])
    return _line(steel, since, np.where(steel.start_known, 0, steel.loss_mm[rows, first]))


def short_term(steel: Spells) -> Floats:
    """Between its latest gauging and that of the survey before; NaN if there was none."""
    earlier = (steel.points > 0) & (steel.age < steel.age[:, -1:] - ONE_SURVEY_DAYS / DAYS_A_YEAR)
    rows, previous = np.arange(len(steel)), -1 - np.argmax(earlier[:, ::-1], axis=1)
    since = np.where(earlier.any(axis=1), steel.age[rows, previous], np.nan)
    return _line(steel, since, steel.loss_mm[rows, previous])


def _line(steel: Spells, from_age: Floats, from_loss_mm: Floats) -> Floats:
    span = steel.age[:, -1] - from_age
    span = np.where(span > ONE_SURVEY_DAYS / DAYS_A_YEAR, span, np.nan)
    return np.column_stack([(steel.loss_mm[:, -1] - from_loss_mm) / span, span])
