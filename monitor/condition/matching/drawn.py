"""What the ship's sections tell of where her members lie."""

import math
import re
from collections import defaultdict

import numpy as np

from monitor.hull.frames import frame_table
from monitor.hull.model import Model
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.names import name_key
from monitor.vocabulary.terms import Category

_SHELL = (
    Category.KEEL, Category.BOTTOM, Category.BILGE, Category.SIDE_SHELL, Category.SHEER_STRAKE
)  # fmt: skip


def section_frames(facts: Facts) -> dict[str, float]:
    """By name. A section's frame is in its Frame column, or else in its name."""
    frame_of = {}
    for section, frame in zip(facts.sections.section, facts.sections.frame, strict=True):
        if not math.isnan(frame):
            frame_of[section] = frame
        elif named := re.search(r"\bfr (\d+(?:\.\d+)?)\b", name_key(section)):
            frame_of[section] = float(named[1])
    return frame_of


def drawn_at(facts: Facts) -> dict[int, list[float]]:
    """By member id, the frames of the sections that draw it."""
    frame_of, frames = section_frames(facts), defaultdict(list)
    for member_id, section in zip(facts.geometry.member_id, facts.geometry.section, strict=True):
        if section in frame_of:
            frames[member_id].append(frame_of[section])
    return frames


def amidships_frame(facts: Facts) -> float:
    """At half the rule length: by the frame table, or else from the nearest section. Or NaN."""
    half_m = (facts.particulars.rule_length_m or math.nan) / 2
    if facts.model:
        frame = float(frame_table(Model.from_json(facts.model)).frame_of(half_m))
        if not math.isnan(frame):
            return frame
    parts = facts.parts[facts.parts.registered & (facts.parts.frame_to > facts.parts.frame_from)]
    spacings_m = (parts.length_m / (parts.frame_to - parts.frame_from)).dropna()
    frames = facts.sections.section.map(section_frames(facts)).astype(float)
    away_m = (half_m - facts.sections.x_m)[frames.notna()].dropna()
    if away_m.empty or spacings_m.empty:
        return math.nan
    estimates = frames[away_m.index] + away_m / spacings_m.median()
    return float(estimates.iloc[int(away_m.abs().argmin())])


def strake_orders(facts: Facts) -> dict[int, dict[str, int]]:
    """By member id, how many strakes a drawn plate lies from the keel, sheer strake or stringer."""
    members = facts.parts.drop_duplicates("member_id").set_index("member_id").category
    lines = facts.geometry.assign(
        category=facts.geometry.member_id.map(members),
        y_m=(facts.geometry.y1_m + facts.geometry.y2_m) / 2,
        z_m=(facts.geometry.z1_m + facts.geometry.z2_m) / 2,
    )
    orders: dict[int, dict[str, int]] = {}
    for _, section in lines[lines.y_m > -1e-6].groupby("section"):
        shell = section[section.category.isin(_SHELL)]
        # Both y and z grow along the girth, from the keel to the sheer strake.
        upward = shell.iloc[np.argsort((shell.y_m + shell.z_m).to_numpy())].member_id.unique()
        for at, member_id in enumerate(upward.tolist()):
            orders[member_id] = {"sheer": len(upward) - 1 - at}
            if members[upward[0]] == Category.KEEL:
                orders[member_id]["keel"] = at
        deck = section[section.category == Category.DECK].sort_values("y_m", ascending=False)
        for at, member_id in enumerate(deck.member_id.unique().tolist()):
            orders[member_id] = {"stringer": at}
    return orders
