"""How soon a ship needs attention, and why. What is not known never ranks as fine."""

from collections.abc import Mapping
from datetime import date
from enum import StrEnum
from typing import Any

from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status

Row = Mapping[str, Any]  # of `fleet.SHIPS`, with dates as ISO text


class Urgency(StrEnum):
    """Most urgent first."""

    ACT = "act now"
    WATCH = "watch"
    NOT_KNOWN = "not known"
    PARTLY_KNOWN = "partly known"
    NONE = "no action"


def urgency(row: Row, parts_by_year: Mapping[int, float], missed: str, today: date) -> Row:
    """The ship's `urgency` and its `reason`.

    `missed` names a special survey that has closed with no gauging on record since it opened.
    """
    renew, substantial = row[Status.RENEW], row[Status.SUBSTANTIAL]
    no_limit, ungauged = row[Status.NO_LIMIT], row[Status.NOT_GAUGED]
    gauged = renew + substantial + no_limit + row[Status.ACCEPTABLE]
    deferred, late = row["deferred"], row["conditions_overdue"]
    renew, no_limit, accepted = (
        renew - deferred * (not late),
        no_limit - row["accepted"],
        row["accepted"],
    )
    of_class = ("condition of class is", "conditions of class are")
    findings, unmatched = row["open_findings"], row["unmatched"]
    next_year = int(row.get("next_gauging_due", "0")[:4])
    year = max(next_year, today.year)
    ahead = round(sum(parts for when, parts in parts_by_year.items() if when <= year))
    reasons = {
        Urgency.ACT: [
            (row["girder"] == "fails", "The hull girder fails a criterion."),
            (renew, f"{counted(renew, 'part', 'parts')} must be renewed."),
            (late, f"{counted(late, *of_class)} overdue or lapsed."),
        ],
        Urgency.WATCH: [
            (deferred, f"The renewal of {counted(deferred)} is deferred."),
            (
                row["conditions"],
                f"{counted(row['conditions'], *of_class)} due, from {row['condition_due']}.",
            ),
            (findings, f"{counted(findings, 'finding is', 'findings are')} open."),
            (
                substantial,
                f"{counted(substantial, 'part shows', 'parts show')} substantial corrosion.",
            ),
            (
                ahead,
                f"About {counted(ahead, 'part', 'parts')} will need renewing by the end of {year}.",
            ),
        ],
        Urgency.NOT_KNOWN: [
            (not gauged, "Nothing has been gauged."),
            (
                no_limit,
                f"{counted(no_limit, 'gauged part has', 'gauged parts have')} no known limit.",
            ),
            (missed, f"No gauging is on record for {missed}."),
        ],
        Urgency.PARTLY_KNOWN: [
            (accepted, f"{counted(accepted, 'part is', 'parts are')} accepted by the surveyor."),
            (ungauged, f"{counted(ungauged, 'part has', 'parts have')} not been gauged."),
            (
                unmatched,
                f"{counted(unmatched, 'part is', 'parts are')} not matched to the ship model.",
            ),
            (row["girder"] == "not known", "The hull girder is not known."),
            (not next_year, "Its survey dates are not known, so its gaugings may be out of date."),
            (not parts_by_year, "Its wastage cannot be forecast."),
        ],
        Urgency.NONE: [(True, "Every part is acceptable, and the hull girder passes.")],
    }
    level = next(level for level in Urgency if any(found for found, _ in reasons[level]))
    said = [words for found, words in reasons[level] if found]
    return {"urgency": level.value, "reason": " ".join(said)}


def rank(row: Row) -> tuple[Any, ...]:
    """Within a level: a failing girder, the most steel at fault, gaps, then the thinnest part."""
    return (
        list(Urgency).index(row["urgency"]),
        row["girder"] != "fails",
        *(-row[name] for name in (Status.RENEW, "open_findings", Status.SUBSTANTIAL)),
        list(Status).index(row["status"]),
        not row[Status.NOT_GAUGED],
        -(row.get("most_allowance_used") or 0),
    )
