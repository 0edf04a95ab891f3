"""What a gauging firm would have found at each survey, and what the yard then renewed."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

import numpy as np

from hullmargin.demo.corrosion import Steel
from hullmargin.demo.drawings import Drawings
from hullmargin.demo.hull import AIR, space_type
from hullmargin.demo.layout import SHELL
from hullmargin.demo.ships import Ship, Survey
from hullmargin.demo.workbooks import Heading, Rows, headed, text_file, workbook
from monitor.rules.inputs import WIND_AND_WATER
from monitor.surveys.calendar import special_number
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.files import Source
from monitor.vocabulary.terms import Category, Mark, Part, ReadingKind, SpaceType, SurveyType

FIRM = "Simulated gauging firm"
_GAUGE_ERROR_MM = 0.08
_POINTS = ("aft", "fwd", "mid", "upper", "lower")
_REPAIR_DAYS = 12
_SPREADS = (("A", "B"), ("B", "A"), ("C", "B"))  # UR S31.2.2, with integral brackets
_COATED = (
    SpaceType.BALLAST_TANK,
    SpaceType.DRY_BULK_HOLD,
    SpaceType.CONTAINER_HOLD,
    SpaceType.CARGO_HOLD,
)
_MISSPELT = {"Deck B 6": "Dk B 6", "Deck A 9": "Main deck A9"}


@dataclass(frozen=True)
class Limits:
    """For each of the steel's parts; NaN where none is known."""

    renewal_mm: Floats
    substantial_mm: Floats


@dataclass
class Gauging:
    """One survey's readings, by row of the steel's parts. None stands for no access."""

    survey: Survey
    report_no: str
    readings_mm: dict[int, list[float] | None]
    marks: dict[int, str] = field(default_factory=dict)
    defects: list[dict[str, Any]] = field(default_factory=list)
    renewals: list[dict[str, Any]] = field(default_factory=list)


def life(steel: Steel, limits: Limits) -> Iterator[Gauging]:
    """Survey the ship in turn. What her last survey finds is, as a rule, still to be renewed."""
    ship = steel.ship
    suspect = np.zeros(len(steel.parts), dtype=bool)
    for number, survey in enumerate(ship.surveys, start=1):
        readings_mm = _gauge(steel, survey)
        counts = np.where(steel.parts["section"].eq("") & steel.parts["part"].eq(Part.PLATE), 2, 1)
        counts[steel.parts["category"].isin([*SHELL, Category.DECK]).to_numpy()] = 2
        first_mm = np.where(np.arange(len(_POINTS)) < counts[:, None], readings_mm, np.inf).min(
            axis=1
        )
        # Substantial corrosion calls for the extended pattern.
        counts[first_mm <= limits.substantial_mm] = len(_POINTS)
        lowest_mm = np.where(counts == len(_POINTS), readings_mm.min(axis=1), first_mm)
        asked = _extent(steel, survey) | suspect
        shut = np.array([member.spaces == (survey.closed, "") for member in steel.members])
        gauging = Gauging(
            survey,
            f"SIM-{survey.day.year}-{ship.name.split()[-1][:3].upper()}{number}",
            {
                at: None if shut[at] else readings_mm[at, : counts[at]].tolist()
                for at in np.flatnonzero(asked).tolist()
            },
        )
        gauged = asked & ~shut
        suspect = np.where(gauged, lowest_mm < limits.substantial_mm, suspect)
        wasted = gauged & (lowest_mm < limits.renewal_mm)
        gauging.marks = dict.fromkeys(np.flatnonzero(wasted).tolist(), Mark.TO_RENEW.value)
        if survey is ship.surveys[-1]:
            gauging.defects = _defects(steel, survey, gauged)
        if not ship.forms_only and (survey is not ship.surveys[-1] or ship.repaired):
            # At a docking the owner also renews what is all but at its limit.
            worn = gauged & (lowest_mm < limits.renewal_mm + 0.15)
            suspect &= ~_repair(steel, gauging, worn)
        yield gauging


def _gauge(steel: Steel, survey: Survey) -> Floats:
    chance = steel.ship.chance(f"gauging {steel.ship.surveys.index(survey)}")
    shape = (len(steel.parts), len(_POINTS))
    uneven_mm = 0.04 * steel.loss_mm(survey.day)[:, None] * chance.normal(size=shape)
    error_mm = chance.normal(0, 0.02) + chance.normal(0, _GAUGE_ERROR_MM, shape)
    return np.round(steel.thickness_mm(survey.day)[:, None] + uneven_mm + error_mm, 1)


def _extent(steel: Steel, survey: Survey) -> Bools:
    """About the class minimum for her age, and at least a midship section as a baseline."""
    ship, parts = steel.ship, steel.parts
    number = special_number(ship.delivered, survey.day) - (survey.kind is SurveyType.INTERMEDIATE)
    if survey.kind is SurveyType.ANNUAL:
        return np.zeros(len(parts), dtype=bool)
    sections = sorted(set(parts["section"]) - {""}, key=lambda name: (name != "Midship", name))
    count = 3 if number >= 4 or survey is ship.surveys[-1] else 2 if number >= 2 else 1
    asked = parts["section"].isin(sections[:count]).to_numpy()
    # The same spaces are picked for close-up survey each time, and more as she ages.
    inside = [member.spaces[member.spaces[0] == AIR] for member in steel.members]
    names, which = np.unique(inside, return_inverse=True)
    share = (0.15, 0.3, 0.5, 0.7)[min(number, 4) - 1]
    picked = ship.chance("close-up").permutation(len(names)) < share * len(names)
    picked |= np.isin(names, [*ship.upkeep.neglected, survey.closed])
    asked = asked | (picked[which] & parts["section"].eq("").to_numpy())
    categories = [Category.DECK] if number >= 2 else []
    if number >= 3:
        asked |= np.array([bool(m.columns.get(WIND_AND_WATER.label)) for m in steel.members])
        asked |= np.array(
            [
                m.group.startswith(("Hatch", "Bulkhead")) or m.columns.get("Rule") == "S31"
                for m in steel.members
            ]
        )
    if number >= 4:
        categories += [*SHELL, Category.INNER_BOTTOM]
    return np.asarray(asked | parts["category"].isin(categories).to_numpy())


