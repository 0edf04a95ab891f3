"""What the report rests on: warnings, assumptions, rules, program and files."""

import pandas as pd

from monitor import __version__, rules
from monitor.girder import EDITIONS as GIRDER_EDITIONS
from monitor.reports.blocks import Block, Bullets, Field, Heading, Pairs, Table, Text
from monitor.reports.condition import common
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import girder
from monitor.usecases.assess.holds import hold_loadings
from monitor.usecases.assess.scantlings import scantlings
from monitor.usecases.fleet.summary import rule_version
from monitor.usecases.intake.warnings import open_warnings
from monitor.usecases.plan.extent import shortfall
from monitor.vocabulary.causes import Cause, by_cause
from monitor.vocabulary.facts import IN_FORCE

_SHOWN_OF_A_CAUSE = 3


def _files(assessment: Assessment) -> pd.DataFrame:
    """Those in force that the assessment draws on."""
    files = assessment.facts.files
    files = files[(files["state"] == IN_FORCE) & (files["kind"] != "report")]
    used = (files["kind"] != "survey") | files["survey_id"].isin(assessment.surveys["survey_id"])
    used &= (files["kind"] != "renewals") | files["file_id"].isin(assessment.renewals["file_id"])
    return files[used].merge(assessment.surveys[["survey_id", "date"]], how="left")


def doubts(assessment: Assessment) -> list[Block]:
    return [
        Heading("Warnings, assumptions and unchecked values"),
        Heading("Warnings about the data", 2),
        *_warnings(assessment),
        Heading("Assumptions", 2),
        Bullets(_assumptions(assessment)),
        Heading("Unchecked rule values", 2),
        *_unchecked(assessment),
    ]


def data_warnings(assessment: Assessment) -> list[Cause]:
    """Those of the files in force that have not been cured, each from the latest survey back."""
    found = open_warnings(assessment)
    files = _files(assessment).sort_values("date", ascending=False, kind="stable")
    return by_cause(problem for file_id in files["file_id"] for problem in found.get(file_id, ()))


def _warnings(assessment: Assessment) -> list[Block]:
    causes = data_warnings(assessment)
    fields = {"place": Field("File and cell", 26), "message": Field("Warning", 74)}
    rows = pd.DataFrame(
        [
            (cause.title, problem.place, problem.message)
            for cause in causes
            for problem in cause.problems[:_SHOWN_OF_A_CAUSE]
        ],
        columns=["cause", *fields],
    )
    blocks: list[Block] = [Text("No warnings are open for the files in force.")] * (not causes)
    if any(cause.count > _SHOWN_OF_A_CAUSE for cause in causes):
        said = f"Worst first. Of each cause, the first {_SHOWN_OF_A_CAUSE} are listed."
        blocks.append(Text(f"{said} The ship's records have the rest.", leads=True))
    blocks += [Table(fields, rows, by="cause")] * bool(causes)
    if len(unmatched := assessment.unmatched):
        blocks += [
            Heading("Gauged parts that are not matched to the ship model", 3),
            Text("They are judged on their own limits, and play no part in a drawn section."),
            *common.listed(Table(common.NAME, unmatched), ""),
        ]
    return blocks


def _assumptions(assessment: Assessment) -> list[str]:
    lines = [
        "Readings are taken as the gauging firm reported them. Spots that share a point are "
        "averaged into a point mean.",
        "A part keeps the readings of its latest gauging, with no allowance for wastage since. An "
        "earlier, lower reading stays in force until its own location is gauged again. A renewed "
        "part has its new thickness until it is gauged again.",
        "A limit from the approved drawings comes before one from a rule table.",
    ]
    if not assessment.particulars.rule_set:
        lines.append(
            "The ship has no rule set. A part with a renewal thickness or corrosion addition is "
            "judged as under CSR, and one with a maximum diminution by the 75% test."
        )
    sections = girder(assessment)
    by_line: dict[str, list[str]] = {}
    for section in sections:
        for line in section.assumptions:
            by_line.setdefault(line, []).append(section.section)
    for line, names in by_line.items():
        lines.append(
            f"{'Hull girder' if len(names) == len(sections) else ', '.join(names)}: {line}"
        )
    return lines


def _unchecked(assessment: Assessment) -> list[Block]:
    parts = assessment.parts
    rows = [
        (rule, f"The limits of {count:,} of the parts")
        for rule, count in parts.loc[parts["unchecked"], "rule"].value_counts().items()
    ]
    checks: dict[str, dict[str, None]] = {}
    for section in girder(assessment):
        for check in section.checks:
            if check.unchecked:
                checks.setdefault(check.rule, {})[check.name] = None
    rows += [(rule, f"Hull girder: {'; '.join(names)}") for rule, names in checks.items()]
    extents = {gap.rule for gap in shortfall(assessment) if "unchecked" in gap.rule}
    rows += [(rule, "The minimum extent of gauging") for rule in sorted(extents)]
    if not rows:
        return [Text("No limit or hull-girder check in this report rests on an unchecked value.")]
    fields = {"rule": Field("Rule", 45), "use": Field("Used for", 55)}
    return [
        Text(
            "Hullmargin's values for these rules have not been checked against their text. Confirm "
            "them with class before relying on the results."
        ),
        Table(fields, pd.DataFrame(rows, columns=list(fields))),
    ]


def sources(assessment: Assessment) -> list[Block]:
    parts = assessment.parts
    limited = parts[parts["renewal_mm"].notna()]
    applied = limited.groupby(["rule", "limit_source"]).size().reset_index(name="parts")
    applied["limit_source"] = applied["limit_source"].str.capitalize()
    cited = " ".join(
        [
            *applied["rule"],
            *(check.rule for section in girder(assessment) for check in section.checks),
            *(gap.rule for gap in shortfall(assessment)),
            *(hold.rule for hold in hold_loadings(assessment)),
            *scantlings(assessment)["rule"].unique(),
        ]
    )
    editions = [
        (document, edition)
        for document, edition in (rules.EDITIONS | GIRDER_EDITIONS).items()
        if any(f"{document}{end}" in f"{cited} " for end in " ,;:")
    ]
    limits = {
        "rule": Field("Judged under", 62),
        "limit_source": Field("Limit from", 26),
        "parts": Field("Parts", 12, 0),
    }
    files = {
        "name": Field("File", 23),
        "kind": Field("Holds", 9),
        "date": Field("Survey of", 11),
        "sha256": Field("SHA-256", 54, mono=True),
    }
    rows = _files(assessment)
    return [
        Heading("Rules, program and source files"),
        *common.listed(Table(limits, applied), "No part has a known limit."),
        Heading("Editions", 3),
        Pairs([*editions, ("Program", f"Hullmargin {__version__}, calculations {rule_version()}")]),
        Heading("Source files", 3),
        *common.listed(Table(files, rows.assign(kind=rows["kind"].str.capitalize())), "None."),
    ]
