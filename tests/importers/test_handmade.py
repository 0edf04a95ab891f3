"""Lists that people make by hand. Every expected figure was worked out by hand."""

import json
from pathlib import Path

import pytest

import importers
from importers.headings import parse_meaning
from importers.remarks import damage_in
from monitor.usecases.assess.members import member_list
from monitor.usecases.intake.survey import check
from monitor.vocabulary.files import Source
from monitor.vocabulary.problems import Refused
from tests.importers.saving import figures, saved

LISTS = Path(__file__).parents[1] / "data" / "lists"
# Member, side, as built, readings, renewal thickness and status.
EXPECTED = json.loads((LISTS / "expected.json").read_text())
SIZED = "Member,Original (mm),Max diminution"


def read(text, **options):
    source = importers.load(LISTS / text) if "," not in text else Source("a.csv", text.encode())
    return importers.read_survey(source, importers.Options(**options))


def judged(text, *columns, **options):
    result = check([read(text, **options)])
    rows = member_list(result.assessment, result.parts)
    rows = rows[list(columns or ("member", "renewal_mm", "lowest_mm", "status"))].round(6)
    return [*map(tuple, rows.astype(object).where(rows.notna(), None).to_numpy())]


def codes(file):
    return [problem.code for problem in file.problems]


def asked(text):
    with pytest.raises(Refused) as refusal:
        check([read(text)])
    return [
        (it.code, it.cell, it.option) for it in refusal.value.problems if it.severity == "error"
    ]


@pytest.mark.parametrize("name", EXPECTED)
def test_an_ordinary_file_gives_its_verdicts(name):
    columns = ("side", "as_built_mm", "readings_mm", "renewal_mm", "status")
    rows = judged(name, "member", *columns)
    assert len(rows) == len(EXPECTED[name])
    for row, expected in zip(rows, EXPECTED[name], strict=True):
        assert all(words in row[0] for words in expected[0].split(" / "))
        assert sorted(row[3]) == pytest.approx(sorted(expected[3]))
        assert [*row[1:3], *row[4:]] == pytest.approx([*expected[1:3], *expected[4:]])


def test_a_grid_may_be_mapped_and_keeps_its_frames():
    file = read("grid.csv", mapping={f"Fr.{at}0": f"Reading {at}" for at in (1, 2, 3)})
    assert figures(file, "point", "gauged_mm")[:2] == [("Fr.10", 11.5), ("Fr.20", 9.4)]
    assert codes(file) == []


def test_a_tugs_minimum_gets_the_75_per_cent_test():
    """16 - 12.6 is 3.4 of the 4 mm allowed. CSR's band would end at 12.5 mm."""
    assert judged("tug2.csv") == [("Keel plate Fr.15", 12, 12.6, "substantial")]
    assert judged("tug.csv") == [
        ("Keel plate", 9, 8.7, "renew"),
        ("Bottom A strake", 7.5, 7.8, "substantial"),
        ("Kort nozzle inner ring", 15, 16.2, "substantial"),
        ("Sea chest", 9, 9.4, "substantial"),
    ]


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("Ship,A", "acceptable"),
        ("Year built,1998", "substantial"),
        ("Date of build,1998-05-01", "substantial"),
        ("Ship type,Harbour tug", "substantial"),
    ],
)
def test_a_renewal_thickness_means_csr_unless_the_ship_rules_it_out(line, status):
    text = f"{line}\nItem,Original,Reading,Renewal thickness\nKeel,16,12.6,12"
    assert judged(text, "status") == [(status,)]


