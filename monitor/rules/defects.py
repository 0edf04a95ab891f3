"""Pitting, edge corrosion and grooving: UR Z10.2, Z10.4 and Z10.5 section 8, and others.

The others are CSR-BC Ch 13 Sec 2 [1.3.1], UR S31.2.5 and the KR wastage table.

Within its bounds a defect has a limit of its own, and beyond them it is judged as general
corrosion. Where an input is missing both ways are tried, and the verdict stands if they agree.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from monitor.rules import citations, inputs
from monitor.rules.asking import PROFILE, ask, requests
from monitor.rules.bands import CSR_RULES, Rank, Rule
from monitor.rules.steel import Answers, Steel, Texts, Words, first_known, only
from monitor.rules.thresholds import Thresholds
from monitor.rules.wastage import local_allowance
from monitor.rules.working import Working
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.profiles import ProfileKind
from monitor.vocabulary.terms import Mark, Part, ReadingKind, RuleSet

NO_DEFECT = Rank.ACCEPTABLE + 1
_KINDS = (ReadingKind.PITTING, ReadingKind.EDGE, ReadingKind.GROOVING)


def pit_limit_mm(offered_mm: Floats, renewal_mm: Floats) -> Floats:
    """8.2.2, and 8.3.1 for an edge."""
    return settled(np.minimum(0.7 * offered_mm, renewal_mm - 1))


def groove_limit_mm(offered_mm: Floats, renewal_mm: Floats) -> Floats:
    """8.4.1."""
    return settled(np.maximum(np.minimum(0.75 * offered_mm, renewal_mm - 0.5), 6.0))


def side_limit_mm(as_built_mm: Floats, renewal_mm: Floats, frame: Bools) -> Floats:
    """8.2.1, for a bulk carrier's frames and the plating beside them. It must be exceeded."""
    return settled(np.minimum(np.where(frame, 0.75, 0.7) * as_built_mm, renewal_mm))


@dataclass(frozen=True)
class _Readings:
    """One row a defect reading. `steel` and `rules` repeat a part for each of its readings."""

    steel: Steel
    rules: Words
    kind: Words
    gauged_mm: Floats
    intensity_pct: Floats
    extent_mm: Floats
    renewal_mm: Floats
    general: Ints  # its rank as general corrosion


@dataclass(frozen=True)
class _Outcome:
    ranks: Ints
    text: Texts  # how it was judged
    clause: Texts

    def set(self, rows: Bools, other: "_Outcome") -> None:
        self.ranks[rows], self.text[rows] = other.ranks[rows], other.text[rows]
        self.clause[rows] = other.clause[rows]


def judge_defects(
    steel: Steel, limits: Thresholds, defects: pd.DataFrame, work: Working
) -> tuple[Ints, Texts]:
    """For each part the rank of its worst defect, or `NO_DEFECT`, and that defect's clause."""
    worst, clauses = np.full(steel.count, NO_DEFECT), np.full(steel.count, "", dtype=object)
    if defects.empty:
        return worst, clauses
    rows = steel.parts.index.get_indexer(pd.Index(defects["part_id"]))
    keep = (rows >= 0) & defects["kind"].isin(_KINDS).to_numpy()
    defects, rows = defects[keep], rows[keep]
    gauged_mm = settled(defects["gauged_mm"])
    found = _Readings(
        Steel(steel.design, rows),
        Words(limits.rules.codes[rows], limits.rules.words),
        Words.of(defects["kind"]),
        gauged_mm,
        settled(defects["intensity_pct"]),
        settled(defects["extent_mm"]),
        limits.renewal_mm[rows],
        limits.rank(gauged_mm, rows),
    )
    work = work.within(rows)
    outcome = _judge(found, work)
    condemned = defects["mark"].isin([Mark.HOLED, Mark.TO_RENEW]).to_numpy()
    outcome.ranks[condemned], outcome.text[condemned] = Rank.RENEW, "is marked for renewal"

    order = np.lexsort((gauged_mm, outcome.ranks, rows))
    governs = np.zeros(len(rows), dtype=bool)
    governs[order[np.unique(rows[order], return_index=True)[1]]] = True
    worst[rows[governs]], clauses[rows[governs]] = outcome.ranks[governs], outcome.clause[governs]
    said = governs & (outcome.ranks != Rank.ACCEPTABLE)
    at = {"kind": found.kind.texts, "gauged": gauged_mm, "text": outcome.text}
    work.note(said & ~np.isnan(gauged_mm), "The {kind} reading of {gauged} mm {text}.", **at)
    work.note(said & np.isnan(gauged_mm), "The {kind} reading {text}.", **at)
    work.step(
        np.ones(len(rows), dtype=bool), "Reading of {kind}", "", "{gauged} mm", "{text}",
        "{clause}", clause=outcome.clause, **at,
    )  # fmt: skip
    return worst, clauses


