"""The transverse sections of a ship that can be judged: one for each frame, drawn or not."""

import math
import re
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np
import pandas as pd

from monitor.condition.matching import section_frames
from monitor.condition.register import keys_of
from monitor.condition.sections import Belt, Evidence, evidence_at, out_of_reach
from monitor.condition.verdicts import with_condition
from monitor.girder import inputs
from monitor.girder.criteria import KEPT_SHARE
from monitor.girder.flanges import flange_of
from monitor.girder.zones import BOTTOM_PLATING
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.ship_model import carried_on
from monitor.vocabulary.locations import NEAR_FRAMES
from monitor.vocabulary.terms import SECTION_FORMS, Category, Part

# Readings that merely share a frame make a section if they reach this share of its members,
# or half of its deck or bottom plates.
_LEAST_MEMBERS = 0.1
_UNNUMBERED = "unnumbered 1"
_PLATE_NUMBER = re.compile(r"\d+(?=\D*$)")


@dataclass(frozen=True)
class GaugedSection:
    """A section to judge. `section` is the drawn one that gives its shape, or blank."""

    name: str
    section: str
    belt: Belt
    gauged_on: date | None = None  # of the latest reading that is known to be there
    reported: bool = True  # a report calls it a section; else its readings only share a frame
    # By member id: for a drawn plate that ends short of this frame, the next one of its strake
    stand_ins: dict[int, int] = field(default_factory=dict, compare=False)

    @property
    def frame(self) -> float:
        return self.belt.frame

    @property
    def further(self) -> bool:
        return self.name != self.section


def gauged_sections(assessment: Assessment, section: str) -> list[GaugedSection]:
    """The drawn section itself, then each other frame at which its members were gauged."""
    return [where for where in _as_drawn(assessment) if where.section == section]


def geometry_at(assessment: Assessment, where: GaugedSection) -> pd.DataFrame:
    geometry = assessment.design.geometry
    geometry = geometry[geometry.section == where.section]
    return geometry.assign(member_id=geometry.member_id.replace(where.stand_ins))


def evidence(assessment: Assessment, where: GaugedSection) -> Evidence:
    """What is in force on a section's parts."""

    def compute() -> Evidence:
        parts = assessment.parts
        ids = _drawn_ids(assessment, where) if where.section else _undrawn(assessment)[where]
        # A drawn section's own members are there, whatever frames the Members sheet gives them.
        own = parts.loc[ids] if where.further else parts.loc[ids].assign(registered=False)
        unframed = not where.further and where.section not in _frames(assessment)
        span_m = _span_m(assessment, where)
        return evidence_at(assessment.state, where.belt, own, span_m, unframed=unframed)

    found: dict[tuple[str, str], Evidence] = assessment.remember("evidence", dict)
    if (key := (where.name, where.section)) not in found:
        found[key] = compute()
    return found[key]


def _span_m(assessment: Assessment, where: GaugedSection) -> float:
    """A section that is not drawn takes the widest web-frame spacing of those that are listed."""
    listed = assessment.design.sections
    return float(listed.span_m[(listed.section == where.section) | (not where.section)].max())


def parts_at(assessment: Assessment, where: GaugedSection) -> pd.DataFrame:
    """A section's rows of `assessment.parts`, each with its condition and status in way of it."""
    found = evidence(assessment, where)
    return with_condition(assessment.parts.loc[found.part_ids], found.condition(assessment.state))


def shared_parts(
    assessment: Assessment, where: GaugedSection, own: pd.DataFrame
) -> "pd.Index[int]":
    """Of a section's `parts_at`, those whose readings may be of another drawn section."""
    geometry, found = assessment.design.geometry, evidence(assessment, where).observations
    elsewhere = own.member_id.isin(geometry.member_id[geometry.section != where.section])
    here_on = found[found.here & found.in_force].groupby("part_id").date.max().reindex(own.index)
    return own.index[elsewhere & (own.basis == "gauging") & (own.gauged_on != here_on)]


def listed_parts(assessment: Assessment, where: GaugedSection) -> "pd.Series[int]":
    """The parts that a report lists at a section, with or without a thickness."""
    readings = assessment.readings
    return readings.part_id[where.belt.holds(assessment.state.locations)[readings.location_id]]


