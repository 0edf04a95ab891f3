"""A bulk carrier with one hold flooded, as gauged: her bulkheads, and what each hold may load."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from monitor.girder.analysis import Analysis
from monitor.girder.checks import Check, judge, known, sentences
from monitor.girder.flooded import flooded
from monitor.girder.margins import flooded_checks
from monitor.rules.bands import RESERVE_MM
from monitor.rules.holds.bulkhead import Bulkhead, least
from monitor.rules.holds.bulkheads import Described, bending_step, described_bulkheads, load_steps
from monitor.rules.holds.load_cases import ALTERNATE, EMPTY, HOMOGENEOUS
from monitor.rules.holds.loading import (
    DIMINUTION_MM,
    S20,
    DescribedHold,
    described_holds,
    net_in_service_mm,
)
from monitor.rules.steel import Steel
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import measured_sections
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.grades import yield_mpa
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Mark

LOADING_STANDS = (
    "The allowable loading is an engineering margin, and changes no part's status. Take a mass "
    "below the loading manual's to class. A mass above it does not permit loading more."
)
BULKHEADS_STAND = (
    "A strake's required net thickness decides its status where it is stricter than the general "
    "limit, unless the drawings give one. The checks take the lowest readings less 0.5 mm, and are "
    "engineering margins."
)
GIRDER_STANDS = "The flooded hull girder is an engineering margin, and decides no verdict."
DOUBLE_BOTTOM, INTACT = "double bottom", "intact limit"
_STRAKE_COLUMNS = ["member", "side", "part", "as_built_mm", "lowest_mm", "renewal_mm", "status"]


@dataclass(frozen=True)
class HoldLoading:
    """Masses are rounded down to the tonne, and None where they are not known."""

    hold: str
    rule: str
    manual_t: float | None  # its greatest cargo in the loading manual
    allowable_t: float | None = None  # of ore: the least of the three that follow
    double_bottom_t: float | None = None
    bulkhead_t: float | None = None
    intact_t: float | None = None
    limited_by: str = ""
    steel_products_t: float | None = None
    by_rule_t: float | None = None  # the double bottom as built, less the rule's own diminution
    met: bool | None = None  # it can carry the manual's cargo
    note: str = ""
    steps: list[Step] = field(default_factory=list)

    @property
    def answer(self) -> str:
        if self.allowable_t is None:
            short = " It cannot carry the cargo in the loading manual." * (self.met is False)
            return f"{self.hold}: the allowable loading is not known.{short}"
        short_t = (self.manual_t or 0) - self.allowable_t
        short = f" That is {short_t:,.0f} t less than the loading manual has." * (not self.met)
        return (
            f"{self.hold} may load {self.allowable_t:,.0f} t of ore, limited by the "
            f"{self.limited_by}.{short}"
        )


@dataclass(frozen=True)
class BulkheadResult:
    name: str
    rule: str
    strakes: pd.DataFrame  # by part id, with `required_net_mm` and what it is `governed_by`
    checks: list[Check]
    note: str
    steps: list[Step]


def hold_loadings(assessment: Assessment) -> list[HoldLoading]:
    def compute() -> list[HoldLoading]:
        return [_loading(assessment, hold) for hold in described_holds(Steel(assessment.design))]

    return assessment.remember("hold loadings", compute)


def bulkheads(assessment: Assessment) -> list[BulkheadResult]:
    return assessment.remember(
        "bulkheads", lambda: [_bulkhead(assessment, each) for each in _described(assessment)]
    )


def flooded_girder(assessment: Assessment) -> dict[str, list[Check]]:
    """By section. A CSR ship's flooded checks are among her hull girder's own margins."""

    def compute() -> dict[str, list[Check]]:
        states = [Analysis.of(measured) for measured in measured_sections(assessment)]
        return {state.model.name: flooded_checks(state) for state in states if flooded(state)}

    return assessment.remember("flooded girder", compute)


def _described(assessment: Assessment) -> list[Described]:
    return assessment.remember(
        "described bulkheads", lambda: described_bulkheads(Steel(assessment.design))
    )


def _lowest_mm(parts: pd.DataFrame) -> Floats:
    return parts["lowest_mm"].to_numpy(dtype=np.float64)


def _doubt(parts: pd.DataFrame) -> str:
    """Why the steel may be weaker than its readings say."""
    marked = int(parts["mark"].isin([Mark.HOLED, Mark.TO_RENEW]).sum())
    weaker = int((parts["renewed_grade"].map(yield_mpa) < parts["grade"].map(yield_mpa)).sum())
    return sentences(
        f"{counted(marked, 'part is', 'parts are')} marked as holed or to be renewed."
        * bool(marked),
        f"{counted(weaker, 'part was', 'parts were')} renewed in a weaker steel." * bool(weaker),
    )


def _gauged(parts: pd.DataFrame) -> tuple[Floats, str]:
    """A bulkhead's net thicknesses at their best, and why they may be worse."""
    ungauged = np.isnan(lowest_mm := _lowest_mm(parts))
    best_mm = np.where(ungauged, parts["as_built_mm"], lowest_mm)
    count = counted(ungauged.sum(), "strake is", "strakes are")
    doubt = sentences(
        f"{count} not gauged, and taken as built." * bool(ungauged.any()), _doubt(parts)
    )
    return np.maximum(best_mm - RESERVE_MM, 0.01), doubt


