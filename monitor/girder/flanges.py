"""The flange areas of UR Z10 Annex III, also for a section that has readings but no geometry."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from monitor.girder import inputs
from monitor.girder.annex_criteria import Z10_STRENGTH, annex_scope
from monitor.girder.build import full_names
from monitor.girder.checks import Check, judge, known, sentences, share_words
from monitor.girder.criteria import FLANGES, KEPT_SHARE
from monitor.girder.csr_criteria import CSR_GLOBAL
from monitor.girder.faults import listed
from monitor.girder.measured import (
    BY_DOUBLERS,
    DOUBLER_SHARE,
    LEAST_SHARE,
    believed,
    fill_from_like_members,
    lapsed,
    last_gauged,
    original_and_gauged,
    outdated,
    stale_words,
    straps,
    too_few,
)
from monitor.girder.zones import BOTTOM_PLATING
from monitor.vocabulary.arrays import Floats, settled
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.ships import Particulars
from monitor.vocabulary.terms import CSR_RULE_SETS, Category, Part

_LONGITUDINAL = re.compile(r"\blong(?:i|l|itudinal)?s?\b|\b[db]l\b", re.IGNORECASE)
_DECK = re.compile(r"deck|\bdk\b|\bdl\b", re.IGNORECASE)
_BOTTOM = re.compile(r"bottom|keel|\bb(?:t|ot)?tm\b|\bbl\b", re.IGNORECASE)
_ELSEWHERE = re.compile(
    r"inner|\binn\b|double|tween|second|2nd deck|cross|girder|bulkhead|bhd|bilge|slop|hopper|side",
    re.IGNORECASE,
)
# Words that say where a longitudinal lies, and not what it stands on.
_WHEREABOUTS = re.compile(
    r"(?:top\W?side|slop|hopper(?: side)?|double\W?bottom|side)"
    r"(?: ballast| w\W?b\W?)? ?t(?:an)?ks?\b"
    r"|\bin (?:the )?double\W?bottom|\b(?:port|starboard|stbd|[ps])\W* side\b",
    re.IGNORECASE,
)
_TOPSIDE = re.compile(r"top\W?side", re.IGNORECASE)


@dataclass(frozen=True)
class FlangeArea:
    """NaN is not known."""

    flange: str
    as_built_m2: float
    measured_m2: float
    in_doubt: bool  # it may fail, but not pass


@dataclass(frozen=True)
class AreaTest:
    areas: tuple[FlangeArea, ...]
    checks: tuple[Check, ...]
    shares: dict[str, float]  # the known share of each flange's area
    gauged_share: float | None  # of both together
    gauged_on: date | None


def flange_of(parts: pd.DataFrame) -> list[str]:
    """`deck`, `bottom` or blank: the plating by its category, a longitudinal by its name."""
    return [flange or "" for flange in _flange_if_known(parts)]


def _flange_if_known(parts: pd.DataFrame) -> list[str | None]:
    columns = ["inputs", "category", "form", "member", "label", "group", "profile"]
    found = []
    flange: str | None
    for given, category, form, member, label, group, profile in parts[columns].to_numpy():
        words = label or member
        if not (_DECK.search(words) or _BOTTOM.search(words) or _ELSEWHERE.search(words)):
            words = f"{group} {words}"
        longitudinal = category == Category.LONGITUDINAL or profile or _LONGITUDINAL.search(words)
        if told := inputs.FLANGE.of(given):
            flange = "" if told == "none" else str(told)
        elif category == Category.DECK or (form == "TM2(i)" and not category):
            flange = "" if "sheer" in label.casefold() else "deck"
        elif category in BOTTOM_PLATING:
            flange = "bottom"
        elif longitudinal:
            flange = _by_name(words)
        else:
            flange = None if category in ("", Category.OTHER) else ""
        found.append(flange)
    return found


def _by_name(words: str) -> str | None:
    stands_on = _WHEREABOUTS.sub(" ", words)
    if _ELSEWHERE.search(stands_on):
        return ""
    if _DECK.search(stands_on):
        return "deck"
    if _BOTTOM.search(stands_on):
        return "" if _TOPSIDE.search(words) else "bottom"  # that tank's bottom is its slope
    return None


def _breadths_m(parts: pd.DataFrame) -> Iterator[tuple[float, float]]:
    """For each part: the breadth that wastes with it, and its as-built area."""
    flanged = set(parts.loc[parts["part"] == Part.FLANGE, "member_id"])
    columns = ["member_id", "part", "profile", "breadth_m", "as_built_mm"]
    for member_id, part, text, breadth_m, as_built_mm in parts[columns].to_numpy():
        try:
            profile = parse_profile(text)
        except ValueError:
            # A member has one breadth: it cannot be both its web's and its flange's.
            breadth_m = math.nan if part == Part.FLANGE else breadth_m
            yield breadth_m, breadth_m * as_built_mm / 1000
            continue
        height_m, flange_m = profile.web_height_mm / 1000, profile.flange_breadth_mm / 1000
        if part == Part.FLANGE:
            yield flange_m, flange_m * as_built_mm / 1000
        elif member_id in flanged:
            yield height_m, height_m * as_built_mm / 1000
        else:
            yield (
                height_m + flange_m,
                (height_m * as_built_mm + flange_m * profile.flange_mm) / 1000,
            )


def area_test(ship: Particulars, parts: pd.DataFrame) -> AreaTest:
    """`parts` are those of one section, with the columns of DESIGN_PARTS and CONDITION."""
    parts, left_out = believed(parts.assign(name=full_names(parts)))
    parts = parts.assign(zone=flange_of(parts), stale=outdated(parts), lapsed=lapsed(parts))
    untold = parts.loc[[flange is None for flange in _flange_if_known(parts)]]
    if len(untold):
        wanted = f"a Category or {inputs.FLANGE.label}"
        left_out = sentences(
            left_out, f"These count in neither flange until you give {wanted}: {_named(untold)}."
        )
    found = [_flange(ship, parts[parts["zone"] == flange], flange, left_out) for flange in FLANGES]
    areas, checks, shares = (tuple(each) for each in zip(*found, strict=True))
    if ship.rule_set in CSR_RULE_SETS:
        reason = "They need the section drawn on the Geometry sheet."
        name = "CSR zone and modulus criteria"
        nan = math.nan
        checks += (
            judge(name, nan, nan, "", CSR_GLOBAL, at_least=True, decides=True, unknown=reason),
        )
    weights = np.array([area.as_built_m2 for area in areas])
    overall = float(weights @ shares / weights.sum())
    by_flange = {
        f"{f} flange": s for f, s in zip(FLANGES, shares, strict=True) if not math.isnan(s)
    }
    return AreaTest(areas, checks, by_flange, known(overall), last_gauged(parts))


def _named(parts: pd.DataFrame) -> str:
    return listed(parts["name"].tolist(), 3)


def _flange(
    ship: Particulars, parts: pd.DataFrame, flange: str, left_out: str
) -> tuple[FlangeArea, Check, float]:
    breadth_m, area_m2 = np.array(list(_breadths_m(parts)), dtype=np.float64).reshape(-1, 2).T
    as_built_mm = parts["as_built_mm"].to_numpy(dtype=np.float64)
    gauged_mm = parts["gauged_mm"].to_numpy(dtype=np.float64)
    evidence = original_and_gauged(parts) & ~np.isnan(as_built_mm)
    thickness_mm = fill_from_like_members(parts, gauged_mm, evidence)
    doubler_mm = DOUBLER_SHARE * parts["doubler_mm"].fillna(0.0).to_numpy(dtype=np.float64)
    thickness_mm += doubler_mm
    stiffener = (parts["category"] == Category.LONGITUDINAL) | (parts["part"] != Part.PLATE)
    plating = parts["category"].isin([Category.DECK, *BOTTOM_PLATING])
    stiffener |= (parts["form"] == "TM3") & ~plating

    unknown = sentences(
        f"No member is known to be {flange} plating. Give the strakes their Category, or set "
        f"'{inputs.FLANGE.label}'." * bool(stiffener.all()),
        _lacking(parts, breadth_m, "Breadth (m) or Profile"),
        _lacking(parts, as_built_mm, "as-built thickness"),
        f"No original steel was gauged in the {flange} flange."
        * bool(np.isnan(thickness_mm).any() and not evidence.any()),
    )
    built_m2 = math.nan if stiffener.all() else float(area_m2.sum())
    measured_m2 = built_m2 - float((as_built_mm - thickness_mm) @ breadth_m) / 1000
    share = float(area_m2[~np.isnan(gauged_mm)].sum()) / built_m2
    plating_m, limit_m2 = float(breadth_m[~stiffener].sum()), KEPT_SHARE * built_m2
    patches_m2 = float(np.where(straps(parts), 0.0, doubler_mm) @ breadth_m) / 1000
    by_patches = settled(measured_m2 - patches_m2) < settled(limit_m2) <= settled(measured_m2)
    lapsed_share = float(area_m2[parts["lapsed"]].sum()) / built_m2
    doubt = too_few(share, f"{flange} flange", lapsed_share) or _too_narrow(ship, flange, plating_m)
    doubt = "" if unknown else doubt or BY_DOUBLERS * bool(by_patches)
    notes = [left_out, annex_scope(ship)]
    if unknown and evidence.any():
        worst = np.nanmax(1 - gauged_mm / as_built_mm)
        notes.insert(0, f"The greatest diminution of a gauged part is {max(worst, 0):.1%}.")
    if not unknown:
        notes[:0] = [
            f"The diminution is {1 - measured_m2 / built_m2:.1%} of the as-built area.",
            f"The plating that is listed is {plating_m:.1f} m wide in all.",
            f"{share_words(share)} of the flange was gauged." * (LEAST_SHARE <= share < 1 - 1e-9),
            stale_words(float(area_m2[parts["stale"]].sum()) / built_m2, "flange"),
            "No longitudinal is listed, so this is the plating alone." * (not stiffener.any()),
            "The modulus may still be enough: draw the section on the Geometry sheet to find out."
            * (measured_m2 < limit_m2),
        ]
    check = judge(
        f"{flange.capitalize()}: flange area",
        measured_m2,
        limit_m2,
        "m2",
        Z10_STRENGTH,
        at_least=True,
        decides=True,
        unknown=unknown,
        doubt=doubt,
        note=sentences(*notes),
    )
    return FlangeArea(flange, built_m2, measured_m2, bool(doubt)), check, share


def _too_narrow(ship: Particulars, flange: str, plating_m: float) -> str:
    """A bottom, and a tanker's deck, span the ship. Other decks may be mostly hatch."""
    spans = flange == "bottom" or ship.is_tanker
    if not (spans and ship.breadth_m and plating_m < LEAST_SHARE * ship.breadth_m):
        return ""
    return (
        f"The {flange} strakes cover under half of the ship's {ship.breadth_m:g} m breadth. "
        "List them all, port and starboard, on the Members sheet."
    )


def _lacking(parts: pd.DataFrame, sizes: Floats, what: str) -> str:
    lacking = ~(sizes > 0)
    if not lacking.any():
        return ""
    return f"No {what} is given for {_named(parts[lacking])}. Give it in the ship model."
