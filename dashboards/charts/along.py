"""The hull girder's margin along the ship."""

import plotly.graph_objects as go

from dashboards.charts.base import BLUE, GREY, RED, figure, limit_line, safe
from monitor.usecases.assess.girder_along import Along
from monitor.vocabulary.colours import STATUS_COLOURS
from monitor.vocabulary.terms import Status

_VIOLET = STATUS_COLOURS[Status.NO_LIMIT]


def margin_along_the_ship(along: Along) -> go.Figure:
    """No line joins the frames: it would claim a margin for steel that was not gauged."""
    rows = along.rows
    kinds = (
        ("Gauged: passes", rows.passed.eq(True), BLUE, "circle"),
        ("Gauged: fails", rows.passed.eq(False), RED, "triangle-down"),
        ("Gauged: not known", rows.passed.isna() & rows.gauged, _VIOLET, "diamond"),
        ("Not gauged", rows.passed.isna() & ~rows.gauged, GREY, "circle-open"),
    )
    traces = [
        {
            "x": own["at"].tolist(),
            "y": own.margin_pct.fillna(0).tolist(),
            "name": name,
            "mode": "markers+text",
            "marker": {"color": colour, "symbol": symbol, "size": 12},
            "text": [
                f"Fr.{frame:g}<br>{f'{margin:+.2f}%' if margin == margin else '?'}"
                for frame, margin in zip(own.frame, own.margin_pct, strict=True)
            ],
            "textposition": "top center",
            "cliponaxis": False,
            "hovertext": [safe(it) for it in own.section + ": " + own.summary],
            "hoverinfo": "text",
        }
        for name, kept, colour, symbol in kinds
        if len(own := rows[kept])
    ]
    x_title = "Forward of the aft end (m)" if along.in_metres else "Frame"
    chart = figure(traces, x_title, "Least margin (%)", 280)
    low, high = min([0, *rows.margin_pct.dropna()]), max([1, *rows.margin_pct.dropna()])
    room = (along.ends[1] - along.ends[0]) / 25
    chart.update_layout(showlegend=True)
    chart.update_xaxes(range=[along.ends[0] - room, along.ends[1] + room])
    chart.update_yaxes(range=[low - 0.15 * (high - low), high + 0.45 * (high - low)])
    limit_line(chart, 0, "Limit")
    return chart
