"""The router: admit the visitor, draw the sidebar, run the page."""

import logging
from pathlib import Path

import streamlit as st

from dashboards import access, address, show
from dashboards.preloading import preload
from monitor.usecases.session import Action
from monitor.vocabulary.problems import Refused

OF_THE_FLEET = {"fleet": ("Fleet", "directions_boat"), "import": ("Import", "upload_file")}
BY_JOB = {
    "Condition": {
        "ship": ("Ship", "grid_view"),
        "solid": ("3D view", "deployed_code"),
        "drawings": ("Drawings", "map"),
        "members": ("Members", "table_rows"),
        "member": ("Member", "timeline"),
        "spaces": ("Spaces", "view_in_ar"),
    },
    "Strength": {
        "girder": ("Hull girder", "architecture"),
        "holds": ("Holds and hatches", "weight"),
    },
    "Planning": {
        "forecast": ("Forecast", "trending_down"),
        "plan": ("Docking plan", "construction"),
    },
    "Surveying": {
        "gauging": ("What to gauge", "checklist"),
        "survey": ("Survey", "fact_check"),
        "reports": ("Reports", "description"),
    },
    "Ship's data": {
        "model": ("Model", "draw"),
        "settle": ("To settle", "rule"),
        "records": ("Records", "inventory_2"),
    },
}
OF_A_SHIP = {name: page for job in BY_JOB.values() for name, page in job.items()}
FOR_ADMINISTRATORS = {"admin": ("Administration", "manage_accounts")}
HERE = Path(__file__).parent


def link(name: str) -> None:
    st.page_link(pages[name], query_params=address.carried(), width="stretch")


def sidebar() -> None:
    session = access.session()
    names = sorted((ship.name for ship in session.ships()), key=str.casefold)
    for name in OF_THE_FLEET:
        link(name)
    if names:
        address.ship_picker(names, pages["ship"] if page.title == "Fleet" else page)
        for job, own in BY_JOB.items():
            st.html(f'<p class="hm-job">{job}</p>')
            for name in own:
                link(name)
    if session.may(Action.ADMINISTER):
        st.space("small")
        link("admin")
    if access.needs_sign_in():
        st.space("small")
        show.note(f"{session.who}, {session.role()}")
        st.button("Sign out", on_click=st.logout)


st.set_page_config(page_icon=HERE / "icon.svg", layout="wide", initial_sidebar_state=210)
st.html(HERE / "style.css")
st.components.v2.component("browser", js=(HERE / "browser.js").read_text("utf-8"))(key="browser")
pages = {
    name: st.Page(
        address.script(name),
        title=title,
        icon=f":material/{icon}:",
        url_path=name,
        default=name == "fleet",
    )
    for name, (title, icon) in (OF_THE_FLEET | OF_A_SHIP | FOR_ADMINISTRATORS).items()
}
page = st.navigation(list(pages.values()), position="hidden")
# Our own icon: the page's would be fetched from the internet.
st.set_page_config(page_title=f"{page.title} - Hullmargin", page_icon=HERE / "icon.svg")
show.use_unit("mm")
try:
    access.admit()
    st.logo(str(HERE / "logo.svg"), size="large", icon_image=str(HERE / "icon.svg"))
    with st.sidebar, st.container(gap=None):
        sidebar()
    page.run()
    if ship := st.query_params.get("ship"):
        preload(access.session(), ship)
except Refused as refusal:
    show.problems(refusal.problems)
except Exception:
    logging.getLogger("hullmargin").exception("The page %s failed", page.title)
    st.error(
        "This page stopped on a fault in Hullmargin, so what it shows is not complete. Your "
        "records are unharmed. The details are in the terminal or log of the dashboard."
    )
