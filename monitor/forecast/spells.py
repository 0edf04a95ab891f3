"""A ship's gaugings, arranged as one row for each spell of steel at a location.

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
from monitor.vocabulary.tables import HISTORY, WHOLE, stacked, table
from monitor.vocabulary.terms import ONE_SURVEY_DAYS, Part

DAYS_A_YEAR = 365.25
UNDATED_AGE = 10.0  # taken as the age at the first survey of a ship with no delivery date
_KEPT_GAUGINGS = 8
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
    """The first rows are the steel now in the ship, in the order of their parts.

    Gaugings are in columns, with the latest last; an unused cell has no readings.
    """

    group: Ints
    born: Floats  # see `years`
    start_mm: Floats  # where not `start_known`, its first gauging stands in
    start_known: Bools
    renewed: Bools
    age: Floats
    loss_mm: Floats
    points: Floats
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
        return np.asarray(np.count_nonzero(self.points, axis=1))

    @cached_property
    def depth(self) -> int:
        """1, 2 or 3: how many surveys (or more) a fair share of the gauged steel has been in."""
        apart = np.diff(self.survey, axis=1) != 0
        surveys = 1 + np.count_nonzero(apart & (self.points[:, :-1] > 0), axis=1)
        return int(min(np.quantile(surveys[self.gaugings > 0], 0.8, method="lower"), 3))


def survey_numbers(when: Floats) -> Ints:
    """0 for the first survey, and so on. Days that follow closely are one survey."""
    days, day = np.unique(when, return_inverse=True)
    return np.asarray(
        np.cumsum(np.round(np.diff(days, prepend=days[:1]) * DAYS_A_YEAR) > ONE_SURVEY_DAYS)[day]
    )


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


def arrange(
    design: Design, history: pd.DataFrame, ungauged: pd.DataFrame, group: Ints
) -> tuple[Spells, pd.DataFrame]:
    """The spells, and what each of those now in the ship is: `part` (its row among the design's),
    `location_id`, `renewed`, and its `track` in `history`, or else -1 and its `steel_id`.

    `ungauged` is steel with no reading, with a `part_id`, and the `date` and `thickness_mm` of its
    renewal if it had one. Raises Refused if there is nothing to draw a trend from.
    """
    parts = design.parts
    history = history[history["gauged_mm"].notna()]
    if history.empty:
        raise Refused("There is no thickness reading to forecast from. Import a survey first.")
    when = years(history["date"])
    survey = survey_numbers(when)
    delivery = design.particulars.delivery_date
    if delivery is None and not survey.any():
        raise Refused(
            "One survey gives no rate without the ship's age. Give the delivery date on the Ship "
            "sheet, or import a second survey."
        )
    first_day = when.min()
    delivered = first_day - UNDATED_AGE if delivery is None else min(years(delivery), first_day)

    steel = _pieces_of_steel(parts.index, history, ungauged)
    keys = ["part_id", "track"]
    row = history[keys].merge(steel[keys].reset_index(), how="left")["index"].to_numpy()
    owner, born, new_mm = steel["part"].to_numpy(), years(steel["steel_since"]), steel["start_mm"]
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

    spells = Spells(
        group=group[owner],
        born=born,
        start_mm=start_mm,
        start_known=start_known,
        renewed=renewed,
        age=spread(np.maximum(when - born[row], 0)),
        loss_mm=spread(start_mm[row] - gauged_mm),
        points=spread(np.maximum(history["points"], 1)),
        survey=spread(survey).astype(np.int64),
        lowest_mm=lowest_mm,
    )
    columns = ["part", "location_id", "track", "steel_id", "renewed"]
    return spells, steel.assign(renewed=renewed).loc[~steel["ended"], columns]


def _pieces_of_steel(
    part_ids: "pd.Index[int]", history: pd.DataFrame, ungauged: pd.DataFrame
) -> pd.DataFrame:
    """A row for each spell, with one at least for every part, and the ended ones last."""
    tracks = history.drop_duplicates(["part_id", "track"])
    fitted = ungauged.assign(steel_since=ungauged["date"], start_mm=ungauged["thickness_mm"])
    bare = part_ids[
        ~part_ids.isin(pd.concat([tracks["part_id"][~tracks["ended"]], fitted["part_id"]]))
    ]
    columns = {**HISTORY, "steel_id": WHOLE}
    others = (table(columns, rows).assign(track=-1) for rows in (fitted, {"part_id": bare}))
    steel = stacked(table(columns, tracks), *others)
    steel["part"] = part_ids.get_indexer(pd.Index(steel["part_id"]))
    return steel.sort_values(["ended", "part", "track"], kind="stable", ignore_index=True)
