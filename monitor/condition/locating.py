"""From the location that a file gave to the location on the member that it was matched to.

This is worked out afresh from the matches in force, so it is the same whenever they were made.
"""

import math
import re
from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.locations import Register, in_one_survey, listed
from monitor.vocabulary.arrays import Bools, Ints
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.locations import FACING, NEAR_FRAMES, Location, position_at_end, position_of
from monitor.vocabulary.names import name_key, space_key
from monitor.vocabulary.numbering import numbered
from monitor.vocabulary.terms import Side

_FRAME_IN_NAME = re.compile(r"\bfr (\d+(?:\.\d+)?)")


class Locator:
    """Rows have `named_id`, the part as their file named it, `part_id` and `location_id`."""

    def __init__(self, facts: Facts, target: "pd.Series[int]", readings: pd.DataFrame) -> None:
        self.register = Register()
        self._parts, self._stored = facts.parts, len(facts.locations)
        self._facing_several = _facing_several(readings, facts.locations.at_space, facts.parts)
        where = _without_facing(facts.locations, again=len(self._facing_several) > 0)
        self._given = listed(where)
        self._frames = where[["at_frame_from", "at_frame_to"]].to_numpy()
        self._spaces = np.array([space_key(it.at_space) for it in self._given], dtype=object)
        self._plain = np.array([self.register.number(it) for it in self._given], dtype=np.int64)
        self._sides = where.at_side.to_numpy(dtype=object)
        self._in_several = np.union1d(
            _in_several_spaces(readings, self._spaces), self._facing_several
        )
        self._by_name = _said_by_names(facts.parts, target)
        if side_by_side := self._side_by_side(readings):
            for at, name in facts.parts["member"][side_by_side].items():
                said = self._by_name.get(at, Location())
                self._by_name[at] = said._replace(at_spot=name.casefold())

    def ids(self, rows: pd.DataFrame) -> Ints:
        """Each row's location in `register`."""
        given, named = rows["location_id"].to_numpy(), rows["named_id"].to_numpy()
        if len(self._facing_several):
            given = given + self._stored * rows["part_id"].isin(self._facing_several).to_numpy()
        ids = self._plain[given]
        says_more = ~np.isnan(self._frames[:, 0]) | (self._spaces != "") | (self._sides != "")
        at = np.flatnonzero(says_more[given] | np.isin(named, list(self._by_name)))
        if len(at):
            pair, first = numbered(named[at], given[at])
            ids[at] = self._on_members(rows.iloc[at[first]], given[at[first]])[pair]
        return ids

    def _on_members(self, rows: pd.DataFrame, given: Ints) -> Ints:
        members = self._parts.loc[rows["part_id"], _EXTENT]
        said = zip(
            given.tolist(),
            _spans_member(self._frames[given], members).tolist(),
            _is_own_space(self._spaces[given], members, self._in_several).tolist(),
            (self._sides[given] == members["side"].to_numpy()).tolist(),
            map(self._by_name.get, rows["named_id"].tolist()),
            strict=True,
        )
        known: dict[Any, int] = {}
        return np.array(
            [known[it] if it in known else known.setdefault(it, self._number(*it)) for it in said],
            dtype=np.int64,
        )

    def _number(
        self, given: int, spans: bool, own_space: bool, own_side: bool, named: Location | None
    ) -> int:
        location = self._given[given]
        if own_side:
            location = location._replace(at_side="")
        if named is not None:
            framed = named if math.isnan(location.at_frame_from) else location
            location = location._replace(
                at_frame_from=framed.at_frame_from,
                at_frame_to=framed.at_frame_to,
                at_side=location.at_side or named.at_side,
                at_position=position_of(named.at_position, location.at_position),
                at_spot=f"{named.at_spot} {location.at_spot}".strip(),
            )
        # What is true of all of a member says nothing of where on it.
        if spans:
            location = location._replace(at_frame_from=math.nan, at_frame_to=math.nan)
        return self.register.number(location._replace(at_space="") if own_space else location)

    def _side_by_side(self, readings: pd.DataFrame) -> list[int]:
        """Matched names that one survey has at one location: they are different spots."""
        matched = readings["named_id"] != readings["part_id"]
        if not matched.any():
            return []
        rows = readings.loc[
            readings["part_id"].isin(readings["part_id"][matched]),
            ["part_id", "named_id", "date", "location_id"],
        ]
        rows = rows.assign(location_id=self.ids(rows)).drop_duplicates()
        pairs = rows[rows.named_id != rows.part_id].merge(rows, on=["part_id", "location_id"])
        pairs = pairs[pairs.named_id_x != pairs.named_id_y]
        # On another day, a reading under the member's own name is that location gauged again.
        two_names = (pairs.named_id_y != pairs.part_id) & in_one_survey(pairs.date_x, pairs.date_y)
        return sorted(set(pairs.named_id_x[two_names | (pairs.date_x == pairs.date_y)]))