def _judge(found: _Readings, work: Working) -> _Outcome:
    # Class decides for other ships. All we can say is whether the general limit is met.
    meets = ~np.isnan(found.renewal_mm) & (found.general != Rank.RENEW)
    outcome = _Outcome(
        np.where(meets, Rank.ACCEPTABLE, Rank.NO_LIMIT),
        _either_text(meets, "meets the general limit", "has no limit of its own: ask class"),
        np.full(len(meets), "", dtype=object),
    )
    _by_table(found, outcome, work)
    _csr(found, outcome, work)
    _s31(found, outcome, work)
    ungauged = np.isnan(found.gauged_mm)
    outcome.ranks[ungauged], outcome.text[ungauged] = Rank.NOT_GAUGED, "has no thickness"
    return outcome


def _either_text(where: Bools, yes: str, no: str) -> Texts:
    return np.array([no, yes], dtype=object).take(where.astype(np.int64))


def _against(passes: Bools, limit_mm: Floats) -> Ints:
    return np.select([np.isnan(limit_mm), passes], [Rank.NO_LIMIT, Rank.ACCEPTABLE], Rank.RENEW)


def _one_of(answer: Answers, if_yes: Ints, if_no: Ints) -> Ints:
    return np.select(
        [answer == 1, (answer == 0) | (if_yes == if_no)], [if_yes, if_no], Rank.NO_LIMIT
    )


def _s31(found: _Readings, outcome: _Outcome, work: Working) -> None:
    rows = found.rules.isin(Rule.S31, Rule.S31_PLATING) & ~found.kind.isin(ReadingKind.EDGE)
    share, built_mm = np.where(found.rules.isin(Rule.S31), 0.75, 0.7), found.steel.as_built_mm
    limit_mm, clause = settled(share * built_mm), f"{citations.S31} S31.2.5"
    work.step(
        rows, "Least thickness in a pit or groove", "{share} t_AB", "{share} x {built}",
        "{limit} mm", clause, share=share, built=built_mm, limit=limit_mm,
    )  # fmt: skip
    ranks = _against(found.gauged_mm >= limit_mm, limit_mm)
    outcome.set(rows, _Outcome(ranks, _texts(ranks, limit_mm), _cited(clause, ranks)))


def _by_table(found: _Readings, outcome: _Outcome, work: Working) -> None:
    row = local_allowance(found.steel.ship)
    if row is None:
        return
    rows = found.rules.isin(Rule.GROSS, Rule.S31_PLATING)
    built_mm = found.steel.as_built_mm
    limit_mm = settled(built_mm * (1 - row.pct / 100))
    work.step(
        rows, "Least thickness in a pit, groove or edge", "t_as_built less {pct}% ({row})",
        "{built} x (1 - {pct}%)", "{limit} mm", row.clause,
        pct=row.pct, row=row.name, built=built_mm, limit=limit_mm,
    )  # fmt: skip
    ranks = _against(found.gauged_mm >= limit_mm, limit_mm)
    outcome.set(rows, _Outcome(ranks, _texts(ranks, limit_mm), _cited(row.clause, ranks)))


