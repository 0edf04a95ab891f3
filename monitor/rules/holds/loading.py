"""What a hold's double bottom can carry when the hold is flooded: UR S20 and S22."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from monitor.rules import asking, citations
from monitor.rules.gathering import Gathering, given_or
from monitor.rules.holds import double_bottom as formulae
from monitor.rules.holds import inputs
from monitor.rules.holds.hold import Hold, Shape, flood_level_m, ore_t_m3
from monitor.rules.inputs import SPACING, WEB_DEPTH
from monitor.rules.steel import Steel
from monitor.vocabulary.arrays import Floats, Ints
from monitor.vocabulary.clauses import Clause, Step
from monitor.vocabulary.grades import STEEL_T_PER_M3
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Category, Part

S20, S22 = inputs.FLOODING_RULE.choices
DIMINUTION_MM = {S20: 2.5, S22: 2.0}
_BULK_FACTOR, _STEEL_FACTOR = {S20: 1.1, S22: 1.05}, {S20: 1.05, S22: 1.0}
_KINDS = (Category.FLOOR, Category.LONGITUDINAL_GIRDER)


@dataclass(frozen=True)
class Ends:
    """Ends of floors or girders that are alike."""

    name: str
    floor: bool
    count: float
    beside_stool: bool
    height_mm: float
    opening_mm: float
    opening_factor: float
    spacing_mm: float  # of the panel's stiffeners; 0 where its buckling does not count
    yield_mpa: float

    def strengths_kn(self, net_mm: float) -> tuple[float, float]:
        """Of one end: at the panel, and the lesser of that and the strength at the opening."""
        if net_mm <= 0:
            return 0.0, 0.0
        allowable_mpa = formulae.allowable_shear_mpa(
            yield_mpa=self.yield_mpa, spacing_mm=self.spacing_mm, net_mm=net_mm
        )
        panel_kn, opening_kn = (
            formulae.shear_strength_kn(
                height_mm=height_mm, net_mm=net_mm, allowable_mpa=allowable_mpa, factor=factor
            )
            for height_mm, factor in (
                (self.height_mm, formulae.PANEL_FACTOR),
                (self.height_mm - self.opening_mm, self.opening_factor),
            )
        )
        return panel_kn, opening_kn if self.opening_mm else panel_kn


@dataclass(frozen=True)
class Allowed:
    ore_t: float
    steel_products_t: float
    steps: list[Step]


@dataclass(frozen=True)
class DoubleBottom:
    rule: str
    shape: Shape
    depth_m: float
    flood_level_m: float
    density_t_m3: float
    floors: float
    floor_spacing_m: float
    panel_breadth_m: float  # B_DB - s
    opening_breadth_m: float  # B_DB,h
    ends: Sequence[Ends]

    def clause(self, number: str) -> str:
        document = citations.S20 if self.rule == S20 else citations.S22
        return str(Clause(document, f"{self.rule}.{number}"))

    @property
    def unlisted_ends(self) -> float:
        """Of floors. They bear their load, and add no strength."""
        return 2 * self.floors - sum(ends.count for ends in self.ends if ends.floor)

    def allowed(self, net_mm: Floats) -> Allowed:
        capacity_kn_m2, steps = self._capacity(net_mm)
        ore_t, ore_steps = self._load(capacity_kn_m2, steel_products=False)
        steel_t, steel_steps = self._load(capacity_kn_m2, steel_products=True)
        return Allowed(ore_t, steel_t, [*steps, *ore_steps, *steel_steps])

    def _capacity(self, net_mm: Floats) -> tuple[float, list[Step]]:
        """Z of S20.4."""
        steps, c_h, c_e, holed_ends = [], 0.0, 0.0, 0.0
        for ends, own_mm in zip(self.ends, net_mm.tolist(), strict=True):
            panel_kn, least_kn = ends.strengths_kn(own_mm)
            counted = ends.count * (0.5 if ends.beside_stool else 1.0)
            c_h += counted * least_kn
            c_e += counted * (panel_kn if ends.floor else least_kn)
            holed_ends += ends.count * (ends.floor and ends.opening_mm > 0)
            steps.append(
                Step(
                    f"Shear strength of {ends.name}",
                    "ends x min(S_1, S_2), each A tau_a / eta",
                    f"{counted:g} x min({panel_kn:.0f}, {least_kn:.0f}), at t_net {own_mm:.2f} mm",
                    f"{counted * least_kn:,.0f} kN",
                    self.clause("3.1" if ends.floor else "3.2"),
                )
            )
        a_e = self.floors * self.floor_spacing_m * self.panel_breadth_m
        a_h = a_e
        if holed_ends:  # two ends make a floor
            narrower_m = self.panel_breadth_m - self.opening_breadth_m
            a_h -= holed_ends / 2 * self.floor_spacing_m * narrower_m
        capacity_kn_m2 = min(c_h / a_h, c_e / a_e)
        steps.append(
            Step(
                "Shear capacity over the loaded area",
                "Z = min(C_h / A_DB,h, C_e / A_DB,e)",
                f"min({c_h:.0f} / {a_h:.1f}, {c_e:.0f} / {a_e:.1f})",
                f"{capacity_kn_m2:.1f} kN/m2",
                self.clause("4"),
            )
        )
        return capacity_kn_m2, steps

    def _load(self, capacity_kn_m2: float, steel_products: bool) -> tuple[float, list[Step]]:
        cargo = "steel products" if steel_products else "bulk cargo"
        density = STEEL_T_PER_M3 if steel_products else self.density_t_m3
        factor = (_STEEL_FACTOR if steel_products else _BULK_FACTOR)[self.rule]
        x = formulae.bearable_pressure_kn_m2(
            capacity_kn_m2=capacity_kn_m2,
            depth_m=self.depth_m,
            flood_level_m=self.flood_level_m,
            double_bottom_m=self.shape.double_bottom_m,
            density_t_m3=density,
            steel_products=steel_products,
        )
        height_m = formulae.cargo_height_m(pressure_kn_m2=x, density_t_m3=density)
        # No cargo stands above the deck, however strong the double bottom.
        volume_m3 = self.shape.volume_m3(min(height_m, self.depth_m - self.shape.double_bottom_m))
        load_t = formulae.allowable_load_t(volume_m3=volume_m3, density_t_m3=density, factor=factor)
        level_m, clause = self.flood_level_m, self.clause("4")
        return load_t, [
            Step(f"Pressure of {cargo}", "X = X_1" if steel_products else "X = min(X_1, X_2)",
                 f"Z = {capacity_kn_m2:.1f}, E = {level_m - 0.1 * self.depth_m:.2f} m, "
                 f"h_f = {level_m - self.shape.double_bottom_m:.2f} m", f"{x:.1f} kN/m2", clause),
            Step(f"Height of {cargo}", "h_1 = X / (rho_c g)", f"{x:.1f} / ({density:g} x 9.81)",
                 f"{height_m:.2f} m", clause),
            Step(f"Allowable load of {cargo}", "W = rho_c V / F",
                 f"{density:g} x {volume_m3:.0f} / {factor:g}", f"{math.floor(load_t):,} t",
                 f"{clause}; ClassNK Part C C31B.4.4"),
        ]  # fmt: skip


@dataclass(frozen=True)
class DescribedHold:
    """Without a `bottom`, `reason` says what is amiss."""

    name: str
    rule: str
    rows: Ints  # of its floors and girders, among the ship's parts
    manual_t: float  # its greatest cargo in the loading manual
    intact_t: float
    bottom: DoubleBottom | None
    reason: str


def described_holds(steel: Steel) -> list[DescribedHold]:
    """Those that have a rule for their loading, or a member that carries them."""
    spaces = steel.design.spaces
    pairs = zip(spaces["space"], spaces["inputs"], strict=True)
    ruled = [name for name, given in pairs if inputs.FLOODING_RULE.of(given)]
    if not ruled and not any(inputs.SUPPORTS.key in it for it in steel.parts["inputs"] if it):
        return []  # every ship's verdict asks, and few have any
    carried = steel.choice(inputs.SUPPORTS)
    names = {name_key(name): name for name in (*carried.words, *ruled) if name}
    keys, plate = carried.reworded(name_key), ~steel.words("part").isin(Part.FLANGE)
    return [
        _described(steel, name, np.flatnonzero(keys.isin(key) & plate))
        for key, name in sorted(names.items())
    ]


def _described(ship: Steel, name: str, rows: Ints) -> DescribedHold:
    asked = Gathering()
    hold = Hold.named(name, ship.design, asked)
    rule, shape = asked.word(inputs.FLOODING_RULE, hold.given, name), hold.shape()
    manual_t = max(hold.number(inputs.HOMOGENEOUS), hold.number(inputs.ALTERNATE))
    foremost = hold.foremost()
    asked.refuse(
        rule == S22 and not foremost and not asked.needs, "S22 is for the foremost hold alone."
    )
    ends = _ends(Steel(ship.design, rows), rule, shape, asked)
    if not ends:
        asked.lacks(
            inputs.SUPPORTS, "the floors' panels at the hoppers and the girders' at the stools"
        )
    holed = any(each.floor and each.opening_mm > 0 for each in ends)
    bottom = DoubleBottom(
        rule=rule,
        shape=shape,
        depth_m=hold.ship.depth_m or math.nan,
        flood_level_m=flood_level_m(hold.ship, asked, foremost),
        density_t_m3=ore_t_m3(hold.ship),
        floors=hold.number(inputs.FLOORS),
        floor_spacing_m=hold.number(inputs.FLOOR_SPACING),
        panel_breadth_m=hold.number(inputs.BETWEEN_HOPPERS)
        - hold.number(inputs.LONGITUDINAL_SPACING),
        opening_breadth_m=hold.number(inputs.BETWEEN_OPENINGS) if holed else math.nan,
        ends=ends,
    )
    asked.refuse(
        bottom.unlisted_ends < 0,
        f"Its {bottom.floors:g} floors cannot have {2 * bottom.floors - bottom.unlisted_ends:g} "
        f"ends: check '{inputs.ENDS.label}', which counts on each side of a P/S member.",
    )
    inner_ends = sum(each.count for each in ends if each.floor and not each.beside_stool)
    asked.refuse(
        inner_ends > 2 * max(bottom.floors - 2, 0) and not asked.reason,
        "Its first and last floors count by half: list them apart from the others, with "
        f"'{inputs.BESIDE_STOOL.label}' set to yes.",
    )
    intact_t = given_or(inputs.INTACT, hold.given, manual_t)
    known = None if asked.reason else bottom
    return DescribedHold(hold.name, rule, rows, manual_t, intact_t, known, asked.reason)


def _ends(steel: Steel, rule: str, shape: Shape, asked: Gathering) -> list[Ends]:
    found = []
    for at, (name, side, given) in enumerate(steel.parts[["member", "side", "inputs"]].to_numpy()):
        category = steel.category.words[steel.category.codes[at]]
        if category not in _KINDS:
            asked.lacks(asking.category(_KINDS), name)
        asked.figure(steel.as_built_mm[at], asking.AS_BUILT, name)
        floor = category == Category.FLOOR
        beside_stool = floor and asked.number(inputs.BESIDE_STOOL, given, name) == 1
        buckles = rule == S20 and not beside_stool
        factor = formulae.FLOOR_OPENING_FACTOR if floor else formulae.GIRDER_OPENING_FACTOR
        ends = Ends(
            name=f"{name} ({side})" if side else name,
            floor=floor,
            count=asked.number(inputs.ENDS, given, name),
            beside_stool=beside_stool,
            height_mm=given_or(WEB_DEPTH, given, 1000 * shape.double_bottom_m),
            opening_mm=asked.number(inputs.OPENING, given, name),
            opening_factor=formulae.PANEL_FACTOR if inputs.REINFORCED.of(given) else factor,
            spacing_mm=1000 * asked.number(SPACING, given, name) if buckles else 0.0,
            yield_mpa=asked.figure(steel.yield_mpa[at], asking.GRADE, name),
        )
        asked.refuse(
            ends.opening_mm >= ends.height_mm,
            f"The opening in {name} is as high as the member. Correct its height.",
        )
        found.append(ends)
    return found


def net_in_service_mm(bottom: DoubleBottom, as_built_mm: Floats, lowest_mm: Floats) -> Floats:
    """t_net of floors and girders, of which at least one is gauged.

    A diminution greater than the rule's always counts. A lesser one counts under S22 (ClassNK
    C31B.4.3), and only for the one end that was gauged. A member that is not gauged loses the
    rule's figure, or the worst found if that is greater.
    """
    rule_mm, lost_mm = DIMINUTION_MM[bottom.rule], np.maximum(as_built_mm - lowest_mm, 0)
    lost_mm = np.where(np.isnan(lost_mm), max(np.nanmax(lost_mm), rule_mm), lost_mm)
    admitted = [bottom.rule == S22 and ends.count == 1 for ends in bottom.ends]
    return as_built_mm - np.where(admitted, lost_mm, np.maximum(lost_mm, rule_mm))
