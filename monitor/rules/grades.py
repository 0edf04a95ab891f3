"""The least steel grade for a material class and thickness."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from monitor.vocabulary.arrays import settled
from monitor.vocabulary.clauses import Clause

GRADE_CLAUSE = Clause("IACS CSR-BC", "Ch 3 Sec 1 Table 3")
_UP_TO_MM = (15, 20, 25, 30, 35, 40, 50)
# One letter for each thickness step: normal strength steel, then higher strength steel.
_LETTERS = {
    "I": ("AAAABBD", "AAAAAAD"),
    "II": ("AABDDDE", "AAADDDE"),
    "III": ("ABDDEEE", "AADDEEE"),
}


def least_grade(
    material_class: ArrayLike, thickness_mm: ArrayLike, high_tensile: ArrayLike
) -> NDArray[np.str_]:
    """`D` or `DH`, say, under `GRADE_CLAUSE`. Blank for an unknown class, or over 50 mm."""
    classes, thickness, high = np.broadcast_arrays(
        np.asarray(material_class, dtype=object), settled(thickness_mm), np.asarray(high_tensile)
    )
    step = np.searchsorted(_UP_TO_MM, thickness)  # NaN sorts last, with the too thick
    grades = np.full(thickness.shape, "", dtype="U2")
    for name, (normal, higher) in _LETTERS.items():
        plain = np.array([*normal, ""])[step]
        strong = np.array([*(f"{letter}H" for letter in higher), ""])[step]
        grades = np.where(classes == name, np.where(high, strong, plain), grades)
    return grades
