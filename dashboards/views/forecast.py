"""Each part's thickness on a day to come, and how far to trust it."""

from datetime import date

import streamlit as st

from dashboards import address, downloads, entries, finder, grids, show
from dashboards.charts import base, planning
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.backtest import backtest
from monitor.usecases.plan.forecast import forecast
from monitor.usecases.plan.totals import steel_by_year
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import Status

LISTED = [
    "member", "side", "part", "status", "probability_renew", "renewal_due", "substantial_due",
    "thickness_mm", "thickness_low_mm", "thickness_high_mm", "renewal_mm", "rate_mm_per_year",
    "long_term_rate_mm_per_year", "short_term_rate_mm_per_year", "gauged_mm", "gauged_on",
]  # fmt: skip
FORECASTS = {
    "status": "likely status",
    "probability_renew": "chance of renewal (%)",
    "renewal_due": "renewal likely",
    "substantial_due": "substantial likely",
    "thickness_mm": "mean (mm)",
    "thickness_low_mm": "5% point (mm)",
    "thickness_high_mm": "95% point (mm)",
    "rate_mm_per_year": "rate (mm/year)",
}
YEARS = 10


def parts(latest: Assessment) -> None:
    today, asked = date.today(), address.on()
    day = asked if asked and asked >= today else date(today.year + 5, 12, 31)
    key = f"forecast-{day}"
    # By callback: a second run, to change the address, would lose a click on the download.
    entries.day_input(
        "Forecast for",
        day,
        min_value=today,
        key=key,
        on_change=lambda: st.query_params.update(on=st.session_state[key].isoformat()),
    )
    ahead = forecast(latest, day)
    show.forecast(ahead)
    ranked = ahead.parts.sort_values(["probability_renew", "allowance_used"], ascending=False)
    rows = finder.filters(latest).of(ranked)
    words = {"status": "Likely status", "thickness_mm": "Forecast mean (mm)"}
    words["gauged_mm"] = "Last mean (mm)"
    address.open_part(latest, grids.grid(rows, LISTED, click="forecast", words=words), day)
    # Once it has left the page, nothing else says that these were never measured.
    words |= {name: f"Forecast for {day}: {said}" for name, said in FORECASTS.items()}
    name = downloads.file_name(latest.particulars.name, "forecast", day)
    grids.download(rows, LISTED, name, words)


def by_year(latest: Assessment) -> None:
    steel = steel_by_year(latest, YEARS).assign(ship=latest.particulars.name)
    base.draw(
        planning.by_year(steel, "mass_kg", "Steel expected to reach its limit (t)"),
        empty=f"No steel of known weight is expected to reach its limit in {YEARS} years.",
    )
    words = {"cost": f"Cost ({steel.currency.iloc[0]})", "unweighed": "Of them unweighed"}
    grids.table(steel, ["year", "parts", "unweighed", "mass_kg", "cost"], words)
    show.note("The first year takes in all that is overdue. Only gauged parts with a limit count.")


def trust(latest: Assessment) -> None:
    try:
        found = backtest(latest)
    except Refused as refusal:
        reasons = [show.days_in(show.for_a_page(it)) for it in refusal.problems]
        show.passed(None, "The forecast cannot be tried on this ship's own surveys.", reasons)
        return
    hidden, *notes = found.notes
    if found.failure:
        status = Status.RENEW if found.failure.unsafe else Status.SUBSTANTIAL
        show.verdict(status, show.days_in(notes.pop(0)), words="Failed")
    show.text(show.days_in(hidden))
    scores = found.scores.assign(method=found.scores.method.str.capitalize())
    grids.table(
        scores, ["method", "parts", "error_mm", "bias_mm", "coverage", "forecast_error_ratio"]
    )
    show.bullets([*notes, "A positive bias predicts too thick, which is the unsafe side."])


latest = address.ship()
address.heading(latest, "Forecast")
show.tabs({"Parts": parts, "Steel by year": by_year, "How far to trust it": trust}, latest)
