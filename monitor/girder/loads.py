"""Hull-girder loads and permissible stresses along the length: UR S11, CSR and UR S11A.

Moments and forces are magnitudes. A figure whose inputs are missing is NaN.
"""

import math
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import numpy as np

from monitor.girder import inputs
from monitor.girder.faults import section_lacks, ship_lacks
from monitor.girder.model import Station
from monitor.vocabulary.ships import PARTICULAR_LABELS, Particulars
from monitor.vocabulary.terms import CSR_RULE_SETS, RuleSet, ShipType

HOG, SAG = "hogging", "sagging"
CSR_HEADING_FACTOR = 1.05  # of the harmonised rules alone
CSR_2006 = (RuleSet.CSR_BC, RuleSet.CSR_OT)
_S11A_FROM = date(2016, 7, 1)  # of the contract
_MOMENT_ALONG = ((0, 0.4, 0.65, 1), (0, 1, 1, 0))
_SHEAR_STATIONS = (0, 0.2, 0.3, 0.4, 0.6, 0.7, 0.85, 1)


class LoadRule(StrEnum):
    S11 = "IACS UR S11"
    CSR = "IACS CSR"
    S11A = "IACS UR S11A"


@dataclass(frozen=True)
class Hull:
    length_m: float
    breadth_m: float
    block: float
    least_block: float = 0.6  # for the least modulus and inertia

    @classmethod
    def of(cls, ship: Particulars) -> "Hull":
        figures = (ship.rule_length_m, ship.breadth_m, ship.block_coefficient)
        length_m, breadth_m, block = (figure or math.nan for figure in figures)
        least_block = 0.7 if ship.rule_set == RuleSet.CSR_OT else 0.6  # CSR-OT Sec 8/1.2.2
        return cls(length_m, breadth_m, float(np.maximum(block, 0.6)), least_block)

    @property
    def wave_coefficient(self) -> float:
        """NaN outside 90 to 500 m, where the rules give none."""
        if not 90 <= self.length_m <= 500:
            return math.nan
        short, long = max(300 - self.length_m, 0) / 100, max(self.length_m - 350, 0) / 150
        return float(10.75 - short**1.5 - long**1.5)

    @property
    def scale_knm(self) -> float:
        return self.wave_coefficient * self.length_m**2 * self.breadth_m

    @property
    def minimum_modulus_m3(self) -> float:
        """UR S7.1 for a new ship, before the material factor."""
        return self.scale_knm * (max(self.block, self.least_block) + 0.7) * 1e-6

    @property
    def minimum_inertia_m4(self) -> float:
        """UR S11.3.1.2."""
        return 0.03 * self.length_m * self.minimum_modulus_m3


@dataclass(frozen=True)
class Waves:
    hog_knm: float
    sag_knm: float
    positive_kn: float
    negative_kn: float


@dataclass(frozen=True)
class Loads:
    """The loads on one section. Dictionaries are keyed by `HOG` and `SAG`."""

    rule: LoadRule
    x_over_l: float
    wave_knm: dict[str, float]
    wave_shear_kn: float  # the greater of the two signs
    still_knm: dict[str, float]
    still_shear_kn: float
    rule_minimum: tuple[str, ...]  # where the still-water moment is the rule's, not the ship's
    heading_factor: float
    bending_mpa: float  # permissible, before the material factor
    shear_mpa: float
    no_waves: str  # why there are no wave loads, or blank
    notes: tuple[str, ...]

    @property
    def amidships(self) -> bool:
        """Within 0.4 L amidships, or not known to be outside."""
        return not abs(self.x_over_l - 0.5) > 0.2 + 1e-9

    def moment_knm(self, way: str) -> float:
        return self.still_knm[way] + self.heading_factor * self.wave_knm[way]

    @property
    def shear_kn(self) -> float:
        return self.still_shear_kn + self.heading_factor * self.wave_shear_kn

    def no_moment(self, *ways: str) -> str:
        """Why a total moment is not known, or blank."""
        lacking = [f"SWBM {way[:3]} (kNm)" for way in ways if math.isnan(self.still_knm[way])]
        return self.no_waves or (section_lacks(*lacking) if lacking else "")

    @property
    def no_shear(self) -> str:
        lacking = math.isnan(self.still_shear_kn)
        return self.no_waves or (section_lacks("SWSF (kN)") if lacking else "")


def _along(x_over_l: float, stations: tuple[float, ...], values: tuple[float, ...]) -> float:
    return float(np.interp(x_over_l, stations, values))


