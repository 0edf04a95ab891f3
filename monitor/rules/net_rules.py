"""Members of non-CSR ships that are renewed from a net thickness: UR S18, S19 and S21."""

import numpy as np
from numpy.typing import ArrayLike

from monitor.rules import asking, citations, inputs
from monitor.rules.additions import corrosion_additions
from monitor.rules.bands import (
    NET_RULES,
    RESERVE_MM,
    S18_ADDITION_MM,
    Rank,
    Rule,
    substantial_by_share_mm,
    with_rule,
)
from monitor.rules.facts import Site
from monitor.rules.holds.bulkheads import net_from_loads
from monitor.rules.holds.inputs import STRAKE_FOOT
from monitor.rules.steel import Steel, first_known, only
from monitor.rules.thresholds import Gauged, Thresholds
from monitor.rules.wastage import class_allowances
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.grades import yield_mpa
from monitor.vocabulary.terms import Category

CLAUSES = {
    Rule.S18: Clause(citations.S18, "S18.6"),
    Rule.S19: Clause(citations.S19, "S19.6"),
    Rule.S21: Clause(citations.S21, "7.2"),
}
S19_REPLENISH_MM = 2.5
_S19_NET = asking.ask(inputs.NET_THICKNESS).otherwise(
    asking.column(STRAKE_FOOT.label, about="to have it worked out from the loads")
)


def fill(site: Site, limits: Thresholds, work: Working) -> None:
    steel = site.steel
    if not limits.rules.isin(*NET_RULES).any():
        return
    assessed_mm = steel.number(inputs.NET_THICKNESS)
    s18 = limits.rules.isin(Rule.S18)
    limits.computed_addition_mm[s18] = S18_ADDITION_MM
    work.step(s18, "Corrosion addition", "t_s", "3.5", "3.5 mm", CLAUSES[Rule.S18])
    above_net_mm, band_mm = _hatches(site, limits, np.isnan(assessed_mm), work)
    rows = limits.rules.isin(*NET_RULES)
    for rule, clause in CLAUSES.items():
        limits.clause[limits.rules.isin(rule)] = str(clause)

    stated, computed = rows & limits.given, rows & ~limits.given
    drawn = ~np.isnan(assessed_mm) | ~np.isnan(limits.addition_mm)
    addition_mm = first_known(limits.addition_mm, limits.computed_addition_mm)
    net_mm = first_known(assessed_mm, settled(steel.offered_mm - addition_mm))
    loaded_mm = net_from_loads(steel, work)
    # An S18 bulkhead may have been built thicker for loads that are not worked here, as ballast.
    by_loads = computed & ~drawn & (loaded_mm > first_known(net_mm, -1.0))
    net_mm = np.where(by_loads, loaded_mm, net_mm)
    rule_mm = settled(net_mm + above_net_mm)
    warn_if_laxer(stated, limits, rule_mm, work)
    by_share = ~np.isnan(steel.figure("max_loss_pct")) & np.isnan(steel.figure("given_renewal_mm"))
    work.warn(
        stated & by_share & np.isnan(rule_mm),
        "The stated percentage is used, but the member's Rule may be stricter: it renews from "
        f"{inputs.NET_THICKNESS.label}.",
    )
    limits.addition_mm[rows] = addition_mm[rows]
    limits.renewal_mm[computed] = rule_mm[computed]
    limits.given |= computed & drawn
    implied_mm = only(stated, settled(limits.renewal_mm - above_net_mm))
    limits.net_mm[rows] = first_known(assessed_mm, implied_mm, net_mm)[rows]
    limits.substantial_mm[rows] = settled(limits.renewal_mm + band_mm)[rows]
    s19 = limits.rules.isin(Rule.S19)
    limits.repair_mm[s19] = settled(limits.net_mm + S19_REPLENISH_MM)[s19]
    undescribed = np.isnan(steel.number(STRAKE_FOOT))
    work.need(s19 & computed & ~drawn & undescribed, "The limit", _S19_NET)
    work.warn(
        rows & (settled(loaded_mm - limits.net_mm) > 0.05),
        "The stated value is used, but the flooding loads need a t_net of {loaded} mm.",
        loaded=loaded_mm,
    )

    at = {"net": limits.net_mm, "ren": limits.renewal_mm, "clause": limits.clause}
    known = limits.renewal_mm > 0
    work.step(
        computed & (assessed_mm > 0), "Net thickness", "t_net, as assessed", "{net}", "{net} mm",
        "{clause}", **at,
    )  # fmt: skip
    work.step(
        by_loads, "Net thickness", "t_net, the greatest of those from the loads", "{net}",
        "{net} mm", "{clause}", **at,
    )  # fmt: skip
    work.step(
        computed & known & np.isnan(assessed_mm) & ~by_loads, "Net thickness",
        "t_net = t_gr_off - t_c", "{offered} - {addition}", "{net} mm", "{clause}",
        offered=steel.offered_mm, addition=addition_mm, **at,
    )  # fmt: skip
    work.step(
        computed & known, "Renewal thickness", "t_ren = t_net + {above}", "{net} + {above}",
        "{ren} mm", "{clause}", above=above_net_mm, **at,
    )  # fmt: skip
    work.step(
        rows & known & (band_mm > 0), "Coat or gauge yearly up to", "t_ren + 0.5", "{ren} + 0.5",
        "{top} mm", "{clause}", top=limits.substantial_mm, **at,
    )  # fmt: skip
    work.step(
        s19 & known, "Least repair thickness", "t_net + 2.5", "{net} + 2.5", "{repair} mm",
        "{clause} b)", repair=limits.repair_mm, **at,
    )  # fmt: skip
    if (described := s19 & computed & ~drawn & ~undescribed).any():
        _keep_general_limit(site, limits, described, work)


