"""Which steel makes up the deck, the bottom, the neutral-axis zone and the webs of a section."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from monitor.girder.model import Pieces, Stiffeners
from monitor.girder.outline import Groups, Outline
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.terms import Category, Zone

DECK_LEVEL = 0.9  # of the depth
_WIDEST_STRAKE_M = 4.5
BOTTOM_PLATING = (Category.KEEL, Category.BOTTOM)
STEEP = 0.25  # height over breadth, above which plating stands rather than lies
_WEBS = (
    *(Category.SIDE_SHELL, Category.SHEER_STRAKE, Category.BILGE),
    *(Category.INNER_HULL, Category.HOPPER, Category.TOPSIDE),
    *(Category.LONGITUDINAL_BULKHEAD, Category.CORRUGATED_BULKHEAD),
    *(Category.LOWER_STOOL, Category.UPPER_STOOL),
)
_KNOWN = [category for category in Category if category is not Category.OTHER]


def deck_at_side_m(outline: Outline, depth_m: float | None) -> float:
    """The ship's depth where the drawing bears it out, else the top of the side as drawn."""
    points = np.concatenate([outline.strips.start, outline.strips.end])
    half = np.abs(points[:, 0])
    # Generous, because a rounded gunwale ends inboard of the side.
    outboard = points[half >= 0.85 * half.max(), 1]
    if (
        depth_m
        and np.abs(outboard - depth_m).min() <= 0.01 * depth_m < depth_m * 1.15 - outboard.max()
    ):
        return depth_m
    return float(points[half >= 0.99 * half.max(), 1].max())


def with_zones(members: pd.DataFrame, outline: Outline, deck_z_m: float) -> pd.DataFrame:
    """Fill each blank `zone`, with the deck zone from 0.9 D, and add `flange` (UR Z10 Annex III).

    A stiffener follows the plate that it stands on.
    """
    low, high = np.sort(members[["z1_m", "z2_m"]].to_numpy(dtype=np.float64)).T
    plate = ~members["stiffener"].to_numpy()
    category = members["category"]
    high = np.where(plate, high, members["z1_m"])
    low = np.where(plate, low, high)

    given = members["zone"].to_numpy(dtype=object)
    in_bottom = (low + high) / 2 <= _top_of_bottom_m(members[plate], deck_z_m) + 1e-6
    level_m = DECK_LEVEL * deck_z_m
    # A side drawn as one tall plate is no top strake: it would empty the neutral-axis zone.
    in_deck = (high > level_m + 1e-6) & (low > max(deck_z_m / 2, level_m - _WIDEST_STRAKE_M))
    derived = np.select(
        [members["corrugated"].to_numpy(), in_deck, in_bottom],
        [Zone.NEUTRAL_AXIS.value, Zone.DECK.value, Zone.BOTTOM.value],
        Zone.NEUTRAL_AXIS.value,
    )
    zone = np.where(given != "", given, derived)

    level = high - low <= 0.27 * np.abs(members["y2_m"] - members["y1_m"]).to_numpy()
    by_shape = plate & level & ~category.isin(_KNOWN).to_numpy()
    is_deck = plate & (category == Category.DECK).to_numpy() & (high > DECK_LEVEL * deck_z_m)
    is_bottom = plate & category.isin(BOTTOM_PLATING).to_numpy()
    flange = np.select(
        [
            is_deck | (by_shape & (low >= 0.99 * deck_z_m)),
            is_bottom | (by_shape & (low <= low[plate].min() + 0.02 * deck_z_m)),
        ],
        [Zone.DECK.value, Zone.BOTTOM.value],
        "",
    ).astype(object)
    told = members["flange"].to_numpy(dtype=object)
    flange = np.where(told == "", flange, np.where(told == "none", "", told))

    for row, hosts in zip(np.flatnonzero(~plate), outline.hosts, strict=True):
        if hosts:
            under = [outline.strips.row[strip] for strip in hosts]
            flange[row] = flange[row] if told[row] else max(flange[at] for at in under)
            # On a seam between two zones, it goes with the deck or the bottom.
            zone[row] = given[row] or min(zone[at] for at in under)
    return members.assign(zone=zone, zone_derived=given == "", flange=flange)


def topside_foot_m(members: pd.DataFrame, deck_z_m: float) -> float:
    """The height of the lowest plating of a topside tank; NaN if there is none."""
    low_m, high_m = np.sort(members[["z1_m", "z2_m"]].to_numpy(dtype=np.float64)).T
    run_m, rise_m = np.abs(members["y2_m"] - members["y1_m"]).to_numpy(), high_m - low_m
    # With no category to go by, it is the flat plating that slopes high in the hull.
    slopes = (rise_m > STEEP * run_m) & (run_m > STEEP * rise_m) & ~(members["radius_m"] > 0)
    by_shape = slopes & ~members["category"].isin(_KNOWN) & (low_m > deck_z_m / 2)
    topside = ((members["category"] == Category.TOPSIDE) | by_shape) & ~members["stiffener"]
    topside &= low_m < deck_z_m
    return float(low_m[topside].min()) if topside.any() else np.nan


