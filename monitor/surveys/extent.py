"""Whether a survey gauged the parts that a requirement means."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import pandas as pd

from monitor.surveys.extent_tables import Area, Requirement
from monitor.surveys.register import IN_SECTIONS, Register, Section
from monitor.vocabulary.arrays import Bools
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Category


class Outcome(StrEnum):
    SHORT = "short"
    CANNOT_TELL = "cannot tell"
    MET = "met"


@dataclass(frozen=True)
class Finding:
    """How a survey stands against one requirement. `missing` holds part ids."""

    requirement: Requirement
    outcome: Outcome
    detail: str
    missing: tuple[int, ...] = ()


@dataclass(frozen=True)
class SectionGauged:
    """What a survey gauged in way of a drawn section, or at a further frame along its members."""

    name: str
    section: str
    frame: float
    gauged: Bools


def check(
    register: Register,
    requirement: Requirement,
    gauged: Bools,
    places: Sequence[SectionGauged] = (),
) -> Finding:
    if requirement.area is Area.SURVEYORS_CHOICE:
        return Finding(requirement, Outcome.CANNOT_TELL, "the surveyor chooses these members")
    sure, maybe = register.steel_of(requirement.area)
    if requirement.area in IN_SECTIONS:
        chosen = register.chosen(requirement, maybe, _as_gauged(register, gauged, places))
        return _check_sections(register, requirement, chosen, gauged)
    if not maybe.any():
        return Finding(requirement, Outcome.CANNOT_TELL, "the ship model holds no such members")
    missing = maybe & ~gauged
    count = f"{int((maybe & gauged).sum()):,} of {counted(maybe.sum())} gauged"
    if (sure & ~gauged).any() or not (maybe & gauged).any():
        return Finding(requirement, Outcome.SHORT, count, register.ids(missing))
    doubt = register.doubt(requirement, sure, maybe) if missing.any() else ""
    if why := doubt or register.gap(requirement.area, maybe):
        return Finding(requirement, Outcome.CANNOT_TELL, f"{count}; {why}", register.ids(missing))
    return Finding(requirement, Outcome.MET, count)


def _as_gauged(register: Register, gauged: Bools, places: Sequence[SectionGauged]) -> list[Section]:
    """The drawn sections, then the further places: amidships if between two that are."""
    own = {place.name: place.gauged for place in places}
    drawn = {it.name: replace(it, gauged=own.get(it.name, gauged)) for it in register.sections}
    middle = pd.Series(
        [it.frame for it in register.sections if it.amidships and it.placed], dtype=float
    )
    aft, fore = middle.min(), middle.max()
    further = [
        Section(
            it.name, it.frame, drawn[it.section].parts, it.gauged, True, aft <= it.frame <= fore
        )
        for it in places
        if it.name not in drawn and it.section in drawn
    ]
    return [*drawn.values(), *further]


def _check_sections(
    register: Register, requirement: Requirement, chosen: list[Section], gauged: Bools
) -> Finding:
    sure, maybe = register.steel_of(requirement.area)
    whole = [section for section in chosen if section.gauged[section.parts & maybe].all()]
    count = f"{len(whole)} of {requirement.sections} sections gauged in full"
    if len(whole) == requirement.sections:
        if why := _no_section(register, requirement, whole):
            return Finding(requirement, Outcome.CANNOT_TELL, f"{count}; {why}")
        if sum(one.amidships and one.placed for one in whole) >= requirement.amidships:
            return Finding(requirement, Outcome.MET, count)
        why = "give the rule length and each gauged section's x, to show which lie amidships"
        return Finding(requirement, Outcome.CANNOT_TELL, f"{count}; {why}")
    missing = register.none
    for section in chosen:
        if (left := section.parts & maybe & ~section.gauged).any():
            count += f"; {left.sum():,} not gauged at {section.name}"
            missing = missing | left
    likely = sum(
        section.gauged[section.parts & sure].all() and section.gauged[section.parts & maybe].any()
        for section in chosen
    )
    most = likely + _undrawn(register, requirement.area, maybe, gauged)
    length_m = register.design.particulars.rule_length_m or 0
    if most < requirement.sections - (length_m < requirement.one_less_under_m):
        return Finding(requirement, Outcome.SHORT, count, register.ids(missing))
    why = "the ship model cannot show whether the other gauging makes up whole sections"
    if most < requirement.sections:
        why = f"under {requirement.one_less_under_m:g} m in length, one less may be accepted"
    elif not register.sections:
        count, why = "no section has geometry", "nothing shows which were gauged in full"
    return Finding(requirement, Outcome.CANNOT_TELL, f"{count}; {why}", register.ids(missing))


def _no_section(register: Register, requirement: Requirement, gauged: list[Section]) -> str:
    """Why one of these may not be a section such as the requirement asks for."""
    aft, fore = register.cargo_frames if register.cargo_length_given else (-np.inf, np.inf)
    shell = register.of_category(
        Category.KEEL, Category.BOTTOM, Category.SIDE_SHELL, Category.OTHER
    )
    shell = shell | ~register.of_category(*Category)
    for section in gauged:
        if requirement.area is Area.SECTIONS and not (section.parts & shell).any():
            return f"{section.name} is drawn without its side and bottom"
        if section.frame < aft or section.frame > fore:
            return f"{section.name} lies outside the cargo length"
    return ""


def _undrawn(register: Register, area: Area, steel: Bools, gauged: Bools) -> float:
    """At most how many sections were gauged where the register has no geometry."""
    if area is Area.SECTIONS:
        steel = (register.parts["form"] == "TM3").to_numpy() | register.of_category(
            Category.LONGITUDINAL
        )
    untold = (~register.parts["category"].isin(list(Category))).to_numpy()
    # A slip of the pen in a report is no further section.
    untold = untold & (register.parts["registered"].to_numpy() | (not register.sections))
    frames = register.aft[gauged & (steel | untold) & ~register.union(register.sections)]
    return np.inf if np.isnan(frames).any() else len(np.unique(frames))