def _cited(clause: str, ranks: Ints) -> Texts:
    return np.full(len(ranks), clause, dtype=object)


def _texts(ranks: Ints, limit_mm: Floats) -> Texts:
    codes, limits = pd.factorize(limit_mm, use_na_sentinel=False)
    written = np.array([f" its limit of {limit:g} mm" for limit in limits], dtype=object)[codes]
    texts = _either_text(ranks == Rank.ACCEPTABLE, "meets", "fails") + written
    return np.where(np.isnan(limit_mm), "has no known limit", texts)


def _csr(found: _Readings, outcome: _Outcome, work: Working) -> None:
    rows = found.rules.isin(*CSR_RULES)
    at_side = only(
        ~found.rules.isin(Rule.CSR_SIDE, Rule.CSR_IN_HOLD),
        found.rules.isin(Rule.CSR_FRAME, Rule.CSR_BESIDE),
    )
    # In side structure a pit has that limit alone. A groove or an edge must meet its own as well.
    own_counts = (at_side != 1) | ~found.kind.isin(ReadingKind.PITTING)
    judged = _anywhere(found, rows & own_counts, work)
    _side_structure(found, at_side, judged, rows, work)
    judged.text[np.isnan(found.renewal_mm)] = "has no known limit"
    outcome.set(rows, judged)


def _anywhere(found: _Readings, shown: Bools, work: Working) -> _Outcome:
    """The limits of 8.2.2, 8.3 and 8.4."""
    steel, renewal_mm = found.steel, found.renewal_mm
    pit, edge, groove = (found.kind.isin(kind) for kind in _KINDS)
    bar = steel.profile_is(ProfileKind.FLAT_BAR) | steel.words("part").isin(Part.FLANGE)
    rim = edge & ~bar & (steel.number(inputs.FACE_PLATE) != 1)
    bounded, lacking = _within_bounds(found, rim)
    limit_mm = np.where(
        groove,
        groove_limit_mm(steel.offered_mm, renewal_mm),
        pit_limit_mm(steel.offered_mm, renewal_mm),
    )
    relieved = np.where(rim, Rank.ACCEPTABLE, _against(found.gauged_mm >= limit_mm, limit_mm))
    relieved[np.isnan(renewal_mm)] = Rank.NO_LIMIT

    document = citations.Z10_4 if steel.is_tanker else citations.Z10_2
    numbers = ["8.2.1" if steel.is_tanker else "8.2.2", "8.3.3", "8.3.1", "8.4.1"]
    clauses = np.array([f"{document} {number}" for number in numbers], dtype=object)
    clause = clauses[np.select([pit, rim, edge], range(3), 3)]
    text = _texts(relieved, limit_mm)
    text[rim] = "lies within the rim allowed at an opening; a cropped edge must keep t_ren - 1"
    text[bounded == 0] = (
        "is too widespread for a limit of its own, and is judged as general corrosion"
    )
    unsettled = np.isnan(bounded) & (relieved != found.general)
    text[unsettled] = lacking[unsettled]

    at = {"offered": steel.offered_mm, "ren": renewal_mm, "limit": limit_mm, "clause": clause}
    own = shown & (bounded != 0) & ~rim
    work.step(
        own & ~groove, "Least thickness in a pit or at an edge", "min(0.7 t_gr_off, t_ren - 1)",
        "min(0.7 x {offered}, {ren} - 1)", "{limit} mm", "{clause}", **at,
    )  # fmt: skip
    work.step(
        own & groove, "Least thickness in a groove", "max(min(0.75 t_gr_off, t_ren - 0.5), 6)",
        "max(min(0.75 x {offered}, {ren} - 0.5), 6)", "{limit} mm", "{clause}", **at,
    )  # fmt: skip
    return _Outcome(_one_of(bounded, relieved, found.general), text, clause)


