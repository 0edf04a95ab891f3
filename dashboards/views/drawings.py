"""The ship's own drawings, with her steel pinned on them in the colours of any date."""

from collections.abc import Callable

import streamlit as st

import importers
from dashboards import access, address, finder, paper, show
from importers.drawings import LARGEST_MB, MOST_MEGAPIXELS
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan import pins
from monitor.usecases.plan.forecast import forecast
from monitor.usecases.records import drawings
from monitor.usecases.records.drawings import Point
from monitor.usecases.records.files import in_force
from monitor.usecases.records.surveys import original
from monitor.vocabulary.drawings import Drawing
from monitor.vocabulary.files import Source
from monitor.vocabulary.messages import called, counted

LOOK, MEMBER, TAKE_OFF = "Open a member", "Place a member or reading", "Take a pin off"
FRAMES, STRAKE = "Fix two frames", "Place a strake"
MOST_CHOICES = 500
Placing = Callable[[Point], object] | None  # what a click on the drawing does


def upload() -> None:
    with st.form(show.fresh("drawing"), border=False):
        kinds = ["pdf", "png", "jpg", "jpeg", "tif", "tiff", "gif", "bmp"]
        file = st.file_uploader(
            "Shell expansion, deck plan or section", kinds, max_upload_size=LARGEST_MB
        )
        page = st.number_input("Page, of a PDF", 1, step=1, width=150)
        show.note(f"Up to {LARGEST_MB} MB and {MOST_MEGAPIXELS} megapixels.")
        if st.form_submit_button("Add the drawing", type="primary") and file:
            drawing = importers.read_drawing(Source(file.name, file.getvalue()), page)
            added = drawings.add_drawings(session, ship, [drawing])
            if added:
                st.query_params["drawing"] = str(added[0])
            show.done("The drawing is kept." if added else "She has that drawing already.")
    files = in_force(latest.facts, "survey")
    if len(files) and st.button("Look for sketches in her gauging reports"):
        sources = (
            Source(name, original(session, ship, sha))
            for name, sha in zip(files.name, files.sha256, strict=True)
        )
        found = [importers.read_sketches(source) for source in sources]
        added = drawings.add_drawings(session, ship, [one for own, _ in found for one in own])
        warnings = [problem for _, problems in found for problem in problems]
        show.done(f"Found {counted(len(added), 'further sketch', 'further sketches')}.", warnings)


def next_in(key: str, choices: list[int]) -> None:
    """So that one click follows another."""
    st.session_state[f"{key}-next"] = choices[
        (choices.index(st.session_state[key]) + 1) % len(choices)
    ]


def chosen(words: str, key: str, names: dict[int, str]) -> int:
    if (following := st.session_state.pop(f"{key}-next", None)) in names:
        st.session_state[key] = following
    return st.selectbox(words, list(names), format_func=names.__getitem__, key=key, width=380)


def a_member(drawing: Drawing) -> Placing:
    search = st.text_input("Find", width=180)
    parts = latest.parts[finder.matching(latest.parts.member, search)].head(MOST_CHOICES)
    if parts.empty:
        return None
    names = dict(zip(parts.index.tolist(), map(called, parts.itertuples()), strict=True))
    part_id = chosen("Member", "pin-part", names)
    locations = [None, *pins.gauged_locations(latest, part_id)]
    at = st.selectbox(
        "Reading",
        locations,
        format_func=lambda it: str(it or "The whole member"),
        placeholder="The whole member",
        width=240,
    )

    def put(point: Point) -> None:
        drawings.place(session, ship, drawing.drawing_id, part_id, point, at)
        if at is None:
            next_in("pin-part", list(names))

    return put


