"""Two firms may give one mark to different plates of a strake, as they number from either end."""

import pandas as pd

from monitor.condition import register
from monitor.condition.matching.wording import plate_position
from monitor.vocabulary.facts import IN_FORCE, Facts
from monitor.vocabulary.problems import Problem, Severity


def apart_by_position(
    facts: Facts, named: pd.DataFrame, file: str, found: list[Problem]
) -> pd.DataFrame:
    """A report's numbered parts. A plate whose name is on record at another position is renamed."""
    live = facts.files.file_id[facts.files.state == IN_FORCE]
    held = facts.described[(facts.described.form == "TM1") & facts.described.file_id.isin(live)]
    plates = named[(named.form == "TM1") & named.member_id.isin(held.member_id)]
    if plates.empty:
        return named
    before = held.label.map(plate_position).astype(float).groupby(held.member_id).first()
    apart = plates.label.map(plate_position).astype(float) - plates.member_id.map(before)
    moved = plates[apart.abs() > 0]
    if moved.empty:
        return named
    renamed = moved.member + " [" + moved.label + "]"
    message = (
        f"Another report has {moved.member.nunique():,} of these plates"
        f" at other positions. Each is kept apart until you match it, as in '{renamed.iloc[0]}'."
    )
    found.append(
        Problem(
            message,
            file,
            moved.sheet.iloc[0],
            moved.cell.iloc[0],
            Severity.WARNING,
            code="other-position",
        )
    )
    member = renamed.reindex(named.index).fillna(named.member)
    return register.numbered(facts.parts, named.assign(member=member))
