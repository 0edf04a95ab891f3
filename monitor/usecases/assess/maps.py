"""Lay a ship's parts out as tiles: plans where frames are known, and grids where they are not.

A plan is to scale if the ship model makes all its plates, and is otherwise schematic. A tile
that holds several parts shows the worst of those that were gauged.
"""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from monitor.hull.plans import plan_boxes
from monitor.planning.inserts import NO_SPACE
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.ship_model import expansion_of
from monitor.usecases.assess.spaces import space_of
from monitor.vocabulary.colours import FINDING_SIGN, STATUS_COLOURS, STATUS_SIGNS, USE_SCALE
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Category, Part, Side, Status

# Each from the centreline outwards, and then upwards.
PLANS = {
    "Shell expansion": (
        Category.KEEL,
        Category.BOTTOM,
        Category.BILGE,
        Category.SIDE_SHELL,
        Category.SHEER_STRAKE,
    ),
    "Deck plan": (Category.CROSS_DECK, Category.DECK),
    "Inner bottom plan": (Category.INNER_BOTTOM, Category.HOPPER),
}
MOST_TILES = 1000  # more are hard to tell apart, and slow to draw in a browser
MOST_MEMBERS = 3000  # of a grid, whose tiles cannot be joined
MOST_ROWS = 60
_UPRIGHT = (Category.BILGE, Category.SIDE_SHELL, Category.SHEER_STRAKE)
_BOX = ["x0", "x1", "y0", "y1"]
_PLATE_NUMBER = r"(?i)[\s,#-]*(?:fr(?:ame)?s?\.?|no\.?|plate)?[\s-]*\d+(?:\s*[-~]\s*\d+)?\s*$"
_DOWNWARDS = ("upper part", "mid part", "lower part", "zone D", "zone C", "zone B", "zone A")
_HEIGHT = f"({'|'.join(_DOWNWARDS)})$"
_SHOWN_FIRST = (
    Status.RENEW,
    Status.SUBSTANTIAL,
    Status.NO_LIMIT,
    Status.ACCEPTABLE,
    Status.NOT_GAUGED,
)

Ticks = tuple[tuple[float, str], ...]


@dataclass(frozen=True, eq=False)
class Map:
    """`boxes` has `x0`, `x1`, `y0`, `y1` and `tile`, by part id. y runs upwards.

    Without `x_ticks`, x is the frame number.
    """

    title: str
    boxes: pd.DataFrame = field(repr=False)
    x_label: str
    x_ticks: Ticks
    y_ticks: Ticks
    note: str
    to_scale: bool = False  # x and y are then in metres


def maps(assessment: Assessment) -> list[Map]:
    """Plans, then grids. Every part is on a space-by-category map, and those come last."""

    def compute() -> list[Map]:
        parts = assessment.parts
        # The other forms gauge across the ship, and name no whole plate.
        plates = parts[(parts.part == Part.PLATE) & parts.form.isin(["", "TM1"])]
        framed = plates.frame_from.notna() & (plates.frame_to != plates.frame_from)
        framed &= plates.frame_to.notna()
        found = []
        for title, categories in PLANS.items():
            own = plates.category.isin(categories)
            if (own & framed).any():
                lacking = int((own & ~framed).sum())
                drawn = plates[own & framed]
                plan = _to_scale(title, drawn, assessment) or _plan(title, drawn, assessment)
                more = f" The other maps show {counted(lacking, 'more plate')} with no frame range."
                found.append(replace(plan, note=plan.note + more * bool(lacking)))
        placed = [part_id for plan in found for part_id in plan.boxes.index.tolist()]
        return [*found, *_grids(parts[~parts.index.isin(placed)]), *_by_space(assessment)]

    return assessment.remember("maps", compute)


def tiles(layout: Map, state: pd.DataFrame) -> pd.DataFrame:
    """One row a tile: its box, its worst `part_id` with that part's `status`, `allowance_used`,
    `colour` and `sign`, and its counts of `parts` and `ungauged` ones.

    `state` has `status` and `allowance_used` by part id: an assessment's parts or a forecast's.
    """
    return worst_of(layout.boxes, state)


