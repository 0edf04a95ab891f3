"""The gauged steel against the scantlings that its local loads require."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from monitor.rules import asking
from monitor.rules import inputs as general
from monitor.rules.bands import RESERVE_MM
from monitor.rules.facts import Site
from monitor.rules.scantlings import inputs
from monitor.rules.scantlings.demands import SHEAR_AREA, THICKNESS, UNITS, Member
from monitor.rules.scantlings.ends import BEAMS, PRESSURES, end_demands
from monitor.rules.scantlings.hatches import hatch_demands
from monitor.rules.sections import section_modulus_cm3
from monitor.rules.steel import first_known, profile_or_none
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.terms import Category, Part

NARROW_PLATING = 40  # thicknesses, as in UR S21 5.2


@dataclass(frozen=True)
class Margin:
    """Of the member whose plate or web is in `row`. What is not known is NaN, and `note` says why.

    With a part that is not gauged, `actual` takes it as built: that can fail, and cannot pass.
    """

    row: int
    kind: str
    required: float
    actual: float
    clause: str
    note: str
    steps: tuple[Step, ...]

    @property
    def unit(self) -> str:
        return UNITS[self.kind]

    @property
    def met(self) -> bool | None:
        if settled(self.actual) < settled(self.required):
            return False
        return None if self.note else True


def asked_for(site: Site) -> Bools:
    steel = site.steel
    asked = ~steel.choice(inputs.HATCH_ELEMENT).isin("") | (steel.number(inputs.FENDER_ZONE) == 1)
    asked |= steel.number(inputs.SLAMMING) >= 0
    pressed = first_known(*map(steel.number, PRESSURES)) >= 0
    if pressed.any():
        asked |= pressed & site.is_a(*BEAMS) & ~steel.choice(general.REGION).isin("")
    return np.asarray(asked & ~steel.words("part").isin(Part.FLANGE))


def scantling_margins(site: Site, lowest_mm: Floats, addition_mm: Floats) -> list[Margin]:
    rows = np.flatnonzero(asked_for(site))
    if not len(rows):
        return []
    steel = _Gauged(site, lowest_mm, addition_mm)
    return [margin for row in rows.tolist() for margin in steel.margins(row)]


def _reserve_mm(site: Site, addition_mm: Floats) -> Floats:
    """UR S21 7.2: none on an addition of 1 mm, nor inside a double skin. In doubt, it is kept."""
    internal = site.steel.choice(inputs.HATCH_ELEMENT).isin("cover stiffener", "girder web")
    internal |= site.is_a(Category.HATCH_COVER_STIFFENER)
    inside = internal & (site.fact("cover_skin") == 1)
    return np.where(inside | (addition_mm == 1.0), 0.0, RESERVE_MM)


class _Gauged:
    def __init__(self, site: Site, lowest_mm: Floats, addition_mm: Floats) -> None:
        self.site, self.steel = site, site.steel
        self.lowest_mm, self.addition_mm = lowest_mm, addition_mm
        self.best_mm = first_known(lowest_mm, self.steel.as_built_mm)
        self.reserve_mm = _reserve_mm(site, addition_mm)
        self.given = self.steel.parts["inputs"].to_numpy()
        self.category, self.side = self.steel.category.texts, self.steel.words("side").texts
        self.profile = self.steel.words("profile").texts
        flanges = np.flatnonzero(self.steel.words("part").isin(Part.FLANGE))
        self.flange_row = dict(zip(self.steel.member_id[flanges], flanges.tolist(), strict=True))

    def margins(self, row: int) -> Iterator[Margin]:
        plate, element = int(self.site.layout.plate_row[row]), ""
        if plate >= 0:
            element = str(general.ELEMENT.of(self.given[plate]) or self.category[plate])
        member = Member(
            self.steel.ship, self.given[row], self.category[row], self.side[row],
            profile_or_none(self.profile[row]), float(self.steel.yield_mpa[row]), element,
        )  # fmt: skip
        hatch_demands(member)
        end_demands(member)
        lacking = member.asked.reason
        for kind in (kind for kind in UNITS if kind in member.kinds):
            actual, rows, step = self._actual(member, kind, row, plate)
            demands = [] if lacking else [each for each in member.demands if each.kind == kind]
            worst = max(demands, key=lambda demand: demand.value, default=None)
            note = lacking if kind == THICKNESS else member.asked.reason
            if not note and np.isnan(self.lowest_mm[rows]).any():
                own = np.isnan(self.lowest_mm[row])
                note = "It is not gauged." if own else "Its flange or its plating is not gauged."
            steps = (*member.load_steps, *(each.step for each in demands), step) if worst else ()
            clause = worst.step.clause if worst else member.clause
            yield Margin(row, kind, worst.value if worst else math.nan, actual, clause, note, steps)

    def _mm(self, member: Member, row: int) -> float:
        """A gross requirement allows for the loss of the corrosion addition."""
        added_mm = (
            member.asked.figure(self.addition_mm[row], asking.ADDITION) if member.gross else 0
        )
        return float(max(self.best_mm[row] + added_mm - member.reserved * self.reserve_mm[row], 0))

    def _actual(
        self, member: Member, kind: str, row: int, plate: int
    ) -> tuple[float, list[int], Step]:
        """With the rows of the parts that it rests on."""
        web_mm, rows, numbers = self._mm(member, row), [row], ""
        formula = "lowest readings plus t_c" if member.gross else "lowest readings"
        if member.reserved and self.reserve_mm[row]:
            formula += f" less {RESERVE_MM:g} mm (UR S21 7.2)"
        if kind == THICKNESS:
            value = web_mm
        elif kind == SHEAR_AREA:
            value, numbers = member.depth_mm * web_mm / 100, f"{member.depth_mm:g} x {web_mm:g}"
        else:
            sizes, rows = self._section(member, row, plate)
            value = float(section_modulus_cm3(**{k: np.array(v) for k, v in sizes.items()}))
            numbers = "plating {:.0f} x {:g}, web {:.0f} x {:g}, flange {:.0f} x {:.4g}"
            numbers = numbers.format(*sizes.values())
        return (
            value,
            rows,
            Step(f"{kind} as gauged", formula, numbers, f"{value:.2f} {UNITS[kind]}"),
        )

    def _section(self, member: Member, row: int, plate: int) -> tuple[dict[str, float], list[int]]:
        web_mm, rows, plate_mm = self._mm(member, row), [row], math.nan
        if plate < 0:
            member.asked.lacks(general.ATTACHED_PLATE)
        else:
            plate_mm = self._mm(member, plate)
            rows.append(plate)
        breadth_mm = 1000 * member.spacing_m
        if member.narrow_plating:
            breadth_mm = min(breadth_mm, NARROW_PLATING * plate_mm)
        flange_breadth_mm = flange_mm = 0.0
        if (profile := member.profile) and profile.flange_mm and member.flange_counts:
            flange_breadth_mm = profile.flange_breadth_mm
            # A bulb is not gauged on its own, and is taken to lose what its web has lost.
            flange_mm = max(profile.flange_mm - (profile.web_mm - web_mm), 0)
            if (flange := self.flange_row.get(self.steel.member_id[row])) is not None:
                flange_mm = self._mm(member, flange)
                rows.append(flange)
        sizes = {"plate_breadth_mm": breadth_mm, "plate_mm": plate_mm}
        sizes |= {"web_height_mm": member.depth_mm, "web_mm": web_mm}
        return sizes | {"flange_breadth_mm": flange_breadth_mm, "flange_mm": flange_mm}, rows
