"""A ship's gaugings, arranged as one row for each spell of steel.

A spell runs from delivery, or a renewal, to the next renewal. Steel that has since been cut out
keeps its row: it was the worst of its group, and leaving it out would flatter the rest.
"""

from dataclasses import dataclass, fields, replace
from datetime import date
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from monitor.forecast.priors import SPACE_COATING_LIFE
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.ships import Design
from monitor.vocabulary.terms import Part, RepairKind

DAYS_A_YEAR = 365.25
UNDATED_AGE = 10.0  # taken as the age at the first survey of a ship with no delivery date
_KEPT_GAUGINGS = 8
ONE_SURVEY_YEARS = 0.25  # days no further apart than this belong to one survey
_EPOCH = np.datetime64("1970-01-01")

Days = date | ArrayLike  # one day, or one for each part


def years(days: Days) -> Floats:
    """Dates as years since 1970; NaN for NaT."""
    since = np.asarray(days, dtype="datetime64[D]") - _EPOCH
    return np.asarray(since / np.timedelta64(1, "D") / DAYS_A_YEAR)


def dates(since_1970: Floats) -> NDArray[np.datetime64]:
    """The inverse of `years`; NaT for NaN or infinity."""
    days = np.where(np.isfinite(since_1970), np.round(since_1970 * DAYS_A_YEAR), np.nan)
    return np.asarray(_EPOCH + days.astype("timedelta64[D]"), dtype="datetime64[s]")


@dataclass(frozen=True)
class Spells:
    """The first rows are the steel now in the ship, in the order of its parts.

    Gaugings are in columns, with the latest last; an unused cell has no figures.
    """

    group: Ints
    born: Floats  # see `years`
    start_mm: Floats  # where not `start_known`, its first gauging stands in
    start_known: Bools
    renewed: Bools
    age: Floats
    loss_mm: Floats
    figures: Floats
    survey: Ints
    lowest_mm: Floats  # of its latest gauging; NaN if it has none

    def __getitem__(self, rows: Ints | slice) -> "Spells":
        return replace(self, **{f.name: getattr(self, f.name)[rows] for f in fields(self)})

    def __len__(self) -> int:
        return len(self.group)

    @classmethod
    def unworn(cls, groups: int) -> "Spells":
        """A piece of new steel, of no thickness, for each group."""
        nil, cells, yes = np.zeros(groups), np.zeros((groups, 1)), np.ones(groups, dtype=np.bool_)
        survey = cells.astype(np.int64)
        return cls(np.arange(groups), nil, nil, yes, yes, cells, cells, cells, survey, nil)

    @property
    def gaugings(self) -> Ints:
        return np.asarray(np.count_nonzero(self.figures, axis=1))

    @cached_property
    def depth(self) -> int:
        """1, 2 or 3: how many surveys (or more) a fair share of the gauged steel has been in."""
        apart = np.diff(self.survey, axis=1) != 0
        surveys = 1 + np.count_nonzero(apart & (self.figures[:, :-1] > 0), axis=1)
        return int(min(np.quantile(surveys[self.gaugings > 0], 0.8, method="lower"), 3))


def survey_numbers(when: Floats) -> Ints:
    """0 for the first survey, and so on. Days that follow closely are one survey."""
    days, day = np.unique(when, return_inverse=True)
    return np.asarray(np.cumsum(np.diff(days, prepend=days[:1]) > ONE_SURVEY_YEARS)[day])


def like_members(design: Design) -> tuple[Ints, Floats]:
    """Each part's group, and each group's own coating life (NaN if it has none)."""
    parts = design.parts
    one, other = parts["space_1"].to_numpy(object), parts["space_2"].to_numpy(object)
    # A member that only a TM form names has no space, but has its tank or strake as `group`.
    one = np.where((one == "") & (other == ""), parts["group"].to_numpy(object), one)
    codes, spaces = pd.factorize(np.concatenate([one, other]), sort=True)
    faces = np.sort(codes.reshape(2, -1), axis=0)
    category = pd.factorize(parts["category"], sort=True)[0]
    key = ((category * len(spaces) + faces[0]) * len(spaces) + faces[1]) * 2
    key += (parts["part"] == Part.FLANGE).to_numpy()
    _, first, group = np.unique(key, return_index=True, return_inverse=True)
    stated = dict(zip(design.spaces["space"], design.spaces["inputs"], strict=True))
    life = np.array([SPACE_COATING_LIFE.number(stated.get(space)) for space in spaces])
    return group, np.fmin(life[faces[0, first]], life[faces[1, first]])