def worst_of(members: pd.DataFrame, state: pd.DataFrame) -> pd.DataFrame:
    """As `tiles`, for any table by part id that has a `tile` column."""
    known = state[["status", "allowance_used"]].reindex(members.index)
    own = state.get("finding", pd.Series(dtype=str))
    finding = own.reindex(members.index, fill_value="")
    # Damage is for class to judge, so it takes the colour of what has no limit.
    damaged = (finding != "") & ~known.status.isin([Status.RENEW, Status.SUBSTANTIAL])
    known["status"] = known.status.mask(damaged, Status.NO_LIMIT.value)
    rows = members.assign(
        status=known.status.fillna(Status.NOT_GAUGED.value).to_numpy(),
        allowance_used=known.allowance_used.to_numpy(),
        finding=finding.to_numpy(),
    )
    ungauged = (rows.status == Status.NOT_GAUGED).groupby(rows.tile.to_numpy())
    rank = rows.status.map({status.value: at for at, status in enumerate(_SHOWN_FIRST)})
    order = np.lexsort((-rows.allowance_used.fillna(-np.inf), rows.finding == "", rank, rows.tile))
    worst = rows.iloc[order].drop_duplicates("tile").rename_axis("part_id").reset_index()
    worst = worst.assign(parts=ungauged.size().to_numpy(), ungauged=ungauged.sum().to_numpy())
    sign = worst.status.map(STATUS_SIGNS)
    sign = sign.mask((worst.finding != "") & (worst.status == Status.NO_LIMIT), FINDING_SIGN)
    return worst.assign(
        colour=colours(worst),
        sign=sign.mask((sign == "") & (worst.ungauged > 0), STATUS_SIGNS[Status.NOT_GAUGED]),
    )


def colours(state: pd.DataFrame) -> list[str]:
    """By allowance used, but renewal is always red and substantial corrosion always amber."""
    stops = [stop for stop, _ in USE_SCALE]
    amber = next(at for at, colour in USE_SCALE if colour == STATUS_COLOURS[Status.SUBSTANTIAL])
    status, used = state.status.to_numpy(), state.allowance_used.fillna(0).to_numpy()
    used = np.where(status == Status.SUBSTANTIAL, used.clip(amber, (2 * amber + 1) / 3), used)
    channels = np.array([list(bytes.fromhex(colour[1:])) for _, colour in USE_SCALE])
    mixed = np.column_stack([np.interp(used, stops, channel) for channel in channels.T])
    scaled = (Status.ACCEPTABLE, Status.SUBSTANTIAL)
    return [
        f"#{bytes(rgb).hex().upper()}" if word in scaled else STATUS_COLOURS[word]
        for word, rgb in zip(status, mixed.round().astype(int).tolist(), strict=True)
    ]


def _natural(name: str) -> list[tuple[int, str]]:
    return [(int(n) if n else -1, t) for n, t in re.findall(r"(\d+)|(\D+)", name.casefold())]


def _strakes(plates: pd.DataFrame) -> "pd.Series[str]":
    stem = plates.member.str.replace(_PLATE_NUMBER, "", regex=True)
    return plates["group"].where(plates["group"] != "", stem.where(stem != "", plates.category))


def _to_scale(title: str, plates: pd.DataFrame, assessment: Assessment) -> Map | None:
    if not assessment.facts.model:
        return None
    expansion, unrolled = expansion_of(assessment.facts), Category.BILGE in PLANS[title]
    boxes = plan_boxes(expansion, PLANS[title], unrolled)
    boxes = plates[["member", "side"]].join(boxes, on=["member", "side"])
    if boxes.x0.isna().any():
        return None
    # A strake is named where it is broadest, which is in the parallel body.
    named = boxes.assign(breadth=boxes.y1 - boxes.y0).sort_values("breadth", kind="stable")
    named = named[named.breadth > 0].drop_duplicates(["strake", "side"], keep="last")
    labels = named.strake.where(named.side == Side.CENTRE, named.strake + " (" + named.side + ")")
    y_ticks = tuple(sorted(zip((named.y0 + named.y1) / 2, labels, strict=True)))
    butts = sorted({*plates.frame_from, *plates.frame_to})
    x_m = expansion.frames.x_of(butts).tolist()
    x_ticks = tuple((at, f"{frame:g}") for at, frame in zip(x_m, butts, strict=True))
    across = f"{boxes.y1.max() - boxes.y0.min():.1f} m {'of girth' if unrolled else 'across'}"
    note = (
        f"To scale each way, {x_m[-1] - x_m[0]:.1f} m long and {across}: aft to the left, port "
        "above starboard."
    )
    plan = _map(title, boxes, "Frame", (), _apart(y_ticks, 48), note)
    return replace(plan, x_ticks=_apart(x_ticks, 30), to_scale=True)


def _apart(ticks: Ticks, most: int) -> Ticks:
    """Less those that would be written over the one before."""
    kept = list(ticks[:1])
    for tick in ticks[1:]:
        kept += [tick] * (tick[0] - kept[-1][0] >= (ticks[-1][0] - ticks[0][0]) / most)
    return tuple(kept)


