"""What all charts share."""

from collections.abc import Iterable
from html import escape
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from dashboards import show
from monitor.vocabulary.colours import INK, STATUS_COLOURS
from monitor.vocabulary.terms import Status

BLUE, AMBER, RED, GREY = (
    STATUS_COLOURS[status]
    for status in (Status.ACCEPTABLE, Status.SUBSTANTIAL, Status.RENEW, Status.NOT_GAUGED)
)
BAND = "rgba(15, 111, 168, 0.16)"
# After Okabe and Ito, without the two that mean a status here.
_SERIES = (BLUE, "#009E73", "#CC79A7", "#56B4E9", INK, "#8C7A4B", "#7F8C9A", "#B5A800")
_DASHES = ("solid", "dash", "dot", "dashdot")
_MARKERS = ("circle", "square", "diamond", "triangle-up", "x")
_BESIDE = pd.Timedelta(days=180)
_CONFIG = {
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}


def safe(words: str) -> str:
    """Plotly reads tags and entities in any text."""
    return escape(str(words), quote=False)


def shortened(words: str, most: int) -> str:
    """Cut in the middle, since names in a list tend to differ at their ends."""
    keep = most // 2
    return safe(words if len(words) <= most else f"{words[: keep - 1]}…{words[-keep:]}")


def series(at: int) -> dict[str, Any]:
    """Colour, dash and marker, so that no line is told from another by colour alone."""
    colour = _SERIES[at % len(_SERIES)]
    return {
        "line": {"color": colour, "dash": _DASHES[at % len(_DASHES)], "width": 2},
        "marker": {"color": colour, "symbol": _MARKERS[at % len(_MARKERS)], "size": 7},
    }


def figure(traces: Iterable[dict[str, Any]], x: str, y: str, height: int | None = 380) -> go.Figure:
    """With no `height`, it is a drawing to scale, whose height follows its width."""
    axis = {"automargin": True, "gridcolor": "#E8ECF1", "zeroline": False, "title_font_size": 13}
    layout = {
        "template": "none",
        "height": height,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "font": {"family": "Source Sans, sans-serif", "size": 13, "color": INK},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "hoverlabel": {
            "bgcolor": "white",
            "font": {"color": INK},
            "align": "left",
            "namelength": -1,
        },
        "xaxis": axis | {"title_text": x},
        "yaxis": axis | {"title_text": y, "title_standoff": 12, "exponentformat": "none"},
    }
    return go.Figure(list(traces), layout)


def band(
    x: "pd.Series[Any]", low: "pd.Series[Any]", high: "pd.Series[Any]", name: str
) -> dict[str, Any]:
    return {
        "x": [*x, *x[::-1]],
        "y": [*low, *high[::-1]],
        "name": name,
        "mode": "none",
        "fill": "toself",
        "fillcolor": BAND,
        "hoverinfo": "skip",
    }


def limit_line(chart: go.Figure, y: float, words: str, colour: str = RED) -> None:
    chart.add_shape(
        type="line", xref="paper", x0=0, x1=1, y0=y, y1=y, line={"color": colour, "width": 1.5}
    )
    chart.add_annotation(
        text=words, xref="paper", x=0, y=y, xanchor="left", yanchor="bottom", showarrow=False
    )


def draw(chart: go.Figure, key: str | None = None, empty: str = "") -> None:
    """`empty` is said in place of a chart that would show nothing."""
    if empty and not any(map(_shows_something, chart.data)):
        show.text(empty)
    else:
        _plot(chart, key)


def _plot(chart: go.Figure, key: str | None, **options: Any) -> Any:
    options |= {"theme": None, "config": _CONFIG, "key": key}
    if chart.layout.height:
        return st.plotly_chart(chart, **options)
    with st.container(key="to-scale"):  # style.css gives it a height to suit its width
        return st.plotly_chart(chart, height="stretch", **options)


def _shows_something(trace: Any) -> bool:
    values = pd.Series(trace.x if trace.orientation == "h" else trace.y).dropna()
    return bool(values.any() if trace.type == "bar" else len(values))


def date_axis(chart: go.Figure, days: "pd.Series[Any]") -> None:
    """Around a single day, Plotly's own range would be two milliseconds."""
    if len(days := pd.to_datetime(days).dropna()):
        chart.update_xaxes(type="date", range=[days.min() - _BESIDE, days.max() + _BESIDE])


def clicked(chart: go.Figure, key: str) -> int | None:
    """Draw it, and return the `customdata` of the point that was clicked."""
    # Streamlit would set these itself, and then draw the chart again.
    chart.update_layout(clickmode="event+select", dragmode="pan", hovermode="closest")
    event = _plot(chart, key, on_select="rerun", selection_mode="points")
    found = [point["customdata"] for point in event["selection"]["points"] if "customdata" in point]
    return int(found[0]) if found else None
