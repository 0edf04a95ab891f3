"""A ship's corrugated bulkheads, read from its members, and the working behind their t_net."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from monitor.rules import asking
from monitor.rules.bands import S18_ADDITION_MM, Rule
from monitor.rules.gathering import Gathering
from monitor.rules.given import written_rules
from monitor.rules.holds import inputs
from monitor.rules.holds.bulkhead import (
    BENDING,
    BUCKLING,
    LOCAL,
    SEAM_M,
    SHEAR,
    UPPER,
    Bulkhead,
    FootPlates,
    NetThickness,
    Strakes,
)
from monitor.rules.holds.hold import Hold
from monitor.rules.holds.load_cases import load_cases
from monitor.rules.steel import Steel, only
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Floats, Ints
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.grades import yield_mpa
from monitor.vocabulary.inputs import Inputs
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Category, Part

_SHARED = (
    *(inputs.FLANGE, inputs.WEB, inputs.ANGLE, inputs.SPAN, inputs.STOOL_HEIGHT),
    *(inputs.STOOL_SLOPE, inputs.BRACKETED, inputs.FOOT_PLATES, inputs.FOOT_HEIGHT),
    *(inputs.FOOT_THICKNESS, inputs.SHEDDER_GRADE, inputs.GUSSET_WIDTH),
)
LEAST_SHEDDER_SHARE = 0.75  # of the flange's thickness
_STRAKES = (Category.CORRUGATED_BULKHEAD, Category.TRANSVERSE_BULKHEAD, "")


@dataclass(frozen=True)
class Described:
    """The strakes between two holds. Without a `bulkhead`, `reason` says what is amiss."""

    holds: tuple[str, ...]
    rule: str
    rows: Ints  # among the ship's parts
    bulkhead: Bulkhead | None
    reason: str

    @property
    def name(self) -> str:
        return f"Bulkhead between {' and '.join(self.holds) or 'holds that are not named'}"

    @cached_property
    def net(self) -> NetThickness:
        assert self.bulkhead is not None
        return self.bulkhead.net_thickness()


def strakes_by_bulkhead(steel: Steel) -> list[Ints]:
    """The rows of each bulkhead that has any input for its loads."""
    given = ~np.isnan(steel.number(inputs.STRAKE_FOOT)) | ~np.isnan(steel.number(inputs.SPAN))
    if not given.any():
        return []
    registered = steel.parts["registered"].to_numpy(dtype=bool)
    ruled = written_rules(steel).isin(Rule.S18, Rule.S19) & steel.category.isin(*_STRAKES)
    ruled &= registered | ~registered.any()
    spaces = [steel.words(f"space_{face}").texts for face in (1, 2)]
    between = defaultdict(list)
    for row in np.flatnonzero(ruled):
        between[frozenset(name_key(names[row]) for names in spaces)].append(row)
    return [np.array(rows) for rows in between.values() if given[rows].any()]


def described_bulkheads(steel: Steel) -> list[Described]:
    found = [_described(steel, rows) for rows in strakes_by_bulkhead(steel)]
    return sorted(found, key=lambda each: each.holds)


def _described(ship: Steel, rows: Ints) -> Described:
    steel, asked = Steel(ship.design, rows), Gathering()
    spaces = {name_key(name): name for name in steel.parts[["space_1", "space_2"]].iloc[0] if name}
    holds = [Hold.named(name, steel.design, asked) for _, name in sorted(spaces.items())]
    rules = sorted(set(written_rules(steel).texts))
    asked.refuse(len(rules) > 1, "Its strakes differ in their Rule: give all S18, or all S19.")
    bulkhead = None
    if len(holds) < 2:
        asked.faults.append("Name the hold on each face, as 'Space 1' and 'Space 2'.")
    else:
        bulkhead = _bulkhead(steel, holds, rules == [Rule.S19], asked)
    if bulkhead and not asked.reason:
        _check_heights(bulkhead, asked)
    if bulkhead and not asked.reason:
        _check_foot_plates(bulkhead, asked)
    names = tuple(hold.name for hold in holds)
    return Described(names, rules[0], rows, None if asked.reason else bulkhead, asked.reason)


def _bulkhead(steel: Steel, holds: list[Hold], s19: bool, asked: Gathering) -> Bulkhead:
    given = asked.shared(_SHARED, steel.parts["inputs"])
    # Where the two inner bottoms differ, the lower gives the greater load.
    bottom_m = min(hold.number(inputs.DOUBLE_BOTTOM) for hold in holds)
    return Bulkhead(
        s19=s19,
        flange_m=asked.number(inputs.FLANGE, given),
        web_m=asked.number(inputs.WEB, given),
        angle_deg=asked.number(inputs.ANGLE, given),
        span_m=asked.number(inputs.SPAN, given),
        foot_m=bottom_m + asked.number(inputs.STOOL_HEIGHT, given),
        stool_slope_deg=asked.number(inputs.STOOL_SLOPE, given),
        bracketed=asked.number(inputs.BRACKETED, given) == 1,
        plates=_foot_plates(given, s19, asked),
        strakes=_strakes(steel, asked),
        cases=load_cases(steel.ship, holds, s19, asked),
    )


def _foot_plates(given: Inputs, s19: bool, asked: Gathering) -> FootPlates | None:
    if (kind := asked.word(inputs.FOOT_PLATES, given)) in ("", "none"):
        return None
    sizes = (asked.number(inputs.FOOT_HEIGHT, given), asked.number(inputs.FOOT_THICKNESS, given))
    if kind == "gussets":
        return FootPlates(*sizes, width_m=asked.number(inputs.GUSSET_WIDTH, given))
    grade_mpa = yield_mpa(str(inputs.SHEDDER_GRADE.of(given) or ""))
    return FootPlates(*sizes, yield_mpa=asked.figure(grade_mpa, inputs.SHEDDER_GRADE) if s19 else 0)


def _strakes(steel: Steel, asked: Gathering) -> Strakes:
    def each(values: Floats, wanted: asking.Wanted) -> Floats:
        for name in steel.parts["member"][np.isnan(values)]:
            asked.lacks(wanted, name)
        return values

    plate, part = steel.choice(inputs.PLATE), steel.words("part")
    return Strakes(
        foot_m=each(steel.number(inputs.STRAKE_FOOT), inputs.STRAKE_FOOT),
        top_m=each(steel.number(inputs.STRAKE_TOP), inputs.STRAKE_TOP),
        flange=part.isin(Part.FLANGE) | ~(part.isin(Part.WEB) | plate.isin(Part.WEB)),
        web=part.isin(Part.WEB) | ~(part.isin(Part.FLANGE) | plate.isin(Part.FLANGE)),
        offered_mm=each(only(steel.offered_mm > 0, steel.offered_mm), asking.AS_BUILT),
        yield_mpa=each(steel.yield_mpa, asking.GRADE),
    )


def _check_heights(bulkhead: Bulkhead, asked: Gathering) -> None:
    """A stretch that no strake covers may be the weakest."""
    it, top_m = bulkhead.strakes, bulkhead.foot_m + bulkhead.span_m
    asked.refuse(
        (it.top_m <= np.maximum(it.foot_m, bulkhead.foot_m) + 2 * SEAM_M).any(),
        "A strake's top is not above both its own foot and the corrugation's, at "
        f"{bulkhead.foot_m:g} m: give heights from the baseline.",
    )
    for name, plates in ((Part.FLANGE, it.flange), (Part.WEB, it.web)):
        reached_m = bulkhead.foot_m
        for foot_m, end_m in sorted(zip(it.foot_m[plates], it.top_m[plates], strict=True)):
            reached_m = max(reached_m, end_m) if foot_m <= reached_m + SEAM_M else reached_m
        asked.refuse(
            reached_m < top_m - SEAM_M,
            f"No strake is listed for the {name} just above {reached_m:g} m. The corrugation "
            f"runs from {bulkhead.foot_m:g} to {top_m:g} m above the baseline.",
        )
    asked.refuse(
        not asked.faults and not all(part.any() for part in bulkhead.parts),
        f"The foot plates reach the corrugation's upper part: check '{inputs.FOOT_HEIGHT.label}'.",
    )
    asked.refuse(
        min(case.flood_level_m for case in bulkhead.cases) <= bulkhead.foot_m,
        "The flood water stays below the corrugation: check the ship's depth.",
    )


def _check_foot_plates(bulkhead: Bulkhead, asked: Gathering) -> None:
    """S18.4.2 sets their least sizes, and gives smaller ones no credit. S19 sets none."""
    if bulkhead.s19 or (plates := bulkhead.plates) is None:
        return
    it, kind = bulkhead.strakes, "gussets" if plates.width_m else "shedders"
    flange_mm = it.offered_mm[bulkhead.parts[0] & it.flange].min() - S18_ADDITION_MM
    least_mm = flange_mm if plates.width_m else LEAST_SHEDDER_SHARE * flange_mm
    mend = f"Check their size, or change '{inputs.FOOT_PLATES.label}'."
    asked.refuse(
        plates.net_mm < least_mm - 0.01,
        f"Under S18.4.2, these {kind} count only from a net thickness of {least_mm:.2f} mm. {mend}",
    )
    asked.refuse(
        bool(plates.width_m) and plates.height_m < bulkhead.flange_m / 2,
        f"Under S18.4.2, gussets count only if they are half as high as a flange is wide. {mend}",
    )


def net_from_loads(steel: Steel, work: Working) -> Floats:
    """t_net of each strake of a described bulkhead; NaN for every other part."""
    net_mm = steel.everywhere(None)
    for described in described_bulkheads(steel):
        own, everywhere = work.within(described.rows), np.ones(len(described.rows), dtype=bool)
        if described.bulkhead is None:
            own.warn(everywhere, "t_net cannot be worked out. {why}", why=described.reason)
            continue
        net_mm[described.rows] = described.net.mm
        least_deg = 50 if described.bulkhead.s19 else 55
        own.warn(
            everywhere & (described.bulkhead.angle_deg < least_deg),
            f"The corrugation angle is under {least_deg} degrees: see {described.rule}.4.1.",
        )
        for part in own.watching(everywhere):
            work.steps.extend(load_steps(described.bulkhead))
            work.steps.extend(_part_steps(described.bulkhead, described.net, part))
    return net_mm


def load_steps(bulkhead: Bulkhead) -> list[Step]:
    it, worst = bulkhead, bulkhead.heaviest
    steps = [
        Step(
            "Corrugation spacing",
            "s_1 = a + c cos(phi)",
            f"{it.flange_m:g} + {it.web_m:g} x cos({it.angle_deg:g})",
            f"{it.spacing_m:.3f} m",
            str(it.clause("4.1")),
        )
    ]
    for case in it.cases:
        formula = "F_c,f - 0.8 F_c" if case.next_level_m else "F_c,f" if case.cargo_t else "F_f"
        levels = {"d_f": case.flood_level_m, "d_1": case.cargo_level_m}
        levels |= {"d_1 of the dry hold": case.next_level_m, "h_DB + h_LS": it.foot_m}
        numbers = ", ".join(f"{name} = {level:.2f} m" for name, level in levels.items() if level)
        force = f"{it.force_kn(case):,.0f} kN"
        steps.append(Step(f"Force: {case}", formula, numbers, force, str(it.clause("2.5"))))
    force, moment_knm = f"{it.force_kn(worst):.0f}", it.moment_knm(worst)
    return [
        *steps,
        Step("Greatest bending moment", "M = F l / 8", f"{force} x {it.span_m:g} / 8",
             f"{moment_knm:,.0f} kNm", str(it.clause("3.1"))),
        Step("Greatest shear force", "Q = 0.8 F", f"0.8 x {force}",
             f"{it.shear_kn(worst):,.0f} kN", str(it.clause("3.2"))),
    ]  # fmt: skip


def bending_step(bulkhead: Bulkhead, net_mm: Floats, name: str) -> Step:
    use, (lower, middle, _) = bulkhead.bending(net_mm), bulkhead.parts
    lower_cm3 = dict(bulkhead.lower_moduli_cm3(net_mm))[use.case]
    return Step(
        name,
        f"1000 M / (0.5 Z_le sigma_le + min(Z_m, 1.15 Z_le) sigma_m) <= {use.limit:g}",
        f"1000 x {bulkhead.moment_knm(use.case):.0f} / (0.5 x {lower_cm3:.0f} x "
        f"{bulkhead.yield_mpa(lower):g} + min({bulkhead.modulus_cm3(net_mm, middle):.0f}, "
        f"1.15 x {lower_cm3:.0f}) x {bulkhead.yield_mpa(middle):g})",
        f"{use.value:.3f}",
        str(bulkhead.clause(BENDING)),
    )


def _part_steps(bulkhead: Bulkhead, net: NetThickness, part: int) -> list[Step]:
    it, steel_mpa = bulkhead, float(bulkhead.strakes.yield_mpa[part])
    asked_mm = {name: float(mm[part]) for name, mm in net.by_criterion.items() if mm[part] > 0}
    factor = "" if it.s19 else "1.05 x "
    formula = f"14.9 s sqrt({factor}p / sigma_F), with p at {it.pressed_m(part):.2f} m"
    if asked_mm.get(LOCAL, 0) > it.local_mm(part) + 0.01:
        formula += f"; raised to sqrt(440 s^2 {factor}p / sigma_F - t_np^2)"
    pressure = f"{factor}{it.pressure(part)[0]:.1f}"
    said = {LOCAL: (formula, f"14.9 x {it.width_m(part):g} x sqrt({pressure} / {steel_mpa:g})")}
    for name, limit in ((SHEAR, "0.5 sigma_F"), (BUCKLING, "tau_c")):
        if name in asked_mm:
            use = it.shear(name, asked_mm[name], steel_mpa)
            said[name] = (
                f"least t with Q / (c t sin(phi)) <= {limit}",
                f"{it.shear_kn(use.case):.0f} / ({it.web_m:g} x {asked_mm[name]:g} x "
                f"sin({it.angle_deg:g})) <= {use.limit:.1f}",
            )
    if BENDING in asked_mm:
        step = bending_step(it, net.mm, "")
        said[BENDING] = (f"least t, in proportion to as built, with {step.formula}", step.numbers)
    if UPPER in asked_mm:
        use = it.upper(net.mm)
        formula = "least t with Z >= 0.75 of what the middle part needs"
        said[UPPER] = (formula, f"{use.limit:.0f} >= {use.value:.0f} cm3")
    return [
        Step(f"Thickness for {name.lower()}", *said[name], f"{mm:g} mm", str(it.clause(name)))
        for name, mm in asked_mm.items()
    ]
