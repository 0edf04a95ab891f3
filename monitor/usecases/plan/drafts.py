"""A steel list in the user's hands. Nothing in it changes but what she changes, or asks for."""

import math
from dataclasses import dataclass, replace

import pandas as pd

from monitor.planning.crops import Stretch
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.plan.basis import Basis, basis_of
from monitor.usecases.plan.items import Cut, cuts_of, items_of
from monitor.usecases.plan.proposal import propose
from monitor.usecases.plan.results import Draft, Reason, Terms
from monitor.vocabulary.messages import counted
from monitor.vocabulary.problems import Refused

Frames = tuple[float | None, float | None]
_LONGEST_M, _BROADEST_M = 500.0, 70.0
_SAME = [
    "member_id",
    "part",
    "frame_from",
    "frame_to",
    "length_m",
    "breadth_m",
    "insert_mm",
    "grade",
]


@dataclass(frozen=True, eq=False)
class Difference:
    """DRAFT rows. An insert whose extent changes is dropped, and added with its new one."""

    added: pd.DataFrame
    dropped: pd.DataFrame

    def __bool__(self) -> bool:
        return bool(len(self.added) or len(self.dropped))

    def __str__(self) -> str:
        def size(rows: pd.DataFrame) -> str:
            inserts = counted(rows["number"].nunique(), "insert")
            weighed = rows["mass_kg"].notna().any()
            return inserts + f" ({rows['mass_kg'].sum() / 1000:,.1f} t)" * bool(weighed)

        return f"{size(self.added)} added and {size(self.dropped)} dropped"


def ticked(draft: Draft, number: int, on: bool) -> Draft:
    hit = _numbered(draft, number)
    return replace(draft, rows=draft.rows.assign(ticked=draft.rows["ticked"].mask(hit, on)))


def resized(
    assessment: Assessment,
    draft: Draft,
    number: int,
    frames: Frames | None = None,
    length_m: float | None = None,
    breadth_m: float | None = None,
) -> Draft:
    """The insert keeps its number and its row. What is not given follows from its frames."""
    basis, hit = basis_of(assessment, draft.terms), _numbered(draft, number)
    old = draft.rows[hit]
    if not (cuts := cuts_of(basis, old)):
        raise Refused(f"The ship no longer has {old['member'].iloc[0]}. Work the list out again.")
    member = cuts[0].member
    girder = (old["reason"] == Reason.GIRDER).any()
    cut = Cut(
        member,
        cuts[0].stretch if frames is None else _stretch(basis, member, frames),
        Reason.GIRDER if girder else Reason.CHOSEN,
        _size_m("length", length_m, _LONGEST_M),
        _size_m("breadth", breadth_m, _BROADEST_M),
    )
    _refuse_overlap(basis, draft.rows[~hit], cut)
    new = items_of(basis, [cut], number).assign(own=True, ticked=old["ticked"].iloc[0])
    rows = pd.concat([draft.rows[~hit], new]).sort_values("number", kind="stable")
    return replace(draft, rows=rows)


def with_member(
    assessment: Assessment, draft: Draft, part_id: int, frames: Frames | None = None
) -> Draft:
    """A further insert, at the end of the list. Without frames it is the whole member."""
    basis = basis_of(assessment, draft.terms)
    if part_id not in assessment.parts.index:
        raise Refused(
            f"{assessment.particulars.name} has no part number {part_id}. Choose a member."
        )
    member = int(assessment.parts["member_id"][part_id])
    cut = Cut(member, _stretch(basis, member, frames) if frames else basis.layout.extent(member))
    _refuse_overlap(basis, draft.rows, cut)
    new = items_of(basis, [cut], _next_number(draft)).assign(own=True)
    return replace(draft, rows=pd.concat([draft.rows, new]))


def reworked(
    assessment: Assessment, draft: Draft, terms: Terms | None = None
) -> tuple[Draft, Difference]:
    """Propose the list again, around what the user has unticked, changed, added or done.

    An insert that is proposed again keeps its number and its row.
    """
    basis, old = basis_of(assessment, terms or draft.terms), draft.rows
    done = old["done_on"].notna()
    known = old["member_id"].isin(basis.layout.rows_of)
    decided = done | (known & (old["own"] | ~old["ticked"]))
    open_ = old[decided & ~done]
    fixed, barred = (cuts_of(basis, open_[open_["ticked"] == on]) for on in (True, False))
    proposal = propose(basis, fixed, barred)
    new = items_of(basis, proposal.cuts)
    was, now = _identities(old[~decided]), _identities(new)
    number_of = {identity: number for number, identity in was.items()}
    fresh = [number for number, identity in now.items() if identity not in number_of]
    numbers = {number: number_of.get(identity) for number, identity in now.items()}
    numbers |= {number: at for at, number in enumerate(fresh, _next_number(draft))}
    added = new["number"].isin(fresh)
    new = new.assign(number=new["number"].map(numbers).astype("int64"))
    dropped = old[~decided & ~old["number"].isin(new["number"])]
    rows = pd.concat([old[decided], new]).sort_values("number", kind="stable")
    return Draft(basis.terms, rows, proposal.girder_excess), Difference(new[added], dropped)


def _identities(rows: pd.DataFrame) -> dict[int, tuple[str, ...]]:
    found: dict[int, tuple[str, ...]] = {}
    said = zip(*(rows[name].tolist() for name in _SAME), strict=True)
    for number, row in zip(rows["number"].tolist(), said, strict=True):
        found[number] = (*found.get(number, ()), repr(row))
    return found


def _next_number(draft: Draft) -> int:
    return int(draft.rows["number"].max()) + 1 if len(draft.rows) else 1


def _numbered(draft: Draft, number: int) -> "pd.Series[bool]":
    hit = draft.rows["number"] == number
    if not hit.any():
        raise Refused(f"The list has no insert number {number}. Choose one that it shows.")
    if draft.rows["done_on"][hit].notna().any():
        raise Refused(f"Insert {number} is done. Withdraw its renewal before changing it.")
    return hit


def _stretch(basis: Basis, member: int, frames: Frames) -> Stretch:
    first, last = frames
    if first is None or last is None:
        raise Refused("Give both of the insert's frames.")
    layout, asked = basis.layout, Stretch(*sorted((first, last)))
    extent, name = layout.extent(member), layout.name(member)
    if not layout.runs_along(member):
        raise Refused(f"{name} does not run along the frames. Give a length and a breadth instead.")
    if not 0 < asked.frames < math.inf:
        raise Refused(f"An insert in {name} needs two different frames.")
    if not extent.holds(asked):
        raise Refused(
            f"{name} runs from frame {extent.aft:g} to {extent.fore:g}. Give frames within that, "
            "and add the next member for the rest."
        )
    return asked


def _size_m(what: str, size_m: float | None, most_m: float) -> float:
    if size_m is not None and not 0 < size_m <= most_m:
        raise Refused(f"The {what} is {size_m:g}. Give it in metres, over 0 and up to {most_m:g}.")
    return math.nan if size_m is None else size_m


def _refuse_overlap(basis: Basis, others: pd.DataFrame, cut: Cut) -> None:
    own = others[(others["member_id"] == cut.member) & others["done_on"].isna()]
    for number, other in zip(own["number"].unique(), cuts_of(basis, own), strict=True):
        if other.stretch.overlaps(cut.stretch):
            raise Refused(
                f"That overlaps insert {number} in {basis.layout.name(cut.member)}. Change that "
                "one instead, or give frames clear of it."
            )
