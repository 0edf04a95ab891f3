"""Each part's thresholds: a stated figure first, then the member's rule, then the ship's."""

import numpy as np

from monitor.rules import asking, citations, frames, net_rules
from monitor.rules.additions import corrosion_additions
from monitor.rules.bands import CSR_RULES, MEMBER_RULES, RESERVE_MM, Rule, substantial_by_share_mm
from monitor.rules.facts import Site
from monitor.rules.given import (
    Given,
    is_container_ship,
    member_rules,
    unknown_rule,
    warn_of_stricter_rules,
)
from monitor.rules.lookup import Table, load
from monitor.rules.steel import first_known, only
from monitor.rules.thresholds import Gauged, Thresholds
from monitor.rules.wastage import class_allowances
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, settled
from monitor.vocabulary.clauses import Clause
from monitor.vocabulary.terms import CSR_RULE_SETS, RuleSet

SUBSTANTIAL_CORROSION = Clause(citations.Z7, "1.2.8")


def find_thresholds(site: Site, given: Given, gauged: Gauged, work: Working) -> Thresholds:
    limits = Thresholds(site.steel, member_rules(site, given))
    limits.given[:] = given.stated
    limits.renewal_mm[:] = given.renewal_mm
    _csr(site, limits, given, work)
    net_rules.fill(site, limits, work)
    frames.fill(site, limits, gauged, work)
    _gross(site, limits, work)
    _finish(site, limits, given, work)
    warn_of_stricter_rules(site, limits.rules, work)
    return limits


def _csr_table(site: Site) -> Table:
    rule_set = site.steel.ship.rule_set
    return load("additions", rule_set if rule_set in CSR_RULE_SETS else RuleSet.CSR)


def _csr(site: Site, limits: Thresholds, given: Given, work: Working) -> None:
    steel, rows = site.steel, limits.rules.isin(*CSR_RULES)
    if not rows.any():
        return
    known_set = steel.ship.rule_set in CSR_RULE_SETS
    table = _csr_table(site)
    clause = str(Clause(table.settings["document"], table.settings["renewal_clause"]))
    limits.clause[rows] = clause
    computed = rows & ~given.stated
    if known_set:
        found = corrosion_additions(table.name, site, rows)
        found.show(rows, work)
        found.name_missing(computed, "The limit", work)
        work.need(computed & found.not_listed, "The limit", asking.ADDITION)
        work.warn(
            computed & site.in_two_spaces, "A stiffener lies in one space: leave Space 2 blank."
        )
        work.warn(
            computed & (found.mm == 0),
            "Its corrosion addition is nil, so any diminution puts it below its limit. Ask class.",
        )
        limits.computed_addition_mm[rows] = found.mm[rows]
        limits.renewal_mm[computed] = settled(steel.offered_mm - found.mm)[computed]
        limits.clause[computed] = found.each(lambda f: f"{clause}; t_c: {f.clause}")[computed]
        limits.addition_unchecked |= found.each(lambda f: not f.checked, bool)
        limits.unchecked |= computed & limits.addition_unchecked
        work.step(
            computed & (found.mm >= 0), "Renewal thickness", "t_ren = t_gr_off - t_c",
            "{offered} - {addition}", "{ren} mm", clause,
            offered=steel.offered_mm, addition=found.mm, ren=limits.renewal_mm,
        )  # fmt: skip
    else:
        work.need(computed, "The limit", asking.ADDITION.otherwise(asking.CSR_RULE_SET))
    implied_mm = only(given.stated, settled(steel.offered_mm - limits.renewal_mm))
    addition_mm = first_known(limits.addition_mm, implied_mm, limits.computed_addition_mm)
    limits.addition_mm[rows] = addition_mm[rows]
    net_mm = first_known(settled(steel.offered_mm - addition_mm), limits.renewal_mm)
    limits.net_mm[rows] = net_mm[rows]
    limits.substantial_mm[rows] = settled(limits.renewal_mm + RESERVE_MM)[rows]
    work.step(
        rows & (limits.renewal_mm > 0), "Substantial corrosion below", "t_ren + t_res",
        "{ren} + 0.5", "{top} mm", clause, ren=limits.renewal_mm, top=limits.substantial_mm,
    )  # fmt: skip


