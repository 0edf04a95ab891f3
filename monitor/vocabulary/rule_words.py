"""The words of the Rule column."""

import re
from datetime import date
from enum import StrEnum

from monitor.vocabulary.inputs import input_key


class Rule(StrEnum):
    CSR = "CSR"
    CSR_FRAME = "CSR side frame"  # pits and grooves by the side-structure limit for frames
    CSR_BESIDE = "CSR beside frame"  # by that for plating within 30 mm of a frame
    CSR_SIDE = "CSR side plating"  # plating whose pits may or may not lie there
    CSR_IN_HOLD = "CSR hold member"  # what may or may not be a frame or its end bracket
    GROSS = "gross"
    S18 = "S18"
    S19 = "S19"
    S21 = "S21"
    S31 = "S31"
    S31_PLATING = "S31 plating"  # beside an S31 frame: gross, with S31's limit for pits


# For a least thickness that is not headed as CSR's: the ship's rule set, or else the 75% test.
AS_THE_SHIP = "as the ship"
FIRST_CSR_CONTRACT = date(2006, 4, 1)

_SPELLINGS = {
    **{input_key(rule).replace("_", ""): str(rule) for rule in Rule},
    **dict.fromkeys(("csrh", "csrbc", "csrot"), str(Rule.CSR)),
    **dict.fromkeys(("noncsr", "75pct"), str(Rule.GROSS)),
    "s21a": str(Rule.S21),
}


def rule_word(spelling: str) -> str:
    """`S31` for `UR S 31`; blank if it is no rule."""
    return _SPELLINGS.get(re.sub(r"^(iacs)?(ur)?", "", input_key(spelling).replace("_", "")), "")
