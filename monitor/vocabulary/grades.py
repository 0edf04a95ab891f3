"""Hull steel grades."""

import math
import re
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from monitor.vocabulary.arrays import Floats, settled

STEEL_T_PER_M3 = 7.85
_YIELD_MPA = {"": 235.0, "32": 315.0, "36": 355.0, "40": 390.0, "47": 460.0}
# A society's prefix (KA32, NV D36, LR EH40) does not change the steel.
_GRADE = re.compile(r"(?:K|NV|VL|LR|AB|BV|GL|GRADE)?([ABDEF])(?:H?(32|36|40|47))?")
_STRENGTH_ONLY = re.compile(r"MS|MILD(?:STEEL)?|HTS?(32|36|40|47)")


def split_grade(grade: str) -> tuple[str, str] | None:
    """Toughness letter and strength number: `DH36` is ("D", "36"). None if it is not known."""
    plain = re.sub(r"[\s./-]", "", grade.upper())
    if match := _GRADE.fullmatch(plain):
        return match[1], match[2] or ""
    if match := _STRENGTH_ONLY.fullmatch(plain):
        return "", match[1] or ""
    return None


@lru_cache(maxsize=256)
def yield_mpa(grade: str) -> float:
    """Specified minimum yield stress; NaN for a blank or unknown grade."""
    known = split_grade(grade)
    return math.nan if known is None else _YIELD_MPA[known[1]]


def is_lesser(grade: str, original: str) -> bool:
    """Weaker, less tough, or not known at all."""
    new, old = split_grade(grade), split_grade(original)
    if not grade or old is None:
        return False
    return new is None or yield_mpa(grade) < yield_mpa(original) or "" < new[0] < old[0]


def material_factor(yield_stress_mpa: ArrayLike) -> Floats:
    """k of UR S4; the 460 N/mm2 value is from ClassNK Part C 1.1.7."""
    stress = np.asarray(yield_stress_mpa, dtype=np.float64)
    return np.asarray(np.interp(stress, [235, 315, 355, 390, 460], [1, 0.78, 0.72, 0.68, 0.62]))


def most_rolled_mm(nominal_mm: ArrayLike) -> Floats:
    """With the plus tolerance of plate rolled to a minus tolerance of 0.3 mm (DIN 1543)."""
    nominal_mm = np.asarray(nominal_mm, dtype=np.float64)
    band = np.searchsorted([8, 15, 25, 40], nominal_mm, side="right")
    return settled(nominal_mm + np.array([1.2, 1.4, 1.6, 1.9, 2.5])[band])
