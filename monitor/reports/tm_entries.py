"""The latest survey's figures as entries for the TM forms: each with its form, mark and remark."""

import re

import numpy as np
import pandas as pd

from monitor.condition.locations import listed
from monitor.condition.verdicts import own_status
from monitor.reports.blocks import day
from monitor.reports.condition.common import in_number_order, located
from monitor.rules.bands import CSR_RULES, NET_RULES, Rank, Rule
from monitor.surveys.held import latest_survey
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.intake.settling import unreached
from monitor.vocabulary.arrays import settled
from monitor.vocabulary.locations import Location
from monitor.vocabulary.terms import (
    CSR_RULE_SETS,
    STATUS_RANK,
    Category,
    Mark,
    Part,
    ReadingKind,
    ShipType,
    Status,
)

S31_FORM = "TM7 S31"
_TOPSIDE = (Category.DECK, Category.SHEER_STRAKE)
_SHELL = (Category.KEEL, Category.BOTTOM, Category.BILGE, Category.SIDE_SHELL)
# As a bulk carrier's forms are numbered. Anything else is miscellaneous, on TM6.
_FORMS = {
    "TM1": (*_TOPSIDE, *_SHELL),
    "TM3": (
        Category.INNER_BOTTOM, Category.INNER_HULL, Category.HOPPER, Category.TOPSIDE,
        Category.LONGITUDINAL_BULKHEAD, Category.LONGITUDINAL_GIRDER, Category.STRINGER,
        Category.LONGITUDINAL,
    ),
    "TM4": (Category.FLOOR, Category.WEB_FRAME, Category.BRACKET, Category.STIFFENER),
    "TM5": (
        Category.TRANSVERSE_BULKHEAD, Category.CORRUGATED_BULKHEAD, Category.LOWER_STOOL,
        Category.UPPER_STOOL,
    ),
    "TM7": (Category.HOLD_FRAME,),
}  # fmt: skip
# What a family has no form for goes on the nearest that it has.
_INSTEAD = {
    **{family: {"TM7": "TM4"} for family in ("DSBC", "DHT", "T")},
    "G": {"TM4": "TM6", "TM7": "TM6"},
}
_END = re.compile(r"(?:(?P<forward>forward|fwd|fore)|aft|after)(?: \d+)?", re.IGNORECASE)
# Neither a ditto mark nor an ordinal that is read with the rows around it.
_KEPT_AS_WRITTEN = re.compile(
    r"\d+(?:st|nd|rd|th) (?:forward|aft)$|(?!\d+ ?(?i:st|nd|rd|th)\b)(?!\W*(?i:do|ditto)\W*$).*\w"
)
_WRITTEN = ["part_id", "point", "gauged_mm", "mark", "note"]
_CUT_OUT = "Since cut out: see the sheet Renewals"
_NOT_NEW = "The firm gave it as new steel, but it does not read so"
_SET_ASIDE = "Set aside by the surveyor"


def family(assessment: Assessment) -> str:
    """The suffix of the ship's forms; blank if her type is not known."""
    ship = assessment.particulars
    double = ship.rule_set in CSR_RULE_SETS and ship.ship_type == ShipType.OIL_TANKER
    double |= bool((assessment.parts["category"] == Category.INNER_HULL).any())
    if ship.ship_type == ShipType.BULK_CARRIER:
        return "DSBC" if double else "BC"
    if ship.ship_type == ShipType.OIL_TANKER:
        return "DHT" if double else "T"
    return "G" if ship.ship_type else ""


def of_the_survey(assessment: Assessment, rows: pd.DataFrame) -> pd.DataFrame:
    """Of all its days, less what a later one of them gauged again or gauged as new steel."""
    survey = latest_survey(assessment.surveys)
    rows = rows[rows["date"].isin(pd.to_datetime(survey.days if survey else []))]
    if not survey or len(survey.days) == 1:
        return rows
    read_on = rows["date"].where(rows["gauged_mm"].notna())
    site = [rows[name] for name in ("part_id", "location_id", "kind") if name in rows]
    again = rows["date"] < read_on.groupby(site).transform("max")
    new = rows["cut_out"] & (rows["date"] < read_on.groupby(rows["part_id"]).transform("max"))
    return rows[~again & ~new]


