"""The loadings for which a corrugated bulkhead is checked: UR S18.2 and S19.2."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from monitor.rules.gathering import Gathering, given_or
from monitor.rules.holds import flooding, inputs
from monitor.rules.holds.hold import Hold, Shape, flood_level_m, ore_t_m3
from monitor.vocabulary.ships import Particulars

HOMOGENEOUS, ALTERNATE, EMPTY = "homogeneous", "non-homogeneous", "empty"


@dataclass(frozen=True)
class Case:
    """One hold flooded. A level of 0 stands for no cargo."""

    hold: str
    shape: Shape
    flood_level_m: float
    density_t_m3: float
    repose_deg: float
    loading: str = EMPTY
    cargo_t: float = 0.0
    cargo_level_m: float = 0.0
    next_level_m: float = 0.0  # in the dry hold, whose cargo relieves the bulkhead

    def __str__(self) -> str:
        cargo = f"{self.cargo_t:,.0f} t at {self.density_t_m3:.3g} t/m3, {self.loading}"
        return f"{self.hold} flooded, {cargo if self.cargo_t else EMPTY}"

    def loaded(self, cargo_t: float, density_t_m3: float, loading: str = ALTERNATE) -> "Case":
        level_m = self.shape.level_m(cargo_t, density_t_m3)
        return replace(
            self, loading=loading, cargo_t=cargo_t, density_t_m3=density_t_m3, cargo_level_m=level_m
        )

    def pressure_kn_m2(self, level_m: float) -> float:
        """p of S18.2.5."""
        at = {"level_m": level_m, "density_t_m3": self.density_t_m3, "repose_deg": self.repose_deg}
        wet = flooding.flooded_pressure_kn_m2(
            flood_level_m=self.flood_level_m, cargo_level_m=self.cargo_level_m, **at
        )
        dry = flooding.cargo_pressure_kn_m2(cargo_level_m=self.next_level_m, **at)
        return wet - flooding.RELIEF * dry

    def force_kn(self, foot_m: float, spacing_m: float) -> float:
        """F of S18.2.5."""
        at = {"foot_m": foot_m, "spacing_m": spacing_m}
        at |= {"density_t_m3": self.density_t_m3, "repose_deg": self.repose_deg}
        wet = flooding.flooded_force_kn(
            flood_level_m=self.flood_level_m, cargo_level_m=self.cargo_level_m, **at
        )
        dry = flooding.cargo_force_kn(cargo_level_m=self.next_level_m, **at)
        return wet - flooding.RELIEF * dry


def load_cases(ship: Particulars, holds: list[Hold], s19: bool, asked: Gathering) -> list[Case]:
    """Each of the two holds flooded in turn; under S19, the foremost alone."""
    foremost = [hold.foremost() for hold in holds]
    asked.refuse(
        s19 and not asked.needs and sum(foremost) != 1,
        "S19 is for the bulkhead between the foremost hold and the next: check its Rule, its "
        "spaces and 'Foremost hold'.",
    )
    level_m = flood_level_m(ship, asked, any(foremost))
    if s19:
        level_m -= given_or(inputs.DRAUGHT_REDUCTION, ship.inputs, 0)
    ore = ore_t_m3(ship)
    # With the same mass, the lightest ore stands highest and presses hardest (S19, Annex 2).
    densities = dict.fromkeys((ore, min(ore, flooding.LIGHTEST_ORE_T_M3)))
    repose_deg = given_or(inputs.REPOSE, ship.inputs, flooding.ORE_REPOSE_DEG)
    cases = []
    for hold, other, first in zip(holds, holds[::-1], foremost, strict=True):
        if s19 and not first:
            continue
        empty = Case(hold.name, hold.shape(), level_m, ore, repose_deg)
        even_t, alternate_t = hold.number(inputs.HOMOGENEOUS), hold.number(inputs.ALTERNATE)
        other_shape, other_t = other.shape(), other.number(inputs.HOMOGENEOUS)
        cases.append(empty)
        for density in densities:
            next_m = min(other_shape.level_m(other_t, density), ship.depth_m or 0)
            cases.append(replace(empty.loaded(even_t, density, HOMOGENEOUS), next_level_m=next_m))
            if alternate_t:
                cases.append(empty.loaded(alternate_t, density))
        if alternate_t and not s19:
            cases += _filled(hold, empty.loaded(alternate_t, ore), any(foremost))
    return cases


def _filled(hold: Hold, loaded: Case, foremost: bool) -> Iterator[Case]:
    """S18.2.1: the same mass of a cargo so light that it fills the hold."""
    ship, asked = hold.ship, hold.asked
    if asked.number(inputs.LIGHT_CARGO, ship.inputs) == 1:
        density = loaded.cargo_t / hold.number(inputs.CAPACITY)
        light = density < flooding.LIGHTEST_ORE_T_M3
        yield replace(
            loaded,
            flood_level_m=flood_level_m(ship, asked, foremost, light),
            density_t_m3=density,
            repose_deg=given_or(inputs.REPOSE, ship.inputs, flooding.CEMENT_REPOSE_DEG),
            cargo_level_m=hold.number(inputs.HOLD_TOP),
        )
