"""Our own sketches of what to cut. Each takes rows of `by_insert`."""

import io
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle

from monitor.planning import crops
from monitor.planning.crops import Stretch
from monitor.planning.layout import Layout
from monitor.reports import paper
from monitor.reports.figures import FAINT, GREY, HATCHED, WIDTH_IN, drawn, numbered, shortened
from monitor.reports.yard.wording import callout
from monitor.usecases.assess.girder_results import SectionOutline
from monitor.vocabulary.colours import INK
from monitor.vocabulary.ordering import in_number_order

# In inches from the left: the strip's two ends, and the callouts.
_AFT_IN, _FORE_IN, _CALLOUT_IN = 1.35, 4.3, 4.42
_LINE_IN, _LANE_IN, _STRIP_IN, _AXIS_IN = 0.11, 0.26, 0.1, 0.26
_TALLEST_IN = 8.4
_MOST_IN_A_LANE = 16
_ROOM_FRAMES = 2  # drawn beyond an insert, before the strip is broken
_BREAK_FRAMES = 3


@dataclass
class _Lane:
    name: str
    butts: list[float]
    inserts: list[Any] = field(default_factory=list)

    @property
    def height_in(self) -> float:
        return max(_LANE_IN, _LINE_IN * len(self.inserts) + 0.08)


def strips(inserts: pd.DataFrame, members: "pd.Series[int]", layout: Layout) -> Iterator[bytes]:
    """A strip for each strake or stiffener, with its inserts. `members` is by part id."""
    lanes: dict[tuple[str, tuple[int, ...]], list[_Lane]] = {}
    ordered = inserts.sort_values("side", kind="stable")
    ordered = ordered.sort_values("member", key=in_number_order, kind="stable")
    listed: list[Any] = list(ordered.itertuples())
    for insert in listed:
        member = int(members.get(insert.part_id, -1))
        known = member in layout.rows_of
        name = layout.strake(member) if known else insert.member
        name = f"{name.removeprefix(f'{insert.space} / ')} ({insert.side})"
        run = layout.run(member) if known else ()
        own = lanes.setdefault((name, run), [])
        if not own or len(own[-1].inserts) == _MOST_IN_A_LANE:
            own.append(_Lane(name, layout.butts(run)))
        own[-1].inserts.append(insert)
    sheet: list[_Lane] = []
    for lane in chain(*lanes.values()):
        if sheet and sum(one.height_in for one in (*sheet, lane)) > _TALLEST_IN:
            yield _sheet(sheet)
            sheet = []
        sheet.append(lane)
    if sheet:
        yield _sheet(sheet)


def _stretch(insert: Any) -> Stretch | None:
    ends = sorted((insert.frame_from, insert.frame_to))
    return Stretch(*ends) if ends[0] < ends[1] else None


class _Scale:
    """Frames to inches, with the long stretches between inserts left out."""

    def __init__(self, stretches: list[Stretch]) -> None:
        self.shown = crops.united(
            one.widened(_ROOM_FRAMES + _BREAK_FRAMES / 2) for one in stretches
        )
        self.shown = [one.widened(-_BREAK_FRAMES / 2) for one in self.shown]
        self._frames = [end for one in self.shown for end in one]
        steps = np.diff(self._frames)
        steps[1::2] = _BREAK_FRAMES
        along = np.append(0, np.cumsum(steps))
        self._inches = _AFT_IN + (_FORE_IN - _AFT_IN) * along / along[-1]

    def __call__(self, frame: float) -> float:
        return float(np.interp(frame, self._frames, self._inches))


def _sheet(lanes: list[_Lane]) -> bytes:
    stretches = [found for lane in lanes for one in lane.inserts if (found := _stretch(one))]
    scale = _Scale(stretches) if stretches else None
    head_in = _AXIS_IN if scale else 0.02
    height_in = head_in + sum(lane.height_in for lane in lanes) + 0.02
    svg = io.BytesIO()
    with drawn(svg, height_in) as figure:
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, WIDTH_IN), ylim=(height_in, 0))
        axes.set_axis_off()
        if scale:
            _frames(axes, scale, stretches, height_in)
        top_in = head_in
        for lane in lanes:
            _lane(axes, lane, scale, top_in)
            top_in += lane.height_in
    return svg.getvalue()


def _frames(axes: Axes, scale: _Scale, stretches: list[Stretch], height_in: float) -> None:
    axes.text(_AFT_IN - 0.12, 0.13, "Frame, from aft", ha="right", va="center", color=GREY)
    ends = sorted({end for one in stretches for end in one})
    axes.vlines(
        [scale(end) for end in ends], _AXIS_IN - 0.04, height_in, color=FAINT, lw=0.3, zorder=0
    )
    last_in = -1.0
    for end in ends:
        if scale(end) - last_in >= 0.075:
            last_in = scale(end)
            axes.text(
                last_in,
                _AXIS_IN - 0.05,
                f"{end:g}",
                ha="center",
                va="bottom",
                rotation=90,
                size=5.5,
            )


