"""Turn cuts into the rows of a steel list: sized, weighed, and with what the yard must know."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from monitor.forecast.sections import Section
from monitor.planning import crops
from monitor.planning.crops import Reading, Steel, Stretch
from monitor.planning.inserts import inserts
from monitor.usecases.plan.basis import Basis
from monitor.usecases.plan.results import DRAFT, Reason
from monitor.vocabulary.ordering import in_number_order
from monitor.vocabulary.tables import table
from monitor.vocabulary.terms import Part

_MOST_NAMED = 6
_SAID = ("cut", "reason", "found", "lowest_mm", "renewal_due", "probability_renew", "gauge_at")


class Cut(NamedTuple):
    """One insert in one member, with all of the member's parts."""

    member: int
    stretch: Stretch
    reason: str = Reason.CHOSEN  # unless it holds a reading that fails
    length_m: float = math.nan  # as the user gave them
    breadth_m: float = math.nan
    narrowed: bool = False  # it is less than all the steel between its frames


def cuts_of(basis: Basis, rows: pd.DataFrame) -> list[Cut]:
    """The cuts that these DRAFT rows stand for."""
    layout = basis.layout
    listed: list[Any] = list(rows.drop_duplicates("number").itertuples())
    return [
        Cut(
            row.member_id,
            layout.extent(row.member_id) if row.whole else Stretch(row.frame_from, row.frame_to),
            narrowed=row.narrowed,
        )
        for row in listed
        if row.member_id in layout.rows_of
    ]


def counts_at(basis: Basis, section: Section, cuts: Iterable[Cut]) -> bool:
    """Whether one member's cuts put new steel in a section.

    Where the section needs it, the insert must be as long as the rule asks.
    """
    frame = section.frame
    full = [cut for cut in cuts if not cut.narrowed]
    for stretch in crops.united(cut.stretch for cut in full):
        least = basis.girder_crop(section, full[0].member)
        if stretch.holds(least):
            return True
        long_enough = stretch.frames >= least.frames or not basis.falls_short(section)
        if long_enough and stretch.aft < frame < stretch.fore:
            return True
    return False


def items_of(basis: Basis, cuts: Sequence[Cut], first_number: int = 1) -> pd.DataFrame:
    """DRAFT, by part id, ticked. They are numbered by space, member and frame."""
    layout = basis.layout
    every: dict[int, list[Stretch]] = {}
    for cut in cuts:
        every.setdefault(cut.member, []).append(cut.stretch)
    said = pd.DataFrame(
        [{"cut": at, **row} for at, cut in enumerate(cuts) for row in _rows(basis, cut, every)]
    )
    if said.empty:
        return table(DRAFT)
    rows, aft, fore = (said[name].to_numpy() for name in ("row", "aft", "fore"))
    parts = basis.parts.iloc[rows]
    whole = (aft <= layout.aft[rows]) & (fore >= layout.fore[rows])
    typed_length_m, typed_breadth_m = said["length_m"].to_numpy(), said["breadth_m"].to_numpy()
    length_m = layout.lengths_m(rows, aft, fore)
    sized = parts.assign(
        frame_from=np.where(np.isfinite(aft), aft, parts["frame_from"]),
        frame_to=np.where(np.isfinite(fore), fore, parts["frame_to"]),
        length_m=np.where(np.isnan(typed_length_m), length_m, typed_length_m),
        breadth_m=np.where(np.isnan(typed_breadth_m), parts["breadth_m"], typed_breadth_m),
    )
    steel = inserts(sized, basis.assessment.design.spaces)
    full_breadth_m = basis.steel["breadth_m"].to_numpy()[rows]
    narrowed = (typed_length_m < length_m - 1e-3) | (steel["breadth_m"] < full_breadth_m - 1e-3)
    notes = zip(steel["note"].tolist(), said["note"].tolist(), strict=True)
    ends = {name: said[name].to_numpy() for name in ("reach_from", "reach_to")}
    items = steel.assign(
        **{name: said[name].to_numpy() for name in _SAID},
        **{name: np.where(np.isfinite(end), end, np.nan) for name, end in ends.items()},
        **{name: parts[name].to_numpy() for name in ("member_id", "renewal_mm", "unchecked")},
        note=[" ".join(filter(None, pair)) for pair in notes],
        whole=whole,
        narrowed=np.asarray(narrowed),
        ticked=True,
    )
    order = items.sort_values(
        ["space", "member", "side", "frame_from", "cut"],
        key=lambda column: (
            in_number_order(column) if column.name in ("space", "member") else column
        ),
    )
    return table(DRAFT, order.assign(number=pd.factorize(order["cut"])[0] + first_number))


