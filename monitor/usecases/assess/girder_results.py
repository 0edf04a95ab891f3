"""What the hull-girder use cases return."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import pandas as pd

from monitor.girder.analysis import Analysis
from monitor.girder.buckling.working import PANELS, buckling_steps, panel_table
from monitor.girder.checks import Check, sentences, share_words, tightest, verdict
from monitor.girder.collapse import Collapse
from monitor.girder.loads import Loads
from monitor.girder.margins import margin_checks
from monitor.girder.measured import LEAST_SHARE, WHOLE_SECTION, stale_words
from monitor.girder.still_water import StillWater
from monitor.girder.torsion.working import torsion_steps
from monitor.girder.whipping import whipping_steps
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.tables import ANY, DATE, FLAG, NUMBER, TEXT, Columns, table

AS_BUILT, NET50, MEASURED = "as_built", "net50", "measured"
STATE_WORDS = {AS_BUILT: "As built", NET50: "Net50", MEASURED: "Measured"}
VERDICT_WORDS = {True: "Passes", False: "Fails", None: "Not known"}

# UR Z10's Table 1. `flange` is "Deck flange" or "Bottom flange"; `within_limit` may be None.
FLANGE_TABLE: Columns = {
    "section": TEXT,
    "flange": TEXT,
    "measured_cm2": NUMBER,
    "as_built_cm2": NUMBER,
    "diminution_cm2": NUMBER,
    "diminution_pct": NUMBER,
    "within_limit": ANY,
}
# UR Z10's Tables 2 and 3. `limit_name` is Z_req, Z_mc or the CSR limit in words.
MODULUS_TABLE: Columns = {
    "section": TEXT,
    "flange": TEXT,
    "z_act_cm3": NUMBER,
    "z_limit_cm3": NUMBER,
    "limit_name": TEXT,
    "within_limit": ANY,
    "remarks": TEXT,
}
# Curvatures and moments are signed: hogging is positive.
CURVES: Columns = {
    "state": TEXT,
    "way": TEXT,
    "curvature_per_m": NUMBER,
    "moment_knm": NUMBER,
    "neutral_axis_m": NUMBER,
    "peak": FLAG,
}
# `event` is "as built" (dated at delivery, if that is known), "survey" or "renewal".
LIFE: Columns = {
    "section": TEXT,
    "date": DATE,
    "event": TEXT,
    "check": TEXT,
    "decides": FLAG,
    "value": NUMBER,
    "limit": NUMBER,
    "unit": TEXT,
    "margin_pct": NUMBER,
    "passed": ANY,
    "unchecked": FLAG,
}


@dataclass(frozen=True)
class State:
    """A section at one set of thicknesses. Ultimate moments are magnitudes."""

    area_m2: float
    neutral_axis_m: float
    inertia_m4: float
    z_deck_m3: float
    z_bottom_m3: float
    ultimate_hog_knm: float | None
    ultimate_sag_knm: float | None
    max_shear_flow_per_m: float | None  # for a unit vertical force
    shear_centre_m: float | None  # above the baseline
    torsion_constant_m4: float | None
    warping_constant_m6: float | None
    deck_line_m: float  # the height that `z_deck_m3` refers to
    region_areas_m2: dict[str, float]  # the three zones and the two flanges
    collapses: dict[str, Collapse] = field(repr=False)  # by "hogging" and "sagging"; may be empty
    analysis: Analysis = field(repr=False)

    @cached_property
    def margins(self) -> tuple[Check, ...]:
        """The newbuilding checks on this state. Slow, and seldom asked of all three."""
        return tuple(margin_checks(self.analysis))


@dataclass(frozen=True)
class SectionVerdict:
    """`checks` are of the measured state."""

    section: str
    gauged_area_share: float | None  # gauged or renewed, so not estimated
    checks: tuple[Check, ...]
    stale_share: float = field(default=0.0, kw_only=True)  # not gauged at its last survey
    frame: float | None = field(default=None, kw_only=True)

    @property
    def criteria(self) -> tuple[Check, ...]:
        """The in-service criteria, which decide."""
        return tuple(check for check in self.checks if check.decides)

    @property
    def passed(self) -> bool | None:
        return verdict(self.checks)

    @property
    def governing(self) -> Check | None:
        return tightest(self.criteria)

    @property
    def margin_pct(self) -> float | None:
        """Of the tightest criterion. None while the verdict is unknown: another may be tighter."""
        return self.governing.margin_pct if self.governing and self.passed is not None else None

    @property
    def summary(self) -> str:
        governing = self.governing
        if self.passed is None or governing is None:
            untold = [check.reason for check in self.criteria if check.passed is None]
            return f"Not known. {untold[0] if untold else ''}".strip()
        mark = " (unchecked)" if governing.unchecked else ""
        figure = f"{governing.margin_pct:+.2f}%{mark}"
        share = 1.0 if self.gauged_area_share is None else self.gauged_area_share
        sparse = f"Only {share_words(share)} of the area was gauged." * (share < LEAST_SHARE)
        if self.passed:
            stale = stale_words(self.stale_share, WHOLE_SECTION)
            return sentences(f"Passes. Least margin: {governing.name}, {figure}.", sparse, stale)
        return sentences(f"Fails. {governing.name}: {figure}.", sparse)


@dataclass(frozen=True)
class SectionResult(SectionVerdict):
    """`checks` holds the in-service criteria, then the engineering margins.

    A section that has figures but no geometry has no states, and an empty drawing.
    """

    flange_table: pd.DataFrame = field(repr=False)  # FLANGE_TABLE
    gauged_shares: dict[str, float] = field(default_factory=dict)  # by zone and flange
    as_built: State | None = None
    net50: State | None = None  # None without corrosion additions
    measured: State | None = None  # None if nothing was gauged
    x_m: float | None = None
    gauged_on: date | None = None  # of the section's latest reading
    loads: Loads | None = None
    # See `monitor.girder.drawing`. Its stresses and collapse are of the state `drawn_state`.
    drawing: pd.DataFrame = field(default_factory=pd.DataFrame, repr=False)
    drawn_state: str = ""
    lowest_mm: dict[int, float] = field(default_factory=dict, repr=False)  # by part id
    modulus_table: pd.DataFrame = field(default_factory=lambda: table(MODULUS_TABLE), repr=False)
    still_water: tuple[StillWater, ...] = ()  # hogging, sagging
    problems: tuple[str, ...] = ()  # faults in the geometry
    assumptions: tuple[str, ...] = ()
    unasked: tuple[str, ...] = ()  # those of the assumptions that tell of checks not turned on

    @property
    def margins(self) -> tuple[Check, ...]:
        """Newbuilding checks on the measured state. They decide nothing."""
        return tuple(check for check in self.checks if not check.decides)

    @cached_property
    def panels(self) -> pd.DataFrame:
        """The buckling of each panel and longitudinal in the state `drawn_state`, as PANELS."""
        state = self.states.get(self.drawn_state)
        return panel_table(state.analysis, self.lowest_mm) if state else table(PANELS)

    @cached_property
    def buckling_working(self) -> dict[str, list[Step]]:
        """By title, in the state `drawn_state`."""
        state = self.states.get(self.drawn_state)
        return buckling_steps(state.analysis) if state else {}

    @cached_property
    def torsion_working(self) -> dict[str, list[Step]]:
        """The same, of torsion and whipping."""
        state = self.states.get(self.drawn_state)
        return torsion_steps(state.analysis) | whipping_steps(state.analysis) if state else {}

    @property
    def working(self) -> dict[str, list[Step]]:
        return self.buckling_working | self.torsion_working

    @property
    def cautions(self) -> list[str]:
        """What an owner should know, though the in-service criteria may pass."""
        missed = "; ".join(check.name for check in self.margins if check.passed is False)
        said = [f"newbuilding checks that are not met, and decide nothing: {missed}"] * bool(missed)
        said += [
            f"by newbuilding criteria, it can carry {math.floor(still.share_pct)}% of the "
            f"approved {still.way} still-water moment"
            for still in self.still_water
            if still.share_pct is not None and still.share_pct < 100
        ]
        return [f"{self.section}: {words}." for words in said]

    @property
    def states(self) -> dict[str, State]:
        """Those that are known."""
        every = {AS_BUILT: self.as_built, NET50: self.net50, MEASURED: self.measured}
        return {name: state for name, state in every.items() if state is not None}

    @property
    def curves(self) -> pd.DataFrame:
        """The moment-curvature curves of every state, as CURVES."""
        rows = [
            (name, way, sign * curvature, sign * moment, axis, at == curve.peak)
            for name, state in self.states.items()
            for way, curve in state.collapses.items()
            for sign in [1 if way == "hogging" else -1]
            for at, (curvature, moment, axis) in enumerate(
                zip(curve.curvature_per_m, curve.moment_knm, curve.neutral_axis_m, strict=True)
            )
        ]
        return table(CURVES, pd.DataFrame(rows, columns=list(CURVES)))


def under_one_verdict(sections: Sequence[SectionResult]) -> list[SectionResult]:
    """One section's spare strength is no comfort while another has not passed."""
    passed = GirderVerdict(tuple(sections)).passed
    return [
        replace(section, still_water=tuple(one.given(passed) for one in section.still_water))
        for section in sections
    ]


