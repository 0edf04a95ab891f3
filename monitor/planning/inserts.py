"""The new steel that would replace each part: its thickness, grade and mass."""

import math
from functools import lru_cache

import numpy as np
import pandas as pd

from monitor.rules import GRADE_CLAUSE, MATERIAL_CLASS, least_grade
from monitor.vocabulary.arrays import Floats, settled
from monitor.vocabulary.grades import STEEL_T_PER_M3, split_grade
from monitor.vocabulary.profiles import ProfileKind, parse_profile
from monitor.vocabulary.tables import NUMBER, TEXT, Columns, table
from monitor.vocabulary.terms import Part, SpaceType

NO_SPACE = "No space given"
INSERTS: Columns = {
    "member": TEXT,
    "side": TEXT,
    "part": TEXT,
    "space": TEXT,  # where the work is done
    "category": TEXT,
    "frame_from": NUMBER,
    "frame_to": NUMBER,
    "profile": TEXT,
    "length_m": NUMBER,
    "breadth_m": NUMBER,  # of a plate or flange, or the height of a web
    "insert_mm": NUMBER,
    "grade": TEXT,  # blank if the original's is not known
    "mass_kg": NUMBER,  # NaN if a dimension is missing
    "note": TEXT,
    "kg_per_m": NUMBER,
}
_STOCK_STEP_MM = 0.5


def inserts(parts: pd.DataFrame, spaces: pd.DataFrame) -> pd.DataFrame:
    """`parts` has the design's columns, `repair_mm` and `further_work`."""
    built_mm = parts["as_built_mm"].to_numpy()
    offered_mm = settled(built_mm - parts["voluntary_mm"].fillna(0).to_numpy())
    least_mm = settled(np.where(parts["repair_mm"].isna(), offered_mm, parts["repair_mm"]))
    # A thickness from the drawings is kept as it is; one that a rule computed is rounded up.
    stock_mm = np.ceil(settled(least_mm / _STOCK_STEP_MM)) * _STOCK_STEP_MM
    insert_mm = np.where((least_mm == offered_mm) | (least_mm == built_mm), least_mm, stock_mm)

    pairs = zip(parts["profile"].tolist(), parts["part"].tolist(), strict=True)
    shapes = np.array([_shape(*pair) for pair in pairs]).reshape(-1, 2)
    breadth_m = np.where(np.isnan(shapes[:, 0]), parts["breadth_m"], shapes[:, 0] / 1000)
    area_mm2 = 1000 * breadth_m * insert_mm + shapes[:, 1]
    kg_per_m = np.where(area_mm2 > 0, area_mm2 * STEEL_T_PER_M3 / 1000, np.nan)
    mass_kg = kg_per_m * parts["length_m"].to_numpy()
    grade, grade_note = _grades(parts, insert_mm)
    lacking = _lacking(parts["length_m"].to_numpy(), breadth_m, insert_mm)
    notes = zip(parts["further_work"].tolist(), lacking, grade_note, strict=True)
    steel = parts.assign(
        space=_work_space(parts, spaces),
        breadth_m=breadth_m,
        insert_mm=insert_mm,
        grade=grade,
        kg_per_m=kg_per_m,
        mass_kg=np.where(mass_kg > 0, np.round(mass_kg, 2), np.nan),
        note=[" ".join(filter(None, said)) for said in notes],
    )
    return table(INSERTS, steel)


@lru_cache(maxsize=4096)
def _shape(text: str, part: str) -> tuple[float, float]:
    """The part's breadth in mm by its profile, or NaN; and the further area of a bulb in mm2."""
    try:
        profile = parse_profile(text)
    except ValueError:
        return math.nan, 0.0
    if part == Part.FLANGE:
        return profile.flange_breadth_mm if profile.has_gauged_flange else math.nan, 0.0
    if profile.kind is ProfileKind.BULB:  # rolled in one piece, so the bulb goes with the web
        height_mm = profile.web_height_mm + profile.flange_mm
        return height_mm, profile.area_mm2 - height_mm * profile.web_mm
    return profile.web_height_mm if part == Part.WEB else math.nan, 0.0


def _lacking(length_m: Floats, breadth_m: Floats, insert_mm: Floats) -> list[str]:
    names = ("length", "breadth", "thickness")
    missing = [[name for bit, name in enumerate(names) if code >> bit & 1] for code in range(8)]
    notes = [f"Unweighed: no {' or '.join(words)}." if words else "" for words in missing]
    codes = ~(length_m > 0) + 2 * ~(breadth_m > 0) + 4 * ~(insert_mm > 0)
    return [notes[code] for code in codes.tolist()]


def _work_space(parts: pd.DataFrame, spaces: pd.DataFrame) -> "pd.Series[str]":
    outside = spaces["space"][spaces["type"].isin([SpaceType.SEA, SpaceType.ATMOSPHERE])]
    one, other = parts["space_1"], parts["space_2"]
    space = one.mask((one == "") | (one.isin(outside) & (other != "")), other)
    return space.mask(space == "", parts["group"]).replace("", NO_SPACE)


def _grades(parts: pd.DataFrame, insert_mm: Floats) -> tuple[list[str], list[str]]:
    classes = [str(MATERIAL_CLASS.of(inputs) or "") for inputs in parts["inputs"].tolist()]
    normal, higher = (least_grade(classes, insert_mm, high).tolist() for high in (False, True))
    rows = zip(parts["grade"].tolist(), classes, normal, higher, strict=True)
    chosen = [_grade(*row) for row in rows]
    return [grade for grade, _ in chosen], [note for _, note in chosen]


@lru_cache(maxsize=4096)
def _grade(original: str, material_class: str, normal: str, higher: str) -> tuple[str, str]:
    """`normal` and `higher` are the least grades of its class, for each strength of steel."""
    known = split_grade(original)
    if known is None:
        least = f", and {normal} or {higher} at least" if normal else ""
        return original, f"Grade: as the drawings{least}." if least or not original else ""
    letter, strength = known
    if material_class and not normal:
        return original, f"Grade: beyond {GRADE_CLAUSE}; ask class."
    least = (higher if strength else normal)[:1]
    if least <= letter:  # the letters rise with toughness
        return original, ""
    raised = f"{least}H{strength}" if strength else least
    return raised, f"Raised from {original} for material class {material_class} ({GRADE_CLAUSE})."
