"""When two locations on a member are the same one. Nothing else may judge that."""

import numpy as np
import pandas as pd

from monitor.vocabulary.arrays import Bools, Ints
from monitor.vocabulary.locations import NEAR_FRAMES, Location
from monitor.vocabulary.names import location_key, space_key, spot_key
from monitor.vocabulary.tables import LOCATION, WHOLE, Columns, stacked, table
from monitor.vocabulary.terms import ONE_SURVEY_DAYS

# By location id, with one row for all spellings of a location. Number 0 is unplaced.
LOCATIONS: Columns = {
    **LOCATION,
    "space_no": WHOLE,  # 0 for none
    "words_no": WHOLE,  # the same where section, side, position and spot all agree
}
_NO_NEIGHBOURS = table(dict.fromkeys(["part_id", "later", "earlier"], WHOLE))


def covers(locations: pd.DataFrame, later: Ints, earlier: Ints) -> Bools:
    """For each pair of location ids: does a reading at `later` stand for one at `earlier`?

    All that either says must agree, with frames no more than NEAR_FRAMES apart. So an unplaced
    reading covers only an unplaced one, and is covered by no other.
    """

    def both(column: str) -> tuple[np.ndarray, np.ndarray]:
        values = locations[column].to_numpy()
        return values[later], values[earlier]

    def near(column: str) -> Bools:
        new, old = both(column)
        return np.asarray((np.abs(new - old) <= NEAR_FRAMES) | (np.isnan(new) & np.isnan(old)))

    same_frames = near("at_frame_from") & near("at_frame_to")
    same_words = np.equal(*both("words_no"))
    new_space, old_space = both("space_no")
    # A report that names the tank at a frame says no less than one that gave the frame alone.
    adds_space = (old_space == 0) & ~np.isnan(both("at_frame_from")[1])
    return np.asarray(same_frames & same_words & ((new_space == old_space) | adds_space))


def in_way(locations: pd.DataFrame, frame: float) -> Bools:
    """Which locations count at a frame: the tolerance is that of `covers`."""
    first, last = locations["at_frame_from"].to_numpy(), locations["at_frame_to"].to_numpy()
    return np.asarray((first - NEAR_FRAMES <= frame) & (frame <= last + NEAR_FRAMES))


def neighbours(readings: pd.DataFrame, locations: pd.DataFrame) -> pd.DataFrame:
    """`part_id`, `later` and `earlier`: two locations on a part of which one covers the other.

    A survey that lists both frames has told them apart, and then neither does. Of frames that
    one day told apart, a later reading covers only the one that is nearest.
    """
    ids = np.flatnonzero(locations["at_frame_from"].notna())
    if len(ids) < 2:
        return _NO_NEIGHBOURS
    framed = pd.DataFrame({"id": ids, "words_no": locations["words_no"].to_numpy()[ids]})
    pairs = framed.merge(framed, on="words_no")
    later, earlier = pairs["id_x"].to_numpy(), pairs["id_y"].to_numpy()
    kept = (later != earlier) & covers(locations, later, earlier)
    if not kept.any():
        return _NO_NEIGHBOURS
    pairs = pd.DataFrame({"later": later[kept], "earlier": earlier[kept]})
    listed = readings.loc[
        readings["location_id"].isin(pairs.to_numpy().ravel()), ["part_id", "date", "location_id"]
    ].drop_duplicates()
    as_later, as_earlier = (listed.rename(columns={"location_id": name}) for name in pairs)
    on_parts = as_later[["part_id", "later"]].drop_duplicates().merge(pairs)
    on_parts = on_parts.merge(as_earlier[["part_id", "earlier"]].drop_duplicates())
    frames = locations[["at_frame_from", "at_frame_to"]].to_numpy()
    offset = frames[on_parts["earlier"]] - frames[on_parts["later"]]
    read = on_parts.assign(away=np.abs(offset).sum(axis=1), frame=offset.sum(axis=1))
    read = read.reset_index().merge(as_earlier)
    both = read[read.away > 0].merge(as_later, on=["part_id", "later"], suffixes=("", "_later"))
    rivals = read.merge(read, on=["part_id", "later", "date"], suffixes=("", "_other"))
    nearer = (rivals.away_other <= rivals.away) & (rivals.frame_other != rivals.frame)
    apart = [*both["index"][in_one_survey(both.date, both.date_later)], *rivals["index"][nearer]]
    return on_parts[~on_parts.index.isin(apart)]


def in_one_survey(one: "pd.Series[pd.Timestamp]", other: "pd.Series[pd.Timestamp]") -> Bools:
    """By their days alone, so that it does not matter how a docking was split into files."""
    return np.asarray((one - other).abs().dt.days <= ONE_SURVEY_DAYS)


def listed(locations: pd.DataFrame) -> list[Location]:
    return list(map(Location, *(locations[name].tolist() for name in LOCATION)))


def with_locations(held: pd.DataFrame, more: pd.DataFrame) -> tuple[pd.DataFrame, Ints]:
    """A ship's stored locations with these added, and the id that each of these has there."""
    ids = {repr(location): at for at, location in enumerate(listed(held))}
    found = np.array([ids.setdefault(repr(it), len(ids)) for it in listed(more)], dtype=np.int64)
    numbers, first = np.unique(found, return_index=True)
    added = more.iloc[first[numbers >= len(held)]]
    return (stacked(held, added) if len(added) else held), found


class Register:
    """Numbers locations as they come, with one number for all spellings."""

    def __init__(self) -> None:
        self._ids = {location_key(Location()): 0}
        self._locations = [Location()]

    def number(self, location: Location) -> int:
        found = self._ids.setdefault(location_key(location), len(self._locations))
        if found == len(self._locations):
            self._locations.append(location)
        # The spelling that is shown must not depend on which file came first.
        self._locations[found] = min(self._locations[found], location, key=repr)
        return found

    def __getitem__(self, location_id: int) -> Location:
        return self._locations[location_id]

    def table(self) -> pd.DataFrame:
        """LOCATIONS."""
        spaces = [space_key(it.at_space) for it in self._locations]
        words = [
            repr((it.at_section, it.at_side, it.at_position, spot_key(it.at_spot)))
            for it in self._locations
        ]
        rows = pd.DataFrame(self._locations, columns=list(LOCATION))
        numbers = (pd.factorize(np.array(keys, dtype=object))[0] for keys in (spaces, words))
        return table(LOCATIONS, rows.assign(space_no=next(numbers), words_no=next(numbers)))
