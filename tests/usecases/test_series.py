"""Two firms' reports lined up by position, and confirmed a series at a time."""

from datetime import date

import pytest

import importers
from benchmarks import firms
from benchmarks.matching import accept_all, gauged_by, pair, score
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.members import member_records
from monitor.usecases.intake import aliases, suggestions
from monitor.usecases.intake.renewals import import_renewals
from monitor.usecases.intake.staging import Revision, stage
from monitor.vocabulary.facts import Facts
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.ships import Particulars
from tests.support import import_ship, import_survey, workbook

SHIP = firms.NAME
SIZES = ["No. or Letter", "Org. Thk. mm", "Max. Alwb. Dim. mm"]
POSITIONS = ["2nd forward", "1st forward", "Amidships", "1st aft", "2nd aft"]
FROM_AFT, FROM_FORWARD = [5, 4, 3, 2, 1], [1, 2, 3, 4, 5]


@pytest.fixture
def session(new_session):
    return new_session("sqlite")


def tm1(heading, stem, numbers, *, built=(20,) * 5, positions=POSITIONS, gauged=19, allowed=4):
    """Its plates run from forward. A number of None leaves that plate out."""
    return [
        ["TM1"],
        ["STRAKE POSITION", heading],
        [None] * 4 + ["Forward Reading", None, "Aft Reading"],
        ["PLATE POSITION", *SIZES, *["Gauged P", "Gauged S"] * 2],
        *(
            [position, f"{stem}{number}", mm, allowed, min(gauged, mm), None, min(gauged, mm)]
            for position, number, mm in zip(positions, numbers, built, strict=True)
            if number
        ),
    ]


def section(frame, *rows, form="TM3"):
    """Each row is a label, an item, the as-built thickness and the port reading."""
    return [
        [form],
        [None, f"FIRST TRANSVERSE SECTION AT FRAME NUMBER {frame}"],
        [
            "STRUCTURAL MEMBER" if form == "TM3" else "STRAKE POSITION",
            *SIZES,
            "Gauged P",
            "Gauged S",
        ],
        *([label, item, built_mm, 3, mm] for label, item, built_mm, mm in rows),
    ]


def gauging(year, firm, *forms):
    sheets = {f"S{at}": rows for at, rows in enumerate(forms)}
    return workbook(f"{year}.xlsx", Cover=[["Firm", firm]], **sheets)


def report(session, year, firm, *forms):
    return import_survey(session, gauging(year, firm, *forms), ship=SHIP, on=date(year, 5, 1))


def unstored(*reports):
    """The ship after these reports, each a list of forms by a firm of its own."""
    dated = [
        (importers.read_survey(gauging(year, f"Firm {year}", *forms)), date(year, 5, 1))
        for year, forms in enumerate(reports, 2020)
    ]
    return stage(Facts(Particulars(SHIP)), dated, Revision.UNSAID, "")[1]


