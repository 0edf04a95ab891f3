"""The condition report's drawings and charts."""

import io
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.font_manager import FontProperties
from matplotlib.markers import MarkerStyle
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D

from monitor.reports.blocks import lettering
from monitor.reports.figures import (
    FAINT,
    GREY,
    TALLEST_IN,
    WIDTH_IN,
    axes_in,
    drawn,
    numbered,
    shortened,
)
from monitor.usecases.assess import maps
from monitor.usecases.assess.girder_results import SectionOutline
from monitor.vocabulary.colours import FINDING_SIGN, INK, STATUS_COLOURS, STATUS_SIGNS, USE_SCALE
from monitor.vocabulary.terms import Status

_LABEL_IN = 0.095  # the height that a line of labels needs
_CHARACTER_IN = 0.049


def _spaced(ticks: maps.Ticks, least: float) -> tuple[list[float], list[str]]:
    """As many of the ticks as can be read."""
    positions: list[float] = []
    labels = []
    for position, label in sorted(ticks):
        if not positions or position - positions[-1] >= least:
            positions.append(position)
            labels.append(shortened(label))
    return positions, labels


def _longest_in(ticks: maps.Ticks) -> float:
    return _CHARACTER_IN * max((len(shortened(label)) for _, label in ticks), default=0)


def signs(axes: Axes, x: Any, y: Any, tiles: pd.DataFrame, *, ringed: bool) -> None:
    """R, S, ? and !, so that no verdict is told by colour alone."""
    marks = [(STATUS_SIGNS[it], it) for it in (Status.NO_LIMIT, Status.SUBSTANTIAL, Status.RENEW)]
    shown = tiles.get("sign", tiles["status"].map(STATUS_SIGNS))
    for sign, status in [(FINDING_SIGN, Status.NO_LIMIT), *marks]:
        own = (shown == sign).to_numpy()
        if not own.any():
            continue
        letter = TextPath((0, 0), sign, prop=FontProperties(weight="bold"))
        box = letter.get_extents()
        centred = Affine2D().translate(-(box.x0 + box.x1) / 2, -(box.y0 + box.y1) / 2)
        at = (np.asarray(x)[own], np.asarray(y)[own])
        behind = [STATUS_COLOURS[status]] if ringed else tiles["colour"][own].tolist()
        if ringed:
            axes.scatter(*at, s=56, c=behind, edgecolors="white", lw=0.4, zorder=3)
        ink = [lettering(colour) for colour in behind]
        marker = MarkerStyle(letter.transformed(centred))
        axes.scatter(*at, s=17, c=ink, marker=marker, lw=0, zorder=3)


def _name_rows(axes: Axes, positions: list[float], labels: list[str]) -> None:
    """As plain text, which is drawn several times quicker than ticks are."""
    axes.set_yticks([])
    axes.hlines(positions, *axes.get_xlim(), color=FAINT, lw=0.3, zorder=0)
    beside = axes.get_yaxis_transform()
    for position, label in zip(positions, labels, strict=True):
        axes.text(-0.008, position, label, transform=beside, ha="right", va="center_baseline")


def _filled(tiles: pd.DataFrame) -> PathCollection:
    """One path for all tiles of a colour, since each path is slow to write and to typeset."""
    corners = tiles[["x0", "y0", "x1", "y0", "x1", "y1", "x0", "y1"]].to_numpy().reshape(-1, 4, 2)
    rows = tiles.groupby("colour").indices
    paths = [Path.make_compound_path_from_polys(corners[own]) for own in rows.values()]
    return PathCollection(paths, facecolors=list(rows), edgecolors="white", linewidths=0.4)


def _tag(axes: Axes, x: Any, y: Any, tiles: pd.DataFrame, tags: Mapping[int, int]) -> None:
    """`tags` go by part id. Each is written once."""
    left = dict(tags)
    for across, up, part_id in zip(x, y, tiles["part_id"].tolist(), strict=True):
        if part_id in left:
            numbered(axes, across, up, str(left.pop(part_id)), beside=True)