def _with_parts(assessment: Assessment, rows: pd.DataFrame) -> pd.DataFrame:
    parts = located(assessment).rename(columns={"note": "verdict_note"})
    parts = parts.drop(columns=["gauged_mm", "mark"])
    limits = ["renewal_mm", "substantial_mm", "corrosion_addition_mm"]
    parts[limits] = parts[limits].mask(_doubt_off_the_forms(assessment))
    rule = parts["band_rule"]
    net = assessment.particulars.rule_set in CSR_RULE_SETS
    # No report may state a limit above the thickness as built, so the limit stands alone.
    above = (parts["renewal_mm"] >= parts["as_built_mm"]) & (rule != Rule.S31)
    parts = parts.assign(
        csr=rule.isin(CSR_RULES) | ((rule == "") & net),
        as_built_mm=parts["as_built_mm"].mask(above),
        profile=parts["profile"].mask(above, ""),
        allowed_mm=settled(
            (parts["as_built_mm"] - parts["renewal_mm"]).where(~above & (rule != Rule.S31))
        ),
        addition_mm=parts["corrosion_addition_mm"].where(rule.isin([*CSR_RULES, *NET_RULES])),
        caution=_joined(
            pd.Series("Limit unchecked", index=parts.index).where(parts["unchecked"], ""),
            ("As built " + parts["as_built_mm"].astype(str) + " mm").where(above, ""),
        ),
    )
    rows = rows.join(parts, on="part_id").reset_index(drop=True)
    return rows.assign(note=_joined(rows["note"], rows["caution"]))


def _doubt_off_the_forms(assessment: Assessment) -> "pd.Series[bool]":
    """Parts in doubt for a reason that the forms do not hold, such as an earlier groove or
    figure. Beside a limit, their figures would read as acceptable."""
    parts, defects = assessment.parts, assessment.defects
    earlier = defects["part_id"].drop(of_the_survey(assessment, defects).index)
    shown = (parts["defect_status"] == Status.NO_LIMIT) & ~parts.index.isin(earlier)
    banded = parts[parts["status"] == Status.SUBSTANTIAL]
    means = of_the_survey(assessment, assessment.point_means)
    left = means[~means["cut_out"] & means["believed_mm"].notna()]
    least_mm = left.groupby("part_id")["gauged_mm"].min().reindex(banded.index, fill_value=0.0)
    cleared = (banded["lowest_mm"] < least_mm) & (least_mm >= banded["substantial_mm"])
    by_earlier = parts.index.isin(banded.index[cleared])
    # No mark can carry a condemnation of steel that was fitted after the survey.
    all_new = parts.index.isin(means["part_id"][means["cut_out"]]) & ~parts.index.isin(
        left["part_id"]
    )
    condemned = all_new & (parts["status"] != parts["computed_status"])
    return ((parts["status"] == Status.NO_LIMIT) & ~shown) | by_earlier | condemned


def _joined(first: "pd.Series[str]", second: "pd.Series[str]") -> "pd.Series[str]":
    first, second = first.astype(str), second.astype(str)
    return (first + second).mask((first != "") & (second != ""), first + "; " + second)


def general_entries(assessment: Assessment) -> pd.DataFrame:
    """A row a figure, with its part's columns and `form`, `end`, `band`, `order` and `sign`."""
    rows = _as_gauged(assessment)
    rows = pd.concat([rows, _unreached(assessment, rows["part_id"])])
    rows = _with_parts(assessment, rows)
    if rows.empty:
        return rows
    # Figures that share a point would be read back as spots of one figure.
    again = rows.groupby(["part_id", "point"]).cumcount()
    numbered = rows["point"] + ", reading " + (again + 1).astype(str)
    rows = _placed(assessment, _marked(assessment, rows))
    return rows.assign(point=rows["point"].mask((again > 0) & (rows["point"] != ""), numbered))


def points_of(assessment: Assessment, location_ids: "pd.Series[int]") -> "pd.Series[str]":
    """Points that read back as these locations."""

    def point(location: Location) -> str:
        section = "Section " * bool(location.frames and not location.at_section)
        space = f" (in {location.at_space})" * bool(location.at_space)
        return (section + location.point + space).strip()

    points = list(map(point, listed(assessment.state.locations)))
    return pd.Series(pd.array(points, dtype=str).take(location_ids.to_numpy()), location_ids.index)