def _shear_along(x_over_l: float, aft: float, fore: float) -> float:
    return _along(x_over_l, _SHEAR_STATIONS, (0, 0.92 * aft, 0.92 * aft, 0.7, 0.7, fore, fore, 0))


def s11_waves(hull: Hull, x_over_l: float) -> Waves:
    """UR S11.2.2."""
    moment = hull.scale_knm * _along(x_over_l, *_MOMENT_ALONG)
    force = 0.3 * hull.scale_knm / hull.length_m * (hull.block + 0.7)
    hog_share = 190 * hull.block / (110 * (hull.block + 0.7))
    return Waves(
        0.19 * moment * hull.block,
        0.11 * moment * (hull.block + 0.7),
        force * _shear_along(x_over_l, hog_share, 1),
        force * _shear_along(x_over_l, 1, hog_share),
    )


def csr_waves(hull: Hull, x_over_l: float) -> Waves:
    """CSR Pt 1 Ch 4 Sec 4 [3.1] and [3.2], in the extreme sea."""
    moment = 0.19 * hull.scale_knm * hull.block * _along(x_over_l, *_MOMENT_ALONG)
    force = 0.52 * hull.scale_knm / hull.length_m * hull.block
    sag_factor = 0.58 * (hull.block + 0.7) / hull.block
    return Waves(
        moment,
        moment * sag_factor,
        force * _shear_along(x_over_l, 1, sag_factor),
        force * _shear_along(x_over_l, sag_factor, 1),
    )


def csr_minimum_still_knm(hull: Hull, x_over_l: float) -> dict[str, float]:
    """CSR Pt 1 Ch 4 Sec 4 [2.2.1]."""
    share = _along(x_over_l, (0, 0.1, 0.3, 0.7, 0.9, 1), (0, 0.15, 1, 1, 0.15, 0))
    total, middle = 0.171 * hull.scale_knm * (hull.block + 0.7), csr_waves(hull, 0.5)
    return {HOG: share * (total - middle.hog_knm), SAG: 0.85 * share * (total - middle.sag_knm)}


def s11a_waves(ship: Particulars, x_over_l: float) -> Waves:
    """UR S11A.2.3, which ClassNK Part C 32.2.3 follows."""
    hull = Hull.of(ship)
    length, block = hull.length_m, ship.block_coefficient or math.nan
    waterplane, flare = (i.number(ship.inputs) for i in (inputs.WATERPLANE, inputs.BOW_FLARE))
    hog = np.minimum(1.1, 0.3 * block / waterplane * math.sqrt(ship.draught_m or math.nan))
    sag = np.maximum(1.0, 4.5 * (1 + 0.2 * flare) / (waterplane * math.sqrt(block) * length**0.3))

    def scale(reference_m: float) -> float:
        root = math.sqrt(length / (reference_m * waterplane**-1.3))
        wave = 1 - 1.5 * (1 - root) ** 2.2 if root <= 1 else 1 - 0.45 * (root - 1) ** 1.7
        return float(0.85 * wave * waterplane * (hull.breadth_m / length) ** 0.8 * length**2)

    moment, force = 1.5 * scale(315) * length, scale(330)
    hog_aft, sag_aft = 5.2 * (0.3 + 0.7 * hog), 5.2 * (0.3 + 0.7 * sag)
    hog_fore, sag_fore = 5.7 * hog, 5.7 * (0.25 + 0.75 * sag)
    positive = _along(
        x_over_l,
        (0, 0.15, 0.3, 0.4, 0.55, 0.65, 0.85, 1),
        (0, hog_aft, hog_aft, 4, 4, sag_fore, sag_fore, 0),
    )
    negative = _along(
        x_over_l,
        (0, 0.15, 0.3, 0.4, 0.5, 0.6, 0.75, 1),
        (0.25 * sag_aft, sag_aft, sag_aft, 4, 4, hog_fore, hog_fore, 0),
    )
    return Waves(
        float(
            moment * hog * _along(x_over_l, (0, 0.1, 0.35, 0.55, 0.8, 1), (0, 0.15, 1, 1, 0.25, 0))
        ),
        float(moment * sag * _along(x_over_l, (0, 0.35, 0.6, 1), (0, 1, 1, 0))),
        force * positive,
        force * negative,
    )


def load_rule(ship: Particulars) -> LoadRule:
    if ship.rule_set in CSR_RULE_SETS:
        return LoadRule.CSR
    return LoadRule.S11A if ship.ship_type == ShipType.CONTAINER_SHIP else LoadRule.S11


