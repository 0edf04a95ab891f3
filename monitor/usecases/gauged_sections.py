"""Which figures belong to which transverse section.

A long member may be gauged at several sections, and each section is judged on its own figures
(UR Z10.4 Annex III, Appendix 3, 2.6). Only forms TM2 and TM3 say where a figure was taken: the
figures of one such section are a belt. Any other figure counts wherever its member lies.
"""

import math

import numpy as np
import pandas as pd

from monitor.girder import inputs
from monitor.girder.flanges import SECTION_FORMS, flange_of
from monitor.girder.measured import SURVEY_DAYS
from monitor.girder.service import KEPT_SHARE
from monitor.usecases.assessment import Assessment
from monitor.usecases.condition import of_present_steel
from monitor.usecases.matching import section_frames
from monitor.vocabulary.arrays import settled


def drawn_parts(assessment: Assessment, section: str) -> pd.DataFrame:
    """The parts that a section draws, each as it was gauged in way of that section."""
    parts = assessment.parts.loc[_drawn(assessment)[section]]
    return _as_gauged(assessment, parts, _taken(assessment, section))


def shared_parts(assessment: Assessment, section: str, own: pd.DataFrame) -> "pd.Index[int]":
    """Of a section's `drawn_parts`, those whose figures may be of another section."""
    elsewhere = [ids for name, ids in _drawn(assessment).items() if name != section]
    shared = own[own.index.isin(pd.Index([]).append(elsewhere)) & (own["basis"] == "gauging")]
    if len(shared) and not math.isnan(_frame(assessment, section)):
        placed = _taken(assessment, section).groupby("part_id")["date"].max()
        shared = shared[shared["gauged_on"] != placed.reindex(shared.index)]
    return shared.index


def undrawn_sections(assessment: Assessment) -> dict[str, pd.DataFrame]:
    """The parts of each transverse section that was gauged but is not drawn, by its name."""
    parts, named = assessment.parts, assessment.facts.parts
    on_forms = named.index[named["form"].isin(SECTION_FORMS)]
    told = np.array([inputs.FLANGE.of(given) is not None for given in parts["inputs"].tolist()])
    if on_forms.empty and not told.any():
        return {}
    # A form's row may have been matched to a member of the register, which has the breadth.
    readings, drawn = assessment.readings, _drawn(assessment)
    matched = readings.loc[readings["named_id"].isin(on_forms), ["part_id", "named_id"]]
    own = parts.index[parts.index.isin(on_forms) | told].difference(pd.Index(matched["part_id"]))
    own = own[~own.isin(pd.Index([]).append(list(drawn.values())))]
    pairs = pd.concat([matched, pd.DataFrame({"part_id": own, "named_id": own})]).drop_duplicates()
    placed, sections = _placed(assessment), {}
    pairs = _with_belts(pairs, named).sort_values("frame", kind="stable")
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


def _with_belts(rows: pd.DataFrame, named: pd.DataFrame) -> pd.DataFrame:
    as_named = named.loc[rows["named_id"], ["frame_from", "group"]]
    belts = [
        (group or "Transverse section") if math.isnan(frame) else f"Frame {frame:g}"
        for frame, group in zip(as_named["frame_from"], as_named["group"], strict=True)
    ]
    return rows.assign(belt=belts, frame=as_named["frame_from"].to_numpy())


def _placed(assessment: Assessment) -> pd.DataFrame:
    """The present steel's mean figure for each part, day and belt."""

    def compute() -> pd.DataFrame:
        figures, named = assessment.figures, assessment.facts.parts
        figures = figures[figures["named_id"].isin(named.index[named["form"].isin(SECTION_FORMS)])]
        figures = _with_belts(figures[of_present_steel(figures, assessment.renewals)], named)
        belts = figures.groupby(["part_id", "date", "belt"], as_index=False)
        return belts.agg(frame=("frame", "first"), gauged_mm=("gauged_mm", "mean"))

    return assessment.remember("belts", compute)


def _taken(assessment: Assessment, section: str) -> pd.DataFrame:
    """The rows of `_placed` that a drawn section takes: for each part and survey, the nearest."""
    placed, drawn = _placed(assessment), _drawn(assessment)
    own = placed[placed["part_id"].isin(drawn[section])]
    if own.empty:
        return own
    away = (own["frame"] - _frame(assessment, section)).abs().fillna(np.inf)
    for other, ids in drawn.items():
        nearer = (own["frame"] - _frame(assessment, other)).abs() < away
        away = away.mask(nearer & own["part_id"].isin(ids))
    kept = own["gauged_mm"] / assessment.parts["as_built_mm"].reindex(own["part_id"]).to_numpy()
    own = own.assign(away=away, kept=kept.groupby(own["belt"]).transform("mean"))[away.notna()]
    # Of belts that are as near, or where no frame is known, the most wasted counts.
    order = own.sort_values(["away", "kept"], kind="stable")["belt"].drop_duplicates()
    own = own.assign(rank=pd.Index(order).get_indexer(pd.Index(own["belt"])))
    rivals = own.reset_index(names="row").merge(own, on="part_id", suffixes=("", "_rival"))
    same_survey = (rivals["date"] - rivals["date_rival"]).dt.days.abs() <= SURVEY_DAYS
    return own.drop(rivals["row"][same_survey & (rivals["rank_rival"] < rivals["rank"])])


def _as_gauged(assessment: Assessment, parts: pd.DataFrame, taken: pd.DataFrame) -> pd.DataFrame:
    """`parts`, leaving out the figures of every belt but those `taken`."""
    ids = parts.index[parts.index.isin(_placed(assessment)["part_id"])]
    if ids.empty:
        return parts
    loose = assessment.figures[assessment.figures["part_id"].isin(ids)]
    on_forms = assessment.facts.parts["form"].reindex(loose["named_id"]).isin(SECTION_FORMS)
    loose = loose[~on_forms.to_numpy() & of_present_steel(loose, assessment.renewals)]
    loose = loose.groupby(["part_id", "date"], as_index=False)[["gauged_mm"]].mean()
    # On one day, a figure in way of the section comes before those from elsewhere on the member.
    both = pd.concat([loose, taken[list(loose)]]).sort_values("date", kind="stable")
    latest = both.drop_duplicates("part_id", keep="last").set_index("part_id").reindex(ids)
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
    counted, is_drawn = np.zeros(len(parts), dtype=bool), False
    for section, ids in _drawn(assessment).items():
        taken = _taken(assessment, section)
        own = parts.index.isin(taken.loc[taken["belt"] == belt, "part_id"])
        own |= ~gauged & parts.index.isin(ids)
        counted |= own
        is_drawn |= own.mean() >= 0.5
    rest = parts[~counted]
    worn = rest[rest["gauged_mm"] < KEPT_SHARE * rest["as_built_mm"]]
    # Without breadths, a belt matters only if it could fail the area test.
    return any(flange_of(worn)) or (not is_drawn and bool(rest["breadth_m"].notna().any()))


def _crossing(parts: pd.DataFrame, frame: float) -> "pd.Index[int]":
    """The register's flange members at a frame. Those that the form skipped are still steel."""
    first, last = parts["frame_from"], parts["frame_to"].fillna(parts["frame_from"])
    there = ((first < frame) & (frame < last)) | ((first == frame) & (last == frame))
    sized = parts["breadth_m"].notna() | (parts["profile"] != "")
    found = parts[there & sized & parts["registered"]]
    return found.loc[[bool(flange) for flange in flange_of(found)]].index
