"""A long member along its frames."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from dashboards import show
from dashboards.charts.base import RED, figure, safe
from monitor.usecases.assess.strips import Strip
from monitor.vocabulary.colours import INSERT, STATUS_COLOURS, STATUS_SIGNS
from monitor.vocabulary.terms import STATUS_WORDS


def along(strip: Strip, part: "pd.Series[Any]") -> go.Figure:
    span = [strip.first, strip.last]
    lines = (("as_built_mm", "As built", "#7F8C9A"), ("renewal_mm", "Renewal limit", RED))
    traces: list[dict[str, Any]] = [
        {
            "x": span,
            "y": [part[name]] * 2,
            "name": words,
            "mode": "lines",
            "line": {"color": colour, "width": 1.8},
            "hoverinfo": "skip",
        }
        for name, words, colour in lines
        if pd.notna(part[name])
    ]
    traces += [
        {
            "x": [insert["frame_from"], insert["frame_to"]],
            "y": [insert["thickness_mm"]] * 2,
            "name": "Insert",
            "legendgroup": "inserts",
            "showlegend": at == 0,
            "mode": "lines+markers",
            "line": {"color": INSERT, "width": 9},
            "marker": {"symbol": "line-ns-open", "size": 16, "line": {"width": 2}},
            "hovertemplate": f"Fr.%{{x}}: %{{y:.1f}} mm, fitted {show.day(insert['date'])}",
        }
        for at, insert in enumerate(strip.inserts.to_dict("records"))
    ]
    # A hole has no thickness, and is drawn at the limit.
    rows = strip.readings.assign(y=strip.readings.lowest_mm.fillna(part.renewal_mm))
    for status, own in rows.groupby("status", sort=False):
        said = own.location + ", " + own.kind + ", " + own.date.map(show.day).astype(str)
        traces.append(
            {
                "x": own.frame,
                "y": own.y,
                "name": STATUS_WORDS.get(str(status), "Not judged"),
                "mode": "markers+text",
                "marker": {"color": STATUS_COLOURS.get(str(status), "#7F8C9A"), "size": 15},
                "text": STATUS_SIGNS.get(str(status), ""),
                "textfont": {"color": "#FFFFFF", "size": 10},
                "hovertext": (said + " " + own.mark).map(safe).tolist(),
                "hovertemplate": "%{y:.2f} mm<br>%{hovertext}",
            }
        )
    chart = figure(traces, "Frame", "Thickness (mm)", 280)
    chart.update_layout(margin={"t": 30})
    return chart