def section_loads(ship: Particulars, station: Station, rule: LoadRule | None = None) -> Loads:
    """Under the ship's own rule, unless another is named."""
    rule, hull = rule or load_rule(ship), Hull.of(ship)
    x_over_l = station.x_m / hull.length_m
    still = {HOG: abs(station.swbm_hog_knm), SAG: abs(station.swbm_sag_knm)}
    no_waves = _no_waves(ship, station, rule)
    notes = list(_out_of_scope(ship, rule, x_over_l))
    if math.isnan(station.x_m):
        notes.append("The section has no x (m), so it is held to the least scantlings amidships.")
    minimum: tuple[str, ...] = ()
    if rule is LoadRule.CSR:
        waves, heading = csr_waves(hull, x_over_l), CSR_HEADING_FACTOR
        if ship.rule_set in CSR_2006:
            waves, heading = s11_waves(hull, x_over_l), 1.0
        bending, shear = _along(x_over_l, (0.1, 0.3, 0.7, 0.9), (140, 190, 190, 140)), 120.0
        minimum = tuple(way for way in still if math.isnan(still[way]) and not no_waves)
        for way in minimum:
            still[way] = csr_minimum_still_knm(hull, x_over_l)[way]
            notes.append(
                f"No permissible {way} moment is given, so the CSR minimum of "
                f"{still[way]:,.0f} kNm is used (unchecked). The approved one may be greater."
            )
    elif rule is LoadRule.S11A:
        waves, heading = s11a_waves(ship, x_over_l), 1.0
        bending, shear = 235 / 1.24, 235 / (1.13 * math.sqrt(3))
        if ship.delivery_date and ship.delivery_date < _S11A_FROM:
            notes.append(
                f"The ship is older than {rule}, which is for contracts from July 2016, "
                "and may have missed its margins even when new."
            )
    else:
        waves, heading, bending, shear = s11_waves(hull, x_over_l), 1.0, 175.0, 110.0
    if no_waves:
        waves = Waves(math.nan, math.nan, math.nan, math.nan)
    return Loads(
        rule=rule,
        x_over_l=x_over_l,
        wave_knm={HOG: waves.hog_knm, SAG: waves.sag_knm},
        wave_shear_kn=max(waves.positive_kn, waves.negative_kn),
        still_knm=still,
        still_shear_kn=abs(station.swsf_kn),
        rule_minimum=minimum,
        heading_factor=heading,
        bending_mpa=bending,
        shear_mpa=shear,
        no_waves=no_waves,
        notes=tuple(notes),
    )


def no_hull(ship: Particulars, *also: str) -> str:
    """Why the rules' formulae in L, B and Cb give nothing, or blank."""
    needed = ("rule_length_m", "breadth_m", "block_coefficient")
    lacking = [*(PARTICULAR_LABELS[name] for name in needed if not getattr(ship, name)), *also]
    if lacking:
        return ship_lacks(*lacking)
    if math.isnan(Hull.of(ship).wave_coefficient):
        return "The rules give loads only for lengths of 90 to 500 m."
    return ""


def _no_waves(ship: Particulars, station: Station, rule: LoadRule) -> str:
    also = []
    if rule is LoadRule.S11A:
        shape = (inputs.WATERPLANE, inputs.BOW_FLARE)
        also = [one.label for one in shape if one.of(ship.inputs) is None]
        also += [PARTICULAR_LABELS["draught_m"]] * (not ship.draught_m)
    if reason := no_hull(ship, *also):
        return reason
    if math.isnan(station.x_m):
        return section_lacks("x (m)")
    inside = 0 < station.x_m < Hull.of(ship).length_m
    return "" if inside else "The section's x (m) lies outside the rule length."


def _out_of_scope(ship: Particulars, rule: LoadRule, x_over_l: float) -> list[str]:
    hull, block = Hull.of(ship), ship.block_coefficient or math.nan
    slender = hull.length_m / hull.breadth_m
    if rule is LoadRule.S11A:
        flat = hull.breadth_m / (ship.draught_m or math.nan)
        beyond = {
            "L/B outside 5 to 9": slender < 5 or slender > 9,
            "B/T outside 2 to 6": flat < 2 or flat > 6,
            "a block coefficient outside 0.55 to 0.9": block < 0.55 or block > 0.9,
            "a section outside 0.2 L to 0.75 L": x_over_l < 0.2 or x_over_l > 0.75,
        }
    else:
        beyond = {
            "L/B of 5 or less": slender <= 5,
            "B/D of 2.5 or more": hull.breadth_m / (ship.depth_m or math.nan) >= 2.5,
            "a block coefficient under 0.6": block < 0.6,
        }
    return [
        f"{rule} leaves {what} to special study; its formulae are used as they stand."
        for what, found in beyond.items()
        if found
    ]
