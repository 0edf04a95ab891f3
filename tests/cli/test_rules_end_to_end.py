"""Each rule from a ship workbook through to `members` and `explain`. Limits are by hand."""

import json

import pytest
from typer.testing import CliRunner

from hullmargin.cli.app import app
from tests.small_ship import NAME, reading, ship_file, survey_file

SPACES = [
    {"Space": "Sea", "Type": "sea"},
    {"Space": "Void", "Type": "void"},
    {"Space": "Wing", "Type": "ballast tank"},
    {"Space": "Cargo tank", "Type": "cargo oil tank", "Heated": "no"},
    {"Space": "No.1 hold", "Type": "dry bulk hold"},
]
BULKER = {"Ship type": "bulk carrier", "Rule length (m)": 180, "Notation": "BC-A"}
GROSS = {**BULKER, "Rule set": "gross", "Wastage table": "classnk"}
BOTTOM = {"Category": "bottom plating", "Space 1": "Wing", "Space 2": "Sea"}
CORRUGATION = {"Category": "corrugated bulkhead", "Grade": "AH36"}
COVER = {"Category": "hatch cover plating", "Hatch cover skin": "single"}
DRAWN = {"Corrosion addition (mm)": 3}
FRAME = {
    "Category": "hold frame",
    "Rule": "S31",
    "As-built (mm)": None,
    "Profile": "T 450x12+150x15",
    "Grade": "A",
    "Space 1": "No.1 hold",
    "Frame zone": "C",
}

pytestmark = pytest.mark.slow


def defect(kind, gauged_mm, size):
    heading = "Intensity (%)" if kind == "pitting" else "Extent (mm)"
    return {"Kind": kind, "Gauged (mm)": gauged_mm, heading: size}