def _as_gauged(assessment: Assessment) -> pd.DataFrame:
    """Each point mean, and each row with no figure. What a surveyor has set aside, and a mark of
    renewal that did not count, are only remarked on."""
    readings = of_the_survey(assessment, assessment.readings)
    readings = readings[readings["kind"] == ReadingKind.GENERAL]
    means = of_the_survey(assessment, assessment.point_means)
    read = assessment.readings.iloc[means["row"]].assign(
        gauged_mm=means["gauged_mm"].to_numpy(), mark=means["mark"].to_numpy()
    )
    rows = pd.concat([read, readings[readings["gauged_mm"].isna()]], ignore_index=True)
    aside = rows["set_aside"]
    not_new = (rows["mark"] == Mark.RENEWED) & (rows["steel_id"] == 0)
    was_mm = rows["gauged_mm"][aside].dropna().map(": {:g} mm".format).astype(str)
    said = pd.Series("", rows.index).mask(rows["cut_out"], _CUT_OUT).mask(not_new, _NOT_NEW)
    note = _joined(rows["note"].mask(aside | not_new, ""), said)
    return rows.assign(
        point=points_of(assessment, rows["location_id"]),
        gauged_mm=rows["gauged_mm"].mask(aside),
        mark=rows["mark"].mask(aside | not_new, ""),
        note=note.mask(aside, _SET_ASIDE + was_mm.reindex(rows.index, fill_value="")),
    )[[*_WRITTEN, "location_id", "cut_out"]]


def _unreached(assessment: Assessment, part_ids: "pd.Series[int]") -> pd.DataFrame:
    """What an earlier survey condemned on these parts, and this one did not reach. It is marked
    at its own location, and has no figure, since the forms bear this survey's date."""
    rows = unreached(assessment)
    survey = latest_survey(assessment.surveys)
    earlier = ~rows["date"].isin(pd.to_datetime(survey.days if survey else []))
    rows = rows[earlier & rows["part_id"].isin(part_ids)]
    notes = [
        f"Not reached since {day(on)}"
        + (f": {kind} reading of {mm:g} mm".replace("general ", "") if mm == mm else "")
        for on, kind, mm in zip(rows["date"], rows["kind"], rows["lowest_mm"], strict=True)
    ]
    rows = rows.assign(
        point=points_of(assessment, rows["location_id"]),
        gauged_mm=np.nan,
        mark=rows["mark"].where(rows["mark"] == Mark.HOLED, Mark.TO_RENEW.value),
        note=pd.array(notes, dtype=str),
    )
    return rows[[*_WRITTEN, "location_id"]].assign(cut_out=False)


def _marked(assessment: Assessment, rows: pd.DataFrame) -> pd.DataFrame:
    """Each figure is marked on its own, as UR Z10 asks. A verdict that the figures alone do not
    give is carried by the lowest of them, with its reason."""
    own = (
        own_status(rows, rows["gauged_mm"], rows["mark"]).map(STATUS_RANK).to_numpy(dtype=np.int64)
    )
    verdict = rows["status"].map(STATUS_RANK).astype(int)
    left = ~rows["cut_out"]
    by_readings = pd.Series(own).where(left).groupby(rows["part_id"]).transform("min")
    by_defect = rows["part_id"].isin(of_the_survey(assessment, assessment.defects)["part_id"])
    by_defect &= rows["defect_status"] == rows["status"]
    carries = _lowest(rows[left]).reindex(rows.index, fill_value=False)
    carries &= (verdict < by_readings) & (verdict <= Rank.NO_LIMIT)
    own = np.where(carries & ~by_defect, verdict, own)
    firm = rows["mark"]
    sign = np.select(
        [firm == Mark.HOLED, own == Rank.RENEW, firm.isin([Mark.RENEWED, Mark.DOUBLER])],
        [firm, "R", firm],
        np.where(own == Rank.SUBSTANTIAL, "S", ""),
    )
    queried = (firm == Mark.SUBSTANTIAL) & (own > Rank.SUBSTANTIAL)
    why = rows["verdict_note"].where(carries, "").mask(queried & ~carries, "Marked S by the firm")
    return rows.assign(sign=sign, note=_joined(rows["note"], why))


def _lowest(rows: pd.DataFrame) -> "pd.Series[bool]":
    ordered = rows.sort_values("gauged_mm", kind="stable")
    return (~ordered["part_id"].duplicated()).reindex(rows.index)


