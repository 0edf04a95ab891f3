"""The thresholds of hold frame webs under UR S31 (ClassNK Part C 31B.5)."""

import numpy as np
from numpy.typing import ArrayLike

from monitor.rules import citations, inputs
from monitor.rules.asking import GRADE, PROFILE, ask, column
from monitor.rules.bands import Rule
from monitor.rules.facts import Site
from monitor.rules.frame_loads import shear_thickness_mm
from monitor.rules.frame_zones import A, B, C, D, Frames
from monitor.rules.net_rules import warn_if_laxer
from monitor.rules.steel import first_known, only
from monitor.rules.thresholds import Gauged, Thresholds
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.grades import material_factor
from monitor.vocabulary.profiles import ProfileKind

WEBS = Clause(citations.S31, "S31.2.1.2")
UNEVEN_MASS, EVEN_MASS = 0.25, 0.39  # roll radius of gyration, as a share of the breadth
_LENGTHS_M = (100, 150, 200)
# Table 1: t_C at those lengths, by foremost hold and lower bracket.
_T_C_MM = {
    (False, False): (2.0, 2.0, 2.0),
    (False, True): (2.5, 3.0, 3.0),
    (True, False): (2.0, 3.0, 3.0),
    (True, True): (3.0, 3.5, 4.0),
}


def least_web_mm(length_m: ArrayLike, foremost: ArrayLike) -> Floats:
    """t_w,min of UR S12.3."""
    return settled((1 + 0.15 * np.asarray(foremost)) * (7 + 0.03 * np.minimum(length_m, 200)))


def coating_allowance_mm(length_m: Floats, foremost: Floats, lower_bracket: Bools) -> Floats:
    """t_C of Table 1."""
    return np.select(
        [(foremost == first) & (lower_bracket == lower) for first, lower in _T_C_MM],
        [np.interp(length_m, _LENGTHS_M, values) for values in _T_C_MM.values()],
        np.nan,
    )


def depth_ratio(lower_bracket: Bools, symmetric: Floats) -> Floats:
    """R of S31.2.1.2.1, for ordinary steel."""
    return np.where(lower_bracket, 73 + (87 - 73) * symmetric, 55 + (65 - 55) * symmetric)


_SCALLOP = column(
    inputs.SCALLOP.label, about="less than the web's depth, and 0 if there is no scallop"
)


