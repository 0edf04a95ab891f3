"""Names, columns and lists that several parts of the report share."""

from dataclasses import replace

import pandas as pd

from monitor.reports.blocks import Block, Field, Table, Text
from monitor.surveys.held import latest_survey
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.inputs import SIMULATED
from monitor.usecases.plan.totals import new_steel, to_renew_kg
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.ordering import in_number_order as in_number_order
from monitor.vocabulary.rounding import for_writing

NOT_APPROVAL = (
    "This report is worked out from the thickness readings and ship's data on record. It is not a "
    "class certificate, and no classification society or flag State has approved it or the "
    "program that wrote it. The attending surveyor decides what is accepted and what is renewed."
)
SIMULATED_STAMP = "Simulated data"
UNCHECKED = "†"
UNCHECKED_NOTE = (
    f"{UNCHECKED} The limit rests on a rule value that has not been checked against the rule's "
    "text. Confirm it with class."
)
MOST_ROWS = 2000  # about 40 pages, and a quarter of a gigabyte to typeset

NAME = {"member": Field("Member", 30), "side": Field("Side", 5), "part": Field("Part", 6.5)}
AS_BUILT = Field("As built (mm)", 8, 1)
LOWEST = Field("Lowest (mm)", 8, 2)
MARGIN = Field("Margin (mm)", 8, 2)
LIMIT = Field("Renewal (mm)", 9, 2)


def stamp(assessment: Assessment) -> str:
    return SIMULATED_STAMP if SIMULATED.of(assessment.particulars.inputs) else ""


def located(assessment: Assessment) -> pd.DataFrame:
    """The parts with a steel list's `space`, and the `mass_kg` of their least inserts."""
    return assessment.parts.assign(
        space=new_steel(assessment)["space"], mass_kg=to_renew_kg(assessment)
    )


def gauged_now(assessment: Assessment) -> Bools:
    """For each part, whether it was gauged on any day of the latest survey."""
    survey, history = latest_survey(assessment.surveys), assessment.gaugings
    own = history["date"].isin(pd.to_datetime(survey.days if survey else []))
    return assessment.parts.index.isin(history["part_id"][own])


def with_limits(parts: pd.DataFrame) -> pd.DataFrame:
    """With `limit`: the renewal thickness in writing."""
    limit_mm = for_writing("renewal_mm", parts["renewal_mm"])
    written = limit_mm.map("{:.2f}".format, na_action="ignore").astype(str).fillna("–")
    return parts.assign(limit=written.mask(parts["unchecked"], UNCHECKED + written))


def girder_summary(assessment: Assessment) -> str:
    """With a count of the sections, since the verdict names only the one that governs."""
    verdict = girder_verdict(assessment)
    if len(verdict.sections) < 2:
        return verdict.summary
    results = [section.passed for section in verdict.sections]
    tally = ", ".join(
        f"{results.count(result)} {words}"
        for result, words in ((False, "failed"), (None, "not known"), (True, "passed"))
        if result in results
    )
    return f"Of {len(results)} sections, {tally}. {verdict.summary}"


def named(assessment: Assessment, rows: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """Rows that have a `part_id`, with their part's name and these other columns."""
    return rows.join(located(assessment)[[*NAME, *columns]], on="part_id")


def listed(
    table: Table, nothing: str, rest: str = "The Excel report lists them all."
) -> list[Block]:
    """A table of any length, most pressing rows first. What is cut off is owned up to."""
    count = len(table.rows)
    if not count:
        return [Text(nothing)] if nothing else []
    rows = table.rows.head(MOST_ROWS)
    blocks: list[Block] = []
    if count > MOST_ROWS:
        blocks.append(Text(f"Only the first {MOST_ROWS:,} of {count:,} are listed here. {rest}"))
    if table.by:
        rows = rows.sort_values(table.by, key=in_number_order, kind="stable")
    if {"limit", "margin_mm"} <= table.fields.keys():
        rows = rows.assign(margin_mm=for_writing("margin_mm", rows["margin_mm"]))
    blocks.append(replace(table, rows=rows))
    if "limit" in table.fields and rows["unchecked"].any():
        blocks.append(Text(UNCHECKED_NOTE, small=True))
    return blocks


def tonnes(mass_kg: "pd.Series[float]") -> str:
    unweighed = int(mass_kg.isna().sum())
    if unweighed == len(mass_kg):
        return "no dimensions to weigh"
    return f"{mass_kg.sum() / 1000:,.2f} t" + f" without {unweighed:,} unweighed" * bool(unweighed)
