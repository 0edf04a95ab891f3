"""What UR S31 asks of a whole frame: the bending check, and the spread of work between zones."""

import numpy as np
import pandas as pd

from monitor.rules import citations, inputs
from monitor.rules.asking import PROFILE, ask, column
from monitor.rules.bands import Rank, Rule
from monitor.rules.facts import Site
from monitor.rules.frame_loads import moment_coefficients, required_modulus_cm3
from monitor.rules.frame_zones import A, B, C, D, Frames
from monitor.rules.frames import EVEN_MASS, UNEVEN_MASS
from monitor.rules.given import S31_PLATING, written_rules
from monitor.rules.sections import section_modulus_cm3
from monitor.rules.steel import Steel, first_known, only
from monitor.rules.thresholds import Gauged, Thresholds
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.profiles import ProfileKind
from monitor.vocabulary.ships import Design

SPREAD = Clause(citations.S31, "S31.2.2")
BENDING = Clause(citations.S31, "S31.3.4")
BRACKET_FLANGE = Clause(citations.S31, "S31.2.1.3")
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
    assessed = frames.any_of(frames.assessed)
    spread, bending, flange = np.full((3, len(ranks)), Rank.ACCEPTABLE)
    bending[rows] = _bending(frames, limits, gauged, assessed, work)
    condemned = bending[rows] == Rank.RENEW
    spread[rows] = _spread(
        frames, ranks[rows], condition.iloc[rows], limits.ahead_mm[rows], assessed, condemned, work
    )
    bare = (frames.zone == A) & frames.steel.profile_is(ProfileKind.FLAT_BAR)
    work.warn(bare, "A lower bracket without a flange must be given one (S31.2.1.3).")
    flange[rows[bare]] = Rank.NO_LIMIT
    return [(spread, str(SPREAD)), (bending, str(BENDING)), (flange, str(BRACKET_FLANGE))]


def taken_with(design: Design) -> tuple[Ints, Ints]:
    """Rows of the design, in pairs: renewing the first takes the second with it (S31.2.2)."""
    site = Site(Steel(design))
    rows = np.flatnonzero(written_rules(site.steel).isin(Rule.S31) & ~site.is_a(*S31_PLATING))
    if not len(rows):
        return rows, rows
    frames = Frames(site, rows)
    integral = frames.shared(inputs.INTEGRAL) == 1
    webs = pd.DataFrame({"row": rows, "frame": frames.frame})
    pairs = pd.concat(
        webs[frames.web & (frames.zone == source) & (integral | (source == C))].merge(
            webs[frames.web & (frames.zone == target)], on="frame"
        )
        for source, target, rank in _SPREADS
        if rank == Rank.RENEW
    )
    return pairs["row_x"].to_numpy(), pairs["row_y"].to_numpy()


def _spread(
    frames: Frames,
    own: Ints,
    condition: pd.DataFrame,
    limit_mm: Floats,
    assessed: Bools,
    condemned: Bools,
    work: Working,
) -> Ints:
    """Only a zone's own gauging spreads. A zone renewed since that gauging is left alone."""
    integral, ranks = frames.shared(inputs.INTEGRAL), np.full_like(own, Rank.ACCEPTABLE)
    gauged_on, renewed_on = (
        only(day.notna().to_numpy(), day.to_numpy(dtype="datetime64[D]").astype(np.float64))
        for day in (condition["gauged_on"], condition["renewed_on"])
    )
    for source, target, rank in _SPREADS:
        at_fault = frames.web & (frames.zone == source) & (own == rank)
        zone = frames.web & (frames.zone == target)
        taken = zone & frames.any_of(at_fault)
        taken &= (np.minimum(own, ranks) > rank) & ~condemned
        taken &= ~(renewed_on >= frames.least(gauged_on, at_fault))
        work_done = "Renew" if rank == Rank.RENEW else "Blast and coat"
        reason = f"with zone {'ABCD'[source]} of this frame"
        if {source, target} == {A, B}:
            work.note(
                taken & np.isnan(integral),
                f"{work_done} this zone too, {reason}, if the bracket is integral: "
                f"give {inputs.INTEGRAL.label}.",
            )
            ranks[taken & np.isnan(integral) & ~assessed & (ranks > Rank.NO_LIMIT)] = Rank.NO_LIMIT
            taken &= integral == 1
            at_fault &= integral == 1
        work.note(
            at_fault & ~frames.any_of(zone),
            f"{work_done} zone {'ABCD'[target]} too, which is not listed with this frame.",
        )
        ranks[taken] = rank
        work.note(taken, f"{work_done} {reason}.")
        work.step(taken, "Spread between zones", "", reason, work_done.lower(), SPREAD)
    spare_mm = settled(condition["replaced_mm"].to_numpy() - limit_mm)  # of steel since cut out
    for source, target in ((A, B), (B, A), (C, B)):
        unjudged = frames.any_of(frames.web & (frames.zone == source) & (own == Rank.NO_LIMIT))
        open_ = unjudged & frames.web & (frames.zone == target) & ((source == C) | (integral != 0))
        open_ &= (np.minimum(own, ranks) == Rank.ACCEPTABLE) & ~condemned
        work.note(open_, f"Zone {'ABCD'[source]} cannot be judged, and may take this zone with it.")
        ranks[open_] = Rank.NO_LIMIT
        left = frames.web & (frames.zone == target) & ((source == C) | (integral == 1))
        left &= (gauged_on <= frames.in_zone(source, renewed_on)) & ~(renewed_on >= gauged_on)
        left &= (np.minimum(own, ranks) > Rank.RENEW) & ~condemned
        left &= ~(frames.in_zone(source, spare_mm) > 0)
        if source == B:  # with no figure to say otherwise, it only went with zone C
            left &= ~(gauged_on <= frames.in_zone(C, renewed_on)) | (
                frames.in_zone(B, spare_mm) <= 0
            )
        work.note(
            left,
            f"Zone {'ABCD'[source]} has been renewed. If that was for wastage, this zone must be "
            "renewed with it: record its renewal, or else a later gauging.",
        )
        ranks[left & (np.minimum(own, ranks) == Rank.ACCEPTABLE)] = Rank.NO_LIMIT
    return ranks


