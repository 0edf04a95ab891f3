"""What UR S31 asks of a whole frame: the bending check, and the spread of work between zones."""

import numpy as np
import pandas as pd

from monitor.rules import citations, inputs
from monitor.rules.bands import Rank, Rule
from monitor.rules.facts import Site
from monitor.rules.frame_loads import moment_coefficients, required_modulus_cm3
from monitor.rules.frame_zones import A, B, C, D, Frames
from monitor.rules.frames import EVEN_MASS, UNEVEN_MASS
from monitor.rules.sections import section_modulus_cm3
from monitor.rules.steel import first_known, only
from monitor.rules.thresholds import Gauged, Thresholds
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.profiles import ProfileKind

SPREAD = Clause(citations.S31, "S31.2.2")
BENDING = Clause(citations.S31, "S31.3.4")
LEAST_BRACKET_SHARE = 0.125  # of the span: ClassNK Part C 31.6.2-7, after UR S12.4
# The zone at fault, the zone that it takes with it, and for which verdict.
_SPREADS = (
    (A, B, Rank.RENEW),
    (B, A, Rank.RENEW),
    (C, B, Rank.RENEW),
    (A, B, Rank.SUBSTANTIAL),
    (B, A, Rank.SUBSTANTIAL),
    (C, B, Rank.SUBSTANTIAL),
    (C, D, Rank.SUBSTANTIAL),
    (D, C, Rank.SUBSTANTIAL),
)


def check_frames(
    site: Site,
    limits: Thresholds,
    gauged: Gauged,
    condition: pd.DataFrame,
    ranks: Ints,
    ship_work: Working,
) -> list[tuple[Ints, str]]:
    """The ranks that each check allows the ship's parts, with its clause."""
    rows = np.flatnonzero(limits.rules.isin(Rule.S31))
    if not len(rows):
        return []
    frames, work = Frames(site, rows), ship_work.within(rows)
    spread, bending = np.full((2, len(ranks)), Rank.ACCEPTABLE)
    spread[rows] = _spread(frames, ranks[rows], condition.iloc[rows], work)
    bending[rows] = _bending(frames, limits, gauged, work)
    return [(spread, str(SPREAD)), (bending, str(BENDING))]


def _spread(frames: Frames, own: Ints, condition: pd.DataFrame, work: Working) -> Ints:
    """Only a zone's own gauging spreads. A zone renewed since that gauging is left alone."""
    integral, ranks = frames.shared(inputs.INTEGRAL), np.full_like(own, Rank.ACCEPTABLE)
    gauged_on, renewed_on = (
        only(day.notna().to_numpy(), day.to_numpy(dtype="datetime64[D]").astype(np.float64))
        for day in (condition["gauged_on"], condition["renewed_on"])
    )
    for source, target, rank in _SPREADS:
        at_fault = frames.web & (frames.zone == source) & (own == rank)
        taken = frames.web & (frames.zone == target) & frames.any_of(at_fault)
        taken &= np.minimum(own, ranks) > rank
        taken &= ~(renewed_on >= frames.least(gauged_on, at_fault))
        work_done = "Renew" if rank == Rank.RENEW else "Blast and coat"
        reason = f"with zone {'ABCD'[source]} of this frame"
        if {source, target} == {A, B}:
            work.note(
                taken & np.isnan(integral),
                f"{work_done} this zone too, {reason}, if the bracket is integral: "
                f"give {inputs.INTEGRAL.label}.",
            )
            taken &= integral == 1
        ranks[taken] = rank
        work.note(taken, f"{work_done} {reason}.")
        work.step(taken, "Spread between zones", "", reason, work_done.lower(), SPREAD)
    return ranks


