"""What to renew at a docking, so that the ship stays within its limits until a later day."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd

from monitor.forecast.sections import Section
from monitor.girder.measured import BY_DOUBLERS
from monitor.planning import crops
from monitor.planning.crops import Stretch
from monitor.planning.tariff import Tariff
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan import cautions
from monitor.usecases.plan.basis import Basis, basis_of, best_pct
from monitor.usecases.plan.forecast import last_known, remember_few
from monitor.usecases.plan.items import Cut, counts_at, cuts_of, items_of
from monitor.usecases.plan.proposal import propose
from monitor.usecases.plan.results import (
    CONFIDENCE,
    GIRDER,
    ITEMS,
    NEAR_MISSES,
    Draft,
    Plan,
    Reason,
    Terms,
)
from monitor.usecases.plan.totals import Uncertain, extras, steel_by_year, totals
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.tables import table
from monitor.vocabulary.terms import Status

__all__ = ["CONFIDENCE", "GIRDER", "ITEMS", "Plan", "Reason", "plan", "steel_by_year"]

_NEAR_MISS = 0.2  # of the accepted risk


def plan(
    assessment: Assessment,
    docking: date,
    until: date,
    confidence: float = CONFIDENCE,
    today: date | None = None,
) -> Plan:
    """The proposed list, with its verdict.

    A ship that cannot be forecast gets the steel that is below its limits now, and a warning.
    """
    terms = Terms(docking, until, confidence)
    return remember_few(
        assessment,
        "plans",
        (terms, today),
        lambda: judged(assessment, proposed(assessment, terms), today),
    )


def proposed(assessment: Assessment, terms: Terms) -> Draft:
    def compute() -> Draft:
        basis = basis_of(assessment, terms)
        proposal = propose(basis)
        return Draft(terms, items_of(basis, proposal.cuts), proposal.girder_excess)

    return remember_few(assessment, "proposals", terms, compute)


def judged(assessment: Assessment, draft: Draft, today: date | None = None) -> Plan:
    """The ticked rows as they stand, against all that is now on record.

    Without `today`, the plan runs from the latest survey or renewal.
    """
    basis, terms = basis_of(assessment, draft.terms), draft.terms
    tariff = Tariff.of(assessment.particulars.inputs)
    items = draft.rows[draft.rows["ticked"]]
    items = items.assign(cost=tariff.item_costs(items))
    to_do = items[items["done_on"].isna()]
    cuts = cuts_of(basis, to_do)
    surely, perhaps = _taken_in(basis, cuts)
    listed = cautions.Listed(basis, to_do, _girder(basis, cuts), surely, perhaps)
    breaches, doubts = list(cautions.breaches(listed)), list(cautions.doubts(listed))
    start = max(filter(None, [today, last_known(assessment)]))
    waiting = list(cautions.before_docking(listed)) if terms.docking > start else []
    past = []
    if today and terms.docking < today and len(to_do):
        past = [f"The docking of {terms.docking} is in the past. Check the date."]
    after = False if breaches else None if doubts else True
    why = [*breaches, *doubts] if breaches else [f"Why it is not known: {it}" for it in doubts]

    uncertain = _uncertain(basis, items, perhaps)
    whole, by_space, by_grade, by_thickness = (
        totals(uncertain, by) for by in (None, "space", "grade", "insert_mm")
    )
    worked = by_space[by_space["mass_kg"] > 0]
    lots = tariff.small_lot_charges(worked["mass_kg"].to_numpy())

    def total(name: str, more: float = 0.0) -> float | None:
        value = float(whole[name].sum(skipna=False)) + more
        return None if math.isnan(value) else float(round(value, 2))

    return Plan(
        ship=assessment.particulars,
        docking=terms.docking,
        until=terms.until,
        confidence=terms.confidence,
        items=table(ITEMS, items),
        near_misses=_near_misses(basis, perhaps),
        girder=listed.girder,
        by_space=by_space,
        by_grade=by_grade,
        by_thickness=by_thickness,
        mass_kg=total("mass_kg"),
        mass_low_kg=total("mass_low_kg"),
        mass_high_kg=total("mass_high_kg"),
        mass_reach_kg=total("mass_kg", _beyond_kg(basis, to_do)),
        cost=total("cost", lots.sum()),
        cost_low=total("cost_low", lots[worked["mass_low_kg"].to_numpy() > 0].sum()),
        cost_high=total("cost_high", lots.sum()),
        tariff=tariff,
        unweighed=int(whole["unweighed"].sum()),
        never_gauged=assessment.counts[Status.NOT_GAUGED],
        no_limit=assessment.counts[Status.NO_LIMIT],
        within_limits=False if waiting else after,
        after_docking=after,
        dock_by=cautions.when_to_dock(basis, start) if waiting else None,
        warnings=(*past, *why, *waiting, *cautions.reservations(listed)),
        notes=tuple(
            note for note in cautions.notes(listed, draft.girder_excess) if note not in doubts
        ),
    )


def _by_member(cuts: Sequence[Cut]) -> dict[int, list[Cut]]:
    found = defaultdict(list)
    for cut in cuts:
        found[cut.member].append(cut)
    return found


def _taken_in(basis: Basis, cuts: Sequence[Cut]) -> tuple[Bools, Bools]:
    """The spots that surely lie in an insert, and those that may."""
    surely, perhaps = (np.zeros(len(basis.spots), dtype=np.bool_) for _ in range(2))
    for member, own in _by_member(cuts).items():
        full = crops.united(cut.stretch for cut in own if not cut.narrowed)
        for spot, at in basis.spots_of(member):
            surely[spot] = any(stretch.holds(at) for stretch in full)
            perhaps[spot] = any(cut.stretch.overlaps(at) for cut in own)
    return surely, perhaps


def renewed_at(basis: Basis, section: Section, cuts: Sequence[Cut]) -> Bools:
    """For each of the ship's parts, whether these cuts make it new in this section."""
    renewed, by_member = np.zeros(len(basis.parts), dtype=np.bool_), _by_member(cuts)
    for row in section.rows.tolist():
        renewed[row] = counts_at(basis, section, by_member[basis.layout.member_of[row]])
    return renewed


