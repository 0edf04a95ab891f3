"""Where on its member each reading that matters lies."""

import io
from itertools import islice
from typing import Any

import pandas as pd

from monitor.reports.blocks import (
    SHORT_STATUSES,
    Block,
    Field,
    Heading,
    Picture,
    Table,
    Text,
    lettering,
)
from monitor.reports.condition import common
from monitor.reports.figures import GREY, axes_in, drawn
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.members import location_list, worst_first
from monitor.usecases.assess.strips import Strip, strip_of
from monitor.usecases.intake.settling import decisions
from monitor.vocabulary.colours import INSERT, STATUS_COLOURS, STATUS_SIGNS
from monitor.vocabulary.messages import called
from monitor.vocabulary.terms import Status

_MOST_STRIPS = 8
_FIELDS = {
    "location": Field("Location", 20),
    "what": Field("Kind", 13),
    "gauged_on": Field("Date", 11),
    "lowest_mm": common.LOWEST,
    "margin_mm": common.MARGIN,
    "status": Field("Status", 13, badges=SHORT_STATUSES),
    "source": Field("File and cell", 34),
}


def by_location(assessment: Assessment) -> list[Block]:
    """The parts that are not acceptable or have an insert, where their readings are located."""
    parts, repairs = assessment.parts, assessment.renewals
    sound = parts.status.isin([Status.ACCEPTABLE, Status.NOT_GAUGED])
    parts = worst_first(parts[~sound | parts.index.isin(repairs.part_id[repairs.cropped])])
    rows = location_list(assessment, parts.index)
    # A name from a TM form says where its only reading lies.
    said_already = (parts.form != "") & ~parts.index.isin(rows.index[rows.index.duplicated()])
    ids = parts.index[parts.index.isin(rows.index[rows.location != ""]) & ~said_already]
    if ids.empty:
        return _decisions(assessment)
    rows = rows.loc[ids]
    marks = (", " + rows.mark).str.removesuffix(", ")
    rows = rows.assign(
        name=pd.Series(map(called, parts.itertuples()), parts.index, dtype=str),
        location=rows.location.replace("", "Not given"),
        what=(rows.kind.mask(rows.basis == "renewal", "new steel") + marks).str.capitalize(),
        source=(rows.file + ", " + (rows.sheet + " " + rows.cell).str.strip()).str.strip(", "),
    )
    framed = ids[ids.isin(rows.index[rows.frame_from.notna()])]
    strips = ((at, strip) for at in framed if (strip := strip_of(assessment, at)))
    return [
        Heading("Readings by location"),
        Text(
            "These are the readings in force on each part that is not acceptable or has an insert. "
            "A reading stays in force until its own location is gauged again or renewed.",
            leads=True,
        ),
        *common.listed(Table(_FIELDS, rows.reset_index(), by="name"), ""),
        *(
            Picture(
                _strip_svg(strip, part),
                "svg",
                f"{called(part)} along its frames. Nothing is known between the readings.",
            )
            for at, strip in islice(strips, _MOST_STRIPS)
            for part in [parts.loc[[at]].iloc[0]]
        ),
        *_decisions(assessment),
    ]


def _decisions(assessment: Assessment) -> list[Block]:
    rows = decisions(assessment)
    fields = {
        **common.NAME,
        "location": Field("Location", 14),
        "kind": Field("Decision", 13),
        "value_mm": Field("Thickness (mm)", 9, 2),
        "reason": Field("Reason", 28),
        "author": Field("By", 13),
    }
    table = Table(fields, rows.assign(kind=rows.kind.str.capitalize()))
    return [Heading("Surveyors' decisions", 2), *common.listed(table, "", "")] if len(rows) else []


def _strip_svg(strip: Strip, part: "pd.Series[Any]") -> bytes:
    svg, span = io.BytesIO(), (strip.first, strip.last)
    with drawn(svg, 1.25) as figure:
        axes = axes_in(figure, 0.5, 0.35)
        axes.hlines(part.as_built_mm, *span, GREY, lw=0.6, label="As built")
        axes.hlines(part.renewal_mm, *span, STATUS_COLOURS[Status.RENEW], lw=0.8, label="Renewal")
        if len(new := strip.inserts):
            axes.hlines(
                new.thickness_mm, new.frame_from, new.frame_to, INSERT, lw=5, label="Insert"
            )
        for row in strip.readings.to_dict("records"):
            colour = STATUS_COLOURS.get(row["status"], GREY)
            at = row["frame"], row["lowest_mm"] if row["lowest_mm"] > 0 else part.renewal_mm
            axes.scatter(*at, s=50, c=colour, lw=0, zorder=3)
            sign = STATUS_SIGNS.get(row["status"], "")
            axes.annotate(sign, at, ha="center", va="center", color=lettering(colour), size=5)
        axes.margins(0.03, 0.3)
        axes.set(xlabel="Frame", ylabel="mm")
        axes.legend(loc="lower right", bbox_to_anchor=(1, 0.85), ncols=3, frameon=False)
    return svg.getvalue()
