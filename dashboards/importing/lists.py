"""A list of renewals, of name matches or of limits."""

import streamlit as st

from dashboards import access, grids, show
from dashboards.importing.steps import attempt, finish, go_on
from dashboards.questions import Questions
from importers import Kind
from monitor.usecases.intake.aliases import import_aliases
from monitor.usecases.intake.renewals import import_renewals
from monitor.usecases.intake.ship import import_wastage
from monitor.vocabulary.files import ListFile
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Problem, errors

_WORDS = {
    "alias": "Name in the report",
    "max_loss_pct": "Max diminution (%)",
    "max_loss_mm": "Plus (mm)",
}
_UNSHOWN = ("location_id", "sheet")


def a_list(kind: Kind, file: ListFile, questions: Questions, *, last: bool) -> None:
    st.subheader(kind.capitalize())
    ship = questions.ask_ship(may_be_new=False)
    outcome, problems = None, file.problems
    if ship and not errors(problems):
        outcome, problems = attempt(lambda: _store(kind, file, ship, dry_run=True))
    questions.ask(problems)
    show.problems(outcome[1] if outcome else problems)
    columns = [
        it for it in file.rows if it not in _UNSHOWN and file.rows[it].replace("", None).count()
    ]
    grids.grid(file.rows, list(map(str, columns)), rows=8, words=_WORDS)
    key = questions.key(f"store-{file.source.sha256}-{ship}")
    if ship and outcome and st.button(f"Store the {kind}", key=key, type="primary"):
        sentence, warnings = _store(kind, file, ship, dry_run=False)
        if last:
            finish(ship, sentence, warnings)
        go_on(ship, file)


def _store(kind: Kind, file: ListFile, ship: str, *, dry_run: bool) -> tuple[str, list[Problem]]:
    """What happened, and the warnings."""
    session = access.session()
    if kind is Kind.RENEWALS:
        intake = import_renewals(session, file, ship, dry_run=dry_run)
        done = f"Recorded for {ship}: {counted(intake.recorded, 'repair')}."
        unchanged = f"Nothing changed: {ship} has these repairs on record."
        return done if intake.recorded else unchanged, intake.problems
    if kind is Kind.MATCHES:
        problems = import_aliases(session, file, ship, dry_run=dry_run)
    else:
        problems = import_wastage(session, file, ship, dry_run=dry_run)
    codes = {problem.code for problem in problems}
    if "already-imported" in codes:
        return f"Nothing changed for {ship}.", problems
    idle = ", but it changes no limit" * (kind is Kind.LIMITS and "limits-changed" not in codes)
    return f"The {kind} is stored for {ship}{idle}.", problems
