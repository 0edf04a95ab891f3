"""The ship's steel in colour: plans, grids and cross-sections."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dashboards import show
from dashboards.charts.base import GREY, figure, safe, shortened
from dashboards.show import ink_on
from monitor.usecases.assess import maps
from monitor.usecases.assess.members import defect_reasons
from monitor.vocabulary.colours import INK, USE_SCALE
from monitor.vocabulary.rounding import for_writing
from monitor.vocabulary.terms import STATUS_WORDS, Status

_STEPS = 20  # of colour along a section's scale: a trace for each keeps the browser quick
_TOUCH_M = 0.6  # between the points along a plate that take a hover or a click


def _described(tiles: pd.DataFrame, state: pd.DataFrame) -> list[str]:
    columns = ["member", "side", "part", "lowest_mm", "renewal_mm"]
    rows = tiles.join(state[columns], on="part_id")
    gauged = "defect_status" in state  # a forecast has none
    rows["reason"] = defect_reasons(state)[rows.part_id].to_numpy() if gauged else ""
    lines = []
    for row in rows.to_dict("records"):
        said = [f"<b>{safe(row['member'])}</b> {row['side']}, {row['part']}"]
        said.append(STATUS_WORDS[row["status"]])
        if row["finding"]:
            judged = f"{said[-1]}. " * (row["status"] != Status.NO_LIMIT)
            said[-1] = f"{judged}Open {row['finding']}"
        if pd.notna(row["allowance_used"]):
            said[-1] += f", {row['allowance_used']:.0%} of allowance used"
        if row["reason"]:
            said.append(safe(row["reason"]))
        if pd.notna(row["lowest_mm"]):
            said.append(f"Lowest {show.figure(row['lowest_mm'], '.2f', 'mm')}")
        if pd.notna(row["renewal_mm"]):
            limit_mm = for_writing("renewal_mm", row["renewal_mm"])
            said.append(f"Renewal limit {show.figure(limit_mm, '.2f', 'mm')}")
        if row["parts"] > 1:
            said.append(f"The worst of {row['parts']} parts; {row['ungauged']} not gauged")
        lines.append("<br>".join(said))
    return lines


def tile_map(layout: maps.Map, state: pd.DataFrame) -> go.Figure:
    """`state` is an assessment's parts, or a forecast's."""
    tiles = maps.tiles(layout, state)
    bars = {
        "type": "bar",
        "orientation": "h",
        "base": tiles.x0.tolist(),
        "x": (tiles.x1 - tiles.x0).tolist(),
        "y": ((tiles.y0 + tiles.y1) / 2).tolist(),
        "width": (tiles.y1 - tiles.y0).tolist(),
        "marker": {"color": tiles.colour.tolist(), "line": {"color": "white", "width": 1}},
        "customdata": tiles.part_id.tolist(),
        "hovertext": _described(tiles, state),
        "hoverinfo": "text",
    }
    signed = tiles[tiles.sign != ""]
    signs = {
        "x": ((signed.x0 + signed.x1) / 2).tolist(),
        "y": ((signed.y0 + signed.y1) / 2).tolist(),
        "text": signed.sign.tolist(),
        "mode": "text",
        "textfont": {"color": signed.colour.map(ink_on).tolist(), "size": 11, "weight": 700},
        "hoverinfo": "skip",
    }
    rows = len(layout.y_ticks)
    grid = bool(layout.x_ticks) and not layout.to_scale
    height = min(max(rows * (28 if grid else 19), 110), 1100) + (130 if grid else 80)
    chart = figure([bars, signs], layout.x_label, "", height)
    chart.update_layout(showlegend=False, hovermode="closest", barmode="overlay")
    chart.update_xaxes(showgrid=False, range=[tiles.x0.min(), tiles.x1.max()])
    chart.update_yaxes(showgrid=False, range=[tiles.y0.min(), tiles.y1.max()])
    chart.update_yaxes(_ticks(layout.y_ticks[:: rows // 60 + 1], 40))
    if layout.x_ticks:
        chart.update_xaxes(_ticks(layout.x_ticks[:: len(layout.x_ticks) // 40 + 1], 24))
    return chart


def _ticks(ticks: maps.Ticks, most: int) -> dict[str, Any]:
    return {
        "tickvals": [at for at, _ in ticks],
        "ticktext": [shortened(words, most) + " " for _, words in ticks],
        "tickfont": {"size": 12},
    }


def section_by_allowance(drawing: pd.DataFrame, state: pd.DataFrame) -> go.Figure:
    owners = drawing.part_ids.reset_index(drop=True).explode()
    tiles = maps.worst_of(pd.DataFrame({"tile": owners.index}, owners.astype(int)), state)
    stepped = tiles.assign(allowance_used=(tiles.allowance_used * _STEPS).round() / _STEPS)
    colours = maps.colours(stepped)
    chart = _section(drawing, colours, _described(tiles, state), tiles.part_id.tolist())
    signed = tiles.sign.ne("") & tiles.status.ne(Status.NOT_GAUGED)
    _sign(chart, drawing[signed.to_numpy()], tiles.sign[signed].tolist())
    return chart


def section_by_value(
    drawing: pd.DataFrame, values: "pd.Series[float]", said: Sequence[str], title: str, top: float
) -> go.Figure:
    """On the common scale from 0 to `top`. A member with no value is grey."""
    share = (values / top * _STEPS).round().clip(0, _STEPS) / _STEPS
    status = np.where(values.isna(), Status.NOT_GAUGED, Status.ACCEPTABLE)
    colours = maps.colours(pd.DataFrame({"status": status, "allowance_used": share}))
    chart = _section(drawing, colours, _named(drawing, said), _first_parts(drawing))
    scale = {"colorscale": USE_SCALE, "cmin": 0, "cmax": top, "color": [0], "showscale": True}
    scale["colorbar"] = {"title": {"text": title, "side": "right"}, "thickness": 12, "len": 0.7}
    chart.add_scatter(x=[None], y=[None], mode="markers", marker=scale, showlegend=False)
    return chart


def section_by_mode(drawing: pd.DataFrame, way: str, modes: Sequence[str]) -> go.Figure:
    """`way` is `hog` or `sag`. What fails before the peak is coloured; the first are numbered."""
    palette = ("#B2280A", "#E69F00", "#CC79A7", "#009E73", "#14293D", "#56B4E9", "#8C7A4B")
    keyed = {mode: palette[at % len(palette)] for at, mode in enumerate(modes)}
    mode, order = drawing[f"{way}_mode"], drawing[f"{way}_order"]
    early = drawing[f"{way}_before_peak"].astype(bool)
    said = [
        f"{words.capitalize()}: no. {rank:.0f} to fail, {'before' if first else 'after'} the peak"
        if words
        else "Does not fail"
        for words, rank, first in zip(mode, order, early, strict=True)
    ]
    colours = mode.map(keyed).where(early, GREY).tolist()
    names = {colour: words.capitalize() for words, colour in keyed.items()}
    names[GREY] = "Holds to the peak"
    chart = _section(drawing, colours, _named(drawing, said), _first_parts(drawing), names)
    first = order <= 3
    _sign(chart, drawing[first], [f"{rank:.0f}" for rank in order[first]])
    return chart


def neutral_axis(chart: go.Figure, z_m: float) -> None:
    line = {"color": INK, "width": 1, "dash": "dashdot"}
    chart.add_shape(type="line", xref="x domain", x0=0, x1=1, y0=z_m, y1=z_m, line=line)
    words = f"Neutral axis {z_m:.2f} m"
    chart.add_annotation(text=words, x=0, y=z_m, yanchor="bottom", showarrow=False)


def _first_parts(drawing: pd.DataFrame) -> list[int]:
    return [int(ids[0]) for ids in drawing.part_ids]


def _named(drawing: pd.DataFrame, said: Sequence[str]) -> list[str]:
    return [
        f"<b>{safe(member)}</b> {side}<br>{safe(words)}"
        for member, side, words in zip(drawing.member, drawing.side, said, strict=True)
    ]


def _section(
    drawing: pd.DataFrame,
    colours: Sequence[str],
    hovers: Sequence[str],
    part_ids: Sequence[int],
    names: dict[str, str] | None = None,
) -> go.Figure:
    """Looking forward, so port is on the left."""
    rows = drawing[["y_m", "z_m", "stiffener"]].assign(colour=colours, hover=hovers, part=part_ids)
    traces: list[dict[str, Any]] = []
    named = set()
    for (stiffener, colour), own in rows.groupby(["stiffener", "colour"]):
        traces.append(
            {
                "x": [at for line in own.y_m for at in (*line, None)],
                "y": [at for line in own.z_m for at in (*line, None)],
                "mode": "lines",
                "line": {"color": colour, "width": 2 if stiffener else 4.5},
                "hoverinfo": "skip",
                "name": (names or {}).get(str(colour), ""),
                "legendgroup": colour,
                "showlegend": bool(names) and colour not in named,
            }
        )
        named.add(colour)
    touches = [
        (y, z, hover, part)
        for y_m, z_m, bar, _, hover, part in rows.itertuples(index=False)
        for y, z in _touch_points(y_m, z_m, bar)
    ]
    x, y, texts, ids = (list(column) for column in zip(*touches, strict=True))
    traces.append(
        {"x": x, "y": y, "hovertext": texts, "customdata": ids, "hoverinfo": "text"}
        | {"mode": "markers", "marker": {"size": 7, "color": "rgba(0,0,0,0)"}, "showlegend": False}
    )
    chart = figure(traces, "From the centreline (m), port on the left", "Above base (m)", None)
    chart.update_layout(hovermode="closest")
    chart.update_xaxes(autorange="reversed", showgrid=False, constrain="domain")
    chart.update_yaxes(scaleanchor="x", showgrid=False, constrain="domain")
    return chart


def _touch_points(y_m: list[float], z_m: list[float], stiffener: bool) -> list[tuple[float, float]]:
    if stiffener:
        return [(y_m[1], z_m[1])]
    along_m = np.r_[0, np.hypot(np.diff(y_m), np.diff(z_m)).cumsum()]
    count = int(along_m[-1] / _TOUCH_M) + 1
    at_m = (np.arange(count) + 0.5) * along_m[-1] / count
    y, z = (np.interp(at_m, along_m, line).round(3).tolist() for line in (y_m, z_m))
    return list(zip(y, z, strict=True))


def _sign(chart: go.Figure, drawing: pd.DataFrame, signs: list[str]) -> None:
    chart.add_scatter(
        x=[float(np.mean(line)) for line in drawing.y_m],
        y=[float(np.mean(line)) for line in drawing.z_m],
        text=signs,
        mode="text",
        textposition="top center",
        textfont={"size": 12, "weight": 700, "shadow": "0 0 3px white"},
        hoverinfo="skip",
        showlegend=False,
    )