def fill(site: Site, limits: Thresholds, gauged: Gauged, ship_work: Working) -> None:
    rows = np.flatnonzero(limits.rules.isin(Rule.S31))
    if not len(rows):
        return
    frames, work = Frames(site, rows), ship_work.within(rows)
    steel, web, lowest_mm = frames.steel, frames.web, settled(gauged.lowest_mm[rows])
    stated, computed = frames.assessed, web & ~frames.assessed
    # A general allowance is no assessment under S31: it counts only where it is the stricter.
    general_mm = only(computed, limits.renewal_mm[rows])
    stated_coat_mm = steel.figure("given_substantial_mm")

    own_coat_mm = _coating_thickness(frames, web & (~stated | np.isnan(stated_coat_mm)), work)
    coat_mm = first_known(stated_coat_mm, own_coat_mm)
    length_m = steel.everywhere(steel.ship.rule_length_m)
    t_c = coating_allowance_mm(length_m, frames.foremost, frames.zone == A)
    t_c = only(frames.zone >= 0, t_c)
    by_coating, by_share = coat_mm - t_c, 0.75 * steel.as_built_mm
    work.step(
        computed & (by_coating > 0), "Criterion (a)", "t_COAT - t_C", "{coat} - {t_c}", "{t} mm",
        f"{WEBS}, Table 1", coat=coat_mm, t_c=t_c, t=by_coating,
    )  # fmt: skip
    work.step(
        computed, "Criterion (b)", "0.75 t_AB", "0.75 x {built}", "{t} mm", WEBS,
        built=steel.as_built_mm, t=by_share,
    )  # fmt: skip

    shear_due = frames.lower & frames.any_of(web & frames.lower & (lowest_mm <= coat_mm))
    shear_mm = _shear_thickness(
        frames, computed & frames.lower, computed & shear_due, coat_mm, work
    )
    others_mm = np.fmax(np.fmax(by_coating, by_share), only(shear_due, shear_mm))
    by_depth, depth_known = _depth_thickness(frames, computed, shear_mm, others_mm, work)
    known_mm = settled(np.fmax(others_mm, by_depth))
    # Without t_REN,S the verdict stands down to t_COAT, which caps it. Without any other
    # criterion only a reading that already calls for action can be judged.
    complete = ~np.isnan(by_coating + by_share) & depth_known
    least_mm = np.fmax(known_mm, general_mm)
    rule_mm = only(complete | (lowest_mm <= np.fmax(least_mm, coat_mm)), least_mm)
    unsure = computed & (~complete | (shear_due & np.isnan(shear_mm)))
    work.note(
        unsure & (lowest_mm > least_mm) & (lowest_mm <= coat_mm),
        "Not every criterion could be checked: the web may need renewal.",
    )
    work.note(
        computed & frames.lower & ~shear_due & (shear_mm > rule_mm),
        "Once zone A or B is down to t_COAT, the shear check raises t_REN to {shear} mm.",
        shear=np.round(shear_mm, 2),
    )
    work.step(
        computed & (rule_mm > 0), "Renewal thickness", "t_REN = greatest of (a) to (d)",
        "greatest of {a}, {b}, {c}, {d}", "{t} mm", WEBS, a=by_coating, b=by_share, t=known_mm,
        c=_or_dash(by_depth, depth_known), d=_or_dash(only(shear_due, shear_mm), ~shear_due),
    )  # fmt: skip
    work.step(
        general_mm + rule_mm > 0, "Renewal thickness", "max(t_REN, the stated limit)",
        "max({known}, {general})", "{t} mm", WEBS, known=known_mm, general=general_mm, t=rule_mm,
    )  # fmt: skip
    limits.given[rows[computed]] = (general_mm > known_mm)[computed]

    ship_rule_mm = site.steel.everywhere(None)
    ship_rule_mm[rows] = only(web, known_mm)
    warn_if_laxer(limits.given, limits, ship_rule_mm, ship_work)
    renewal_mm = np.where(stated, limits.renewal_mm[rows], rule_mm)
    repair_mm = settled(np.max([steel.as_built_mm, 1.2 * coat_mm, 1.2 * renewal_mm], axis=0))
    work.step(
        web & (repair_mm > 0), "Least thickness of a new web", "max(t_AB, 1.2 t_COAT, 1.2 t_REN)",
        "max({built}, 1.2 x {coat}, 1.2 x {ren})", "{t} mm", f"{WEBS}.3",
        built=steel.as_built_mm, coat=coat_mm, ren=renewal_mm, t=repair_mm,
    )  # fmt: skip
    limits.renewal_mm[rows[web]] = renewal_mm[web]
    limits.when_worn_mm[rows] = only(computed & frames.lower, shear_mm)
    limits.substantial_mm[rows[web]] = coat_mm[web]
    limits.repair_mm[rows[web]] = repair_mm[web]
    limits.clause[rows[web]] = str(WEBS)


def _or_dash(values: Floats, does_not_apply: Bools) -> np.ndarray:
    return np.where(np.isnan(values) & does_not_apply, "-", values.astype(object))


def _coating_thickness(frames: Frames, wanted: Bools, work: Working) -> Floats:
    steel, zone = frames.steel, frames.zone
    length_m = steel.everywhere(steel.ship.rule_length_m)
    least_mm = least_web_mm(length_m, frames.foremost)
    lower_mm, middle_mm = (frames.in_zone(each, steel.as_built_mm) for each in (B, C))
    fitted_mm = first_known(
        frames.shared(inputs.FRAME_WEB), only(zone == D, middle_mm), lower_mm, middle_mm
    )
    s12_mm = np.select(
        [zone == A, zone == D, zone >= 0],
        [np.maximum(fitted_mm, least_mm + 2), np.maximum(fitted_mm, least_mm), least_mm],
        np.nan,
    )
    coat_mm = settled(0.75 * s12_mm)
    purpose, bracket = "The limit", (zone == A) | (zone == D)
    work.need(wanted & np.isnan(zone), purpose, inputs.FRAME_ZONE)
    work.need(wanted & np.isnan(length_m), purpose, "Rule length (m)")
    work.need(
        wanted & np.isnan(frames.foremost), purpose, ask(inputs.FOREMOST_HOLD).of("its Space 1")
    )
    work.need(wanted & bracket & np.isnan(fitted_mm), purpose, inputs.FRAME_WEB)

    known = wanted & (coat_mm > 0)
    at = {"least": least_mm, "fitted": fitted_mm, "s12": s12_mm}
    work.step(
        known, "Least frame web", "t_w,min = C (7.0 + 0.03 min(L, 200))",
        "{c} x (7.0 + 0.03 x {length})", "{least} mm", Clause(citations.S12, "S12.3"),
        c=1 + 0.15 * frames.foremost, length=np.minimum(length_m, 200), **at,
    )  # fmt: skip
    for each, name, more in ((A, "lower", " + 2"), (D, "upper", "")):
        work.step(
            known & (zone == each), f"Least {name} bracket", f"t_S12 = max(t_w, t_w,min{more})",
            "max({fitted}, {least}" + more + ")", "{s12} mm", Clause(citations.S12, "S12.4"), **at,
        )  # fmt: skip
    work.step(
        known, "Coating thickness", "t_COAT = 0.75 t_S12", "0.75 x {s12}", "{coat} mm",
        Clause(citations.S31, "S31.2.1.1"), coat=coat_mm, **at,
    )  # fmt: skip
    return coat_mm


