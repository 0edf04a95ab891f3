"""The unit in which a ship's thicknesses are shown. They are stored and judged in mm."""

import re

from monitor.vocabulary.inputs import Input, Scope
from monitor.vocabulary.ships import Particulars

MM_PER_INCH = 25.4
THICKNESS_UNIT = Input(
    "Thickness unit",
    Scope.SHIP,
    "The unit in which the pages, tables and condition report show thicknesses. It is set to "
    "inches if the ship's first survey is in inches.",
    str,
    choices=("mm", "in"),
)
_MM = re.compile(r"(?<!/)\bmm\b(?!²)")
_FIGURE = re.compile(r"(?<![\w.,])(\d+\.\d+) mm\b(?![/²])")


def unit_of(ship: Particulars) -> str:
    return str(THICKNESS_UNIT.of(ship.inputs) or "mm")


def heading_in_inches(words: str) -> str:
    """`Lowest (in)` for `Lowest (mm)`. One that names no mm stays as it is."""
    return _MM.sub("in", words)


def inch_decimals(mm_decimals: int) -> int:
    """Thousandths, as gauges show them; a rate needs more."""
    return max(3, mm_decimals + 1)


def with_inches(sentence: str, unit: str) -> str:
    """`reads 12.446 mm (0.490 in)`, for each figure that is a whole thousandth of an inch."""

    def both(found: re.Match[str]) -> str:
        inches = float(found[1]) / MM_PER_INCH
        return found[0] + f" ({inches:.3f} in)" * (abs(inches - round(inches, 3)) < 1e-6)

    return _FIGURE.sub(both, sentence) if unit == "in" else sentence
