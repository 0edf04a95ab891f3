"""The columns of the tables that pass between rooms.

Blank text is "", never NaN. An unknown number is NaN and an unknown date NaT. Words from `terms`
are held as their string values. `inputs` is a dictionary (see `inputs`), or None.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

TEXT, NUMBER, WHOLE, FLAG, DATE, ANY = "str", "float64", "int64", "bool", "datetime64[s]", "object"
Columns = Mapping[str, str]

CELL: Columns = {"sheet": TEXT, "cell": TEXT}

# Where on its member something lies: see `locations.Location`.
LOCATION: Columns = {
    "at_frame_from": NUMBER,
    "at_frame_to": NUMBER,
    "at_section": TEXT,
    "at_space": TEXT,
    "at_side": TEXT,
    "at_position": TEXT,
    "at_spot": TEXT,
}

# What drawings, or a gauging report, state for a part.
# Max diminution is max_loss_pct % of the as-built thickness plus max_loss_mm; either may be NaN.
SCANTLINGS: Columns = {
    "as_built_mm": NUMBER,
    "voluntary_mm": NUMBER,
    "given_addition_mm": NUMBER,  # corrosion addition
    "given_renewal_mm": NUMBER,  # renewal or minimum thickness; t_REN on form TM7 S31
    "given_substantial_mm": NUMBER,  # top of the band above it; t_COAT on form TM7 S31
    "max_loss_pct": NUMBER,
    "max_loss_mm": NUMBER,
}

MEMBER: Columns = {
    "member": TEXT,
    "side": TEXT,
    "category": TEXT,
    "frame_from": NUMBER,
    "frame_to": NUMBER,
    "space_1": TEXT,
    "space_2": TEXT,
    "profile": TEXT,
    "grade": TEXT,
    "length_m": NUMBER,
    "breadth_m": NUMBER,
    "rule": TEXT,  # the Rule column: a rule for this member alone, such as S31
    # Known only for members that a TM form named:
    "form": TEXT,  # TM1, TM2(i), TM2(ii), TM3 ... TM7, TM7 S31
    "group": TEXT,  # the context in its name: strake, tank, transverse section, group row
    "label": TEXT,  # its row's own words, without that context
    "item": TEXT,  # its "No. or letter" alone
}

# One row a part. (member, side, part) is unique; P/S is already two members.
PARTS: Columns = {**MEMBER, "part": TEXT, **SCANTLINGS}

# A ship's parts as calculations get them, indexed by part id.
DESIGN_PARTS: Columns = {
    "member_id": WHOLE,
    **PARTS,
    "inputs": ANY,  # the member's
    "registered": FLAG,  # false for a part known only from gauging reports
    "limits_from_report": FLAG,  # the given_* and max_loss_* figures are a report's, not drawings'
}

# What is known of each part on a day, indexed by part id.
CONDITION: Columns = {
    "gauged_mm": NUMBER,  # its mean in force: see `condition.summary`
    "lowest_mm": NUMBER,  # of all that is in force, however old
    "gauged_on": DATE,  # of the latest reading or renewal in force
    "basis": TEXT,  # "gauging", "renewal" or ""
    "mark": TEXT,  # the worst Mark in force
    "renewed_on": DATE,  # blank while any of its original steel is left
    "renewed_mm": NUMBER,
    "renewed_grade": TEXT,
    "replaced_mm": NUMBER,  # the last lowest figure of the steel that was cut out
    "doubler_mm": NUMBER,  # doublers fitted since its last renewal
}

# A row names its part in one of three ways. In a file it has `file_part`, a row of that file's
# parts. On record it has `named_id`, the ship's part of that name. Once assessed it also has
# `part_id`, the part that the name is matched to.
READING: Columns = {
    "point": TEXT,  # as it was written; only `location_id` and `point_no` count
    "location_id": WHOLE,  # in its file's or its ship's locations; 0 is unplaced
    # Rows of one day and location that share it are spots of one point mean, and 0 stands alone.
    # It is negative where a file has just one of them, so that most surveys need no grouping.
    "point_no": WHOLE,
    "kind": TEXT,
    "gauged_mm": NUMBER,  # NaN when not gauged; `note` then says what the cell held
    "intensity_pct": NUMBER,  # pitting
    "extent_mm": NUMBER,  # corroded height of an edge, or breadth of a groove
    "mark": TEXT,
    "note": TEXT,
    **CELL,
}

DEFECTS: Columns = {"part_id": WHOLE, **READING}

# One row for each track and survey day, in date order. A track is the general readings of one
# piece of steel at one location, with its spots taken together.
HISTORY: Columns = {
    "part_id": WHOLE,
    "track": WHOLE,  # tells a part's tracks apart
    "location_id": WHOLE,
    "date": DATE,
    "gauged_mm": NUMBER,  # their mean, made like for like with the track's latest day
    "lowest_mm": NUMBER,
    "points": WHOLE,
    "steel_since": DATE,  # the renewal that these readings follow; NaT for the original steel
    "start_mm": NUMBER,  # that renewal's thickness; NaN for the original steel
    "ended": FLAG,  # the track has no reading in force, as when its steel was cut out
}

# With no location, frames or size, a repair is of the whole part.
RENEWAL: Columns = {
    "date": DATE,
    "kind": TEXT,
    "thickness_mm": NUMBER,  # NaN where a report marks it renewed and gives none: as built
    "grade": TEXT,
    "point": TEXT,  # as it was written
    "location_id": WHOLE,  # of that Point
    "frame_from": NUMBER,
    "frame_to": NUMBER,
    "length_m": NUMBER,
    "breadth_m": NUMBER,
    "note": TEXT,
}
# `gauged_after`: that day's readings are of the new steel, as when a report marks them renewed.
RENEWALS: Columns = {"renewal_id": WHOLE, "part_id": WHOLE, **RENEWAL, "gauged_after": FLAG}

SPACES: Columns = {"space": TEXT, "type": TEXT}
COATINGS: Columns = {"space": TEXT, "condition": TEXT, "note": TEXT}

SECTIONS: Columns = {
    "section": TEXT,
    "x_m": NUMBER,
    "frame": NUMBER,
    "span_m": NUMBER,
    "swbm_hog_knm": NUMBER,  # positive
    "swbm_sag_knm": NUMBER,  # negative
    "swsf_kn": NUMBER,
}

# The whole section: a P/S member is already two rows, the starboard one mirrored to y < 0.
GEOMETRY: Columns = {
    "section": TEXT,
    "member": TEXT,
    "side": TEXT,
    "y1_m": NUMBER,
    "z1_m": NUMBER,
    "y2_m": NUMBER,
    "z2_m": NUMBER,
    "radius_m": NUMBER,
    "frame_spacing_m": NUMBER,
    "zone": TEXT,
}

# An owner's own tables. `purpose` is "class" (the ship's wastage table) or "owner" (stricter
# limits, shown apart). A blank `part` stands for every part.
WASTAGE: Columns = {
    "purpose": TEXT,
    "category": TEXT,
    "part": TEXT,
    "max_loss_pct": NUMBER,
    "max_loss_mm": NUMBER,
}

_BLANK: dict[str, Any] = {
    TEXT: "",
    NUMBER: np.nan,
    WHOLE: 0,
    FLAG: False,
    DATE: np.datetime64("NaT"),
    ANY: None,
}
_TYPES = {dtype: pd.api.types.pandas_dtype(dtype) for dtype in _BLANK}
_BLANK_TEXT = pd.Series([""], dtype=TEXT).array


def table(columns: Columns, data: Any = None) -> pd.DataFrame:
    """A table of exactly these columns and types, from anything that DataFrame takes.

    Columns and cells that are missing become blank. The index of `data` is kept.
    """
    if data is None or (isinstance(data, list) and not data):
        return _empty(tuple(columns.items())).copy(deep=False)
    given = data if isinstance(data, pd.DataFrame) else pd.DataFrame(data)
    typed = {}
    for name, dtype in columns.items():
        if name not in given:
            typed[name] = _blank_column(dtype, given.index)
            continue
        column = given[name]
        if dtype == ANY:
            column = column.astype(object).where(column.notna(), None)
        elif dtype in (TEXT, FLAG) and column.hasnans:
            column = column.astype(object).where(column.notna(), _BLANK[dtype])
        typed[name] = column if column.dtype == _TYPES[dtype] else column.astype(_TYPES[dtype])
    return pd.DataFrame(typed, index=given.index, copy=False)


@cache
def _empty(columns: tuple[tuple[str, str], ...]) -> pd.DataFrame:
    """Most of a ship's tables are empty, and pandas takes milliseconds to make one."""
    return table(dict(columns), pd.DataFrame())