def map_svg(layout: maps.Map, parts: pd.DataFrame, tags: Mapping[int, int]) -> bytes:
    tiles = maps.tiles(layout, parts)
    left_in = _longest_in(layout.y_ticks) + 0.15
    slanted = _longest_in(layout.x_ticks) > 3 * _CHARACTER_IN
    bottom_in = 0.22 + 0.12 * bool(layout.x_label) + 0.72 * _longest_in(layout.x_ticks) * slanted
    left_in = max(left_in, 0.72 * _longest_in(layout.x_ticks[:1]))
    rows = len(layout.y_ticks)
    grid = bool(layout.x_ticks) and not layout.to_scale
    plot_in = min((0.2 if grid else 0.125) * rows + 0.1, TALLEST_IN - bottom_in)
    svg = io.BytesIO()
    with drawn(svg, plot_in + bottom_in + 0.1) as figure:
        axes = axes_in(figure, left_in, bottom_in)
        axes.add_collection(_filled(tiles), autolim=False)
        axes.set_xlim(tiles["x0"].min(), tiles["x1"].max())
        axes.set_ylim(tiles["y0"].min(), tiles["y1"].max())
        least = _LABEL_IN * np.ptp(axes.get_ylim()) / plot_in
        _name_rows(axes, *_spaced(layout.y_ticks, least))
        if layout.x_ticks:
            apart_in = 0.16 if slanted else _longest_in(layout.x_ticks) + 0.1
            least = apart_in * np.ptp(axes.get_xlim()) / (WIDTH_IN - left_in)
            slant: Any = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
            axes.set_xticks(*_spaced(layout.x_ticks, least), **(slant if slanted else {}))
        axes.set_xlabel(layout.x_label)
        axes.set_axisbelow(True)
        if slanted:
            axes.grid(axis="x", color=FAINT, lw=0.3)
        x, y = (tiles["x0"] + tiles["x1"]) / 2, (tiles["y0"] + tiles["y1"]) / 2
        signs(axes, x, y, tiles, ringed=False)
        _tag(axes, x, y, tiles, tags)
        dashed = tiles["sign"] == STATUS_SIGNS[Status.NOT_GAUGED]
        axes.scatter(x[dashed], y[dashed], 5, INK, marker="_", lw=0.5)
    return svg.getvalue()


