"""The state of a ship's steel on a day. Every verdict, section and forecast is derived from it."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd

from monitor.condition import doubts, steel
from monitor.condition.locations import neighbours
from monitor.condition.observations import observations_of, worst_marks
from monitor.condition.records import Records, decided, on_record
from monitor.condition.scantlings import Scantlings, scantlings_of
from monitor.vocabulary.arrays import Ints, settled
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.numbering import numbered
from monitor.vocabulary.tables import (
    CELL,
    DATE,
    FLAG,
    LOCATION,
    NUMBER,
    TEXT,
    WHOLE,
    Columns,
    checked,
    stacked,
    table,
)
from monitor.vocabulary.terms import DecisionKind, ReadingKind, RepairKind

# What is in force: a row for each part, location and kind, with its own date and source cell.
STATE: Columns = {
    "part_id": WHOLE,
    "location_id": WHOLE,
    **LOCATION,
    "kind": TEXT,  # a ReadingKind
    "basis": TEXT,  # "gauging", or "renewal" for new steel that has not been gauged
    "date": DATE,
    "gauged_mm": NUMBER,  # the mean of that day's point means there
    "lowest_mm": NUMBER,
    "points": WHOLE,
    "mark": TEXT,
    "doubted": FLAG,  # then the thickness is as written, and counts for nothing
    "steel_id": WHOLE,  # in `repairs`; 0 for the original steel
    "steel_since": DATE,
    "file_id": WHOLE,  # with `position` and the cell, of the lowest reading
    "position": WHOLE,
    **CELL,
}


@dataclass(frozen=True, eq=False)
class State:
    """Shared through a cache: never change its tables."""

    records: Records = field(repr=False)
    scantlings: Scantlings = field(repr=False)
    # Those of the records, with `steel_id`, `new_mm`, `doubted`, `set_aside` and `observation`
    readings: pd.DataFrame = field(repr=False)
    observations: pd.DataFrame = field(repr=False)  # OBSERVATIONS, in force or not
    # `steel.repairs`, with `cut_out`, and `gauged` once a reading has been taken on its steel
    repairs: pd.DataFrame = field(repr=False)
    findings: pd.DataFrame = field(repr=False)  # with `cut_out`
    decisions: pd.DataFrame = field(repr=False)  # with `cut_out`
    doubts: pd.DataFrame = field(repr=False)  # DOUBTS

    @property
    def locations(self) -> pd.DataFrame:
        return self.records.locations

    @cached_property
    def defects(self) -> pd.DataFrame:
        """The readings of pits, edges and grooves that are in force."""
        found = self.observations[~self.observations.general & self.observations.in_force]
        rows = self.readings.iloc[found.row].assign(gauged_mm=found.believed_mm.to_numpy())
        return rows[rows.gauged_mm.notna() | (rows.intensity_pct > 0) | (rows.extent_mm > 0)]

    @cached_property
    def rows(self) -> pd.DataFrame:
        """STATE, by part and then along it."""
        return self.rows_of(self.observations, self.repairs)

    def rows_of(self, observations: pd.DataFrame, repairs: pd.DataFrame) -> pd.DataFrame:
        """STATE, of some of the observations and repairs."""
        rows = stacked(self._gauged(observations[observations.in_force]), _fitted(repairs))
        where = self.locations[list(LOCATION)].iloc[rows.location_id].set_axis(rows.index)
        since = self.repairs.date.reindex(rows.steel_id).to_numpy()
        rows = rows.assign(**where, steel_since=since)
        return checked(STATE, rows).sort_values(
            ["part_id", "at_frame_from", "location_id", "kind", "date"], ignore_index=True
        )

    def _gauged(self, found: pd.DataFrame) -> pd.DataFrame:
        found = found.sort_values("gauged_mm", kind="stable")
        sources = self.readings[["kind", "position", *CELL]].iloc[found.row].set_axis(found.index)
        found = found.join(sources)
        keys = (found.part_id, found.location_id, found.kind.factorize()[0], found.doubted)
        site, lowest = numbered(*map(np.asarray, keys), days_of(found))
        at_site, marked = found.gauged_mm.groupby(site), (found.mark != "").to_numpy()
        rows = found.iloc[lowest].reset_index(drop=True)
        rows = rows.assign(
            basis="gauging",
            lowest_mm=rows.gauged_mm,
            gauged_mm=settled(at_site.mean()),
            points=at_site.count(),
            mark=worst_marks(found.mark[marked], site[marked]),
        )
        return table(STATE, rows)


def days_of(rows: pd.DataFrame) -> Ints:
    return np.asarray(rows.date.to_numpy().astype("datetime64[D]").view(np.int64))


def ungauged(repairs: pd.DataFrame) -> pd.DataFrame:
    """The renewals that still stand for their steel's thickness."""
    return repairs[(repairs.kind == RepairKind.RENEWAL) & ~repairs.cut_out & ~repairs.gauged]