def checked(columns: Columns, rows: pd.DataFrame) -> pd.DataFrame:
    """These columns of `rows`. Unlike `table` it fills nothing in: a gap is a fault in the code."""
    for name, dtype in columns.items():
        if name not in rows or rows[name].dtype != _TYPES[dtype]:
            raise TypeError(f"The table needs a column {name} of type {dtype}.")
    return rows[list(columns)]


def _blank_column(dtype: str, index: "pd.Index[Any]") -> "pd.Series[Any]":
    if dtype == TEXT:
        return pd.Series(_BLANK_TEXT.take(np.zeros(len(index), np.intp)), index, copy=False)
    blank = np.full(len(index), _BLANK[dtype], dtype=dtype)
    return pd.Series(blank, index, dtype=_TYPES[dtype], copy=False)


def numbered_locations(rows: pd.DataFrame | None = None) -> pd.DataFrame:
    """LOCATION by id. Number 0 is unplaced, and these follow it."""
    return stacked(table(LOCATION, {"at_spot": [""]}), table(LOCATION, rows))


def stacked(*frames: pd.DataFrame) -> pd.DataFrame:
    """Tables with the first one's columns, one under the other and numbered afresh."""
    filled = [frame[frames[0].columns] for frame in frames if len(frame)]
    return pd.concat(filled or frames[:1], ignore_index=True)


def differing(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Which cells differ between two tables of one shape. Two unknowns are the same."""
    return (old != new) & ~(old.isna() & new.isna())
