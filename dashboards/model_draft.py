"""A ship's model while it is being edited. It is checked and saved as her workbook would be."""

from dataclasses import dataclass, field

import streamlit as st

import importers
from dashboards import access, downloads
from monitor.hull import columns as c
from monitor.hull.expansion import Expansion, expand
from monitor.hull.files import ModelFile
from monitor.hull.model import Cell, Fault, Model, written
from monitor.reports.model_sheets import with_plain_rows
from monitor.reports.register_sheets import register_sheets
from monitor.reports.templates import ship_template
from monitor.usecases.assess.assessment import Assessment, assess
from monitor.usecases.assess.model_check import ModelCheck, check_model
from monitor.usecases.intake.ship import ShipIntake, drafted_design, import_ship
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Problem, Refused, Severity, errors


@dataclass(frozen=True)
class Review:
    """`check` is None until the model is whole."""

    model: Model
    expansion: Expansion
    faults: list[Fault]
    problems: list[Problem]  # of no cell of the model
    check: ModelCheck | None = None


@dataclass
class Draft:
    ship: str
    stored: Model  # what it was begun from
    begun: Model
    model: Model
    in_editor: Model = field(default_factory=Model)  # the rows to which an editor's edits apply
    round: int = 0
    _review: Review | None = None

    @property
    def changed(self) -> bool:
        return self.model != self.begun

    def replace(self, model: Model) -> None:
        """From outside the editor, which then starts afresh."""
        self.model, self.round = model, self.round + 1
        st.rerun()

    def workbook(self, latest: Assessment) -> Source:
        name = downloads.file_name(self.ship, "model.xlsx")
        return Source(name, ship_template(latest, self.model))

    def review(self, latest: Assessment) -> Review:
        if self._review is None or self._review.model != self.model:
            self._review = self._reviewed(latest)
        return self._review

    def _reviewed(self, latest: Assessment) -> Review:
        expansion = expand(self.model)
        if not expansion.sound or not (expansion.pieces or expansion.frames):
            return Review(self.model, expansion, expansion.faults, [])
        file = importers.read_ship(self.workbook(latest))
        design, problems = drafted_design(latest.particulars, file)
        faults, rest = _by_cell(file, problems)
        check = None if design is None else check_model(design, file.model)
        return Review(self.model, expansion, faults, rest, check)

    def save(self) -> ShipIntake:
        session = access.session()
        latest = assess(session, self.ship)
        if Model.from_json(latest.facts.model) != self.stored:
            raise Refused(
                "Someone else changed her model while this draft was open, so nothing is saved. "
                "Download the draft to keep it, discard it, and make your changes again."
            )
        file = importers.read_ship(self.workbook(latest))
        refusals = errors(file.problems)
        if refusals:
            faults, rest = _by_cell(file, refusals)
            raise Refused([*(worded(self.model, fault) for fault in faults), *rest])
        result = import_ship(session, file)
        self.begun = self.model
        return result


def draft_of(latest: Assessment) -> Draft:
    """Kept for each ship until the browser tab is reloaded. An untouched one follows the record."""
    name, stored = latest.particulars.name, Model.from_json(latest.facts.model)
    key = f"model draft {name}"
    draft: Draft | None = st.session_state.get(key)
    if draft is None or (not draft.changed and draft.stored != stored):
        plain = latest.remember("plain sheets", lambda: register_sheets(latest.design)[1])
        begun = with_plain_rows(stored, plain)
        draft = Draft(name, stored, begun, begun, round=draft.round + 1 if draft else 0)
        st.session_state[key] = draft
    return draft


def _by_cell(file: ModelFile, problems: list[Problem]) -> tuple[list[Fault], list[Problem]]:
    cells = {origin: cell for cell, origin in file.places.items() if cell.heading}
    faults, rest = [], []
    for problem in problems:
        if cell := cells.get((problem.sheet, problem.cell)):
            faults.append(Fault(problem.message, cell, problem.severity))
        elif problem.severity is not Severity.NOTE:
            rest.append(Problem(problem.message, severity=problem.severity))
    return faults, rest


def worded(model: Model, fault: Fault) -> Problem:
    return Problem(f"{_row_name(model, fault.cell)}: {fault.message}", severity=fault.severity)


def _row_name(model: Model, cell: Cell) -> str:
    (table,) = (table for table in c.TABLES if table.title == cell.table)
    if not 0 <= cell.row < len(model[table]):
        return table.title
    name = written(model[table][cell.row].get(table.needed[0].heading, ""))
    return f"{table.title}, row {cell.row + 1}" + f" ({name})" * bool(
        name and table is not c.FRAMES
    )