def _rows(basis: Basis, cut: Cut, every: dict[int, list[Stretch]]) -> Iterator[dict[str, Any]]:
    readings = basis.readings(cut.member)
    inside = [spot for spot, one in readings.items() if cut.stretch.overlaps(one.at)]
    fails = any(basis.failing[spot] for spot in inside)
    reach = _reach(basis, cut, fails)
    ends = zip(cut.stretch, reach, strict=True)
    gauge_at = " and ".join(f"Fr.{end:g}" for end, far in ends if far != end)
    lengthened = "Its length is for the hull girder." * (fails and cut.reason == Reason.GIRDER)
    for row in basis.layout.rows_of[cut.member]:
        notes = [_taper(basis, cut, row, every), _disturbed(basis, cut, row, every), lengthened]
        own = [spot for spot in inside if basis.spot_row[spot] == row]
        worst = basis.worst(own) if own else None
        told: dict[str, Any] = {"reason": Reason.WITH if fails else cut.reason, "found": ""}
        told |= {"lowest_mm": math.nan, "renewal_due": None, "probability_renew": math.nan}
        if worst is not None:
            if basis.failing[worst]:
                told["reason"] = Reason.BELOW if basis.below[worst] else Reason.FORECAST
            told |= {
                "found": basis.words[worst],
                "lowest_mm": basis.lowest_mm[worst],
                "renewal_due": basis.due[worst],
                "probability_renew": round(float(basis.chance[worst]), 4),
            }
        yield told | {
            "reason": str(told["reason"]),
            "row": row,
            "aft": cut.stretch.aft,
            "fore": cut.stretch.fore,
            "length_m": cut.length_m,
            "breadth_m": cut.breadth_m,
            "reach_from": reach.aft if gauge_at else math.nan,
            "reach_to": reach.fore if gauge_at else math.nan,
            "gauge_at": gauge_at,
            "note": " ".join(filter(None, notes)),
        }


def _reach(basis: Basis, cut: Cut, fails: bool) -> Stretch:
    extent = basis.layout.extent(cut.member)
    if cut.stretch == extent or not (fails or cut.reason == Reason.GIRDER):
        return cut.stretch
    if fails:
        readings = basis.readings(cut.member).values()
        worn = [one.at for one in readings if one.steel is not Steel.SOUND]
        sound = [one for one in readings if one.at not in worn]
    else:
        # For the hull girder, a sound reading is a section that holds.
        frames = (section.frame for section in basis.holding_sections)
        sound = [Reading(Stretch(at, at), True, Steel.SOUND, extent) for at in frames]
    return crops.reach(cut.stretch, extent, sound)


def _taper(basis: Basis, cut: Cut, row: int, every: dict[int, list[Stretch]]) -> str:
    """By the thinnest reading near a butt with old steel.

    A reading that is cut out tells only that the steel which stays may be thin too.
    """
    if math.isinf(cut.stretch.frames):
        return ""
    layout, insert_mm = basis.layout, basis.insert_mm[row]
    staying_mm, going_mm = [], []
    for member in layout.run(cut.member):
        cuts = every.get(member, ())
        for frame in (cut.stretch.aft - 0.5, cut.stretch.fore + 0.5):
            old = Stretch(frame, frame)
            if not layout.extent(member).holds(old) or any(one.holds(old) for one in cuts):
                continue
            for spot, reading in basis.readings(member).items():
                same_part = basis.part_of[basis.spot_row[spot]] == basis.part_of[row]
                if not same_part or not crops.needs_taper(insert_mm, basis.lowest_mm[spot]):
                    continue
                if any(one.holds(reading.at) for one in cuts):
                    going_mm.append(basis.lowest_mm[spot])
                elif reading.at.widened(crops.SPEAKS_FRAMES).holds(old):
                    staying_mm.append(basis.lowest_mm[spot])
    if staying_mm:
        return f"Taper the butts: {insert_mm:g} mm meets {min(staying_mm):.1f} mm."
    under_mm = insert_mm / (1 + crops.TAPER_SHARE)
    return f"Taper the butts where they meet under {under_mm:.1f} mm." * bool(going_mm)


def _disturbed(basis: Basis, cut: Cut, row: int, every: dict[int, list[Stretch]]) -> str:
    if basis.part_of[row] != Part.PLATE:
        return ""
    layout = basis.layout
    names = [
        layout.name(one)
        for one in layout.standing_on(cut.member, cut.stretch)
        if not any(own.holds(cut.stretch) for own in every.get(one, ()))
    ]
    names = list(dict.fromkeys(names))
    more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
    return f"Release and reweld {', '.join(names[:_MOST_NAMED])}{more}." * bool(names)