def by_topside(
    members: pd.DataFrame, outline: Outline, deck_z_m: float
) -> NDArray[np.object_] | None:
    """Each piece's zone under CSR-BC Ch 13 Sec 1 [1.2.3] to [1.2.5]; None with no topside tank.

    A strake that runs past the topside tank's foot, or the top of the hopper, is divided there.
    `members` come from `with_zones`.
    """
    foot_m = topside_foot_m(members, deck_z_m)
    if np.isnan(foot_m):
        return None
    strips, stiffener = outline.strips, members["stiffener"].to_numpy()
    derived, own = members["zone_derived"].to_numpy(), members["zone"].to_numpy(dtype=object)
    middle_m, near_m = (strips.start + strips.end)[:, 1] / 2, outline.snap_m / 2
    by_height = np.select(
        [
            members["corrugated"].to_numpy()[strips.row],
            middle_m > foot_m - near_m,
            middle_m < _top_of_bottom_m(members[~stiffener], deck_z_m) + near_m,
        ],
        [Zone.NEUTRAL_AXIS.value, Zone.DECK.value, Zone.BOTTOM.value],
        Zone.NEUTRAL_AXIS.value,
    )
    of_strips = np.where(derived[strips.row], by_height, own[strips.row])
    of_stiffeners = [
        min(of_strips[hosts]) if hosts and derived[row] else own[row]
        for row, hosts in zip(np.flatnonzero(stiffener), outline.hosts, strict=True)
    ]
    return np.array([*of_strips, *of_stiffeners, *of_stiffeners], dtype=object)


def main_zones(pieces: Pieces, piece_zone: NDArray[np.object_]) -> NDArray[np.object_]:
    """By member: the zone that holds most of it."""
    names = np.array([zone.value for zone in Zone], dtype=object)
    breadths_m = [
        np.bincount(pieces.lines.row, pieces.breadth_m * (piece_zone == z)) for z in names
    ]
    return np.asarray(names[np.argmax(breadths_m, axis=0)])


def shear_webs(members: pd.DataFrame, outline: Outline, deck_z_m: float) -> Bools:
    """By strip: side shell, inner hull and bulkheads, with the girders that carry them on.

    CSR-OT Sec 4/2.6.4.1. Steep plating that joins end to end is one wall. A wall counts if it holds
    such a member, or, where no category tells, if it spans half the depth.
    """
    strips = outline.strips
    heights_m = np.column_stack([strips.start[:, 1], strips.end[:, 1]])
    steep = np.ptp(heights_m, axis=1) > STEEP * strips.length_m
    groups = Groups(len(outline.degree))
    for start, end in outline.nodes[steep].tolist():
        groups.join(start, end)
    wall = np.array([groups.root(node) for node in outline.nodes[:, 0].tolist()])
    webs = members["category"].isin(_WEBS).to_numpy()[strips.row]
    for one in np.unique(wall[steep]):
        own = steep & (wall == one)
        if webs[own].any() or np.ptp(heights_m[own]) > deck_z_m / 2:
            webs[own] = True
    return np.asarray(webs)


def _top_of_bottom_m(plates: pd.DataFrame, deck_z_m: float) -> float:
    for category in (Category.HOPPER, Category.INNER_BOTTOM, Category.BILGE):
        heights = plates.loc[plates["category"] == category, ["z1_m", "z2_m"]].to_numpy()
        if heights.size:
            return float(heights.max())
    return float(plates[["z1_m", "z2_m"]].to_numpy().min()) + (1 - DECK_LEVEL) * deck_z_m


def tops_of_stiffeners(pieces: Pieces, stiffeners: Stiffeners, deck_z_m: float) -> Floats:
    """Under CSR, those that stand on top of the deck count too (Pt 1 Ch 5 Sec 1 [1.2.5])."""
    tops = pieces.centre[stiffeners.flange]
    rise = tops - stiffeners.foot
    upright = rise[:, 1] > np.abs(rise[:, 0])
    on_top = upright & (stiffeners.foot[:, 1] >= 0.99 * deck_z_m)
    return np.asarray(tops[on_top & (pieces.carries[stiffeners.web] > 0)])


def tops_above_deck(members: pd.DataFrame, deck_z_m: float, breadth_m: float) -> Floats:
    """The ends of continuous coamings and trunks, which set the equivalent deck line (UR S5)."""
    plates = members[~members["stiffener"] & members["continuous"]]
    points = plates[["y1_m", "z1_m", "y2_m", "z2_m"]].to_numpy(dtype=np.float64).reshape(-1, 2)
    coaming = np.repeat((plates["category"] == Category.HATCH_COAMING).to_numpy(), 2)
    # Higher than any camber, or any sheer strake that stands proud of the deck.
    proud = points[:, 1] - deck_z_m > 0.3 + 0.1 * (breadth_m / 2 - np.abs(points[:, 0]))
    return np.asarray(points[coaming | proud])
