"""Local limits: the thickness at which each part is renewed, and the working behind it."""

from monitor.rules.verdicts import (
    EDITIONS,
    INPUTS,
    MEMBER_RULES,
    VERDICT,
    WASTAGE_TABLES,
    explain,
    judge,
    review,
)

__all__ = [
    "EDITIONS",
    "INPUTS",
    "MEMBER_RULES",
    "VERDICT",
    "WASTAGE_TABLES",
    "explain",
    "judge",
    "review",
]
