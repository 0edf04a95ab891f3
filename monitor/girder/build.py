"""Build section models from a ship's design."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from monitor.girder import faults, inputs, zones
from monitor.girder.faults import Fault, FaultKind, listed
from monitor.girder.model import Pieces, SectionModel, Station, Stiffeners
from monitor.girder.outline import SNAP_M, Lines, Outline, polyline, trace
from monitor.vocabulary.grades import yield_mpa
from monitor.vocabulary.inputs import Inputs
from monitor.vocabulary.problems import Problem, Severity
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.ships import Design, Particulars
from monitor.vocabulary.terms import CSR_RULE_SETS, Category, Part, RuleSet, Side

_ENDS = ["y1_m", "z1_m", "y2_m", "z2_m"]
_NEVER_OPEN = [
    Category.KEEL,
    Category.BOTTOM,
    Category.BILGE,
    Category.SIDE_SHELL,
    Category.SHEER_STRAKE,
    Category.INNER_BOTTOM,
    Category.INNER_HULL,
    Category.HOPPER,
    Category.LONGITUDINAL_BULKHEAD,
]


def section_models(design: Design, condition: pd.DataFrame | None = None) -> list[SectionModel]:
    """A model of each section that has plating.

    `condition` gives `corrosion_addition_mm` by part id; without it the drawings' figures serve.
    """
    return [built for _, built in _sections(design, condition) if isinstance(built, SectionModel)]


def unmodelled(design: Design) -> dict[str, str]:
    """The sections that have no model, each with the reason."""
    by_member = _by_member(_drawn_parts(design, None))
    return {
        station.name: reason
        for station in _stations(design)
        if (reason := _no_section(*_members(design, station.name, by_member)))
    }


def review(design: Design) -> list[Problem]:
    """Every fault in the geometry, as warnings."""
    return [
        Problem(
            f"Section {name}: {message}",
            sheet="Geometry",
            severity=Severity.WARNING,
            code="section-caution",
        )
        for name, built in _sections(design, None)
        for message in (
            [built] if isinstance(built, str) else [fault.message for fault in built.faults]
        )
    ]


def full_name(member: str, side: str) -> str:
    return member if side in ("", Side.CENTRE) else f"{member} ({side})"


def full_names(parts: pd.DataFrame) -> list[str]:
    return list(map(full_name, parts["member"].tolist(), parts["side"].tolist()))


def _no_section(members: pd.DataFrame, found: list[Fault]) -> str:
    """Why these members make no section, or blank."""
    if members.empty or members["stiffener"].all():
        mend = "It has no plating. Draw its plates on the Geometry sheet."
    else:
        points = members.loc[~members["stiffener"], _ENDS].to_numpy(dtype=np.float64).reshape(-1, 2)
        half_m, z_m = np.abs(points[:, 0]), points[:, 1]
        top_of_side_m = z_m[half_m >= 0.85 * half_m.max()].max()
        if half_m.max() > 0 and top_of_side_m > (z_m.min() + z_m.max()) / 2 > -z_m.min():
            return ""
        mend = "Its plating makes no hull. Draw the whole section, with z up from the baseline."
    return " ".join([mend, *(fault.message for fault in found[:3])])


def _sections(
    design: Design, condition: pd.DataFrame | None
) -> Iterator[tuple[str, SectionModel | str]]:
    if design.sections.empty and design.geometry.empty:
        return
    parts = _drawn_parts(design, condition)
    by_member = _by_member(parts)
    for station in _stations(design):
        members, found = _members(design, station.name, by_member)
        reason = _no_section(members, found)
        yield station.name, reason or _model(design.particulars, station, members, parts, found)


def _stations(design: Design) -> list[Station]:
    rows = {row["section"]: row for row in design.sections.to_dict("records")}
    figures = ("x_m", "span_m", "swbm_hog_knm", "swbm_sag_knm", "swsf_kn")
    stations = []
    for name in dict.fromkeys([*rows, *design.geometry["section"].unique()]):
        row = rows.get(name, {})
        x_m, span_m, hog, sag, shear = (float(row.get(figure, math.nan)) for figure in figures)
        stations.append(Station(name, x_m, span_m, hog, sag, shear, row.get("inputs") or {}))
    return stations


def _drawn_parts(design: Design, condition: pd.DataFrame | None) -> pd.DataFrame:
    drawn = design.parts["member_id"].isin(design.geometry["member_id"])
    parts = design.parts[design.parts["registered"] & drawn]
    judged = pd.DataFrame() if condition is None else condition
    judged = judged.filter(["corrosion_addition_mm", "unchecked"]).reindex(parts.index)
    given_mm = parts["given_addition_mm"]
    addition_mm = judged.get("corrosion_addition_mm", given_mm).fillna(given_mm)
    unchecked = given_mm.isna() & judged.get("unchecked", given_mm.isna()).eq(True)
    names = full_names(parts)
    return parts.assign(corrosion_addition_mm=addition_mm, addition_unchecked=unchecked, name=names)


class _Part(NamedTuple):
    part_id: int
    part: str
    category: str
    profile: str
    as_built_mm: float
    inputs: Inputs | None


def _by_member(parts: pd.DataFrame) -> dict[int, dict[str, _Part]]:
    columns = [parts[name].tolist() for name in _Part._fields[1:]]
    by_member: dict[int, dict[str, _Part]] = defaultdict(dict)
    for member_id, *part in zip(parts["member_id"].tolist(), parts.index, *columns, strict=True):
        by_member[member_id][part[1]] = _Part(*part)
    return by_member


def _members(
    design: Design, section: str, by_member: dict[int, dict[str, _Part]]
) -> tuple[pd.DataFrame, list[Fault]]:
    """The section's usable rows, with the ids of their parts, and why the others are left out."""
    drawn = design.geometry[design.geometry["section"] == section]
    columns = {name: drawn[name].tolist() for name in drawn}
    rows, found = [], []
    for cells in zip(*columns.values(), strict=True):
        row: dict[Any, Any] = dict(zip(columns, cells, strict=True))
        name = full_name(row["member"], row["side"])
        own = by_member.get(row["member_id"], {})
        main = own.get(Part.WEB) or own.get(Part.PLATE)
        if flaw := _flaw(row, main):
            found.append(Fault(FaultKind.STEEL, f"{name} is left out: {flaw}"))
            continue
        assert main is not None
        flange = own.get(Part.FLANGE)
        continuous = inputs.CONTINUOUS.of(row["inputs"])
        corrugated = main.category == Category.CORRUGATED_BULKHEAD
        broken = corrugated or main.category == Category.CROSS_DECK
        continuous = not broken if continuous is None else bool(continuous)
        corrugated |= inputs.SHEAR_FACTOR.of(row["inputs"]) is not None
        rows.append(
            row
            | {
                "name": name,
                "category": main.category,
                "profile": main.profile,
                "flange": inputs.FLANGE.of(main.inputs) or "",
                "stiffener": main.part == Part.WEB,
                "part_id": main.part_id,
                "flange_id": (flange if flange and flange.as_built_mm > 0 else main).part_id,
                "continuous": continuous,
                "corrugated": corrugated and not continuous,  # vertically: it takes shear alone
                "opening_m": float(inputs.OPENING.of(row["inputs"]) or 0.0),
            }
        )
    return pd.DataFrame(rows), found