def _placed(assessment: Assessment, rows: pd.DataFrame) -> pd.DataFrame:
    geometry = assessment.design.geometry.drop_duplicates("member_id").set_index("member_id")
    section = rows["member_id"].map(geometry["section"]).astype(str).fillna("")
    belt = rows["point"].str.extract(r"^Section ([^,(]*[^,( ])")[0].astype(str)
    section = belt.str.replace("Fr.", "at frame ").str.removeprefix("unnumbered ").fillna(section)
    from_tm1 = rows["form"] == "TM1"
    by_category = {category.value: form for form, own in _FORMS.items() for category in own}
    form = rows["category"].map(by_category).fillna("TM6")
    form = form.mask((form == "TM1") & (rows["part"] != Part.PLATE), "TM3")
    form = form.mask((form == "TM6") & (section != ""), "TM3")
    ends = {point: _END.fullmatch(point) for point in rows["point"].unique()}
    end = rows["point"].map(
        {point: ("forward" if it["forward"] else "aft") if it else "" for point, it in ends.items()}
    )
    by_ends = (end != "").groupby(rows["member_id"]).transform("any")
    at_section = (form == "TM1") & (section != "") & ~by_ends
    form = form.mask(at_section, "TM2(ii)")
    form = form.mask(at_section & rows["category"].isin(_TOPSIDE), "TM2(i)")
    form = (
        rows["form"].where(rows["form"] != "", form).replace(_INSTEAD.get(family(assessment), {}))
    )
    form = form.mask((rows["band_rule"] == Rule.S31) & ~rows["csr"], S31_FORM)
    sectional = form.str.match("TM[23]") & (section != "")
    in_space = form.isin(["TM4", "TM5", "TM7", S31_FORM])
    label = in_space.map({True: "Tank/hold description: ", False: "Location of structure: "})
    band = label.astype(str) + rows["space"].mask(sectional, "transverse section " + section)
    rows = rows.assign(form=form, band=band, end=end.where(form == "TM1", ""))
    return _by_strake(rows, from_tm1)


def _by_strake(rows: pd.DataFrame, from_tm1: "pd.Series[bool]") -> pd.DataFrame:
    """TM1 is read back as strake and plate position, so a name must come out of the two intact.

    One that would not is left to the sheet of further points, where names are taken as written.
    """
    plate = rows["label"].mask(rows["member"] == rows["group"] + " / " + rows["item"], rows["item"])
    straked = from_tm1 & (rows["member"] == rows["group"] + " / " + plate)
    written = plate.where(straked, rows["member"])
    intact = (straked | ~from_tm1) & written.map(
        {name: bool(_KEPT_AS_WRITTEN.match(name)) for name in written.unique()}
    )
    by_ends = intact & (rows["end"] != "")
    straked &= by_ends
    plating = rows["category"].where(rows["category"].isin(_FORMS["TM1"]), "other plating")
    # A strake's name alone would be read back as the heading of a strake.
    plating = plating.replace(Category.SHEER_STRAKE.value, "sheer strake plating")
    band = rows["band"].mask(rows["form"] == "TM1", plating.str.capitalize())
    band = band.mask(straked, "Strake position: " + rows["group"])
    return rows.assign(
        end=rows["end"].where(by_ends, ""),
        member=written.where(by_ends, rows["member"]),
        band=band,
        # A strake's heading holds for all the rows below it, so the other plates come first.
        order=straked.astype(str) + in_number_order(band),
    )


def defect_entries(assessment: Assessment) -> pd.DataFrame:
    """The pit, edge and groove readings in force from the latest survey. A part's verdict on
    them is carried by the lowest."""
    defects = of_the_survey(assessment, assessment.defects)
    defects = defects.assign(point=points_of(assessment, defects["location_id"]))
    rows = _with_parts(assessment, defects[[*_WRITTEN, "kind", "intensity_pct", "extent_mm"]])
    carries = _lowest(rows) & (rows["defect_status"] != Status.ACCEPTABLE)
    signs = rows["defect_status"].map({Status.RENEW.value: "R", Status.SUBSTANTIAL.value: "S"})
    return rows.assign(
        sign=signs.where(carries).fillna(rows["mark"].replace(Mark.TO_RENEW.value, "R")),
        note=_joined(rows["note"], rows["verdict_note"].where(carries, "")),
    )