def test_a_barge_in_inches():
    """75% of 3/8 in is 0.281 in, and of 1/2 in 0.375 in."""
    file = read("barge.csv")
    assert (file.cover.ship, file.unit) == ("BB-2301", "in")
    assert file.locations.at_frame_from[file.readings.location_id].tolist() == [10] * 8
    rows = judged("barge.csv", "member", "side", "renewal_mm", "status")
    assert [row for row in rows if row[3] != "acceptable"] == [
        ("Deck 1", "S", 7.14375, "renew"),
        ("Bottom 1", "S", 9.525, "renew"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Member,Original (mm),Allowable (%),Gauged\nA,12,80,9.1",
        "Member,Original (mm),Min. thickness,Gauged\nA,12,80%,9.1",
        "Member,Original,Limit,Gauged\nA,12,9.6,9.1",
        f"{SIZED},R1,R2,R3,Min,Avg\nA,12,20%,9.1,11,11,9.1,10.4",
        f"{SIZED},Average thickness,Min thickness\nA,12,20%,11,9.1",
        f"{SIZED},Previous (mm),Gauged (mm),Min reading\nA,12,20%,11.5,11,9.1",
        f"{SIZED},Point,Gauged\nA,12,20%,1,9.1 - 11",
        f"Area,{SIZED},Point,Gauged\nBow,A,12,20%,1,9.1\nStern,A,12,20%,1,11.9",
        f"Vano,{SIZED},Point,Gauged\nProa,A,12,20%,1,9.1\nPopa,A,12,20%,1,11.9",
        f"{SIZED},Fwd,Mid,Aft\nA,12,20%,11.5,9.1,11",
        f"{SIZED},Gauged (mm),,\n,,,Fr.10,Fr.20,Fr.30\nA,12,20%,11.5,9.1,11",
        f"{SIZED},Gauged\nЭлемент,Исходная,Износ,Замер\nA,12,20%,9.1",
        "Original thickness: 12 mm\nMinimum thickness: 9.6 mm\nMember,Gauged\nA,9.1",
        "Member,Original,Gauged\nA,12,9.1\nNote: max. allowable wastage is 20% of original",
        "构件 Member,原厚 Original (mm),允许 Max diminution,测量 Gauged (mm)\nA,12,20%,9.1",
        "Member / Pièce,Original / Origine (mm),Max diminution / Usure max,Gauged / Mesuré\n"
        "A,12,20%,9.1",
    ],
)
def test_a_wasted_plate_is_condemned_however_it_is_written(text):
    assert judged(text) == [("A", 9.6, 9.1, "renew")]


@pytest.mark.parametrize(
    ("text", "code", "cell", "option"),
    [
        (f"{SIZED},Gauged\nA,12.7,25%,0.36\nB,9.5,25%,0.36", "unit-unclear", "D1", "unit"),
        ("Member,Original,Gauged\nA,1.2,0.85\nB,1.0,0.9", "unit-unclear", "B1", "unit"),
        ("Member,Original,Gauged\nA,375,270\nB,500,480", "unit-unclear", "B1", "unit"),
        ("Member,Gauged (mm)\nA,0.36\nB,0.48", "unit-unclear", "B1", "unit"),
        ("ID,Thickness,Units\nA,0.36,IN\nB,0.48,IN\nC,9.1,MM", "unit-unclear", "C4", ""),
        ("Member,Original,Min. thickness,Gauged\nA,12,2.4,9.1", "limit-unclear", "C1", "mapping"),
        (f"{SIZED},Gauged,Min thickness\nA,12,20%,11,9.1", "limit-unclear", "E1", "mapping"),
        (f"{SIZED},Gauged,Second pass\nA,12,20%,11,9.1", "column-unclear", "E1", "mapping"),
        ("gamma-survey.csv", "unknown-layout", "", "mapping"),
    ],
)
def test_two_possible_readings_are_asked_about(text, code, cell, option):
    assert asked(text) == [(code, cell, option)]


def test_an_answer_settles_it():
    text = "Member,Original,Max diminution,Gauged\nA,1.2,25%,0.85"
    assert judged(text, unit="cm") == [("A", 9, 8.5, "renew")]
    text = f"{SIZED},Gauged,Second pass\nA,12,20%,11,9.1"
    for answer in ("Second pass", "column E"):
        assert judged(text, "status", mapping={answer: "Gauged (mm)"}) == [("renew",)]
    assert codes(read(text, mapping={"Second pass": "ignore"})) == ["thinner-column-ignored"]


def test_a_members_lowest_reading_on_each_of_its_rows_is_no_further_reading():
    file = read(f"{SIZED},Gauged,Min\nA,12,20%,9.4,9.2\nA,12,20%,9.2,9.2\nB,12,20%,11,11")
    assert figures(file, "gauged_mm", "given_renewal_mm") == [(9.4, None), (9.2, None), (11, None)]


def test_a_further_input_is_not_asked_about():
    assert judged(f"{SIZED},Gauged,Owner limit (mm)\nA,12,20%,11,10.2", "owner_status") == [
        ("acceptable",)
    ]


def test_what_a_group_states_holds_for_that_group_alone():
    text = (
        'Member,Gauged\n"Deck, original 12 mm, max wastage 20%"\nD1,9.1\n'
        '"Bottom, original 15 mm, max wastage 25%"\nB1,14\nBrackets\nK1,7'
    )
    assert judged(text, "as_built_mm", "renewal_mm") == [(12, 9.6), (15, 11.25), (None, None)]
    file = read('"Allowable wastage: deck 20%, bottom 25%"\nMember,Original,Gauged\nA,12,9.1')
    assert (codes(file), figures(file, "max_loss_pct")) == (["statement-ignored"], [(None,)])


def test_a_flange_does_not_take_the_thickness_of_the_web_above_it():
    file = read("Member,Part,Original,Gauged\nL1,web,11,10\n,,,10.2\n,flange,,17")
    assert figures(file, "member", "part", "as_built_mm") == [
        *[("L1", "web", 11)] * 2,
        ("L1", "flange", None),
    ]


