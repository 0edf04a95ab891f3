"""The findings that a file's remarks give rise to."""

import re

import numpy as np
import pandas as pd

from importers import values
from importers.files.sheet import Objects
from importers.members import Arrays
from importers.remarks import damage_in, said_of
from monitor.vocabulary.arrays import Ints
from monitor.vocabulary.files import FILE_FINDINGS
from monitor.vocabulary.locations import UNPLACED, Location
from monitor.vocabulary.tables import LOCATION, stacked, table
from monitor.vocabulary.terms import FindingKind, ReadingKind

_END = re.compile(r"\b(?:(forward|fwd)|aft)\b(?! of| peak)")
_IN_A_NAME = re.compile(r"holed|fractur|buckled|crack(?![ -]?(?:arrest|stop))")


def findings_of(
    entries: Arrays, read: Ints, readings: Arrays, locations: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """FILE_FINDINGS, and the file's locations with theirs added.

    `read` are the entries that became `readings`. A remark gives one finding for each part that
    it may be about.
    """
    notes = _with_damage_named(readings["note"], readings["point"], entries["member"][read])
    readings = readings | {"note": notes}
    noted = np.flatnonzero(notes != "")
    if "derived" in entries:
        noted = noted[entries["derived"][read][noted] == 0]
    noted = noted[[bool(damage_in(note).kind) for note in readings["note"][noted].tolist()]]
    if not len(noted):
        return table(FILE_FINDINGS), locations
    rows = pd.DataFrame({name: it[noted] for name, it in readings.items()}).assign(
        reading=noted, **{name: entries[name][read][noted] for name in ("reader", "row")}
    )
    sides = entries["column_side"][read][noted] if "column_side" in entries else [""] * len(noted)
    found = [damage_in(said_of(note, side)) for note, side in zip(rows["note"], sides, strict=True)]
    # A pit that was gauged is judged by its reading.
    judged = (rows["kind"] != ReadingKind.GENERAL) & rows["gauged_mm"].notna()
    rows = rows.assign(text=rows["note"], kind=[it.kind for it in found])
    rows = rows[(rows["kind"] != "") & ~(judged & (rows["kind"] == FindingKind.PITTING))]
    # A remark beside several columns of readings does not say which of them it is about.
    of_row = ["file_part", "reader", "row"]
    rows = rows.assign(spread=rows.groupby(of_row)["location_id"].transform("nunique") > 1)
    rows = rows.drop_duplicates([*of_row, "text"]).drop_duplicates(
        ["file_part", "location_id", "text"]
    )
    own = [
        _location(Location.of(locations.loc[at]), text, spread)
        for at, text, spread in zip(rows["location_id"], rows["text"], rows["spread"], strict=True)
    ]
    ids = len(locations) + np.arange(len(own))
    added = table(LOCATION, pd.DataFrame(own, columns=Location._fields))
    findings = table(FILE_FINDINGS, rows.assign(location_id=ids)).reset_index(drop=True)
    return findings, stacked(locations, added)


def _with_damage_named(notes: Objects, *columns: Objects) -> Objects:
    """`Plate 3 (holed)` is a remark too. Few words count here: a `Bent plate` is no damage."""
    notes = notes.copy()
    for column in columns:
        if named := {it for it in pd.unique(column) if _IN_A_NAME.search(it.lower())}:
            for at in np.flatnonzero(pd.Index(column).isin(named)).tolist():
                notes[at] = "; ".join(filter(None, (notes[at], column[at])))
    return notes


def _location(of_reading: Location, remark: str, spread: bool) -> Location:
    """The frames or the end that a remark names win over those of its reading."""
    frames, end = values.frames_named(remark), _END.search(values.plain(remark))
    position = ("forward" if end[1] else "aft") if end else ""
    if frames or spread:
        first, last = frames or (np.nan, np.nan)
        return UNPLACED._replace(
            at_frame_from=first,
            at_frame_to=last,
            at_space=of_reading.at_space,
            at_position=position,
        )
    if position and position not in of_reading.at_position:
        return of_reading._replace(at_position=position, at_spot="")
    return of_reading
