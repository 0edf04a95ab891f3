"""Which figures belong to which transverse section.

A long member may be gauged at several sections, and each section is judged on its own figures
(UR Z10.4 Annex III, Appendix 3, 2.6). A figure with no belt counts wherever its member lies.
"""

import math
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.condition.belts import at_sections, by_name, with_belts
from monitor.condition.condition import of_present_steel
from monitor.condition.matching import section_frames
from monitor.condition.standing import places_of
from monitor.girder import inputs
from monitor.girder.flanges import flange_of
from monitor.girder.measured import SURVEY_DAYS
from monitor.girder.service import KEPT_SHARE
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.arrays import settled
from monitor.vocabulary.locations import NEAR_FRAMES
from monitor.vocabulary.terms import SECTION_FORMS


@dataclass(frozen=True)
class Place:
    """A drawn section, with the belts that were gauged at one place along its members."""

    name: str
    section: str
    belts: tuple[str, ...]
    frame: float = math.nan
    gauged_on: date | None = None  # of its latest belt

    @property
    def further(self) -> bool:
        return self.name != self.section


def places(assessment: Assessment, section: str) -> list[Place]:
    """The section itself, then each other place at which its members were gauged."""
    if _at_sections(assessment).empty:
        return [Place(section, section, ())]
    belts = _taken(assessment, section).groupby("belt").agg({"frame": "first", "date": "max"})
    belts["away"] = (belts["frame"] - _frame(assessment, section)).abs()
    belts = belts.sort_values(["away", "date", "frame"], ascending=[True, False, True])
    found: list[Place] = []
    while len(belts):
        first = str(belts.index[0])
        near = (belts["frame"] - belts["frame"].iloc[0]).abs() <= NEAR_FRAMES
        near.iloc[0] = True
        name = f"{section} at {first[0].lower()}{first[1:]}" if found else section
        frame, day = belts["frame"].iloc[0], belts["date"][near].max().date()
        found.append(Place(name, section, tuple(belts.index[near]), frame, day))
        belts = belts[~near]
    return found or [Place(section, section, ())]


def drawn_parts(assessment: Assessment, place: Place) -> pd.DataFrame:
    """The parts that a section draws, each as it was gauged in way of that place."""
    parts = assessment.parts.loc[_drawn(assessment)[place.section]]
    return _as_gauged(assessment, parts, _at(assessment, place))


def shared_parts(assessment: Assessment, place: Place, own: pd.DataFrame) -> "pd.Index[int]":
    """Of a place's `drawn_parts`, those whose figures may be of another section."""
    elsewhere = [ids for name, ids in _drawn(assessment).items() if name != place.section]
    shared = own[own.index.isin(pd.Index([]).append(elsewhere)) & (own["basis"] == "gauging")]
    if len(shared):
        placed = _at(assessment, place).groupby("part_id")["date"].max()
        shared = shared[shared["gauged_on"] != placed.reindex(shared.index)]
    return shared.index


def listed_parts(assessment: Assessment, place: Place) -> "pd.Series[int]":
    """The parts that a report lists at a place, with or without a figure."""
    readings = _at_sections(assessment)
    return readings.loc[readings["belt"].isin(place.belts), "part_id"]


def gauged_parts(assessment: Assessment, place: Place, since: date) -> "pd.Series[int]":
    """The parts gauged at a place since a day. A figure with no belt is of the drawn section."""
    figures = _belted(assessment)
    figures = figures[figures["date"] >= pd.Timestamp(since)]
    return figures.loc[figures["belt"].isin([*place.belts, *[""] * (not place.further)]), "part_id"]