def model(session, *rows):
    """Amidships is at frame 125, on the third of five plates."""
    heading = [
        "Member",
        "Side",
        "Category",
        "Frame from",
        "Frame to",
        "As-built (mm)",
        "Length (m)",
    ]
    plates = [
        [f"A{at + 1}", "P", "deck plating", 100 + 10 * at, 110 + 10 * at, 20, 8] for at in range(5)
    ]
    source = workbook(
        Ship=[["Name", SHIP], ["Rule length (m)", 200]],
        Members=[
            [*heading, "Profile", "Renewal thickness (mm)"],
            *([*it, None, 17] for it in plates),
            *rows,
        ],
        Sections=[["Section", "x (m)", "Frame"], ["Midship", 100, 125]],
        Geometry=[
            ["Section", "Member", "Side", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"],
            ["Midship", "A3", "P", 8, 9, 10, 9],
        ],
    )
    import_ship(session, source)


def members(session):
    return sorted(assess(session, SHIP).parts.member.unique())


def unmatched(session):
    return sorted(assess(session, SHIP).unmatched.member.unique())


def best(ship):
    """From the last word of each name to the last word of its best suggestion."""
    found = suggestions.suggest(ship).query("rank == 1 and member != ''")
    return {a.split()[-1]: b.split()[-1] for a, b in zip(found.name, found.member, strict=True)}


def offered(session):
    return suggestions.series_offered(assess(session, SHIP))


def test_simulated_firms_line_up_with_a_model_and_none_is_wrong(session):
    found = pair(session, 9, with_model=True, plates=7)
    assert (found.wrong, found.joined) == (0, found.plates)
    assert found.decisions <= 50
    assert found.plates > 100
    assert found.parts < 1.1 * found.true_parts


def test_a_third_firm_is_lined_up_before_the_second_is_confirmed(session):
    ship = firms.ship_of(3, plates=7, tanks=1)
    truth = gauged_by(session, [firms.Firm(ship, style, style, missing=0) for style in (2, 1, 3)])
    found = score(session, truth, accept_all(session))
    assert (found.wrong, found.parts) == (0, found.true_parts)


def test_one_decision_confirms_a_strake_numbered_from_the_other_end(session):
    report(session, 2020, "One", tm1("Deck stringer plate", "A", FROM_AFT))
    report(session, 2023, "Two", tm1("Upper deck stringer", "UD1-", [1, 2, 3, 4, None], gauged=18))
    series = "Upper deck stringer (UD1) is Deck stringer plate (A), numbered from forward"
    assert offered(session).series.tolist() == [series]
    beside = suggestions.side_by_side(assess(session, SHIP), series)
    assert beside.iloc[0].tolist() == [
        *("Upper deck stringer / UD1-1", "2nd forward", "20", 18),
        *("Deck stringer plate / A5", "2nd forward", "20", 19),
    ]
    assert (accept_all(session), len(members(session))) == (1, 5)

    # The series holds for a plate that this firm had left out, and not for another firm's.
    report(session, 2025, "Two", tm1("Upper deck stringer", "UD1-", [None] * 4 + [5], gauged=17))
    assert assess(session, SHIP).parts.query("member.str.endswith('A1')").gauged_mm.tolist() == [17]
    aliases.undo_match(session, SHIP, series)
    assert len(members(session)) == 10


def test_a_series_can_be_confirmed_in_the_import_that_brings_both_reports(session):
    files = [
        workbook(f"{day}.xlsx", Cover=[["Survey date", day]], TM1=tm1(f"{deck} A", "A", numbers))
        for day, deck, numbers in (
            ("2020-05-01", "Deck", FROM_AFT),
            ("2023-05-01", "Dk", FROM_FORWARD),
        )
    ]
    matches = {f"Dk A / A{number}": f"Deck A / A{6 - number}" for number in FROM_FORWARD}
    import_survey(session, *files, ship=SHIP, matches=matches)
    assert set(session.facts(SHIP).aliases.series) == {"Dk A is Deck A, numbered from forward"}


def test_a_series_is_not_carried_on_for_another_firm(session):
    report(session, 2020, "One", tm1("Deck stringer plate", "A", FROM_AFT))
    report(session, 2023, "Two", tm1("Upper deck stringer", "UD1-", [1, 2, 3, 4, None]))
    accept_all(session)
    report(session, 2025, "Three", tm1("Upper deck stringer", "UD1-", [None] * 4 + [5]))
    assert best(assess(session, SHIP)) == {"UD1-5": "A1"}


def test_the_same_name_at_another_position_is_a_question(session):
    report(session, 2020, "One", tm1("Deck strake A", "A", FROM_AFT, gauged=15))
    later = report(session, 2023, "Two", tm1("Deck strake A", "A", [1, None, 3, None, None]))
    assert any("1 of these plates at other positions" in it.message for it in later.problems)
    assert assess(session, SHIP).counts["renew"] == 4
    found = suggestions.suggest(assess(session, SHIP)).query("rank == 1")
    assert found[["name", "member"]].to_numpy().tolist() == [
        ["Deck strake A / A1 [2nd forward]", "Deck strake A / A5"]
    ]


def test_with_a_model_a_mark_matches_by_itself_only_at_its_own_position(session):
    model(session)
    first = report(session, 2020, "One", tm1("Main deck A strake", "A", FROM_AFT, allowed=5))
    assert unmatched(session) == []
    (said,) = [it.message for it in first.problems if "limit of" in it.message]
    assert "looser for 5 parts" in said
    report(session, 2023, "Two", tm1("Upper deck (A)", "A-", FROM_FORWARD))
    assert best(assess(session, SHIP)) == {"A-1": "A5", "A-2": "A4", "A-4": "A2", "A-5": "A1"}


@pytest.mark.parametrize(
    "form",
    [
        tm1("Bottom strake A", "A", FROM_AFT),
        tm1("Deck strake A", "A", [None, None, 2, 1, None]),
        tm1("Deck strake A", "A", FROM_AFT, positions=[None] * 5),
    ],
    ids=["other plating", "one plate astray", "no positions"],
)
def test_a_like_mark_alone_matches_nothing(session, form):
    model(session)
    report(session, 2020, "One", form)
    assert assess(session, SHIP).counts["not_gauged"] == 5


def test_thicknesses_show_that_two_firms_differ_on_amidships():
    """The second firm's amidships is one plate further forward, which only strake A can show."""
    first = tm1("Deck strake A", "A", FROM_AFT, built=(16, 18, 20, 22, 24))
    second = tm1("Dk A", "DA", [None, 1, 2, 3, 4], built=(14, 16, 18, 20, 22))
    ship = unstored(
        [first, tm1("Deck strake B", "B", FROM_AFT)],
        [second, tm1("Dk B", "DB", [None, 1, 2, 3, 4])],
    )
    assert best(ship) == {"DA1": "A5", "DA2": "A4", "DA3": "A3", "DA4": "A2"}
    choices = suggestions.series_offered(ship).query("not best").series.tolist()
    assert [series[:4] for series in choices] == ["Dk B"] * 3
    with pytest.raises(Refused, match="contradict each other"):
        suggestions.matches_of(ship, choices)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (tm1("Deck strake A", "A", FROM_AFT), tm1("Deck strake B", "B", FROM_AFT)),
        (tm1("2nd below sheer (J)", "J", FROM_AFT), tm1("3rd below sheer (J)", "J", FROM_AFT)),
        (tm1("Deck strake A", "A", FROM_AFT), tm1("Dk A", "A", FROM_AFT, built=(14,) * 5)),
        (
            tm1("Deck strake A", "A", FROM_AFT),
            tm1("Dk A", "A", FROM_FORWARD, positions=[None] * 5),
        ),
        (section(90, ("Hopper long.", 1, 12, 11)), section(92, ("Topside long.", 1, 12, 11))),
        (section(90, ("Bottom long.", 1, 12, 11)), section(92, ("Bottom plating", 1, 12, 11))),
    ],
)
def test_other_steel_is_never_the_best_suggestion(first, second):
    assert best(unstored([first], [second])) == {}