@dataclass(frozen=True)
class GirderVerdict:
    """The ship's hull girder, by its in-service criteria alone."""

    sections: tuple[SectionVerdict, ...]

    @property
    def passed(self) -> bool | None:
        """True only if there are sections, and every one passes."""
        return verdict(check for section in self.sections for check in section.checks)

    @property
    def worst(self) -> SectionVerdict | None:
        """The section with the least margin, of those that have a verdict."""
        judged = [section for section in self.sections if section.margin_pct is not None]
        return min(judged, key=lambda section: section.margin_pct or 0.0, default=None)

    @property
    def margin_pct(self) -> float | None:
        return self.worst.margin_pct if self.worst and self.passed is not None else None

    @property
    def summary(self) -> str:
        if not self.sections:
            return "Not known. The ship has no transverse section, drawn or gauged."
        untold = [section for section in self.sections if section.passed is None]
        shown = untold[0] if self.passed is None or self.worst is None else self.worst
        return shown.summary if len(self.sections) == 1 else f"{shown.section}: {shown.summary}"


@dataclass(frozen=True)
class SectionOutline:
    section: str
    drawing: pd.DataFrame = field(repr=False)  # see `monitor.girder.drawing.outline_table`
    neutral_axis_m: float  # as built
    problems: tuple[str, ...]
    parts: pd.DataFrame = field(repr=False)  # as `Assessment.parts`, but in way of this section