def _lane(axes: Axes, lane: _Lane, scale: _Scale | None, top_in: float) -> None:
    middle_in = top_in + lane.height_in / 2
    upper_in = middle_in - _STRIP_IN / 2 + 0.055
    axes.hlines(top_in, 0, WIDTH_IN, color=FAINT, lw=0.4)
    axes.text(
        0, middle_in, shortened(lane.name, 28), va="center", weight="bold", size=5.5, color=INK
    )

    def box(aft_in: float, fore_in: float, **style: Any) -> None:
        axes.add_patch(Rectangle((aft_in, upper_in), fore_in - aft_in, _STRIP_IN, **style))

    if scale and lane.butts and all(map(_stretch, lane.inserts)):
        for shown in scale.shown:
            steel = shown.within(Stretch(lane.butts[0], lane.butts[-1]))
            if steel.frames > 0:
                box(scale(steel.aft), scale(steel.fore), color="#E9EDF1", lw=0)
            butts = [scale(at) for at in lane.butts if shown.aft <= at <= shown.fore]
            axes.vlines(butts, upper_in, upper_in + _STRIP_IN, color=GREY, lw=0.6)
    first_in = middle_in - _LINE_IN * (len(lane.inserts) - 1) / 2
    for at, insert in enumerate(lane.inserts):
        stretch = _stretch(insert)
        aft_in, fore_in = map(scale, stretch) if scale and stretch else (_AFT_IN, _AFT_IN + 0.8)
        box(aft_in, fore_in, **HATCHED)
        if not stretch:
            axes.text(fore_in + 0.05, upper_in + 0.05, "whole member", va="center", color=GREY)
        axes.text(
            (aft_in + fore_in) / 2, upper_in - 0.02, str(insert.number), ha="center", weight="bold"
        )
        line_in = first_in + _LINE_IN * at
        axes.text(
            _CALLOUT_IN + 0.15,
            line_in,
            str(insert.number),
            ha="right",
            va="center",
            weight="bold",
            size=5.5,
        )
        axes.text(_CALLOUT_IN + 0.2, line_in, shortened(callout(insert), 56), va="center", size=5.5)


def on_drawing(pinned: paper.Pinned, marks: pd.DataFrame) -> bytes:
    """`marks` is `pins.inserts_on`. A point pin gets a square."""
    svg = io.BytesIO()
    with paper.on_paper(svg, pinned, marks) as axes:
        half = _STRIP_IN / 2 * paper.pixels_an_inch(axes)
        listed: list[Any] = list(paper.in_pixels(pinned[0], marks).itertuples())
        for mark in listed:
            x, y = (mark.x0 + mark.x1) / 2, (mark.y0 + mark.y1) / 2
            across, down = abs(mark.x1 - mark.x0) / 2 or half, abs(mark.y1 - mark.y0) / 2 or half
            axes.add_patch(Rectangle((x - across, y - down), 2 * across, 2 * down, **HATCHED))
            # A tag would hide a short insert.
            numbered(
                axes,
                x,
                y if max(across, down) > 3 * half else y - down - 1.2 * half,
                str(mark.number),
            )
    return svg.getvalue()


def on_section(section: SectionOutline, inserts: pd.DataFrame) -> bytes | None:
    """Where across the ship they lie, seen from aft. None if the section draws none of them."""
    numbers = inserts.groupby("part_id")["number"].agg(list).to_dict()
    outline = section.drawing
    own = [[at for part in ids for at in numbers.get(part, ())] for ids in outline["part_ids"]]
    if not any(own):
        return None
    lines = [np.column_stack(line) for line in zip(outline["y_m"], outline["z_m"], strict=True)]
    # The ship's whole breadth, but only the heights at which there is work.
    half_m = np.abs(np.vstack(lines)[:, 0]).max() + 1.2
    heights_m = np.concatenate([line[:, 1] for line, at in zip(lines, own, strict=True) if at])
    low_m, high_m = heights_m.min() - 2, heights_m.max() + 1.5
    svg = io.BytesIO()
    with drawn(svg, min(WIDTH_IN * (high_m - low_m) / (2 * half_m), 4.6)) as figure:
        axes = figure.add_axes((0, 0, 1, 1), aspect="equal")
        axes.set_axis_off()
        cut = HATCHED["edgecolor"]
        widths = [
            (1.1 if thin else 2.2) if at else 0.5
            for at, thin in zip(own, outline["stiffener"], strict=True)
        ]
        axes.add_collection(
            LineCollection(
                lines, colors=[cut if at else "#9AA5B1" for at in own], linewidths=widths
            )
        )
        centre = np.vstack(lines).mean(axis=0)
        named: set[int] = set()
        for line, at, stiffener in zip(lines, own, outline["stiffener"], strict=True):
            if at and at[0] not in named:
                named.add(at[0])
                _label(axes, line, at, centre, stiffener=stiffener)
        axes.set(xlim=(half_m, -half_m), ylim=(low_m, high_m))
        axes.axvline(0, color=GREY, lw=0.4, ls="-.")
        for x, side in ((0.44, "Port"), (0.56, "Starboard")):
            axes.text(x, 0.93, side, transform=axes.transAxes, ha="center", color=GREY)
    return svg.getvalue()


def _label(axes: Axes, line: Any, numbers: list[int], centre: Any, *, stiffener: bool) -> None:
    """A stiffener's numbers run on from its web; a plate's stand on its outer side."""
    ordered = sorted(numbers)
    run = len(ordered) > 2 and ordered[-1] - ordered[0] == len(ordered) - 1
    text = f"{ordered[0]}-{ordered[-1]}" if run else ",".join(map(str, ordered))
    way = line[1] - line[0] if stiffener else line[-1] - line[0]
    way = way / max(float(np.linalg.norm(way)), 1e-9)
    if not stiffener:
        middle, across = line[len(line) // 2 - 1 :][:2].mean(axis=0), np.array([-way[1], way[0]])
        out = across * math.copysign(0.4, float(across @ (middle - centre)))
        y_m, z_m = middle + out
        numbered(axes, y_m, z_m, text)
        return
    degrees = math.degrees(math.atan2(way[1], -way[0]))
    y_m, z_m = line[1] + 0.08 * way
    upright = abs(degrees) <= 90
    axes.text(
        y_m,
        z_m,
        text,
        size=4.5,
        rotation=degrees if upright else degrees + 180,
        rotation_mode="anchor",
        ha="left" if upright else "right",
        va="center",
    )
