"""Which ship needs attention, and why."""

from html import escape
from typing import Any

import pandas as pd
import streamlit as st

from dashboards import access, address, grids, launch, show
from dashboards.charts import base, planning
from dashboards.preloading import preload
from monitor.usecases.fleet.summary import YEARS_AHEAD, Fleet, fleet
from monitor.usecases.fleet.urgency import Urgency
from monitor.usecases.session import Action
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status

CARDS, LINKS = 4, 12
ARRIVALS_EVERY_S = 2
URGENT: dict[str, Status] = {
    Urgency.ACT: Status.RENEW,
    Urgency.WATCH: Status.SUBSTANTIAL,
    Urgency.NOT_KNOWN: Status.NO_LIMIT,
}
LISTED = [
    "ship", "urgency", "renew", "substantial", "not_gauged", "girder", "girder_margin_pct",
    "open_findings", "steel_ahead_kg", "last_survey", "next_survey", "next_survey_due",
    "ship_type", "age_years", "fleet", "reason", "gaps",
]  # fmt: skip


def welcome() -> None:
    show.title("Welcome to Hullmargin", "There are no ships here yet.")
    if not access.session().may(Action.RECORD):
        show.text("Ask an administrator to give you a fleet.")
        return
    show.text(
        "Start with the workbook that the gauging firm delivered. It needs no editing, and no "
        "set-up: you will see which steel has to be renewed before anything is stored."
    )
    if st.button("Import the first survey", type="primary", icon=":material/upload_file:"):
        st.switch_page(address.script("import"))
    show.note("To look around a simulated fleet first, run: hullmargin demo")


def card(at: int, ship: dict[Any, Any], named: pd.DataFrame) -> None:
    facts = (
        ship["ship_type"].capitalize(),
        f"{ship['age_years']:.1f} years old" if pd.notna(ship["age_years"]) else "",
        f"gauged {show.day(ship['last_survey'])}" if pd.notna(ship["last_survey"]) else "",
        f"hull girder {ship['girder']}",
        f"{counted(ship['not_gauged'])} not gauged" * bool(ship["not_gauged"]),
        "simulated" * ship["simulated"],
    )
    with st.container(border=True):
        left, right = st.columns([1, 3], gap="xsmall")
        with left, st.container(gap="xxsmall", key=f"card-{at}"):
            address.link("ship", show.label(ship["ship"]), ship=ship["ship"])
            st.html(show.badge(URGENT[ship["urgency"]], ship["urgency"].capitalize()))
        under = escape(" · ".join(filter(None, facts)))
        right.html(f'{escape(ship["reason"])}<p class="hm-note">{under}</p>')
        with right, st.container(gap=None, key=f"named-{at}"):
            for row in named.to_dict("records"):
                words = f"{row['member']} ({row['side']}, {row['part']}) · {row['why']}"
                query = {name: row[name] for name in ("ship", "member", "side", "part")}
                address.link("member", show.label(words), **query)


def steel_and_cost(found: Fleet) -> None:
    st.subheader("Steel and cost by year")
    steel = found.steel.dropna(subset="mass_kg")
    if steel.mass_kg.sum() > 0:
        left, right = st.container(key="side-by-side").columns(2)
        with left:
            base.draw(planning.by_year(steel, "mass_kg", "Steel (t)"))
        for currency, own in steel.groupby("currency"):
            with right:
                base.draw(
                    planning.by_year(own, "cost", base.safe(f"Cost ({currency})")),
                    empty=f"No cost in {currency} is foreseen.",
                )
    elif found.ships.steel_ahead_kg.isna().all():
        show.text("No ship has a forecast by weight. That needs her surveys and her ship model.")
    else:
        show.text(f"No steel of known weight is likely to reach its limit in {YEARS_AHEAD} years.")
    show.note(
        "Forecast: the steel expected to reach its limit in each year, at each ship's yard "
        "tariff. The first year takes in all that is overdue. A ship with a saved plan is "
        "counted by that plan."
    )
    left_out = found.ships[found.ships.steel_note != ""]
    if len(left_out):
        with st.expander(
            f"What these totals rest on or leave out, for {len(left_out)} of the ships"
        ):
            show.bullets(left_out.ship + ": " + left_out.steel_note)