def gauged_parts(assessment: Assessment, where: GaugedSection, since: date) -> "pd.Series[int]":
    """The parts gauged at a section since a day. A reading with no frame, or in a run of frames,
    is of the drawn section."""
    found = evidence(assessment, where).observations
    found = found[found.general & found.believed_mm.notna() & (found.date >= pd.Timestamp(since))]
    at = assessment.state.locations
    in_run = ((at.at_frame_to - at.at_frame_from > NEAR_FRAMES) & (at.at_section == "")).to_numpy()
    return found.part_id[(found.here & ~in_run[found.location_id]) | (not where.further)]


def not_drawn(assessment: Assessment) -> list[GaugedSection]:
    """Frames whose flange areas say what no drawn section does. One that a drawn section's shape
    is used at has that section's name."""
    return list(_undrawn(assessment))


def undrawn_sections(assessment: Assessment) -> dict[str, pd.DataFrame]:
    return {where.name: parts_at(assessment, where) for where in not_drawn(assessment)}


def _drawn_ids(assessment: Assessment, where: GaugedSection) -> "pd.Index[int]":
    parts = assessment.parts
    return parts.index[
        parts.member_id.isin(geometry_at(assessment, where).member_id) & parts.registered
    ]


def _located(assessment: Assessment) -> pd.DataFrame:
    """`part_id`, `frame`, `number`, `date` and `reported`, for all that lies at some section.

    A reading in a run of frames has no `frame`, but the run's `first` and `last`.
    """
    state, parts, named = assessment.state, assessment.parts, assessment.facts.parts
    there, found = state.locations, state.observations
    frame = there.at_frame_from.where(there.at_frame_to - there.at_frame_from <= NEAR_FRAMES)
    on_forms = named.index[named.form.isin(SECTION_FORMS)]
    belted = (there.at_frame_from.notna() | (there.at_section != "")).to_numpy()
    runs = there[["at_frame_from", "at_frame_to"]].mask(frame.notna() | (there.at_section != ""))
    found = found[belted[found.location_id]]
    found = found[found.general & found.gauged_mm.notna() & (found.in_force | found.cut_out)]
    read = found[["part_id", "date"]].assign(
        frame=frame.to_numpy()[found.location_id],
        first=runs.at_frame_from.to_numpy()[found.location_id],
        last=runs.at_frame_to.to_numpy()[found.location_id],
        number=there.at_section.array.take(found.location_id.to_numpy()),
        reported=np.isin(state.readings.named_id.to_numpy()[found.row], on_forms),
    )
    read = read.assign(reported=(read.reported & read["first"].isna()) | (read.number != ""))
    drawn = parts.member_id.isin(assessment.design.geometry.member_id)
    flanges = [Category.DECK, Category.LONGITUDINAL, *BOTTOM_PLATING]
    lengthwise = drawn | parts.category.isin([*flanges, *parts.category[drawn].unique()])
    read = read[read.reported | read.part_id.isin(parts.index[lengthwise])]

    # A row of TM2 or TM3 with no thickness is still steel of its section.
    listed = state.readings.loc[state.readings.named_id.isin(on_forms), ["named_id", "part_id"]]
    listed = listed[named.frame_from.notna()[listed.named_id].to_numpy()].drop_duplicates()
    given = parts.inputs.dropna()
    told = given.index[np.array([inputs.FLANGE.of(it) is not None for it in given], dtype=bool)]
    unread = parts.index[parts.index.isin(on_forms.union(told)) & ~drawn].difference(
        pd.Index(read.part_id)
    )
    listed = pd.concat([listed, pd.DataFrame({"named_id": unread, "part_id": unread})])
    frames = named.frame_from[listed.named_id].to_numpy()
    numbers = pd.array(np.where(np.isnan(frames), _UNNUMBERED, ""), dtype=str)
    listed = listed[["part_id"]].assign(frame=frames, number=numbers, reported=True)
    return pd.concat([read, listed], ignore_index=True)


