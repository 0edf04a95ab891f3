"""The surveyor's decisions, each beside the verdict that the rule gives."""

import pandas as pd

from monitor.condition.rulings import Effect, said
from monitor.reports.blocks import SHORT_STATUSES, Block, Field, Table
from monitor.reports.condition import common
from monitor.usecases.assess.assessment import Assessment


def decisions(assessment: Assessment, *kinds: str) -> list[Block]:
    """Those of these kinds that are in force or have lapsed; nothing if there are none."""
    rows = assessment.rulings
    rows = rows[rows.kind.isin(kinds) & rows.effect.isin([Effect.IN_FORCE, Effect.LAPSED])]
    rows = common.named(assessment, rows, "computed_status")
    fields = {
        **common.NAME,
        "member": Field("Member", 17),
        "computed_status": Field("By its readings", 12.5, badges=SHORT_STATUSES),
        "decision": Field("Decision", 21),
        "reason": Field("Reason", 25),
        "by": Field("By", 18),
    }
    rows = rows.assign(
        decision=pd.array([said(row) for row in rows.itertuples()], dtype=str),
        by=rows.author.str.replace("@", "@\u200b") + ", " + rows.date.dt.strftime("%Y-%m-%d"),
    )
    return common.listed(Table(fields, rows), "", "")
