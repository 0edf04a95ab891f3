"""Where steel lies on a ship's own drawing, and how it stands."""

import numpy as np
import pandas as pd

from monitor.condition.locations import covers, listed
from monitor.condition.matching import matched_part_ids
from monitor.usecases.assess import maps
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.evidence import layout_of
from monitor.vocabulary.drawings import Drawing, Pin, Scale
from monitor.vocabulary.locations import Location
from monitor.vocabulary.names import location_key
from monitor.vocabulary.ordering import in_number_order
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import FLAG, NUMBER, TEXT, WHOLE, Columns, table
from monitor.vocabulary.terms import STATUS_RANK, Status

# By the pin's order among the drawing's.
PLACED: Columns = {
    "part_id": WHOLE,  # after matching
    "member_id": WHOLE,
    "member": TEXT,
    "side": TEXT,
    **dict.fromkeys(("x0", "y0", "x1", "y1", "frame_from", "frame_to"), NUMBER),
    "of_reading": FLAG,
    "location": TEXT,
}
PINS: Columns = {
    **PLACED,  # `part_id` is now that of the member's worst part
    "status": TEXT,
    "lowest_mm": NUMBER,
    "colour": TEXT,
    "sign": TEXT,
}


def strakes(assessment: Assessment) -> "pd.Series[str]":
    """The name of each strake and stiffener that has frames, by the id of a part of it."""

    def compute() -> "pd.Series[str]":
        layout, parts, names = layout_of(assessment), assessment.parts, {}
        members = dict.fromkeys(np.array(layout.member_of)[layout.framed].tolist())
        sides = parts["side"].tolist()
        for run in dict.fromkeys(map(layout.run, members)):
            row, (aft, *_, fore) = layout.rows_of[run[0]][0], layout.butts(run)
            names[parts.index[row]] = (
                f"{layout.strake(run[0])} ({sides[row]}), Fr.{aft:g} to {fore:g}"
            )
        return pd.Series(names, dtype=str).sort_values(key=in_number_order)

    return assessment.remember("strakes", compute)


def along_strake(
    assessment: Assessment, part_id: int, scale: Scale, through: tuple[float, float]
) -> list[Pin]:
    """A line for each member of this part's strake, as far as it lies on the drawing."""
    layout, parts = layout_of(assessment), assessment.parts
    if part_id not in parts.index or not layout.framed[parts.index.get_loc(part_id)]:
        raise Refused("That member has no frames to place it by. Place it by a click of its own.")
    run = layout.run(int(parts["member_id"][part_id]))
    frames = np.array([scale.first_frame, scale.second_frame, *layout.butts(run)])
    along = layout.x_of(frames)
    if np.isnan(along).any():  # with no frame table, frames are taken as evenly spaced
        along = frames
    first, second, *butts = along.tolist()
    step = (scale.second_at - scale.first_at) / (second - first)
    at = dict(
        zip(
            frames[2:].tolist(),
            (scale.first_at + step * (np.array(butts) - first)).tolist(),
            strict=True,
        )
    )
    pins = []
    for member in run:
        aft, fore = layout.extent(member)
        start, end = (min(max(at[frame], 0.0), 1.0) for frame in (aft, fore))
        if start == end:
            continue
        rate = (fore - aft) / (at[fore] - at[aft])
        first, last = aft + rate * (start - at[aft]), fore + rate * (end - at[fore])
        x, y = through
        x0, y0, x1, y1 = (start, y, end, y) if scale.along == "x" else (x, start, x, end)
        pins.append(Pin(int(parts.index[layout.rows_of[member][0]]), x0, y0, x1, y1, first, last))
    if not pins:
        raise Refused("By the two frames that are fixed, none of it lies on this drawing.")
    return pins


def placed(assessment: Assessment, drawing: Drawing) -> pd.DataFrame:
    """PLACED. A pin is left out while its member is not known on the assessment's day."""
    rows = pd.DataFrame([vars(pin) for pin in drawing.pins])
    if rows.empty:
        return table(PLACED)
    target = assessment.remember("matched ids", lambda: matched_part_ids(assessment.facts))
    rows = rows.assign(
        part_id=rows["part_id"].map(target),
        of_reading=[pin.location is not None for pin in drawing.pins],
        location=[str(pin.location or "") for pin in drawing.pins],
    )
    named = assessment.parts[["member_id", "member", "side"]]
    return table(PLACED, rows.join(named, on="part_id", how="inner"))