def arrange(design: Design, history: pd.DataFrame, renewals: pd.DataFrame, group: Ints) -> Spells:
    """Raises Refused if there is nothing to draw a trend from."""
    parts, count = design.parts, len(design.parts)
    history = history[history["gauged_mm"].notna()]
    if history.empty:
        raise Refused("There is no thickness reading to forecast from. Import a survey first.")
    when, since = years(history["date"]), years(history["steel_since"])
    part = parts.index.get_indexer(pd.Index(history["part_id"]))
    survey = survey_numbers(when)
    delivery = design.particulars.delivery_date
    if delivery is None and not survey.any():
        raise Refused(
            "One survey gives no rate without the ship's age. Give the delivery date on the Ship "
            "sheet, or import a second survey."
        )
    first_day = when.min()
    delivered = first_day - UNDATED_AGE if delivery is None else min(years(delivery), first_day)

    renewed_at, renewed_mm = _last_renewals(parts.index, renewals)
    current = np.nan_to_num(since, nan=-np.inf) >= np.nan_to_num(renewed_at[part], nan=-np.inf)
    old = np.flatnonzero(~current)
    _, first_old, old_row = np.unique(
        np.column_stack([part[old], np.nan_to_num(since[old])]),
        axis=0,
        return_index=True,
        return_inverse=True,
    )
    row = part.copy()
    row[old] = count + old_row.ravel()
    owner = np.concatenate([np.arange(count), part[old[first_old]]])
    born = np.concatenate([renewed_at, since[old[first_old]]])
    new_mm = np.concatenate([renewed_mm, history["start_mm"].to_numpy()[old[first_old]]])
    renewed = np.isfinite(born)
    start_mm = np.where(np.isfinite(new_mm), new_mm, parts["as_built_mm"].to_numpy()[owner])
    born = np.where(renewed, born, delivered)

    order = np.lexsort((when, row))
    gauged_mm = history["gauged_mm"].to_numpy()
    total = np.bincount(row, minlength=len(owner))
    end = np.cumsum(total)
    gauged = total > 0
    # With no delivery date, the loss before a first gauging is no evidence of a rate.
    start_known = np.isfinite(start_mm) & (renewed | ~gauged | (delivery is not None))
    first_mm, lowest_mm = np.full((2, len(owner)), np.nan)
    first_mm[gauged] = gauged_mm[order[(end - total)[gauged]]]
    lowest_mm[gauged] = history["lowest_mm"].to_numpy()[order[end[gauged] - 1]]
    start_mm = np.where(start_known | ~gauged, start_mm, first_mm)

    width = min(int(total.max()), _KEPT_GAUGINGS)
    column = width - (end[row[order]] - np.arange(len(order)))
    kept, column = order[column >= 0], column[column >= 0]

    def spread(values: ArrayLike) -> Floats:
        cells = np.zeros((len(owner), width))
        cells[row[kept], column] = np.asarray(values)[kept]
        return cells

    return Spells(
        group=group[owner],
        born=born,
        start_mm=start_mm,
        start_known=start_known,
        renewed=renewed,
        age=spread(np.maximum(when - born[row], 0)),
        loss_mm=spread(start_mm[row] - gauged_mm),
        figures=spread(np.maximum(history["figures"], 1)),
        survey=spread(survey).astype(np.int64),
        lowest_mm=lowest_mm,
    )


def _last_renewals(parts: "pd.Index[int]", renewals: pd.DataFrame) -> tuple[Floats, Floats]:
    renewed = renewals[renewals["kind"] == RepairKind.RENEWAL].sort_values("date", kind="stable")
    last = renewed.drop_duplicates("part_id", keep="last").set_index("part_id").reindex(parts)
    return years(last["date"]), last["thickness_mm"].to_numpy()