def _flaw(row: dict[Any, Any], main: _Part | None) -> str:
    if main is None or not main.as_built_mm > 0:
        return "it has no as-built thickness. Give one on the Members sheet."
    chord_m = math.hypot(row["y2_m"] - row["y1_m"], row["z2_m"] - row["z1_m"])
    if not 1e-3 < chord_m < math.inf:
        return "it needs two different points. Give y1, z1, y2 and z2."
    if main.part == Part.WEB:
        try:
            parse_profile(main.profile)
        except ValueError as error:
            return str(error)
    elif 0 < row["radius_m"] < chord_m / 2 - SNAP_M:
        return f"its radius cannot span its ends. Give at least {chord_m / 2:.3f} m."
    elif inputs.OPENING.number(row["inputs"]) >= chord_m:
        return f"its opening is as wide as the plate. Give less than {chord_m:.3f} m."
    return ""


def _model(
    ship: Particulars,
    station: Station,
    members: pd.DataFrame,
    parts: pd.DataFrame,
    found: list[Fault],
) -> SectionModel:
    parts = parts.loc[np.unique(members[["part_id", "flange_id"]])]
    ends = members[_ENDS].to_numpy(dtype=np.float64).reshape(-1, 2, 2)
    is_stiffener = members["stiffener"].to_numpy()
    heights = ends[~is_stiffener, :, 1]
    middle_z_m = (heights.min() + heights.max()) / 2
    radius_m = members["radius_m"].to_numpy()
    plates = {
        row: polyline(ends[row, 0], ends[row, 1], radius_m[row], middle_z_m)
        for row in np.flatnonzero(~is_stiffener).tolist()
    }
    outline = trace(plates, ends[is_stiffener, 0])
    deck_z_m = zones.deck_at_side_m(outline, ship.depth_m)
    breadth_m = ship.breadth_m or 2 * float(np.abs(ends[~is_stiffener, :, 0]).max())
    members = zones.with_zones(members, outline, deck_z_m)
    pieces, stiffeners = _pieces(members, parts, outline)
    piece_zone = members["zone"].to_numpy(dtype=object)[pieces.lines.row]
    topside_zone = None
    if ship.rule_set in CSR_RULE_SETS and not ship.is_tanker:
        topside_zone = zones.by_topside(members, outline, deck_z_m)
    if ship.rule_set == RuleSet.CSR_BC and topside_zone is not None:
        piece_zone, topside_zone = topside_zone, None
        members = members.assign(zone=zones.main_zones(pieces, piece_zone))

    names = members["name"].tolist()
    webs = Lines(stiffeners.row, ends[is_stiffener, 0], ends[is_stiffener, 1])
    never_open = _NEVER_OPEN + [Category.DECK] * ship.is_tanker
    found = [
        *found,
        *_out_of_scale(ship, outline, deck_z_m),
        *faults.gaps(outline, names, members["category"].isin(never_open).to_numpy(), deck_z_m),
        *faults.overlaps(outline, names),
        *faults.misplaced_stiffeners(
            outline, [names[row] for row in webs.row], webs.start, webs.direction
        ),
    ]
    tops = zones.tops_above_deck(members, deck_z_m, breadth_m)
    if ship.rule_set in CSR_RULE_SETS:
        tops = np.vstack([tops, zones.tops_of_stiffeners(pieces, stiffeners, deck_z_m)])
    zone = np.empty(len(parts), dtype=object)
    zone[pieces.part] = members["zone"].to_numpy()[pieces.lines.row]
    return SectionModel(
        station=station,
        ship=ship,
        members=members,
        parts=parts.assign(zone=zone),
        outline=outline,
        pieces=pieces,
        stiffeners=stiffeners,
        deck_z_m=deck_z_m,
        breadth_m=breadth_m,
        piece_zone=piece_zone,
        topside_zone=topside_zone,
        shear_webs=zones.shear_webs(members, outline, deck_z_m),
        tops=tops,
        yield_mpa=np.array([yield_mpa(grade) for grade in parts["grade"].tolist()]),
        doubler_mm=np.zeros(len(parts)),
        faults=tuple(found),
        assumptions=tuple(_assumptions(ship, members, deck_z_m)),
    )


