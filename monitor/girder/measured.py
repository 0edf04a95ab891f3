"""The measured state: gauged thicknesses, with estimates for the parts that were not gauged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from monitor.girder import inputs
from monitor.girder.checks import share_words
from monitor.girder.faults import listed
from monitor.girder.model import SectionModel
from monitor.vocabulary.arrays import Bools, Floats
from monitor.vocabulary.grades import most_rolled_mm, yield_mpa
from monitor.vocabulary.tables import CONDITION
from monitor.vocabulary.terms import ONE_SURVEY_DAYS, Mark, Part

DOUBLER_SHARE = 0.9  # of a doubler added after building: ClassNK Part C, C15.2.3-2
WHOLE_SECTION = "section"
# UR Z10 has every member gauged. Letting estimates stand for up to half is our own allowance.
LEAST_SHARE = 0.5
BY_DOUBLERS = (
    "It is met only by doublers. If class accepts them as continuous straps, set "
    f"'{inputs.STRAP.label}' on the Members sheet."
)
_TELL_APART = (
    "To tell the sections apart, give each its Frame and gauge it on forms TM2 and TM3, or give "
    "each reading a Frame."
)
BY_OTHER_SECTIONS = f"It may be met only by readings of another section. {_TELL_APART}"
# Five years, and the 15 months over which a special survey may be spread: an older reading has
# missed one.
_CYCLE_DAYS = 1826 + 456
# From the closest likeness to the loosest.
_LIKENESS = (
    ("plating", "category", "zone", "spaces", "part"),
    ("plating", "category", "zone"),
    ("plating", "zone"),
    ("zone",),
    ("plating", "category"),
    ("plating",),
    (),
)


@dataclass(frozen=True)
class Measured:
    """A section on a day. `thickness_mm` is None when nothing in it shows how it has wasted."""

    model: SectionModel  # with the grades of renewed steel, and doublers
    thickness_mm: Floats | None  # includes the share of doublers that counts
    spread_mm: Floats  # from mean to lowest reading, where they may be of different sections
    known: Bools  # gauged or renewed, so not estimated
    shares: dict[str, float]  # known share of the as-built area: of `WHOLE_SECTION` and each region
    stale_shares: dict[str, float]  # and the share whose readings date from before the last survey
    lapsed_shares: dict[str, float]  # of that, what is over a survey cycle older
    gauged_on: date | None  # of its latest reading
    blind: frozenset[str]  # the regions without a reading of their own
    assumptions: tuple[str, ...]


def fill_from_like_members(parts: pd.DataFrame, thickness_mm: ArrayLike, evidence: Bools) -> Floats:
    """Give each NaN the mean loss, in mm, of the most alike parts that are `evidence`.

    `parts` is `SectionModel.parts`. Takes one state or many.
    """
    filled = np.array(thickness_mm, dtype=np.float64)
    as_built_mm = parts["as_built_mm"].to_numpy(dtype=np.float64)
    loss_mm = as_built_mm - filled
    wanted = np.isnan(np.atleast_2d(filled)).any(axis=0)
    if not wanted.any():
        return filled
    evidence = evidence & ~wanted
    traits = {name: parts[name].tolist() for name in ("category", "zone", "part")}
    traits["plating"] = [part == Part.PLATE for part in traits["part"]]
    spaces = zip(parts["space_1"].tolist(), parts["space_2"].tolist(), strict=True)
    traits["spaces"] = list(map(frozenset, spaces))
    for names in _LIKENESS:
        if not wanted.any():
            break
        kinds: dict[tuple[object, ...], int] = {}
        kind = np.array(
            [
                kinds.setdefault(tuple(traits[name][at] for name in names), len(kinds))
                for at in range(len(parts))
            ]
        )
        for one in np.intersect1d(kind[wanted], kind[evidence]):
            takers = wanted & (kind == one)
            # Steel rolled over thickness is no reason to think that its neighbours have grown.
            mean_mm = loss_mm[..., evidence & (kind == one)].mean(axis=-1, keepdims=True).clip(0)
            estimate_mm = np.maximum(as_built_mm[takers] - mean_mm, 0)
            own_mm = filled[..., takers]
            filled[..., takers] = np.where(np.isnan(own_mm), estimate_mm, own_mm)
            wanted &= ~takers
    return filled


def measured_state(
    model: SectionModel, condition: pd.DataFrame, shared: Sequence[int] = ()
) -> Measured:
    """`condition` has the columns of `tables.CONDITION`, by part id.

    `shared` are the parts whose readings may have been taken at another section.
    """
    now = condition[list(CONDITION)].reindex(model.parts.index)
    now, too_thick = believed(now.assign(**model.parts[["as_built_mm", "name"]]))
    gauged_mm = now["gauged_mm"].to_numpy(dtype=np.float64)
    known = ~np.isnan(gauged_mm)
    evidence = original_and_gauged(now)
    doubler_mm = DOUBLER_SHARE * now["doubler_mm"].fillna(0.0).to_numpy(dtype=np.float64)
    thickness_mm = fill_from_like_members(model.parts, gauged_mm, evidence) + doubler_mm
    grades = now["renewed_grade"].fillna("")
    renewed_mpa = np.array([yield_mpa(grade) for grade in grades.tolist()])
    steel_mpa = np.where(grades != "", renewed_mpa, model.yield_mpa)
    if doubler_mm.any() or not np.array_equal(steel_mpa, model.yield_mpa, equal_nan=True):
        model = replace(model, yield_mpa=steel_mpa, doubler_mm=doubler_mm)

    area_m2 = model.piece_mm(model.as_built_mm)[0] * model.region_m2_per_mm
    part = model.pieces.part
    regions = {WHOLE_SECTION: area_m2 > 0, **model.regions}
    stale = outdated(now)
    shares, stale_shares, lapsed_shares = (
        {
            name: float(area_m2[region & chosen[part]].sum() / area_m2[region].sum())
            for name, region in regions.items()
            if region.any()
        }
        for chosen in (known, stale, lapsed(now))
    )
    blind = frozenset(
        name
        for name, region in regions.items()
        if not (evidence[part[region]].any() or known[part[region]].all())
    )
    usable = not np.isnan(thickness_mm).any()
    part_share = np.bincount(part, area_m2, len(known)) / area_m2.sum()
    notes = _assumptions(model, now, known, stale, part_share) if usable else []
    mixed = now.index.isin(shared) & known
    if mixed.any():
        notes.append(
            "These members are drawn in another section too, and the mean of all their readings "
            f"counts in each: {model.named(mixed)}. {_TELL_APART}"
        )
    spread_mm = np.nan_to_num(gauged_mm - now["lowest_mm"].to_numpy(dtype=np.float64))
    return Measured(
        model=model,
        thickness_mm=thickness_mm if usable else None,
        spread_mm=spread_mm.clip(0) * mixed,
        known=known,
        shares=shares,
        stale_shares=stale_shares,
        lapsed_shares=lapsed_shares,
        gauged_on=last_gauged(now),
        blind=blind,
        assumptions=tuple(filter(None, [too_thick, *notes])),
    )


def believed(parts: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """The parts without readings that no such steel can have, and a note that names those."""
    new_mm = parts["renewed_mm"].fillna(parts["as_built_mm"])
    wrong = parts["gauged_mm"] > most_rolled_mm(new_mm)
    if not wrong.any():
        return parts, ""
    note = (
        "Thicker than the mill tolerance allows, and so taken as not gauged: "
        f"{listed(parts['name'][wrong].tolist())}. Correct the reading, or record the renewal."
    )
    blank = {name: parts[name].mask(wrong) for name in ("gauged_mm", "gauged_on")}
    return parts.assign(**blank, basis=parts["basis"].mask(wrong, "")), note


def original_and_gauged(condition: pd.DataFrame) -> Bools:
    """Renewed steel is no evidence of how much the original steel has lost."""
    gauged = (condition["basis"] == "gauging") & condition["gauged_mm"].notna()
    return (gauged & condition["renewed_on"].isna()).to_numpy(dtype=np.bool_)


def outdated(condition: pd.DataFrame, days: int = ONE_SURVEY_DAYS) -> Bools:
    """Gauged or renewed well before the latest survey of these parts, and not gauged at it."""
    dated = condition["gauged_on"]
    latest = dated.where(condition["basis"] == "gauging").max()
    return np.asarray((latest - dated).dt.days > days, dtype=np.bool_)


def lapsed(condition: pd.DataFrame) -> Bools:
    return outdated(condition, _CYCLE_DAYS)


def straps(parts: pd.DataFrame) -> Bools:
    """Whose doublers class accepts. Any other may be a short patch, which adds no strength."""
    return np.array([bool(inputs.STRAP.of(given)) for given in parts["inputs"]], dtype=np.bool_)


def too_few(share: float, region: str, lapsed_share: float = 0.0) -> str:
    """Why a region with this known share cannot pass, or blank."""
    share = max(share - lapsed_share, 0.0)
    if not share < LEAST_SHARE - 1e-9:
        return ""
    when = " in its latest survey cycle" * (lapsed_share > 0)
    return f"Only {share_words(share)} of the {region} was gauged{when}, and a pass needs half."


def stale_words(share: float, region: str) -> str:
    if not share > 0:
        return ""
    return f"{max(share, 0.01):.0%} of the {region} counts at readings older than its last survey."


def last_gauged(condition: pd.DataFrame) -> date | None:
    days = condition["gauged_on"][condition["basis"] == "gauging"].dropna()
    return days.max().date() if len(days) else None


def _assumptions(
    model: SectionModel, now: pd.DataFrame, known: Bools, stale: Bools, part_share: Floats
) -> list[str]:
    notes = []
    if not known.all():
        notes.append(
            f"{part_share[~known].sum():.1%} of the area was not gauged, and takes the mean "
            f"diminution of like members: {model.named(~known)}."
        )
    renewed = (now["basis"] == "renewal").to_numpy()
    if renewed.any():
        notes.append(
            f"{part_share[renewed].sum():.1%} of the area counts at its thickness when renewed."
        )
    if stale.any():
        notes.append(
            f"{part_share[stale].sum():.1%} of the area was not gauged at the latest survey and "
            "counts at an earlier reading or renewal, as old as "
            f"{now['gauged_on'][stale].min():%Y-%m-%d}. It may have wasted since."
        )
    if (doubled := (now["doubler_mm"] > 0).to_numpy()).any():
        notes.append(
            f"Doublers count at {DOUBLER_SHARE:.0%} of their thickness, over the member's whole "
            f"breadth, and not against buckling: {model.named(doubled)}."
        )
    if (holed := (now["mark"] == Mark.HOLED).to_numpy()).any():
        names = listed(model.parts["name"][holed].tolist())
        notes.append(f"Holes are not deducted. Reported as holed: {names}.")
    return notes
