"""The ship's condition in pictures, each with a key to the steel that it shows for renewal."""

import io
from collections.abc import Iterator, Sequence

import pandas as pd

from monitor.reports import charts, paper
from monitor.reports.blocks import Block, Field, Heading, Picture, Table, Text
from monitor.reports.condition import common
from monitor.reports.figures import numbered
from monitor.usecases.assess import maps
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.girder import section_outlines
from monitor.usecases.plan.pins import pins
from monitor.vocabulary.terms import Status

_MOST_TAGS = 30  # more would hide the picture
_KEY = {
    "tag": Field("No.", 5, 0),
    **common.NAME,
    "lowest_mm": common.LOWEST,
    "limit": common.LIMIT,
    "location": Field("At", 20),
}


def drawings(assessment: Assessment, own: Sequence[paper.Pinned] = ()) -> list[Block]:
    parts = assessment.parts
    if parts.empty:
        return [Heading("Drawings"), Text("No members are on record, so there is nothing to draw.")]
    blocks: list[Block] = [
        Heading("Drawings"),
        Text(
            "The allowance is the thickness between as built and renewal. Each member takes the "
            "colour of its worst part. Steel to renew is numbered, and named beneath.",
            leads=True,
        ),
        Picture(charts.key_svg(), "svg", ""),
    ]
    for pinned in own:
        blocks += _on_her_own(assessment, pinned)
    for section in section_outlines(assessment):
        drawn = section.drawing["part_ids"].explode()
        worst = maps.worst_of(pd.DataFrame({"tile": drawn.index}, drawn.astype(int)), section.parts)
        failing = _failing(section.parts, worst["part_id"])
        caption = f"Section {section.section}, seen from aft. Dotted members were not gauged."
        svg = charts.section_svg(section, section.parts, _tags(failing))
        blocks += [Picture(svg, "svg", caption), *_key(assessment, failing)]
    for layout in maps.maps(assessment):
        failing = _failing(parts, maps.tiles(layout, parts)["part_id"])
        svg = charts.map_svg(layout, parts, _tags(failing))
        blocks += [
            Picture(svg, "svg", f"{layout.title}. {layout.note}"),
            *_key(assessment, failing),
        ]
    return blocks


def _failing(parts: pd.DataFrame, shown: "pd.Series[int]") -> pd.DataFrame:
    own = parts.loc[shown.unique()]
    own = own[own["status"] == Status.RENEW].sort_values("margin_mm", kind="stable")
    return own.assign(tag=range(1, len(own) + 1))


def _tags(failing: pd.DataFrame) -> dict[int, int]:
    return dict(zip(failing.index[:_MOST_TAGS].tolist(), failing["tag"], strict=False))


def _key(assessment: Assessment, failing: pd.DataFrame) -> Iterator[Block]:
    if failing.empty:
        return
    rows = common.with_limits(failing.head(_MOST_TAGS)).reset_index(names="part_id")
    keys = ["part_id", "lowest_mm"]
    where = rows[keys].merge(
        assessment.locations[[*keys, "location"]].drop_duplicates(keys), how="left"
    )
    pinned = rows.get("location", pd.Series("", rows.index))
    rows = rows.assign(location=pinned.mask(pinned == "", where["location"]))
    yield Table(_KEY, rows)
    if len(failing) > len(rows):
        yield Text(
            f"These are the worst {len(rows)} of {len(failing):,}. Steel to renew lists all.",
            small=True,
        )


def _on_her_own(assessment: Assessment, pinned: paper.Pinned) -> Iterator[Block]:
    drawing = pinned[0]
    marks = pins(assessment, drawing)
    if marks.empty:
        return
    failing = marks[marks["status"] == Status.RENEW].sort_values("lowest_mm", kind="stable")
    failing = failing.assign(tag=range(1, len(failing) + 1))
    svg = io.BytesIO()
    with paper.on_paper(svg, pinned, marks) as axes:
        at = paper.in_pixels(drawing, marks)
        lines = at[at["frame_from"].notna()]
        for line in lines.to_dict("records"):
            ends = [line["x0"], line["x1"]], [line["y0"], line["y1"]]
            axes.plot(*ends, color=line["colour"], lw=4, alpha=0.75, solid_capstyle="butt")
        x, y = (at["x0"] + at["x1"]) / 2, (at["y0"] + at["y1"]) / 2
        axes.scatter(x, y, 22, at["colour"].tolist(), edgecolors="white", lw=0.4, zorder=3)
        charts.signs(axes, x, y, at, ringed=True)
        for pin, tag in _tags(failing).items():
            numbered(axes, x[pin], y[pin], str(tag), beside=True)
    yield Picture(svg.getvalue(), "svg", f"{drawing.name}, with the steel that is placed on it.")
    limits = assessment.parts[["part", "renewal_mm", "unchecked"]]
    yield from _key(assessment, failing.join(limits, on="part_id").set_index("part_id"))
