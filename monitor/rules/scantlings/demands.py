"""A member, and what a rule demands of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from monitor.rules import asking, inputs
from monitor.rules.gathering import Gathering, given_or
from monitor.vocabulary.clauses import Clause, Step
from monitor.vocabulary.inputs import Input, Inputs
from monitor.vocabulary.profiles import Profile
from monitor.vocabulary.ships import PARTICULAR_LABELS, Particulars

THICKNESS, MODULUS, SHEAR_AREA = "Thickness", "Section modulus", "Shear area"
UNITS = {THICKNESS: "mm", MODULUS: "cm3", SHEAR_AREA: "cm2"}


@dataclass(frozen=True)
class Demand:
    kind: str
    value: float
    step: Step


@dataclass
class Member:
    """The rules read their inputs from it, and leave their demands and working on it."""

    ship: Particulars
    given: Inputs | None
    category: str
    side: str
    profile: Profile | None
    steel_mpa: float
    plate_element: str  # its attached plate's Region element, or else that plate's category
    asked: Gathering = field(default_factory=Gathering)
    load_steps: list[Step] = field(default_factory=list)
    demands: list[Demand] = field(default_factory=list)
    kinds: set[str] = field(default_factory=set)  # demanded, whether or not inputs are missing
    clause: str = ""  # the first that it came under
    narrow_plating: bool = False  # its modulus counts 40 thicknesses of plating, not a spacing
    flange_counts: bool = True
    gross: bool = False  # the demands include the corrosion addition
    reserved: bool = False  # it is renewed some way above its net thickness (UR S21 7.2)

    def number(self, wanted: Input) -> float:
        return self.asked.number(wanted, self.given)

    def word(self, wanted: Input) -> str:
        return self.asked.word(wanted, self.given)

    def particular(self, name: str) -> float:
        return self.asked.figure(getattr(self.ship, name), PARTICULAR_LABELS[name])

    @property
    def yield_mpa(self) -> float:
        return self.asked.figure(self.steel_mpa, asking.GRADE)

    @property
    def spacing_m(self) -> float:
        return self.number(inputs.SPACING)

    @property
    def beam(self) -> dict[str, Any]:
        return {"spacing_m": self.spacing_m, "span_m": self.number(inputs.SPAN)}

    @property
    def depth_mm(self) -> float:
        depth_mm = given_or(inputs.WEB_DEPTH, self.given, 0) or getattr(
            self.profile, "web_height_mm", None
        )
        return self.asked.figure(depth_mm, asking.PROFILE.otherwise(asking.ask(inputs.WEB_DEPTH)))

    def load(
        self, name: str, formula: str, clause: Clause, work: Callable[..., float], /, **at: Any
    ) -> float:
        """A pressure, if every input so far is there."""
        if self.asked.reason:
            return float("nan")
        pressure = work(**at)
        result = f"{pressure:.1f} kN/m2"
        self.load_steps.append(Step(name, formula, _numbers(at), result, str(clause)))
        return pressure

    def demand(
        self, kind: str, formula: str, clause: Clause, work: Callable[..., float], /, **at: Any
    ) -> None:
        self.kinds.add(kind)
        self.clause = self.clause or str(clause)
        if not self.asked.reason:
            value = work(**at)
            name = f"Required {'gross' if self.gross else 'net'} {kind.lower()}"
            step = Step(name, formula, _numbers(at), f"{value:.2f} {UNITS[kind]}", str(clause))
            self.demands.append(Demand(kind, value, step))

    def least_mm(self, clause: Clause, least_mm: float, per_spacing: float = 0.0) -> None:
        """A minimum thickness, which may also be so many mm for each metre of spacing."""
        formula = f"max({least_mm:g}, {per_spacing:g} s)" if per_spacing else f"{least_mm:g}"
        at = {"spacing_m": self.spacing_m} if per_spacing else {}
        self.demand(
            THICKNESS, formula, clause, lambda spacing_m=0: max(least_mm, per_spacing * spacing_m),
            **at,
        )  # fmt: skip


_UNIT_ENDINGS = {"_kn_m2": "kN/m2", "_mpa": "N/mm2", "_mm": "mm", "_m": "m", "_deg": "deg"}
_UNIT_ENDINGS |= {"_kn": "kn"}


def _numbers(at: dict[str, Any]) -> str:
    """`spacing 0.7 m, clamped yes`."""
    said = []
    for name, value in at.items():
        ending = next((ending for ending in _UNIT_ENDINGS if name.endswith(ending)), "")
        shown = ("no", "yes")[value] if isinstance(value, bool) else value
        shown = shown if isinstance(shown, str) else f"{shown:.5g}"
        words = name.removesuffix(ending).replace("_", " ")
        said.append(f"{words} {shown} {_UNIT_ENDINGS.get(ending, '')}".strip())
    return ", ".join(said)
