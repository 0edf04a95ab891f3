"""Where the visitor is. Only the address holds the ship, the date and the member."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboards import access, kept, show
from monitor.usecases.assess.assessment import Assessment, assess
from monitor.usecases.inputs import SIMULATED
from monitor.usecases.plan.forecast import last_known
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import ShipType
from monitor.vocabulary.units import unit_of

FORECAST_YEARS = 10
_PICKER_LETTERS = 16  # the picker cuts a longer name short
FIRST_YEAR, LAST_YEAR = 1900, 2199


def script(page: str) -> Path:
    return Path(__file__).with_name("views") / f"{page}.py"


def carried() -> dict[str, str]:
    """What a link to another page takes along."""
    names = ("ship", "on", "member", "side", "part")
    query = {name: st.query_params[name] for name in names if name in st.query_params}
    try:
        on()
    except Refused:
        del query["on"]
    return query


def ship_picker(names: list[str], page: st.Page) -> None:
    current = st.query_params.get("ship")
    at = names.index(current) if current in names else None
    chosen = st.selectbox("Ship", names, at, placeholder="Choose a ship")
    if chosen and len(chosen) > _PICKER_LETTERS:
        show.note(chosen)
    if chosen is not None and chosen != current:
        st.switch_page(page, query_params={"ship": chosen})


def on() -> date | None:
    if not (text := st.query_params.get("on")):
        return None
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise Refused(
            f"The address has '{text}' for a date. Write it as YYYY-MM-DD, in a year from "
            f"{FIRST_YEAR} to {LAST_YEAR}, or choose a page in the sidebar to go back to today."
        )
    return day


def ship() -> Assessment:
    """All that is on record for the ship in the address. Without one, the first by name."""
    session = access.session()
    if not (name := st.query_params.get("ship")):
        names = sorted((ship.name for ship in session.ships()), key=str.casefold)
        if not names:
            st.switch_page(script("fleet"))
        name = names[0]
    latest = assess(session, name)
    if st.query_params.get("ship") != latest.particulars.name:
        st.query_params["ship"] = latest.particulars.name
        st.rerun()
    # Sisters have the same members and survey dates: a draft for one would pass for the other.
    subject = {name: value for name, value in carried().items() if name != "on"}
    if st.session_state.get("subject") != subject:
        st.session_state["subject"] = subject
        show.start_afresh()
    show.use_unit(unit_of(latest.particulars))
    return latest


def heading(latest: Assessment, words: str = "", under: str = "") -> DeltaGenerator:
    """A page's title, which says if the ship is simulated. Returns the room beside it."""
    ship = latest.particulars
    known = (
        ship.name if words else "",
        ship.ship_type.capitalize() * (ship.ship_type != ShipType.OTHER),
        f"IMO {ship.imo}" if ship.imo else "",
        f"delivered {show.day(ship.delivery_date)}" if ship.delivery_date else "",
        f"last gauged {show.day(latest.last_survey)}" if latest.last_survey else "never gauged",
    )
    line = f"{ship.name} · {under}" if under else " · ".join(filter(None, known))
    row = st.container(horizontal=True, key="heading")
    with row:
        show.title(words or ship.name, line, "Simulated" if SIMULATED.of(ship.inputs) else "")
    show.what_was_done(latest, always=not under and words in ("", "Survey", "Reports"))
    return row


def ahead(latest: Assessment) -> date | None:
    """The date in the address, if it lies in the future."""
    day = on()
    return day if day and day > max(date.today(), last_known(latest) or date.min) else None


def dated(latest: Assessment, where: DeltaGenerator, forecasts: bool = False) -> Assessment:
    """Offer the days of her surveys and repairs. Returns the ship as known on the chosen one.

    A page with `forecasts` keeps a date to come, for which see `ahead`.
    """
    chosen = None if ahead(latest) and not forecasts else on()
    stops = _stops(latest, chosen, years=FORECAST_YEARS * bool(forecasts and ahead(latest)))
    where.selectbox("As known on", width=205, **_days(dict(reversed(stops.items())), chosen))
    return latest.as_of(chosen) if chosen and not ahead(latest) else latest


def timeline(latest: Assessment) -> Assessment:
    """As `dated`, but from delivery on into the forecast, for which see `ahead`."""
    chosen = on()
    stops = _stops(latest, chosen, years=FORECAST_YEARS if latest.last_survey else 0)
    if len(stops) > 1:
        with st.container(key="date"):
            st.select_slider("Date", label_visibility="collapsed", **_days(stops, chosen))
    return latest.as_of(chosen) if chosen and not ahead(latest) else latest


def _days(stops: Mapping[date | None, str], chosen: date | None) -> dict[str, Any]:
    values = {words: str(day or "") for day, words in stops.items()}
    return kept.following("on", values, str(chosen or ""))


def _stops(latest: Assessment, chosen: date | None, years: int) -> dict[date | None, str]:
    """In order of time. None is all that is on record."""
    today = max(date.today(), last_known(latest) or date.min)
    stops: dict[date | None, str] = {}
    if chosen:
        stops[chosen] = "Forecast, " * (chosen > today) + show.day(chosen)
    if delivered := latest.particulars.delivery_date:
        stops[delivered] = f"Delivery, {show.day(delivered)}"
    for word, days in (("Repairs", latest.renewals.date), ("Survey", latest.surveys.date)):
        stops |= {day.date(): f"{word}, {show.day(day)}" for day in days.unique()}
    for year in range(today.year + 1, today.year + 1 + years):
        stops[date(year, 12, 31)] = f"Forecast, end of {year}"
    stops[None] = "Today"
    return {day: stops[day] for day in sorted(stops, key=lambda day: (day or today, day is None))}


def member_query(part: "pd.Series[Any]") -> dict[str, str]:
    return carried() | {"member": part.member, "side": part.side, "part": part.part}


def open_part(assessment: Assessment, part_id: int | None, forecast: date | None = None) -> None:
    """On the day that was shown: the assessment's, or that of a `forecast`."""
    if part_id is not None:
        query = member_query(assessment.parts.loc[[part_id]].iloc[0])
        query.pop("on", None)
        if day := forecast or assessment.on:
            query["on"] = day.isoformat()
        st.switch_page(script("member"), query_params=query)


def link(page: str, words: str, **query: str) -> None:
    st.page_link(
        script(page),
        label=words,
        icon=":material/arrow_forward:",
        query_params=query or carried(),
    )
