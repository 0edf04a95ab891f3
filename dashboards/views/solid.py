"""The ship in three dimensions, over her life."""

import re

import pandas as pd
import streamlit as st

from dashboards import address, kept, show
from dashboards.charts import solid
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.solid import DECK, SHELL, Body, body_of
from monitor.usecases.plan.forecast import forecast
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status

WHOLE = "The whole ship"
SIDES = {"Both sides": "", "Port": "P", "Starboard": "S"}


def chosen_cut(body: Body) -> tuple[Body, str]:
    spaces = sorted(body.spaces, key=lambda name: (re.sub(r"\d+", "", name), len(name), name))
    with st.container(horizontal=True, vertical_alignment="center"):
        spaces = [WHOLE, *spaces]
        space = st.selectbox(
            "Hold or tank", spaces, width=250, label_visibility="collapsed", **kept.bound("cut")
        )
        side = st.selectbox(
            "Side", list(SIDES), width=140, label_visibility="collapsed", **kept.bound("half")
        )
        shell = SHELL * st.toggle("Hide the shell", **kept.bound("no_shell"))
        deck = DECK * st.toggle("Hide the deck", **kept.bound("no_deck"))
        alone = st.toggle("Its own steel only", disabled=space == WHOLE, **kept.bound("alone"))
    hide = (*shell, *deck)
    if space == WHOLE:
        return body.cut("", hide, SIDES[side]), space
    return body.in_way_of(space, alone).cut(space * alone, hide, SIDES[side]), f"{space} {alone}"


def left_out(state: pd.DataFrame, body: Body, shown: Body) -> str:
    """A clean picture must not pass for a clean ship."""

    def told(ids: "pd.Index[int]", why: str) -> str:
        renew = int((state.status.reindex(ids) == Status.RENEW).sum())
        return f"{counted(len(ids))} {why}{f', {renew:,} of them to renew' * bool(renew)}."

    unplaced = state.index.difference(body.parts.index)
    hidden = body.parts.index.difference(shown.parts.index)
    reasons = ((unplaced, "with no position in the model"), (hidden, "outside this view"))
    said = [told(ids, why) for ids, why in reasons if len(ids)]
    return f"Not drawn: {' '.join(said)}" * bool(said)


def picture(assessment: Assessment, state: pd.DataFrame, watermark: str) -> None:
    body = body_of(assessment.facts)
    if body.parts.empty:
        show.text("None of her steel has a position yet, so there is nothing to draw.")
        address.link("model", "Describe her on the Model page")
        return
    shown, view = chosen_cut(body)
    show.colour_key()
    if missing := left_out(state, body, shown):
        show.text(missing)
    if len(shown.parts):
        chart = solid.ship_in_3d(shown, state, f"{assessment.particulars.name} {view}")
        if watermark:
            corner = {"xref": "paper", "yref": "paper", "x": 0, "y": 1, "yanchor": "bottom"}
            chart.add_annotation(text=f"<b>{watermark}</b>", showarrow=False, **corner)
        part_id = solid.clicked(chart)
        if part_id in shown.parts.index:
            address.open_part(assessment, part_id, address.ahead(assessment))
    show.note(" ".join(["Drag to turn her, and click a member to open it.", *body.notes]))


latest = address.ship()
address.heading(latest, "3D view")
top = st.container()
assessment = address.timeline(latest)
with top:
    if future := address.ahead(latest):
        show.forecast(ahead := forecast(latest, future))
        state = ahead.parts.assign(finding=latest.parts.finding)  # time mends no crack
        picture_of = state, f"FORECAST FOR {show.day(future).upper()}"
    else:
        show.of_the_ship(assessment, f"On {show.day(assessment.on)}: " if assessment.on else "")
        picture_of = assessment.parts, ""
picture(assessment, *picture_of)