def of_class(found: Fleet) -> None:
    rows, ships = found.conditions, found.ships
    if len(rows):
        st.subheader("Conditions of class")
        row = grids.grid(
            rows, ["ship", "state", "due", "part", "reason"], click="conditions", rows=6
        )
        if row is not None:
            query = {"ship": rows.ship[row], "only": "decision"}
            st.switch_page(address.script("members"), query_params=query)
    if ships.open_survey.ne("").any() or ships.open_findings.any():
        st.subheader("Open surveys and findings")
    with st.container(horizontal=True, gap="xsmall"):
        for ship in ships[ships.open_survey != ""].head(LINKS).to_dict("records"):
            words = f"{ship['ship']}: open survey of {show.days_in(ship['open_survey'])}"
            address.link("survey", show.label(words), ship=ship["ship"])
        for ship in ships[ships.open_findings > 0].head(LINKS).to_dict("records"):
            words = f"{ship['ship']}: {counted(ship['open_findings'], 'open finding')}"
            address.link("members", show.label(words), ship=ship["ship"], only="finding")


def page(found: Fleet) -> None:
    ships = found.ships
    simulated = "Partly simulated" if ships.simulated.any() else ""
    show.title("Fleet", "Most urgent first.", "Simulated" if ships.simulated.all() else simulated)
    due = found.surveys_due
    soon = due[due.due <= pd.Timestamp(found.today) + pd.DateOffset(years=1)]
    unknown = (ships.urgency == Urgency.NOT_KNOWN).sum()
    weighed = ships.steel_ahead_kg.notna()
    show.metrics(
        ("Ships", f"{len(ships)}", f"{unknown} not known well enough" * bool(unknown)),
        (
            "Ships to repair",
            f"{(ships.status == Status.RENEW).sum()}",
            f"{counted(ships.renew.sum())} to renew",
        ),
        (
            "Hull girders failing",
            f"{(ships.girder == 'fails').sum()}",
            f"{(ships.girder == 'not known').sum()} not known",
        ),
        (
            f"Steel in {YEARS_AHEAD} years",
            show.tonnes(ships.steel_ahead_kg.sum(min_count=1)),
            "forecast"
            + f", for {counted(weighed.sum(), 'ship')}" * (0 < int(weighed.sum()) < len(ships)),
        ),
        ("Surveys in 12 months", f"{len(soon)}", f"{(soon.kind != 'annual').sum()} with gauging"),
    )
    urgent = ships[ships.urgency.isin(URGENT)]
    if len(urgent):
        st.subheader("Needs attention first")
        with st.container(gap="xsmall"):
            for at, ship in enumerate(urgent.head(CARDS).to_dict("records")):
                card(at, ship, found.named[found.named.ship == ship["ship"]])
        if (more := len(urgent) - CARDS) > 0:
            show.note(
                f"{counted(more, 'more ship needs', 'more ships need')} attention. See All ships."
            )
    of_class(found)
    st.subheader("All ships")
    show.note("Click a row to open the ship.")
    if (row := grids.grid(ships, LISTED, click="ships", rows=12)) is not None:
        st.switch_page(address.script("ship"), query_params={"ship": ships.ship[row]})
    steel_and_cost(found)
    st.subheader("Surveys falling due")
    if due.empty:
        show.note("No survey dates are known. They follow from each ship's delivery date.")
    elif (
        row := grids.grid(due, ["ship", "survey", "opens", "due", "closes"], click="due", rows=8)
    ) is not None:
        st.switch_page(address.script("gauging"), query_params={"ship": due.ship[row]})
    address.link("reports", "Fleet summary as PDF or Excel")


@st.fragment(run_every=ARRIVALS_EVERY_S)
def arrivals(shown: int) -> None:
    """The page is drawn again when another ship has come, and when the last is whole."""
    if not launch.filling.is_set() or len(access.session().ships()) != shown:
        st.rerun()
    show.note("More simulated ships are being built. They will appear here as they arrive.")


def summarise() -> Fleet:
    bar = st.empty()

    def progress(done: int, total: int) -> None:
        bar.progress(done / total, f"Assessed {done} of {counted(total, 'ship')}")

    found = fleet(access.session(), progress=progress)
    bar.empty()
    return found


filling = launch.filling.is_set()
summary = summarise()
with st.container(key="arrivals"):
    if filling:
        arrivals(len(summary.ships))
if summary.ships.empty:
    welcome()
else:
    page(summary)
    preload(access.session(), summary.ships.ship.iloc[0])