def undrawn_sections(assessment: Assessment) -> dict[str, pd.DataFrame]:
    """The parts of each transverse section that was gauged but is not drawn, by its name."""
    parts, named = assessment.parts, assessment.facts.parts
    on_forms = named.index[named["form"].isin(SECTION_FORMS)]
    told = [inputs.FLANGE.of(given) is not None for given in parts["inputs"].tolist()]
    # A form's row may have been matched to a member of the register, which has the breadth.
    matched = _at_sections(assessment).sort_values("named_id", kind="stable")
    if on_forms.empty and matched.empty and not any(told):
        return {}
    drawn = _drawn(assessment)
    own = parts.index[parts.index.isin(on_forms) | np.array(told, dtype=bool)]
    own = own[~own.isin(pd.Index(matched["part_id"]).append(list(drawn.values())))]
    unread = by_name(pd.DataFrame({"part_id": own, "named_id": own}), named)
    placed, sections = _placed(assessment), {}
    pairs = pd.concat([matched, unread]).sort_values("frame", kind="stable")
    for name, rows in pairs.groupby("belt", sort=False):
        figures = placed[placed["belt"] == name]
        found = _as_gauged(assessment, parts.loc[rows["part_id"].unique()], figures)
        if not drawn or _can_tell_more(assessment, str(name), found):
            others = _crossing(parts, rows["frame"].iloc[0]).difference(found.index)
            skipped = _as_gauged(assessment, parts.loc[others], figures)
            sections[str(name)] = pd.concat([found, skipped])
    return sections


def _drawn(assessment: Assessment) -> dict[str, "pd.Index[int]"]:
    """The ids of each section's parts."""
    parts = assessment.parts
    return assessment.remember(
        "drawn parts",
        lambda: {
            str(name): parts.index[parts["member_id"].isin(members) & parts["registered"]]
            for name, members in assessment.design.geometry.groupby("section")["member_id"]
        },
    )


def _frame(assessment: Assessment, section: str) -> float:
    return section_frames(assessment.facts).get(section, math.nan)


def _at_sections(assessment: Assessment) -> pd.DataFrame:
    return assessment.remember(
        "readings at sections", lambda: at_sections(assessment.readings, assessment.facts.parts)
    )


def _belted(assessment: Assessment) -> pd.DataFrame:
    """The figures, with their belts, of every part that is drawn or has a belt."""

    def compute() -> pd.DataFrame:
        readings, figures = _at_sections(assessment), assessment.figures
        ids = pd.Index(readings["part_id"]).append(list(_drawn(assessment).values()))
        return with_belts(figures[figures["part_id"].isin(ids)], readings, assessment.facts.parts)

    return assessment.remember("figures with belts", compute)


def _figures(assessment: Assessment, part_ids: "pd.Index[int]") -> pd.DataFrame:
    """The present steel's figures of these parts, with their belts."""
    figures = _belted(assessment)
    return figures[
        figures["part_id"].isin(part_ids) & of_present_steel(figures, assessment.renewals)
    ]


def _placed(assessment: Assessment) -> pd.DataFrame:
    """The present steel's mean figure for each part, day and belt."""

    def compute() -> pd.DataFrame:
        figures = _figures(assessment, pd.Index(_at_sections(assessment)["part_id"]))
        belts = figures[figures["belt"] != ""].groupby(["part_id", "date", "belt"], as_index=False)
        return belts.agg(frame=("frame", "first"), gauged_mm=("gauged_mm", "mean"))

    return assessment.remember("belts", compute)


def _away(assessment: Assessment, section: str) -> "pd.Series[float]":
    """For each row of `_placed`, the frames to a drawn section. NaN if it is not of that one."""
    placed, ids = _placed(assessment), _drawn(assessment)[section]
    away = (placed["frame"] - _frame(assessment, section)).abs()
    drawn, belt = placed["part_id"].isin(ids), placed["belt"]
    registered = placed["part_id"].map(assessment.parts["registered"]).astype(bool)
    common = drawn.groupby(belt).transform("sum")
    alike = 2 * common >= np.minimum(registered.groupby(belt).transform("sum"), len(ids))
    return away.fillna(NEAR_FRAMES + 0.5).where(drawn & (alike | (away <= NEAR_FRAMES)))