def inserts_on(assessment: Assessment, drawing: Drawing, inserts: pd.DataFrame) -> pd.DataFrame:
    """`number`, `x0`, `y0`, `x1` and `y1` of those rows of `by_insert` that lie on the drawing."""
    rows = placed(assessment, drawing)
    # A reading's pin shows the member only if it has none of its own.
    rows = rows.sort_values("of_reading", kind="stable").drop_duplicates("member_id")
    cuts = inserts[["number", "frame_from", "frame_to"]].set_axis(["number", "aft", "fore"], axis=1)
    members = assessment.parts["member_id"].reindex(inserts["part_id"]).to_numpy()
    rows = cuts.assign(member_id=members).merge(rows, on="member_id")
    span = rows["frame_to"] - rows["frame_from"]
    start, end = (
        ((rows[name] - rows["frame_from"]) / span).clip(0, 1).fillna(whole)
        for name, whole in (("aft", 0), ("fore", 1))
    )
    ends = {
        f"{axis}{at}": rows[f"{axis}0"] + share * (rows[f"{axis}1"] - rows[f"{axis}0"])
        for axis in "xy"
        for at, share in enumerate((start, end))
    }
    return rows[["number"]].assign(**ends)[start < end]


def pins(
    assessment: Assessment, drawing: Drawing, ahead: pd.DataFrame | None = None
) -> pd.DataFrame:
    """PINS, as gauged; or by the forecast parts `ahead`, in which a reading follows its part."""
    rows, parts = placed(assessment, drawing), assessment.parts
    if rows.empty:
        return table(PINS)
    state = parts if ahead is None else ahead
    of_members = parts[["member_id"]].rename_axis("part_id").reset_index()
    pairs = rows[["member_id", "of_reading", "part_id"]].reset_index(names="tile")
    pairs = pairs.merge(of_members, on="member_id", suffixes=("_pinned", ""))
    pairs = pairs[~pairs["of_reading"] | (pairs["part_id"] == pairs["part_id_pinned"])]
    worst = maps.worst_of(pairs.set_index("part_id")[["tile"]], state).set_index("tile")
    rows = rows.assign(**worst[["part_id", "status", "allowance_used"]])
    rows["lowest_mm"] = state["lowest_mm"].reindex(rows["part_id"]).to_numpy()
    if ahead is None and rows["of_reading"].any():
        rows = _at_locations(assessment, drawing, rows)
    tiles = maps.worst_of(pd.DataFrame({"tile": rows.index}, rows.index), rows).set_index("tile")
    return table(PINS, rows.assign(colour=tiles["colour"], sign=tiles["sign"]))


def gauged_locations(assessment: Assessment, part_id: int) -> list[Location]:
    """Those of a part that can be pinned by themselves."""
    ids = assessment.readings["location_id"][assessment.readings["part_id"] == part_id].unique()
    return listed(assessment.state.locations.iloc[np.sort(ids[ids > 0])])


def _at_locations(assessment: Assessment, drawing: Drawing, rows: pd.DataFrame) -> pd.DataFrame:
    """A reading's pin shows what is in force there, or the reading or insert that covers it."""
    state = assessment.locations[assessment.locations["part_id"].isin(rows["part_id"])]
    known = listed(assessment.state.locations)
    ids = {location_key(location): at for at, location in enumerate(known)}
    rank = state["status"].map(STATUS_RANK)
    state, rows = state.assign(rank=rank).sort_values(["rank", "lowest_mm"]), rows.copy()
    for at in rows.index[rows["of_reading"]].tolist():
        location, part = drawing.pins[at].location, assessment.parts.loc[rows["part_id"][at]]
        assert location is not None
        own = state[state["part_id"] == part.name]
        there = own[:0]
        if (pinned := ids.get(location_key(location))) is not None:
            later = own["location_id"].to_numpy()
            there = own[covers(assessment.state.locations, later, np.full(len(own), pinned))]
        if there.empty:
            inside = (own["at_frame_from"] <= location.at_frame_from) & (
                location.at_frame_to <= own["at_frame_to"]
            )
            there = own[(own["basis"] == "renewal") & (inside | (own["location_id"] == 0))]
        status, lowest_mm = (
            (Status.NOT_GAUGED.value, np.nan)
            if there.empty
            else there[["status", "lowest_mm"]].iloc[0]
        )
        allowance_mm = part["as_built_mm"] - part["renewal_mm"]
        used = (part["as_built_mm"] - lowest_mm) / allowance_mm if allowance_mm > 0 else np.nan
        rows.loc[at, ["status", "lowest_mm", "allowance_used"]] = status, lowest_mm, used
    return rows
