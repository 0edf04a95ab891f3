"""Remove a ship that was made by mistake."""

from monitor.store import people, ships
from monitor.usecases.session import Action, Session
from monitor.vocabulary.problems import Refused


def remove_ship(session: Session, ship: str, reason: str = "") -> str:
    """She leaves the fleet, and her name and IMO number are free again. Returns her name.

    Her files and trail stay in the database and in its backups.
    """
    with session.changing(ship, Action.ADMINISTER) as change:
        facts, name = change.facts, change.facts.particulars.name
        signed = facts.surveys[facts.surveys.signed_by != ""]
        if len(signed):
            raise Refused(
                f"The survey of {signed.date.iloc[0]:%Y-%m-%d} is signed off, so {name} stays on "
                "record. To keep her out of a fleet's lists, change her Fleet."
            )
        ships.remove(change.connection, facts.ship_id, people.now())
        before = {"imo": facts.particulars.imo, "files": facts.files.name.tolist()}
        after = {"reason": reason.replace("\x00", "")}
        session.log(change.connection, facts.ship_id, "removed the ship", name, before, after)
    return name
