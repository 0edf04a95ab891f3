"""Plans that are kept. A saved plan changes only when someone saves it again, or marks it done."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

import pandas as pd

from monitor.store import people, plans
from monitor.store.database import Connection
from monitor.store.plans import StoredPlan
from monitor.usecases.plan.results import DRAFT, Draft, Terms
from monitor.usecases.session import Action, Session
from monitor.vocabulary.messages import counted, nearest
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.tables import DATE, NUMBER, TEXT, WHOLE, Columns, table

LONGEST_NAME = 80
PLANS: Columns = {
    "name": TEXT,
    "docking": DATE,
    "until": DATE,
    "confidence": NUMBER,
    "inserts": WHOLE,
    "mass_kg": NUMBER,
    "done": WHOLE,
    "done_planned_kg": NUMBER,
    "done_actual_kg": NUMBER,
    "saved_by": TEXT,
    "saved_at": DATE,
}


@dataclass(frozen=True, eq=False)
class Saved:
    name: str
    draft: Draft
    saved_by: str
    saved_at: datetime  # UTC
    edition: int

    @property
    def worked_on(self) -> bool:
        """Whether it holds more than a fresh proposal would."""
        rows = self.draft.rows
        return bool((rows["own"] | ~rows["ticked"] | rows["done_on"].notna()).any())


def saved_plans(session: Session, ship: str) -> list[Saved]:
    """The latest saved first."""
    with session.database.read() as connection:
        return of_ship(connection, session.find(connection, ship).id)


def open_plan(session: Session, ship: str, name: str) -> Saved:
    return named(saved_plans(session, ship), name)


def save_plan(
    session: Session, ship: str, name: str, draft: Draft, opened: Saved | None = None
) -> Saved:
    """`opened` is the saved plan that the draft came from.

    Another plan of that name is replaced only if nobody has worked on it.
    """
    name = " ".join(name.split())
    if not name or len(name) > LONGEST_NAME or not name.isprintable():
        raise Refused(f"Give the plan a name, of up to {LONGEST_NAME} characters.")
    with session.database.write() as connection:
        ship_id = session.find(connection, ship).id
        session.require(connection, Action.PLAN)
        old = _called(of_ship(connection, ship_id), name)
        if old and opened and old.name == opened.name:
            require_unchanged(old, opened)
        elif old and old.worked_on:
            raise Refused(
                f"The plan '{old.name}' has ticks, extents or finished work that this would lose. "
                "Give another name, or delete that plan first."
            )
        new = Saved(
            old.name if old else name,
            draft,
            session.who,
            people.now(),
            old.edition + 1 if old else 1,
        )
        keep(connection, ship_id, new)
        session.log(connection, ship_id, "saved the plan", new.name, old and _said(old), _said(new))
    return new


def delete_plan(session: Session, ship: str, name: str) -> None:
    """The renewals that were recorded from it stay."""
    with session.database.write() as connection:
        ship_id = session.find(connection, ship).id
        session.require(connection, Action.PLAN)
        old = named(of_ship(connection, ship_id), name)
        plans.delete(connection, ship_id, old.name)
        session.log(connection, ship_id, "deleted the plan", old.name, _said(old))


def require_unchanged(stored: Saved, opened: Saved) -> None:
    if stored.edition != opened.edition:
        raise Refused(
            f"{stored.saved_by} changed the plan '{stored.name}' after you opened it. Open it "
            "again, or save yours under another name."
        )


def listing(found: list[Saved]) -> pd.DataFrame:
    """PLANS."""
    rows = []
    for one in found:
        ticked = one.draft.rows[one.draft.rows["ticked"]]
        done = ticked[ticked["done_on"].notna()]
        masses = {
            "mass_kg": ticked["mass_kg"],
            "done_planned_kg": done["mass_kg"],
            "done_actual_kg": done["actual_kg"],
        }
        counts = {"inserts": ticked["number"].nunique(), "done": done["number"].nunique()}
        sums = {name: own.sum(min_count=min(len(own), 1)) for name, own in masses.items()}
        rows.append(vars(one) | vars(one.draft.terms) | counts | sums)
    return table(PLANS, rows)


def progress(plan: Saved) -> str:
    """Planned against actual. Blank until something is done."""
    sums = listing([plan]).iloc[0]
    if not sums["done"]:
        return ""
    said = f"Done: {sums['done']:,} of {counted(sums['inserts'], 'insert')}."
    planned, actual = (
        f"{mass_kg / 1000:,.2f} t" if mass_kg > 0 else "not weighed"
        for mass_kg in (sums["done_planned_kg"], sums["done_actual_kg"])
    )
    return f"{said} Planned for those: {planned}. Actual: {actual}."


def named(found: list[Saved], name: str) -> Saved:
    if saved := _called(found, name):
        return saved
    names = [one.name for one in found]
    others = f"She has: {', '.join(names)}." if names else "She has none."
    raise Refused(f"There is no plan '{name}'. {others}{nearest(name, names)}")


def _called(found: list[Saved], name: str) -> Saved | None:
    key = " ".join(name.split()).casefold()
    return next((one for one in found if one.name.casefold() == key), None)


def _said(saved: Saved) -> dict[str, Any]:
    terms, ticked = saved.draft.terms, saved.draft.rows[saved.draft.rows["ticked"]]
    return {
        "docking": str(terms.docking),
        "until": str(terms.until),
        "confidence": terms.confidence,
        "inserts": int(ticked["number"].nunique()),
        "tonnes": round(float(ticked["mass_kg"].sum()) / 1000, 2),
    }


def of_ship(connection: Connection, ship_id: int) -> list[Saved]:
    return [opened(connection, stored) for stored in plans.plans(connection, [ship_id])]


def opened(connection: Connection, stored: StoredPlan) -> Saved:
    """An insert whose renewal has been withdrawn is to be done again."""
    rows = table(DRAFT, pd.DataFrame(stored.inserts, index=stored.inserts["part_id"]))
    if rows["renewal_id"].any():
        withdrawn = rows["renewal_id"].isin(plans.withdrawn_renewals(connection, stored.ship_id))
        rows.loc[withdrawn, ["done_on", "actual_kg", "renewal_id"]] = pd.NaT, float("nan"), 0
    terms = Terms(stored.docking, stored.until, stored.confidence)
    draft = Draft(terms, rows, stored.girder_excess)
    return Saved(stored.name, draft, stored.saved_by, stored.saved_at, stored.edition)


def keep(connection: Connection, ship_id: int, saved: Saved) -> None:
    rows = saved.draft.rows.assign(part_id=saved.draft.rows.index)
    days = {name: rows[name].dt.strftime("%Y-%m-%d") for name in DRAFT if DRAFT[name] == DATE}
    plain = rows.assign(**days).astype(object).where(rows.notna(), None)
    stored = StoredPlan(
        ship_id,
        saved.name,
        **vars(saved.draft.terms),
        girder_excess=saved.draft.girder_excess,
        inserts={str(name): column.tolist() for name, column in plain.items()},
        saved_by=saved.saved_by,
        saved_at=saved.saved_at,
        edition=saved.edition,
    )
    plans.save(connection, stored)
