"""Two surveys side by side, each as the ship stood on its own day."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from monitor.surveys.held import whole_surveys
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.assess.members import DAYS_PER_YEAR


def compare_surveys(assessment: Assessment, earlier: date, later: date) -> pd.DataFrame:
    """Parts gauged at either survey, which any of its days names, greatest diminution first.

    A diminution is between readings of one location on the same steel. A part that has none, as
    when it was `renewed`, shows both days' readings and no diminution.
    """
    return assessment.remember(
        ("compare", earlier, later), lambda: _compared(assessment, earlier, later)
    )


def _compared(assessment: Assessment, earlier: date, later: date) -> pd.DataFrame:
    found = assessment.state.observations
    found = found[found.general & found.believed_mm.notna()]
    days_of = {day: it.days for it in whole_surveys(assessment.surveys) for day in it.days}
    spans = [days_of.get(day, (day,)) for day in (earlier, later)]
    spans = [(earlier,), (later,)] if spans[0] == spans[1] else spans
    before, after = (_last_read(found[found.date.isin(pd.to_datetime(days))]) for days in spans)
    earlier, later = (days[-1] for days in spans)

    def side(rows: pd.DataFrame, day: date) -> pd.DataFrame:
        gauged = rows.groupby("part_id").believed_mm
        parts = pd.DataFrame({"gauged_mm": gauged.mean().round(6), "lowest_mm": gauged.min()})
        return parts.assign(status=_as_found(assessment, day).parts.status)

    both = side(before, earlier).add_prefix("earlier_")
    both = both.join(side(after, later).add_prefix("later_"), how="outer")
    was_mm, now_mm = (it.groupby(["part_id", "line"]).believed_mm.mean() for it in (before, after))
    loss_mm = (was_mm - now_mm).groupby("part_id").mean().round(6).reindex(both.index)
    repairs = assessment.renewals
    first, last = map(pd.Timestamp, sorted([earlier, later]))
    between = (first < repairs.moment) & (repairs.moment <= last)
    renewed = both.index.isin(repairs.part_id[between & (repairs.kind == "renewal")])
    years = (later - earlier).days / DAYS_PER_YEAR or np.nan
    both = both.assign(
        renewed=renewed & both.earlier_gauged_mm.notna() & both.later_gauged_mm.notna(),
        loss_mm=loss_mm,
        rate_mm_per_year=loss_mm / years,
    )
    names = assessment.parts[["member", "side", "part", "category", "space_1", "as_built_mm"]]
    return names.join(both, how="inner").sort_values("loss_mm", ascending=False, kind="stable")


def _last_read(rows: pd.DataFrame) -> pd.DataFrame:
    """Of a survey's observations, those that no later day of it gauged again."""
    return rows[rows.date == rows.groupby(["part_id", "line"]).date.transform("max")]


def _as_found(assessment: Assessment, day: date) -> Assessment:
    """Before the steel that was renewed after that day's gauging."""
    renewals = assessment.facts.renewals
    same_day = (renewals.date == pd.Timestamp(day)) & ~renewals.gauged_after
    if not same_day.any():
        return assessment.as_of(day)
    return assess_facts(replace(assessment.facts, version="", renewals=renewals[~same_day]), day)
