"""Verdicts from the state: each part's, with its doubts and the age of its evidence, and each
location's own."""

import numpy as np
import pandas as pd

from monitor.condition.limit_choice import judged, read_last
from monitor.condition.observations import CONDEMNING
from monitor.condition.state import STATE, State
from monitor.condition.steel import known_by_inserts_alone
from monitor.condition.summary import condition_of, latest_gauging
from monitor.rules.bands import NET_RULES, Rule, rank
from monitor.vocabulary.arrays import settled
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.locations import location_words
from monitor.vocabulary.problems import Problem
from monitor.vocabulary.ships import Design
from monitor.vocabulary.tables import NUMBER, TEXT, Columns, checked, stacked
from monitor.vocabulary.terms import DecisionKind, LimitSource, Part, ReadingKind, Status

JUDGED_STATE: Columns = {**STATE, "location": TEXT, "margin_mm": NUMBER, "status": TEXT}
_STATUSES = pd.array([status.value for status in Status], dtype=str)
_INSERTS_ALONE = "It was renewed only in part, and the old steel beside the insert has no reading."


def judged_parts(facts: Facts, state: State) -> tuple[Design, pd.DataFrame, pd.DataFrame]:
    """The design as judged; its parts with their condition and verdict; and the DOUBTS."""
    parts, stated, observations = (
        state.scantlings.parts,
        state.scantlings.stated,
        state.observations,
    )
    shown = parts.registered.to_numpy().copy()
    for rows in (state.readings, stated, state.repairs, state.findings):
        shown |= parts.index.isin(rows.part_id)
    condition = condition_of(parts.index[shown], observations, state.repairs)
    stated = read_last(stated, observations[observations.gauged_mm.notna()])
    design, verdicts, disputes = judged(facts, parts[shown], stated, condition, state.defects)
    parts = pd.concat(
        [
            design.parts.rename(columns={"rule": "member_rule"}),
            condition,
            latest_gauging(condition, observations),
            verdicts,
        ],
        axis=1,
    )
    doubts = _that_matter(stacked(state.doubts, disputes), parts, facts)
    doubt = _joined(doubts.reason, doubts.part_id)
    parts["doubt"] = doubt.reindex(parts.index, fill_value="")
    # A sound insert says nothing of the old steel beside it.
    alone = known_by_inserts_alone(parts, observations, state.repairs)
    if len(unknown := alone[parts.status[alone] == Status.ACCEPTABLE]):
        parts.loc[unknown, "status"] = Status.NOT_GAUGED.value
        parts.loc[unknown, ["margin_mm", "allowance_used"]] = np.nan
    # A doubt keeps a part from passing, and never hides a worse verdict.
    passing = parts.status.isin([Status.ACCEPTABLE, Status.NOT_GAUGED])
    parts["status"] = parts.status.mask(passing & (parts.doubt != ""), Status.NO_LIMIT.value)
    for notes in (pd.Series(_INSERTS_ALONE, alone, str), _older_evidence(state, parts), doubt):
        if len(notes):
            parts.loc[notes.index, "note"] = (notes + " " + parts.note[notes.index]).str.strip()
    return design, parts, doubts


def _joined(sentences: "pd.Series[str]", part_id: "pd.Series[int]") -> "pd.Series[str]":
    """By part id, its first three."""
    said: dict[int, list[str]] = {}
    for at, sentence in zip(part_id.tolist(), sentences.tolist(), strict=True):
        said.setdefault(at, []).append(sentence)
    return pd.Series({at: " ".join(own[:3]) for at, own in said.items()}, dtype=str)


def _that_matter(doubts: pd.DataFrame, parts: pd.DataFrame, facts: Facts) -> pd.DataFrame:
    """Those of gauged parts, each with the cell to blame. A report's limit is of no account where
    the drawings or a checked rule give one."""
    if doubts.empty:
        return doubts
    own = parts.loc[doubts.part_id].set_axis(doubts.index)
    limited = own.registered & own.limit_source.isin([LimitSource.DRAWINGS, LimitSource.TABLE])
    gauged = (own.basis != "") | (doubts.about == DecisionKind.CORRECTED)
    doubts = doubts[gauged & ~(limited & (doubts.about == DecisionKind.LIMIT))]
    names = doubts.file_id.map(facts.files.set_index("file_id").name).fillna("the ship model")
    reasons = [
        f"{reason} ({Problem('', name, sheet, cell).place}). Correct it or confirm it."
        for reason, name, sheet, cell in zip(
            doubts.reason, names, doubts.sheet, doubts.cell, strict=True
        )
    ]
    return doubts.assign(reason=pd.array(reasons, dtype=str)).reset_index(drop=True)