def _plan(title: str, plates: pd.DataFrame, assessment: Assessment) -> Map:
    drawn = assessment.design.geometry.drop_duplicates("member_id").set_index("member_id")
    drawn = drawn.reindex(plates.member_id)
    across_m, up_m = (drawn.y1_m + drawn.y2_m).abs(), drawn.z1_m + drawn.z2_m
    rows = plates[["side", "breadth_m"]].assign(
        strake=_strakes(plates),
        belt=plates.category.map({name.value: at for at, name in enumerate(PLANS[title])}),
        offset=np.where(plates.category.isin(_UPRIGHT), up_m, across_m),
        x0=plates[["frame_from", "frame_to"]].min(axis=1),
        x1=plates[["frame_from", "frame_to"]].max(axis=1),
        centre=plates.side == Side.CENTRE,
    )
    rows = rows.sort_values(["x0", "offset"], kind="stable")
    rows["lane"] = _lanes(rows)
    keys = ["centre", "belt", "strake", "lane"]
    lanes = rows.groupby(keys).agg(offset=("offset", "min"), height=("breadth_m", "median"))
    lanes = lanes.reset_index()
    usual = lanes.height.median() if lanes.height.notna().any() else 1.0
    # True breadths, but never so unlike that a strake cannot be seen or named.
    lanes["height"] = lanes.height.fillna(usual).clip(0.7 * usual, 1.6 * usual)
    names = {name: at for at, name in enumerate(sorted(set(lanes.strake), key=_natural))}
    lanes = lanes.assign(named=lanes.strake.map(names))
    lanes = lanes.sort_values(["belt", "offset", "named", "lane"])
    middle = lanes.height[lanes.centre].sum() / 2
    lanes["y1"] = lanes.groupby("centre").height.cumsum() + np.where(lanes.centre, -middle, middle)
    lanes["y0"] = lanes.y1 - lanes.height
    rows = rows.join(lanes.set_index(keys)[["y0", "y1"]], on=keys)
    mirrored = rows.side == Side.STARBOARD
    rows["y0"], rows["y1"] = rows.y0.mask(mirrored, -rows.y1), rows.y1.mask(mirrored, -rows.y0)
    first = rows.drop_duplicates("y0")
    # Where plates of one name lie side by side, only their own names tell the rows apart.
    crowded = first.strake.isin(rows.strake[rows.lane > 0])
    labels = first.strake.mask(crowded, plates.member)
    labels = labels.where(first.centre, labels + " (" + first.side + ")")
    note = "Schematic: aft to the left, port above starboard."
    ticks = tuple(sorted(zip((first.y0 + first.y1) / 2, labels, strict=True)))
    return _map(title, rows, "Frame", (), ticks, note)


def _lanes(rows: pd.DataFrame) -> list[int]:
    """Plates of one strake that overlap in length lie side by side. `rows` run aft to fore."""
    ends: dict[tuple[str, str, int], list[float]] = {}
    lanes = []
    for strake, side, belt, start, end in zip(
        *(rows[name].tolist() for name in ("strake", "side", "belt", "x0", "x1")), strict=True
    ):
        taken = ends.setdefault((strake, side, belt), [])
        lane = next((at for at, last in enumerate(taken) if last <= start), len(taken))
        taken[lane : lane + 1] = [end]
        lanes.append(lane)
    return lanes


