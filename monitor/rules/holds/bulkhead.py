"""A corrugated bulkhead under its load cases: how much of its strength is used, and its t_net."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from monitor.rules import citations
from monitor.rules.holds import corrugation, flooding
from monitor.rules.holds.load_cases import Case
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.clauses import Clause

LOWER_SHARE, MIDDLE_SHARE = 0.15, 0.7  # where the lower and the middle part end, along the span
UPPER_SHARE = 0.75  # of the modulus that the middle part needs (S18.4.1)
SEAM_M = 0.02  # our own allowance for heights that were rounded
BENDING, UPPER, SHEAR = "Bending capacity", "Modulus of the upper part", "Shear stress"
BUCKLING, LOCAL = "Shear buckling", "Local pressure"
_CLAUSES = {BENDING: "4.2", UPPER: "4.1", SHEAR: "4.5", BUCKLING: "4.6.2", LOCAL: "4.7"}


@dataclass(frozen=True)
class Strakes:
    """One row a part. A plate that is pressed to shape is both flange and web."""

    foot_m: Floats
    top_m: Floats
    flange: Bools
    web: Bools
    offered_mm: Floats
    yield_mpa: Floats

    def between(self, low_m: float, high_m: float) -> Bools:
        return (self.top_m > low_m + SEAM_M) & (self.foot_m < high_m - SEAM_M)


@dataclass(frozen=True)
class FootPlates:
    """Effective shedders, or with a width, gussets. `yield_mpa` counts for S19's shedders."""

    height_m: float
    net_mm: float
    width_m: float = 0.0
    yield_mpa: float = 0.0


@dataclass(frozen=True)
class Use:
    """A criterion in its worst load case."""

    name: str
    value: float
    limit: float
    unit: str
    case: Case

    @property
    def share(self) -> float:
        return self.value / self.limit


@dataclass(frozen=True)
class NetThickness:
    """By part: what each criterion asks of it, and 0 where one asks nothing."""

    by_criterion: dict[str, Floats]

    @property
    def mm(self) -> Floats:
        return np.asarray(np.max(list(self.by_criterion.values()), axis=0))

    def governing(self, part: int) -> str:
        return max(self.by_criterion, key=lambda name: self.by_criterion[name][part])


def least(enough: Callable[[float], bool], low: float, high: float) -> float:
    """The least figure in the range that is enough, by halving; `high` if none is."""
    for _ in range(24):
        middle = (low + high) / 2
        low, high = (low, middle) if enough(middle) else (middle, high)
    return high


