"""Local limits: the thickness at which each part is renewed, and the working behind it."""

from monitor.rules.bands import MEMBER_RULES
from monitor.rules.citations import EDITIONS
from monitor.rules.frame_checks import taken_with
from monitor.rules.grades import GRADE_CLAUSE, least_grade
from monitor.rules.inputs import INPUTS, MATERIAL_CLASS
from monitor.rules.reviews import review
from monitor.rules.sections import net_profile
from monitor.rules.verdicts import VERDICT, explain, judge
from monitor.rules.wastage import wastage_tables

WASTAGE_TABLES = wastage_tables()

__all__ = [
    "EDITIONS",
    "GRADE_CLAUSE",
    "INPUTS",
    "MATERIAL_CLASS",
    "MEMBER_RULES",
    "VERDICT",
    "WASTAGE_TABLES",
    "explain",
    "judge",
    "least_grade",
    "net_profile",
    "review",
    "taken_with",
]
