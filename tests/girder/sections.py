"""Sections for tests and benchmarks, built without the importers or a database."""

import math
from dataclasses import replace
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from monitor.girder import section_models
from monitor.vocabulary import tables
from monitor.vocabulary.inputs import input_key
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.ships import DESIGN_GEOMETRY, DESIGN_SECTIONS, Design, Particulars

DATA = Path(__file__).parents[1] / "data"


def plate(member, start, end, mm, side="P/S", **more):
    return {"member": member, "side": side, "ends": (*start, *end), "as_built_mm": mm, **more}


def bar(member, foot, towards, profile, side="P/S", **more):
    ends = (*foot, foot[0] + towards[0], foot[1] + towards[1])
    return {"member": member, "side": side, "ends": ends, "profile": profile, **more}


def given(**labelled):
    """Inputs by label, such as given(**{"Opening (m)": 1.0})."""
    return {input_key(label): value for label, value in labelled.items()}


def design(rows, station=None, **particulars):
    parts, geometry = [], []
    for row in rows:
        for side in row["side"].split("/"):
            y1, z1, y2, z2 = row["ends"]
            flip = -1 if row["side"] == "P/S" and side == "S" else 1
            member = {"grade": "A", **row, "side": side, "member_id": len(geometry) + 1}
            ends = {"y1_m": flip * y1, "z1_m": z1, "y2_m": flip * y2, "z2_m": z2}
            geometry.append({**member, **ends, "section": "Midship"})
            member |= {"registered": True, "inputs": row.get("member_inputs")}
            if not row.get("profile"):
                parts.append({**member, "part": "plate"})
                continue
            profile = parse_profile(row["profile"])
            parts.append({**member, "part": "web", "as_built_mm": profile.web_mm})
            if profile.has_gauged_flange:
                parts.append({**member, "part": "flange", "as_built_mm": profile.flange_mm})
    return Design(
        Particulars(**particulars),
        tables.table(tables.DESIGN_PARTS, pd.DataFrame(parts, index=range(1, len(parts) + 1))),
        sections=tables.table(
            DESIGN_SECTIONS, [{"section": "Midship", "span_m": 3.0, **(station or {})}]
        ),
        geometry=tables.table(DESIGN_GEOMETRY, geometry),
    )


def model(rows, station=None, **particulars):
    return section_models(design(rows, station, **particulars))[0]


def condition(ship, gauged_mm, **more):
    """Every part with a figure was gauged on one day."""
    frame = pd.DataFrame({"gauged_mm": gauged_mm}, index=ship.parts.index)
    frame["basis"] = np.where(frame["gauged_mm"].notna(), "gauging", "")
    frame["gauged_on"] = pd.Timestamp("2026-03-10")
    return tables.table(tables.CONDITION, frame.assign(**more))


def box(mm=20.0, **more):
    """20 m wide and 10 m deep, with no stiffeners."""
    return [
        plate("Bottom", (-10, 0), (10, 0), mm, "C", category="bottom plating", **more),
        plate("Side", (10, 0), (10, 10), mm, category="side shell", zone="neutral axis", **more),
        plate("Deck", (-10, 10), (10, 10), mm, "C", category="deck plating", **more),
    ]


def stiffened_plate(name, start, end, mm, profile, count, inward=1, **more):
    """A plate with evenly spaced longitudinals on its left, or with `inward` -1 its right."""
    run = np.subtract(end, start)
    normal = inward * np.array([-run[1], run[0]]) / np.hypot(*run)
    shared = {key: value for key, value in more.items() if key != "category"}
    return [plate(name, start, end, mm, **more)] + [
        bar(f"{name} L{at}", start + run * at / (count + 1), normal, profile, **shared)
        for at in range(1, count + 1)
    ]


def tanker(deck_mm=16.0, bottom_mm=18.0, grade="AH32", deck_bar="HP 260x11", counts=19):
    """A double-hull tanker, 32 m by 18 m, with all four kinds of profile."""
    steel = {"grade": grade, "given_addition_mm": 3.0}
    tee, angle, flat = "T 400x11+150x18", "L 300x90x11/16", "FB 200x14"
    panels = [
        ("Bottom", (0, 0), (14, 0), bottom_mm, tee, 15, 1, "bottom plating"),
        ("Inner bottom", (0, 2), (14, 2), 16, tee, 15, -1, "inner bottom"),
        ("Side", (16, 2), (16, 18), 15, angle, counts, 1, "side shell"),
        ("Inner hull", (14, 2), (14, 18), 13, angle, counts, -1, "inner hull"),
        ("Deck", (16, 18), (0, 18), deck_mm, deck_bar, 18, 1, "deck plating"),
        ("Girder", (14, 0), (14, 2), 13, flat, 2, 1, "longitudinal girder"),
    ]
    rows = [
        row
        for *shape, category in panels
        for row in stiffened_plate(*shape, category=category, **steel)
    ]
    centre = ("Bulkhead", (0, 0), (0, 18), 14, "FB 250x16", 17)
    return [
        *rows,
        *stiffened_plate(*centre, side="C", category="longitudinal bulkhead", **steel),
        plate("Bilge", (14, 0), (16, 2), 17, radius_m=2.0, category="bilge plating", **steel),
        plate(
            "Stringer", (14, 10), (16, 10), 12, frame_spacing_m=0.8, category="stringer", **steel
        ),
    ]


