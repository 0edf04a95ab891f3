"""The usual lists as other people write them. Every expected value was worked out by hand."""

import pytest

import importers
from importers.files.limits import NAME_LETTERS
from importers.remarks import damage_in
from monitor.store.changes import LONGEST_NAME
from monitor.vocabulary.files import Source
from tests.support import workbook

SIZED = "Member,Original,Max diminution,Gauged"


def read(text, reader=importers.read_survey):
    return reader(Source("a.csv", text.encode()))


def readings(file, *columns):
    rows = file.readings.join(file.parts.drop(columns=["sheet", "cell"]), on="file_part")
    return [*map(tuple, rows[list(columns)].round(4).to_numpy())]


def problems(file):
    return [(it.code, it.cell) for it in [*file.problems, *getattr(file, "questions", {}).values()]]


@pytest.mark.parametrize(
    "cover",
    [
        "Ship,Tern\nSurvey date,2024-03-25\nFirm,Gauging firm",
        "Tern,Ship\n2024-03-25,Survey date\nGauging firm,Firm",
    ],
)
def test_a_cover_may_have_its_values_after_or_before_their_labels(cover):
    said = read(f"{cover}\n\nMember,Gauged\nDeck,9.1").cover
    assert (said.ship, str(said.survey_date), said.firm) == ("Tern", "2024-03-25", "Gauging firm")


def test_a_cover_may_have_its_values_under_their_labels():
    said = read("Ship,Date\nTern,2024-03-25\n\nMember,Gauged\nDeck,9.1").cover
    assert (said.ship, str(said.survey_date)) == ("Tern", "2024-03-25")


def test_a_cover_may_say_that_the_report_is_simulated():
    assert read("Simulated,yes\nMember,Gauged\nDeck,9.1").cover.particulars == (
        ("Simulated", True),
    )


def test_a_grid_with_members_across_the_top_keeps_each_readings_cell():
    file = read(
        "Ship,Tern\nAllowable wastage 20%\n\n"
        "Frame,Keel,Side\nOriginal,12,10\n\n10,11.5,9.5\n20,9.4,\nRemarks,,cracked\n"
        "Frame,Deck 1,Deck 2,Deck 3\nOriginal,8,8,7\nFr.10,7.5,5.5,7\nFr.30,7.4,,"
    )
    assert readings(
        file, "member", "point", "gauged_mm", "as_built_mm", "max_loss_pct", "cell"
    ) == [
        ("Keel", "Fr.10", 11.5, 12, 20, "B7"),
        ("Keel", "Fr.20", 9.4, 12, 20, "B8"),
        ("Side", "Fr.10", 9.5, 10, 20, "C7"),
        ("Deck 1", "Fr.10", 7.5, 8, 20, "B12"),
        ("Deck 1", "Fr.30", 7.4, 8, 20, "B13"),
        ("Deck 2", "Fr.10", 5.5, 8, 20, "C12"),
        ("Deck 3", "Fr.10", 7, 7, 20, "D12"),
    ]
    assert (file.cover.ship, list(file.findings.kind)) == ("Tern", ["crack"])


def test_unknown_headings_are_not_taken_for_members():
    file = read("Spant,Soll,Ist\nFr.10,12,9.5\nFr.20,12,9.4")
    assert problems(file) == [("unknown-layout", "")]


def test_a_grid_may_have_sides_under_its_frames_and_ends_beside_them():
    file = read("Strake,Original,AP,Fr 10,,Fr 20,\n,mm,,P,S,P,S\nA,10,7,9.5,9.4,8.3,7.7")
    assert readings(file, "side", "point", "gauged_mm") == [
        ("C", "AP", 7),
        ("P", "Fr.10", 9.5),
        ("S", "Fr.10", 9.4),
        ("P", "Fr.20", 8.3),
        ("S", "Fr.20", 7.7),
    ]


