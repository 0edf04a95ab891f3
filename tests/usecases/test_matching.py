"""Reports' names against the ship's: spelling, forms, aliases and suggestions."""

import io
from datetime import date

import openpyxl
import pytest

import importers
from monitor.reports.templates import alias_template
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import girder
from monitor.usecases.assess.members import member_records
from monitor.usecases.intake import aliases
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.small_ship import DECK, NAME, load_tern, part, reading, said, ship_file, survey
from tests.support import CAPE, import_ship, import_survey, load_cape, workbook

DAY = "2020-05-01"


@pytest.fixture
def tern(new_session, database_kind):
    return new_session(database_kind, load_tern)


def unmatched(session, ship=NAME):
    return assess(session, ship).unmatched.member.unique().tolist()


def section_form(*sections, form="TM3", first="STRUCTURAL MEMBER"):
    """Each section is a frame number and its rows: label, item, as-built, port figure."""
    sheets = {
        f"Fr{frame}": [
            [form],
            [None, f"FIRST TRANSVERSE SECTION AT FRAME NUMBER {frame}"],
            [first, "No. or Letter", "Org. Thk. mm", "Max. Alwb. Dim. mm", "Gauged P", "Gauged S"],
            *([label, item, built_mm, 3, mm] for label, item, built_mm, mm in rows),
        ]
        for frame, rows in sections
    }
    return workbook(f"{form}.xlsx", **sheets)


def test_other_spellings_sides_and_parts_that_can_mean_but_one(new_session):
    tern = new_session("sqlite", load_tern)
    result = survey(
        tern,
        DAY,
        reading("KEEL FRAME 45~46", "P", 21.0),
        reading("keel fr 45-46", "S", 20.0),
        reading("DECK L-1", "P", 17.5, built=18),
        reading("Deck L1 web", "S", 11.5, None),
    )
    assert (result.problems, unmatched(tern)) == ([], [])
    assert part(tern, "Keel Fr.45-46", "C").readings_mm == [21, 20]
    assert part(tern, "Deck L1", "P", "flange").readings_mm == [17.5]
    assert part(tern, "Deck L1", "S", "web").readings_mm == [11.5]


def test_what_is_in_doubt_is_kept_and_assessed_on_its_own(new_session):
    tern = new_session("sqlite", load_tern)
    result = survey(
        tern,
        DAY,
        reading("Deck 11", "P", 15.0, built=20, least=16),
        reading("Deck 1", None, 19.0),
        reading("Deck L1", "P", 11.0),
    )
    assert said(result.problems, "not matched") == ["E8", "A9", "A10"]
    assert assess(tern, NAME).unmatched.status.tolist() == ["renew", "no_limit", "no_limit"]
    assert assess(tern, NAME).counts["not_gauged"] == 7


def test_a_suggestion_claims_no_likeness_of_a_thickness_that_was_not_given(tern):
    survey(tern, DAY, reading("Main deck plate 1", "P", 16.5))
    assert "same as-built" not in aliases.suggest(assess(tern, NAME)).why[0]


def test_a_suggestion_is_confirmed_remembered_and_undone(tern):
    survey(tern, DAY, reading("Main deck plate 1", "P", 16.5, built=20, least=15))
    offered = aliases.suggest(assess(tern, NAME))
    assert offered.member[0] == "Deck 1"
    assert "same as-built" in offered.why[0]
    assert part(tern, "Deck 1", "P").status == "not_gauged"
    assert aliases.confirm_matches(tern, NAME, {"Main deck plate 1": "deck 1"}) == []
    assert part(tern, "Deck 1", "P").status == "renew"  # the drawings' 17 mm, not the report's 15
    survey(tern, "2021-05-01", reading("MAIN DECK PLT No.1", "S", 19))
    assert (unmatched(tern), part(tern, "Deck 1", "S").gauged_mm) == ([], 19)
    (record,) = member_records(tern, NAME, "Main deck plate 1", side="P")
    assert (record.part.member, record.readings.cell.tolist()) == ("Deck 1", ["D8"])
    aliases.undo_match(tern, NAME, "main deck plate 1")
    assert assess(tern, NAME).unmatched.gauged_mm.tolist() == [16.5, 19]
    assert part(tern, "Deck 1", "P").status == "not_gauged"


def test_the_workbook_of_suggestions_matches_only_what_is_filled_in(tern):
    survey(tern, DAY, reading("Dk 1", "P", 19), reading("Keel plate", "C", 21, built=21))
    book = openpyxl.load_workbook(io.BytesIO(alias_template(assess(tern, NAME))))
    book.active["B3"] = "Keel Fr.45-46"
    book.save(filled := io.BytesIO())
    file = importers.read_aliases(Source("matches.xlsx", filled.getvalue()))
    assert said(aliases.import_aliases(tern, file, NAME), "Check the match")
    assert unmatched(tern) == ["Dk 1"]