TANKER = {
    "ship_type": "oil tanker",
    "rule_set": "gross",
    "rule_length_m": 200.0,
    "breadth_m": 32.0,
    "depth_m": 18.0,
    "draught_m": 12.0,
    "block_coefficient": 0.8,
    "delivery_date": date(2006, 1, 1),
}
AMIDSHIPS = {"x_m": 100.0, "swbm_hog_knm": 1.3e6, "swbm_sag_knm": -1.0e6, "swsf_kn": 40_000.0}


def container_ship(counts=18):
    """Two wing tanks 2 m wide and a double bottom 2 m deep: 32 m by 18 m."""
    tee, angle, flat = "T 400x11+150x18", "L 300x90x11/16", "FB 300x30"
    panels = [
        ("Bottom", (0, 0), (16, 0), 18, tee, counts, 1, "bottom plating"),
        ("Inner bottom", (0, 2), (16, 2), 16, tee, counts, -1, "inner bottom"),
        ("Side", (16, 0), (16, 16), 16, angle, counts, 1, "side shell"),
        ("Sheer", (16, 16), (16, 18), 40, flat, 2, 1, "sheer strake"),
        ("Inner hull", (14, 0), (14, 16), 14, angle, counts, -1, "inner hull"),
        ("Inner top", (14, 16), (14, 18), 40, flat, 2, -1, "inner hull"),
        ("Deck", (16, 18), (14, 18), 46, flat, 2, 1, "deck plating"),
    ]
    return [
        row
        for *shape, category in panels
        for row in stiffened_plate(*shape, category=category, grade="AH36")
    ]


def nishihara(span_m=0.54):
    """Box girder MST-3: 720 mm square, 3.05 mm thick, three 50 mm flat bars a wall."""
    corners = [(-0.36, 0), (0.36, 0), (0.36, 0.72), (-0.36, 0.72)]
    rows = [
        row
        for at, start in enumerate(corners)
        for row in stiffened_plate(
            f"Wall {at}", start, corners[(at + 1) % 4], 3.05, "FB 50x3.05", 3, side="C"
        )
    ]
    built = model(rows, {"span_m": span_m})
    return replace(built, yield_mpa=np.full(len(built.parts), 287.0))


def tupper():
    """Tupper, Introduction to Naval Architecture, Table 7.1."""
    rows = [
        plate("Upper deck", (4, 13), (10, 13), 22),
        plate("Second deck", (4, 10), (10, 10), 16),
        plate("Tank top", (0, 1.5), (10, 1.5), 18),
        plate("Bottom", (0, 0), (10, 0), 20),
        plate("Side", (10, 0), (10, 13), 14),
        plate("Centre girder", (0, 0), (0, 1.5), 12, "C"),
    ]
    return model(rows, depth_m=13.0)


@cache
def capesize():
    sheets = pd.read_excel(DATA / "capesize-ship.xlsx", sheet_name=None, engine="calamine")
    rows = [
        {
            "member": row["Member"],
            "side": row["Side"],
            "category": row["Category"],
            "space_1": row["Space 1"],
            "space_2": row["Space 2"],
            "as_built_mm": row["As-built (mm)"],
            "profile": row["Profile"] if isinstance(row["Profile"], str) else "",
            "given_addition_mm": row["Corrosion addition (mm)"],
            "grade": row["Grade"],
            "length_m": row["Length (m)"],
            "ends": tuple(row[f"{end} (m)"] for end in ("y1", "z1", "y2", "z2")),
            "radius_m": row["Radius (m)"],
            "frame_spacing_m": row["Frame spacing (m)"],
            "zone": row["Zone"],
        }
        for row in sheets["Members"].merge(sheets["Geometry"]).to_dict("records")
    ]
    loads = {"swbm_hog_knm": 3.9e6, "swbm_sag_knm": -3.1e6, "swsf_kn": 95_000.0}
    return design(
        rows,
        {"x_m": 140.0, "span_m": 2.7, **loads},
        ship_type="bulk carrier",
        rule_set="csr",
        notation="BC-A",
        rule_length_m=280.0,
        breadth_m=45.0,
        depth_m=24.7,
        draught_m=18.2,
        block_coefficient=0.85,
    )


@cache
def capesize_condition(year):
    survey = pd.read_excel(DATA / f"capesize-survey-{year}.xlsx", header=6, engine="calamine")
    means = survey.groupby(["Member", "Side", "Part"])["Gauged (mm)"].mean()
    keys = capesize().parts[["member", "side", "part"]].itertuples(index=False, name=None)
    return condition(capesize(), [means.get(key, math.nan) for key in keys])
