"""What restores a section: the criterion that fails first, and the docking plan's steel there."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.forecast.sections import Drawn
from monitor.girder.properties import section_properties
from monitor.planning.girders import Prospect
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.basis import Basis, basis_of, best_pct, usual_terms
from monitor.usecases.plan.docking import proposed, renewed_at
from monitor.usecases.plan.forecast import measured
from monitor.usecases.plan.items import counts_at, cuts_of
from monitor.usecases.plan.results import Draft
from monitor.vocabulary.arrays import Floats
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import ANY, FLAG, NUMBER, TEXT, WHOLE, Columns, table

RENEWALS: Columns = {
    "number": WHOLE,  # in the plan's steel list
    "member": TEXT,
    "side": TEXT,
    "part_ids": ANY,
    "estimated": FLAG,  # it was not gauged: gauge it before ordering steel
    "frame_from": NUMBER,
    "frame_to": NUMBER,
    "length_m": NUMBER,
    "mass_kg": NUMBER,
    "gain_pct": NUMBER,  # in the margin of the criterion that `Repair.aim` names, as gauged
    "gain_pct_per_t": NUMBER,
    "z_deck_gain_m3": NUMBER,
    "z_bottom_gain_m3": NUMBER,
}


@dataclass(frozen=True, eq=False)
class Repair:
    aim: str  # the in-service criterion that fails first; blank if none can be told
    members: pd.DataFrame  # RENEWALS, by gain for each tonne
    note: str


def girder_repair(assessment: Assessment, section: str, today: date | None = None) -> Repair:
    """On the dates with which a new docking plan starts."""
    try:
        basis = basis_of(
            assessment, usual_terms(assessment, assessment.on or today or date.today())
        )
    except Refused as refusal:
        return Repair("", table(RENEWALS), str(refusal))
    terms = basis.terms
    # One frame may be tested both in a drawn section's shape and by its flange areas.
    own = [one for one in basis.prospects if one.section.name == section]
    prospect = min(own, key=lambda one: not basis.falls_short(one.section), default=None)
    aim = _first_to_fail(basis, prospect) if prospect else None
    if prospect is None or aim is None:
        return Repair("", table(RENEWALS), "No criterion of this section can be worked out.")
    name = prospect.section.checks[aim].name
    until = "as gauged" if basis.no_forecast else f"until {terms.until}"
    if not basis.falls_short(prospect.section):
        margin_pct = basis.unrepaired[prospect.section][aim]
        note = f"No steel is needed here: {until}, the least margin is {margin_pct:+.2f}%."
        return Repair(name, table(RENEWALS), note)
    draft = proposed(assessment, terms)
    members = _members(basis, prospect, aim, draft)
    renewed = renewed_at(basis, prospect.section, cuts_of(basis, draft.rows))
    met = not any(pct < 0 for pct in best_pct(prospect.margins(renewed)))
    mass_t = members["mass_kg"].sum(skipna=False) / 1000
    note = (
        f"The docking plan for {terms.docking} has {counted(len(members), 'insert')} here"
        + f" ({mass_t:,.1f} t)" * bool(mass_t > 0)
        + (
            f", to meet the criteria {until}."
            if met
            else ". That is not enough: the section needs more steel."
        )
    )
    return Repair(name, members, note)


def _first_to_fail(basis: Basis, prospect: Prospect) -> int | None:
    """Each margin is taken to fall in a straight line, from as gauged to the end of the plan."""
    section = prospect.section
    end_pct = np.array(basis.unrepaired[section])
    if np.isnan(end_pct).all():
        return None
    now_pct = np.array(best_pct([routes[:, 0] - 1 for routes in section.ratios(_now(prospect))]))
    if not (end_pct < 0).any():
        return int(np.nanargmin(end_pct))
    when = np.where(now_pct < 0, now_pct, now_pct / np.maximum(now_pct - end_pct, 1e-9))
    return int(np.nanargmin(np.where(end_pct < 0, when, np.nan)))


def _now(prospect: Prospect) -> Floats:
    return np.asarray(prospect.section.now_mm, dtype=np.float64)[None]


def _members(basis: Basis, prospect: Prospect, aim: int, draft: Draft) -> pd.DataFrame:
    section, now_mm = prospect.section, _now(prospect)
    member_at = np.array(basis.layout.member_of)[section.rows]
    near = draft.rows[draft.rows["member_id"].isin(member_at)]
    numbers = [
        number
        for number, cut in zip(near["number"].unique(), cuts_of(basis, near), strict=True)
        if counts_at(basis, section, [cut])
    ]
    rows = near[near["number"].isin(numbers)]
    gauged = pd.Series(measured(basis.assessment), basis.parts.index)
    rows = rows.assign(part_ids=rows.index, estimated=~gauged.loc[rows.index].to_numpy())
    first = ("member_id", "member", "side", "frame_from", "frame_to", "length_m")
    members = rows.groupby("number", as_index=False).agg(
        {**dict.fromkeys(first, "first"), "part_ids": tuple, "estimated": "any", "mass_kg": "sum"}
    )
    own = member_at == members["member_id"].to_numpy()[:, None]
    states = np.vstack([now_mm, np.where(own, prospect.insert_mm, now_mm)])
    ratio = section.ratios(states)[aim].max(axis=0)
    mass_kg = members["mass_kg"].where(members["mass_kg"] > 0)
    gain_pct = 100 * (ratio[1:] - ratio[0])
    members = members.assign(
        mass_kg=mass_kg, gain_pct=gain_pct, gain_pct_per_t=1000 * gain_pct / mass_kg
    )
    if isinstance(section, Drawn):
        found = section_properties(section.model, states)
        members["z_deck_gain_m3"] = found.z_deck_m3[1:] - found.z_deck_m3[0]
        members["z_bottom_gain_m3"] = found.z_bottom_m3[1:] - found.z_bottom_m3[0]
    ranked = members.sort_values(["gain_pct_per_t", "gain_pct"], ascending=False, ignore_index=True)
    return table(RENEWALS, ranked)
