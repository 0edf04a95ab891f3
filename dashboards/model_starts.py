"""Where a ship's model can start from: a shape, her reports, a sister or a workbook."""

import streamlit as st

import importers
from dashboards import access, entries, show
from dashboards.model_draft import Draft
from monitor.hull import dimensions
from monitor.hull.dimensions import Form
from monitor.hull.model import Model
from monitor.hull.shapes import starting_shape
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.offers import STRAKES, offers, targets
from monitor.usecases.intake.sister import create_sister
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import ShipType

_USUAL: dict[str, Form] = {
    ShipType.OIL_TANKER: Form.TANKER,
    ShipType.CONTAINER_SHIP: Form.CONTAINER_SHIP,
    ShipType.OTHER: Form.GENERAL_CARGO,
}
_LEFT_OUT = "(leave it out)"
_HINTS = {
    dimensions.BULKHEADS: "needed, such as 35, 65, 95",
    dimensions.GIRDERS: "such as 2.4, 5.7",
}


def from_a_shape(latest: Assessment, draft: Draft) -> Model | None:
    ship, forms = latest.particulars, [form.value for form in Form]
    usual = forms.index(_USUAL.get(ship.ship_type, Form.BULK_CARRIER))
    form = Form(st.selectbox("Kind of ship", forms, usual, width=300))
    known = {dimensions.BREADTH.label: ship.breadth_m, dimensions.DEPTH.label: ship.depth_m}
    with st.form(f"shape {draft.ship}"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            given = {
                label: st.text_input(
                    label,
                    f"{known[label]:g}" if known.get(label) else "",
                    placeholder=_HINTS.get(label, "needed" if needed else "may be guessed"),
                    width=230,
                )
                for label, needed in dimensions.asked(form).items()
            }
        show.note(
            "The shape covers the length between the first and the last bulkhead, and has no "
            "scantlings. What it guesses is marked To check. It replaces the draft."
        )
        drawn = st.form_submit_button("Draw the shape", type="primary")
    return starting_shape(form, given).keeping_plain(draft.model) if drawn else None


def from_a_sister(draft: Draft) -> Model | None:
    session = access.session()
    names = [ship.name for ship in session.ships() if ship.name != draft.ship]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Sister ship", names, None, width=300)
        if not st.button("Copy her model", disabled=name is None) or name is None:
            return None
    if not (stored := session.facts(name).model):
        raise Refused(f"{name} has no frame table or panels to copy.")
    return Model.from_json(stored)


def from_a_workbook() -> Model | None:
    upload = st.file_uploader("A ship workbook, or a draft that you downloaded", ["xlsx", "ods"])
    if upload is None or not st.button("Take its model as the draft"):
        return None
    file = importers.read_ship(Source(upload.name, upload.getvalue()))
    if not file.model.tables:
        raise Refused(f"{upload.name} holds no model. It needs the sheets Frames and Panels.")
    return file.model


def sister_form(latest: Assessment) -> None:
    show.note("A new ship with this one's saved model and particulars, and none of her surveys.")
    with st.form(show.fresh("sister")):
        with st.container(horizontal=True):
            name = st.text_input("Name", width=250)
            imo = st.text_input("IMO number", width=170)
            delivered = entries.day_input("Delivery date", None)
        if st.form_submit_button("Create the sister ship", type="primary"):
            warnings = create_sister(
                access.session(), latest.particulars.name, name, imo, delivered
            )
            st.query_params["ship"] = " ".join(name.split())
            show.done(f"She is created as a copy of {latest.particulars.name}.", warnings)


def from_reports(latest: Assessment, draft: Draft) -> Model | None:
    surveys = latest.remember("model offers", lambda: offers(latest.facts))
    by_kind = targets(draft.review(latest).expansion)
    if not surveys:
        show.note("None of her surveys has form TM1, TM2 or TM3, which give strakes and sections.")
        return None
    if not by_kind[STRAKES]:
        show.note("Draw her shape first. The reports then give it strakes and thicknesses.")
        return None
    survey = st.selectbox("Report", list(surveys), width=300)
    with st.form(f"offers {draft.ship} {survey} {draft.round}"):
        chosen = []
        for at, offer in enumerate(surveys[survey]):
            own = by_kind[offer.kind]
            left, right = st.columns([2, 1], vertical_alignment="center")
            with left:
                show.text(f"{offer.title}. {offer.says}")
            likeliest, own = offer.likeliest(own), [_LEFT_OUT, *own]
            target = right.selectbox(
                f"Where row {at + 1} goes",
                own,
                own.index(likeliest or _LEFT_OUT),
                label_visibility="collapsed",
            )
            chosen += [(offer, target)] if target != _LEFT_OUT else []
        show.note(
            "Reports give thicknesses and order, but no breadths, butts or web heights. A ? "
            "stands for a size to type, and the rest is marked To check."
        )
        if not st.form_submit_button("Fill the draft in", type="primary"):
            return None
    model = draft.model
    for offer, target in chosen:
        model = offer.fill(model, target)
    return model