def _bending(
    frames: Frames, limits: Thresholds, gauged: Gauged, assessed: Bools, work: Working
) -> Ints:
    """Due where the lower bracket falls short of UR S12. A failure takes the lower part."""
    steel = frames.steel
    span_m, bracket_m = frames.shared(inputs.SPAN), frames.shared(inputs.BRACKET_LENGTH)
    too_short = frames.lower & (settled(bracket_m / span_m) < LEAST_BRACKET_SHARE)
    said = frames.shared(inputs.MEETS_S12)
    work.warn(
        too_short & (said == 1),
        f"{inputs.MEETS_S12.label} is yes, but the bracket is under {LEAST_BRACKET_SHARE} of the "
        "span, so its bending is checked.",
    )
    meets = np.where(too_short, 0, said)
    open_ = frames.lower & (meets != 1)
    if not open_.any():
        return np.full(steel.count, Rank.ACCEPTABLE)
    empty = first_known(*(steel.space_number(face, inputs.EMPTY_HOLD) for face in (1, 2)))
    # A part that was not gauged is taken at its renewal thickness to pass, and as built to fail.
    thin_mm = first_known(gauged.lowest_mm, limits.renewal_mm)
    thick_mm = first_known(gauged.lowest_mm, frames.site.steel.as_built_mm)
    due, purpose = open_ & (meets == 0), "The bending check"

    fails, passes = np.zeros(steel.count, dtype=bool), np.ones(steel.count, dtype=bool)
    for zone, letter in enumerate("ab"):
        low_cm3 = _actual_modulus(frames, zone, thin_mm, due, work)
        high_cm3 = _actual_modulus(frames, zone, thick_mm, due, work)
        loaded_cm3 = _required_modulus(frames, zone, False, open_, work)
        empty_cm3 = _required_modulus(frames, zone, True, open_ & (empty != 0), work)
        least_cm3 = np.where(empty == 1, np.maximum(loaded_cm3, empty_cm3), loaded_cm3)
        most_cm3 = np.where(empty == 0, loaded_cm3, np.maximum(loaded_cm3, empty_cm3))
        short = settled(high_cm3) < settled(least_cm3)
        enough = settled(low_cm3) >= settled(most_cm3)
        fails |= short
        passes &= enough
        work.need(
            due & ~short & ~enough & (low_cm3 < high_cm3) & (most_cm3 > 0),
            purpose,
            f"readings of zone {'AB'[zone]}'s web, flange and attached plate",
        )
        actual_cm3 = np.where(short, high_cm3, low_cm3)
        answer = np.select([short, enough], ["fails", "passes"], "not settled")
        at = {"actual": np.round(actual_cm3, 1), "least": np.round(least_cm3, 1)}
        work.step(
            open_ & (actual_cm3 * least_cm3 > 0), f"Bending at section {letter}",
            "actual modulus >= required", "{actual} >= {least} cm3",
            "{answer}", BENDING, answer=answer, **at,
        )  # fmt: skip
        work.order(
            due & short,
            f"Section {letter} fails the bending check: renew or reinforce the lower part of the "
            "frame to {new} cm3.",
            new=np.ceil(1.2 * least_cm3),
        )
    unsettled = due & ~fails & ~passes
    frames.name_missing_loads(unsettled, purpose, work)
    no_plate = np.isnan(frames.of_plate(thin_mm))
    plate = column(inputs.ATTACHED_PLATE.label, about="the name of a shell plate that has readings")
    work.need(unsettled & no_plate, purpose, plate)
    work.need(unsettled & np.isnan(empty), purpose, ask(inputs.EMPTY_HOLD).of("its Space 1"))
    asked = open_ & ~due & ~passes & (fails | (frames.web & ~assessed))
    work.need(asked, purpose, inputs.MEETS_S12)
    return np.select([due & fails, unsettled | asked], [Rank.RENEW, Rank.NO_LIMIT], Rank.ACCEPTABLE)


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
    frames: Frames, zone: int, ship_mm: Floats, due: Bools, work: Working
) -> Floats:
    """`ship_mm` has a thickness for each of the ship's parts."""
    steel, now_mm = frames.steel, ship_mm[frames.rows]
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
    whose = f"zone {'AB'[zone]}"
    work.need(lacking & np.isnan(breadth_mm), "The bending check", PROFILE.of(whose))
    work.need(lacking & ~np.isnan(breadth_mm), "The bending check", f"readings of {whose}")
    return section_modulus_cm3(
        plate_breadth_mm=1000 * frames.shared(inputs.SPACING),
        plate_mm=frames.of_plate(ship_mm),
        web_height_mm=frames.section_depths_mm[zone],
        web_mm=web_mm,
        flange_breadth_mm=breadth_mm,
        flange_mm=flange_mm,
    )
