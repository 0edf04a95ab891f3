"""The faces of a ship's parts in three dimensions, and what to say of their truth."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from monitor.hull import columns as c
from monitor.hull.expansion import Expansion
from monitor.hull.lines import Line
from monitor.hull.model import Model
from monitor.hull.solids import Solid, lengthwise, solids
from monitor.usecases.assess.ship_model import expansion_of
from monitor.vocabulary.arrays import Bools, Floats, Ints
from monitor.vocabulary.cache import LruCache
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.names import name_key
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.terms import Category, Part, SpaceType

SHELL = (Category.KEEL, Category.BOTTOM, Category.BILGE, Category.SIDE_SHELL, Category.SHEER_STRAKE)
DECK = (Category.DECK, Category.CROSS_DECK, Category.HATCH_COVER)
_SHORT_M = 3.0  # of a section's member whose length is not known
_NOTES = {
    "model": "The hull is drawn as prisms between the frames that the model gives, without "
    "openings or brackets, so its ends and its transverse members are schematic.",
    "listed": "Members listed on Geometry keep the shape that they have at their section.",
    "unframed": "With no frame table, they are centred on that section, which is schematic.",
}


@dataclass(frozen=True, eq=False)
class Body:
    """`faces` has the shape (faces, 4 corners, xyz), and `part_ids` one entry a face."""

    faces: Floats = field(repr=False)
    part_ids: Ints = field(repr=False)
    parts: pd.DataFrame = field(repr=False)  # those that are drawn
    spaces: dict[str, tuple[float, float]]  # each with its x from aft to fore, where known
    notes: tuple[str, ...]

    def cut(self, space: str = "", hidden: tuple[str, ...] = (), side: str = "") -> "Body":
        """The steel in and round a space, less some categories and the other side of the ship."""
        parts = self.parts
        kept = ~parts.category.isin(hidden)
        if space:
            kept &= (parts.space_1 == space) | (parts.space_2 == space)
        if side:
            kept &= parts.side.isin([side, "C"])
        shown: Bools = np.isin(self.part_ids, parts.index[kept])
        return Body(self.faces[shown], self.part_ids[shown], parts[kept], self.spaces, self.notes)

    def in_way_of(self, space: str, closed: bool = False) -> "Body":
        """The slice of the ship between a space's ends, open at the forward one unless `closed`."""
        aft_m, fore_m = self.spaces[space]
        low_m, high_m = self.faces[:, :, 0].min(axis=1), self.faces[:, :, 0].max(axis=1)
        across = (
            (low_m == high_m)
            & (aft_m <= low_m)
            & ((high_m < fore_m) | (closed & (high_m == fore_m)))
        )
        shown = across | ((low_m < fore_m) & (high_m > aft_m))
        faces, part_ids = self.faces[shown], self.part_ids[shown]
        faces[:, :, 0] = faces[:, :, 0].clip(aft_m, fore_m)
        parts = self.parts[self.parts.index.isin(part_ids)]
        return Body(faces, part_ids, parts, self.spaces, self.notes)


_BODIES: LruCache[Body] = LruCache(4)


def body_of(facts: Facts) -> Body:
    return _BODIES.get(facts.version, lambda: _body(facts)) if facts.version else _body(facts)


def _body(facts: Facts) -> Body:
    expansion, parts = expansion_of(facts), facts.parts[facts.parts.registered]
    keys = zip(parts.member.map(name_key), parts.side, parts.part, strict=True)
    ids = dict(zip(keys, parts.index.tolist(), strict=True))
    modelled = list(solids(expansion))
    listed = list(_listed(facts, expansion))
    found = [
        (part_id, face)
        for solid in (*modelled, *listed)
        if (part_id := ids.get((name_key(solid.member), solid.side, solid.part)))
        for face in solid.faces
    ]
    part_ids = np.array([part_id for part_id, _ in found], dtype=np.int64)
    faces = np.array([face for _, face in found], dtype=np.float64).reshape(-1, 4, 3)
    drawn = parts[parts.index.isin(part_ids)]
    kinds = {"model": modelled, "listed": listed, "unframed": listed and not expansion.frames}
    notes = tuple(_NOTES[kind] for kind, any_drawn in kinds.items() if any_drawn)
    return Body(faces, part_ids, drawn, _spaces(facts, expansion, drawn, faces, part_ids), notes)


def _listed(facts: Facts, expansion: Expansion) -> Iterator[Solid]:
    """Members outside the model, each from the first section that draws it."""
    made = {name_key(piece.name) for piece in expansion.pieces}
    rows = facts.geometry[~facts.geometry.member.map(name_key).isin(made)]
    rows = rows[rows.section == rows.groupby("member_id").section.transform("first")]
    members = facts.parts.drop_duplicates("member_id").set_index("member_id")
    rows = rows.join(members[["profile", "frame_from", "frame_to", "length_m"]], on="member_id")
    middle_m = rows.section.map(facts.sections.set_index("section").x_m).astype(float)
    middle_m = middle_m.fillna((facts.particulars.rule_length_m or 0) / 2)
    half_m, x_of = rows.length_m.fillna(_SHORT_M) / 2, expansion.frames.x_of
    aft_m, fore_m = x_of(rows.frame_from), x_of(rows.frame_to)
    framed = fore_m > aft_m
    rows = rows.assign(
        aft_m=np.where(framed, aft_m, middle_m - half_m),
        fore_m=np.where(framed, fore_m, middle_m + half_m),
    )
    middle_z_m = (rows.z1_m.min() + rows.z1_m.max()) / 2
    for row in rows.to_dict("records"):
        ends = (row["y1_m"], row["z1_m"]), (row["y2_m"], row["z2_m"])
        profile = parse_profile(row["profile"]) if row["profile"] else None
        line = Line.between(*ends, math.nan if profile else row["radius_m"], middle_z_m)
        for part, faces in lengthwise([line], profile, row["aft_m"], row["fore_m"]).items():
            yield Solid(row["member"], row["side"], Part(part).value, faces)


def _spaces(
    facts: Facts, expansion: Expansion, drawn: pd.DataFrame, faces: Floats, part_ids: Ints
) -> dict[str, tuple[float, float]]:
    """By their frames; one that has none reaches as far as its steel."""
    given = {
        name_key(str(row[c.SPACE.heading])): [row[it.heading] for it in (c.FRAME_FROM, c.FRAME_TO)]
        for row in Model.from_json(facts.model)[c.SPACES]
        if c.FRAME_FROM.heading in row
    }
    inside = facts.spaces[~facts.spaces.type.isin([SpaceType.SEA, SpaceType.ATMOSPHERE])]
    found = {}
    for space in inside.space:
        own = drawn.index[(drawn.space_1 == space) | (drawn.space_2 == space)]
        x_m = expansion.frames.x_of(np.array(given.get(name_key(space), [math.nan]), dtype=float))
        if np.isnan(x_m).any():
            x_m = faces[np.isin(part_ids, own), :, 0]
        if len(own):
            found[space] = float(x_m.min()), float(x_m.max())
    return found
