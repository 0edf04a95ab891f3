"""A model's transverse section as it is being typed, with its guesses and its faults."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from dashboards.charts.base import AMBER, GREY, RED, figure, safe
from monitor.hull.draft_view import Doubt, Stroke
from monitor.hull.lines import Point
from monitor.vocabulary.colours import INK

_STYLES = {
    Doubt.NONE: {"color": INK},
    Doubt.GUESS: {"color": AMBER, "dash": "dot"},
    Doubt.NO_SCANTLING: {"color": GREY},
    Doubt.FAULT: {"color": RED},
}


def draft_section(
    strokes: list[Stroke], corners: dict[str, Point], marks: Sequence[tuple[Point, str]]
) -> go.Figure:
    """The port half, looking forward. `marks` are faults at points."""
    groups: dict[tuple[Doubt, bool], list[Stroke]] = defaultdict(list)
    for stroke in strokes:
        groups[stroke.doubt, stroke.plate].append(stroke)
    traces: list[dict[str, Any]] = []
    for (doubt, plate), own in sorted(groups.items()):
        lines = [(*at, safe(it.words)) for it in own for at in (*it.points, (None, None))]
        traces.append(
            _points(lines)
            | {"mode": "lines", "line": _STYLES[doubt] | {"width": 3.5 if plate else 1.5}}
            | {"name": doubt.value, "legendgroup": doubt.value}
            | {"showlegend": plate or (doubt, True) not in groups}
        )
    seams = [(*it.points[0], safe(it.words)) for it in strokes if it.plate]
    for points, name, marker in (
        (seams, "Seam", {"symbol": "diamond", "size": 6, "color": "white", "line_width": 1}),
        ([(*at, safe(name)) for name, at in corners.items()], "Corner", {"color": INK, "size": 7}),
        ([(*at, safe(words)) for at, words in marks], "Gap or overlap", _RING),
    ):
        if points:
            traces.append(_points(points) | {"mode": "markers", "marker": marker, "name": name})
    chart = figure(traces, "To port of the centreline (m)", "Above base (m)", 520)
    chart.update_layout(hovermode="closest", showlegend=True)
    chart.update_xaxes(autorange="reversed", constrain="domain")
    chart.update_yaxes(scaleanchor="x", constrain="domain", constraintoward="top")
    return chart


_RING = {"symbol": "circle-open", "size": 20, "color": RED, "line_width": 3}


def _points(points: Sequence[tuple[Any, ...]]) -> dict[str, Any]:
    y_m, z_m, words = zip(*points, strict=True)
    return {"x": y_m, "y": z_m, "hovertext": words, "hoverinfo": "text"}
