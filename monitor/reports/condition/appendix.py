"""Every reading in force: a row a part, and a column a survey."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from monitor.reports.blocks import SHORT_STATUSES, Block, Field, Heading, Table, Text, day
from monitor.reports.condition import common
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.terms import ReadingKind

TITLE = "Appendix: all readings"
_SURVEYS_ACROSS = 5
_ROWS_A_PIECE = 1500
_KEY = (
    "Thicknesses are in mm. Points are separated by commas, and the spots of one point by strokes. "
    "A dash is a point that could not be gauged. The status is the part's present one. "
)


def _written(readings: pd.DataFrame) -> "pd.Series[str]":
    """One survey's readings in writing, by part id."""
    point_means: dict[int, dict[Any, list[str]]] = {}
    columns = ("part_id", "observation", "kind", "gauged_mm", "mark")
    rows = zip(*(readings[name].tolist() for name in columns), strict=True)
    for at, (part_id, observation, kind, gauged_mm, mark) in enumerate(rows):
        text = str(round(gauged_mm, 3)) if gauged_mm == gauged_mm else "–"
        general = kind == ReadingKind.GENERAL
        text = (text if general else f"{kind} {text}") + (f" ({mark})" if mark else "")
        point = observation if observation >= 0 else -1 - at
        point_means.setdefault(part_id, {}).setdefault(point, []).append(text)
    return pd.Series(
        {part: ", ".join(map("/".join, own.values())) for part, own in point_means.items()},
        dtype=str,
    )


def _width(texts: "pd.Series[str]", least: float, most: float) -> float:
    """For most of them to fit on a line."""
    return float(min(max(least, 0.8 * texts.str.len().quantile(0.9) + 2), most))


def appendix(assessment: Assessment) -> Iterator[list[Block]]:
    """In pieces that are each small enough to typeset."""
    readings = assessment.readings
    days = sorted(readings["date"].unique())
    opening: list[Block] = [Heading(TITLE), Text(_KEY + common.UNCHECKED_NOTE, small=True)]
    if not days:
        yield [Heading(TITLE), Text("There are no readings on record.")]
    for first in range(0, len(days), _SURVEYS_ACROSS):
        columns = {
            day(it): _written(readings[readings["date"] == it])
            for it in days[first : first + _SURVEYS_ACROSS]
        }
        rows = common.located(assessment).join(pd.DataFrame(columns), how="inner").sort_index()
        rows = common.with_limits(rows).sort_values(
            "space", key=common.in_number_order, kind="stable"
        )
        fields = {
            **common.NAME,
            "member": Field("Member", _width(rows["member"], 24, 60)),
            "as_built_mm": Field("As built", 8, 1),
            "limit": Field("Renewal", 9, 2),
            **{name: Field(name, _width(rows[name], 12, 30)) for name in columns},
            "status": Field("Status", 13.5, badges=SHORT_STATUSES),
        }
        for start in range(0, len(rows), _ROWS_A_PIECE):
            yield [*opening, Table(fields, rows.iloc[start : start + _ROWS_A_PIECE], by="space")]
            opening = []