def _gross(site: Site, limits: Thresholds, work: Working) -> None:
    steel = site.steel
    rows = limits.rules.isin(Rule.GROSS, Rule.S31_PLATING, Rule.S31) & ~limits.frame_web
    if not rows.any():
        return
    if is_container_ship(steel):
        _container_additions(site, limits, rows, work)
    limits.net_mm[rows] = settled(steel.offered_mm - limits.addition_mm)[rows]
    limits.clause[rows] = f"Allowable diminution; {SUBSTANTIAL_CORROSION}"
    computed = rows & ~limits.given
    if computed.any():
        allowed = class_allowances(site, computed, work)
        limits.renewal_mm[computed] = settled(steel.as_built_mm - allowed.loss_mm)[computed]
        limits.clause[computed] = allowed.clause[computed] + f"; {SUBSTANTIAL_CORROSION}"
        limits.unchecked |= computed & allowed.unchecked
        work.step(
            computed & (allowed.loss_mm >= 0), "Renewal thickness", "t_ren = t_as_built - a",
            "{built} - {loss}", "{ren} mm", "{clause}",
            built=steel.as_built_mm, loss=allowed.loss_mm, ren=limits.renewal_mm,
            clause=allowed.clause,
        )  # fmt: skip
    top_mm = substantial_by_share_mm(steel.as_built_mm, limits.renewal_mm)
    limits.substantial_mm[rows] = top_mm[rows]
    work.step(
        rows & (top_mm > 0), "Substantial corrosion below",
        "t_as_built - 0.75 (t_as_built - t_ren)",
        "{built} - 0.75 x ({built} - {ren})", "{top} mm", SUBSTANTIAL_CORROSION,
        built=steel.as_built_mm, ren=limits.renewal_mm, top=top_mm,
    )  # fmt: skip


def _container_additions(site: Site, limits: Thresholds, rows: Bools, work: Working) -> None:
    found = corrosion_additions("s11a", site, rows)
    found.show(rows, work)
    limits.computed_addition_mm[rows] = found.mm[rows]
    limits.addition_mm[rows] = first_known(limits.addition_mm, found.mm)[rows]
    offered_mm = site.steel.offered_mm
    work.step(
        rows & (limits.addition_mm >= 0), "Net thickness for design, not a renewal limit",
        "t_gr_off - alpha t_c", "{offered} - alpha x {addition}",
        "{half} mm for stresses (alpha 0.5), {full} mm for buckling capacity (alpha 1)",
        "IACS UR S11A 1.3; ClassNK Part C 32.1.3",
        offered=offered_mm, addition=limits.addition_mm,
        half=offered_mm - limits.addition_mm / 2, full=offered_mm - limits.addition_mm,
    )  # fmt: skip


def _finish(site: Site, limits: Thresholds, given: Given, work: Working) -> None:
    steel = site.steel
    stated_top_mm = steel.figure("given_substantial_mm")
    has_top = ~np.isnan(stated_top_mm)
    work.step(
        has_top, "Top of the band", "as stated", "{top}", "{top} mm", "from the {source}",
        top=stated_top_mm, source=given.source,
    )  # fmt: skip
    top_mm = first_known(settled(stated_top_mm), limits.substantial_mm)
    limits.substantial_mm[:] = np.maximum(top_mm, limits.renewal_mm)

    drawn_mm, computed_mm = limits.addition_mm, limits.computed_addition_mm
    work.warn(
        settled(np.abs(drawn_mm - computed_mm)) > 0,
        "The corrosion addition from the {source}, {drawn} mm, is used; the rule table gives "
        "{computed} mm{mark}.",
        source=given.source, drawn=drawn_mm, computed=computed_mm,
        mark=np.where(limits.addition_unchecked, " (unchecked)", ""),
    )  # fmt: skip
    unbuilt = np.isnan(steel.as_built_mm) & np.isnan(limits.substantial_mm)
    work.need(unbuilt & np.isnan(limits.renewal_mm), "The limit", asking.AS_BUILT)
    work.need(unbuilt & (limits.renewal_mm > 0), "The band above the limit", asking.AS_BUILT)
    work.warn(
        limits.renewal_mm > steel.as_built_mm,
        "The renewal thickness is above the as-built one. Check both against the drawings.",
    )
    nothing_left, no_rule = limits.renewal_mm <= 0, unknown_rule(steel)
    work.warn(
        nothing_left, "The allowance is the whole thickness, so it cannot be a limit. Correct it."
    )
    choices = ", ".join(MEMBER_RULES)
    work.note(
        no_rule,
        f"Rule '{{word}}' is not known. Leave it blank, or write one of: {choices}.",
        word=steel.words("rule").texts,
    )
    for figures in (limits.renewal_mm, limits.substantial_mm, limits.net_mm):
        figures[nothing_left | no_rule] = np.nan

    settings = _csr_table(site).settings
    repair = Clause(settings["document"], settings["repair_clause"])
    work.step(
        ~limits.frame_web & ~limits.rules.isin(Rule.S19) & (limits.repair_mm > 0),
        "Least repair thickness", "t_gr_off", "{repair}", "{repair} mm", "{clause}",
        repair=limits.repair_mm,
        clause=np.array(["", str(repair)], dtype=object)[limits.rules.isin(*CSR_RULES) * 1],
    )  # fmt: skip