def _pieces(
    members: pd.DataFrame, parts: pd.DataFrame, outline: Outline
) -> tuple[Pieces, Stiffeners]:
    strips = outline.strips
    as_built_mm = parts["as_built_mm"].to_numpy()
    main = np.searchsorted(parts.index, members["part_id"])
    rows = np.flatnonzero(members["stiffener"])
    flange_part = np.searchsorted(parts.index, members["flange_id"])[rows]
    profiles = [parse_profile(text) for text in members["profile"].to_numpy()[rows]]
    kind = np.array([profile.kind.value for profile in profiles], dtype=np.str_)
    height_mm, breadth_mm, flange_mm = (
        np.array([(p.web_height_mm, p.flange_breadth_mm, p.flange_mm) for p in profiles])
        .reshape(-1, 3)
        .T
    )
    own_flange = flange_part != main[rows]
    flange_mm = np.where(own_flange, as_built_mm[flange_part], flange_mm)

    ends = members[_ENDS].to_numpy(dtype=np.float64)[rows]
    foot = ends[:, :2]
    up = Lines(rows, foot, ends[:, 2:]).direction
    # A web starts at its plate's face. Wastage moves that too little to matter.
    plating_mm = np.zeros(len(outline.degree) + 1)
    np.maximum.at(plating_mm, outline.nodes, as_built_mm[main[strips.row], None])
    root = foot + up * plating_mm[outline.foot_nodes, None] / 2000
    tip = root + up * height_mm[:, None] / 1000
    face = tip + up * flange_mm[:, None] / 2000
    across = up[:, ::-1] * [1, -1] * breadth_mm[:, None] / 2000

    lines = Lines(
        np.concatenate([strips.row, rows, rows]),
        np.concatenate([strips.start, root, face - across]),
        np.concatenate([strips.end, tip, face + across]),
    )
    drawn_m = np.bincount(strips.row, strips.length_m, len(members))
    solid = 1 - members["opening_m"].to_numpy() / np.where(drawn_m > 0, drawn_m, np.inf)
    extra_mm = np.where(own_flange, 0.0, flange_mm - as_built_mm[main[rows]])
    count = len(strips.row)
    pieces = Pieces(
        lines=lines,
        breadth_m=lines.length_m,
        part=np.concatenate([main[strips.row], main[rows], flange_part]),
        extra_mm=np.concatenate([np.zeros(count + len(rows)), extra_mm]),
        carries=(solid * members["continuous"].to_numpy())[lines.row],
    )
    web = count + np.arange(len(rows))
    return pieces, Stiffeners(rows, kind, foot, web, web + len(rows), height_mm, breadth_mm)