# The ship, the member (20 mm unless it says), its readings, what `members` gives, a cited rule.
CASES = {
    # Roundup0.5(1.2 + 1.0) + 0.5 = 3.
    "csr": ({}, {**BOTTOM, "Voluntary addition (mm)": 1}, [16.4],
            {"net_mm": 16, "repair_mm": 19, "status": "substantial", "unchecked": True},
            "IACS CSR"),
    # Roundup0.5(5.2 + 0.7) + 0.5 = 6.5.
    "csr-bc": ({**BULKER, "Rule set": "csr-bc"},
               {"Category": "lower stool", "Space 1": "No.1 hold", "Space 2": "Void"}, [13.4],
               {"corrosion_addition_mm": 6.5, "status": "renew"}, "CSR-BC"),
    # Roundup0.5(2.1 + 1.2) + 0.5 = 4.
    "csr-ot": ({"Rule set": "csr-ot"},
               {"Category": "inner bottom", "Space 1": "Cargo tank", "Space 2": "Wing"}, [16.5],
               {"renewal_mm": 16, "status": "acceptable"}, "CSR-OT"),
    "stainless": ({}, {**BOTTOM, "Material": "stainless steel"}, [19.4],
                  {"renewal_mm": 19.5, "status": "renew"}, "[1.2.1]"),
    "drawing wins": ({}, {**BOTTOM, "Corrosion addition (mm)": 2}, [17.9],
                     {"renewal_mm": 18, "limit_source": "drawings"}, "rule table gives 3 mm"),
    "container": ({"Rule set": "gross", "Ship type": "container ship"}, BOTTOM, [19],
                  {"corrosion_addition_mm": 2.5, "status": "no_limit"}, "S11A"),
    "classnk": (GROSS, BOTTOM, [15], {"renewal_mm": 15, "status": "substantial"}, "ClassNK"),
    "abs": ({**GROSS, "Wastage table": "abs"}, {"Category": "inner bottom"}, [13.9],
            {"renewal_mm": 14, "limit_source": "rule table, unchecked"}, "ABS"),
    "bv": ({"Rule set": "gross", "Wastage table": "bv"}, BOTTOM, [17],
           {"renewal_mm": 16, "status": "acceptable"}, "BV Rules"),
    "owner": (GROSS, {**BOTTOM, "Owner limit (mm)": 18}, [17],
              {"status": "acceptable", "owner_status": "renew"}, "Owner's limit"),
    # t_net = 20 - 3.5.
    "S18": (GROSS, {**CORRUGATION, "Rule": "S18"}, [17.5],
            {"renewal_mm": 17, "status": "substantial"}, "S18.6"),
    # 0.8 x 355 x 15.8 is over 235 x 15.
    "S19": (GROSS, {**CORRUGATION, "Rule": "S19", "Required net thickness (mm)": 15,
                    "Stool thickness (mm)": 15, "Stool grade": "A"}, [15.8],
            {"renewal_mm": 15.5, "repair_mm": 17.5}, "Fit gussets"),
    "missing input": (GROSS, {**CORRUGATION, "Rule": "S19"}, [19],
                      {"status": "no_limit"}, "give 'Required net thickness (mm)'"),
    "S21": (GROSS, {**COVER, "Rule": "S21"}, [18.4],
            {"renewal_mm": 18.5, "status": "renew"}, "S21"),
    "csr-bc cover": ({**BULKER, "Rule set": "csr-bc"}, COVER, [18.4],
                     {"renewal_mm": 18, "unchecked": False}, "Ch 9 Sec 5"),
    # t_COAT = 0.75 x 1.15 x 12.4; t_REN = 0.75 x 12, and S31 renews at equality.
    "S31": (GROSS, FRAME, [9], {"renewal_mm": 9, "substantial_mm": 10.695, "status": "renew"},
            "S31.2"),
    # min(0.7 x 20, 17 - 1) = 14.
    "pitting": ({}, DRAWN, [19, defect("pitting", 13.9, 10)],
                {"gauged_mm": 19, "status": "renew"}, "Z10"),
    "edge": ({}, {**DRAWN, "Profile": "FB 200x20"}, [19, defect("edge", 14, 40)],
             {"gauged_mm": 19, "defect_status": "acceptable"}, "Z10"),
    # min(0.75 x 20, 17 - 0.5) = 15.
    "grooving": ({}, {**DRAWN, "Profile": "FB 200x20"}, [19, defect("grooving", 14.9, 25)],
                 {"lowest_mm": 19, "status": "renew"}, "Z10"),
    # 5.5 + 0.03 x 225.
    "fore part": ({"Rule set": "csr-bc", "Rule length (m)": 225},
                  {**BOTTOM, **DRAWN, "Region": "fore part"}, [16],
                  {"required_net_mm": 12.25, "renewal_mm": 17, "status": "renew"}, "Ch 9 Sec 1"),
}  # fmt: skip


SHIPS = {}
for _name, (_ship, *_) in CASES.items():
    SHIPS.setdefault(json.dumps(_ship), []).append(_name)


@pytest.mark.parametrize("names", SHIPS.values(), ids=", ".join)
def test_each_rule_reaches_members_and_explain(new_database, tmp_path, names):
    """The cases of one kind of ship are the members of one workbook."""
    db = new_database("sqlite")

    def run(*arguments):
        result = CliRunner().invoke(app, ["--db", db, *arguments], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    members, readings = [], []
    for name in names:
        _, member, figures, _, _ = CASES[name]
        members.append({"Member": name, "Side": "P", "As-built (mm)": 20, **member})
        general = reading(name, "P", figures[0], "web" if "Profile" in member else "plate")
        readings += [general, *({**general, **more} for more in figures[1:])]
    ship = ship_file(members, CASES[names[0]][0], Spaces=SPACES)
    for kind, file in (("ship", ship), ("survey", survey_file("2020-05-01", *readings))):
        (tmp_path / file.name).write_bytes(file.content)
        run("import", kind, str(tmp_path / file.name))
    parts = json.loads(run("members", NAME, "--format", "json"))
    for name in names:
        listed, cited = CASES[name][3:]
        found = next(part for part in parts if part["member"] == name)
        assert {key: found[key] for key in listed} == listed, name
        working = run("explain", NAME, name)
        assert cited in working, name
        assert "2020-05-01.xlsx  Readings  D" in working
