"""A ship's reports: the condition report and the Executive Hull Summary, and the TM forms."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from functools import partial

from monitor import __version__
from monitor.reports.blocks import Block, Document, Page
from monitor.reports.condition import (
    ahead,
    basis,
    common,
    front,
    holds,
    locations,
    pictures,
    steel,
    strength,
    surface,
)
from monitor.reports.condition.appendix import TITLE as APPENDIX
from monitor.reports.condition.appendix import appendix as all_readings
from monitor.reports.hull_summary.sheets import hull_summary
from monitor.reports.inches import in_unit
from monitor.reports.pdf import as_pdf
from monitor.usecases.assess.assessment import Assessment, assess
from monitor.usecases.assess.signed import Issue
from monitor.usecases.records import signing, surveys
from monitor.usecases.records.drawings import pinned_drawings
from monitor.usecases.session import Session


def condition_report(
    session: Session, ship: str, on: date | None = None, appendix: bool = False
) -> Document:
    """Of the ship as it was known `on` a day; None takes all that is on record."""
    return _condition(session, ship, assess(session, ship, on), appendix)


def excel_report(session: Session, ship: str, on: date | None = None) -> Document:
    from monitor.reports.workbook import survey_workbook

    return survey_workbook(assess(session, ship, on))


def summary_report(
    session: Session, ship: str, day: date | None = None, completed_on: date | None = None
) -> Document:
    """A draft of the Executive Hull Summary of the survey with this day; by default, the latest."""
    return as_pdf(*hull_summary(signing.draft_of(session.facts(ship), day, completed_on)))


def draft_report(session: Session, draft: signing.Draft) -> Document:
    """The condition report that signing this draft would issue."""
    ship = draft.assessment.particulars.name
    return _condition(session, ship, draft.assessment, appendix=False, issue=draft.issue)


def documents_of(session: Session, draft: signing.Draft) -> tuple[Document, Document]:
    """The condition report and the summary."""
    return draft_report(session, draft), as_pdf(*hull_summary(draft))


def issue_report(
    session: Session, ship: str, day: date, completed_on: date | None = None, shown: str = ""
) -> tuple[Document, Document]:
    """Sign a survey off. Its condition report and its summary are kept exactly as returned."""
    documents: list[Document] = []

    def render(draft: signing.Draft) -> signing.Issued:
        documents.extend(documents_of(session, draft))
        return signing.Issued(*(document.content for document in documents))

    signing.sign_off(session, ship, day, render, completed_on, shown)
    return documents[0], documents[1]


def _condition(
    session: Session, ship: str, assessment: Assessment, appendix: bool, issue: Issue | None = None
) -> Document:
    said = assessment.particulars
    page = Page(
        "Survey condition report",
        said.name,
        (f"IMO {said.imo}. " if said.imo else "")
        + f"{front.survey_title(assessment)}. Hullmargin {__version__}. Not a class document.",
        ", ".join(
            filter(None, ["Draft" * bool(issue and not issue.signed_by), common.stamp(assessment)])
        ),
        annex=APPENDIX * appendix,
    )
    with ThreadPoolExecutor(1) as pool:
        # The forecast is half of the work, and mostly in NumPy, so it runs beside the rest.
        outlook = pool.submit(ahead.ahead, assessment)
        blocks: list[Block] = [
            *front.cover(assessment, issue),
            *front.summary(assessment, issue),
            *steel.extent(assessment),
            *steel.results(assessment),
            *locations.by_location(assessment),
            *surface.surface(assessment, partial(surveys.original, session, ship)),
            *pictures.drawings(assessment, pinned_drawings(session, ship)),
            *strength.strength(assessment),
            *holds.holds(assessment),
            *holds.required_scantlings(assessment),
            *steel.change(assessment),
            *outlook.result(),
            *basis.doubts(assessment),
            *basis.sources(assessment),
            *front.conclusion(assessment, issue),
        ]
    annex = (in_unit(piece, said) for piece in all_readings(assessment)) if appendix else ()
    return as_pdf(page, in_unit(blocks, said), annex)
