"""Each part's verdict, from the limits that drawings or a gauging report give."""

import numpy as np
import pandas as pd

from monitor.vocabulary.arrays import settled
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.inputs import Input
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.ships import Design
from monitor.vocabulary.tables import FLAG, NUMBER, TEXT, Columns, table
from monitor.vocabulary.terms import LimitSource, RuleSet, Status

VERDICT: Columns = {
    "gross_offered_mm": NUMBER,
    "corrosion_addition_mm": NUMBER,
    "computed_addition_mm": NUMBER,
    "net_mm": NUMBER,
    "renewal_mm": NUMBER,
    "substantial_mm": NUMBER,  # top of the band above the renewal thickness
    "repair_mm": NUMBER,  # least thickness of new steel
    "margin_mm": NUMBER,
    "allowance_used": NUMBER,  # 0 as built, 1 at the limit
    "status": TEXT,
    "rule": TEXT,
    "band_rule": TEXT,  # the Rule word that gives the same inequalities from the figures alone
    "limit_source": TEXT,
    "unchecked": FLAG,
    "note": TEXT,
    "defect_status": TEXT,  # blank without pitting, edge or grooving readings
    "owner_limit_mm": NUMBER,
    "owner_status": TEXT,  # blank without an owner's limit
    "required_net_mm": NUMBER,
    "required_margin_mm": NUMBER,
}
INPUTS: tuple[Input, ...] = ()
MEMBER_RULES = ("CSR", "gross")
WASTAGE_TABLES: tuple[str, ...] = ()
EDITIONS = {"IACS UR Z10.2": "Rev.37"}


def judge(design: Design, condition: pd.DataFrame, defects: pd.DataFrame) -> pd.DataFrame:
    parts = design.parts
    built = parts["as_built_mm"].to_numpy()
    offered = built - parts["voluntary_mm"].fillna(0).to_numpy()
    given, addition = parts["given_renewal_mm"].to_numpy(), parts["given_addition_mm"].to_numpy()
    pct, fixed = parts["max_loss_pct"].to_numpy(), parts["max_loss_mm"].to_numpy()
    by_loss = ~(np.isnan(pct) & np.isnan(fixed))
    allowed = np.nan_to_num(pct) * built / 100 + np.nan_to_num(fixed)
    renewal = settled(
        np.select([~np.isnan(given), by_loss], [given, built - allowed], offered - addition)
    )
    gross = (by_loss & np.isnan(given)) | (design.particulars.rule_set == RuleSet.GROSS)
    top = settled(np.where(gross, built - 0.75 * (built - renewal), renewal + 0.5))
    lowest = settled(condition["lowest_mm"])
    known = ~np.isnan(renewal)
    source = np.where(parts["limits_from_report"], LimitSource.REPORT, LimitSource.DRAWINGS)
    rule = np.where(gross, "IACS UR Z7 1.2.11", "IACS CSR Pt 1 Ch 13 Sec 2 [2.1.1], [2.1.3]")
    with np.errstate(divide="ignore", invalid="ignore"):
        used = settled((built - lowest) / (built - renewal))
    verdicts = {
        "gross_offered_mm": offered,
        "corrosion_addition_mm": np.where(gross, addition, settled(offered - renewal)),
        "net_mm": np.where(gross, np.nan, renewal),
        "renewal_mm": renewal,
        "substantial_mm": top,
        "repair_mm": offered,
        "margin_mm": settled(lowest - renewal),
        "allowance_used": used,
        "status": np.select(
            [np.isnan(lowest), ~known, lowest < renewal, lowest < top],
            [Status.NOT_GAUGED, Status.NO_LIMIT, Status.RENEW, Status.SUBSTANTIAL],
            Status.ACCEPTABLE,
        ),
        "rule": np.where(known, rule, ""),
        "band_rule": np.where(known, np.where(gross, "gross", "CSR"), ""),
        "limit_source": np.where(known, source, ""),
    }
    return table(VERDICT, pd.DataFrame(verdicts, index=parts.index))


def explain(
    design: Design, condition: pd.DataFrame, defects: pd.DataFrame, part_id: int
) -> list[Step]:
    row = judge(design, condition, defects).loc[[part_id]].iloc[0]
    return [
        Step("Renewal thickness", "t_ren", "", f"{row['renewal_mm']:g} mm", row["rule"]),
        Step("Verdict", "t_m - t_ren", f"{row['margin_mm']:g}", row["status"], row["rule"]),
    ]


def review(design: Design) -> list[Problem]:
    return []
