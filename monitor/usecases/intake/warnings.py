"""A ship's warnings as they stand now. One that has been cured is no longer among them."""

import re
from collections import defaultdict
from typing import Any

import pandas as pd

from monitor.condition.matching import matched_part_ids
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.marked_renewals import check_marks
from monitor.usecases.intake.reading_checks import check_readings, check_scantlings
from monitor.usecases.intake.remarks import check_findings
from monitor.vocabulary.facts import IN_FORCE
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.terms import Status

# These rest on the ship's other facts, so they are worked out again. Release 0.1 stored no codes:
# its warnings are known by their words.
_CURABLE = {
    "slipped-decimal": "a slipped decimal point\\? It",
    "too-thick": "more than the mill tolerance",
    "thickness-gained": "with no renewal on record",
    "doubled": "is marked as doubled",
    "copied-figures": "measured or copied",
    "other-as-built": " mm as built here and ",
    "other-limit": "gives a renewal thickness of",
    "mark-unclear": "is marked as renewed,",
    "failure-gone": "(?!)",
    "impossible-scantling": "(?!)",
    "damage-reported": "(?!)",
}
_CURABLE_WORDS = re.compile("|".join([*_CURABLE.values(), "more of that kind"]))
_MORE = re.compile(r"\(([\d,]+) more like it\.\)$")


def checks_of(assessment: Assessment, file_id: int, file: str) -> list[Problem]:
    """The warnings about a gauging file that come from what else is known of the ship."""
    facts = assessment.facts
    stated = facts.stated.join(facts.parts[["member", "side", "part"]], on="named_id")
    stated = stated.assign(part_id=matched_part_ids(facts).reindex(stated.named_id).to_numpy())
    stated = stated[stated.part_id.isin(assessment.parts.index)]
    own = stated.file_id == file_id
    return [
        *check_findings(assessment, file_id, file),
        *check_readings(assessment, file_id, file),
        *check_marks(assessment, file_id, file),
        *check_scantlings(assessment, stated[own], stated[~own], file),
    ]


def open_warnings(assessment: Assessment) -> dict[int, list[Problem]]:
    """By file in force."""
    return assessment.remember("open warnings", lambda: _open_warnings(assessment))


def _open_warnings(assessment: Assessment) -> dict[int, list[Problem]]:
    facts = assessment.facts
    files = facts.files[facts.files.state == IN_FORCE].set_index("file_id")
    stored = facts.warnings[facts.warnings.severity != Severity.NOTE].join(files, on="file_id")
    curable = stored.code.isin(_CURABLE)
    curable |= (stored.code == "") & stored.message.str.contains(_CURABLE_WORDS)
    curable &= stored.kind == "survey"
    found: dict[int, list[Problem]] = defaultdict(list)
    # A name that was matched later may give a doubt where the import saw none.
    surveyed = set(files.index[files.kind == "survey"])
    for file_id in sorted({*stored.file_id[curable], *assessment.doubts.file_id} & surveyed):
        found[file_id] += checks_of(assessment, file_id, str(files.name[file_id]))
    rows: list[Any] = list(stored[~curable & ~_of_cured_rows(assessment, stored)].itertuples())
    for row in rows:
        more = _MORE.search(row.message)
        count = 1 + int(more[1].replace(",", "")) if more else 1
        found[row.file_id].append(
            Problem(
                row.message, row.name, row.sheet, row.cell, Severity.WARNING, "", row.code, count
            )
        )
    return dict(found)


def _of_cured_rows(assessment: Assessment, stored: pd.DataFrame) -> "pd.Series[bool]":
    """A listed repair that was withdrawn, has come due, or no longer leaves failing steel."""
    cell = ["file_id", "sheet", "cell"]
    repairs = assessment.facts.renewals.drop_duplicates(cell)
    own = stored[cell].merge(repairs, how="left").set_axis(stored.index)
    due = own.date <= pd.Timestamp(assessment.on or pd.Timestamp.today())
    parts = assessment.parts
    failing = own.named_id.map(matched_part_ids(assessment.facts)).isin(
        parts.index[parts.status == Status.RENEW]
    )
    cured = own.renewal_id.isna() | ((stored.code == "repair-in-future") & due)
    cured |= (stored.code == "repair-in-part") & ~failing
    return (stored.kind == "renewals") & stored.code.str.startswith("repair-") & cured
