"""What UR S21, or CSR-BC Ch 9 Sec 5, demands of each element of a hatch."""

from dataclasses import dataclass
from typing import Any

from monitor.rules import citations
from monitor.rules.gathering import given_or
from monitor.rules.holds.inputs import FREEBOARD
from monitor.rules.inputs import COVER_SHIP, PRESSURE, SPAN
from monitor.rules.scantlings import hatch_formulae as formulae
from monitor.rules.scantlings import hatch_loads as loads
from monitor.rules.scantlings import inputs
from monitor.rules.scantlings.demands import MODULUS, SHEAR_AREA, THICKNESS, Member
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.profiles import ProfileKind
from monitor.vocabulary.terms import RuleSet, ShipType


@dataclass(frozen=True)
class CoverLoad:
    """With the shares of the yield stress that it may raise (S21 Table 4; CSR-BC Table 2)."""

    pressure_kn_m2: float
    bending: float
    shear: float


@dataclass(frozen=True)
class Hatch:
    it: Member

    @property
    def csr(self) -> bool:
        ship = self.it.ship
        return ship.rule_set in (RuleSet.CSR, RuleSet.CSR_BC) and not ship.is_tanker

    @property
    def bulk(self) -> bool:
        """A type 2 ship."""
        ship = self.it.ship
        kind = COVER_SHIP.of(ship.inputs) or ship.ship_type
        if not self.csr and not COVER_SHIP.of(ship.inputs) and kind in ("", ShipType.OTHER):
            self.it.asked.lacks(COVER_SHIP)
        return self.csr or kind == ShipType.BULK_CARRIER

    @property
    def clamped(self) -> bool:
        return self.it.word(inputs.ENDS) == "clamped"

    def clause(self, s21: str, csr: str = "") -> Clause:
        """The harmonised CSR's own text was not seen, so its ships take CSR-BC's, unchecked."""
        if self.csr and csr:
            checked = self.it.ship.rule_set == RuleSet.CSR_BC
            return Clause(citations.CSR_BC, f"Ch 9 Sec 5 [{csr}]", checked)
        return Clause(citations.S21, s21, checked=not self.csr)

    def _x_m(self) -> tuple[float, float]:
        """With the rule length."""
        x_m, length_m = self.it.number(inputs.HATCH_X), self.it.particular("rule_length_m")
        self.it.asked.refuse(
            x_m > length_m,
            f"'{inputs.HATCH_X.label}' is beyond the bow. Give it from the aft end of the rule "
            "length.",
        )
        return x_m, length_m

    def _weather_kn_m2(self) -> float:
        it = self.it
        if PRESSURE.of(it.given) is not None:
            return it.number(PRESSURE)
        (x_m, length_m), position = self._x_m(), it.word(inputs.POSITION)
        freeboard_m = it.asked.number(inputs.FREEBOARD_LENGTH, it.ship.inputs)
        x_m += freeboard_m - length_m  # both lengths are measured from the stem
        forward = position == "1" and freeboard_m > 100 and x_m > 0.75 * freeboard_m
        return it.load(
            "Vertical weather load", "P_HC", self.clause("2.1"), loads.vertical_weather_kn_m2,
            freeboard_length_m=freeboard_m, x_m=x_m, position=position,
            reduced_freeboard=forward and it.asked.word(FREEBOARD, it.ship.inputs) != "B",
        )  # fmt: skip

    def cover_loads(self) -> list[CoverLoad]:
        it = self.it
        found = [CoverLoad(self._weather_kn_m2(), 0.8, 0.46)]
        static_kn_m2 = given_or(inputs.COVER_CARGO, it.given, 0)
        if inputs.COVER_PRESSURE.of(it.given) is not None or (static_kn_m2 and self.csr):
            found.append(CoverLoad(it.number(inputs.COVER_PRESSURE), 0.9, 0.51))
        if static_kn_m2 and not self.csr:
            x_m, length_m = self._x_m()
            moving_kn_m2 = it.load(
                "Cargo load", "P_L = P_cargo (1 + a_V)", self.clause("2.3.1"), loads.cargo_kn_m2,
                static_kn_m2=static_kn_m2, length_m=length_m, x_m=x_m,
                speed_kn=it.asked.number(inputs.SPEED, it.ship.inputs),
            )  # fmt: skip
            found += [CoverLoad(moving_kn_m2, 0.9, 0.51), CoverLoad(static_kn_m2, 0.72, 0.0)]
        return found

    def _horizontal_kn_m2(self) -> float:
        it, (x_m, length_m) = self.it, self._x_m()
        return it.load(
            "Horizontal weather load", "P_A = f_n f_c (f_b c_L C_w - z), at least P_A-min",
            self.clause("2.2.1"), loads.horizontal_weather_kn_m2,
            length_m=length_m, block=it.particular("block_coefficient"), x_m=x_m,
            height_m=it.number(inputs.HEIGHT), breadth_ratio=it.number(inputs.BREADTH_RATIO),
            face=it.word(inputs.FACE),
        )  # fmt: skip

    def _on_coaming(self) -> dict[str, Any]:
        it = self.it
        if self.bulk:
            first = it.word(inputs.FACE) == loads.FOREMOST_FRONT
            sheltered = first and it.asked.number(inputs.FORECASTLE, it.ship.inputs) == 1
            pressure_kn_m2 = it.load(
                "Load on the coaming", "P_coam", self.clause("2.2.2", "6.2"), loads.coaming_kn_m2,
                foremost_front=first, forecastle=sheltered,
            )  # fmt: skip
        else:
            pressure_kn_m2 = self._horizontal_kn_m2()
        return {"pressure_kn_m2": pressure_kn_m2, "spacing_m": it.spacing_m}

    def top_plating(self) -> None:
        it = self.it
        it.demand(
            THICKNESS, "15.8 F_p s sqrt(P / (0.95 R_eH))", self.clause("3.2", "5.2.1"),
            formulae.top_plating_mm, spacing_m=it.spacing_m,
            pressure_kn_m2=max(load.pressure_kn_m2 for load in self.cover_loads()),
            yield_mpa=it.yield_mpa, stress_ratio=it.number(inputs.STRESS_RATIO),
        )  # fmt: skip
        it.least_mm(self.clause("3.2", "5.2.2"), 6, 10)

    def bottom_plating(self) -> None:
        self.it.least_mm(self.clause("3.2.2"), 5)

    def girder_web(self) -> None:
        self.it.least_mm(self.clause("3.4.1", "5.4.2"), *((6, 10) if self.csr else (5, 6.5)))

    def skirt_plate(self) -> None:
        it = self.it
        if self.csr:
            return self.girder_web()
        it.demand(
            THICKNESS, "15.8 s sqrt(P_A / (0.95 R_eH))", self.clause("3.4.2"), formulae.plate_mm,
            factor=formulae.SKIRT, spacing_m=it.spacing_m,
            pressure_kn_m2=self._horizontal_kn_m2(), yield_mpa=it.yield_mpa,
        )  # fmt: skip
        return it.least_mm(self.clause("3.4.2"), 5, 8.5)

    def cover_stiffener(self) -> None:
        it, clause = self.it, self.clause("3.3", "5.3.3")
        for load in self.cover_loads():
            at = {"pressure_kn_m2": load.pressure_kn_m2, **it.beam}
            allowable_mpa = load.bending * it.yield_mpa
            it.demand(
                MODULUS, "1000 P s l^2 / (f_bc sigma_a)", clause, formulae.stiffener_modulus_cm3,
                allowable_mpa=allowable_mpa, clamped=self.clamped, **at,
            )  # fmt: skip
            if self.csr:
                at["allowable_shear_mpa"] = load.shear * it.yield_mpa
                it.demand(SHEAR_AREA, "5 P s l / tau_a", clause, formulae.csr_shear_area_cm2, **at)
            else:
                at["allowable_mpa"], area = allowable_mpa, formulae.cover_shear_area_cm2
                it.demand(SHEAR_AREA, "8.7 P s l / sigma_a", clause, area, **at)
        it.least_mm(self.clause("3.3", "5.3.2"), *((6, 10) if self.csr else (4,)))
        if self.csr and it.profile and it.profile.kind is ProfileKind.FLAT_BAR:
            it.demand(
                THICKNESS, "h_w / (15 sqrt(235 / R_eH))", self.clause("", "5.3.1"),
                formulae.flat_bar_mm, height_mm=it.depth_mm, yield_mpa=it.yield_mpa,
            )  # fmt: skip

    def coaming_plate(self) -> None:
        it, clause = self.it, self.clause("5.1", "6.3.1")
        factor = formulae.BULK_COAMING if self.bulk else formulae.COAMING
        it.demand(
            THICKNESS, "factor s sqrt(P / (0.95 R_eH))", clause, formulae.plate_mm,
            factor=formulae.CSR_COAMING if self.csr else factor, **self._on_coaming(),
            yield_mpa=it.yield_mpa,
        )  # fmt: skip
        it.least_mm(
            clause, 9.5 if self.bulk else 6 + min(it.particular("rule_length_m"), 300) / 100
        )

    def coaming_stiffener(self) -> None:
        it, clause = self.it, self.clause("5.2", "6.3.2")
        at = {**self._on_coaming(), "span_m": it.number(SPAN), "clamped": self.clamped}
        if self.bulk:
            it.narrow_plating = True
            it.demand(
                MODULUS, "1210 P s l^2 / (f_bc c_p R_eH)", clause,
                formulae.bulk_coaming_modulus_cm3, yield_mpa=it.yield_mpa, **at,
            )  # fmt: skip
            return
        it.demand(
            MODULUS, "1000 P_A s l^2 / (f_bc R_eH)", clause, formulae.stiffener_modulus_cm3,
            allowable_mpa=it.yield_mpa, **at,
        )  # fmt: skip
        it.demand(
            SHEAR_AREA, "10 P_A s l / R_eH, and 35% more if sniped", clause,
            formulae.coaming_shear_area_cm2, yield_mpa=it.yield_mpa, **at,
        )  # fmt: skip

    def coaming_stay(self) -> None:
        it, clause = self.it, self.clause("5.3.1", "6.3.3")
        at = {**self._on_coaming(), "height_m": it.number(SPAN), "yield_mpa": it.yield_mpa}
        it.narrow_plating = True
        if it.profile and it.profile.flange_mm:
            it.flange_counts = it.number(inputs.STAY_FLANGE) == 1
        it.demand(MODULUS, "1000 P s H^2 / (1.9 R_eH)", clause, formulae.stay_modulus_cm3, **at)
        at["depth_mm"] = it.depth_mm
        it.demand(THICKNESS, "2000 P s H / (h R_eH)", clause, formulae.stay_web_mm, **at)


_ELEMENTS = {
    "top plating": Hatch.top_plating,
    "bottom plating": Hatch.bottom_plating,
    "skirt plate": Hatch.skirt_plate,
    "cover stiffener": Hatch.cover_stiffener,
    "girder web": Hatch.girder_web,
    "coaming plate": Hatch.coaming_plate,
    "coaming stiffener": Hatch.coaming_stiffener,
    "coaming stay": Hatch.coaming_stay,
}


def hatch_demands(member: Member) -> None:
    if element := inputs.HATCH_ELEMENT.of(member.given):
        hatch = Hatch(member)
        member.reserved = not hatch.csr
        _ELEMENTS[str(element)](hatch)
