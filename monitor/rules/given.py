"""Limits that the drawings or a gauging report state, and the rule that each part comes under."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from monitor.rules import inputs
from monitor.rules.bands import CSR_RULES, NET_RULES, Rule, rule_word, with_rule
from monitor.rules.facts import SHELL, Site
from monitor.rules.ship_facts import LAST_OLD_DELIVERY
from monitor.rules.steel import Answers, Steel, Texts, Words, first_known, only
from monitor.rules.wastage import allowable_loss_mm, show_loss
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, Floats, settled
from monitor.vocabulary.rule_words import AS_THE_SHIP, FIRST_CSR_CONTRACT
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.terms import CSR_RULE_SETS, Category, LimitSource, ShipType

_SIDE_PLATING = (Category.SIDE_SHELL, Category.HOPPER, Category.TOPSIDE)
S31_PLATING = (*SHELL, *_SIDE_PLATING)  # under S31 these keep their general allowance
# The rules go by the contract date, which may lie some years before the delivery.
_NEW_BULK_CARRIERS = date(1998, 7, 1)
_ALL_HATCH_COVERS = date(2012, 7, 1)


@dataclass(frozen=True)
class Given:
    renewal_mm: Floats  # from whichever figure governs
    by_addition: Bools  # that figure is a corrosion addition
    source: Texts
    stated: Bools  # a figure is there, though it may give no limit without the as-built thickness


def written_rules(steel: Steel) -> Words:
    return steel.words("rule").reworded(rule_word)


def is_container_ship(steel: Steel) -> bool:
    ship = steel.ship
    return ship.ship_type == ShipType.CONTAINER_SHIP and ship.rule_set not in CSR_RULE_SETS


def given_limits(steel: Steel, work: Working) -> Given:
    """A renewal thickness wins. Of a max diminution and an addition, the stricter counts."""
    written = written_rules(steel)
    stated_mm, addition_mm = steel.figure("given_renewal_mm"), steel.figure("given_addition_mm")
    pct, plus_mm = steel.figure("max_loss_pct"), steel.figure("max_loss_mm")
    loss_mm = allowable_loss_mm(steel.as_built_mm, pct, plus_mm)
    # Under the net rules an addition gives t_net, and on a container ship it is a design value.
    gives_limit = ~written.isin(*NET_RULES)
    if is_container_ship(steel):
        gives_limit = written.isin(*CSR_RULES)
    after_loss_mm = settled(steel.as_built_mm - loss_mm)
    after_addition_mm = only(gives_limit, settled(steel.offered_mm - addition_mm))
    renewal_mm = first_known(settled(stated_mm), np.fmax(after_loss_mm, after_addition_mm))

    stated, has_addition = ~np.isnan(stated_mm), gives_limit & ~np.isnan(addition_mm)
    by_addition = ~stated & has_addition & ~(after_loss_mm > after_addition_mm)
    by_loss = ~stated & ~by_addition & ~(np.isnan(pct) & np.isnan(plus_mm))
    sources = np.array([str(LimitSource.DRAWINGS), str(LimitSource.REPORT)], dtype=object)
    source = sources[steel.parts["limits_from_report"].to_numpy(dtype=np.int64)]

    at = {"ren": renewal_mm, "source": source, "built": steel.as_built_mm}
    name, result, cited = "Renewal thickness", "{ren} mm", "from the {source}"
    work.step(stated, name, "t_ren, as stated", "{ren}", result, cited, **at)
    show_loss(by_loss, steel, pct, plus_mm, source, work)
    work.step(
        by_loss, name, "t_ren = t_as_built - a", "{built} - {loss}", result, cited,
        loss=loss_mm, **at,
    )  # fmt: skip
    work.step(
        by_addition, name, "t_ren = t_gr_off - t_c", "{offered} - {addition}", result,
        "t_c from the {source}", offered=steel.offered_mm, addition=addition_mm, **at,
    )  # fmt: skip
    work.warn(
        stated & (np.fmax(after_loss_mm, after_addition_mm) - renewal_mm > 0.0500001),
        "The stated renewal thickness is used, though the max diminution or corrosion addition "
        "gives a higher one.",
    )
    return Given(renewal_mm, by_addition, source, stated | by_addition | by_loss)


def member_rules(site: Site, given: Given) -> Words:
    """The member's own rule, or else the ship's, or else the one that its figures imply."""
    steel = site.steel
    rules = written_rules(steel)
    open_ = rules.isin("")
    if steel.ship.rule_set:
        net_scantlings = np.full(steel.count, steel.ship.rule_set in CSR_RULE_SETS)
    else:
        net_scantlings = given.by_addition | ~np.isnan(steel.figure("given_renewal_mm"))
        net_scantlings &= ~steel.words("rule").isin(AS_THE_SHIP) & _may_be_csr(steel.ship)
    rules = with_rule(with_rule(rules, open_, Rule.GROSS), open_ & net_scantlings, Rule.CSR)

    beside = steel.number(inputs.BESIDE_FRAME)
    if rules.isin(Rule.S31).any():
        shell = rules.isin(Rule.S31) & site.is_a(*S31_PLATING)
        rules = with_rule(rules, shell | (rules.isin(Rule.GROSS) & (beside == 1)), Rule.S31_PLATING)
    if rules.isin(Rule.CSR).any() and not steel.is_tanker:
        rules = _side_structure(site, rules, beside)
    return rules


def _may_be_csr(ship: Particulars) -> bool:
    """The CSR cover bulk carriers from 90 m and oil tankers from 150 m, ordered from 2006."""
    shortest_m = 150 if ship.ship_type == ShipType.OIL_TANKER else 90
    return (
        ship.ship_type in ("", ShipType.BULK_CARRIER, ShipType.OIL_TANKER)
        and (ship.rule_length_m or shortest_m) >= shortest_m
        and (ship.delivery_date or date.max) >= FIRST_CSR_CONTRACT
    )


def _side_structure(site: Site, rules: Words, beside: Answers) -> Words:
    """The CSR parts whose pits come, or may come, under 8.2.1 of UR Z10.2 and Z10.5."""
    steel, csr, untold = site.steel, rules.isin(Rule.CSR), np.isnan(beside)
    may_be_bulk = steel.is_bulk_carrier or not steel.ship.ship_type
    in_hold = site.fact("in_hold")
    may_be_in_hold = first_known(in_hold, float(may_be_bulk)) == 1
    # The shell of a double side has frames too, though it faces no hold.
    plating = site.is_a(*_SIDE_PLATING) & may_be_in_hold
    plating |= site.is_a(Category.SIDE_SHELL) & may_be_bulk
    bracket, unsorted = site.is_a(Category.BRACKET), site.is_a("")
    frame = site.is_a(Category.HOLD_FRAME) | (bracket & (beside == 1))
    if (bracket | unsorted).any():
        frame |= (bracket | unsorted) & (site.fact("frame_zone") >= 0)
    may_be_frame = (bracket & may_be_in_hold) | (unsorted & (in_hold == 1))
    rules = with_rule(rules, csr & plating & untold, Rule.CSR_SIDE)
    rules = with_rule(rules, csr & may_be_frame & untold, Rule.CSR_IN_HOLD)
    rules = with_rule(rules, csr & (beside == 1), Rule.CSR_BESIDE)
    return with_rule(rules, csr & frame, Rule.CSR_FRAME)


def warn_of_stricter_rules(site: Site, rules: Words, work: Working) -> None:
    """Members left to a general allowance, that a unified requirement may cover."""
    steel, delivered = site.steel, site.steel.ship.delivery_date
    open_ = rules.isin(Rule.GROSS) & written_rules(steel).isin("")
    open_ &= np.isnan(steel.figure("given_renewal_mm"))
    open_ &= ~steel.parts["limits_from_report"].to_numpy(dtype=bool)
    bulk = steel.is_bulk_carrier
    s21_from = _NEW_BULK_CARRIERS if bulk else _ALL_HATCH_COVERS
    hatches = [Category.HATCH_COVER, Category.HATCH_COVER_STIFFENER]
    if not is_container_ship(steel):  # S21 leaves a container ship's coamings to class
        hatches += [Category.HATCH_COAMING, Category.COAMING_STAY]
    for rule, may_apply, categories in (
        ("S18 or S19", bulk, (Category.CORRUGATED_BULKHEAD,)),
        ("S21", (delivered or date.max) >= s21_from, hatches),
        ("S31", bulk and (delivered or date.min) < LAST_OLD_DELIVERY, (Category.HOLD_FRAME,)),
    ):
        work.warn(
            open_ & may_apply & site.is_a(*categories),
            f"If UR {rule} applies, write it as the Rule: it may be stricter.",
        )


def unknown_rule(steel: Steel) -> Bools:
    return steel.words("rule").test(
        lambda word: word.strip() not in ("", AS_THE_SHIP) and not rule_word(word)
    )
