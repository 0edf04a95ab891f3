"""Hatches and stiffeners as gauged, against the scantlings that their loads require."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from monitor.rules.facts import Site
from monitor.rules.scantlings.margins import scantling_margins
from monitor.rules.steel import Steel
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Mark

SCANTLINGS_STAND = (
    "These are engineering margins on the lowest readings. They change no limit or status."
)
_MARKED = "It is marked as holed or to be renewed."
COLUMNS = [
    "part_id", "member", "side", "check", "required", "actual", "unit", "margin_pct", "met", "rule",
    "note",
]  # fmt: skip


def scantlings(assessment: Assessment) -> pd.DataFrame:
    """A row a check: those not met first, then those not known, then by margin."""

    def compute() -> pd.DataFrame:
        parts = assessment.parts
        lowest_mm, addition_mm = (
            parts[name].to_numpy(dtype=np.float64)
            for name in ("lowest_mm", "corrosion_addition_mm")
        )
        names = parts[["member", "side"]].to_numpy()
        marked, rows = parts["mark"].isin([Mark.HOLED, Mark.TO_RENEW]).to_numpy(), []
        for found in scantling_margins(Site(Steel(assessment.design)), lowest_mm, addition_mm):
            it = replace(found, note=_MARKED) if found.met and marked[found.row] else found
            actual = math.nan if it.met is None else it.actual
            margin_pct = 100 * actual / it.required - 100 if it.required > 0 else math.nan
            values = (
                it.kind,
                it.required,
                actual,
                it.unit,
                margin_pct,
                it.met,
                it.clause,
                it.note,
            )
            rows.append((parts.index[it.row], *names[it.row], *values))
        checks = pd.DataFrame(rows, columns=COLUMNS).astype({"met": object})
        order = [(False, None, True).index(met) for met in checks["met"]]
        return checks.iloc[np.lexsort((checks["margin_pct"].to_numpy(float), np.array(order)))]

    return assessment.remember("scantlings", compute)


def scantlings_summary(checks: pd.DataFrame) -> tuple[bool | None, str]:
    """Whether all are met, and a sentence."""
    results = checks["met"].tolist()
    words = {False: "not met", None: "not known", True: "met"}
    counts = [f"{results.count(met):,} {said}" for met, said in words.items() if met in results]
    worst = next((met for met in words if met in results), None)
    return worst, f"Of {counted(len(results), 'check')}: {', '.join(counts)}."