def _side_structure(
    found: _Readings, at_side: Answers, usual: _Outcome, shown: Bools, work: Working
) -> None:
    """Put the limit for a bulk carrier's frames, and the plating beside them, where it governs."""
    steel, edge = found.steel, found.kind.isin(ReadingKind.EDGE)
    frame = found.rules.isin(Rule.CSR_FRAME, Rule.CSR_IN_HOLD)
    limit_mm = side_limit_mm(steel.as_built_mm, found.renewal_mm, frame)
    by_side = _against(found.gauged_mm > limit_mm, limit_mm)
    # CSR-BC counts an edge as local corrosion. The URs say "other local areas", and no more.
    names_edges = steel.ship.rule_set == RuleSet.CSR_BC
    clause = f"{citations.Z10_4 if steel.is_tanker else citations.Z10_2} 8.2.1"
    clauses = _either_text(edge & names_edges, f"{citations.CSR_BC} Ch 13 Sec 2 [1.3.1]", clause)
    work.step(
        shown & (at_side != 0), "Thickness to exceed in side structure",
        "min({share} t_as_built, t_ren)", "min({share} x {built}, {ren})", "{side} mm", "{clause}",
        share=np.where(frame, 0.75, 0.7), built=steel.as_built_mm, side=limit_mm,
        ren=found.renewal_mm, clause=clauses,
    )  # fmt: skip

    governs = found.kind.isin(ReadingKind.PITTING) | (by_side <= usual.ranks)
    sure = (at_side == 1) & (names_edges | ~edge)
    text = _texts(by_side, limit_mm)
    torn = governs & ~sure & (at_side != 0) & (by_side != usual.ranks)
    text[torn & (at_side == 1)] += " for side structure, if that covers edges: ask class"
    beside = ask(inputs.BESIDE_FRAME)
    text[torn & np.isnan(at_side)] = _unjudged(requests([beside]))
    zone = ask(inputs.FRAME_ZONE).of("a frame or its bracket")
    text[torn & np.isnan(at_side) & frame] = _unjudged(requests([beside.otherwise(zone)]))
    ranks = np.where(torn, Rank.NO_LIMIT, by_side)
    usual.set((governs & sure) | torn, _Outcome(ranks, text, clauses))


def _unjudged(request: str) -> str:
    return f"cannot be judged yet. {request.removesuffix('.')}"


def _within_bounds(found: _Readings, rim: Bools) -> tuple[Answers, Texts]:
    """Whether each defect is small enough for its own limit, and what to say if unknown."""
    steel, extent_mm = found.steel, found.extent_mm
    pit, groove = found.kind.isin(ReadingKind.PITTING), found.kind.isin(ReadingKind.GROOVING)
    web_mm = first_known(steel.number(inputs.WEB_DEPTH), steel.profile_size("web_height_mm"))
    flange = steel.words("part").isin(Part.FLANGE)
    across_mm = np.where(flange, steel.profile_size("flange_breadth_mm"), web_mm)
    bound_mm = settled(
        np.select(
            [groove, rim],
            [np.minimum(0.15 * web_mm, 30), np.minimum(0.2 * steel.number(inputs.OPENING), 100)],
            0.25 * across_mm,
        )
    )
    small = np.where(groove | rim, extent_mm <= bound_mm, extent_mm < bound_mm)
    too_wide = (groove & (extent_mm > 30)) | (rim & (extent_mm > 100))
    by_extent = first_known(only(too_wide, 0), only(~np.isnan(extent_mm + bound_mm), small))
    by_intensity = only(~np.isnan(found.intensity_pct), found.intensity_pct < 20)
    mends = [
        "Give its 'Intensity (%)' in the gauging report",
        "Give its 'Extent (mm)' in the gauging report",
        *(requests([ask(wanted)]) for wanted in (inputs.OPENING, inputs.WEB_DEPTH, PROFILE)),
    ]
    texts = np.array([_unjudged(mend) for mend in mends], dtype=object)
    lacking = np.select([pit, np.isnan(extent_mm), rim, groove], range(4), 4)
    return np.where(pit, by_intensity, by_extent), texts[lacking]
