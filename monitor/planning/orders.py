"""The plate and the profiles to order for a steel list."""

import pandas as pd

from monitor.vocabulary.tables import NUMBER, TEXT, WHOLE, Columns, table

# Finished sizes, with no allowance for offcuts. Sums leave out what has no dimensions.
_COUNTS: Columns = {"pieces": WHOLE, "unweighed": WHOLE, "mass_kg": NUMBER}
PLATES: Columns = {
    "grade": TEXT,
    "insert_mm": NUMBER,
    "area_m2": NUMBER,
    "longest_m": NUMBER,
    "broadest_m": NUMBER,
    **_COUNTS,
}
PROFILES: Columns = {
    "grade": TEXT,
    "profile": TEXT,
    "thickness": TEXT,  # of the web, then the flange, in mm
    "length_m": NUMBER,
    "longest_m": NUMBER,
    **_COUNTS,
}


def _summed(values: "pd.Series[float]") -> float:
    return float(values.sum(min_count=1))


def plates(items: pd.DataFrame) -> pd.DataFrame:
    """PLATES. A web or a flange with no profile is cut from plate."""
    rows = items[items["profile"] == ""]
    rows = rows.assign(
        area_m2=rows["length_m"] * rows["breadth_m"], unweighed=rows["mass_kg"].isna()
    )
    summed = rows.groupby(["grade", "insert_mm"], as_index=False, dropna=False).agg(
        area_m2=("area_m2", _summed),
        longest_m=("length_m", "max"),
        broadest_m=("breadth_m", "max"),
        pieces=("number", "size"),
        unweighed=("unweighed", "sum"),
        mass_kg=("mass_kg", _summed),
    )
    return table(PLATES, summed)


def profiles(items: pd.DataFrame) -> pd.DataFrame:
    """PROFILES. A stiffener's web and flange are one piece."""
    rows = items[items["profile"] != ""].sort_values("part", ascending=False, kind="stable")
    rows = rows.assign(thickness=[f"{mm:g}" if mm > 0 else "?" for mm in rows["insert_mm"]])
    pieces = rows.groupby("number").agg(
        grade=("grade", "max"),
        profile=("profile", "first"),
        thickness=("thickness", "/".join),
        length_m=("length_m", "first"),
        mass_kg=("mass_kg", _summed),
    )
    pieces = pieces.assign(unweighed=pieces["mass_kg"].isna())
    summed = pieces.groupby(["grade", "profile", "thickness"], as_index=False).agg(
        length_m=("length_m", _summed),
        longest_m=("length_m", "max"),
        pieces=("length_m", "size"),
        unweighed=("unweighed", "sum"),
        mass_kg=("mass_kg", _summed),
    )
    return table(PROFILES, summed)