def _shear_thickness(
    frames: Frames, wanted: Bools, due: Bools, coat_mm: Floats, work: Working
) -> Floats:
    """t_REN,S. Homogeneous heavy cargo rolls the ship hardest, so it governs."""
    forces = frames.forces(UNEVEN_MASS)
    span_m, bracket_m = frames.shared(inputs.SPAN), frames.shared(inputs.BRACKET_LENGTH)
    angle_deg, assessed_mm = frames.shared(inputs.WEB_ANGLE), frames.shared(inputs.SHEAR_THICKNESS)
    force_kn = [forces.section_a_kn, forces.section_a_kn * (span_m - 2 * bracket_m) / span_m]
    scallop_mm = np.where(frames.shared(inputs.INTEGRAL) == 1, 0, frames.shared(inputs.SCALLOP))
    bracket_mm, frame_mm = frames.section_depths_mm
    depths_mm = [bracket_mm, only(frame_mm > scallop_mm, frame_mm - scallop_mm)]
    sections_mm = [
        shear_thickness_mm(
            force_kn=force_kn[zone],
            depth_mm=depths_mm[zone],
            angle_deg=angle_deg,
            yield_mpa=frames.yield_mpa(zone),
        )
        for zone in (A, B)
    ]
    uncapped_mm = first_known(assessed_mm, np.maximum(*sections_mm))
    shear_mm = settled(np.minimum(uncapped_mm, coat_mm))
    from_loads = wanted & np.isnan(assessed_mm)
    frames.name_missing_loads(from_loads & due, "The shear check", work)
    work.need(from_loads & due & np.isnan(angle_deg), "The shear check", inputs.WEB_ANGLE)
    work.need(
        from_loads & due & (np.isnan(scallop_mm) | (scallop_mm >= frame_mm)),
        "The shear check",
        _SCALLOP,
    )

    clause, shown = Clause(citations.S31, "S31.3.3"), from_loads & (uncapped_mm > 0)
    at = {"a": force_kn[A], "b": force_kn[B]}
    for name, symbol, height_m, pressure_kpa, load_kn in (
        ("Still water", "S", forces.wetted_m, forces.still_water_kpa, forces.still_water_kn),
        ("Head sea", "1", span_m, forces.head_sea_kpa, forces.head_sea_kn),
        ("Beam sea", "2", span_m, forces.beam_sea_kpa, forces.beam_sea_kn),
    ):
        work.step(
            shown, f"{name} force", f"P_{symbol} = s x loaded height x (p_lower + p_upper) / 2",
            "{s} x {height} x ({lower} + {upper}) / 2", "{load} kN",
            Clause(citations.S31, "S31.3.1"), s=frames.shared(inputs.SPACING), height=height_m,
            lower=pressure_kpa[0], upper=pressure_kpa[1], load=load_kn,
        )  # fmt: skip
    work.step(
        shown, "Force at section a", "P_fr,a = P_S + max(P_1, P_2)",
        "{still} + max({head}, {beam})", "{a} kN", Clause(citations.S31, "S31.3.1"),
        still=forces.still_water_kn, head=forces.head_sea_kn, beam=forces.beam_sea_kn, **at,
    )  # fmt: skip
    work.step(
        shown, "Force at section b", "P_fr,b = P_fr,a (h - 2 h_B) / h",
        "{a} x ({span} - 2 x {bracket}) / {span}", "{b} kN", Clause(citations.S31, "S31.3.1"),
        span=span_m, bracket=bracket_m, **at,
    )  # fmt: skip
    for zone, letter in enumerate("ab"):
        work.step(
            shown, f"Shear at section {letter}", "1000 k_S P_fr / (d sin(phi) 0.4 sigma_F)",
            "1000 x 0.6 x {force} / ({depth} x sin({angle}) x 0.4 x {fy})", "{t} mm", clause,
            force=force_kn[zone], depth=depths_mm[zone], angle=angle_deg,
            fy=frames.yield_mpa(zone), t=sections_mm[zone],
        )  # fmt: skip
    work.step(
        wanted & (shear_mm > 0), "Criterion (d)", "t_REN,S = min(shear thickness, 0.75 t_S12)",
        "min({uncapped}, {coat})", "{t} mm{counted}", clause,
        uncapped=uncapped_mm, coat=coat_mm, t=shear_mm,
        counted=np.where(due, "", ", not counted while zones A and B are above t_COAT"),
    )  # fmt: skip
    return shear_mm


