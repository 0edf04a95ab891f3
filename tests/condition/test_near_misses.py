"""What looks like the same steel and is not. Steel is 12 mm, and is renewed below 9.6."""

from datetime import date
from itertools import count

import pytest

import importers
from monitor.reports.ship_reports import excel_report
from monitor.usecases.admin.upgrade_changes import changed_verdicts
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.gauged_sections import gauged_sections, parts_at
from monitor.usecases.intake import aliases, renewals, settling
from monitor.usecases.intake.revisions import Revision
from monitor.usecases.records.surveys import withdraw_survey
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.reports.reading_back import as_file
from tests.support import import_ship, import_survey, workbook

_FILES = count()


@pytest.fixture
def session(new_session):
    return new_session("sqlite")


def listed(*lines):
    return Source(f"{next(_FILES)}.csv", "\n".join(lines).encode())


def model(session, names, **sheets):
    head = ["Member", "Side", "Category", "Frame from", "Frame to", "As-built (mm)"]
    head += ["Max diminution", "Length (m)", "Breadth (m)"]
    rows = [[name, "P", "deck plating", 40, 200, 12, "20%", 100, 0.3] for name in names]
    ship = [["Name", "T"], ["Rule set", "gross"]]
    import_ship(session, workbook(Ship=ship, Members=[head, *rows], **sheets))


def gauge(session, day, *rows, head="Member,Point,Gauged (mm),Mark", **options):
    lines = [f"Side,As-built (mm),Max diminution,{head}", *(f"P,12,20%,{row}" for row in rows)]
    cover = ["Ship,T", f"Survey date,{day}", f"Report no.,{day[:4]}", ""]
    import_survey(session, listed(*cover, *lines), **options)


def renew(session, *rows):
    head = "Date,Member,Point,New thickness (mm),Frame from,Frame to,Breadth (m),Location"
    file = listed(head, *(f"2025-02-01,{row}" for row in rows))
    renewals.import_renewals(session, importers.read_renewals(file), "T")


def lowest(session):
    parts = assess(session, "T").parts
    return dict(zip(parts.member, parts.lowest_mm.fillna(0), strict=True))


@pytest.mark.parametrize(
    ("point", "words"),
    [
        ("Reading 2", "point 2"),
        ("#3", "point 3"),
        ("fwd #80", "Fr.80, forward"),
        ("Longl #25", "point longl 25"),
        ("Section #2", "Section 2"),
        ("Fr.80/1", "Fr.80, 1"),
        ("Fr.83/80", "Fr.80-83"),
        ("aft (in Hold 4), reading 2", "Hold 4, aft"),
    ],
)
def test_a_number_is_a_frame_only_where_it_can_be_nothing_else(point, words):
    assert str(importers.parse_location(point)) == words


def test_two_points_are_never_averaged(session):
    rows = ["A,Reading 1,9", "A,Reading 2,11", "B,Section 1,9,40,200", "B,Section 2,11,40,200"]
    gauge(session, "2020-01-01", *rows, head="Member,Point,Gauged (mm),Frame from,Frame to")
    assert lowest(session) == {"A": 9, "B": 9}


def test_a_list_that_is_split_into_files_gives_what_it_gives_whole(session):
    """A's spots have a mean of 10. A further column tells B's apart, and Space 1 those of C."""
    head = "Member,Point,Gauged (mm),Strip,Space 1"
    gauge(session, "2020-01-01", "A,1,9", "B,1,9,x", head=head)
    gauge(session, "2020-01-01", "A,1,11", "B,1,11,y", head=head, revision=Revision.ADD)
    gauge(session, "2021-01-01", "C,,9,,Hold 1", head=head)
    gauge(session, "2021-01-01", "C,,11,,Hold 2", head=head)
    gauge(session, "2025-01-01", "C,,10.9,,Hold 2", head=head)
    assert lowest(session) == {"A": 10, "B": 9, "C": 9}


def test_what_one_survey_told_apart_stays_apart(session):
    model(session, "ABCDE")
    file = listed("Alias,Member", "X,B", "Y,B", "Z,E")
    aliases.import_aliases(session, importers.read_aliases(file), "T")
    rows = ["A,Fr.80,9", "X,,9", "C,Fr.80,9", "C,Fr.82,11", "D,Fr.80 port,9", "Z,,9"]
    gauge(session, "2020-01-01", *rows)
    gauge(session, "2020-01-02", "A,Fr.82,11", "Y,,11", "E,,11")
    gauge(session, "2025-01-01", "C,Fr.83,10.9", "D,Fr.81,11")
    assert lowest(session) == {"A": 9, "B": 9, "C": 9, "D": 11, "E": 11}
    assert assess(session, "T").locations.query("part_id == 3").lowest_mm.tolist() == [9, 10.9]


def test_another_name_of_the_member_does_not_revise_a_thin_reading_away(session):
    model(session, "A")
    file = listed("Alias,Member", "X,A", "Y,A")
    aliases.import_aliases(session, importers.read_aliases(file), "T")
    gauge(session, "2015-01-01", "Y,,11.5")
    gauge(session, "2020-01-01", "X,,9")
    with pytest.raises(Refused, match="--add"):
        gauge(session, "2020-01-01", "Y,,11")
    gauge(session, "2020-01-01", "Y,,11", revision=Revision.ADD)
    assert lowest(session) == {"A": 9}


