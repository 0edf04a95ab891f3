"""Which of a ship's verdicts changed when her readings were given their locations, and why."""

from dataclasses import replace
from typing import Any

import pandas as pd

from monitor.condition.matching import matched_part_ids
from monitor.usecases.assess.assessment import Assessment, assess_facts
from monitor.usecases.assess.girder import girder_verdict
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.terms import SECTION_FORMS, STATUS_WORDS, Status

_NAMED = 5
_GIRDER = {True: "passes", False: "fails", None: "is not known"}


def changed_verdicts(old: Facts, new: Facts, summary: Any) -> list[str]:
    """Sentences. `old` has no locations, and `summary` is the stored one, if there is any."""
    if new.readings.empty:
        return []
    now, rows = assess_facts(new), _with_old_places(new)
    was = _with_only(old, new, _not_cleared(rows)).parts.status.reindex(now.parts.index)
    doubted = (now.parts.doubt != "") & (now.parts.status == Status.NO_LIMIT)
    changed = now.parts.assign(was=was)[doubted | (was.notna() & (was != now.parts.status))]
    said = [f"The verdict has changed for {counted(len(changed))}."] * bool(len(changed))
    parts: list[Any] = list(changed.head(_NAMED).itertuples())
    said += [
        f"{called(part)} is now '{STATUS_WORDS[part.status]}'. "
        + (part.note or "A reading or a renewal now counts only at its own location.")
        for part in parts
    ]
    at_sections = rows.place.str.startswith("frame")
    before = girder_verdict(_with_only(old, new, rows.latest | at_sections)).passed
    if summary:
        before = {"passes": True, "fails": False}.get(summary.get("girder"))
    if (after := girder_verdict(now)).passed != before:
        said.append(
            f"The hull girder now {_GIRDER[after.passed]}. Each frame is judged on all that is in "
            f"force there, by criteria that have been corrected against the rules. {after.summary}"
        )
    return said


def _with_old_places(facts: Facts) -> pd.DataFrame:
    """The readings, with the only places that were told apart: a plate's end, and a section."""
    days = facts.files.merge(facts.surveys[["survey_id", "date"]]).set_index("file_id").date
    rows = facts.readings.assign(date=facts.readings.file_id.map(days))
    end = rows.point.str.extract(r"(?i)^(f(?=orward|wd|ore)|a(?=ft))")[0].str.lower()
    frame = facts.locations.at_frame_from.iloc[rows.location_id].set_axis(rows.index)
    sectional = rows.named_id.map(facts.parts.form).isin(SECTION_FORMS)
    sectional |= rows.point.str.contains("^(?:transverse )?section", case=False)
    place = ("frame " + frame.where(sectional).astype(str)).fillna(end.astype(str)).fillna("")
    rows = rows.assign(part_id=rows.named_id.map(matched_part_ids(facts)), place=place)
    rows["read_on"] = rows.date.where(rows.gauged_mm.notna())
    return rows.assign(latest=~(rows.date < _last(rows.read_on, rows, "kind")))


def _last(days: "pd.Series[Any]", rows: pd.DataFrame, *keys: str) -> "pd.Series[Any]":
    return days.groupby([rows[key] for key in ("part_id", *keys)]).transform("max")


def _not_cleared(rows: pd.DataFrame) -> "pd.Series[bool]":
    """Any later gauging cleared a reading, unless both were at places and those differed."""
    no_place = ~(rows.place != "").groupby([rows.part_id, rows.date]).transform("any")
    cleared = rows.date < _last(rows.read_on, rows, "kind", "place")
    cleared |= rows.date < _last(rows.read_on.where(no_place), rows, "kind")
    return rows.latest | ((rows.place != "") & ~cleared)


def _with_only(old: Facts, new: Facts, kept: "pd.Series[bool]") -> Assessment:
    """With renewals of whole parts, and all of a file's readings of one Point averaged."""
    readings = new.readings[kept]
    points, named = readings.groupby(["file_id", "named_id", "point", "kind"]), readings.point != ""
    readings = readings.assign(
        point_no=(points.ngroup() + 1).where(named, 0),
        location_id=points.location_id.transform("first").where(named, readings.location_id),
    )
    return assess_facts(replace(new, version="", readings=readings, renewals=old.renewals))
