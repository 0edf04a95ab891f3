"""Whose limit a part is judged by: the drawings', the rules' or a report's."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from monitor import rules
from monitor.condition.doubts import LIMITS, doubts_of
from monitor.condition.matching import SAME_THICKNESS_MM
from monitor.rules.bands import NET_RULES
from monitor.rules.given import S31_PLATING
from monitor.vocabulary import tables
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.rule_words import Rule, rule_word
from monitor.vocabulary.ships import Design
from monitor.vocabulary.terms import STATUS_RANK, DecisionKind, Part, Status


def read_last(stated: pd.DataFrame, readings: pd.DataFrame) -> pd.DataFrame:
    """The last row counts, and one with no figure must not change how an old figure is judged."""
    if stated.file_id.nunique() < 2:
        return stated
    rows, read = (it.file_id.to_numpy() << 32 | it.part_id.to_numpy() for it in (stated, readings))
    return stated.iloc[np.argsort(pd.Index(rows).isin(read), kind="stable")]


def _stated_rule(parts: pd.DataFrame, stated: pd.DataFrame) -> "pd.Series[str]":
    """The Rule that a report gave last, or else the part's own."""
    ruled = stated.loc[stated.rule != "", ["part_id", "rule"]]
    latest = ruled.drop_duplicates("part_id", keep="last").set_index("part_id").rule
    return latest.reindex(parts.index).fillna(parts.rule)


def judged(
    facts: Facts,
    register: pd.DataFrame,
    stated: pd.DataFrame,
    condition: pd.DataFrame,
    defects: pd.DataFrame,
) -> tuple[Design, pd.DataFrame, pd.DataFrame]:
    """The design as judged, the verdicts, and the DOUBTS that two reports' as-built raise.

    The latest report gives the as-built thickness of a part outside the ship model, unless
    another's gives a worse verdict.
    """
    design, verdicts = _judged(facts, register, stated, condition, defects)
    rivals = _rivals(stated[stated.part_id.isin(register.index[~register.registered])], design)
    if len(rivals):
        _, by_rival = _judged(facts, register, _last(stated, rivals), condition, defects)
        rank, rival_rank = (
            it.status[rivals.part_id].map(STATUS_RANK) for it in (verdicts, by_rival)
        )
        if (worse := (rival_rank < rank).to_numpy()).any():
            chosen = _last(stated, rivals[worse])
            design, verdicts = _judged(facts, register, chosen, condition, defects)
        rivals = rivals[(rival_rank != rank).to_numpy()]
    return design, verdicts, doubts_of(rivals, DecisionKind.AS_BUILT, "as_built_mm", _disputed)


def _rivals(stated: pd.DataFrame, design: Design) -> pd.DataFrame:
    """For each part, the statement of another as-built thickness that is the thickest."""
    rows = stated.assign(used_mm=design.parts.as_built_mm.reindex(stated.part_id).to_numpy())
    rows = rows[(rows.as_built_mm - rows.used_mm).abs() > SAME_THICKNESS_MM]
    return rows.sort_values("as_built_mm", kind="stable").drop_duplicates("part_id", keep="last")


def _last(stated: pd.DataFrame, chosen: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([stated.drop(chosen.index), stated.loc[chosen.index]])


def _disputed(row: Any) -> str:
    return (
        f"The verdict is the worse of two, as one report gives {row.used_mm:g} mm as built and "
        f"another {row.as_built_mm:g} mm"
    )


def _judged(
    facts: Facts,
    register: pd.DataFrame,
    stated: pd.DataFrame,
    condition: pd.DataFrame,
    defects: pd.DataFrame,
) -> tuple[Design, pd.DataFrame]:
    """Choose each part's limit, and judge it.

    The drawings come first, then the ship's rules, then the latest report that states a limit.
    A report also wins over an unchecked rule value that is less strict. A part outside the
    register follows its report.
    """
    latest = stated.groupby("part_id")[["as_built_mm", "voluntary_mm"]].last()
    latest = latest.reindex(register.index)
    registered = register.registered
    parts = register.assign(
        limits_from_report=False,
        rule=register.rule.where(registered, _stated_rule(register, stated)),
        **{
            name: register[name].where(registered | latest[name].isna(), latest[name])
            for name in latest.columns
        },
    )
    limits = stated[stated[LIMITS].notna().any(axis=1)].drop_duplicates("part_id", keep="last")
    limits = limits.set_index("part_id")
    # A least thickness worked out for a thinner plate would pass this one too easily.
    thinner = limits.as_built_mm < parts.as_built_mm.reindex(limits.index) - SAME_THICKNESS_MM
    limits = limits[~(thinner & limits.given_renewal_mm.notna())]
    reported = parts.index.to_series().isin(limits.index)
    design = Design(
        facts.particulars,
        _with_limits(parts, limits, reported & ~registered)[list(tables.DESIGN_PARTS)],
        facts.spaces,
        facts.sections,
        facts.geometry,
        facts.wastage,
    )
    verdicts = rules.judge(design, condition, defects)
    undrawn = registered & parts[LIMITS].isna().all(axis=1)
    wanting = reported & undrawn & (verdicts.renewal_mm.isna() | verdicts.unchecked)
    if not wanting.any():
        return design, verdicts
    trial = replace(design, parts=_with_limits(design.parts, limits, wanting))
    by_report = rules.judge(trial, condition, defects)
    stricter = by_report.renewal_mm > verdicts.renewal_mm.fillna(0) + SAME_THICKNESS_MM
    # Where a member's own rule lacks an input, a general allowance can condemn it, not pass it.
    same_rule = limits.rule.map(rule_word) == parts.rule.reindex(limits.index).map(rule_word)
    general = limits.given_renewal_mm.isna() & ~same_rule
    general = general.reindex(parts.index, fill_value=False) & _has_own_rule(parts)
    taken = wanting & stricter & (~general | (by_report.status == Status.RENEW))
    if taken.equals(wanting):
        return trial, by_report
    design = replace(design, parts=_with_limits(design.parts, limits, taken))
    return design, rules.judge(design, condition, defects)


def _with_limits(
    parts: pd.DataFrame, limits: pd.DataFrame, taken: "pd.Series[bool]"
) -> pd.DataFrame:
    if not taken.any():
        return parts
    limits = limits.reindex(parts.index)
    return parts.assign(
        **{name: parts[name].mask(taken, limits[name]) for name in LIMITS},
        voluntary_mm=parts.voluntary_mm.fillna(limits.voluntary_mm.where(taken)),
        rule=parts.rule.mask(taken & (limits.rule != "") & ~_has_own_rule(parts), limits.rule),
        limits_from_report=parts.limits_from_report | taken,
    )


def _has_own_rule(parts: pd.DataFrame) -> "pd.Series[bool]":
    """The unified requirements, which a report's general rule does not displace."""
    rule = parts.rule.map({word: rule_word(word) for word in parts.rule.unique()})
    web = (parts.part != Part.FLANGE) & ~parts.category.isin(S31_PLATING)
    return rule.isin(NET_RULES) | ((rule == Rule.S31) & web)