def test_a_mark_of_renewal_does_not_excuse_a_slipped_decimal_point(session):
    gauge(session, "2020-01-01", "A,,9")
    gauge(session, "2025-01-01", "A,,121,renewed")
    assert lowest(session) == {"A": 9}
    (number,) = settling.doubts(assess(session, "T")).number
    settling.correct_reading(session, "T", number, 12.1, "The firm confirms")
    assert assess(session, "T").parts[["lowest_mm", "renewed_mm"]].iloc[0].tolist() == [12.1, 12.1]
    with pytest.raises(Refused, match="120 mm thick"):
        renew(session, "A,,120")


def test_a_reading_on_a_doubler_does_not_clear_the_steel_under_it(session):
    gauge(session, "2020-01-01", "A,aft,9")
    gauge(session, "2025-01-01", "A,aft,12,doubler")
    assert lowest(session) == {"A": 9}


def test_an_end_or_a_breadth_is_not_the_whole_part(session):
    model(session, "ABCD")
    head = "Member,Point,Gauged (mm),Location"
    gauge(session, "2020-01-01", "C,Fr.80,9", "D,Fr.80,9,No.1 Hold", head=head)
    renew(session, "A,aft,12", "B,aft,12", "B,fwd,12", "C,,12,,,0.3", "D,,12,78,82,,Hold 1")
    assert lowest(session) == {"A": 0, "B": 12, "C": 9, "D": 12}


def test_settling_an_unplaced_reading_clears_no_other_unasked(session):
    gauge(session, "2020-01-01", "A,,9", "A,aft,9.1")
    gauge(session, "2025-01-01", "A,fwd,11")
    unplaced, aft = settling.unreached(assess(session, "T")).number
    with pytest.raises(Refused, match=r"would also clear .* \(aft\)"):
        settling.record_renewed(session, "T", [unplaced], date(2021, 1, 1))
    settling.record_renewed(session, "T", [unplaced, aft], date(2021, 1, 1))
    assert lowest(session) == {"A": 11}


def test_a_section_with_no_frame_may_lie_in_any_run_of_frames(session):
    head = ["Section", "Member", "Side", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"]
    drawn = [["Midship", name, "P", 0, z_m, 10, z_m] for name, z_m in (("A", 10), ("B", 0))]
    model(session, "AB", Geometry=[head, *drawn])

    def deck_mm():
        assessment = assess(session, "T")
        return parts_at(assessment, gauged_sections(assessment, "Midship")[0]).gauged_mm.iloc[0]

    gauge(session, "2015-01-01", "A,,11.5", "B,,11.5")
    gauge(session, "2020-01-01", "A,Fr.70-90,9")
    assert deck_mm() == 9
    gauge(session, "2025-01-01", "A,Fr.150,11", "B,Fr.150,11")
    assert deck_mm() == 9


def test_our_excel_report_reads_back_at_every_location(session):
    head = "Member,Point,Gauged (mm),Mark,Kind,Space 1"
    gauge(session, "2020-01-01", "C,Fr.80,9", "C,aft,,holed", head=head)
    rows = ["A,Fr.80,9", "A,Fr.160,11", "B,Section 2,11", "B,Fr.80,10,,pitting", "C,Fr.160,11"]
    gauge(session, "2025-01-01", *rows, "D,,11,,,Hold 1", "E,aft (in Hold 4),11", head=head)
    renew(session, "A,,12,78,82")
    report = as_file(excel_report(session, "T"))
    withdraw_survey(session, "T", date(2020, 1, 1))
    import_survey(session, report, revision=Revision.ADD)
    withdraw_survey(session, "T", date(2025, 1, 1), file="2")
    assessment = assess(session, "T")
    read = assessment.readings.assign(at=assessment.location_words(assessment.readings))
    read = read.join(assessment.parts.member, on="part_id").fillna({"gauged_mm": 0})
    assert sorted(read[["member", "at", "gauged_mm", "mark"]].to_numpy().tolist()) == [
        ["A", "Fr.160", 11, ""],
        ["A", "Fr.80", 9, "to renew"],
        ["B", "Fr.80", 10, ""],
        ["B", "Section 2", 11, ""],
        ["C", "Fr.160", 11, ""],
        ["C", "Fr.80", 0, "to renew"],
        ["C", "aft", 0, "holed"],
        ["D", "", 11, ""],
        ["E", "Hold 4, aft", 11, ""],
    ]


def test_an_upgrade_tells_of_a_point_that_is_no_longer_averaged(session):
    """The mean of 9 and 11 was 10 mm: substantial corrosion."""
    model(session, "A")
    head = "Member,Point,Gauged (mm),Frame"
    gauge(session, "2020-01-01", "A,1,9,80", "A,1,11,120", head=head)
    facts = session.facts("T")
    assert changed_verdicts(facts, facts, None)[0] == "The verdict has changed for 1 part."


@pytest.mark.parametrize(
    ("member", "name", "status"),
    [
        ("Bottom", "Hold 2 / Bottom", "acceptable"),
        ("Plate 3", "Hold 2 / Tank top", "acceptable"),
        ("Plate 3", "Bottom", "acceptable"),
        ("Frame 45", "Frame 45 / Bottom", "renew"),
    ],
)
def test_the_name_of_a_structure_is_no_position_on_it(session, member, name, status):
    model(session, [member])
    gauge(session, "2015-03-01", f"{name},Fr.80,9,")
    aliases.confirm_matches(session, "T", {name: member})
    gauge(session, "2020-03-01", f"{member},Fr.80,11,")
    assert assess(session, "T").parts.status.tolist() == [status]
