"""What a plan for a docking holds."""

import math
import re
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Any

import pandas as pd

from monitor.planning.inserts import INSERTS
from monitor.planning.tariff import Tariff
from monitor.vocabulary.messages import counted
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.tables import ANY, DATE, FLAG, NUMBER, TEXT, WHOLE, Columns

CONFIDENCE, LEAST_CONFIDENCE, MOST_CONFIDENCE = 0.9, 0.5, 0.99


class Reason(StrEnum):
    BELOW = "below limit"
    FORECAST = "forecast below limit"
    GIRDER = "hull girder"
    CHOSEN = "chosen"
    WITH = "same stiffener"  # the web or flange of one that fails
    BUTT = (
        "to a sound butt"  # its neighbour's insert would else end on corroded steel, or near a butt
    )


@dataclass(frozen=True)
class Terms:
    """Each location, and each hull-girder criterion, is to hold at `confidence`."""

    docking: date
    until: date
    confidence: float = CONFIDENCE


# By part id, which repeats where a member has several inserts. Frames and sizes are the insert's.
ITEMS: Columns = {
    **{name: INSERTS[name] for name in ("member", "side", "part")},
    "reason": TEXT,  # a Reason
    **INSERTS,
    "cost": NUMBER,
    "lowest_mm": NUMBER,  # as last gauged
    "renewal_mm": NUMBER,
    "unchecked": FLAG,  # its limit is from an unchecked table
    "renewal_due": DATE,
    "probability_renew": NUMBER,  # by `until`, if it is not renewed
    "number": WHOLE,  # of the insert; a stiffener's web and flange share one
    "found": TEXT,  # the location of `lowest_mm`
    "whole": FLAG,  # it runs the member's whole length
    "reach_from": NUMBER,  # the wastage may run this far; NaN if its ends are known
    "reach_to": NUMBER,
    "gauge_at": TEXT,  # to find its ends
    "done_on": DATE,
    "actual_kg": NUMBER,
}
DRAFT: Columns = {
    **ITEMS,
    "member_id": WHOLE,
    "renewal_id": WHOLE,  # once it is done
    "ticked": FLAG,
    "own": FLAG,  # the user added it or changed its extent
    "narrowed": FLAG,  # it is less than all the steel between its frames
}
_NEAR = ("found", "lowest_mm", "renewal_mm", "renewal_due", "probability_renew")
NEAR_MISSES: Columns = {name: ITEMS[name] for name in ("member", "side", "part", *_NEAR)}
# Margins are 0 on the limit. Those at `until` hold at the plan's confidence.
GIRDER: Columns = {
    "section": TEXT,
    "criterion": TEXT,
    "measured_pct": NUMBER,
    "at_docking_pct": NUMBER,  # before any steel is renewed
    "without_plan_pct": NUMBER,
    "with_plan_pct": NUMBER,
    "passed": ANY,  # with the plan; None if it cannot be told
    "rule": TEXT,
    "note": TEXT,
}


@dataclass(frozen=True, eq=False)
class Draft:
    """A steel list with the user's choices, before it is judged."""

    terms: Terms
    rows: pd.DataFrame = field(repr=False)  # DRAFT, by number
    girder_excess: float | None = None  # see `proposal.Proposal`


