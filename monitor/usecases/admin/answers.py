"""What each user has said that a layout's columns mean. Nobody changes how another's files read."""

from collections.abc import Iterable, Mapping, Sequence

from monitor.store import people
from monitor.usecases.session import Action, Session
from monitor.vocabulary.answers import SavedAnswers
from monitor.vocabulary.files import SurveyFile
from monitor.vocabulary.problems import Refused


def saved_answers(session: Session) -> list[SavedAnswers]:
    """Those for any layout come first, so that a layout's own win over them."""
    with session.database.read() as connection:
        return people.answers(connection, session.email or "")


def keep_answers(session: Session, files: Iterable[SurveyFile]) -> None:
    """Save the answers that these files were read with, each for its table's layout."""
    for table in (it for file in files for it in file.as_read if it.answers):
        before = {
            title: meaning
            for saved in saved_answers(session)
            for title, meaning in saved.meanings.items()
            if saved.headings == table.headings
        }
        set_answers(session, table.headings, before | dict(table.answers))


def set_answers(session: Session, headings: Sequence[str], meanings: Mapping[str, str]) -> None:
    """With no meanings, the layout's answers are deleted. Stored surveys stay as they were read."""
    with session.database.write() as connection:
        session.require(connection, Action.RECORD)
        new, email = SavedAnswers(tuple(headings), dict(meanings)), session.email or ""
        old = next(
            (it for it in people.answers(connection, email) if it.headings == new.headings), None
        )
        if old is None and not meanings:
            raise Refused(f"No answers are saved for {new.name}.")
        if old != new:
            people.save_answers(connection, email, new)
            action = "saved the answers for" if meanings else "deleted the answers for"
            before = dict(old.meanings) if old else None
            session.log(connection, None, action, new.name, before, dict(meanings) or None)
