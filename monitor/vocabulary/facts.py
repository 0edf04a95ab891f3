"""All that is on record for one ship. Verdicts are computed from it, and never stored in it."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from monitor.vocabulary import tables
from monitor.vocabulary.ships import DESIGN_GEOMETRY, DESIGN_SECTIONS, DESIGN_SPACES, Particulars
from monitor.vocabulary.tables import DATE, PLACE, TEXT, WHOLE, Columns, table

IN_FORCE, REPLACED, WITHDRAWN = "in force", "replaced", "withdrawn"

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
}
STATED: Columns = {"file_id": WHOLE, "part_id": WHOLE, **tables.SCANTLINGS, "rule": TEXT}
COATINGS: Columns = {"file_id": WHOLE, **tables.COATINGS, **PLACE}
WARNINGS: Columns = {"file_id": WHOLE, "severity": TEXT, **PLACE, "message": TEXT}
FILE_READINGS: Columns = {"file_id": WHOLE, **tables.READING}
RENEWALS: Columns = {**tables.RENEWALS, "file_id": WHOLE, **PLACE}
ALIASES: Columns = {"alias": TEXT, "member": TEXT}
FINDINGS: Columns = {
    "finding_id": WHOLE,
    "part_id": WHOLE,
    "date": DATE,
    "kind": TEXT,
    "text": TEXT,
    "author": TEXT,
    "closed_on": DATE,
}
PHOTOGRAPHS: Columns = {"finding_id": WHOLE, "name": TEXT, "sha256": TEXT}


@dataclass(frozen=True)
class Facts:
    """`surveys` and `files` list every one; the other tables hold only what is in force.

    Readings point at the part as their file named it. Matching happens when a ship is assessed,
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
    readings: pd.DataFrame = field(default_factory=lambda: table(FILE_READINGS))
    stated: pd.DataFrame = field(default_factory=lambda: table(STATED))
    coatings: pd.DataFrame = field(default_factory=lambda: table(COATINGS))
    warnings: pd.DataFrame = field(default_factory=lambda: table(WARNINGS))
    renewals: pd.DataFrame = field(default_factory=lambda: table(RENEWALS))
    findings: pd.DataFrame = field(default_factory=lambda: table(FINDINGS))
    photographs: pd.DataFrame = field(default_factory=lambda: table(PHOTOGRAPHS))