def _depth_thickness(
    frames: Frames, computed: Bools, shear_mm: Floats, others_mm: Floats, work: Working
) -> tuple[Floats, Bools]:
    """t_REN,d/t where it applies, and whether that criterion is settled."""
    steel, zone = frames.steel, frames.zone
    flanged = steel.profile_is(ProfileKind.TEE, ProfileKind.ANGLE, ProfileKind.BULB)
    tee = only(flanged, steel.profile_is(ProfileKind.TEE))
    # A bracket's ratio goes by the flange of its frame.
    symmetric = first_known(
        frames.shared(inputs.SYMMETRIC), frames.in_zone(B, tee), frames.in_zone(C, tee), tee
    )
    ratio, k = depth_ratio(zone == A, symmetric), material_factor(steel.yield_mpa)
    plain_mm = frames.depth_mm / (ratio * np.sqrt(k))
    eased = (frames.shared(inputs.ABAFT_COLLISION) == 1) & (
        settled(steel.as_built_mm) > settled(1.65 * shear_mm)
    )
    own_mm = np.where(eased, np.minimum(np.cbrt(plain_mm**2 * shear_mm), plain_mm), plain_mm)
    waived = (zone == B) & (frames.shared(inputs.TRIPPING) == 1)
    applies = frames.lower & ~waived

    integral, frame_mm = frames.shared(inputs.INTEGRAL), frames.in_zone(B, own_mm)
    lifted = (zone == A) & (integral == 1)
    by_depth = only(applies, np.where(lifted, np.fmax(own_mm, frame_mm), own_mm))
    may_lift = (zone == A) & (integral != 0) & ~(frame_mm <= np.fmax(by_depth, others_mm))
    wanted, purpose = computed & applies, "The limit"
    work.need(wanted & np.isnan(frames.depth_mm), purpose, PROFILE.otherwise(ask(inputs.WEB_DEPTH)))
    work.need(wanted & np.isnan(symmetric), purpose, inputs.SYMMETRIC)
    work.need(wanted & np.isnan(k), purpose, GRADE)
    work.need(wanted & may_lift & np.isnan(integral), purpose, inputs.INTEGRAL)
    for need in (PROFILE, GRADE):
        work.need(wanted & may_lift & np.isnan(frame_mm), purpose, need.of("zone B"))

    clause, shown = f"{WEBS}.1", wanted & (plain_mm > 0)
    at = {"plain": plain_mm, "own": own_mm}
    work.step(
        shown, "Criterion (c)", "t_REN,d/t = web depth / (R sqrt(k))",
        "{depth} / ({ratio} x sqrt({k}))", "{plain} mm", clause,
        depth=frames.depth_mm, ratio=ratio, k=k, **at,
    )  # fmt: skip
    work.step(
        shown & eased, "Criterion (c), abaft the collision bulkhead",
        "(t_REN,d/t^2 t_REN,S)^(1/3), if less", "({plain}^2 x {shear})^(1/3)", "{own} mm",
        f"{clause} c)", shear=shear_mm, **at,
    )  # fmt: skip
    work.step(
        shown & lifted, "Criterion (c), integral bracket", "not less than the frame's",
        "max({own}, {frame})", "{t} mm", clause, frame=frame_mm, t=by_depth, **at,
    )  # fmt: skip
    work.step(computed & waived, "Criterion (c)", "", "tripping brackets", "waived", f"{clause} b)")
    return by_depth, ~applies | (~np.isnan(own_mm) & ~may_lift)