def _older_evidence(state: State, parts: pd.DataFrame) -> "pd.Series[str]":
    """Says so where a verdict rests on a location that the latest gauging did not reach."""
    found = state.observations[state.observations.in_force]
    if found.date.min() == found.date.max():
        return pd.Series(dtype=str)
    own = parts[["gauged_on", "lowest_mm"]].reindex(found.part_id).set_axis(found.index)
    lowest, older = found.general & (found.believed_mm == own.lowest_mm), found.date < own.gauged_on
    notes = []
    for what, rows in (("lowest reading", lowest), ("mark", found.mark.isin(CONDEMNING))):
        if (rows & older).any():
            rows &= ~found.part_id.isin(found.part_id[rows & ~older])
            left = found[rows].drop_duplicates("part_id")
            where = location_words(state.locations.iloc[left.location_id])
            notes += [
                (
                    at,
                    f"Its {what} is of {day:%Y-%m-%d} ({words or 'no location given'}), which "
                    "has not been gauged since.",
                )
                for at, day, words in zip(left.part_id, left.date, where, strict=True)
            ]
    told = pd.DataFrame(notes, columns=["part_id", "note"])
    return _joined(told.note, told.part_id)


def own_status(
    parts: pd.DataFrame, lowest_mm: "pd.Series[float]", mark: "pd.Series[str]"
) -> "pd.Series[str]":
    """The status that a thickness and a mark give alone, against the limits of these parts."""
    frame_web = ((parts.band_rule == Rule.S31) & (parts.part != Part.FLANGE)).to_numpy()
    ranks = rank(
        lowest_mm,
        renewal_mm=parts.renewal_mm.to_numpy(),
        substantial_mm=parts.substantial_mm.to_numpy(),
        renews_at_limit=frame_web,
        band_has_top=frame_web | parts.band_rule.isin(NET_RULES).to_numpy(),
    )
    return pd.Series(_STATUSES.take(np.where(mark.isin(CONDEMNING), 0, ranks)), lowest_mm.index)


def judged_locations(rows: pd.DataFrame, parts: pd.DataFrame) -> pd.DataFrame:
    """JUDGED_STATE for rows of STATE. A part's pits, edges and grooves are judged together."""
    limits = ["band_rule", "part", "renewal_mm", "substantial_mm", "defect_status", "doubt"]
    own = parts.loc[rows.part_id, limits].set_axis(rows.index)
    general = rows.kind == ReadingKind.GENERAL
    status = own_status(own, rows.lowest_mm, rows.mark)
    status = status.where(general | rows.mark.isin(CONDEMNING), own.defect_status)
    in_doubt = rows.doubted | ((own.doubt != "") & (status == Status.ACCEPTABLE))
    distinct = rows.drop_duplicates("location_id")
    words = pd.Series(location_words(distinct), index=distinct.location_id, dtype=str)
    rows = rows.assign(
        location=words.reindex(rows.location_id).array,
        margin_mm=settled((rows.lowest_mm - own.renewal_mm).where(general & ~rows.doubted)),
        status=status.mask(in_doubt & ~rows.mark.isin(CONDEMNING), Status.NO_LIMIT.value),
    )
    return checked(JUDGED_STATE, rows)


def with_condition(parts: pd.DataFrame, condition: pd.DataFrame) -> pd.DataFrame:
    """Judged parts with their CONDITION at one section, and the status that it gives alone."""
    here = parts.assign(**condition)
    status = own_status(here, here.lowest_mm, here.mark)
    # What condemns a part for more than its thickness, or doubts it, is not told by frame.
    by_thickness = parts.status == own_status(parts, parts.lowest_mm, parts.mark)
    by_thickness |= parts.status == Status.NOT_GAUGED
    allowance_mm = here.as_built_mm - here.renewal_mm
    return here.assign(
        status=status.where(by_thickness, parts.status),
        margin_mm=settled(here.lowest_mm - here.renewal_mm),
        allowance_used=settled(
            (here.as_built_mm - here.lowest_mm) / allowance_mm.where(allowance_mm > 0)
        ),
    )
