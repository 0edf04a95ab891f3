"""The trail's entries as sentences."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from monitor.store.people import Entry
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.terms import DecisionKind, ReadingKind

Readings = Callable[[str], pd.DataFrame]  # of a file, by its SHA-256
_MOST_NAMED = 12
# With the entry's subject, and the values before and after it.
_OPENINGS = {
    "imported survey": "Imported {subject} into the survey of {survey}",
    "imported renewals": "Imported the list {subject}, with {renewals}",
    "replaced survey file": "Replaced {subject} by {file} in the survey of {survey}",
    "withdrew survey": "Withdrew {files} from the survey of {subject}",
    "withdrew renewals": "Withdrew the list of repairs {files}",
    "withdrew limits": "Withdrew the ship's own {subject} limits",
    "signed off survey": "Signed off the survey of {subject}",
    "reopened survey": "Opened the survey of {subject} again, for revision {revision}",
    "joined surveys": "Joined the survey of {joined} to that of {subject}",
    "separated day": "Made {subject} a survey of its own, out of that of {survey}",
    "wrote summary": "Wrote in the summary of the survey of {subject}",
    "accepted": "Accepted {subject}",
    "deferred": "Deferred the repair of {subject} to {due}",
    "lifted": "Lifted the decisions on {subject}",
    "edited particulars": "Edited the particulars of {subject}",
    "confirmed matches": "Matched names",
    "undid match": "Undid the match of {subject}",
    "restored": "Restored {subject} from {file}, a backup of {backed_up_at}",
    "restored survey file": "Put {subject} back in force, as its revision was withdrawn",
    "upgraded": "Gave the readings of {subject} their locations. {changes}",
    "added user": "Added {email} as {role}",
    "changed user": "Changed the rights of {email}",
    "removed user": "Removed {email}",
}
_OF_A_PART = ("added", "closed", "confirmed", "reopened", "edited", "recorded", "withdrew")


def sentence(entry: Entry, readings: Readings) -> str:
    before, after = _values(entry.before), _values(entry.after)
    opening = _OPENINGS.get(entry.action, "")
    said = {name: _written(value) for name, value in (before | after).items()}
    if entry.action == "imported renewals":
        said["renewals"] = counted(after["renewals"], "repair")
    if opening:
        lead = opening.format_map(defaultdict(str, said, subject=entry.subject))
    else:
        joint = " on " if entry.action.startswith(_OF_A_PART) and "(" in entry.subject else " "
        lead = f"{entry.action[:1].upper()}{entry.action[1:]}{joint}{entry.subject}".strip()
    if entry.action == "replaced survey file":
        changes = _changed_readings(readings(before["sha256"]), readings(after["sha256"]))
        return f"{lead}. {_listed(changes)}." if changes else f"{lead}. No reading changed."
    if after.get("decision") == DecisionKind.CORRECTED:
        where = f" at {after.get('location')}" * ("location" in after)
        was = f"{_written(before.get('value_mm'))} mm" if before.get("value_mm") else "no reading"
        return (
            f"Corrected the reading of {entry.subject}{where} on {after['from']}, from {was} to "
            f"{said['value_mm']} mm. Reason: {said['reason'].rstrip('.')}."
        )
    changes = [
        change
        for name in before | after
        if f"{{{name}}}" not in opening and not name.endswith("sha256") and name != "reason"
        if said[name] not in (entry.subject, entry.action.rpartition(" ")[2])  # said already
        for change in _changes(name, before, after)
    ]
    reason = f" Reason: {said['reason'].rstrip('.')}." if after.get("reason") else ""
    return (f"{lead}: {_listed(changes)}" if changes else lead).rstrip(".") + f".{reason}"


def _values(value: Any) -> dict[str, Any]:
    """A table of limits is stored as rows: purpose, category, part, per cent and mm."""
    if isinstance(value, list):
        return {
            " ".join(filter(None, row[:3])): " + ".join(
                f"{limit:g}{unit}"
                for limit, unit in zip(row[3:], ("%", " mm"), strict=False)
                if limit
            )
            for row in value
        }
    return dict(value or {})


def _written(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.10g}"
    if isinstance(value, list):
        return ", ".join(map(_written, value))
    if isinstance(value, Mapping):
        named = [f"{name} {_written(own)}" for name, own in value.items()]
        return str(value.get("name") or ", ".join(named))
    return "" if value is None else str(value)


def _changes(name: str, before: Mapping[str, Any], after: Mapping[str, Any]) -> list[str]:
    old, new = before.get(name), after.get(name)
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        lead = f"{name} " * (name != "parts")
        return [lead + change for key in {**old, **new} for change in _changes(key, old, new)]
    unit = " mm" * name.endswith("_mm")
    label = name.removesuffix("_mm").replace("_", " ")
    was, now = (f"{text}{unit}" if (text := _written(it)) else "" for it in (old, new))
    if was == now:
        return []
    if was and name in after:
        return [f"{label} from {was} to {now or 'none'}"]
    if name in before and now:
        return [f"{label} set to {now}"]
    return [f"“{now or was}”" if name == "text" else f"{label} {now or was}"]


def _changed_readings(old: pd.DataFrame, new: pd.DataFrame) -> list[str]:
    was, now = _by_point(old), _by_point(new)
    changes = []
    for point in was | now:
        if point not in now:
            changes.append(f"{point}, {was[point]}, was taken out")
        elif point not in was:
            changes.append(f"{point}, {now[point]}, was added")
        elif was[point] != now[point]:
            changes.append(f"{point} changed from {was[point]} to {now[point]}")
    return changes


def _by_point(readings: pd.DataFrame) -> dict[str, str]:
    found = defaultdict(list)
    rows: list[Any] = list(readings.itertuples())
    for row in rows:
        kind = f" {row.kind}" * (row.kind != ReadingKind.GENERAL)
        point = f" at {row.point}" * bool(row.point)
        reading = "no reading" if pd.isna(row.gauged_mm) else f"{row.gauged_mm:g} mm"
        found[f"{called(row)}{kind}{point}"].append(reading)
    return {point: " and ".join(sorted(own)) for point, own in found.items()}


def _listed(changes: list[str]) -> str:
    rest = len(changes) - _MOST_NAMED
    return "; ".join(changes[:_MOST_NAMED]) + f"; and {counted(rest, 'more change')}" * (rest > 0)
