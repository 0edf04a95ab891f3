"""What sets one simulated ship apart from another: her rules, her upkeep and her surveys."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import numpy as np

from hullmargin.demo.hull import Hull
from monitor.vocabulary.terms import CSR_RULE_SETS, FindingKind, RuleSet, ShipType, SurveyType

YEAR_DAYS = 365.25


@dataclass(frozen=True)
class Survey:
    day: date
    kind: SurveyType
    closed: str = ""  # a space that could not be entered
    misspelt: bool = False  # the firm wrote a few names that the register does not have


@dataclass(frozen=True)
class Finding:
    """What the surveyor saw on a part at the ship's last survey."""

    part: tuple[str, str, str]  # member, side, part
    kind: FindingKind
    text: str


@dataclass(frozen=True)
class Upkeep:
    coating_years: float
    severity: float = 1.0  # on every corrosion rate
    # Spaces whose coating failed early: the age at which it did, and a factor on the rate.
    neglected: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    pitting: float = 1.0  # on the depth of pits


@dataclass(frozen=True)
class Ship:
    name: str
    fleet: str
    ship_type: ShipType
    rule_set: RuleSet
    delivered: date
    hull: Hull
    upkeep: Upkeep
    surveys: tuple[Survey, ...]
    notation: str = ""
    imo: str = ""
    wastage_table: str = ""
    bulkhead_rule: str = ""  # S18, or S19 with S31 for the hold frames
    cover_rule: str = ""
    laid_before_2002: bool = False
    class_moduli_m3: tuple[float, float] | None = None  # least in service, at deck and bottom
    owner_limits: bool = False
    repaired: bool = False  # what her last survey found has been renewed already
    in_dock: bool = False  # her last survey is in hand
    forms_only: bool = False  # no drawings survive: she is known from TM forms alone
    webs_on_forms: bool = False  # her floors and web frames are reported on form TM4
    findings: tuple[Finding, ...] = ()

    @property
    def csr(self) -> bool:
        return self.rule_set in CSR_RULE_SETS

    def age(self, day: date) -> float:
        return (day - self.delivered).days / YEAR_DAYS

    def moved(self, by: timedelta) -> "Ship":
        """The same life, lived so much later."""
        surveys = tuple(replace(survey, day=survey.day + by) for survey in self.surveys)
        return replace(self, delivered=self.delivered + by, surveys=surveys)

    def chance(self, purpose: str) -> np.random.Generator:
        """The same numbers at every build, and apart from those of any other purpose."""
        return np.random.default_rng(zlib.crc32(f"{self.name} {purpose}".encode()))