def _map(
    title: str, boxes: pd.DataFrame, x_label: str, x_ticks: Ticks, y_ticks: Ticks, note: str
) -> Map:
    boxes = boxes[_BOX].astype(float)
    tile = boxes.groupby(_BOX).ngroup()
    if tile.max() >= MOST_TILES and not x_ticks:
        middle = (boxes.x0 + boxes.x1) / 2
        block = pd.cut(middle, max(MOST_TILES // boxes.y0.nunique(), 1), labels=False)
        merged = boxes.groupby([boxes.y0, block])
        tile = merged.ngroup()
        boxes = boxes.assign(x0=merged.x0.transform("min"), x1=merged.x1.transform("max"))
        note += " Neighbouring plates share a tile, which shows the worst."
    return Map(title, boxes.assign(tile=tile), x_label, x_ticks, y_ticks, note)


def _grids(parts: pd.DataFrame) -> list[Map]:
    """Strake by plate for plating with no frames; group by item for each other TM form."""
    plating = parts.category.isin([name for names in PLANS.values() for name in names])
    plating = (plating & (parts.part == Part.PLATE) & (parts.form == "")) | (parts.form == "TM1")
    found = []
    if plating.any():
        plates = parts[plating]
        strake = _strakes(plates)
        number = plates.member.str.extract(f"({_PLATE_NUMBER[4:]})", flags=re.IGNORECASE)[0]
        plate = plates.label.where(plates.label != "", number.fillna("").str.strip(" ,#-"))
        # Plates A6 and B6 lie abreast, so the strake's letter goes, unless that joins two plates.
        bare = plate.str.replace(r"(?i)^[a-z]{1,2}[ .-]?(?=\d+$)", "", regex=True)
        if len(set(zip(strake, bare, strict=True))) == len(set(zip(strake, plate, strict=True))):
            plate = bare
        order = sorted(set(plate), key=_aft_to_fore)
        found += _grid("Strakes and plates", plates, strake, plate, order, "Plate")
    for form, own in parts[~plating & (parts.form != "")].groupby("form"):
        if frames := _frame_grid(f"Form {form}", own):
            found += frames
            continue
        number = own.groupby("group").member.transform(lambda names: pd.factorize(names)[0] + 1)
        order = [str(at) for at in range(1, int(number.max()) + 1)]
        title, item = f"Form {form}", number.astype(str)
        found += _grid(title, own, own["group"], item, order, "Item, in the report's order")
    return found


def _frame_grid(title: str, parts: pd.DataFrame) -> list[Map]:
    """Hold frames as they stand in the ship: frames along, and their heights or zones down."""
    height = parts.label.str.extract(_HEIGHT)[0]
    if height.isna().any() or parts.frame_from.isna().any():
        return []
    beside = parts.category.where(parts.category != Category.HOLD_FRAME, "")
    rows = pd.DataFrame(
        {"beside": beside, "down": height.map(_DOWNWARDS.index), "frame": parts.frame_from}
    ).sort_values(["beside", "down", "frame"])
    row = (rows.beside + " " + height[rows.index]).str.strip()
    frames = [f"{frame:g}" for frame in sorted(set(rows.frame))]
    return _grid(title, parts.loc[rows.index], row, rows.frame.map("{:g}".format), frames, "Frame")


def _aft_to_fore(label: str) -> tuple[int, list[tuple[int, str]]]:
    """TM1 counts plates away from amidships."""
    if found := re.match(r"(?i)(\d+)\D*?\b(aft|f)", label):
        return int(found[1]) * (-1 if found[2].casefold() == "aft" else 1), _natural(label)
    return 0, _natural(label)


def _grid(
    title: str,
    parts: pd.DataFrame,
    row: "pd.Series[str]",
    column: "pd.Series[str]",
    columns: list[str],
    x_label: str,
) -> list[Map]:
    rows = row.unique().tolist()
    if len(rows) > MOST_ROWS or parts.member_id.nunique() > MOST_MEMBERS:
        return []
    x0 = column.map({name: at for at, name in enumerate(columns)})
    top = -row.map({name: at for at, name in enumerate(rows)})
    boxes = pd.DataFrame({"x0": x0, "x1": x0 + 1, "y0": top - 0.95, "y1": top - 0.05})
    boxes["y0"] += 0.45 * (parts.side == Side.PORT)
    boxes["y1"] -= 0.45 * (parts.side == Side.STARBOARD)
    # A centre member may share a place with a pair; it then lies between the two.
    shared = (parts.side != Side.CENTRE).groupby([x0, top]).transform("any")
    between = shared & (parts.side == Side.CENTRE)
    boxes["x0"] += 0.7 * between
    boxes["x1"] -= 0.3 * (between.groupby([x0, top]).transform("any") & ~between)
    note = "Not to scale. In a split tile, port is above starboard."
    return [_map(title, boxes, x_label, _ticks(columns, 1), _ticks(rows, -1), note)]


def _by_space(assessment: Assessment) -> list[Map]:
    parts, space = assessment.parts, space_of(assessment).replace("", NO_SPACE)
    kind = parts.category.where(parts.category != "", parts.form.where(parts.form != "", "other"))
    spaces = sorted(space.unique(), key=_natural)
    known = {name.value: at for at, name in enumerate(Category)}
    pages = [spaces[at : at + MOST_ROWS] for at in range(0, len(spaces), MOST_ROWS)]
    found = []
    for number, names in enumerate(pages, start=1):
        own = space.isin(names)
        kinds = sorted(kind[own].unique(), key=lambda name: (known.get(name, len(known)), name))
        x0, y1 = _numbered(kind[own], kinds), -_numbered(space[own], names)
        boxes = pd.DataFrame({"x0": x0, "x1": x0 + 1, "y0": y1 - 1, "y1": y1})
        title = "Spaces" + f" ({number} of {len(pages)})" * (len(pages) > 1)
        note = "Each tile shows the worst gauged part of a category in a space."
        found.append(_map(title, boxes, "", _ticks(kinds, 1), _ticks(names, -1), note))
    return found


def _numbered(words: "pd.Series[str]", order: list[str]) -> "pd.Series[int]":
    which, distinct = words.factorize()
    return pd.Series(np.take([order.index(it) for it in distinct], which), words.index, dtype=int)


def _ticks(names: list[str], way: int) -> Ticks:
    return tuple((way * (at + 0.5), name) for at, name in enumerate(names))