def _keep_general_limit(site: Site, limits: Thresholds, rows: Bools, work: Working) -> None:
    """S19 adds to the class wastage limit: high on a bulkhead, its loads ask for very little.

    While either limit is missing the band is not known: the other can condemn, but cannot pass.
    """
    steel, allowed = site.steel, class_allowances(site, rows, work)
    general_mm = settled(steel.as_built_mm - allowed.loss_mm)
    top_mm = np.maximum(
        limits.substantial_mm, substantial_by_share_mm(steel.as_built_mm, general_mm)
    )
    governs = rows & (general_mm > first_known(limits.renewal_mm, 0.0))
    limits.renewal_mm[governs] = general_mm[governs]
    limits.clause[governs] += "; " + allowed.clause[governs]
    limits.unchecked |= governs & allowed.unchecked
    limits.substantial_mm[rows] = top_mm[rows]
    limits.repair_mm[rows] = np.maximum(limits.repair_mm, steel.offered_mm)[rows]
    work.step(
        rows & (general_mm > 0) & np.isnan(top_mm), "Class limit", "t_as_built - a",
        "{built} - {loss}", "{general} mm", "{clause}", built=steel.as_built_mm,
        loss=allowed.loss_mm, general=general_mm, clause=allowed.clause,
    )  # fmt: skip
    work.step(
        rows & (top_mm > 0), "With the class limit", "the greater of t_ren and t_as_built - a",
        "{built} - {loss} = {general}", "renewal {ren} mm, band to {top} mm, repair {repair} mm",
        "{clause}", built=steel.as_built_mm, loss=allowed.loss_mm, general=general_mm,
        ren=limits.renewal_mm, top=top_mm, repair=limits.repair_mm, clause=allowed.clause,
    )  # fmt: skip


def warn_if_laxer(stated: Bools, limits: Thresholds, rule_mm: Floats, work: Working) -> None:
    """A stated figure wins, but a general allowance that hides a member's own rule is a trap."""
    work.warn(
        stated & (settled(rule_mm - limits.renewal_mm) > 0.05),
        "The stated limit, {stated} mm, is used; the member's Rule gives {rule} mm.",
        stated=limits.renewal_mm, rule=np.round(rule_mm, 2),
    )  # fmt: skip


