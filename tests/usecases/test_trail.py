from monitor.usecases.admin import accounts
from monitor.usecases.records.particulars import edit_ship
from monitor.vocabulary.files import Source
from tests.store.company import everything
from tests.support import import_survey

COVER = "Ship,T\nSurvey date,2024-01-05\nReport no.,R1\n"
HEAD = "Member,Side,Point,As-built (mm),Gauged (mm)\n"


def test_a_revision_says_which_reading_changed(session):
    for name, aft_mm in (("first.csv", 9.1), ("second.csv", 11.9)):
        rows = f"D5,S,fwd,12,11\nD5,S,aft,12,{aft_mm}\n"
        import_survey(session, Source(name, (COVER + HEAD + rows).encode()), ship="T")
    edit_ship(session, "T", {"Flag": "Malta"})
    edit_ship(session, "T", {"Flag": "Cyprus"})
    assert accounts.trail(session, "T").sentence.tolist() == [
        "Imported first.csv into the survey of 2024-01-05.",
        "Imported second.csv into the survey of 2024-01-05.",
        "Replaced first.csv by second.csv in the survey of 2024-01-05. "
        "D5 (S, plate) at aft changed from 9.1 mm to 11.9 mm.",
        "Edited the particulars of T: Flag set to Malta.",
        "Edited the particulars of T: Flag from Malta to Cyprus.",
    ]


def test_no_sentence_shows_a_hash_or_json(new_session):
    said = accounts.trail(new_session("sqlite", everything)).sentence
    assert len(said) > 20
    assert not said.str.contains(r"[0-9a-f]{32}|\{['\"]|None").any()
