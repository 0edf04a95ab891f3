"""A ship's reports: the survey condition report as PDF, and the TM forms as a workbook."""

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
    pictures,
    steel,
    strength,
    surface,
)
from monitor.reports.condition.appendix import TITLE as APPENDIX
from monitor.reports.condition.appendix import appendix as all_readings
from monitor.reports.pdf import as_pdf
from monitor.usecases.assess.assessment import Assessment, assess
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


def issue_report(session: Session, ship: str, day: date) -> Document:
    """Sign a survey off. Its condition report is kept exactly as it is returned."""
    warnings: list[str] = []

    def render(assessment: Assessment) -> bytes:
        document = _condition(session, ship, assessment, appendix=False)
        warnings.extend(document.warnings)
        return document.content

    content = signing.sign_off(session, ship, day, render)
    return Document(content, tuple(warnings))


def _condition(session: Session, ship: str, assessment: Assessment, appendix: bool) -> Document:
    said = assessment.particulars
    page = Page(
        "Survey condition report",
        said.name,
        (f"IMO {said.imo}. " if said.imo else "")
        + f"{front.survey_title(assessment)}. Hullmargin {__version__}. Not a class document.",
        common.stamp(assessment),
        annex=APPENDIX * appendix,
    )
    with ThreadPoolExecutor(1) as pool:
        # The forecast is half of the work, and mostly in NumPy, so it runs beside the rest.
        outlook = pool.submit(ahead.ahead, assessment)
        blocks: list[Block] = [
            *front.cover(assessment),
            *front.summary(assessment),
            *steel.extent(assessment),
            *steel.results(assessment),
            *surface.surface(assessment, partial(surveys.original, session, ship)),
            *pictures.drawings(assessment, pinned_drawings(session, ship)),
            *strength.strength(assessment),
            *holds.holds(assessment),
            *holds.required_scantlings(assessment),
            *steel.change(assessment),
            *outlook.result(),
            *basis.doubts(assessment),
            *basis.sources(assessment),
            *front.conclusion(assessment),
        ]
    return as_pdf(page, blocks, all_readings(assessment) if appendix else ())