_EXTENT = ["frame_from", "frame_to", "registered", "side", "form", "space_1", "space_2"]


def _said_by_names(parts: pd.DataFrame, target: "pd.Series[int]") -> dict[Any, Location]:
    """What a matched name adds to its member's: `Deck 2 fwd`, or the port side of a keel."""
    matched = target[target != target.index]
    columns = ["member", "side", "frame_from", "frame_to"]
    names, members = (parts.loc[ids, columns].itertuples() for ids in (matched.index, matched))
    said = {}
    pairs: list[tuple[Any, Any]] = list(zip(names, members, strict=True))
    for name, member in pairs:
        side = name.side if member.side == Side.CENTRE != name.side else ""
        own = position_at_end(f"the {member.member}").split()  # it may be called just `Bottom`
        position = " ".join(it for it in position_at_end(name.member).split() if it not in own)
        frame = math.nan
        is_long = abs(member.frame_to - member.frame_from) > NEAR_FRAMES
        if is_long and not _FRAME_IN_NAME.search(name_key(member.member)):
            found = _FRAME_IN_NAME.search(name_key(name.member))
            frame = float(found[1]) if found else frame
        if side or position or not math.isnan(frame):
            said[name.Index] = Location(frame, frame, at_side=side, at_position=position)
    return said


def _spans_member(frames: np.ndarray, members: pd.DataFrame) -> Bools:
    """Without a ship model a member reaches only as far as it was gauged, so one frame is kept."""
    first, last = frames.T
    ends = members[["frame_from", "frame_to"]].to_numpy()
    start, end = np.fmin(*ends.T), np.fmax(*ends.T)
    spans = (first <= start) & (end <= last)
    in_one_frame_space = (end - start <= 1) & (first <= end) & (start <= last)
    registered = members["registered"].to_numpy()
    wide = last - first > NEAR_FRAMES
    return np.asarray(np.where(registered, spans | in_one_frame_space, spans & wide))


def _without_facing(locations: pd.DataFrame, *, again: bool) -> pd.DataFrame:
    """Less the spaces that members only face; and then all `again`, with those as their space."""
    space = locations.at_space
    plain = locations.assign(at_space=space.mask(space.str.startswith(FACING), ""))
    if not again:
        return plain
    return pd.concat([plain, locations.assign(at_space=space.str.removeprefix(FACING))])


def _facing_several(readings: pd.DataFrame, spaces: "pd.Series[str]", parts: pd.DataFrame) -> Ints:
    """The parts whose Space 1 says where they were gauged, since they were gauged in another space
    too. A member's own two spaces are its two faces, and count as one."""
    if not spaces.str.startswith(FACING).any():
        return np.zeros(0, dtype=np.int64)
    number, keys = _space_keys(spaces.str.removeprefix(FACING)).factorize()
    space_no, part_id = number[readings["location_id"]], readings["part_id"].to_numpy()
    first = numbered(part_id, space_no)[1]
    rows = pd.DataFrame({"part_id": part_id[first], "space": keys[space_no[first]]})
    rows = rows[rows.space != ""]
    rows = rows[rows.part_id.duplicated(keep=False)]
    faces = [_space_keys(parts[it][rows.part_id]).to_numpy() for it in ("space_1", "space_2")]
    rows = rows.assign(space=rows.space.mask((rows.space == faces[0]) | (rows.space == faces[1])))
    rows = rows.drop_duplicates()
    return np.unique(rows.part_id[rows.part_id.duplicated()])


def _space_keys(spaces: "pd.Series[str]") -> "pd.Series[str]":
    return spaces.map({name: space_key(name) for name in spaces.unique()})


def _in_several_spaces(readings: pd.DataFrame, spaces: np.ndarray) -> Ints:
    """The parts that were gauged in more than one space under one name."""
    rows = readings.loc[(spaces != "")[readings["location_id"]], ["part_id", "named_id"]]
    space = pd.factorize(spaces)[0][readings["location_id"][rows.index]]
    rows = rows.assign(space=space).drop_duplicates()
    return np.asarray(rows["part_id"][rows["named_id"].duplicated()])


def _is_own_space(spaces: np.ndarray, members: pd.DataFrame, in_several: Ints) -> Bools:
    """A name from a TM form has its tank in it, and the ship model gives the spaces it faces."""
    own = (members["form"] != "").to_numpy() & ~members["registered"].to_numpy()
    own &= ~members.index.isin(in_several)
    for column in ("space_1", "space_2"):
        own |= (members["registered"] & (_space_keys(members[column]) == spaces)).to_numpy()
    return np.asarray(own & (spaces != ""))