def _belts(assessment: Assessment) -> list[tuple[Belt, pd.DataFrame]]:
    """Each belt with its rows of `_located`. Frames within the tolerance are one belt, which lies
    at a drawn section's frame, or else where it was gauged last."""

    def compute() -> list[tuple[Belt, pd.DataFrame]]:
        rows = _located(assessment)
        centres = sorted(set(_frames(assessment).values()))
        latest = rows.groupby("frame").date.max().reset_index()
        for frame in latest.sort_values(["date", "frame"], ascending=[False, True]).frame:
            if all(abs(frame - centre) > NEAR_FRAMES for centre in centres):
                centres.append(frame)
        centres += _in_runs(rows[["first", "last"]].dropna().drop_duplicates(), centres)
        first, last = rows["first"].fillna(rows.frame), rows["last"].fillna(rows.frame)
        framed = [
            (Belt(at), rows[(first - NEAR_FRAMES <= at) & (at <= last + NEAR_FRAMES)])
            for at in sorted(centres)
        ]
        numbered = rows[rows.number != ""].groupby("number")
        belts = [*framed, *((Belt(number=str(number)), own) for number, own in numbered)]
        return [(belt, own) for belt, own in belts if len(own)]

    return assessment.remember("belts", compute)


def _in_runs(runs: pd.DataFrame, centres: list[float]) -> list[float]:
    """The further frames to judge, so that runs which overlap are judged together somewhere."""
    starts, ends = np.unique(runs["first"]), np.unique(runs["last"])
    # Most overlap wherever the next thing after the start of a run is the end of one.
    next_ends = ends[np.searchsorted(ends, starts, "right")]
    shared = next_ends <= np.append(starts[1:], np.inf)
    return [
        float((aft + fore) // 2)
        for aft, fore in zip(starts[shared], next_ends[shared], strict=True)
        if not any(aft - NEAR_FRAMES <= at <= fore + NEAR_FRAMES for at in centres)
    ]


def _frames(assessment: Assessment) -> dict[str, float]:
    drawn = set(assessment.design.geometry.section.unique())
    return {name: at for name, at in section_frames(assessment.facts).items() if name in drawn}


def _gauged_on(rows: pd.DataFrame) -> date | None:
    return rows.date.max().date() if rows.date.notna().any() else None


def _as_drawn(assessment: Assessment) -> list[GaugedSection]:
    def compute() -> list[GaugedSection]:
        frames, names = _frames(assessment), assessment.design.geometry.section.unique()
        own = {name: GaugedSection(name, name, Belt(frames.get(name, math.nan))) for name in names}
        others = []
        for belt, rows in _belts(assessment) if own else ():
            there = [name for name, at in frames.items() if at == belt.frame]
            own |= {name: replace(own[name], gauged_on=_gauged_on(rows)) for name in there}
            if not there and (where := _likest(assessment, belt, rows.dropna(subset="date"))):
                others.append(where)
        further = []
        # The latest belt may be the drawn section, where nothing says that it is not.
        for where in sorted(others, key=lambda it: (it.reported, it.gauged_on), reverse=True):
            drawn = own[where.section]
            if drawn.gauged_on is None and math.isnan(drawn.frame + where.frame):
                own[where.section] = replace(where, name=where.section)
            else:
                further.append(where)
        return [*own.values(), *sorted(further, key=others.index)]

    return assessment.remember("drawn places", compute)


def _likest(assessment: Assessment, belt: Belt, rows: pd.DataFrame) -> GaugedSection | None:
    """The belt in the shape of the nearest drawn section whose members it has."""
    parts, frames, found = assessment.parts, _frames(assessment), []
    gauged = pd.Index(rows.part_id.unique())
    registered, reported = int(parts.registered[gauged].sum()), bool(rows.reported.any())
    there = str(belt)[0].lower() + str(belt)[1:]
    for section, members in assessment.design.geometry.groupby("section", sort=False).member_id:
        plated = _half_a_flange(
            parts.category[gauged], parts.category[parts.member_id.isin(members)]
        )
        if not (reported or plated) and len(gauged) < _LEAST_MEMBERS * len(members):
            continue
        stand_ins = _stand_ins(parts, members, belt.frame, gauged)
        absent = parts[parts.member_id.isin(members) & out_of_reach(parts, belt.frame)]
        stand_ins |= carried_on(assessment.facts, absent, belt.frame, gauged)
        name = f"{section} at {there}"
        where = GaugedSection(name, str(section), belt, _gauged_on(rows), reported, stand_ins)
        ids = _drawn_ids(assessment, where)
        common = int(gauged.isin(ids).sum())
        enough = common > 0 if reported or plated else common >= _LEAST_MEMBERS * len(members)
        if enough and 2 * common >= min(registered, len(ids)):
            away = abs(frames.get(str(section), math.nan) - belt.frame)
            found.append((NEAR_FRAMES if math.isnan(away) else away, where))
    return min(found, key=lambda pair: pair[0])[1] if found else None


def _stand_ins(
    parts: pd.DataFrame, drawn: "pd.Series[int]", frame: float, gauged: "pd.Index[int]"
) -> dict[int, int]:
    """Plates of a strake differ only in their last number: `Deck B7`, `Deck B5`."""
    plates = parts.loc[parts.registered & (parts.part == Part.PLATE)]
    is_drawn = plates.member_id.isin(drawn)
    absent = plates[is_drawn & out_of_reach(plates, frame)]
    if absent.empty:
        return {}
    there = plates[~is_drawn & (plates.frame_from <= frame) & (frame <= plates.frame_to)]
    # At a butt two plates meet, and the one that was gauged is meant.
    there = there.iloc[np.argsort(~there.index.isin(gauged), kind="stable")]
    strake = ["strake", "side", "category"]
    absent, there = (
        rows.assign(strake=keys_of(rows.member).str.replace(_PLATE_NUMBER, "", regex=True))[
            [*strake, "member_id"]
        ]
        for rows in (absent, there)
    )
    pairs = absent.drop_duplicates(strake, keep=False).merge(
        there.drop_duplicates(strake), on=strake
    )
    return dict(zip(pairs.member_id_x, pairs.member_id_y, strict=True))


def _undrawn(assessment: Assessment) -> dict[GaugedSection, "pd.Index[int]"]:
    def compute() -> dict[GaugedSection, "pd.Index[int]"]:
        parts, drawn, found = assessment.parts, _as_drawn(assessment), {}
        for belt, rows in _belts(assessment):
            listed, reported = pd.Index(rows.part_id.unique()), bool(rows.reported.any())
            there = [it for it in drawn if str(it.belt) == str(belt)]
            crossing = _crossing(parts, belt.frame)
            if not reported and not _makes_a_section(parts.loc[listed], parts.loc[crossing]):
                continue
            counted = [_drawn_ids(assessment, it) for it in there]
            if drawn and not _can_tell_more(assessment, belt, parts.loc[listed], counted):
                continue
            name = there[0].name if there else str(belt)
            where = GaugedSection(name, "", belt, _gauged_on(rows), reported)
            found[where] = listed.append(crossing.difference(listed))
        return found

    return assessment.remember("undrawn places", compute)


def _makes_a_section(gauged: pd.DataFrame, crossing: pd.DataFrame) -> bool:
    if len(crossing):
        plated = _half_a_flange(gauged.category, crossing.category)
        return plated or bool(crossing.index.isin(gauged.index).mean() >= _LEAST_MEMBERS)
    return {"deck", "bottom"} <= set(flange_of(gauged))


def _half_a_flange(gauged: "pd.Series[str]", there: "pd.Series[str]") -> bool:
    """By their categories. A few wide plates are much of a flange, however many members it has."""
    flanges = ([Category.DECK], list(BOTTOM_PLATING))
    return any(0 < there.isin(it).sum() <= 2 * gauged.isin(it).sum() for it in flanges)


def _can_tell_more(
    assessment: Assessment, belt: Belt, parts: pd.DataFrame, counted: list["pd.Index[int]"]
) -> bool:
    """Whether a belt's flange areas could show what the drawn sections there do not."""
    rest = parts[~parts.index.isin(pd.Index([]).append(counted))]
    if rest.empty:
        return False
    gauged_mm = evidence_at(assessment.state, belt, rest).condition(assessment.state).gauged_mm
    worn = rest[gauged_mm < KEPT_SHARE * rest.as_built_mm]
    # Without breadths, a belt matters only if it could fail the area test.
    mostly_others = 2 * len(rest) > len(parts) and rest.breadth_m.notna().any()
    return any(flange_of(worn)) or bool(mostly_others)


def _crossing(parts: pd.DataFrame, frame: float) -> "pd.Index[int]":
    """The ship model's flange members at a frame. Those that a form skipped are still steel."""
    first, last = parts["frame_from"], parts["frame_to"].fillna(parts["frame_from"])
    there = ((first < frame) & (frame < last)) | ((first == frame) & (last == frame))
    sized = parts["breadth_m"].notna() | (parts["profile"] != "")
    found = parts[there & sized & parts["registered"]]
    return found.loc[[bool(flange) for flange in flange_of(found)]].index
