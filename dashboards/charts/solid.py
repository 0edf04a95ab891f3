"""The ship in three dimensions, coloured as her plans are."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from dashboards.charts import base
from dashboards.charts.base import safe
from monitor.usecases.assess import maps
from monitor.usecases.assess.solid import Body
from monitor.vocabulary.colours import INK, STATUS_COLOURS
from monitor.vocabulary.terms import STATUS_WORDS, Part, Status

_KEY = "solid"
_STEPS = 20  # of colour along the scale
_MOST_SIGNS = 300  # more of a kind would hide the steel
_SIGNED = (Status.RENEW, Status.SUBSTANTIAL, Status.NO_LIMIT)
# Streamlit passes on no click in a 3D chart, and Plotly's own fires at the start of every drag.
_CLICKS = f"""
export default function ({{ setTriggerValue }}) {{
    const plot = event => event.target.closest?.(".st-key-{_KEY} .js-plotly-plot");
    let down = null, tapped = false;
    const press = event => {{
        watch(event);
        tapped = false;
        down = plot(event) && event.button === 0 && event.isPrimary ? event : null;
    }};
    const release = event => {{
        const chart = plot(event), finger = event.pointerType !== "mouse";
        const still = down && Math.hypot(event.x - down.x, event.y - down.y) < (finger ? 10 : 4);
        if (!still || !chart || event.target.closest(".modebar")) return;
        if (!finger) return chart.hovered && setTriggerValue("part", chart.hovered);
        // A finger hovers over nothing: point there, and wait for what the scene then finds.
        const at = {{ bubbles: true, clientX: event.x, clientY: event.y }};
        event.target.dispatchEvent(new MouseEvent("mousemove", at));
        tapped = true;
    }};
    const watch = event => {{
        const chart = plot(event);
        if (!chart?.on || chart.watched === chart._ev) return;
        chart.watched = chart._ev;
        const found = ({{ points }}) => {{
            chart.hovered = points[0].customdata;
            if (tapped && chart.hovered) setTriggerValue("part", chart.hovered);
            tapped = false;
        }};
        // Once the scene has been touched, it reports every hover as a click.
        chart.on("plotly_hover", found);
        chart.on("plotly_click", found);
        chart.on("plotly_unhover", () => {{ chart.hovered = null; }});
    }};
    const move = event => {{
        watch(event);
        tapped = false;
    }};
    const listeners = {{ pointerdown: press, pointerup: release, pointermove: move }};
    const all = Object.entries(listeners);
    all.forEach(([name, listener]) => addEventListener(name, listener, true));
    return () => all.forEach(([name, listener]) => removeEventListener(name, listener, true));
}}
"""


def ship_in_3d(body: Body, state: pd.DataFrame, view: str) -> go.Figure:
    """`state` is an assessment's parts, or a forecast's. The camera stays while `view` does."""
    parts = body.parts
    tiles = maps.worst_of(pd.DataFrame({"tile": range(len(parts))}, parts.index), state)
    stepped = tiles.assign(allowance_used=(tiles.allowance_used * _STEPS).round() / _STEPS)
    codes, palette = pd.factorize(pd.Series(maps.colours(stepped)))
    row = parts.index.get_indexer(pd.Index(body.part_ids))
    first = 4 * np.arange(len(row), dtype=np.uint32)
    i, j, k = (np.r_[first + a, first + b] for a, b in ((0, 0), (1, 2), (2, 3)))
    mesh = {
        "type": "mesh3d",
        **_xyz(body.faces.reshape(-1, 3)),
        **{"i": i, "j": j, "k": k, "intensity": np.tile(codes[row], 2).astype(np.uint8)},
        **{"intensitymode": "cell", "cmin": -0.5, "cmax": len(palette) - 0.5, "showscale": False},
        "colorscale": [
            [(at + end) / len(palette), colour]
            for at, colour in enumerate(palette)
            for end in (0, 1)
        ],
        "customdata": np.tile(body.part_ids, 2).astype(np.int32),
        "hovertext": np.tile(_described(parts, tiles)[row], 2),
        "hoverinfo": "text",
        "flatshading": True,
        "lighting": {"ambient": 0.9, "diffuse": 0.15, "specular": 0, "facenormalsepsilon": 0},
    }
    plates = body.faces[(parts.part == Part.PLATE).to_numpy()[row]]
    return go.Figure([mesh, _seams(plates), *_signs(body, tiles, row)], _layout(body, view))


def _xyz(points: np.ndarray) -> dict[str, np.ndarray]:
    return dict(zip("xyz", points.astype(np.float32).T, strict=True))


def _described(parts: pd.DataFrame, tiles: pd.DataFrame) -> np.ndarray:
    used = tiles.allowance_used.map(", {:.0%} of allowance used".format, na_action="ignore")
    judged, damaged = tiles.status.map(STATUS_WORDS), tiles.finding != ""
    beside = (judged + ". ").where(tiles.status != Status.NO_LIMIT, "")
    judged = judged.mask(damaged, beside + "Open " + tiles.finding)
    rows = zip(parts.member, parts.side, parts.part, judged, used.fillna(""), strict=True)
    return np.array(
        [
            f"{safe(member)} {side}, {part}<br>{status}{share}"
            for member, side, part, status, share in rows
        ],
        dtype=object,
    )


def _seams(plates: np.ndarray) -> dict[str, Any]:
    lengthwise = plates[plates[:, 0, 0] != plates[:, 2, 0]]
    gaps = np.full((len(lengthwise), 1, 3), np.nan)
    points = np.concatenate([lengthwise, lengthwise[:, :1], gaps], axis=1).reshape(-1, 3)
    line = {"mode": "lines", "line": {"color": "white", "width": 1}, "hoverinfo": "skip"}
    return {"type": "scatter3d", **_xyz(points), **line}


def _signs(body: Body, tiles: pd.DataFrame, row: np.ndarray) -> list[dict[str, Any]]:
    """So that no status rests on colour alone, and a small part to renew is not overlooked."""
    centres = np.zeros((len(tiles), 3))
    centres[row] = body.faces.mean(axis=1)
    traces = []
    for status in _SIGNED:
        own = np.flatnonzero(tiles.status == status)
        if not len(own) or (len(own) > _MOST_SIGNS and status is not Status.RENEW):
            continue
        marker = {"color": STATUS_COLOURS[status], "size": 3, "line": {"color": "white"}}
        traces.append(
            {"type": "scatter3d", **_xyz(centres[own]), "mode": "markers+text", "marker": marker}
            | {"text": tiles.sign.iloc[own].tolist(), "textfont": {"color": INK, "size": 12}}
            | {"customdata": tiles.part_id.to_numpy()[own].tolist(), "hoverinfo": "text"}
            | {"hovertext": _described(body.parts.iloc[own], tiles.iloc[own])}
        )
    return traces


def _layout(body: Body, view: str) -> dict[str, Any]:
    points = body.faces.reshape(-1, 3)
    low_m, high_m = points.min(axis=0) - 0.5, points.max(axis=0) + 0.5
    # True proportions, as large as the picture has room for.
    ratio = (high_m - low_m) / np.linalg.norm((high_m - low_m) * (0.36, 0.5, 0.8))
    titles = ("Forward (m)", "To port (m)", "Above base (m)")
    scene: dict[str, Any] = {
        f"{name}axis": {"title_text": title, "range": [low, high], "showspikes": False}
        | {"gridcolor": "#E8ECF1", "zeroline": False, "tickfont_size": 11, "nticks": 6}
        for name, title, low, high in zip("xyz", titles, low_m, high_m, strict=True)
    }
    scene |= {"aspectmode": "manual", "aspectratio": dict(zip("xyz", ratio, strict=True))}
    scene["camera"] = {"eye": {"x": 1.35, "y": -1.8, "z": 0.9}, "center": {"x": 0.15, "z": -0.2}}
    return {
        "template": "none",
        "margin": {"l": 0, "r": 0, "t": 24, "b": 0},
        "font": {"family": "Source Sans, sans-serif", "size": 12, "color": INK},
        "hoverlabel": {"bgcolor": "white", "font": {"color": INK}, "align": "left"},
        "showlegend": False,
        "uirevision": view,
        "scene": scene,
    }


def clicked(chart: go.Figure) -> int | None:
    """Draw it, and return the id of the part that was clicked."""
    base.draw(chart, _KEY)
    listener = st.components.v2.component("solid_clicks", js=_CLICKS)
    part = listener(key="solid-clicks", on_part_change=lambda: None).get("part")
    return part if isinstance(part, int) else None