def _fitted(repairs: pd.DataFrame) -> pd.DataFrame:
    rows = ungauged(repairs).reset_index(names="steel_id")
    thickness = {"gauged_mm": rows.thickness_mm, "lowest_mm": rows.thickness_mm}
    return table(STATE, rows.assign(kind=ReadingKind.GENERAL.value, basis="renewal", **thickness))


def state_on(facts: Facts, day: date | None) -> State:
    """With no day, from all that is on record."""
    records = on_record(facts, day)
    scantlings = scantlings_of(records.parts, records)
    readings, findings, as_built_mm = records.readings, records.findings, scantlings.as_built_mm

    near = neighbours(readings, records.locations)
    repairs = steel.repairs(records, records.parts, as_built_mm)
    decisions = records.decisions
    located = (readings, repairs, findings, decisions)
    sites = pd.concat([rows[["part_id", "location_id"]] for rows in located])
    taken = steel.taken_in(repairs, sites, records.locations, near)

    readings = readings.assign(**steel.steel_of(readings, readings.date, taken))
    readings = _with_doubts(readings, records, scantlings, repairs, as_built_mm)
    observations, of_reading = observations_of(readings, near, records.decisions)
    in_doubt = observations.row[observations.doubted & observations.in_force]

    # A crack that was seen on the day of a renewal may be in the new steel.
    evening = findings.date + pd.Timedelta(hours=13)
    return State(
        records=records,
        scantlings=scantlings,
        readings=readings.assign(observation=of_reading),
        observations=observations,
        repairs=repairs.assign(
            cut_out=steel.steel_of(repairs, repairs.moment, taken).cut_out,
            gauged=_gauged_since(repairs, observations, taken),
        ),
        findings=findings.assign(cut_out=steel.steel_of(findings, evening, taken).cut_out),
        decisions=decisions.assign(
            cut_out=steel.steel_of(decisions, decisions.date, taken).cut_out
        ),
        doubts=stacked(scantlings.doubts, doubts.doubted_readings(readings.iloc[in_doubt])),
    )


def _with_doubts(
    readings: pd.DataFrame,
    records: Records,
    scantlings: Scantlings,
    repairs: pd.DataFrame,
    as_built_mm: "pd.Series[float]",
) -> pd.DataFrame:
    at = as_built_mm.index.get_indexer(pd.Index(readings.part_id))
    insert_mm = np.append(np.nan, repairs.thickness_mm)[readings.steel_id]
    new_mm = np.fmax(as_built_mm.to_numpy()[at], insert_mm)
    # Thicker steel that was fitted on the day of a survey may have been gauged after.
    built_mm = as_built_mm.reindex(repairs.part_id).to_numpy()
    if len(thicker := repairs[repairs.thickness_mm > built_mm]):
        own = readings.loc[readings.part_id.isin(thicker.part_id), ["part_id", "date"]]
        pairs = own.reset_index().merge(thicker, on="part_id", suffixes=("", "_fitted"))
        pairs = pairs[(pairs.date_fitted == pairs.date) & (pairs.kind == RepairKind.RENEWAL)]
        np.fmax.at(new_mm, pairs["index"].to_numpy(), pairs.thickness_mm.to_numpy())
    limit_mm = scantlings.limit_mm.to_numpy(np.float64)[at] if np.isnan(new_mm).any() else new_mm
    doubted = doubts.too_thick(readings.gauged_mm.to_numpy(), new_mm, np.asarray(limit_mm))
    set_aside = readings.index.isin(
        decided(readings, records.decisions, DecisionKind.SET_ASIDE).index
    )
    return readings.assign(
        new_mm=new_mm, doubted=doubted & ~readings.confirmed & ~set_aside, set_aside=set_aside
    )


def _gauged_since(
    repairs: pd.DataFrame, observations: pd.DataFrame, taken: pd.DataFrame
) -> np.ndarray:
    """Two records of one day's renewal are gauged together."""
    if taken.empty:
        return np.zeros(len(repairs), dtype=bool)
    on_new = observations[(observations.steel_id > 0) & observations.general]
    read = on_new.loc[on_new.believed_mm.notna(), ["part_id", "location_id", "steel_id"]]
    read = read.assign(moment=repairs.moment.reindex(read.steel_id).to_numpy())
    return repairs.index.isin(taken.merge(read.drop(columns="steel_id")).steel_id)
