"""The transverse section at which a reading was taken: its belt. Pure functions on frames.

Forms TM2 and TM3 say it in their headings, and any report may say it in a Point.
"""

import math
import re
from itertools import count

import pandas as pd

from monitor.vocabulary.terms import SECTION_FORMS

_SECTION = re.compile(
    r"(?:transverse )?section[ :,]*(?:at )?"
    r"(?:(?:frame|fr|#)[ .:]*(?:no\.? ?)?(?P<frame>-?\d+(?:\.\d+)?)|(?:no\.? ?)?(?P<number>\d+))",
    re.IGNORECASE,
)


def in_points(points: "pd.Series[str]") -> pd.DataFrame:
    """`belt` and `frame`, by each Point that names a section: `Section Fr.80`, `Section 2`."""
    found = {point: it for point in points.unique() if (it := _SECTION.match(point))}
    frames = [float(it["frame"] or math.nan) for it in found.values()]
    belts = [
        _called(frame, f"Transverse section {it['number']}")
        for it, frame in zip(found.values(), frames, strict=True)
    ]
    return pd.DataFrame({"belt": belts, "frame": frames}, pd.Index(list(found), dtype=str)).astype(
        {"belt": str, "frame": float}
    )


def as_points(rows: pd.DataFrame) -> "pd.Series[str]":
    """The Points of rows `with_belts`, worded so that each names its belt."""
    said = in_points(rows["point"])
    own = rows[(rows["belt"] != "") & ~rows["point"].isin(said.index)]
    belts = own.drop_duplicates("belt")
    taken = set(said["belt"])
    numbers = (number for number in count(1) if f"Transverse section {number}" not in taken)
    named = {
        belt: f"Section {next(numbers)}" if math.isnan(frame) else f"Section Fr.{frame:g}"
        for belt, frame in zip(belts["belt"], belts["frame"], strict=True)
    }
    points = own["belt"].map(named).astype(str) + (", " + own["point"]).str.removesuffix(", ")
    return points.reindex(rows.index).fillna(rows["point"])


def by_name(rows: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    """`rows` with the belt that each one's name gives. `named` is the register."""
    as_named = named.loc[rows["named_id"], ["frame_from", "group", "side"]]
    belts = [
        _called(frame, group or "Transverse section")
        for frame, group in zip(as_named["frame_from"], as_named["group"], strict=True)
    ]
    frame, side = as_named["frame_from"].to_numpy(), as_named["side"].to_numpy()
    return rows.assign(belt=pd.array(belts, dtype=str), frame=frame, side=side)


def at_sections(readings: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    """Those readings that have a belt. On most ships they are few."""
    on_forms = readings["named_id"].isin(named.index[named["form"].isin(SECTION_FORMS)])
    rows = readings[on_forms | readings["point"].isin(in_points(readings["point"]).index)]
    return with_belts(rows, rows, named)


def with_belts(rows: pd.DataFrame, readings: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    """Some of a ship's `readings`, or figures of them, with `belt` and `frame` where known."""
    said = in_points(rows["point"]).reindex(rows["point"]).set_axis(rows.index)
    headed = _on_forms(readings, named).reindex(rows["named_id"]).set_axis(rows.index)
    return rows.assign(
        belt=said["belt"].fillna(headed["belt"]).fillna(""),
        frame=said["frame"].where(said["belt"].notna(), headed["frame"]),
    )


def _on_forms(readings: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    """The belt of each name on the section forms, by `named_id`."""
    on_forms = readings["named_id"].isin(named.index[named["form"].isin(SECTION_FORMS)])
    if not on_forms.any():
        return pd.DataFrame({"belt": pd.Series(dtype=str), "frame": pd.Series(dtype=float)})
    rows = readings.loc[on_forms, ["file_id", "part_id", "named_id"]].drop_duplicates()
    rows = by_name(rows.sort_values("named_id"), named)
    # With no frame numbers, a part that comes twice in a file was gauged at two sections.
    again = rows.groupby(["file_id", "part_id", "side", "belt"]).cumcount() * rows["frame"].isna()
    rows["belt"] = rows["belt"].mask(again > 0, rows["belt"] + " " + (again + 1).astype(str))
    return rows.drop_duplicates("named_id", keep="last").set_index("named_id")[["belt", "frame"]]


def _called(frame: float, otherwise: str) -> str:
    return otherwise if math.isnan(frame) else f"Frame {frame:g}"