def _taken(assessment: Assessment, section: str) -> pd.DataFrame:
    """The rows of `_placed` to which this is the nearest drawn section."""
    placed = _placed(assessment)
    if placed.empty:
        return placed
    away = assessment.remember(
        "belts away",
        lambda: pd.DataFrame({name: _away(assessment, name) for name in _drawn(assessment)}),
    )
    return placed[away[section] == away.min(axis=1)]


def _at(assessment: Assessment, place: Place) -> pd.DataFrame:
    taken = _taken(assessment, place.section)
    return taken[taken["belt"].isin(place.belts)]


def _as_gauged(assessment: Assessment, parts: pd.DataFrame, taken: pd.DataFrame) -> pd.DataFrame:
    """`parts`, leaving out the figures of every belt but those `taken`."""
    ids = parts.index[parts.index.isin(_placed(assessment)["part_id"])]
    if ids.empty:
        return parts
    loose = _figures(assessment, ids)
    loose = loose[loose["belt"] == ""]
    loose = loose.assign(whole=places_of(loose, assessment.facts.parts) == "")
    loose = loose.groupby(["part_id", "date"], as_index=False).agg(
        {"gauged_mm": "mean", "whole": "all"}
    )

    def newest(*rows: pd.DataFrame) -> pd.DataFrame:
        ordered = pd.concat(rows).sort_values(["date", "gauged_mm"], ascending=[False, True])
        return ordered.drop_duplicates("part_id").set_index("part_id", drop=False)

    def since(state: pd.DataFrame) -> "pd.Series[float]":
        then = state["date"].reindex(loose["part_id"]).set_axis(loose.index)
        return pd.Series((loose["date"] - then).dt.days, dtype=float)

    # A thicker figure clears this place only if it is of a later survey, and of the whole member.
    days = since(newest(taken))
    latest = newest(taken, loose[days.isna() | ((days > SURVEY_DAYS) & loose["whole"])])
    thinner = loose["gauged_mm"] < latest["gauged_mm"].reindex(loose["part_id"]).to_numpy()
    latest = pd.concat([loose[thinner & (since(latest) > 0)], latest]).sort_values("gauged_mm")
    latest = latest.drop_duplicates("part_id").set_index("part_id").reindex(ids)
    parts, own = parts.copy(), parts.loc[ids]
    parts.loc[ids, "gauged_mm"] = settled(latest["gauged_mm"].fillna(own["renewed_mm"]))
    parts.loc[ids, "gauged_on"] = latest["date"].fillna(own["renewed_on"])
    known = [latest["date"].notna(), own["renewed_on"].notna()]
    parts.loc[ids, "basis"] = np.select(known, ["gauging", "renewal"], "")
    return parts


def _can_tell_more(assessment: Assessment, belt: str, parts: pd.DataFrame) -> bool:
    """Whether a belt could show what the drawn sections do not."""
    placed = _placed(assessment)
    gauged = parts.index.isin(placed.loc[placed["belt"] == belt, "part_id"])
    counted = np.zeros(len(parts), dtype=bool)
    for section, ids in _drawn(assessment).items():
        taken = _taken(assessment, section)
        counted |= parts.index.isin(taken.loc[taken["belt"] == belt, "part_id"])
        counted |= ~gauged & parts.index.isin(ids)
    rest = parts[~counted]
    worn = rest[rest["gauged_mm"] < KEPT_SHARE * rest["as_built_mm"]]
    # Without breadths, a belt matters only if it could fail the area test.
    return any(flange_of(worn)) or bool(counted.mean() < 0.5 and rest["breadth_m"].notna().any())


def _crossing(parts: pd.DataFrame, frame: float) -> "pd.Index[int]":
    """The register's flange members at a frame. Those that the form skipped are still steel."""
    first, last = parts["frame_from"], parts["frame_to"].fillna(parts["frame_from"])
    there = ((first < frame) & (frame < last)) | ((first == frame) & (last == frame))
    sized = parts["breadth_m"].notna() | (parts["profile"] != "")
    found = parts[there & sized & parts["registered"]]
    return found.loc[[bool(flange) for flange in flange_of(found)]].index