def _cut_at(basis: Basis, section: Section, cuts: Sequence[Cut]) -> Bools:
    cut = renewed_at(basis, section, cuts)
    for one in cuts:
        if one.stretch.aft <= section.frame <= one.stretch.fore and not one.narrowed:
            cut[basis.layout.rows_of[one.member]] = True
    return cut


def _girder(basis: Basis, cuts: Sequence[Cut]) -> pd.DataFrame:
    """The full check, run on the finished list."""
    rows = []
    for prospect in basis.prospects:
        section = prospect.section
        renewed = renewed_at(basis, section, cuts), _cut_at(basis, section, cuts)
        margins = zip(
            section.checks,
            basis.at_docking[section],
            basis.unrepaired[section],
            # An insert that is too short to count still moves the neutral axis.
            np.min([best_pct(prospect.margins(one)) for one in renewed], axis=0).tolist(),
            strict=True,
        )
        for check, docking_pct, without_pct, margin_pct in margins:
            # The plan does not count on the doublers that put a check in doubt.
            in_doubt = check.doubt not in ("", BY_DOUBLERS)
            untold = math.isnan(margin_pct) or (in_doubt and margin_pct >= 0)
            rows.append(
                {
                    "section": section.name,
                    "criterion": check.name,
                    "measured_pct": check.margin_pct,
                    "at_docking_pct": docking_pct,
                    "without_plan_pct": without_pct,
                    "with_plan_pct": margin_pct,
                    "passed": None if untold else margin_pct >= 0,
                    "rule": check.rule,
                    "note": check.note if untold else "",
                }
            )
    return table(GIRDER, rows)


def _uncertain(basis: Basis, items: pd.DataFrame, taken_in: Bools) -> Uncertain:
    """A forecast insert proves to be needed if any spot in it proves to be below its limit."""
    risk = basis.risk
    sample = dict(zip(risk.spots.tolist(), range(len(risk.spots)), strict=True))
    numbers = items["number"]
    certain = items["reason"].isin([Reason.BELOW, Reason.GIRDER, Reason.CHOSEN, Reason.BUTT])
    certain |= items["done_on"].notna() | ~items["member_id"].isin(basis.layout.rows_of)
    doubtful = items[~numbers.isin(numbers[certain])]
    needed = np.ones((len(items), risk.below.shape[1]), dtype=np.bool_)
    rows_of = pd.Series(np.arange(len(items))).groupby(numbers.to_numpy()).indices
    for number, cut in zip(doubtful["number"].unique(), cuts_of(basis, doubtful), strict=True):
        inside = (spot for spot, at in basis.spots_of(cut.member) if cut.stretch.overlaps(at))
        own = [sample[spot] for spot in inside if spot in sample]
        needed[rows_of[number]] = risk.below[own].any(axis=0)
    left = ~taken_in[risk.spots]
    return Uncertain(items, needed, *extras(basis.assessment, risk.spots[left], risk.below[left]))


def _beyond_kg(basis: Basis, items: pd.DataFrame) -> float:
    """The further steel, if the wastage runs on to the next sound readings."""
    layout, further = basis.layout, []
    open_ended = items[items["member_id"].isin(items["member_id"][items["gauge_at"] != ""])]
    listed = _by_member(cuts_of(basis, open_ended))
    reaches = defaultdict(list)
    ends = (open_ended[name].tolist() for name in ("member_id", "reach_from", "reach_to"))
    for member, aft, fore in zip(*ends, strict=True):
        if aft < fore and member in listed:
            reaches[member].append(Stretch(aft, fore))
    for member, own in reaches.items():
        for reach in crops.united(own):
            rest = crops.without(reach, [cut.stretch for cut in listed[member]])
            further += [(row, *piece) for piece in rest for row in layout.rows_of[member]]
    if not further:
        return 0.0
    rows, aft, fore = map(np.array, zip(*further, strict=True))
    return float(np.nansum(basis.kg_per_m[rows] * layout.lengths_m(rows, aft, fore)))


def _near_misses(basis: Basis, taken_in: Bools) -> pd.DataFrame:
    near = ~taken_in & ~basis.failing & (basis.chance > _NEAR_MISS * (1 - basis.terms.confidence))
    rows = basis.parts.iloc[basis.spot_row[near]][["member", "side", "part", "renewal_mm"]].assign(
        found=basis.spots["location"].to_numpy()[near],
        lowest_mm=basis.spots["lowest_mm"].to_numpy()[near],
        renewal_due=basis.due[near],
        probability_renew=np.round(basis.chance[near], 4),
    )
    return table(NEAR_MISSES, rows).sort_values("probability_renew", ascending=False, kind="stable")
