"""Each part's verdict, and the working behind it. Both come from one run of the same code."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from monitor.rules import inputs
from monitor.rules.bands import CSR_RULES, NET_RULES, Rank, substantial_by_share_mm
from monitor.rules.defects import NO_DEFECT, judge_defects
from monitor.rules.facts import Site
from monitor.rules.frame_checks import check_frames
from monitor.rules.given import given_limits
from monitor.rules.limits import find_thresholds
from monitor.rules.net_rules import check_gussets
from monitor.rules.required import required_thickness
from monitor.rules.sections import NET_SECTION, net_profile
from monitor.rules.steel import Steel, Texts, Words, first_known, only, profile_or_none
from monitor.rules.thresholds import Gauged, Thresholds
from monitor.rules.wastage import allowable_loss_mm, own_table
from monitor.rules.working import Working, shown
from monitor.vocabulary.arrays import Bools, Floats, Ints, settled
from monitor.vocabulary.clauses import Step
from monitor.vocabulary.ships import Design
from monitor.vocabulary.tables import FLAG, NUMBER, TEXT, Columns
from monitor.vocabulary.terms import STATUS_WORDS, LimitSource, Mark, Status

VERDICT: Columns = {
    "gross_offered_mm": NUMBER,
    "corrosion_addition_mm": NUMBER,  # stated, or implied by a stated CSR limit, or computed
    "computed_addition_mm": NUMBER,
    "net_mm": NUMBER,
    "renewal_mm": NUMBER,
    "renewal_ahead_mm": NUMBER,  # the renewal thickness once the part has worn down to it
    "substantial_mm": NUMBER,  # top of the band above the renewal thickness
    "repair_mm": NUMBER,  # least thickness of new steel
    "margin_mm": NUMBER,
    "allowance_used": NUMBER,  # 0 as built, 1 at the limit
    "status": TEXT,
    "rule": TEXT,
    "band_rule": TEXT,  # the Rule word that gives the same inequalities from the figures alone
    "limit_source": TEXT,
    "unchecked": FLAG,
    "note": TEXT,
    "further_work": TEXT,  # the part of the note that an insert alone does not settle
    "defect_status": TEXT,  # blank without pitting, edge or grooving readings
    "owner_limit_mm": NUMBER,
    "owner_status": TEXT,  # blank without an owner's limit
    "required_net_mm": NUMBER,
    "required_margin_mm": NUMBER,
}
_STATUSES = [*(str(Status[rank.name]) for rank in Rank), ""]
_SOURCES = ["", *map(str, LimitSource)]


@dataclass(frozen=True)
class Judged:
    columns: dict[str, Any]
    steel: Steel
    work: Working


def judge(design: Design, condition: pd.DataFrame, defects: pd.DataFrame) -> pd.DataFrame:
    """`VERDICT` for every part, from its CONDITION and the DEFECTS in force."""
    judged = run(design, condition, defects)
    columns = {**judged.columns, "note": judged.work.notes(), "further_work": judged.work.orders()}
    typed = {name: _typed(columns[name], kind) for name, kind in VERDICT.items()}
    return pd.DataFrame(typed, index=design.parts.index, copy=False)


def explain(
    design: Design, condition: pd.DataFrame, defects: pd.DataFrame, part_id: int
) -> list[Step]:
    """Every step that `judge` takes for one part."""
    if part_id not in design.parts.index:
        raise KeyError(f"The design has no part {part_id}.")
    row = int(np.argmax(design.parts.index == part_id))
    work = run(design, condition, defects[defects["part_id"] == part_id], watched=row).work
    note = work.notes()[row]
    return [*work.steps, *([Step("Note", "", "", note)] if note else [])]


def _typed(values: Any, kind: str) -> Any:
    if isinstance(values, Words):
        return pd.array(values.words, dtype=str).take(values.codes % len(values.words))
    return pd.array(values, dtype=str) if kind == TEXT else values


def run(
    design: Design, condition: pd.DataFrame, defects: pd.DataFrame, watched: int = -1
) -> Judged:
    steel = Steel(design)
    if not condition.index.equals(steel.parts.index):
        condition = condition.reindex(steel.parts.index)
    site, work = Site(steel), Working(np.arange(steel.count), watched)
    lowest_mm = settled(condition["lowest_mm"])
    gauged = Gauged(lowest_mm, first_known(settled(condition["gauged_mm"]), lowest_mm))
    work.step(
        steel.as_built_mm > 0, "Gross offered thickness", "t_gr_off = t_as_built - t_voluntary",
        "{built} - {voluntary}", "{offered} mm",
        built=steel.as_built_mm, voluntary=steel.voluntary_mm, offered=steel.offered_mm,
    )  # fmt: skip
    given = given_limits(steel, work)
    limits = find_thresholds(site, given, gauged, work)
    _show_net_section(steel, limits, work)
    limited = ~np.isnan(limits.renewal_mm)
    margin_mm = settled(lowest_mm - limits.renewal_mm)
    own = limits.rank(lowest_mm)
    _show_margin(limits, lowest_mm, margin_mm, own, work)

    marked = _marks(condition, own, work)
    defect, defect_clause = judge_defects(steel, limits, defects, work)
    checks: list[tuple[Ints, Texts | str]] = [
        # A defect that was seen and not gauged leaves the part unjudged, not ungauged.
        (np.where(defect == Rank.NOT_GAUGED, Rank.NO_LIMIT, defect), defect_clause),
        *check_frames(site, limits, gauged, condition, np.minimum(own, marked), work),
        (marked, ""),
    ]
    ranks, clause = own, np.where(limited, limits.clause, "")
    for allowed, cited in checks:
        # What cannot be judged changes only a pass.
        worse = (allowed < ranks) & ((allowed != Rank.NO_LIMIT) | (ranks == Rank.ACCEPTABLE))
        if worse.any():
            ranks = np.where(worse, allowed, ranks)
            clause = np.where(worse & np.not_equal(cited, ""), cited, clause)

    check_gussets(steel, limits, gauged, ranks, work)
    _advise(steel, limits, condition, ranks, work)
    owner_mm, owner = _owner(steel, limits, lowest_mm, own, work)
    required_mm = required_thickness(site, limits, lowest_mm, work)
    for row in work.watching(np.ones(steel.count, dtype=bool)):
        work.steps.append(Step("Verdict", "", "", STATUS_WORDS[_STATUSES[ranks[row]]], clause[row]))

    allowance_mm = steel.as_built_mm - limits.renewal_mm
    unchecked = limited & limits.unchecked
    from_report = steel.parts["limits_from_report"].to_numpy(dtype=bool)
    sources = ("", LimitSource.REPORT, LimitSource.DRAWINGS, LimitSource.UNCHECKED)
    source = np.select(
        [~limited, limits.given & from_report, limits.given, unchecked],
        [_SOURCES.index(each) for each in sources],
        _SOURCES.index(LimitSource.TABLE),
    )
    columns = {
        "gross_offered_mm": steel.offered_mm,
        "corrosion_addition_mm": limits.addition_mm,
        "computed_addition_mm": limits.computed_addition_mm,
        "net_mm": limits.net_mm,
        "renewal_mm": limits.renewal_mm,
        "renewal_ahead_mm": only(limited, limits.ahead_mm),
        "substantial_mm": limits.substantial_mm,
        "repair_mm": limits.repair_mm,
        "margin_mm": margin_mm,
        "allowance_used": settled(
            (steel.as_built_mm - lowest_mm) / only(allowance_mm > 0, allowance_mm)
        ),
        "status": Words(ranks, _STATUSES),
        "rule": clause,
        "band_rule": _band_rules(limits, limited | (defect != NO_DEFECT)),
        "limit_source": Words(source, _SOURCES),
        "unchecked": unchecked,
        "defect_status": Words(defect, _STATUSES),
        "owner_limit_mm": owner_mm,
        "owner_status": Words(owner, _STATUSES),
        "required_net_mm": required_mm,
        "required_margin_mm": settled(lowest_mm - required_mm),
    }
    return Judged(columns, steel, work)


def _band_rules(limits: Thresholds, used: Bools) -> Words:
    rules = limits.rules
    return Words(np.where(used, rules.codes, len(rules.words)), [*rules.words, ""])


def _marks(condition: pd.DataFrame, own: Ints, work: Working) -> Ints:
    """What the gauging firm wrote can worsen a verdict, and never improve it."""
    mark = Words.of(condition["mark"])
    condemned = mark.isin(Mark.HOLED, Mark.TO_RENEW)
    work.note(condemned & (own != Rank.RENEW), "The report marks it '{mark}'.", mark=mark.texts)
    work.note(
        mark.isin(Mark.SUBSTANTIAL) & (own > Rank.SUBSTANTIAL),
        "The report marks it as substantially corroded.",
    )
    return np.where(condemned, Rank.RENEW, Rank.ACCEPTABLE)


def _advise(
    steel: Steel, limits: Thresholds, condition: pd.DataFrame, ranks: Ints, work: Working
) -> None:
    band, csr = ranks == Rank.SUBSTANTIAL, limits.rules.isin(*CSR_RULES)
    may_coat = limits.rules.isin(*NET_RULES) | (csr & steel.is_bulk_carrier)
    work.note(
        band & may_coat, "Gauge it every year, unless it is coated and the coating stays good."
    )
    work.note(
        band & limits.frame_web,
        "Blast and coat, fit tripping brackets, and keep the coating as new (S31.2.1.2.4).",
    )
    worn = settled(condition["lowest_mm"]) < substantial_by_share_mm(
        steel.as_built_mm, limits.renewal_mm
    )
    work.note(
        (ranks == Rank.ACCEPTABLE) & limits.frame_web & worn,
        "Over 75% of the margin to t_REN is gone: class may record substantial corrosion.",
    )
    work.note(
        band & ~may_coat & ~limits.frame_web,
        "Extend the gauging, and gauge again at annual and intermediate surveys.",
    )
    new_mm = settled(condition["renewed_mm"])
    work.note(
        new_mm < limits.repair_mm,
        "Renewed with {new} mm, below the least repair thickness of {least} mm.",
        new=new_mm, least=limits.repair_mm,
    )  # fmt: skip
    work.note(settled(condition["doubler_mm"]) > 0, "Its doubler is not counted as thickness.")


def _owner(
    steel: Steel, limits: Thresholds, lowest_mm: Floats, own: Ints, work: Working
) -> tuple[Floats, Ints]:
    """The owner's limit, which is never taken below the class limit."""
    by_table_mm = steel.as_built_mm - allowable_loss_mm(
        steel.as_built_mm, *own_table(steel, "owner")
    )
    asked_mm = settled(first_known(steel.number(inputs.OWNER_LIMIT), by_table_mm))
    work.warn(
        asked_mm < limits.renewal_mm,
        "The owner's limit is not used, because it is below the class limit.",
    )
    owner_mm = only(~np.isnan(asked_mm), np.fmax(asked_mm, limits.renewal_mm))
    ranks = np.select(
        [np.isnan(owner_mm), np.isnan(lowest_mm), (lowest_mm < owner_mm) | (own == Rank.RENEW)],
        [_STATUSES.index(""), Rank.NOT_GAUGED, Rank.RENEW],
        Rank.ACCEPTABLE,
    )
    for row in work.watching(owner_mm > 0):
        numbers = f"{shown(lowest_mm[row])} >= {shown(owner_mm[row])}"
        result = STATUS_WORDS[_STATUSES[ranks[row]]]
        work.steps.append(Step("Owner's limit, apart from class", "t_m >= limit", numbers, result))
    return owner_mm, ranks