@pytest.mark.parametrize(
    ("matches", "words"),
    [
        ({"X": "Dek 1"}, "Did you mean 'Deck 1'"),
        ({"Deck L1": "Deck 1"}, "itself a member"),
        ({"X": "Deck 1", "x": "Deck L1"}, "two members"),
        ({"X": "Y", "Y": "X"}, "already matched"),
    ],
)
def test_a_match_that_cannot_hold_is_refused(new_session, matches, words):
    tern = new_session("sqlite", load_tern)
    survey(tern, DAY, reading("X", "P", 19), reading("Y", "P", 19))
    with pytest.raises(Refused, match=words):
        aliases.confirm_matches(tern, NAME, matches)
    assert tern.facts(NAME).aliases.empty


def test_two_firms_line_up_on_a_ship_with_no_register(new_session):
    session = new_session("sqlite")

    def rows(gauged_mm, *names):
        return [reading(name, "P", gauged_mm, built=12, loss="25%") for name in names]

    survey(session, DAY, *rows(11.5, "Floor Fr.45-46", "Web frame 7"))
    second = survey(session, "2025-05-01", *rows(11.0, "FLOOR FR 45~46", "Trans. web frame 7"))
    assert said(second.problems, "not in earlier surveys: 1")
    offered = aliases.suggest(assess(session, NAME))
    aliases.confirm_matches(session, NAME, {offered.name[0]: offered.member[0]})
    assessment = assess(session, NAME)
    assert assessment.parts.member.tolist() == ["Floor Fr.45-46", "Web frame 7"]
    assert assessment.history.groupby("part_id").gauged_mm.agg(list).tolist() == [[11.5, 11]] * 2


def test_forms_tm2_and_tm3_reach_the_section_at_their_frame(new_session):
    """The section's members run from frame 160 to 172."""
    cape = new_session("sqlite", load_cape)
    before = girder(assess(cape, CAPE))[0].measured.area_m2
    old = assess(cape, CAPE).parts.query("member == 'Bottom A 1' and side == 'P'").iloc[0]
    plate = [("Keel strake", "Bottom A 1", 20.5, 18.0)]
    tm2 = section_form((166, plate), (100, plate), form="TM2(ii)", first="STRAKE POSITION")
    tm3 = section_form((166, [("Bottom A L1 web", None, 12, 10.5)]))
    result = import_survey(cape, tm2, tm3, ship=CAPE, on=date(2026, 6, 1))
    assert result.parts.query("registered").gauged_mm.tolist() == [18.0, 10.5]
    assert unmatched(cape, CAPE) == ["Fr.100 / Keel strake Bottom A 1"]
    lost_m2 = ((old.gauged_mm - 18.0) * 2.7 + (11.3 - 10.5) * 0.425) / 1000
    after = girder(assess(cape, CAPE))[0].measured.area_m2
    assert before - after == pytest.approx(lost_m2, rel=0.02)


def test_a_member_with_no_frames_lies_at_those_of_its_section(new_session):
    session = new_session("sqlite")
    line = {"Member": "Deck 1", "y1 (m)": 0, "z1 (m)": 10, "y2 (m)": 8, "z2 (m)": 10}
    drawn = {
        "Sections": [{"Section": "Fr.80", "x (m)": 60}],
        "Geometry": [{"Section": "Fr.80", **line}],
    }
    import_ship(session, ship_file([DECK], **drawn))
    form = section_form(*((at, [("Deck 1", None, 20, mm)]) for at, mm in ((60, 17), (80, 19))))
    import_survey(session, form, ship=NAME, on=date(2020, 5, 1))
    assert part(session, "Deck 1", "P").readings_mm == [19]
    assert unmatched(session) == ["Fr.60 / Deck 1"]


def test_rows_that_contend_for_a_member_stay_unmatched_in_their_own_survey_alone(new_session):
    session = new_session("sqlite")
    import_ship(session, ship_file([{**DECK, "Member": "D1", "Frame from": 50, "Frame to": 90}]))
    for year, labels in ((2020, ["Stringer plate"]), (2021, ["Deck stringer", "Inboard strake"])):
        form = section_form((80, [(label, "D1", 20, 19) for label in labels]))
        import_survey(session, form, ship=NAME, on=date(year, 5, 1))
    assert part(session, "D1", "P").gauged_on.year == 2020
    assert len(unmatched(session)) == 2
