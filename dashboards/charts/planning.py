"""Steel, money, surveys and wastage, for a ship or a fleet."""

from datetime import date

import pandas as pd
import plotly.graph_objects as go

from dashboards.charts.base import BLUE, GREY, figure, limit_line, safe, series, shortened
from dashboards.show import KG_PER_TONNE
from monitor.vocabulary.colours import INK

_NAMED_SHIPS = 6
_PATTERNS = ("", "/", ".", "\\", "x", "-", "|")


def by_year(steel: pd.DataFrame, column: str, y_title: str) -> go.Figure:
    """Stacked by ship: those with the most by name, and the rest together."""
    steel = steel.assign(value=steel[column] / (KG_PER_TONNE if column == "mass_kg" else 1))
    most = steel.groupby("ship").value.sum().nlargest(_NAMED_SHIPS).index.tolist()
    rank = steel.ship.map({ship: at for at, ship in enumerate(most)}).fillna(len(most))
    traces = []
    for at, name in enumerate([*most, "Other ships"]):
        totals = steel[rank == at].groupby("year").value.sum()
        marker = {"color": series(at)["marker"]["color"]}
        marker["pattern"] = {"shape": _PATTERNS[at], "fillmode": "overlay", "solidity": 0.15}
        if len(totals):
            traces.append(
                {"type": "bar", "x": totals.index, "y": totals, "name": safe(name)}
                | {"marker": marker, "hovertemplate": "%{x}: %{y:,.1f}"}
            )
    chart = figure(traces, "", y_title, 340)
    chart.update_layout(
        barmode="stack", legend={"y": -0.12, "yanchor": "top", "traceorder": "normal"}
    )
    chart.update_xaxes(dtick=1)
    chart.update_yaxes(tickformat=",", rangemode="tozero")
    return chart


def masses(totals: pd.DataFrame) -> go.Figure:
    """The first column names each row."""
    rows = totals.dropna(subset="mass_kg").nlargest(12, "mass_kg")[::-1]
    mass_t, low_t, high_t = (
        rows[name] / KG_PER_TONNE for name in ("mass_kg", "mass_low_kg", "mass_high_kg")
    )
    bars = {"type": "bar", "orientation": "h", "x": mass_t, "marker": {"color": BLUE}}
    bars["y"] = list(range(len(rows)))
    bars["error_x"] = {"array": high_t - mass_t, "arrayminus": mass_t - low_t, "color": INK}
    bars["hovertemplate"] = "%{x:,.1f} t<extra></extra>"
    chart = figure([bars], "Steel on the list (t), with its likely range", "", 90 + 28 * len(rows))
    names = [shortened(str(name), 32) + " " for name in rows.iloc[:, 0]]
    chart.update_yaxes(tickvals=bars["y"], ticktext=names, showgrid=False)
    return chart


def calendar(windows: pd.DataFrame, today: date) -> go.Figure:
    traces = []
    for state, colour in (
        ("gauged", BLUE),
        ("open", "#009E73"),
        ("ahead", "#7DBBE0"),
        ("past", GREY),
    ):
        own = windows[windows.state == state]
        traces.append(
            {
                "type": "bar",
                "orientation": "h",
                "base": own.opens,
                "x": (own.closes - own.opens).dt.total_seconds() * 1000,
                "y": own.kind.str.capitalize() + " ",
                "name": state.capitalize(),
                "marker": {"color": colour},
                "hovertext": (own.survey.map(safe) + f" ({state})").tolist(),
                "hoverinfo": "text",
            }
        )
    chart = figure([trace for trace in traces if len(trace["y"])], "", "", 220)
    chart.update_layout(barmode="overlay", showlegend=True)
    chart.update_xaxes(type="date")
    chart.update_yaxes(
        categoryorder="array", categoryarray=["Annual ", "Intermediate ", "Special "]
    )
    chart.add_shape(type="line", x0=today, x1=today, yref="paper", y0=0, y1=1, line_color=INK)
    chart.add_annotation(
        text="Today", x=today, y=1, yref="paper", yanchor="bottom", showarrow=False
    )
    return chart


def s_curves(
    curves: pd.DataFrame, thresholds_pct: tuple[float, ...], percentile: float
) -> go.Figure:
    traces = [
        {
            "x": own.used_pct,
            "y": own.cumulative_pct,
            "name": safe(str(space)),
            "mode": "lines",
            "hovertemplate": "%{y:.0f}% of readings have used %{x:.0f}% or less",
            **series(at),
        }
        for at, (space, own) in enumerate(curves.groupby("space", sort=False))
    ]
    chart = figure(traces, "Allowance used (%)", "Share of the readings (%)", 420)
    chart.update_layout(showlegend=True, legend={"y": -0.18, "yanchor": "top"})
    limit_line(chart, percentile, f"Rated at {percentile:g}%", GREY)
    for rating, (low, high) in enumerate(
        zip((0, *thresholds_pct), (*thresholds_pct, thresholds_pct[-1] + 20), strict=True), start=1
    ):
        line = {"color": GREY, "dash": "dot", "width": 1}
        chart.add_shape(type="line", x0=low, x1=low, yref="paper", y0=0, y1=1, line=line)
        words = {"text": f"Rating {rating}", "yanchor": "bottom", "showarrow": False}
        chart.add_annotation(x=(low + high) / 2, y=1, yref="paper", **words)
    return chart


def sisters(rows: pd.DataFrame) -> go.Figure:
    spaces = rows.space.unique().tolist()
    traces = [
        {
            "x": own.used_pct,
            "y": [-spaces.index(space) for space in own.space],
            "name": safe(str(ship)),
            "mode": "markers",
            "marker": series(at)["marker"] | {"size": 10},
            "customdata": own.age_years,
            "hovertemplate": "%{x:.0f}% at %{customdata:.1f} years",
        }
        for at, (ship, own) in enumerate(rows.groupby("ship", sort=False))
    ]
    chart = figure(traces, "Allowance used (%)", "", 110 + 22 * len(spaces))
    names = [shortened(space, 32) + " " for space in spaces]
    chart.update_yaxes(tickvals=[-at for at in range(len(spaces))], ticktext=names)
    chart.update_xaxes(rangemode="tozero")
    return chart