def _out_of_scale(ship: Particulars, outline: Outline, deck_z_m: float) -> Iterator[Fault]:
    y_m = np.concatenate([outline.strips.start[:, 0], outline.strips.end[:, 0]])
    if abs(y_m.max() + y_m.min()) > 0.25 * np.ptp(y_m):
        message = "Only one side is drawn. Give the side of each mirrored member as P/S."
        yield Fault(FaultKind.STEEL, message)
    if ship.depth_m and not 0.75 <= deck_z_m / ship.depth_m <= 1.5:
        yield Fault(
            FaultKind.STEEL,
            f"The side is drawn {deck_z_m:g} m high, but the ship's depth is {ship.depth_m:g} m. "
            "Draw the whole section, in metres from the baseline.",
        )
    if ship.breadth_m and np.ptp(y_m) > 1.05 * ship.breadth_m:
        yield Fault(
            FaultKind.STEEL,
            f"It is drawn {np.ptp(y_m):g} m wide, but the ship's breadth is {ship.breadth_m:g} m. "
            "Give y in metres from the centreline.",
        )


def _assumptions(ship: Particulars, members: pd.DataFrame, deck_z_m: float) -> Iterator[str]:
    if deck_z_m != ship.depth_m:
        yield f"The deck at side is taken from the drawing, {deck_z_m:.3f} m above the baseline."
    untold = np.array([inputs.CONTINUOUS.of(given) is None for given in members["inputs"]])
    coamings = members["name"][untold & (members["category"] == Category.HATCH_COAMING)]
    if len(coamings):
        yield (
            f"Counted as continuous: {listed(coamings.tolist())}. "
            f"Set {inputs.CONTINUOUS.label} to no for a coaming that stops at the hatch ends."
        )
    if not members["continuous"].all():
        idle = listed(members["name"][~members["continuous"]].tolist())
        yield f"Not continuous, and so carrying no bending stress: {idle}."
    untold = np.array([inputs.SHEAR_FACTOR.of(given) is None for given in members["inputs"]])
    if len(flat := members["name"][untold & members["corrugated"]]):
        yield (
            "These corrugations are taken as flat plate, which overstates the shear that they "
            f"carry: {listed(flat.tolist())}. Give each its {inputs.SHEAR_FACTOR.label}."
        )
