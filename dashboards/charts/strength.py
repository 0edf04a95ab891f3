"""The hull girder: its collapse curves, and its margins behind and ahead."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from dashboards.charts.base import BLUE, GREY, band, date_axis, figure, limit_line, safe, series
from monitor.usecases.assess.girder_results import STATE_WORDS

KNM_PER_MNM = 1000


def moment_curvature(curves: pd.DataFrame) -> go.Figure:
    traces: list[dict[str, Any]] = []
    for at, (state, own) in enumerate(curves.groupby("state", sort=False)):
        own = own.sort_values("curvature_per_m")
        hover = {"legendgroup": state, "name": STATE_WORDS[str(state)], **series(at)}
        hover["hovertemplate"] = "%{y:,.0f} MN·m at %{x:.3f} /km"
        for rows, mode in ((own, "lines"), (own[own.peak], "markers")):
            points = {"x": rows.curvature_per_m * 1000, "y": rows.moment_knm / KNM_PER_MNM}
            traces.append(points | hover | {"mode": mode, "showlegend": mode == "lines"})
    chart = figure(traces, "Curvature (1/km): sagging left, hogging right", "Moment (MN·m)", 460)
    chart.update_xaxes(zeroline=True, zerolinecolor=GREY)
    chart.update_yaxes(zeroline=True, zerolinecolor=GREY, tickformat=",")
    return chart


def margins(life: pd.DataFrame) -> go.Figure:
    traces = [
        {
            "x": own.date,
            "y": own.margin_pct,
            "name": safe(str(check)),
            "mode": "lines+markers",
            "hovertemplate": "%{x|%d %b %Y}: %{y:+.2f}%",
            **series(at),
        }
        for at, (check, own) in enumerate(life.groupby("check", sort=False))
    ]
    chart = figure(traces, "", "Margin (%)", 400)
    chart.update_layout(legend={"y": -0.1, "yanchor": "top"}, showlegend=True)
    date_axis(chart, life.date)
    limit_line(chart, 0, "Limit")
    return chart


def ahead(rows: pd.DataFrame, y_title: str, line: float, line_words: str) -> go.Figure:
    """`rows` has `date`, `low`, `median` and `high`."""
    median = {"x": rows.date, "y": rows["median"], "name": "Forecast median", "mode": "lines"}
    median |= {"line": {"color": BLUE, "dash": "dash"}, "hovertemplate": "%{x|%Y}: %{y:,.2f}"}
    chart = figure(
        [band(rows.date, rows.low, rows.high, "5 to 95% band"), median], "", y_title, 340
    )
    date_axis(chart, rows.date)
    if pd.notna(line):
        limit_line(chart, line, line_words, **({} if line == 0 else {"colour": GREY}))
    return chart
