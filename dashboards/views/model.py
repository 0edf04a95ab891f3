"""Describe a ship in the terms of her drawings, beside a drawing of what has been said."""

from collections import Counter
from collections.abc import Callable

import streamlit as st

from dashboards import access, address, downloads, grids, kept, model_starts, model_tables, show
from dashboards.charts import base
from dashboards.charts.model import draft_section
from dashboards.model_draft import Draft, Review, draft_of, worded
from monitor.hull import columns as c
from monitor.hull.draft_view import corners_at, is_guess, lacks_scantling, strokes_at
from monitor.hull.model import Model
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.ship import ShipIntake
from monitor.usecases.session import Action
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Problem, Severity, errors
from monitor.vocabulary.terms import Status

MOST_FAULTS = 8
MODULI = {
    "section": "Section",
    "flange": "At",
    "model_m3": "Model (m³)",
    "approved_m3": "Approved (m³)",
    "difference_pct": "Difference",
}


def starts(latest: Assessment, draft: Draft) -> None:
    ways: dict[str, Callable[[], Model | None]] = {
        "A shape": lambda: model_starts.from_a_shape(latest, draft),
        "Her reports": lambda: model_starts.from_reports(latest, draft),
        "A sister": lambda: model_starts.from_a_sister(draft),
        "A workbook": model_starts.from_a_workbook,
    }
    empty = not draft.model[c.PANELS] and not latest.parts.registered.any()
    title = "Start the model" if empty else "Fill it in from her reports, or start afresh"
    with st.expander(title, expanded=empty), show.refusals():
        way = st.segmented_control("From", list(ways), default="A shape", required=True)
        if (model := ways[way]()) is not None:
            draft.replace(model)


def state(draft: Draft, review: Review) -> None:
    model, wrong = draft.model, [it for it in review.faults if it.severity is Severity.ERROR]
    guesses = Counter(it.cell.table for it in wrong if is_guess(it))
    unsized = Counter(it.cell.table for it in wrong if lacks_scantling(model, it))
    faults = len(wrong) - guesses.total() - unsized.total() + len(errors(review.problems))
    to_do = [f"Mend {counted(faults, 'fault')}, listed below."] * bool(faults)
    for words, rows in (("Give a thickness or a profile", unsized), ("Check the guesses", guesses)):
        if rows:
            where = ", ".join(f"{counted(count, 'row')} of {it}" for it, count in rows.items())
            to_do.append(f"{words} in {where}.")
    members = counted(sum(len(it.cut.side.split("/")) for it in review.expansion.pieces), "member")
    if to_do:
        sentence = f"The draft makes {members}, and cannot be saved yet."
        show.verdict(Status.SUBSTANTIAL, sentence, to_do, "Draft")
    elif draft.changed:
        sentence = f"The draft makes {members}. Until it is saved, no other page uses it."
        show.verdict(Status.NOT_GAUGED, sentence, words="Draft")
    elif draft.stored.tables:
        show.verdict(Status.ACCEPTABLE, f"Her model makes {members}.", words="Saved")
    else:
        show.verdict(Status.NOT_GAUGED, "She has no frame table or panels yet.", words="No model")


def warnings_of(saved: ShipIntake) -> list[Problem]:
    """Without the cells of the workbook that the page wrote, which the user never saw."""
    said = [it.message for it in saved.problems if it.severity is Severity.WARNING]
    here = [it.replace("On the Members sheet, give", "Under More columns, give") for it in said]
    return [Problem(words, severity=Severity.WARNING) for words in here]


def actions(latest: Assessment, draft: Draft, review: Review, allowed: bool) -> None:
    with st.container(horizontal=True):
        ready = allowed and draft.changed and review.check is not None
        saving = st.button("Save the model", type="primary", disabled=not ready)
        if st.button("Discard the changes", disabled=not draft.changed):
            draft.replace(draft.begun)
        downloads.as_shown(
            "Download as a workbook",
            "The ship workbook, with the model as it stands on this page.",
            lambda: draft.workbook(latest).content,
            downloads.file_name(draft.ship, "model.xlsx"),
        )
    if saving:
        with show.refusals():
            saved = draft.save()
            show.done(f"The model is saved: she has {counted(saved.parts)}.", warnings_of(saved))


def drawing(review: Review) -> None:
    expansion = review.expansion
    stations = {it.frame: it.name for it in expansion.stations if it.frame == it.frame}
    first = expansion.lengths[0].span[0] if expansion.lengths else 0.0
    frame = st.number_input(
        "Section at frame", value=next(iter(stations), first), step=1.0, format="%g", width=170
    )
    strokes = strokes_at(review.model, expansion, review.faults, frame)
    corners = corners_at(review.model, frame)
    if not strokes and not corners:
        show.note("The section is drawn here as you give its corners and panels.")
        return
    found = review.check.faults.get(stations.get(frame, ""), ()) if review.check else ()
    marks = [((abs(it.at[0]), it.at[1]), it.message) for it in found if it.at]
    base.draw(draft_section(strokes, corners, marks))


def findings(review: Review) -> None:
    model, check = review.model, review.check
    own = [it for it in review.faults if not is_guess(it) and not lacks_scantling(model, it)]
    problems = [*(worded(model, fault) for fault in own), *review.problems]
    if wrong := [problem.message for problem in errors(problems)]:
        more = [f"... and {len(wrong) - MOST_FAULTS} more."] * (len(wrong) > MOST_FAULTS)
        show.verdict(Status.RENEW, "To mend", [*wrong[:MOST_FAULTS], *more], "Fault")
    show.problems(
        [it for it in problems if it.severity is Severity.WARNING]
        + (check.warnings if check else [])
    )
    if check is None or check.moduli.empty:
        return
    show.problems(
        [
            Problem(f"Section {name}: {fault.message}", severity=Severity.WARNING)
            for name, faults in check.faults.items()
            for fault in faults
        ]
    )
    st.subheader("Section modulus, as built")
    specs = {"model_m3": "{:.3f}", "approved_m3": "{:.3f}", "difference_pct": "{:+.1f}%"}
    shown = {
        it: check.moduli[it].map(spec.format, na_action="ignore") for it, spec in specs.items()
    }
    grids.table(check.moduli.assign(**shown), words=MODULI, right=list(specs))
    if check.moduli.approved_m3.isna().all():
        show.note("To check the model against the drawing, give the approved moduli on Sections.")


latest = address.ship()
address.heading(latest, "Model")
session = access.session()
allowed, draft = session.may(Action.RECORD), draft_of(latest)
top = st.container()
if allowed:
    starts(latest, draft)
tables = {table.title: table for table in c.TABLES}
chosen, control = kept.one_of("table", list(tables), c.PANELS.title)
st.segmented_control("Table", required=True, label_visibility="collapsed", **control)
left, right = st.container(key="side-by-side").columns([3, 2])
with left:
    model_tables.editor(draft, tables[chosen], allowed)
review = draft.review(latest)
with top:
    state(draft, review)
    actions(latest, draft, review, allowed)
with right:
    drawing(review)
with left:
    findings(review)
if session.may(Action.ADMINISTER) and latest.parts.registered.any():
    with st.expander("Create a sister ship"), show.refusals():
        model_starts.sister_form(latest)