def test_a_pit_is_taken_off_the_lowest_reading_or_the_as_built_thickness():
    file = read(f"{SIZED},Gauged,Pit depth\nA,12,20%,10 to 11,3\nB,10,20%,,2\nC,6,20%,5,5")
    pits = [it for it in figures(file, "kind", "gauged_mm", "mark") if it[0] == "pitting"]
    assert [it[1:] for it in pits] == [(7, ""), (8, ""), (None, "holed")]


@pytest.mark.parametrize("unit", ["(in)", ""])
def test_ship_workbooks_and_renewals_are_checked_too(unit):
    rows = [["Name", "A"], ["Member", f"As-built {unit}", "T-min"], ["Deck", 0.375, 0.281]]
    ship = importers.read_ship(saved(rows, "csv"))
    assert ship.parts[["as_built_mm", "given_renewal_mm"]].iloc[0].tolist() == [9.525, 7.1374]
    rows = [["Member", "Date", f"New thickness {unit}"], ["Deck", "2026-01-31", 0.375]]
    assert codes(importers.read_renewals(saved(rows, "csv"))) == ([] if unit else ["unit-unclear"])


@pytest.mark.parametrize(
    ("remark", "kind", "holed"),
    [
        ("Holed at aft end", "hole", True),
        ("no cracks, holed aft, to be cropped and renewed", "hole", True),
        ("nearly holed", "hole", False),
        ("was holed, renewed 2024", "hole", False),
        ("crack 150 mm at bracket toe", "crack", False),
        ("No.3 bracket cracked", "crack", False),
        ("no access, fracture seen from below", "crack", False),
        ("crack not repaired", "crack", False),
        ("set in 60 mm", "buckle", False),
        ("no cracks but buckled", "buckle", False),
        ("heavy pitting", "pitting", False),
        *[
            (it, "", False)
            for it in (
                "no cracks found", "No visible signs of cracks, holes or buckling", "not holed",
                "cracks: none", "free from cracks", "checked for cracks", "near drain hole",
                "light pitting", "paint cracked", "gauged from the tank side",
            )
        ],
    ],
)  # fmt: skip
def test_the_damage_in_a_remark(remark, kind, holed):
    assert damage_in(remark) == (kind, holed)


def test_every_remark_is_kept_and_goes_to_the_side_that_it_names():
    text = "Member,Gauged P,Gauged S,Remarks,Observations\nA,11,11,Stbd holed,rusty\nB,,,see photo,"
    file = read(text)
    assert figures(file, "side", "mark", "note") == [
        ("P", "", "Stbd holed; rusty"),
        ("S", "holed", "Stbd holed; rusty"),
        ("P", "", "see photo"),
    ]
    assert file.parts.side[file.readings.file_part[file.findings.reading]].tolist() == ["S"]


def test_damage_on_a_side_that_was_not_gauged_is_kept_with_that_side():
    file = read('Member,Gauged P,Gauged S,Remarks\nA,11,,"port ok, stbd cracked"')
    assert file.parts.side[file.readings.file_part[file.findings.reading]].tolist() == ["S"]


def test_columns_of_damage_and_of_tanks_are_known_by_their_cells():
    text = f"Vano,{SIZED},Gauged,Esito\nFore peak,A,12,20%,11,holed aft\nAft peak,A,12,20%,11,ok"
    assert judged(text, "member", "status") == [
        ("Fore peak / A", "renew"),
        ("Aft peak / A", "acceptable"),
    ]


def test_every_label_that_a_user_may_choose_is_understood_and_shown_as_chosen():
    assert all(map(parse_meaning, importers.CHOICES))
    text = f"{SIZED},Gauged,X\nA,12,20%,11,0.4"
    for choice in ("Gauged S (in)", "Pit depth (in)", "Minimum allowed (in)", "Not to be read"):
        (table,) = read(text, mapping={"X": choice}).as_read
        assert table.columns[-1].meaning == choice


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Name,A\n\nMember,As-built (mm),Owner limit (mm)\nDeck,12,10.2", "ship workbook"),
        ((LISTS / "gamma-survey.csv").read_text(), "gauging report"),
        ("Ship,A\n\nMember,As-built (mm),UT result\nDeck,12,10.2", "gauging report"),
        ("Member,Date,New thickness (mm)\nDeck,2026-01-31,12", "list of renewals"),
        ("Name in report,Member\nDk,Deck", "list of name matches"),
        ("Category,Max diminution\ndeck plating,20%", "wastage table"),
        ("Teil,Soll,Ist\nDeck,12,10.2", "gauging report"),
    ],
)
def test_the_kind_of_file_is_told_by_its_tables(text, kind):
    assert importers.read_any(Source("a.csv", text.encode()), importers.Options())[0] == kind
