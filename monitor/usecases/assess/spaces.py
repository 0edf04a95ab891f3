"""Which hold or tank a part is filed under."""

from collections.abc import Collection

import pandas as pd

from monitor.planning.inserts import NO_SPACE
from monitor.usecases.assess.assessment import Assessment
from monitor.vocabulary.terms import SpaceType

_OUTSIDE = (SpaceType.SEA, SpaceType.ATMOSPHERE)


def _outside(assessment: Assessment) -> list[str]:
    spaces = assessment.design.spaces
    return spaces.space[spaces["type"].isin(_OUTSIDE)].tolist()


def space_of(assessment: Assessment, wanted: Collection[str] = ()) -> "pd.Series[str]":
    """One space for each part: a `wanted` one that it faces, else one inside the ship."""
    first, second = assessment.parts.space_1, assessment.parts.space_2
    no_use = ["", *_outside(assessment)]
    inside = first.mask((first == "") | (first.isin(no_use) & ~second.isin(no_use)), second)
    return inside.mask(second.isin(wanted), second).mask(first.isin(wanted), first)


def spaces_of_parts(assessment: Assessment) -> pd.DataFrame:
    """A row, by part id, for each space inside the ship that a part faces."""
    parts, outside = assessment.parts, _outside(assessment)
    first, second = (
        parts[name].mask(parts[name].isin(outside), "") for name in ("space_1", "space_2")
    )
    alone = (first == "") & (second == "")
    # Forms TM1 to TM3 name no space, and their deck should not be rated with their bottom.
    unplaced = (f"{NO_SPACE}: " + parts["category"]).str.removesuffix(": ")
    faces = pd.concat([first.mask(alone, unplaced), second[second != first]])
    return pd.DataFrame({"space": faces[faces != ""]}).join(parts["status"])
