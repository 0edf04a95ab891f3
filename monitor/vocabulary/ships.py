"""A ship as designed."""

from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from monitor.vocabulary import tables
from monitor.vocabulary.inputs import Inputs
from monitor.vocabulary.tables import ANY, table
from monitor.vocabulary.terms import RuleSet, ShipType

DESIGN_SPACES = {**tables.SPACES, "inputs": ANY}
DESIGN_SECTIONS = {**tables.SECTIONS, "inputs": ANY}
DESIGN_GEOMETRY = {**tables.GEOMETRY, "member_id": tables.WHOLE, "inputs": ANY}


@dataclass(frozen=True)
class Particulars:
    """Blank text and None mean not known."""

    name: str = ""
    imo: str = ""
    fleet: str = ""
    ship_type: str = ""  # a ShipType
    notation: str = ""
    rule_set: str = ""  # a RuleSet
    wastage_table: str = ""
    delivery_date: date | None = None
    rule_length_m: float | None = None
    breadth_m: float | None = None
    depth_m: float | None = None
    draught_m: float | None = None  # scantling draught
    block_coefficient: float | None = None
    inputs: Inputs = field(default_factory=dict)

    @property
    def is_tanker(self) -> bool:
        return self.ship_type == ShipType.OIL_TANKER or self.rule_set == RuleSet.CSR_OT


PARTICULAR_LABELS = {
    "name": "Name",
    "imo": "IMO number",
    "fleet": "Fleet",
    "ship_type": "Ship type",
    "notation": "Notation",
    "rule_set": "Rule set",
    "wastage_table": "Wastage table",
    "delivery_date": "Delivery date",
    "rule_length_m": "Rule length (m)",
    "breadth_m": "Breadth (m)",
    "depth_m": "Depth (m)",
    "draught_m": "Scantling draught (m)",
    "block_coefficient": "Block coefficient",
}


@dataclass(frozen=True)
class Design:
    """All that calculations need to know of a ship, apart from its readings."""

    particulars: Particulars
    parts: pd.DataFrame  # DESIGN_PARTS
    spaces: pd.DataFrame = field(default_factory=lambda: table(DESIGN_SPACES))
    sections: pd.DataFrame = field(default_factory=lambda: table(DESIGN_SECTIONS))
    geometry: pd.DataFrame = field(default_factory=lambda: table(DESIGN_GEOMETRY))
    wastage: pd.DataFrame = field(default_factory=lambda: table(tables.WASTAGE))
