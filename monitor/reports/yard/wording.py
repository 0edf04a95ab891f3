"""What the package and the workbook both say."""

from typing import Any

import pandas as pd

from monitor.usecases.plan.results import Plan
from monitor.vocabulary.grades import STEEL_T_PER_M3

TO_QUOTE = (
    "State the currency, the density that you bill at, and what is extra: staging, cleaning, "
    "access work, testing and coating."
)


def basis(plan: Plan) -> list[str]:
    return [
        f"Sizes are finished sizes. Masses are at {STEEL_T_PER_M3} t/m3, with no allowance for "
        "offcuts or welds. Thicknesses and grades are the least that may be fitted.",
        "An insert is a piece of one member. A stiffener's web and flange go together under one "
        "number. Inserts that meet at a butt may be made in one piece.",
        f"The list is drawn up to keep the ship within its limits until {plan.until}, at "
        f"{100 * plan.confidence:.3g}% confidence for each location and hull-girder criterion. "
        "Gauging in dock and the attending surveyor settle what is renewed.",
    ]


def size_mm(insert: Any) -> str:
    """Of a row of `by_insert`: length, breadth and thickness, or its profile."""

    def mm(size_m: float) -> str:
        return "?" if pd.isna(size_m) else f"{1000 * size_m:.0f}"

    if insert.profile:
        return f"{mm(insert.length_m)} of {insert.profile}"
    return f"{mm(insert.length_m)} × {mm(insert.breadth_m)} × {insert.thickness or '?'}"


def callout(insert: Any) -> str:
    return ", ".join(filter(None, [insert.frames, size_mm(insert), insert.grade]))
