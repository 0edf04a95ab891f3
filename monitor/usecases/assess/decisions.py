"""What a surveyor's decisions mean for a ship: accepted parts, and conditions of class."""

from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.rulings import ACCEPT, CONDEMN, DEFER, Effect, under
from monitor.condition.verdicts import judged_locations
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.locations import Location
from monitor.vocabulary.terms import Status

UNJUDGED = (Status.NO_LIMIT, Status.NOT_GAUGED)


def named_rulings(assessment: Assessment) -> pd.DataFrame:
    return assessment.rulings.join(assessment.parts[["member", "side", "part"]], on="part_id")


def conditions_of_class(assessment: Assessment) -> pd.DataFrame:
    """The deferred repairs that are not yet made, soonest first. Those that lapsed are due now."""
    rows = named_rulings(assessment)
    rows = rows[(rows.kind == DEFER) & rows.effect.isin([Effect.IN_FORCE, Effect.LAPSED])]
    return rows.sort_values("due", kind="stable")


def in_force(assessment: Assessment, kind: str) -> pd.DataFrame:
    rows = assessment.rulings
    return rows[(rows.kind == kind) & (rows.effect == Effect.IN_FORCE)]


def locations_of(assessment: Assessment, part_ids: Any) -> pd.DataFrame:
    """`Assessment.locations` of a few parts, which is quick on a large ship."""
    state = assessment.state
    own = (rows[rows.part_id.isin(part_ids)] for rows in (state.observations, state.repairs))
    return judged_locations(state.rows_of(*own), assessment.parts)


def _left_over(assessment: Assessment, rulings: pd.DataFrame, sites: pd.DataFrame) -> set[int]:
    """The parts with a site that none of these decisions is about."""
    reached = np.zeros(len(sites), dtype=bool)
    for ruling in rulings.itertuples():
        reached |= under(ruling, sites, assessment.state.locations)
    return set(sites.part_id[~reached])


def accepted_parts(assessment: Assessment) -> set[int]:
    """Those that no rule could judge, of which she has accepted every unjudged location."""
    accepted, parts = in_force(assessment, ACCEPT), assessment.parts
    unjudged = parts.index[(parts.status == Status.NO_LIMIT) & (parts.doubt == "")]
    if not (ids := set(accepted.part_id) & set(unjudged)):
        return set()
    sites = locations_of(assessment, ids)
    return ids - _left_over(assessment, accepted, sites[sites.status.isin(UNJUDGED)])


def deferred_parts(assessment: Assessment) -> set[int]:
    """Those whose every failing or condemned location has a condition of class in force."""
    deferred = in_force(assessment, DEFER)
    if deferred.empty:
        return set()
    sites = locations_of(assessment, deferred.part_id)
    failing = [sites[sites.status == Status.RENEW], in_force(assessment, CONDEMN)]
    wanting = pd.concat([rows[["part_id", "location_id"]] for rows in failing])
    # A part may fail as a whole, such as by its mean, with no one location to blame.
    whole = set(deferred.part_id[deferred.location_id == 0])
    return whole | (set(wanting.part_id) - _left_over(assessment, deferred, wanting))


def own_location(assessment: Assessment, location_id: int) -> Location:
    return Location.of(assessment.state.locations.iloc[location_id])


def not_deferred(assessment: Assessment) -> pd.DataFrame:
    """The parts to renew that no condition of class covers in full."""
    parts = assessment.parts
    return parts[(parts["status"] == Status.RENEW) & ~parts.index.isin(deferred_parts(assessment))]
