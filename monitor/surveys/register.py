"""Which of a ship's parts a survey requirement means."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from monitor.rules.inputs import WIND_AND_WATER
from monitor.surveys.extent_tables import Area, Regime, Requirement
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.inputs import Input, Scope
from monitor.vocabulary.ships import Design
from monitor.vocabulary.terms import Category, ShipType, SpaceType

REGIME = Input(
    "Survey requirement",
    Scope.SHIP,
    "The IACS requirement that sets the extent of gauging. When blank, Z10.2 for a bulk carrier "
    "(Z10.5 with an inner hull), Z10.4 for an oil tanker and Z7 for other ships. Choose Z7.1 "
    "for a general dry cargo ship, Z7.2 for a gas carrier and Z10.3 for a chemical tanker.",
    kind=str,
    choices=tuple(regime.value for regime in Regime),
)
CARGO_FROM = Input(
    "Cargo length from frame", Scope.SHIP, "The frame at the aft end of the cargo spaces."
)
CARGO_TO = Input(
    "Cargo length to frame", Scope.SHIP, "The frame at the forward end of the cargo spaces."
)
INPUTS: tuple[Input, ...] = (REGIME, CARGO_FROM, CARGO_TO)

_CARGO_SPACES = [
    SpaceType.CARGO_OIL_TANK,
    SpaceType.SLOP_TANK,
    SpaceType.DRY_BULK_HOLD,
    SpaceType.CONTAINER_HOLD,
    SpaceType.CARGO_HOLD,
]
_HATCH = [
    Category.HATCH_COVER,
    Category.HATCH_COVER_STIFFENER,
    Category.HATCH_COAMING,
    Category.COAMING_STAY,
]
_IN_CARGO_LENGTH = (Area.CARGO_DECK, Area.CARGO_BOTTOM, Area.CARGO_WIND_AND_WATER)
_FULL_LENGTH = (Area.ALL_DECK, Area.ALL_KEEL, Area.ALL_WIND_AND_WATER)
IN_SECTIONS = (Area.SECTIONS, Area.DECK_SECTIONS, Area.WIND_AND_WATER_SECTIONS)
_WIND = (Area.CARGO_WIND_AND_WATER, Area.ALL_WIND_AND_WATER)
_WHOLE_SHIP = 0.9  # of the rule length; the keel stops short of both perpendiculars
_STRAKE_PLATE = re.compile(r"(.*?)\s*\b([A-Z])[\s-]?(\d+)")


@dataclass(frozen=True)
class Section:
    name: str
    frame: float
    parts: Bools
    gauged: Bools
    amidships: bool  # or it may be
    placed: bool


def regime_of(design: Design) -> Regime | None:
    """None for a ship whose type is not known."""
    if given := REGIME.of(design.particulars.inputs):
        return Regime(str(given))
    match design.particulars.ship_type:
        case "":
            return None
        case ShipType.OIL_TANKER:
            return Regime.DOUBLE_HULL_TANKER
        case ShipType.BULK_CARRIER if (design.parts["category"] == Category.INNER_HULL).any():
            return Regime.DOUBLE_SKIN_BULK_CARRIER
        case ShipType.BULK_CARRIER:
            return Regime.BULK_CARRIER
    return Regime.GENERAL


class Register:
    """A ship's parts as the survey tables see them. Masks follow the order of `design.parts`.

    `rules` names the rule that judges each part, and `suspect` marks substantial corrosion.
    """

    def __init__(self, design: Design, *, rules: "pd.Series[str]", suspect: Bools) -> None:
        self.design = design
        self.parts = design.parts
        self._rules = rules
        self._suspect = suspect
        ends = self.parts[["frame_from", "frame_to"]].to_numpy(dtype=np.float64)
        self.aft: Floats = np.fmin(ends[:, 0], ends[:, 1])
        self._fore: Floats = np.fmax(ends[:, 0], ends[:, 1])

    def applies(self, requirement: Requirement) -> bool:
        """False for a rule that no member is under, and with no substantial corrosion."""
        conditional = (Area.SUSPECT, Area.S19_BULKHEAD, Area.S31_FRAMES)
        return requirement.area not in conditional or bool(self.steel_of(requirement.area)[1].any())

    def to_gauge(self, requirement: Requirement) -> tuple[Bools, str]:
        """The parts that cover a requirement, and what the register leaves open."""
        if requirement.area is Area.SURVEYORS_CHOICE:
            return self.none, "agree the members with the surveyor"
        sure, maybe = self.steel_of(requirement.area)
        if requirement.area in IN_SECTIONS:
            chosen = self.chosen(requirement, maybe, self.sections)
            lacking = requirement.sections - len(chosen)
            gap = f"the ship model has the geometry of {len(chosen)}; choose {lacking} more"
            if not chosen:
                gap = "no section has geometry, so agree their frames with the surveyor"
            return self.union(chosen) & maybe, gap if lacking else ""
        if not maybe.any():
            return maybe, "the ship model holds no such members"
        return maybe, self.gap(requirement.area, maybe) or self.doubt(requirement, sure, maybe)

    def adjacent_plates(self, centres: Bools) -> Bools:
        """The plates fore, aft and to either side of those named like `Deck B 7`."""
        plates = np.flatnonzero(self.parts["part"].to_numpy() == "plate")
        rows = self.parts.iloc[plates]
        row_of = {}
        for at, name, side in zip(plates, rows["member"], rows["side"], strict=True):
            if named := _STRAKE_PLATE.fullmatch(name):
                row_of[named[1], side, ord(named[2]), int(named[3])] = at
        found = self.none
        for (plating, side, strake, number), at in row_of.items():
            if centres[at]:
                for across, along in ((0, -1), (0, 1), (-1, 0), (1, 0)):
                    near = row_of.get((plating, side, strake + across, number + along))
                    if near is not None:
                        found[near] = True
        return found & ~centres

    @property
    def none(self) -> Bools:
        return np.zeros(len(self.parts), dtype=bool)

    def ids(self, mask: Bools) -> tuple[int, ...]:
        return tuple(self.parts.index[mask].tolist())

    def of_category(self, *categories: Category) -> Bools:
        return self.parts["category"].isin(categories).to_numpy()

    def union(self, sections: list[Section]) -> Bools:
        return np.asarray(np.any([self.none, *(section.parts for section in sections)], axis=0))

    def steel_of(self, area: Area) -> tuple[Bools, Bools]:
        """The parts that an area surely takes in, and all that it may."""
        match area:
            case Area.SUSPECT:
                sure = maybe = self._suspect
            case Area.CARGO_DECK | Area.ALL_DECK | Area.DECK_SECTIONS:
                sure = maybe = self.of_category(Category.DECK)
                if area is Area.ALL_DECK:
                    sure = maybe = self.of_category(Category.DECK, Category.CROSS_DECK)
            case Area.CARGO_BOTTOM:
                sure = maybe = self.of_category(Category.KEEL, Category.BOTTOM, Category.BILGE)
            case Area.ALL_KEEL:
                sure = maybe = self.of_category(Category.KEEL)
            case Area.HATCHES:
                sure = maybe = self.of_category(*_HATCH)
            case Area.S19_BULKHEAD | Area.S31_FRAMES:
                # The annexes let the surveyor start with a sample.
                name = "S19" if area is Area.S19_BULKHEAD else "S31"
                rules = [rule for rule in self._rules.unique() if name in rule]
                sure, maybe = self.none, self._rules.isin(rules).to_numpy()
            case Area.SECTIONS:
                sure = maybe = ~self.none
            case _:
                sure, maybe = self._wind_and_water
        if area not in _IN_CARGO_LENGTH:
            return sure, maybe
        aft, fore = self.cargo_frames
        inside = (self._fore > aft) & (self.aft < fore)
        outside = (self._fore <= aft) | (self.aft >= fore)
        if not self.cargo_length_given:
            outside = self.none
        return sure & inside, maybe & ~outside

    @cached_property
    def _wind_and_water(self) -> tuple[Bools, Bools]:
        """Side shell may lie between the waterlines unless the register says that it does not."""
        stated = np.full(len(self.parts), np.nan)
        shell = self.of_category(Category.SIDE_SHELL, Category.SHEER_STRAKE, Category.BILGE)
        stated[shell] = [WIND_AND_WATER.number(given) for given in self.parts["inputs"][shell]]
        return stated == 1, (stated == 1) | (
            np.isnan(stated) & self.of_category(Category.SIDE_SHELL)
        )

    @property
    def cargo_length_given(self) -> bool:
        inputs = self.design.particulars.inputs
        return CARGO_FROM.number(inputs) < CARGO_TO.number(inputs)

    @cached_property
    def cargo_frames(self) -> tuple[float, float]:
        """As given; or else the frames that members of cargo spaces show to be among them."""
        inputs, spaces = self.design.particulars.inputs, self.design.spaces
        if self.cargo_length_given:
            return CARGO_FROM.number(inputs), CARGO_TO.number(inputs)
        cargo = spaces.loc[spaces["type"].isin(_CARGO_SPACES), "space"]
        bounds = self.parts["space_1"].isin(cargo) | self.parts["space_2"].isin(cargo)
        placed = bounds.to_numpy() & ~np.isnan(self.aft)
        if not placed.any():
            return np.nan, np.nan
        return float(self.aft[placed].min()), float(self._fore[placed].max())

    def doubt(self, requirement: Requirement, sure: Bools, maybe: Bools) -> str:
        """Why some of these parts may not be needed."""
        if not (maybe & ~sure).any():
            return ""
        if requirement.area in (Area.S19_BULKHEAD, Area.S31_FRAMES):
            return "the surveyor may accept a sample"
        if requirement.area in _WIND and not np.array_equal(*self._wind_and_water):
            return f"fill '{WIND_AND_WATER.label}' to show which side plates are meant"
        return "the ship model does not say which of them lie in the cargo length"

    def gap(self, area: Area, steel: Bools) -> str:
        """Why the register's parts may not be all that there are."""
        if area in (Area.SUSPECT, Area.S19_BULKHEAD, Area.S31_FRAMES):
            return ""
        registered = steel & self.parts["registered"].to_numpy()
        if not registered.any():
            return "these members are known from gauging reports alone, so there may be more"
        placed = registered & (self._fore > self.aft)
        if area in _IN_CARGO_LENGTH:
            if not self.cargo_length_given:
                return f"give '{CARGO_FROM.label}' and '{CARGO_TO.label}' to place the plates"
            aft, fore = self.cargo_frames
            ends = (np.clip(end[placed], aft, fore) for end in (self.aft, self._fore))
            if _covered(*ends) < fore - aft:
                return f"the ship model's plates do not cover frames {aft:g} to {fore:g}"
        elif area in _FULL_LENGTH and not self._runs_full_length(placed):
            return "the ship model does not show these plates over the full length"
        return ""

    def _runs_full_length(self, placed: Bools) -> bool:
        frames = self._fore[placed] - self.aft[placed]
        spacing_m = pd.Series(self.parts["length_m"].to_numpy()[placed] / frames).median()
        length_m = _covered(self.aft[placed], self._fore[placed]) * spacing_m
        return bool(length_m >= _WHOLE_SHIP * (self.design.particulars.rule_length_m or np.inf))

    @cached_property
    def sections(self) -> list[Section]:
        """The sections whose members are all known, nearest to midships first."""
        length_m = self.design.particulars.rule_length_m or np.nan
        sections, geometry = self.design.sections, self.design.geometry
        offset = (sections["x_m"] / length_m - 0.5).abs().sort_values(kind="stable")
        members = self.parts["member_id"].to_numpy()
        found = []
        named = sections.loc[offset.index, ["section", "frame"]].to_numpy()
        for (name, frame), away in zip(named, offset, strict=True):
            drawn = geometry.loc[geometry["section"] == name, "member_id"].to_numpy()
            if len(drawn):
                parts, placed = np.isin(members, drawn), not np.isnan(away)
                found.append(Section(name, frame, parts, self.none, not away > 0.25, placed))
        return found

    @staticmethod
    def chosen(requirement: Requirement, steel: Bools, among: list[Section]) -> list[Section]:
        """The sections that come nearest to meeting a requirement."""
        ranked = sorted(
            (section for section in among if (section.parts & steel).any()),
            key=lambda section: -section.gauged[section.parts & steel].mean(),
        )
        middle = [section for section in ranked if section.amidships][: requirement.amidships]
        names = {section.name for section in middle}
        others = [section for section in ranked if section.name not in names]
        return middle + others[: requirement.sections - requirement.amidships]


def _covered(aft: Floats, fore: Floats) -> float:
    """The number of frame spaces that at least one of these ranges covers."""
    order = np.argsort(aft)
    reached = np.maximum.accumulate(np.concatenate([[-np.inf], fore[order]]))
    return float(np.maximum(reached[1:] - np.maximum(aft[order], reached[:-1]), 0).sum())
