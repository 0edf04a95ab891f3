"""A simulated ship's starting shape, with her strakes lettered and run to their frames."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from hullmargin.demo import hull as h
from hullmargin.demo.hull import Hull, blocks
from monitor.hull import columns as c
from monitor.hull import dimensions as dim
from monitor.hull.dimensions import Form
from monitor.hull.model import Model, Row
from monitor.hull.shapes import starting_shape
from monitor.hull.sketch import AIR
from monitor.vocabulary.terms import Category

SHELL = (Category.KEEL, Category.BOTTOM, Category.BILGE, Category.SIDE_SHELL, Category.SHEER_STRAKE)
END_TO_END = (*SHELL, Category.DECK)
_CARGO_LENGTH = (*END_TO_END, Category.INNER_BOTTOM, Category.HOPPER)
_FORMS = {
    "bulk carrier": Form.BULK_CARRIER,
    "tanker": Form.TANKER,
    "container ship": Form.CONTAINER_SHIP,
    "box holds": Form.GENERAL_CARGO,
}
_LETTERS = "ABCDEFGHJLMNPQRTUVW"  # K is the keel and S the sheer strake
_STRAKES_CALLED: dict[Any, str] = {
    Category.SIDE_SHELL: "Side",
    Category.DECK: "Deck",
    Category.TOPSIDE: "Topside",
    Category.INNER_HULL: "Inner hull",
    Category.STRINGER: "Stringer",
    Category.HATCH_COAMING: "Coaming",
}
_ENDS = (h.AFT_PEAK, h.ENGINE_ROOM, h.FORE_PEAK)


def layout(hull: Hull) -> Model:
    """With no scantlings. The inner steel is given only in way of the sections."""
    shape = _shape(hull)
    at_sections = [_frames(block.frames) for block in blocks(hull) if block.section]
    panels, elsewhere = [], []
    strakes: list[dict[Any, Any]] = []
    letters: Counter[str] = Counter()
    for row in shape[c.PANELS]:
        panel, differences = _panel(hull, row, at_sections)
        panels.append(panel)
        elsewhere += [{c.PANEL: row[c.PANEL.heading], **it} for it in differences]
        strakes += _strakes(hull, row, letters)
    runs = [{**row, **at_sections[0], c.NUMBERED: c.BY_MIDDLE} for row in shape[c.STIFFENERS]]
    stiffened = ", ".join(dict.fromkeys(str(row[c.PANEL.heading]) for row in shape[c.STIFFENERS]))
    runs += [{c.PANEL: stiffened, **frames} for frames in at_sections[1:]]
    spacing = {c.SPACING: round(hull.frame_spacing_m * 1000)}
    return (
        Model()
        .with_rows(c.FRAMES, [_frames((0, hull.last_frame)) | spacing])
        .with_rows(c.SPACES, [*shape[c.SPACES], *({c.SPACE: it} for it in (*_ENDS, h.AIR))])
        .with_rows(c.CORNERS, shape[c.CORNERS])
        .with_rows(c.PANELS, [*panels, *elsewhere])
        .with_rows(c.STRAKE_ROWS, strakes)
        .with_rows(c.STIFFENERS, runs)
    )


def _shape(hull: Hull) -> Model:
    given = {
        dim.BREADTH: hull.breadth_m,
        dim.DEPTH: hull.depth_m,
        dim.DOUBLE_BOTTOM: hull.double_bottom_m,
        dim.FRAME_SPACING: round(hull.frame_spacing_m * 1000),
        dim.SPACING: round(hull.stiffener_spacing_m * 1000),
        **hull.shape,
    }
    typed: dict[str, object] = {dimension.label: value for dimension, value in given.items()}
    typed[dim.BULKHEADS] = f"every {hull.hold_frames} from {hull.cargo_from} to {hull.cargo_to}"
    shape = starting_shape(_FORMS[hull.form], typed | {dim.GIRDERS: hull.girders_m})
    for table in c.TABLES:
        shape = shape.with_rows(table, [{**row, c.TO_CHECK.heading: ""} for row in shape[table]])
    return shape


def _frames(frames: tuple[int, int]) -> dict[Any, Any]:
    return {c.FRAME_FROM: frames[0], c.FRAME_TO: frames[1]}


def _panel(
    hull: Hull, row: Row, at_sections: list[dict[Any, Any]]
) -> tuple[dict[Any, Any], list[dict[Any, Any]]]:
    """Its own row, and what differs elsewhere."""
    category = row[c.CATEGORY.heading]
    panel: dict[Any, Any] = {key: h.AIR if cell == AIR else cell for key, cell in row.items()}
    panel[c.STRAKES.heading] = None
    if category not in _CARGO_LENGTH:
        return panel | at_sections[0] | {c.NUMBERED: c.BY_MIDDLE}, at_sections[1:]
    panel[c.BUTTS] = ", ".join(str(block.frames[0]) for block in blocks(hull)[1:])
    if category not in END_TO_END:
        return panel | _cargo_length(hull), []
    differences = [_frames(hull.space_frames(it) or (0, 0)) | {c.SPACE_1: it} for it in _ENDS]
    return panel | _frames((0, hull.last_frame)), differences


def _cargo_length(hull: Hull) -> dict[Any, Any]:
    """Plates abreast have one number, though their strake starts further forward."""
    first = next(block.number for block in blocks(hull) if block.hold)
    return _frames((hull.cargo_from, hull.cargo_to)) | {c.FIRST_PLATE: first}


def _strakes(hull: Hull, row: Row, letters: Counter[str]) -> Iterator[dict[Any, Any]]:
    panel, category = str(row[c.PANEL.heading]), row[c.CATEGORY.heading]
    if category == Category.LONGITUDINAL_GIRDER:
        return
    name = _STRAKES_CALLED.get(category, panel)
    for at in range(int(row.get(c.STRAKES.heading, 1))):
        if category in (Category.KEEL, Category.SHEER_STRAKE):
            letter = name[0]
        else:
            family = "shell" if category in SHELL else name
            letter = _LETTERS[letters[family]]
            letters[family] += 1
        # The flat of bottom narrows towards the ends, where its outer strakes run out.
        runs_out = category == Category.BOTTOM and at >= (2 if hull.breadth_m > 25 else 1)
        frames = _cargo_length(hull) if runs_out else {}
        yield {c.PANEL: panel, c.STRAKE: f"{name} {letter}", **frames}