def _hatches(site: Site, limits: Thresholds, no_net: Bools, work: Working) -> tuple[Floats, Floats]:
    """How far the renewal thickness lies above t_net, and the depth of the band."""
    steel, rows = site.steel, limits.rules.isin(Rule.S21)
    usual_mm = steel.everywhere(RESERVE_MM)
    if not rows.any():
        return usual_mm, usual_mm
    found = corrosion_additions("s21", site, rows)
    found.show(rows, work)
    limits.computed_addition_mm[rows] = found.mm[rows]
    open_ = rows & ~limits.given & np.isnan(limits.addition_mm)
    found.name_missing(open_, "The limit", work)
    coaming = site.is_a(Category.HATCH_COAMING, Category.COAMING_STAY)
    unlisted = rows & ~limits.given & found.not_listed
    work.need(
        open_ & unlisted & ~coaming,
        "The limit",
        "a hatch cover's or coaming's Category (a coaming's stiffener is a coaming stay)",
    )
    to_class = open_ & unlisted & coaming & no_net
    work.warn(
        unlisted & coaming & ~to_class,
        "UR S21 leaves this member to class. Confirm the margins, which are other coamings'.",
    )
    limits.rules = with_rule(limits.rules, to_class, Rule.GROSS)
    work.note(to_class, "UR S21 leaves this member to the class wastage table.")

    addition_mm = first_known(limits.addition_mm, found.mm, only(unlisted & coaming, np.inf))
    double = site.fact("cover_skin")
    inside = np.where(site.is_a(Category.HATCH_COVER_STIFFENER), double, 0.0)
    thin = addition_mm == 1.0
    work.need(rows & ~limits.given & ~thin & np.isnan(inside), "The limit", inputs.COVER_SKIN.label)
    above_mm = np.where(thin | (inside == 1), 0.0, only(addition_mm > 0, RESERVE_MM + 0 * inside))
    no_band = rows & (inside == 1) & (addition_mm > 1.0)
    return np.where(rows, above_mm, usual_mm), np.where(no_band, 0.0, usual_mm)


def needs_gussets(
    *, flange_mm: ArrayLike, flange_mpa: ArrayLike, stool_mm: ArrayLike, stool_mpa: ArrayLike
) -> Bools:
    """S19.6 c): the corrugation flange is too strong for the stool plating below it."""
    flange = settled(0.8 * np.multiply(flange_mpa, flange_mm))
    return flange >= settled(np.multiply(stool_mpa, stool_mm))


def check_gussets(
    steel: Steel, limits: Thresholds, gauged: Gauged, ranks: Ints, work: Working
) -> None:
    s19 = limits.rules.isin(Rule.S19)
    if not s19.any():
        return
    stool_mm = steel.number(inputs.STOOL_THICKNESS)
    stool_mpa = steel.choice(inputs.STOOL_GRADE).numbers(yield_mpa)
    rows, purpose = s19 & (stool_mm > 0), "The gusset test"
    if not rows.any():
        work.need(s19, purpose, f"{inputs.STOOL_THICKNESS.label}, on the lower flanges")
    work.need(rows & np.isnan(stool_mpa), purpose, inputs.STOOL_GRADE.label)
    work.need(rows & np.isnan(steel.yield_mpa), purpose, "Grade")
    flange_mm = np.where(ranks == Rank.RENEW, limits.repair_mm, gauged.mean_mm)
    rows &= (flange_mm * stool_mpa * steel.yield_mpa) > 0
    needed = needs_gussets(
        flange_mm=flange_mm, flange_mpa=steel.yield_mpa, stool_mm=stool_mm, stool_mpa=stool_mpa
    )
    work.step(
        rows, "Gussets needed", "if 0.8 sigma_fl t_fl >= sigma_st t_st",
        "0.8 x {fy} x {flange} against {sy} x {stool}", "{answer}", f"{CLAUSES[Rule.S19]} c)",
        fy=steel.yield_mpa, flange=flange_mm, sy=stool_mpa, stool=stool_mm,
        answer=np.where(needed, "yes", "no"),
    )  # fmt: skip
    work.order(
        rows & needed,
        "Fit gussets and shedders over the lowest tenth of the span, or doubling strips (S19.6 c).",
    )
