"""What importers hand to use cases.

An importer never raises for bad input: it lists every problem, errors included, and returns what
it could read, so that the use case can add its own checks and the user gets them in one go.
"""

import hashlib
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import pandas as pd

from monitor.vocabulary import tables
from monitor.vocabulary.answers import ReadTable
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.tables import ANY, CELL, FLAG, TEXT, WHOLE, table

# The cell is that of the as-built thickness, or else of the name.
FILE_PARTS = {**tables.PARTS, **CELL, "limit_cell": TEXT}
FILE_READINGS = {"file_part": WHOLE, **tables.READING}
FILE_SPACES = {**tables.SPACES, **CELL}
FILE_SECTIONS = {**tables.SECTIONS, **CELL}
FILE_GEOMETRY = {**tables.GEOMETRY, **CELL}
FILE_COATINGS = {**tables.COATINGS, **CELL}
FILE_WASTAGE = {**tables.WASTAGE, **CELL}
# Side and part are blank where the file leaves them blank; P/S is already two rows.
FILE_RENEWALS = {"member": TEXT, "side": TEXT, "part": TEXT, **tables.RENEWAL, **CELL}
# The repairs that our own Excel report lists. `reading` is the index of a reading of their part.
REPORTED_REPAIRS = {**FILE_RENEWALS, "reading": WHOLE, "gauged_after": FLAG}
REPAIRS_TITLE = "Hullmargin list of renewals and doublers"
FROM_A_MARK = "From a gauging report's mark"
FILE_ALIASES = {"alias": TEXT, "member": TEXT, **CELL}

# Damage that a remark reports. `reading` is the index of the file's reading that has it.
FILE_FINDINGS = {"reading": WHOLE, "location_id": WHOLE, "kind": TEXT, "text": TEXT, **CELL}

# Filled cells under a heading or label that is not a common one: maybe a rule's input.
FILE_EXTRAS = {
    "scope": TEXT,
    "row": WHOLE,  # index in the file's spaces, parts, sections or geometry; 0 for the ship
    "label": TEXT,
    "value": ANY,  # a float if it reads as a number, else text
    **CELL,
}


@dataclass(frozen=True)
class Source:
    """A file as it was handed over."""

    name: str
    content: bytes = field(repr=False)

    def __post_init__(self) -> None:
        # A name in a legacy code page arrives with bytes that no database will store.
        object.__setattr__(self, "name", self.name.encode(errors="replace").decode())

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


@dataclass(frozen=True)
class DrawingFile:
    picture: Source  # PNG or JPEG, upright, and small enough for a browser
    width_px: int
    height_px: int


@dataclass(frozen=True)
class Cover:
    """What a gauging file says of itself."""

    ship: str = ""
    imo: str = ""
    survey_date: date | None = None
    survey_type: str = ""  # a SurveyType
    firm: str = ""
    operator: str = ""
    report_no: str = ""
    place: str = ""
    delivery_date: date | None = None
    particulars: tuple[tuple[str, str | float], ...] = ()  # by the label of a ship's setting


@dataclass(frozen=True)
class ShipFile:
    source: Source
    particulars: Particulars = field(default_factory=Particulars)  # `inputs` stays empty
    cells: dict[str, tuple[str, str]] = field(default_factory=dict)  # particular: sheet, cell
    spaces: pd.DataFrame = field(default_factory=lambda: table(FILE_SPACES))
    parts: pd.DataFrame = field(default_factory=lambda: table(FILE_PARTS))
    sections: pd.DataFrame = field(default_factory=lambda: table(FILE_SECTIONS))
    geometry: pd.DataFrame = field(default_factory=lambda: table(FILE_GEOMETRY))
    wastage: pd.DataFrame = field(default_factory=lambda: table(FILE_WASTAGE))
    extras: pd.DataFrame = field(default_factory=lambda: table(FILE_EXTRAS))
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class SurveyFile:
    """`parts` has one row, and so one set of scantlings, for each part that `readings` names.

    A side that the file does not give is C, and a part that it does not give is plate.
    """

    source: Source
    cover: Cover = field(default_factory=Cover)
    cells: dict[str, tuple[str, str]] = field(default_factory=dict)  # cover field: sheet, cell
    parts: pd.DataFrame = field(default_factory=lambda: table(FILE_PARTS))
    readings: pd.DataFrame = field(default_factory=lambda: table(FILE_READINGS))
    locations: pd.DataFrame = field(default_factory=tables.numbered_locations)
    coatings: pd.DataFrame = field(default_factory=lambda: table(FILE_COATINGS))
    extras: pd.DataFrame = field(default_factory=lambda: table(FILE_EXTRAS))
    tables_read: list[str] = field(default_factory=list)  # "Sheet1: TM7, Cargo hold No. 4, ..."
    sketches: list[DrawingFile] = field(default_factory=list)
    unknown_headings: list[str] = field(default_factory=list)  # for the user to map
    findings: pd.DataFrame = field(default_factory=lambda: table(FILE_FINDINGS))
    repairs: pd.DataFrame = field(default_factory=lambda: table(REPORTED_REPAIRS))
    unit: str = "mm"  # "in" if it was gauged in inches; its figures here are mm all the same
    as_read: list[ReadTable] = field(default_factory=list)
    # Heading: the question to ask, unless that heading is one of the further inputs.
    questions: dict[str, Problem] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class ListFile:
    """A file of one table: FILE_RENEWALS, FILE_ALIASES or FILE_WASTAGE."""

    source: Source
    rows: pd.DataFrame
    problems: list[Problem] = field(default_factory=list)
    locations: pd.DataFrame = field(default_factory=tables.numbered_locations)