def _bulkhead(assessment: Assessment, described: Described) -> BulkheadResult:
    parts, it = assessment.parts.iloc[described.rows], described.bulkhead
    strakes = parts[_STRAKE_COLUMNS].assign(required_net_mm=np.nan, governed_by="")
    if it is None:
        return BulkheadResult(described.name, described.rule, strakes, [], described.reason, [])
    net_mm, doubt = _gauged(parts)
    checks = [
        judge(
            use.name, use.value, use.limit, use.unit, it.clause(use.name),
            at_least=False, doubt=doubt, note=f"Worst with {use.case}.",
        )
        for use in it.uses(net_mm)
    ]  # fmt: skip
    strakes = strakes.assign(
        required_net_mm=described.net.mm,
        governed_by=[described.net.governing(part).lower() for part in range(len(parts))],
    )
    steps = [*load_steps(it), bending_step(it, net_mm, "Bending capacity as gauged")]
    return BulkheadResult(described.name, described.rule, strakes, checks, doubt, steps)


@dataclass(frozen=True)
class _Limit:
    """With a doubt, the mass is the most that the limit can be."""

    name: str
    mass_t: float
    doubt: str = ""


def _bulkhead_limits(assessment: Assessment, hold: str) -> Iterator[_Limit]:
    for described in _described(assessment):
        if hold not in described.holds:
            continue
        name = described.name[0].lower() + described.name[1:]
        if described.bulkhead is None:
            yield _Limit(name, math.inf, f"The {name} cannot be worked out.")
        elif any(case.hold == hold for case in described.bulkhead.cases):
            net_mm, doubt = _gauged(assessment.parts.iloc[described.rows])
            mass_t, loading = _borne_t(described.bulkhead, hold, net_mm)
            yield _Limit(name + loading, mass_t, doubt and f"In the {name}: {doubt}")


def _borne_t(bulkhead: Bulkhead, hold: str, net_mm: Floats) -> tuple[float, str]:
    """The most ore that the bulkhead bears with the next hold empty, or else the manual's
    homogeneous cargo if it bears that."""

    def bears(trial: Bulkhead) -> bool:
        return all(use.share <= 1 for use in trial.uses(net_mm))

    own = [case for case in bulkhead.cases if case.hold == hold]
    empty = next(case for case in own if case.loading == EMPTY)
    if not bears(replace(bulkhead, cases=[empty])):
        return 0.0, ", which cannot bear the flood water alone"

    def too_much(cargo_t: float) -> bool:
        loaded = empty.loaded(cargo_t, empty.density_t_m3, ALTERNATE)
        return not bears(replace(bulkhead, cases=[loaded]))

    full_t = empty.density_t_m3 * empty.shape.volume_m3(
        empty.flood_level_m - empty.shape.double_bottom_m
    )
    alone_t = least(too_much, 0, full_t)
    even = [case for case in own if case.loading == HOMOGENEOUS][:1]
    if even[0].cargo_t > alone_t and bears(replace(bulkhead, cases=[empty, *even])):
        return even[0].cargo_t, ", and in homogeneous loading only"
    return alone_t, ""


def _whole(mass_t: float) -> float | None:
    return known(np.floor(mass_t))


def _loading(assessment: Assessment, hold: DescribedHold) -> HoldLoading:
    if (bottom := hold.bottom) is None:
        return HoldLoading(hold.name, hold.rule, known(hold.manual_t), note=hold.reason)
    parts = assessment.parts.iloc[hold.rows]
    built_mm, lowest_mm = parts["as_built_mm"].to_numpy(), _lowest_mm(parts)
    ungauged = int(np.isnan(lowest_mm).sum())
    allowed = by_rule = bottom.allowed(built_mm - DIMINUTION_MM[hold.rule])
    doubt, notes = "None of its floors and girders is gauged.", []
    if ungauged < len(parts):
        allowed = bottom.allowed(net_in_service_mm(bottom, built_mm, lowest_mm))
        doubt = _doubt(parts)
        notes.append(
            f"{counted(ungauged, 'floor or girder is', 'floors or girders are')} not gauged, and "
            f"taken as wasted by {DIMINUTION_MM[hold.rule]:g} mm, or the worst found if that is "
            "more." * bool(ungauged)
        )
    if bottom.unlisted_ends:
        unlisted = counted(bottom.unlisted_ends, "end of a floor is", "ends of floors are")
        notes.append(f"{unlisted} not listed, and given no strength.")
    own = _Limit(DOUBLE_BOTTOM, allowed.ore_t, doubt)
    walls = list(_bulkhead_limits(assessment, hold.name))
    notes.append("Its bulkheads are not described, and so are not counted." * (not walls))
    if len(walls) == 1 and hold.rule == S20:
        notes.append("Of its two bulkheads, only the one described is counted.")
    limits = [_Limit(INTACT, hold.intact_t), own, *walls]
    lowest = min(limits, key=lambda limit: limit.mass_t)
    doubts = sentences(*(limit.doubt for limit in limits))
    met = math.floor(lowest.mass_t) >= math.floor(hold.manual_t)
    bulkhead_t = min((limit.mass_t for limit in walls), default=math.nan)
    # Packed cargo does not press on a bulkhead (S18.2.1), which must still bear the water.
    steel_t = min(allowed.steel_products_t, hold.intact_t) if bulkhead_t != 0 else 0.0
    at_best = f"On what is known it is {math.floor(lowest.mass_t):,} t." * bool(doubts)
    return HoldLoading(
        hold=hold.name,
        rule=bottom.clause("4"),
        manual_t=hold.manual_t,
        allowable_t=None if doubts else _whole(lowest.mass_t),
        double_bottom_t=None if doubt else _whole(own.mass_t),
        bulkhead_t=None if any(limit.doubt for limit in walls) else _whole(bulkhead_t),
        intact_t=hold.intact_t,
        limited_by="" if doubts else lowest.name,
        steel_products_t=None if doubts else _whole(steel_t),
        by_rule_t=_whole(by_rule.ore_t),
        met=None if doubts and met else met,
        note=sentences(doubts, at_best, *notes),
        steps=allowed.steps,
    )
