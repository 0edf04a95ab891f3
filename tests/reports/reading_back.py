"""Reading an Excel report back, and comparing it with the ship that it came from."""

import pandas as pd

import importers
from monitor.reports.ship_reports import excel_report
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake.survey import check
from monitor.vocabulary.files import Source

SAME = ["status", "latest_mm", "lowest_mm", "renewal_mm", "substantial_mm", "margin_mm"]


def as_file(document):
    return Source("report.xlsx", document.content)


def results(parts):
    figures = [
        sorted(own) or [mean] for own, mean in zip(parts.readings_mm, parts.gauged_mm, strict=True)
    ]
    named = parts.assign(figures=figures).set_index(["member", "side", "part"])
    return named.loc[named.gauged_mm.notna(), [*SAME, "figures"]].sort_index()


def assert_reads_back(session, ship):
    """Every part that was gauged at the latest survey. Returns the workbook."""
    before, document = assess(session, ship), excel_report(session, ship)
    history = before.history
    gauged = history.part_id[history.date == history.date.max()].unique()
    read = check([importers.read_survey(as_file(document))])
    pd.testing.assert_frame_equal(
        results(read.parts), results(before.parts.loc[gauged]), check_exact=True
    )
    return document
