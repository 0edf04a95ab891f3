"""The few members that a ship's card names: her worst steel, and her open findings."""

from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.members import defect_reasons, worst_first
from monitor.vocabulary.tables import TEXT
from monitor.vocabulary.terms import STATUS_WORDS, Status

MOST_OF_A_KIND = 3
NAMED = {"member": TEXT, "side": TEXT, "part": TEXT, "why": TEXT}


def named_members(assessment: Assessment) -> list[list[str]]:
    """Rows of NAMED."""
    parts = assessment.parts
    wasted = parts[parts.status.isin([Status.RENEW, Status.SUBSTANTIAL])]
    worst = worst_first(wasted).head(MOST_OF_A_KIND)
    why = (worst.status.map(STATUS_WORDS).astype(str) + ". " + defect_reasons(worst)).str.strip()
    damaged = parts[parts.finding != ""].head(MOST_OF_A_KIND)
    damaged = damaged.assign(why=[f"Open finding: {kind}." for kind in damaged.finding])
    return [
        list(row)
        for rows in (worst.assign(why=why), damaged)
        for row in rows[list(NAMED)].itertuples(index=False)
    ]