@dataclass(frozen=True, eq=False)
class Plan:
    """Masses and costs leave out unweighed items, and are None if every item is unweighed."""

    ship: Particulars
    docking: date
    until: date
    confidence: float
    items: pd.DataFrame = field(repr=False)  # ITEMS
    near_misses: pd.DataFrame = field(repr=False)  # NEAR_MISSES: not listed; likeliest first
    girder: pd.DataFrame = field(repr=False)  # GIRDER
    by_space: pd.DataFrame = field(repr=False)  # totals.TOTALS
    by_grade: pd.DataFrame = field(repr=False)
    by_thickness: pd.DataFrame = field(repr=False)
    mass_kg: float | None
    mass_low_kg: float | None
    mass_high_kg: float | None
    mass_reach_kg: float | None  # if the wastage runs on to the next sound readings
    cost: float | None  # with small lot charges
    cost_low: float | None
    cost_high: float | None
    tariff: Tariff
    unweighed: int
    never_gauged: int
    no_limit: int
    # Of the gauged parts that have a limit, and the sections drawn. None if it cannot be told.
    within_limits: bool | None  # from now, and so also while she waits for the docking
    after_docking: bool | None
    dock_by: date | None  # if she does not hold until the docking
    warnings: tuple[str, ...]  # why it is not, or may not be, within limits
    notes: tuple[str, ...]

    @property
    def summary(self) -> tuple[str, ...]:
        """The result in a few sentences."""
        size = f"To renew on {self.docking}: {counted(self.items['number'].nunique(), 'insert')}"
        if self.items.empty:
            lines = [f"No steel is listed for {self.docking}."]
            if self.mass_high_kg:
                lines.append(f"Extras of up to {self.mass_high_kg / 1000:,.1f} t may be found.")
        elif self.mass_kg is None or self.mass_low_kg is None or self.mass_high_kg is None:
            lines = [f"{size}, none of them weighed."]
        else:
            lines = [
                f"{size}, {self.mass_kg / 1000:,.1f} t (range {self.mass_low_kg / 1000:,.1f} to "
                f"{self.mass_high_kg / 1000:,.1f} t)"
                + (
                    f", without {counted(self.unweighed, 'unweighed part')}."
                    if self.unweighed
                    else "."
                ),
                f"Cost by the ship's tariff: {self.tariff.currency} {self.cost:,.0f} "
                f"(range {self.cost_low:,.0f} to {self.cost_high:,.0f}).",
            ]
            if self.mass_reach_kg and self.mass_reach_kg > self.mass_kg + 50:
                lines.append(
                    f"If the wastage runs on to the next sound readings, the steel comes to "
                    f"{self.mass_reach_kg / 1000:,.1f} t."
                )
        outcome = {
            True: "The steel that could be judged then stays within its limits",
            False: "The ship does NOT stay within its limits",
            None: "It is not known whether the ship stays within its limits",
        }[self.after_docking]
        verdict = f"{outcome} until {self.until}, at {100 * self.confidence:.3g}% confidence."
        if self.dock_by:
            verdict = (
                f"The ship does NOT stay within its limits until the docking: dock by "
                f"{self.dock_by}. After the docking: {verdict[0].lower()}{verdict[1:]}"
            )
        return (*lines, verdict)


def frame_words(first: float, last: float) -> str:
    frames = dict.fromkeys(f"{frame:g}" for frame in (first, last) if not math.isnan(frame))
    return "Fr." * bool(frames) + ("-" if last >= 0 else "~").join(frames)


def by_insert(items: pd.DataFrame) -> pd.DataFrame:
    """ITEMS or DRAFT with a row for each insert, as pages and papers show it.

    A stiffener's web and flange are joined in `thickness`, `evidence` and `note`, and summed.
    """
    rank = items["reason"].map({reason.value: at for at, reason in enumerate(Reason)})
    rows = items.assign(rank=rank).sort_values(["number", "rank"], kind="stable")
    rows = rows.rename_axis("part_id").reset_index().drop_duplicates("number")
    said: dict[str, dict[int, list[str]]] = {name: {} for name in ("thickness", "evidence", "note")}
    several = set(items["number"][items["number"].duplicated()].tolist())
    listed: list[Any] = list(items.itertuples())
    for item in listed:
        part = f"{item.part} " * (item.number in several)
        at = f" at {item.found}" * bool(item.found)
        for name, words in (
            ("thickness", f"{item.insert_mm:g}" * (item.insert_mm > 0)),
            ("evidence", f"{part}{item.lowest_mm:.1f} mm{at}" * (item.lowest_mm > 0)),
            ("note", item.note.replace("Taper the ", f"Taper the {part}")),
        ):
            said[name].setdefault(item.number, []).extend(
                re.split(r"(?<=[a-z]{2}\.) (?=[A-Z])", words)
            )
    sums = items.groupby("number")[["mass_kg", "cost", "actual_kg"]].sum(min_count=1)
    reaches = zip(rows["gauge_at"], rows["reach_from"], rows["reach_to"], strict=True)
    return rows.assign(
        **{name: sums[name].to_numpy() for name in sums.columns},
        **{
            name: [gap.join(filter(None, dict.fromkeys(said[name][at]))) for at in rows["number"]]
            for name, gap in (("thickness", "/"), ("evidence", "; "), ("note", " "))
        },
        breadth_m=rows["breadth_m"].where(rows["profile"] == ""),
        frames=list(map(frame_words, rows["frame_from"], rows["frame_to"])),
        open_end=[open_end(*reach) for reach in reaches],
    ).reset_index(drop=True)


def open_end(gauge_at: str, reach_from: float, reach_to: float) -> str:
    """For an insert that may have to grow."""
    far = f" It may run over {frame_words(reach_from, reach_to)}." if reach_from < reach_to else ""
    return f"Gauge at {gauge_at}, and on to sound steel.{far}" if gauge_at else ""
