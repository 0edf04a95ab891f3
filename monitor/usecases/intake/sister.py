"""Start a sister ship as a copy of another's model."""

from dataclasses import replace
from datetime import date

from monitor.usecases.inputs import find_input
from monitor.usecases.records.particulars import check_particulars, edited_particulars
from monitor.usecases.session import Action, AuditEntry, Change, Session
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.inputs import Scope
from monitor.vocabulary.problems import Problem, Severity, refuse_on_error
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.ships import Particulars

# Of one ship, and not of her design.
_HER_OWN = ("Class identity number", "Special survey due", "Port of registry", "Flag")


def create_sister(
    session: Session, ship: str, name: str, imo: str = "", delivered: date | None = None
) -> list[Problem]:
    """Her design alone is copied: no survey, renewal, finding or match. Returns warnings."""
    with session.database.write() as connection:
        session.require(connection, Action.ADMINISTER)
        first = session.load(connection, session.find(connection, ship))
        if not first.parts.registered.any():
            raise refusal(
                "no-model", f"{first.particulars.name} has no model to copy. Describe her first."
            )
        own = {label: "" for label in _HER_OWN if find_input(Scope.SHIP, label)}
        particulars, problems = edited_particulars(
            first.particulars, {**own, "Name": name, "IMO number": imo, "Delivery date": delivered}
        )
        blank = Facts(Particulars())
        problems += check_particulars(session, connection, blank, particulars, {})
        refuse_on_error(problems)
        sister = replace(
            blank,
            particulars=particulars,
            parts=first.parts[first.parts.registered],
            spaces=first.spaces,
            sections=first.sections,
            geometry=first.geometry,
            model=first.model,
            wastage=first.wastage,
        )
        entry = AuditEntry(
            "created sister ship", particulars.name, None, {"Copy of": first.particulars.name}
        )
        Change(session, connection, blank).save(sister, entry)
    if delivered is None:
        message = "She has no delivery date, which her surveys and forecasts need. Give it."
        problems.append(Problem(message, severity=Severity.WARNING, code="no-delivery-date"))
    return problems