@pytest.mark.parametrize(
    ("text", "column", "limit_mm"),
    [
        ("Member,Nominal (in),T-min,Reading (in)\nHorn,2.5,2.0,1.9", "given_renewal_mm", 50.8),
        ("Member;Original (cm);Minimum;Gauged (cm)\nKeel;2;1,6;1,55", "given_renewal_mm", 16),
        ("Member,Orig (in),Allowable loss,UT (in)\nKeel,1/2,1/8,0.36", "max_loss_mm", 3.175),
        ("Member,Original,Minimum,Gauged\nHorn,1½″,1¼″,1.3", "given_renewal_mm", 31.75),
        ("Member,Original,Class min,Gauged\nKeel,1.2E+01,9.0E+00,8.5E+00", "given_renewal_mm", 9),
        ("Nominal plate 8 mm; minimum 6 mm\nLocation,Reading\nD1,5.9", "given_renewal_mm", 6),
        ("Wastage allowance: 20 per cent\nMember,Original,Gauged\nD1,12,9.1", "max_loss_pct", 20),
    ],
)
def test_a_limit_is_read_in_the_unit_of_its_table(text, column, limit_mm):
    assert readings(read(text), column) == [(limit_mm,)]


@pytest.mark.parametrize("line", ["Plates to be renewed at 25% wastage", "Abrostung,20 %"])
def test_a_limit_that_is_not_understood_is_named(line):
    assert (
        read(f"{line}\nMember,Original,Gauged\nD1,12,8.1").problems[0].code == "statement-ignored"
    )


@pytest.mark.parametrize(
    ("heading", "cells", "asked"),
    [
        ("Second pass", ("9", "11"), True),
        ("Second pass", ("3.1", "11.2"), True),
        ("Thickness at pit", ("2.1", ""), True),
        ("Narbentiefe", ("4.5", "1"), True),
        ("Photo no.", ("9", "11"), False),
        ("Number of pits", ("3", "1"), False),
    ],
)
def test_an_unknown_column_that_may_hold_thinner_steel_is_asked_about(heading, cells, asked):
    file = read("{},{}\nD1,12,20%,11,{}\nD2,12,20%,12,{}".format(SIZED, heading, *cells))
    assert problems(file) == [("column-unclear", "E1")] * asked


def test_a_pit_far_deeper_than_its_plate_is_refused():
    file = read("Member,Original (in),Gauged (in),Pit depth\nA,0.375,0.36,150")
    assert problems(file) == [("unit-unclear", "D2")]


@pytest.mark.parametrize(
    ("heading", "cells", "apart"),
    [
        ("Remarks", ("fore peak", "aft peak"), True),
        ("Sketch no.", ("S1", "S2"), True),
        ("Remarks", ("scale removed", ""), False),
    ],
)
def test_rows_of_one_point_that_lie_apart_are_not_averaged(heading, cells, apart):
    file = read("Member,Point,Gauged,{}\nBottom,A,9.1,{}\nBottom,A,11.9,{}".format(heading, *cells))
    assert ("not-averaged" in dict(problems(file))) == apart


@pytest.mark.parametrize(
    ("kind", "remarks"),
    [
        (
            "hole",
            "Loch 20 mm|gat bij spant 4|agujero en popa|сквозная коррозия|DELİK var|구멍 발견",
        ),
        ("crack", "Riss am Knieblech|kein Anstrich, Risse|fissure au pied|ΡΩΓΜΗ|có vết nứt|有裂纹"),
        ("crack", "肘板に亀裂あり|균열 있음|çatlak, boya yok|trinca na solda|pęknięcie|crk at toe"),
        ("buckle", "eingebeult|abolladura|вмятина 60 мм|凹陷"),
        ("", "keine Risse oder Löcher|pas de fissure|sin deformación|трещин нет|çatlak yok"),
        (
            "",
            "无裂纹|未见明显裂纹或变形|亀裂なし|균열 없음|không có vết nứt|no fissures|hull clean",
        ),
    ],
)
def test_damage_is_known_in_other_languages(kind, remarks):
    assert {it: damage_in(it).kind for it in remarks.split("|")} == dict.fromkeys(
        remarks.split("|"), kind
    )


def test_only_a_bare_word_for_holed_condemns_in_another_language():
    said = ("Durchgerostet", "锈穿", "rusted thru", "fast durchgerostet", "nicht durchgerostet")
    assert [damage_in(it).holed for it in said] == [True, True, True, False, False]


def test_a_name_too_long_to_store_is_refused_at_its_cell():
    assert NAME_LETTERS == LONGEST_NAME
    fits, long = "x" * NAME_LETTERS, "y" * (NAME_LETTERS + 1)
    survey = read(f"Ship,{long}\nMember,Gauged\n{fits},9.1\n{long},9.2")
    assert sorted(problems(survey)) == [("name-too-long", "A4"), ("name-too-long", "B1")]
    ship = read(
        f"Name,{long}\nMember,As-built\n{fits},12\n{long},12\nSpace,Type\n{long},void",
        importers.read_ship,
    )
    assert sorted(problems(ship)) == [("name-too-long", it) for it in ("A4", "A6", "B1")]


