"""What is on record for a ship, and the ways to correct it."""

import streamlit as st

from dashboards import (
    access,
    address,
    downloads,
    grids,
    kept,
    matches,
    particulars,
    reported,
    show,
    trail,
    withdrawals,
)
from dashboards.dock.progress import title
from monitor.reports.templates import alias_template
from monitor.usecases.assess.assessment import Assessment, every_repair
from monitor.usecases.inputs import input_groups
from monitor.usecases.intake import aliases
from monitor.usecases.intake.renewals import withdraw_renewal
from monitor.usecases.intake.warnings import open_warnings
from monitor.usecases.records import surveys
from monitor.usecases.records.open_surveys import surveys_in_force
from monitor.usecases.session import Action
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.locations import extent_words
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused

FILES = [
    "date", "name", "kind", "state", "readings", "survey_type", "firm", "report_no", "signed_by",
    "imported_by", "imported_at", "reason", "sha256",
]  # fmt: skip
session = access.session()


def files(latest: Assessment) -> None:
    ship = latest.particulars.name
    rows = surveys.files_on_record(latest.facts)[::-1]
    if rows.empty:
        show.text("No file is on record.")
        return
    row = grids.grid(rows, FILES, click="files", words={"date": "Survey", "name": "File"}, rows=10)
    if row is None:
        show.note("Click a file to download it as it was imported, and to see its warnings.")
    else:
        file = rows.loc[[row]].iloc[0]
        words = f"Download {show.label(file['name'])}"
        downloads.button(words, lambda: surveys.original(session, ship, file.sha256), file["name"])
        show.problems(open_warnings(latest).get(int(file.file_id), []))
    withdrawals.lists_and_limits(latest)
    if session.may(Action.RECORD):
        withdrawal(latest)
    address.link("survey", "Sign a survey off, or amend one")


def withdrawal(latest: Assessment) -> None:
    ship, choices = latest.particulars.name, {}
    for survey in surveys_in_force(latest.facts)[::-1]:
        if not survey.signed_by:
            choices[f"All of the {title(survey).lower()}"] = (survey.last, "")
            for file in surveys.survey_files(latest.facts, survey.last).to_dict("records"):
                choices[f"File {file['file_id']}: {file['name']}"] = (
                    survey.last,
                    str(file["file_id"]),
                )
    if not choices:
        return
    with st.form(show.fresh("withdraw")):
        st.subheader("Withdraw a survey, or one file")
        show.note("Its readings no longer count, and a file that it replaced counts again.")
        what = st.selectbox("What to withdraw", list(choices), None)
        reason = st.text_input("Reason")
        if st.form_submit_button("Withdraw") and chosen(what) and what:
            with show.refusals():
                day, file_id = choices[what]
                names = surveys.withdraw_survey(session, ship, day, given(reason), file_id)
                show.done(f"Withdrawn, and kept on record: {', '.join(names)}.")


def given(reason: str) -> str:
    if not reason.strip():
        raise Refused("A withdrawal needs a reason, which the trail keeps. Write one.")
    return reason


def chosen(value: object) -> bool:
    if value is None:
        st.error("Choose one first.")
    return value is not None


def renewals(latest: Assessment) -> None:
    rows = every_repair(latest)[::-1]
    rows = rows.assign(extent=extent_words(rows))
    columns = ["date", "member", "side", "part", "kind", "extent", "thickness_mm", "grade"]
    row = grids.grid(rows, columns, click="renewals") if len(rows) else None
    if rows.empty:
        show.text("No renewal or doubler is on record.")
    elif row is None:
        show.note("To withdraw a repair, click its row. You are then asked for a reason.")
    elif session.may(Action.RECORD):
        repair = rows.loc[[row]].iloc[0]
        words = f"Withdraw the {repair.kind} of {repair.member} {repair.side}, {repair.part}"
        reason = st.text_input("Reason", key=show.fresh(f"reason-{repair.renewal_id}"))
        if st.button(show.label(words), key=show.fresh(f"withdraw-{repair.renewal_id}")):
            withdraw_renewal(
                session, latest.particulars.name, int(repair.renewal_id), given(reason)
            )
            show.done(f"The {repair.kind} is withdrawn.")
    with st.container(horizontal=True):
        address.link("member", "Record a repair on a member's page")
        address.link("import", "Import a list of renewals")


def findings(latest: Assessment) -> None:
    reported.to_confirm(latest)
    rows = latest.findings.join(latest.parts[["member", "side", "part"]], on="part_id")[::-1]
    if rows.empty:
        show.text("No finding is on record. Add one on a member's page.")
        return
    columns = ["date", "member", "side", "part", "kind", "open", "text", "author"]
    if (row := grids.grid(rows, columns, click="findings")) is not None:
        address.open_part(latest, int(rows.part_id[row]))


def verdict_now() -> None:
    """A match moves readings to another limit, which may condemn them."""
    show.of_the_ship(address.ship())


def names(latest: Assessment) -> None:
    ship, allowed = latest.particulars.name, session.may(Action.RECORD)
    confirmed = matches.editor(latest, show.fresh("names"))
    if confirmed is None:
        show.text("Every name in the reports is matched.")
    else:
        with st.container(horizontal=True):
            clicked = st.button(
                f"Confirm {counted(len(confirmed), 'match', 'matches')}",
                key=show.fresh("confirm"),
                type="primary",
                disabled=not (allowed and confirmed),
            )
            name = f"{downloads.file_name(ship)}-matches.xlsx"
            downloads.button("As a workbook to fill in", lambda: alias_template(latest), name)
        if clicked and confirmed:
            warnings = aliases.confirm_matches(session, ship, confirmed)
            show.done("The matches are saved.", warnings, verdict_now)
    if len(saved := latest.facts.aliases):
        st.subheader("Saved matches")
        words_of = {"alias": "Name in the report"}
        row = grids.grid(saved, ["alias", "member", "series"], click="aliases", words=words_of)
        if row is None:
            show.note("Click a row to undo it.")
            return
        for alias, what in ((saved.alias[row], "the match of"), (saved.series[row], "all of")):
            words = show.label(f"Undo {what} {alias}")
            if alias and st.button(
                words, key=show.fresh(f"undo-{what}{alias}"), disabled=not allowed
            ):
                aliases.undo_match(session, ship, str(alias))
                show.done("The match is undone.", outcome=verdict_now)


def ship_particulars(latest: Assessment) -> None:
    particulars.particulars_form(latest.particulars, session.may(Action.RECORD))
    withdrawals.ship_removal(latest)


def settings(latest: Assessment) -> None:
    groups = {
        topic: [given for given in inputs if given.scope is Scope.SHIP]
        for topic, inputs in input_groups().items()
    }
    topic, control = kept.one_of("topic", [it for it in groups if groups[it]], "Planning")
    st.segmented_control("Topic", required=True, **control)
    allowed = session.may(Action.PLAN if topic == "Planning" else Action.RECORD)
    particulars.settings_form(latest.particulars, topic, groups[topic], allowed)


def history(latest: Assessment) -> None:
    trail.backup_button("All this ship's records, as one archive", latest.particulars.name)
    trail.lines(latest.particulars.name)


latest = address.ship()
address.heading(latest, "Records")
show.tabs(
    {
        "Surveys and files": files,
        "Repairs": renewals,
        "Findings": findings,
        "Name matches": names,
        "Particulars": ship_particulars,
        "Settings": settings,
        "Trail and backup": history,
    },
    latest,
)
