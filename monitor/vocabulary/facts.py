"""All that is on record for one ship. Verdicts are computed from it, and never stored in it."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from monitor.vocabulary import tables
from monitor.vocabulary.ships import DESIGN_GEOMETRY, DESIGN_SECTIONS, DESIGN_SPACES, Particulars
from monitor.vocabulary.tables import ANY, CELL, DATE, FLAG, NUMBER, TEXT, WHOLE, Columns, table

IN_FORCE, REPLACED, WITHDRAWN = "in force", "replaced", "withdrawn"
# The author of a finding that a remark opened, until a surveyor confirms it.
UNCONFIRMED = "From the gauging report; to be confirmed"

REGISTER: Columns = {
    name: dtype for name, dtype in tables.DESIGN_PARTS.items() if name != "limits_from_report"
}
SURVEYS: Columns = {
    "survey_id": WHOLE,
    "date": DATE,
    "survey_type": TEXT,
    "firm": TEXT,
    "operator": TEXT,
    "report_no": TEXT,
    "place": TEXT,
    "signed_by": TEXT,
    "signed_at": DATE,
    "survey_no": WHOLE,  # shared by the days of one survey; see `monitor.surveys.held`
}
SUMMARY_TEXTS: Columns = {"survey_no": WHOLE, "texts": tables.ANY}
# Each sign-off. One with no `signed_by` is an amendment in hand.
ISSUES: Columns = {
    "issue_id": WHOLE,
    "survey_no": WHOLE,
    "revision": WHOLE,  # 0 for the first issue
    "reason": TEXT,
    "completed_on": DATE,
    "signed_by": TEXT,
    "signed_at": DATE,
    "report_sha256": TEXT,
    "summary_sha256": TEXT,
    "verdict": tables.ANY,  # as it was signed, to tell when the records no longer give it
}
FILES: Columns = {
    "file_id": WHOLE,
    "survey_id": WHOLE,  # 0 for a file that belongs to no survey
    "kind": TEXT,  # ship, survey, renewals, aliases, table, or an issued report
    "name": TEXT,
    "sha256": TEXT,
    "report_no": TEXT,
    "state": TEXT,
    "reason": TEXT,  # why it is out of force
    "imported_by": TEXT,
    "imported_at": DATE,  # UTC
    "replaced_by": WHOLE,  # the file that revised it
    "cover": ANY,  # what a gauging file says of its survey, by the names of SURVEYS
}
STATED: Columns = {
    "file_id": WHOLE,
    "named_id": WHOLE,
    **tables.SCANTLINGS,
    "rule": TEXT,
    **CELL,  # of the as-built thickness, or else of the name
    "limit_cell": TEXT,
}
# What a report says of a member that the ship model lacks.
DESCRIPTION: Columns = {
    **{
        name: kind for name, kind in tables.MEMBER.items() if name not in ("member", "side", "rule")
    },
    "inputs": ANY,
}
DESCRIBED: Columns = {"file_id": WHOLE, "member_id": WHOLE, **DESCRIPTION}
COATINGS: Columns = {"file_id": WHOLE, **tables.COATINGS, **CELL}
WARNINGS: Columns = {"file_id": WHOLE, "severity": TEXT, **CELL, "message": TEXT, "code": TEXT}
# `position` counts from 1 in each file.
READINGS: Columns = {"file_id": WHOLE, "position": WHOLE, "named_id": WHOLE, **tables.READING}
RENEWALS: Columns = {
    "renewal_id": WHOLE,
    "named_id": WHOLE,
    **tables.RENEWAL,
    "gauged_after": FLAG,
    "file_id": WHOLE,
    **CELL,
    "author": TEXT,
}
# `series` is the sentence of the decision that confirmed it with others, or blank.
ALIASES: Columns = {"alias": TEXT, "member": TEXT, "series": TEXT}
FINDINGS: Columns = {
    "finding_id": WHOLE,
    "named_id": WHOLE,
    "date": DATE,
    "kind": TEXT,
    "text": TEXT,
    "author": TEXT,
    "closed_on": DATE,
    "point": TEXT,
    "location_id": WHOLE,
    "file_id": WHOLE,  # of the report whose remark it was; 0 if someone entered it
    **CELL,
}
DECISIONS: Columns = {
    "decision_id": WHOLE,
    "named_id": WHOLE,
    "location_id": WHOLE,
    "kind": TEXT,  # a DecisionKind
    "date": DATE,  # from which it counts
    "file_id": WHOLE,  # with `position`, the reading that it is about; else 0
    "position": WHOLE,
    "value_mm": NUMBER,
    "due": DATE,
    "reason": TEXT,
    "author": TEXT,
    "made_at": DATE,  # UTC
    "withdrawn": FLAG,
}
PHOTOGRAPHS: Columns = {"finding_id": WHOLE, "name": TEXT, "sha256": TEXT}


@dataclass(frozen=True)
class Facts:
    """`surveys`, `files`, `described`, `findings` and `decisions` list every one. The other
    tables hold only what the files in force say.

    Rows point at the part as it was named, by `named_id`. Matching happens when a ship is assessed,
    so a match can be confirmed or undone without touching a reading.
    """

    particulars: Particulars
    ship_id: int = 0  # 0 until it is stored
    version: str = ""
    parts: pd.DataFrame = field(default_factory=lambda: table(REGISTER))  # indexed by part id
    spaces: pd.DataFrame = field(default_factory=lambda: table(DESIGN_SPACES))
    sections: pd.DataFrame = field(default_factory=lambda: table(DESIGN_SECTIONS))
    geometry: pd.DataFrame = field(default_factory=lambda: table(DESIGN_GEOMETRY))
    model: dict[str, Any] = field(default_factory=dict)  # JSON; see `monitor.hull`
    wastage: pd.DataFrame = field(default_factory=lambda: table(tables.WASTAGE))
    aliases: pd.DataFrame = field(default_factory=lambda: table(ALIASES))
    surveys: pd.DataFrame = field(default_factory=lambda: table(SURVEYS))
    files: pd.DataFrame = field(default_factory=lambda: table(FILES))
    locations: pd.DataFrame = field(default_factory=tables.numbered_locations)  # by location id
    described: pd.DataFrame = field(default_factory=lambda: table(DESCRIBED))
    readings: pd.DataFrame = field(default_factory=lambda: table(READINGS))
    stated: pd.DataFrame = field(default_factory=lambda: table(STATED))
    coatings: pd.DataFrame = field(default_factory=lambda: table(COATINGS))
    warnings: pd.DataFrame = field(default_factory=lambda: table(WARNINGS))
    renewals: pd.DataFrame = field(default_factory=lambda: table(RENEWALS))
    findings: pd.DataFrame = field(default_factory=lambda: table(FINDINGS))
    photographs: pd.DataFrame = field(default_factory=lambda: table(PHOTOGRAPHS))
    decisions: pd.DataFrame = field(default_factory=lambda: table(DECISIONS))
    summary_texts: pd.DataFrame = field(default_factory=lambda: table(SUMMARY_TEXTS))
    issues: pd.DataFrame = field(default_factory=lambda: table(ISSUES))