def _bending(frames: Frames, limits: Thresholds, gauged: Gauged, work: Working) -> Ints:
    """Due where the lower bracket falls short of UR S12. A failure takes the lower part."""
    steel = frames.steel
    span_m, bracket_m = frames.shared(inputs.SPAN), frames.shared(inputs.BRACKET_LENGTH)
    share = settled(bracket_m / span_m)
    meets = first_known(frames.shared(inputs.MEETS_S12), only(share < LEAST_BRACKET_SHARE, 0))
    open_ = frames.lower & (meets != 1)
    if not open_.any():
        return np.full(steel.count, Rank.ACCEPTABLE)
    empty = first_known(*(steel.space_number(face, inputs.EMPTY_HOLD) for face in (1, 2)))
    # The rule lets a part that was not gauged be taken at its renewal thickness.
    now_mm = first_known(gauged.lowest_mm, limits.renewal_mm)
    plate_mm, purpose = frames.of_plate(now_mm), "The bending check"
    due = open_ & (meets == 0)

    fails, passes = np.zeros(steel.count, dtype=bool), np.ones(steel.count, dtype=bool)
    for zone, letter in enumerate("ab"):
        actual_cm3 = _actual_modulus(frames, zone, now_mm[frames.rows], plate_mm, due, work)
        loaded_cm3 = _required_modulus(frames, zone, False, open_, work)
        empty_cm3 = _required_modulus(frames, zone, True, open_ & (empty != 0), work)
        least_cm3 = np.where(empty == 1, np.maximum(loaded_cm3, empty_cm3), loaded_cm3)
        most_cm3 = np.where(empty == 0, loaded_cm3, np.maximum(loaded_cm3, empty_cm3))
        short = settled(actual_cm3) < settled(least_cm3)
        fails |= short
        passes &= settled(actual_cm3) >= settled(most_cm3)
        at = {"actual": np.round(actual_cm3, 1), "least": np.round(least_cm3, 1)}
        work.step(
            open_ & (actual_cm3 * least_cm3 > 0), f"Bending at section {letter}",
            "actual modulus >= required", "{actual} >= {least} cm3",
            "{answer}", BENDING, answer=np.where(short, "fails", "passes"), **at,
        )  # fmt: skip
        work.note(
            due & short,
            f"Section {letter} fails the bending check: renew or reinforce the lower part of the "
            "frame to {new} cm3.",
            new=np.ceil(1.2 * least_cm3),
        )
    unsettled = due & ~fails & ~passes
    frames.name_missing_loads(unsettled, purpose, work)
    work.need(unsettled & np.isnan(plate_mm), purpose, f"{inputs.ATTACHED_PLATE.label}, gauged")
    work.need(unsettled & np.isnan(empty), purpose, f"{inputs.EMPTY_HOLD.label}, for Space 1")
    # A form that states t_REN comes from a class assessment, which has settled this.
    asked = (
        open_ & ~due & ~passes & (fails | ~frames.any_of(frames.web & limits.given[frames.rows]))
    )
    work.need(asked & (frames.web | fails), purpose, inputs.MEETS_S12.label)
    return np.select(
        [due & fails, unsettled | (asked & fails)], [Rank.RENEW, Rank.NO_LIMIT], Rank.ACCEPTABLE
    )


def _required_modulus(
    frames: Frames, zone: int, empty_hold: bool, shown: Bools, work: Working
) -> Floats:
    """A hold is empty in alternate loading, which spreads the mass evenly across the ship."""
    span_m, yield_mpa = frames.shared(inputs.SPAN), frames.yield_mpa(zone)
    force_kn = frames.forces(EVEN_MASS if empty_hold else UNEVEN_MASS).section_a_kn
    share = frames.shared(inputs.BRACKET_LENGTH) / span_m
    coefficient = moment_coefficients(share, empty_hold=empty_hold)[zone]
    modulus_cm3 = required_modulus_cm3(
        force_a_kn=force_kn, span_m=span_m, coefficient=coefficient, yield_mpa=yield_mpa
    )
    work.step(
        shown & (modulus_cm3 > 0),
        f"Required modulus at section {'ab'[zone]}, hold {'empty' if empty_hold else 'loaded'}",
        "1000 P_fr,a h / (m 0.9 sigma_F)", "1000 x {force} x {span} / ({m} x 0.9 x {fy})",
        "{modulus} cm3", BENDING,
        force=force_kn, span=span_m, m=coefficient, fy=yield_mpa, modulus=np.round(modulus_cm3, 1),
    )  # fmt: skip
    return modulus_cm3


def _actual_modulus(
    frames: Frames, zone: int, now_mm: Floats, plate_mm: Floats, due: Bools, work: Working
) -> Floats:
    steel = frames.steel
    # A bulb is not gauged apart, so it has lost what its web has. A flat bar has no flange.
    whole = steel.profile_is(ProfileKind.BULB, ProfileKind.FLAT_BAR)
    with_web_mm = np.maximum(steel.profile_size("flange_mm") - (steel.as_built_mm - now_mm), 0)
    flange_mm = first_known(
        frames.least(now_mm, ~frames.web & (frames.zone == zone)),
        frames.in_zone(zone, only(whole, with_web_mm)),
    )
    breadth_mm = frames.in_zone(zone, steel.profile_size("flange_breadth_mm"))
    web_mm = frames.in_zone(zone, now_mm)
    lacking = due & np.isnan(flange_mm + breadth_mm + web_mm)
    work.need(lacking, "The bending check", f"zone {'AB'[zone]}'s Profile, gauged")
    return section_modulus_cm3(
        plate_breadth_mm=1000 * frames.shared(inputs.SPACING),
        plate_mm=plate_mm,
        web_height_mm=frames.section_depths_mm[zone],
        web_mm=web_mm,
        flange_breadth_mm=breadth_mm,
        flange_mm=flange_mm,
    )