def _repair(steel: Steel, gauging: Gauging, worn: Bools) -> Bools:
    """Renew whole members, web and flange together, and the frame zones that go with them."""
    parts, day = steel.parts, gauging.survey.day + timedelta(days=_REPAIR_DAYS)
    member = parts["member"] + parts["side"]
    taken = [member[worn].str.replace(f"zone {one}", f"zone {other}") for one, other in _SPREADS]
    renewed = member.isin(np.concatenate([member[worn], *taken])).to_numpy()
    steel.renew(renewed, day)
    gauging.renewals = [_renewal(steel, at, day) for at in np.flatnonzero(renewed).tolist()]
    if gauging.survey in steel.ship.surveys[-2:-1] and steel.ship.age(day) > 19:
        strips = np.flatnonzero((parts["category"] == Category.CROSS_DECK).to_numpy() & ~renewed)
        doubler = {"New thickness (mm)": 10, "Kind": "doubler"}
        gauging.renewals.append(_renewal(steel, int(strips[0]), day) | doubler)
    return renewed


def _named(steel: Steel, at: int) -> dict[str, Any]:
    member, side, part = steel.names[at]
    return {"Member": member, "Side": side, "Part": part}


def _renewal(steel: Steel, at: int, day: date) -> dict[str, Any]:
    return _named(steel, at) | {
        "Date": day,
        "New thickness (mm)": float(steel.parts["as_built_mm"].iloc[at]),
        "Grade": steel.members[at].grade,
        "Kind": "renewal",
    }


def _defects(steel: Steel, survey: Survey, gauged: Bools) -> list[dict[str, Any]]:
    """Pits, worn edges and grooves, on CSR ships of ten years and more."""
    ship, parts = steel.ship, steel.parts
    if not ship.csr or ship.age(survey.day) < 10:
        return []
    chance, thickness_mm = ship.chance("defects"), steel.thickness_mm(survey.day)
    stiffener = parts["category"].eq(Category.LONGITUDINAL)
    rows = []
    for kind, where, deepest, column, size in (
        (
            ReadingKind.PITTING,
            parts["category"].eq(Category.INNER_BOTTOM),
            0.27 * ship.upkeep.pitting,
            "Intensity (%)",
            15,
        ),
        (ReadingKind.EDGE, stiffener & parts["part"].eq(Part.FLANGE), 0.2, "Extent (mm)", 20),
        (ReadingKind.GROOVING, stiffener & parts["part"].eq(Part.WEB), 0.18, "Extent (mm)", 25),
    ):
        seen = [steel.names.index(one.part) for one in ship.findings if one.kind.value == kind]
        others = chance.choice(np.flatnonzero(where.to_numpy() & gauged), 5, replace=False)
        for at in dict.fromkeys(seen + others.tolist()):
            left_mm = thickness_mm[at] * (1 - deepest * chance.uniform(0.45, 1))
            reading = {"Gauged (mm)": round(float(left_mm), 1), "Kind": kind}
            rows.append(
                _named(steel, at) | reading | {column: round(size * chance.uniform(0.4, 1))}
            )
    return rows


def cover(ship: Ship, gauging: Gauging) -> Rows:
    lines = {
        "Ship": ship.name,
        "Survey date": gauging.survey.day,
        "Survey type": gauging.survey.kind,
        "Firm": FIRM,
        "Report no.": gauging.report_no,
    }
    return [[Heading(label), value] for label, value in lines.items()]


def plain_list(drawings: Drawings, steel: Steel, gauging: Gauging) -> Source:
    survey, rows = gauging.survey, []
    for at, readings_mm in gauging.readings_mm.items():
        if drawings.on_forms(steel.members[at]):
            continue
        named = _named(steel, at)
        if survey.misspelt and named["Side"] == "S":
            named["Member"] = _MISSPELT.get(named["Member"], named["Member"])
        if readings_mm is None:
            rows.append(named | {"Point": None, "Gauged (mm)": "No access"})
            continue
        for point, reading_mm in zip(_POINTS, readings_mm, strict=False):
            place = point if len(readings_mm) > 1 else None
            rows.append(
                named | {"Point": place, "Gauged (mm)": reading_mm, "Mark": gauging.marks.get(at)}
            )
    coatings = [
        {"Space": space, "Coating condition": steel.coating(space, survey.day).upper()}
        for space in drawings.spaces
        if space_type(space) in _COATED and space != survey.closed
    ]
    name = f"{drawings.ship.name} survey {survey.day}"
    readings = [*cover(drawings.ship, gauging), [], *headed(rows + gauging.defects)]
    if survey is not drawings.ship.surveys[-1]:
        # The archive is kept as text, which is also much quicker to write.
        return text_file(f"{name}.csv", [*readings, [], *headed(coatings)])
    return workbook(f"{name}.xlsx", {"Readings": readings, "Coating": headed(coatings)})


def renewals_list(ship: Ship, renewals: list[dict[str, Any]]) -> Source:
    return workbook(f"{ship.name} renewals.xlsx", {"Renewals": headed(renewals)})