@dataclass(frozen=True)
class Bulkhead:
    s19: bool  # otherwise S18
    flange_m: float
    web_m: float
    angle_deg: float
    span_m: float
    foot_m: float  # h_DB + h_LS
    stool_slope_deg: float
    bracketed: bool
    plates: FootPlates | None
    strakes: Strakes
    cases: Sequence[Case]

    def clause(self, number: str) -> Clause:
        """By the rule's own number, or by a criterion's name."""
        document, rule = (citations.S19, "S19") if self.s19 else (citations.S18, "S18")
        return Clause(document, f"{rule}.{_CLAUSES.get(number, number)}")

    @property
    def spacing_m(self) -> float:
        """s_1: half a pitch."""
        return self.flange_m + self.web_m * math.cos(math.radians(self.angle_deg))

    @property
    def bending_limit(self) -> float:
        return 1.0 if self.s19 else 0.95

    @property
    def pressure_factor(self) -> float:
        return 1.0 if self.s19 else 1.05

    @cached_property
    def parts(self) -> tuple[Bools, Bools, Bools]:
        """The strakes that reach into the lower, the middle and the upper part."""
        plates_m = self.plates.height_m + 2 * SEAM_M if self.plates else 0
        lower_m = self.foot_m + max(LOWER_SHARE * self.span_m, plates_m)
        middle_m, between = self.foot_m + MIDDLE_SHARE * self.span_m, self.strakes.between
        return between(0, lower_m), between(lower_m, middle_m), between(middle_m, math.inf)

    def force_kn(self, case: Case) -> float:
        return case.force_kn(self.foot_m, self.spacing_m)

    def moment_knm(self, case: Case) -> float:
        return flooding.bending_moment_knm(force_kn=self.force_kn(case), span_m=self.span_m)

    def shear_kn(self, case: Case) -> float:
        return flooding.shear_force_kn(force_kn=self.force_kn(case))

    @cached_property
    def heaviest(self) -> Case:
        return max(self.cases, key=self.force_kn)

    def yield_mpa(self, part: Bools) -> float:
        return float(self.strakes.yield_mpa[part].min())

    def modulus_cm3(self, net_mm: Floats, part: Bools, lower_end: bool = False) -> float:
        """With the part's thinnest flange and its thinnest web."""
        flanges = part & self.strakes.flange
        flange_mm = float(net_mm[flanges].min())
        flange_mpa = float(self.strakes.yield_mpa[flanges].max())  # it buckles soonest
        webs = corrugation.web_share(bracketed=self.bracketed, stool_slope_deg=self.stool_slope_deg)
        return corrugation.section_modulus_cm3(
            flange_m=self.flange_m,
            web_m=self.web_m,
            angle_deg=self.angle_deg,
            flange_mm=flange_mm,
            web_mm=float(net_mm[part & self.strakes.web].min()),
            yield_mpa=flange_mpa,
            web_share=webs if lower_end else 1.0,
            added_cm2=self._added_cm2(flange_mm, flange_mpa) if lower_end else 0.0,
        )

    def _added_cm2(self, flange_mm: float, flange_mpa: float) -> float:
        if (plates := self.plates) is None:
            return 0.0
        if plates.width_m:
            return corrugation.gusset_area_cm2(
                height_m=plates.height_m,
                width_m=plates.width_m,
                gusset_mm=plates.net_mm,
                flange_mm=flange_mm,
            )
        if self.stool_slope_deg:  # S18.4.3 c): shedders alone earn nothing on a sloping top
            return 0.0
        return corrugation.shedder_area_cm2(
            flange_m=self.flange_m,
            flange_mm=flange_mm,
            shedder_mm=plates.net_mm,
            yield_ratio=plates.yield_mpa / flange_mpa if self.s19 else 1.0,
        )

    def lower_moduli_cm3(self, net_mm: Floats) -> Iterator[tuple[Case, float]]:
        """Z_le in each case: no more than Z'_le, where there are shedders or gussets."""
        lower = self.parts[0]
        own_cm3, yield_mpa = self.modulus_cm3(net_mm, lower, lower_end=True), self.yield_mpa(lower)
        above_cm3 = self.modulus_cm3(net_mm, lower)
        for case in self.cases:
            cap_cm3 = math.inf
            if self.plates:
                cap_cm3 = corrugation.modulus_cap_cm3(
                    above_cm3=above_cm3,
                    shear_kn=self.shear_kn(case),
                    height_m=self.plates.height_m,
                    spacing_m=self.spacing_m,
                    pressure_kn_m2=case.pressure_kn_m2(self.foot_m + self.plates.height_m / 2),
                    yield_mpa=yield_mpa,
                )
            if self.force_kn(case) > 0:
                yield case, min(own_cm3, cap_cm3)

    def bending(self, net_mm: Floats) -> Use:
        lower, middle, _ = self.parts
        at = {"lower_mpa": self.yield_mpa(lower), "middle_mpa": self.yield_mpa(middle)}
        at["middle_cm3"] = self.modulus_cm3(net_mm, middle)
        ratios = {
            case: corrugation.bending_ratio(moment_knm=self.moment_knm(case), lower_cm3=cm3, **at)
            for case, cm3 in self.lower_moduli_cm3(net_mm)
        }
        case = max(ratios, key=ratios.__getitem__)
        return Use(BENDING, ratios[case], self.bending_limit, "", case)

    def upper(self, net_mm: Floats) -> Use:
        """S18.4.1. The middle part must carry what the lower end leaves of the moment."""
        lower, _, upper = self.parts
        left = {
            case: 1000 * self.moment_knm(case) / self.bending_limit
            - 0.5 * cm3 * self.yield_mpa(lower)
            for case, cm3 in self.lower_moduli_cm3(net_mm)
        }
        case = max(left, key=left.__getitem__)
        needed_cm3 = UPPER_SHARE * max(left[case], 0) / self.yield_mpa(upper)
        return Use(UPPER, needed_cm3, self.modulus_cm3(net_mm, upper), "cm3", case)

    def shear(self, name: str, web_mm: float, yield_mpa: float) -> Use:
        """`SHEAR` or `BUCKLING`, of a web at the lower end."""
        case, at = self.heaviest, {"web_m": self.web_m, "web_mm": web_mm}
        stress_mpa = corrugation.shear_stress_mpa(
            shear_kn=self.shear_kn(case), angle_deg=self.angle_deg, **at
        )
        critical_mpa = corrugation.critical_shear_mpa(yield_mpa=yield_mpa, **at)
        limit_mpa = 0.5 * yield_mpa if name == SHEAR else critical_mpa
        return Use(name, stress_mpa, limit_mpa, "N/mm2", case)

    def pressed_m(self, part: int) -> float:
        """Where a strake's pressure is taken: at its foot, or at the top of the shedders."""
        lowest_m = self.foot_m + (self.plates.height_m if self.plates else 0)
        return max(float(self.strakes.foot_m[part]), lowest_m)

    def pressure(self, part: int) -> tuple[float, Case]:
        level_m = self.pressed_m(part)
        case = max(self.cases, key=lambda case: case.pressure_kn_m2(level_m))
        return case.pressure_kn_m2(level_m), case

    def _built_up_with(self, part: int) -> Bools:
        """The strakes that form the corrugation's other plate here, if any differs in thickness."""
        it = self.strakes
        if it.flange[part] and it.web[part]:
            return np.zeros(len(it.web), dtype=bool)
        other = it.between(it.foot_m[part], it.top_m[part])
        other &= it.web if it.flange[part] else it.flange
        return other & bool((it.offered_mm[other] != it.offered_mm[part]).any())

    def width_m(self, part: int) -> float:
        """s_w; or s_n, for the narrower plate of a built-up corrugation."""
        if not self._built_up_with(part).any():
            return max(self.flange_m, self.web_m)
        return self.flange_m if self.strakes.flange[part] else self.web_m

    def local_mm(self, part: int, net_mm: Floats | None = None) -> float:
        """With the other strakes' `net_mm`, a wider plate also makes up for a thin narrower one."""
        at = {"width_m": self.width_m(part), "pressure_kn_m2": self.pressure(part)[0]}
        at |= {"yield_mpa": float(self.strakes.yield_mpa[part]), "factor": self.pressure_factor}
        other = self._built_up_with(part)
        if net_mm is None or not other.any() or at["width_m"] < max(self.flange_m, self.web_m):
            return corrugation.local_thickness_mm(**at)
        return corrugation.wider_thickness_mm(narrower_mm=float(net_mm[other].min()), **at)

    def uses(self, net_mm: Floats) -> list[Use]:
        """Every criterion, at these net thicknesses."""
        webs = np.flatnonzero(self.parts[0] & self.strakes.web)
        of_parts = [
            *(
                [self.shear(name, net_mm[web], self.strakes.yield_mpa[web]) for web in webs]
                for name in (SHEAR, BUCKLING)
            ),
            [
                Use(LOCAL, self.local_mm(part, net_mm), own_mm, "mm", self.pressure(part)[1])
                for part, own_mm in enumerate(net_mm)
            ],
        ]
        return [
            self.bending(net_mm),
            *([] if self.s19 else [self.upper(net_mm)]),
            *(max(uses, key=lambda use: use.share) for uses in of_parts),
        ]

    def _least_web_mm(self, name: str) -> Floats:
        def for_steel(yield_mpa: float) -> float:
            return least(lambda mm: self.shear(name, mm, yield_mpa).share <= 1, 0, 200)

        webs, steels = self.parts[0] & self.strakes.web, self.strakes.yield_mpa
        found = {mpa: for_steel(mpa) for mpa in set(steels[webs])}
        return np.where(webs, [found.get(mpa, 0.0) for mpa in steels], 0.0)

    def _scaled_mm(
        self, floor_mm: Floats, parts: Sequence[Bools], use: Callable[[Floats], Use]
    ) -> Floats:
        """The least thicknesses for a criterion that these parts meet together.

        The rule leaves their shares open. They keep the proportions of their thinnest flanges and
        webs as built, and what other criteria ask of them counts in full.
        """
        it, base_mm = self.strakes, np.zeros(len(floor_mm))
        for plates in (part & kind for part in parts for kind in (it.flange, it.web)):
            base_mm[plates] = np.maximum(base_mm[plates], it.offered_mm[plates].min())
        scale = least(lambda by: use(np.maximum(floor_mm, by * base_mm)).share <= 1, 0, 16)
        return scale * base_mm

    def net_thickness(self) -> NetThickness:
        """Thicknesses at which every criterion is met. Each is rounded up to 0.01 mm."""
        parts = range(len(self.strakes.web))
        found = {LOCAL: np.array([self.local_mm(part) for part in parts])}
        found |= {name: self._least_web_mm(name) for name in (SHEAR, BUCKLING)}
        found[BENDING] = self._scaled_mm(NetThickness(found).mm, self.parts[:2], self.bending)
        if not self.s19:
            found[UPPER] = self._scaled_mm(NetThickness(found).mm, self.parts[2:], self.upper)
        net_mm = NetThickness(found).mm
        found[LOCAL] = np.array([self.local_mm(part, net_mm) for part in parts])
        return NetThickness({name: np.ceil(100 * mm - 1e-3) / 100 for name, mm in found.items()})