def test_a_run_is_turned_round_where_its_thicknesses_say_so():
    first = section(90, *(("Side long.", n, 10 + n, 10) for n in (1, 2, 3)))
    second = section(92, *(("SL", n, 14 - n, 10) for n in (1, 2, 3)))
    assert best(unstored([first], [second])) == {"1": "3", "2": "2", "3": "1"}


@pytest.mark.parametrize(
    ("rows", "parts"),
    [
        ([(112, "Stringer plate", "A2"), (135, "Stringer plate", "A4")], 5),
        ([(112, "Stringer plate", "A4"), (135, "Stringer plate", "A2")], 7),
        ([(60, "Stringer plate", "A2"), (135, "Stringer plate", "A2")], 7),
        ([(112, "Keel strake", "A2")], 6),
    ],
    ids=["in order", "out of order", "too far apart for one plate", "other plating"],
)
def test_a_plate_on_tm1_and_tm2_is_one_part_where_its_frames_allow(rows, parts):
    forms = [section(frame, (*row, 20, 19), form="TM2(i)") for frame, *row in rows]
    assert (
        len(unstored([tm1("Deck strake A", "A", FROM_AFT), *forms]).parts.query("side == 'P'"))
        == parts
    )


def test_a_longitudinal_is_one_part_and_each_section_keeps_its_reading(session):
    gauged = ((90, 11.5), (120, 11.4), (150, 8))
    report(session, 2020, "One", *(section(at, ("Deck long.", 1, 12, mm)) for at, mm in gauged))
    report(session, 2023, "Two", *(section(at, ("DL", 1, 12, 11)) for at in (92, 122)))
    accept_all(session)

    def renewed(name):
        text = f"Member,Side,Date,Thickness (mm)\n{name},P,2024-01-01,12\n"
        file = importers.read_renewals(Source(f"{name[3:6]}.csv", text.encode()))
        import_renewals(session, file, SHIP)
        (record,) = member_records(session, SHIP, name)
        return record.part[["member", "frame_from", "frame_to", "status"]].tolist()

    assert renewed("Fr.90 / Deck long. 1") == ["Deck long. 1", 90, 150, "renew"]
    assert renewed("Fr.150 / Deck long. 1") == ["Deck long. 1", 90, 150, "acceptable"]
    aliases.undo_match(session, SHIP, "Fr.122 / DL 1")
    assert members(session) == ["DL 1", "Deck long. 1"]


def test_rows_that_only_count_or_differ_in_thickness_stay_apart():
    rows = (
        (at, [(None, 3, 12, 11), ("Deck long.", 1, mm, 11)]) for at, mm in ((90, 12), (150, 14))
    )
    assert unstored([section(at, *own) for at, own in rows]).parts.member.nunique() == 4


def test_each_section_goes_to_the_length_of_a_longitudinal_that_it_crosses(session):
    spans = ((100, 125), (125, 150))
    model(
        session,
        *(
            [f"Deck L1 Fr.{a}-{b}", "P", "longitudinal", a, b, None, 20, "FB 200x12"]
            for a, b in spans
        ),
    )
    report(session, 2020, "One", section(110, ("DL", 1, 12, 11)))
    assert best(assess(session, SHIP)) == {"1": "Fr.100-125"}
    accept_all(session)
    report(session, 2023, "One", section(140, ("DL", 1, 12, 10)))
    parts = assess(session, SHIP).parts.query("part == 'web'")
    assert dict(zip(parts.member, parts.gauged_mm, strict=True)) == {
        "Deck L1 Fr.100-125": 11,
        "Deck L1 Fr.125-150": 10,
    }
