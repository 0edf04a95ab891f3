"""One part's thickness over the ship's life."""

import re
from datetime import date
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from dashboards import show
from dashboards.charts.base import AMBER, BLUE, RED, band, figure, safe
from monitor.usecases.assess.members import PartRecord
from monitor.vocabulary.colours import INK, INSERT
from monitor.vocabulary.rounding import for_writing
from monitor.vocabulary.terms import ReadingKind, RepairKind
from monitor.vocabulary.units import MM_PER_INCH

_LIMITS = (
    ("as_built_mm", "As built", "#7F8C9A", "solid"),
    ("owner_limit_mm", "Owner's limit", "#6B5B95", "dot"),
    ("substantial_mm", "Substantial corrosion", AMBER, "dash"),
    ("renewal_mm", "Renewal limit", RED, "solid"),
)
_MARGIN = pd.Timedelta(days=150)


def thickness(record: PartRecord, ahead: pd.DataFrame, delivered: date | None) -> go.Figure:
    """`ahead` is the forecast's band, and may be empty."""
    part = record.part
    readings = record.readings[record.readings.gauged_mm.notna()]
    days = [*readings.date, *record.renewals.date, *ahead.get("date", [])]
    days = [pd.Timestamp(day) for day in (*days, delivered or date.today(), date.today())]
    span = [min(days) - _MARGIN, max(days) + _MARGIN]
    traces: list[dict[str, Any]] = [
        {
            "x": span,
            "y": [part[name]] * 2,
            "name": f"{words} {show.figure(for_writing(name, part[name]), '.2f', 'mm')}",
            "mode": "lines",
            "line": {"color": colour, "dash": dash, "width": 1.8},
            "hoverinfo": "skip",
        }
        for name, words, colour, dash in _LIMITS
        if pd.notna(part[name])
    ]
    if len(ahead):
        traces += _forecast(ahead)
    traces += [*_gaugings(record, readings), *_repairs(record.renewals)]
    if (unit := show.thickness_unit()) == "in":
        traces = [_in_inches(trace) for trace in traces]
    chart = figure(traces, "", f"Thickness ({unit})", 460)
    chart.update_xaxes(range=span, type="date")
    chart.update_layout(legend={"y": -0.1, "yanchor": "top"}, margin={"t": 10})
    if len(ahead):
        shade = {"fillcolor": "#F1F4F8", "line_width": 0, "layer": "below"}
        start = ahead.date.iloc[0]
        chart.add_shape(type="rect", yref="paper", x0=start, x1=span[1], y0=0, y1=1, **shade)
        chart.add_annotation(
            text="Forecast", x=span[1], y=0.93, yref="paper", xanchor="right", showarrow=False
        )
    return chart


def _in_inches(trace: dict[str, Any]) -> dict[str, Any]:
    inches = {"y": [thickness_mm / MM_PER_INCH for thickness_mm in trace["y"]]}
    if said := trace.get("hovertemplate"):
        return trace | inches | {"hovertemplate": re.sub(r"\df} mm", "3f} in", said)}
    return trace | inches


def _forecast(ahead: pd.DataFrame) -> list[dict[str, Any]]:
    return [
        band(ahead.date, ahead.thickness_low_mm, ahead.thickness_high_mm, "5 to 95% band"),
        *(
            {
                "x": ahead.date,
                "y": ahead[name],
                "name": words,
                "mode": "lines",
                "line": {"color": colour, "dash": dash, "width": 1.5},
                "hovertemplate": "%{x|%b %Y}: %{y:.2f} mm",
            }
            for name, words, colour, dash in (
                ("thickness_mm", "Forecast mean", BLUE, "dash"),
                ("lowest_mm", "Forecast lowest reading", INK, "dot"),
            )
        ),
    ]


def _gaugings(record: PartRecord, readings: pd.DataFrame) -> list[dict[str, Any]]:
    traces = []
    # A line for each location: none runs across a renewal, or from one to another.
    for at, (_, own) in enumerate(record.history.groupby("track")):
        traces.append(
            {
                "x": own.date,
                "y": own.gauged_mm,
                "name": "Mean at a location",
                "legendgroup": "mean",
                "showlegend": at == 0,
                "mode": "lines+markers",
                "line": {"color": BLUE, "width": 2.5},
                "marker": {"size": 9},
                "hovertext": own.location.map(safe).tolist(),
                "hovertemplate": "%{x|%d %b %Y}: %{y:.2f} mm<br>%{hovertext}",
            }
        )
    for kind, own in readings.groupby("kind"):
        general = kind == ReadingKind.GENERAL
        locations = (
            (own.location + ": ").str.removeprefix(": ")
            + own.file
            + ", "
            + own.sheet
            + " "
            + own.cell
        )
        traces.append(
            {
                "x": own.date,
                "y": own.gauged_mm,
                "name": "Reading" if general else str(kind).capitalize(),
                "mode": "markers",
                "marker": {"color": INK, "size": 7, "symbol": "circle-open" if general else "x"},
                "hovertext": locations.map(safe).tolist(),
                "hovertemplate": "%{y:.2f} mm<br>%{hovertext}",
            }
        )
    return traces


def _repairs(renewals: pd.DataFrame) -> list[dict[str, Any]]:
    renewed = renewals[renewals.kind == RepairKind.RENEWAL]
    trace = {
        "x": renewed.date,
        "y": renewed.thickness_mm,
        "name": "Renewed",
        "mode": "markers",
        "marker": {"color": INSERT, "size": 13, "symbol": "triangle-up"},
        "hovertemplate": "%{x|%d %b %Y}: %{y:.1f} mm",
    }
    return [trace] if len(renewed) else []