def _show_margin(
    limits: Thresholds, lowest_mm: Floats, margin_mm: Floats, own: Ints, work: Working
) -> None:
    work.step(
        ~np.isnan(margin_mm), "Margin", "lowest - t_ren", "{lowest} - {ren}", "{margin} mm",
        lowest=lowest_mm, ren=limits.renewal_mm, margin=margin_mm,
    )  # fmt: skip
    for row in work.watching(~np.isnan(margin_mm + limits.substantial_mm)):
        below = "<=" if limits.frame_web[row] else "<"
        within = "<=" if limits.frame_web[row] or limits.rules.isin(*NET_RULES)[row] else "<"
        renewal, top = shown(limits.renewal_mm[row]), shown(limits.substantial_mm[row])
        test = f"renew if t_m {below} {renewal}"
        if top != renewal:
            test += f"; substantial if t_m {within} {top}"
        numbers, result = f"t_m = {shown(lowest_mm[row])}", STATUS_WORDS[_STATUSES[own[row]]]
        work.steps.append(Step("General corrosion", test, numbers, result, limits.clause[row]))


def _show_net_section(steel: Steel, limits: Thresholds, work: Working) -> None:
    for row in work.watching(limits.addition_mm >= 0):
        profile = profile_or_none(steel.parts["profile"].iloc[row])
        if profile is None:
            continue
        less_mm = steel.voluntary_mm + limits.addition_mm
        member = steel.member_id == steel.member_id[row]
        web_less, flange_less = (
            float(next(iter(less_mm[member & among & ~np.isnan(less_mm)]), less_mm[row]))
            for among in (~limits.is_flange, limits.is_flange)
        )
        net = net_profile(profile, web_less, flange_less)
        numbers = f"{net.web_height_mm:.4g} x ({profile.web_mm:g} - {web_less:g})"
        if profile.flange_mm:
            numbers += (
                f" + {net.flange_breadth_mm:.4g} x ({profile.flange_mm:.4g} - {flange_less:g})"
            )
        formula, result = "h_w t_w,net + b_f t_f,net", f"{net.area_mm2 / 100:.2f} cm2"
        work.steps.append(Step("Net section area", formula, numbers, result, str(NET_SECTION)))