def test_thinner_steel_in_a_column_with_no_heading_is_asked_about():
    assert ("column-unclear", "E1") in problems(read(f"{SIZED},\nD1,12,20%,11,9"))


def test_thinner_steel_beside_a_form_is_asked_about():
    file = read(
        "STRUCTURAL MEMBER,Org. Thk.,Gauged,,Diminution P,,Diminution S,,Re-check\n"
        ",,P,S,mm,%,mm,%,\nFloor 1,12,11,11,1,8.3,1,8.3,9.1"
    )
    assert problems(file) == [("column-unclear", "I2")]


@pytest.mark.parametrize(
    ("text", "expected_mm"),
    [
        ("Member,Original,Gauged,Unit\nHorn,2,1.75,in", (50.8, 44.45)),
        ("All readings in cm\nMember,Original,Gauged\nKeel,2.4,2.3", (24, 23)),
    ],
)
def test_a_stated_unit_holds_for_numbers_that_could_also_be_millimetres(text, expected_mm):
    assert readings(read(text), "as_built_mm", "gauged_mm") == [expected_mm]


def test_an_order_to_renew_counts_under_any_heading():
    file = read("Member,Gauged,Remarks,Action\nA,11,scaled,Renew\nB,11,,crop and renew\nC,11,,OK")
    assert list(file.readings.mark) == ["to renew", "to renew", ""]
    still_to_come = read("Member,Gauged,Action\nA,11,Renew\nB,7,new plate")
    assert "renewed" not in list(still_to_come.readings.mark)


def test_damage_on_a_line_of_its_own_is_named():
    file = read("Member,Gauged\nD1,11\nLightening hole\nD2,11\nNote: D1 is holed at Fr.10")
    assert problems(file) == [("damage-unplaced", "A5")]


def test_hidden_digits_in_a_web_page_do_not_join_a_reading():
    cell = '<span style="display:none">1</span>9.1'
    page = f"<table><tr><td>Member<td>Gauged<tr><td>D1<td>{cell}</table>"
    assert readings(read(page), "gauged_mm") == [(9.1,)]


def test_a_wastage_table_names_what_would_make_it_too_lenient():
    table = "Category,Allowable,Region\ndeck,80%,\nbottom,30%,ends"
    assert problems(read(table, importers.read_wastage)) == [
        ("bad-value", "B2"),
        ("column-ignored", "C1"),
    ]


@pytest.mark.parametrize(
    ("member", "point", "kinds"),
    [
        ("Deck 3 (HOLED)", "1", ["hole"]),
        ("Bracket 4", "crack at toe", ["crack"]),
        ("Bracket 4", "no cracks", []),
        ("Crack arrest strake", "1", []),
        ("Bent plate", "near hole", []),
    ],
)
def test_damage_written_in_a_name_or_a_point_opens_a_finding(member, point, kinds):
    file = read(f"{SIZED},Point\n{member},12,20%,11.5,{point}\nKeel,12,20%,11.4,1")
    assert (list(file.findings.kind), list(file.findings.reading)) == (kinds, [0] * len(kinds))
    assert list(file.readings.note) == ["", ""]


def test_spellings_of_a_name_are_one_member_and_other_numbers_are_not():
    names = ["Deck 01 Fr.10-12", "DECK 1 frame 10 to 12", "Deck 11 Fr.0-12", "Side 1 Fr.10-12"]
    file = read("\n".join([SIZED, *(f"{name},12,20%,11" for name in names)]))
    assert list(file.readings.file_part) == [0, 0, 1, 2]


def test_a_workbook_that_is_opened_ahead_is_read_or_refused_as_any_other():
    whole = workbook(Readings=[SIZED.split(","), ["Deck 1", 12, "20%", 11.2]])
    file = importers.read_survey(importers.opening(whole))
    assert readings(file, "member", "gauged_mm", "cell") == [("Deck 1", 11.2, "D2")]
    cut_short = importers.opening(Source("a.xlsx", whole.content[:500]))
    assert problems(importers.read_survey(cut_short)) == [("file-damaged", "")]
