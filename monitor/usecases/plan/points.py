"""The points at which to gauge a list of parts, and the verdict on a reading as it is typed."""

from datetime import date
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from monitor.condition.doubts import too_thick
from monitor.condition.verdicts import own_status
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.decisions import locations_of
from monitor.usecases.plan.progress import progress
from monitor.usecases.plan.to_gauge import gauge_next, points_asked
from monitor.vocabulary.locations import Location
from monitor.vocabulary.tables import NUMBER, TEXT, WHOLE, table
from monitor.vocabulary.terms import ReadingKind, Status

POINTS = {"part_id": WHOLE, "point": TEXT, "space": TEXT, "last_mm": NUMBER}


def still_to_gauge(assessment: Assessment, today: date, *, in_hand: bool) -> pd.DataFrame:
    """`reason` and `points` by part id: of the latest survey if it is `in_hand`, else the next."""
    done = progress(assessment)
    if not (in_hand and done):
        return gauge_next(assessment, today).parts[["reason", "points"]]
    lists = [
        done.to_extend.assign(
            reason=[f"Substantial corrosion: {it}" for it in done.to_extend["pattern"]]
        )
    ]
    for gap in done.short:
        parts = assessment.parts.loc[list(gap.part_ids)]
        points = [points_asked("", part) for part in parts["part"]]
        lists.append(parts.assign(reason=gap.requirement, points=points))
    rows = pd.concat([own[["reason", "points"]] for own in lists]).astype({"points": int})
    return rows[~rows.index.duplicated()]


def points_to_gauge(
    assessment: Assessment, asked: "pd.Series[int]", day: date | None = None
) -> pd.DataFrame:
    """POINTS, for this many points on each part, less those that were gauged on `day`.

    A reading stays in force until its own location is gauged again. So every wasted location is
    listed, then other known ones, and only then new numbers.
    """
    sites = locations_of(assessment, asked.index)
    sites = sites[(sites["kind"] == ReadingKind.GENERAL) & (sites["basis"] == "gauging")]
    sites = sites.sort_values("lowest_mm", kind="stable").drop_duplicates(
        ["part_id", "location_id"]
    )
    known: dict[int, list[Any]] = {}
    for site in sites.itertuples():
        known.setdefault(int(str(site.part_id)), []).append(site)
    rows = []
    for part_id, points in zip(asked.index.tolist(), asked.tolist(), strict=True):
        own = known.get(part_id, [])
        wasted = sum(site.status in (Status.RENEW, Status.SUBSTANTIAL) for site in own)
        placed = (site for at, site in enumerate(own) if site.location_id or at < wasted)
        again = list(placed)[: max(points, wasted)]
        rows += [
            (part_id, Location.of(site).point, site.at_space, site.lowest_mm)
            for site in sorted(
                again, key=lambda site: (np.nan_to_num(site.at_frame_from), site.location)
            )
            if site.date.date() != day
        ]
        used = {site.location.removeprefix("point ") for site in own}
        free = (str(number) for number in count(1) if str(number) not in used)
        rows += [(part_id, next(free), "", np.nan) for _ in range(points - len(again))]
    return table(POINTS, pd.DataFrame(rows, columns=list(POINTS)))


def typed_verdict(assessment: Assessment, part_id: int, gauged_mm: float) -> tuple[Status, str]:
    """Of that reading alone, with words that replace the status's own if it is in doubt."""
    part = assessment.parts.loc[[part_id]]
    fitted_mm = assessment.renewals.thickness_mm[assessment.renewals.part_id == part_id].max()
    new_mm = np.fmax(part["as_built_mm"].to_numpy(), fitted_mm)
    if gauged_mm <= 0:
        return Status.NO_LIMIT, "Not a thickness"
    if too_thick(np.array([gauged_mm]), new_mm, part["renewal_mm"].to_numpy())[0]:
        return Status.NO_LIMIT, "Thicker than new: check it"
    typed_mm, no_mark = pd.Series(gauged_mm, part.index), pd.Series("", part.index)
    status = Status(own_status(part, typed_mm, no_mark).iloc[0])
    return (
        Status.NO_LIMIT if status is Status.ACCEPTABLE and part["doubt"].iloc[0] else status
    ), ""