def section_svg(section: SectionOutline, parts: pd.DataFrame, tags: Mapping[int, int]) -> bytes:
    """Seen from aft, so port is on the left."""
    outline = section.drawing.reset_index(drop=True)
    owners = outline["part_ids"].explode()
    worst = maps.worst_of(pd.DataFrame({"tile": owners.index}, index=owners.astype(int)), parts)
    lines = [np.column_stack(line) for line in zip(outline["y_m"], outline["z_m"], strict=True)]
    breadth_m, depth_m = np.ptp(np.vstack(lines), axis=0) + 1.5
    svg = io.BytesIO()
    with drawn(svg, min(6.3 * depth_m / breadth_m, 3.7) + 0.45) as figure:
        axes = axes_in(figure, 0.45, 0.35)
        axes.add_collection(
            LineCollection(
                lines,
                colors=worst["colour"].tolist(),
                linewidths=np.where(outline["stiffener"], 1.0, 2.0).tolist(),
                linestyles=[
                    (0, (1, 0.6)) if it == Status.NOT_GAUGED else "-" for it in worst["status"]
                ],
            )
        )
        if np.isfinite(section.neutral_axis_m):
            axes.axhline(section.neutral_axis_m, color=GREY, lw=0.4, ls="-.")
            axes.text(0, section.neutral_axis_m, "Neutral axis, as built", ha="center", va="bottom")
        middles = np.array([line[len(line) // 2 - 1 :][:2].mean(axis=0) for line in lines])
        signs(axes, middles[:, 0], middles[:, 1], worst, ringed=True)
        _tag(axes, middles[:, 0], middles[:, 1], worst, tags)
        axes.margins(0.02, 0.04)
        axes.set(aspect="equal", xlabel="To port (m)", ylabel="Above the baseline (m)")
        axes.invert_xaxis()
    return svg.getvalue()


def stress_svg(drawing: pd.DataFrame, column: str) -> bytes:
    """A section seen from aft, coloured by the share of its limit that each member uses."""
    lines = [np.column_stack(line) for line in zip(drawing["y_m"], drawing["z_m"], strict=True)]
    breadth_m, depth_m = np.ptp(np.vstack(lines), axis=0) + 1.5
    scale = LinearSegmentedColormap.from_list("use", list(USE_SCALE)).with_extremes(bad=FAINT)
    svg = io.BytesIO()
    with drawn(svg, min(5.3 * depth_m / breadth_m, 3.2) + 0.45) as figure:
        axes = axes_in(figure, 0.45, 0.35, 0.5)
        widths = np.where(drawing["stiffener"], 1.0, 2.0).tolist()
        steel = LineCollection(lines, linewidths=widths, cmap=scale, clim=(0, 100))
        steel.set_array(100 * drawing[column].to_numpy())
        axes.add_collection(steel)
        axes.margins(0.02, 0.04)
        axes.set(aspect="equal", xlabel="To port (m)", ylabel="Above the baseline (m)")
        axes.invert_xaxis()
        figure.colorbar(steel, ax=axes, label="Of the limit (%)", fraction=0.025, extend="max")
    return svg.getvalue()


@cache
def key_svg() -> bytes:
    """The colour scale of every drawing."""
    used = np.linspace(0, 1, 51)
    steps = pd.DataFrame({"status": Status.ACCEPTABLE.value, "allowance_used": used[1:] - 0.01})
    named = {
        Status.SUBSTANTIAL: "Substantial corrosion",
        Status.RENEW: "Renew",
        Status.NO_LIMIT: "No limit known",
        Status.NOT_GAUGED: "Not gauged, or partly",
    }
    svg = io.BytesIO()
    with drawn(svg, 0.52) as figure:
        axes = axes_in(figure, 0.1, 0.31, 4.7)
        axes.vlines(100 * steps["allowance_used"], 0, 1, maps.colours(steps), lw=3.4)
        axes.set(xlim=(0, 100), ylim=(0, 1), yticks=[], xlabel="Share of the allowance used (%)")
        axes.spines[:].set_visible(False)
        axes = axes_in(figure, 2.5, 0.31)
        axes.set(xlim=(0, 4.3), ylim=(0, 1))
        axes.set_axis_off()
        positions = np.array([0, 1.3, 1.95, 3.0])
        tiles = pd.DataFrame({"status": it.value, "colour": STATUS_COLOURS[it]} for it in named)
        axes.bar(positions, 1, 0.16, align="edge", color=tiles["colour"].tolist())
        signs(axes, positions + 0.08, np.full(4, 0.5), tiles, ringed=False)
        axes.scatter(positions[-1] + 0.08, 0.5, 5, INK, marker="_", lw=0.5)
        for position, words in zip(positions, named.values(), strict=True):
            axes.text(position + 0.21, 0.45, words, va="center")
    return svg.getvalue()


def margins_svg(margins: pd.DataFrame) -> bytes:
    """One criterion's rows of `outlook.MARGINS`."""
    years = margins["date"].dt.year + margins["date"].dt.day_of_year / 365.25
    blue, red = STATUS_COLOURS[Status.ACCEPTABLE], STATUS_COLOURS[Status.RENEW]
    svg = io.BytesIO()
    with drawn(svg, 1.9) as figure:
        axes = axes_in(figure, 0.5, 0.35)
        band = margins["low_pct"], margins["high_pct"]
        axes.fill_between(years, *band, color=blue, alpha=0.18, lw=0, label="5% to 95%")
        axes.plot(years, margins["median_pct"], color=blue, ls="--", lw=1.2, label="Forecast")
        axes.axhline(0, color=red, lw=0.9, label="Limit")
        axes.set(xlabel="Year", ylabel="Margin over the limit (%)", xmargin=0)
        axes.xaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        axes.margins(y=0.15)
        axes.legend(frameon=False, ncols=3, loc="upper right", borderaxespad=0)
    return svg.getvalue()