def two_frames(drawing: Drawing) -> Placing:
    first = st.number_input("First frame", value=None, step=1.0, format="%g", width=140)
    second = st.number_input("Second frame", value=None, step=1.0, format="%g", width=140)
    if first is None or second is None:
        show.note("Give two frames that are far apart, and then click on each.")
        return None
    key = f"first-frame-{drawing.sha256}-{first}"
    show.note(f"Click on frame {second if key in st.session_state else first:g}.")

    def put(point: Point) -> None:
        if key not in st.session_state:
            st.session_state[key] = point
            return
        ends = (first, st.session_state.pop(key)), (second, point)
        drawings.fix_frames(session, ship, drawing.drawing_id, *ends)
        st.session_state["next task"] = STRAKE

    return put


def a_strake(drawing: Drawing) -> Placing:
    names = pins.strakes(latest)
    if drawing.scale is None or names.empty:
        show.note(
            "Fix two frames first."
            if len(names)
            else "No member has frames to place it by. Place each one by a click."
        )
        return None
    names = names[finder.matching(names, st.text_input("Find", width=180))].head(MOST_CHOICES)
    if names.empty:
        return None
    part_id = chosen(
        "Strake or stiffener", "pin-strake", dict(zip(names.index.tolist(), names, strict=True))
    )
    show.note("Click anywhere on its line.")

    def put(point: Point) -> None:
        drawings.place_strake(session, ship, drawing.drawing_id, part_id, point)
        next_in("pin-strake", names.index.tolist())

    return put


def guides(drawing: Drawing) -> list[tuple[float, float, float, float]]:
    if (scale := drawing.scale) is None:
        return []
    ends = (scale.first_at, scale.second_at)
    return [(at, 0, at, 1) if scale.along == "x" else (0, at, 1, at) for at in ends]


def sheet(drawing: Drawing, assessment: Assessment, zoom: int) -> None:
    st.session_state["task"] = st.session_state.pop("next task", st.session_state.get("task", LOOK))
    tasks = [LOOK, MEMBER, FRAMES, STRAKE, TAKE_OFF]
    task = st.segmented_control("A click on the drawing is to", tasks, key="task", required=True)
    asking = {MEMBER: a_member, FRAMES: two_frames, STRAKE: a_strake}.get(task or LOOK)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        put = asking(drawing) if asking else None
    future = address.ahead(latest)
    ahead = forecast(latest, future).parts.assign(finding=latest.parts.finding) if future else None
    rows = pins.pins(assessment, drawing, ahead)
    picture = original(session, ship, drawing.sha256)
    lines = guides(drawing) if task in (FRAMES, STRAKE) else []
    click = paper.clicked(drawing, picture, rows, zoom=zoom, placing=put is not None, guides=lines)
    show.note(f"Forecast for {show.day(future)}, with no steel renewed." if future else "")
    show.colour_key()
    if put and click.at:
        put(click.at)
        st.rerun()
    if click.pin in rows.index and click.pin is not None:
        if task == TAKE_OFF:
            drawings.unpin(session, ship, drawing.drawing_id, drawing.pins[click.pin])
            st.rerun()
        address.open_part(assessment, int(rows.part_id[click.pin]), address.ahead(assessment))


session, latest = access.session(), address.ship()
ship = latest.particulars.name
address.heading(latest, "Drawings")
held = {str(one.drawing_id): one for one in drawings.drawings(session, ship)}
if held:
    assessment, numbers = address.timeline(latest), list(held)
    asked = st.query_params.get("drawing")
    with st.container(horizontal=True):
        at = numbers.index(asked) if asked in numbers else 0
        number = st.selectbox("Drawing", numbers, at, lambda it: held[it].name, width=420)
        zoom = st.selectbox("Zoom", [1, 2, 4, 8], format_func="{}×".format, width=100)
    st.query_params["drawing"] = number
    with show.refusals():
        sheet(held[number], assessment, zoom)
    with st.popover("Remove this drawing"):
        if st.button(f"Remove it, with its {counted(len(held[number].pins), 'pin')}"):
            drawings.remove_drawing(session, ship, int(number))
            show.done("The drawing is removed.")
else:
    show.text(
        "She has no drawing yet. Add one of her own, and pin her members on it to see them there "
        "in the colours of their condition."
    )
with st.expander("Add a drawing", expanded=not held), show.refusals():
    upload()
