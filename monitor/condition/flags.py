"""What a part's thickness does not tell: open damage, and the grade of its new steel."""

import pandas as pd

from monitor.vocabulary.grades import is_lesser
from monitor.vocabulary.terms import FindingKind, RepairKind


def with_flags(parts: pd.DataFrame, findings: pd.DataFrame, repairs: pd.DataFrame) -> pd.DataFrame:
    """With `finding`, the kinds of damage that are open, and `lesser_grade`, of any new steel."""
    damage = findings[findings.open & (findings.kind != FindingKind.REMARK)]
    fitted = repairs[
        (repairs.kind == RepairKind.RENEWAL) & ~repairs.cut_out & (repairs.grade != "")
    ]
    original = parts.grade.reindex(fitted.part_id)
    lesser = fitted[pd.Series(map(is_lesser, fitted.grade, original), fitted.index, dtype=bool)]
    parts = parts.assign(
        finding=_listed(damage.part_id, damage.kind).reindex(parts.index, fill_value=""),
        lesser_grade=_listed(lesser.part_id, lesser.grade).reindex(parts.index, fill_value=""),
    )
    if len(flagged := parts[parts.lesser_grade != ""]):
        said = " Its new steel is " + flagged.lesser_grade + ", not known to equal the original "
        parts.loc[flagged.index, "note"] = (flagged.note + said + flagged.grade + ".").str.strip()
    return parts


def _listed(part_ids: "pd.Series[int]", words: "pd.Series[str]") -> "pd.Series[str]":
    found: dict[int, set[str]] = {}
    for part_id, word in zip(part_ids.tolist(), words.tolist(), strict=True):
        found.setdefault(part_id, set()).add(word)
    return pd.Series({at: ", ".join(sorted(own)) for at, own in found.items()}, dtype=str)
