"""The true thickness of every part on any day. The rates are made up, though of a usual size.

Each face wastes once its coating has failed. Parts share their luck with the rest of their space,
with like members in it, and with their neighbours along the ship.
"""

from datetime import date

import numpy as np
import pandas as pd

from hullmargin.demo.drawings import Drawings
from hullmargin.demo.hull import Member, space_type
from monitor.rules.inputs import MATERIAL
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.terms import Category, Coating, SpaceType

_FACE_MM_PER_YEAR = {
    SpaceType.BALLAST_TANK: 0.036,
    SpaceType.DRY_BULK_HOLD: 0.034,
    SpaceType.CARGO_OIL_TANK: 0.028,
    SpaceType.CARGO_HOLD: 0.028,
    SpaceType.ATMOSPHERE: 0.024,
    SpaceType.SEA: 0.018,
    SpaceType.CONTAINER_HOLD: 0.016,
}
_DRY_MM_PER_YEAR = 0.008
_WORN = (Category.INNER_BOTTOM, Category.HOPPER, Category.LOWER_STOOL)  # by grabs and cargo
_PAINTED = (Category.HATCH_COVER, Category.HATCH_COVER_STIFFENER, Category.HATCH_COAMING)
_CARGO = (SpaceType.DRY_BULK_HOLD, SpaceType.CARGO_HOLD, SpaceType.CARGO_OIL_TANK)
_NEW_COATING_YEARS = 4.0  # on steel renewed in a repair yard


class Steel:
    """One row of `parts` for each side of each member's plate, web or flange."""

    def __init__(self, drawings: Drawings) -> None:
        self.ship = ship = drawings.ship
        rows = [
            (member, side, part, thickness_mm)
            for member in drawings.members
            for side in member.sides
            for part, thickness_mm in member.parts_mm.items()
        ]
        self.members = [row[0] for row in rows]
        self.names = [(member.name, side, part.value) for member, side, part, _ in rows]
        self.parts = pd.DataFrame(
            [
                (m.name, side, part.value, mm, m.category.value, m.section)
                for m, side, part, mm in rows
            ],
            columns=["member", "side", "part", "as_built_mm", "category", "section"],
        )
        self._chance = ship.chance("corrosion")
        usual = ship.upkeep.coating_years
        self._spaces = {
            space: ship.upkeep.neglected.get(
                space, (usual * self._chance.lognormal(0, 0.12), self._chance.lognormal(0, 0.15))
            )
            for space in drawings.spaces
        }
        sides = self.parts["side"].tolist()
        luck = (
            self._shared(
                [(m.spaces[0], side) for m, side in zip(self.members, sides, strict=True)], 0.07
            )
            * self._shared([(m.spaces[0], m.category) for m in self.members], 0.10)
            * self._shared([m.frames[0] // 8 for m in self.members], 0.07)
            * self._shared(
                [(m.name, side) for m, side in zip(self.members, sides, strict=True)], 0.13
            )
            * self._chance.lognormal(0, 0.07, len(rows))
        )
        faces = np.array([[self._face(member, face) for face in (0, 1)] for member in self.members])
        self._onset_years = faces[:, :, 0] * self._chance.lognormal(0, 0.08, (len(rows), 1))
        self._rate_mm_per_year = faces[:, :, 1] * luck[:, None] * ship.upkeep.severity
        self._new_mm = self.parts["as_built_mm"].to_numpy() + self._chance.normal(
            0.04, 0.05, len(rows)
        )

    def loss_mm(self, day: date) -> Floats:
        years = np.maximum(self.ship.age(day) - self._onset_years, 0)
        return np.asarray((self._rate_mm_per_year * years).sum(axis=1))

    def thickness_mm(self, day: date) -> Floats:
        return np.asarray(self._new_mm - self.loss_mm(day))

    def renew(self, renewed: Bools, day: date) -> None:
        self._onset_years[renewed] = self.ship.age(day) + _NEW_COATING_YEARS

    def coating(self, space: str, day: date) -> Coating:
        years, factor = self._spaces[space]
        breakdown = (self.ship.age(day) - years) * factor * self.ship.upkeep.severity
        return Coating.GOOD if breakdown < 6 else Coating.FAIR if breakdown < 20 else Coating.POOR

    def _shared(self, keys: list[object], spread: float) -> Floats:
        codes, groups = pd.factorize(pd.Series(keys, dtype=object))
        return self._chance.lognormal(0, spread, len(groups))[codes]

    def _face(self, member: Member, face: int) -> tuple[float, float]:
        """The age at which a face starts to waste, and its rate."""
        if MATERIAL.label in member.columns:
            return 0.0, 0.0
        space = member.spaces[face] or member.spaces[0]
        kind, (years, factor) = space_type(space), self._spaces[space]
        rate = _FACE_MM_PER_YEAR.get(kind, _DRY_MM_PER_YEAR)
        if kind in _CARGO and member.category in _WORN:
            return 1.0, rate * (2.4 if kind is SpaceType.DRY_BULK_HOLD else 1.3) * min(factor, 1.4)
        if member.category in _PAINTED:
            rate *= 0.7  # the crew can reach it, and keeps it painted
        tank = kind in (SpaceType.BALLAST_TANK, SpaceType.CARGO_OIL_TANK)
        if tank and member.heights_m[1] > self.ship.hull.depth_m - 3:
            rate *= 1.45  # warm and damp under the deck
        if (
            member.category is Category.HOLD_FRAME
            and member.heights_m[0] < self.ship.hull.depth_m / 2.6
        ):
            rate *= 1.3  # wet cargo lies against the foot of a frame
        return years, rate * factor
