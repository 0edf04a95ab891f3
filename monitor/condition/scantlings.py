"""The as-built thicknesses and limits that can be used: as decided, and less those in doubt."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from monitor.condition import doubts
from monitor.condition.doubts import LIMITS, NO_DOUBTS
from monitor.condition.records import Records
from monitor.vocabulary.tables import stacked
from monitor.vocabulary.terms import DecisionKind


@dataclass(frozen=True)
class Scantlings:
    parts: pd.DataFrame  # the ship's, by part id
    stated: pd.DataFrame  # what reports state, with blanks for what cannot be right
    doubts: pd.DataFrame  # DOUBTS

    @property
    def as_built_mm(self) -> "pd.Series[float]":
        """By part id: the ship model's, or else the thickest that a report states."""
        own_mm = self.parts.as_built_mm
        outside = self.stated[~self.stated.part_id.isin(own_mm.index[self.parts.registered])]
        stated_mm = outside.groupby("part_id").as_built_mm.max().reindex(own_mm.index)
        return stated_mm.fillna(own_mm)

    @property
    def limit_mm(self) -> "pd.Series[float]":
        stated_mm = self.stated.groupby("part_id").given_renewal_mm.max()
        return self.parts.given_renewal_mm.fillna(stated_mm)


def scantlings_of(parts: pd.DataFrame, records: Records) -> Scantlings:
    built_mm, limit_mm = (
        _decided(records.decisions, kind) for kind in (DecisionKind.AS_BUILT, DecisionKind.LIMIT)
    )
    parts = _as_decided(parts, parts.index.to_series(), built_mm, limit_mm)
    stated = _as_decided(records.stated, records.stated.part_id, built_mm, limit_mm)
    in_model = parts.index[parts.registered]

    modelled = parts.loc[in_model.difference(built_mm.index), ["as_built_mm"]]
    modelled = modelled.reset_index(names="part_id")
    modelled = modelled[doubts.impossible_as_built(modelled, records.readings)]
    wrong = doubts.impossible_as_built(stated, records.readings)
    wrong &= ~stated.part_id.isin(built_mm.index)
    latest = _is_latest(stated, wrong, stated.as_built_mm.notna()) & ~stated.part_id.isin(in_model)
    found = [NO_DOUBTS, *map(doubts.doubted_as_built, (modelled, stated[latest]))]
    stated = stated.assign(as_built_mm=stated.as_built_mm.mask(wrong))

    wrong = doubts.impossible_limit(stated) & ~stated.part_id.isin(limit_mm.index)
    if wrong.any():
        latest = _is_latest(stated, wrong, stated[LIMITS].notna().any(axis=1))
        found.append(doubts.doubted_limits(stated[latest]))
        stated = stated.assign(**{name: stated[name].mask(wrong) for name in LIMITS})
    return Scantlings(parts, stated, stacked(*found))


def _decided(decisions: pd.DataFrame, kind: str) -> "pd.Series[float]":
    if decisions.empty:
        return decisions.value_mm
    own = decisions[decisions.kind == kind].sort_values("decision_id")
    return own.groupby("part_id").value_mm.last()


def _as_decided(
    rows: pd.DataFrame,
    part_id: "pd.Series[int]",
    built_mm: "pd.Series[float]",
    limit_mm: "pd.Series[float]",
) -> pd.DataFrame:
    if built_mm.empty and limit_mm.empty:
        return rows
    limited = part_id.isin(limit_mm.index)
    rows = rows.assign(**{name: rows[name].mask(limited, np.nan) for name in LIMITS})
    return rows.assign(
        as_built_mm=part_id.map(built_mm).fillna(rows.as_built_mm),
        given_renewal_mm=part_id.map(limit_mm).fillna(rows.given_renewal_mm),
    )


def _is_latest(
    stated: pd.DataFrame, wrong: "pd.Series[bool]", given: "pd.Series[bool]"
) -> "pd.Series[bool]":
    """Those of the `wrong` rows that no later report has put right."""
    if not wrong.any():
        return wrong
    return wrong & (
        stated.date == stated.date.where(given).groupby(stated.part_id).transform("max")
    )
