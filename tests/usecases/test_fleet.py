from datetime import date

import pandas as pd
import pytest

from monitor.store import ships
from monitor.usecases.fleet import summary as usecase
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.records import findings, particulars
from monitor.usecases.records.surveys import withdraw_survey
from tests.store.company import ALDER, BIRCH, ship_file, survey_file, two_ships
from tests.support import CAPE, import_ship, import_survey, workbook

TODAY, GAUGED = date(2025, 6, 1), date(2025, 2, 1)
SOUND = [19.8, 19.7, 19.8, 19.9]
# Delivered on 2010-03-01, with plates of 20 mm that are to be renewed below 16 mm.
READINGS = {
    "A sound": SOUND,
    "B partly gauged": SOUND[:2],
    "C never gauged": [],
    "D gauged long ago": SOUND,
    "E cracked": SOUND,
    "F substantial": [16.4, *SOUND[1:]],
    "G one to renew": [15.0, *SOUND[1:]],
    "H two to renew": [15.9, 15.9, *SOUND[2:]],
    "I wasting fast": [16.6, 16.6, 16.6, 16.6],
}


def mixed_fleet(session):
    for name, gauged_mm in READINGS.items():
        import_ship(session, ship_file(name))
        day = date(2020, 2, 1) if "long ago" in name else GAUGED
        if gauged_mm:
            import_survey(session, survey_file(name, day, gauged_mm))
    findings.add_finding(session, "E cracked", 1, GAUGED, "crack", "At the toe")
    fleet(session, TODAY)


@pytest.fixture
def mixed(new_session):
    return new_session("sqlite", mixed_fleet)


@pytest.fixture
def loads(monkeypatch):
    """The names of the ships whose readings are read."""
    names, load = [], ships.load

    def noted(connection, ship):
        names.append(ship.particulars.name)
        return load(connection, ship)

    monkeypatch.setattr(ships, "load", noted)
    return names


def test_ships_are_ranked_with_the_reason_and_the_unknown_is_never_fine(mixed):
    found = fleet(mixed, TODAY).ships
    expected = [
        ("H two to renew", "act now", "2 parts must be renewed."),
        ("G one to renew", "act now", "1 part must be renewed."),
        ("E cracked", "watch", "1 finding is open."),
        ("F substantial", "watch", "1 part shows substantial corrosion."),
        ("I wasting fast", "watch", "will need renewing by the end of 2027."),
        ("C never gauged", "not known", "Nothing has been gauged."),
        ("D gauged long ago", "not known", "Special survey No. 3, due on 2025-03-01."),
        ("B partly gauged", "partly known", "2 parts have not been gauged."),
        ("A sound", "partly known", "The hull girder is not known."),
    ]
    assert list(zip(found.ship, found.urgency, strict=True)) == [row[:2] for row in expected]
    for reason, (*_, words) in zip(found.reason, expected, strict=True):
        assert words in reason
    never = found.set_index("ship").loc["C never gauged"]
    assert (never.status, never.girder) == ("not_gauged", "not known")
    assert pd.isna([never.steel_ahead_kg, never.least_margin_mm, never.last_survey]).all()
    assert never.steel_note


def test_only_a_ship_known_all_through_needs_no_action(cape):
    worn = fleet(cape, date(2026, 6, 1)).ships.iloc[0]
    assert (worn.ship, worn.urgency, worn.renew, worn.substantial) == (CAPE, "act now", 11, 7)
    withdraw_survey(cape, CAPE, worn.last_survey.date())
    young = fleet(cape, date(2021, 6, 1)).ships.iloc[0]
    assert (young.urgency, young.girder) == ("no action", "passes")
    assert fleet(cape, date(2026, 6, 1)).ships.urgency[0] in ("watch", "not known")


def test_tonnes_and_cost_for_each_ship_and_year(mixed):
    """By hand: a plate of 10 m by 2 m by 20 mm, at 7.85 t/m3, is 3,140 kg."""
    found = fleet(mixed, TODAY)
    steel = found.steel.set_index(["ship", "year"])
    assert steel.loc["H two to renew"].index.tolist() == list(range(2025, 2031))
    assert steel.mass_kg["H two to renew", 2025] == pytest.approx(6280, abs=5)
    assert steel.mass_kg["G one to renew", 2025] == pytest.approx(3140, abs=5)
    two, one = (steel.cost[name, 2025] for name in ("H two to renew", "G one to renew"))
    assert two == pytest.approx(2 * one, rel=0.01)
    assert one > 0
    assert steel.mass_kg["A sound"].sum() < 30
    assert found.steel.ship.unique().tolist() == [s for s in found.ships.ship if "never" not in s]


def test_the_next_survey_follows_the_day_without_recomputing(mixed, loads):
    def sound(day):
        return fleet(mixed, day).ships.set_index("ship").loc["D gauged long ago"]

    before, after = sound(date(2025, 3, 1)), sound(date(2025, 3, 2))
    assert (before.next_survey, before.urgency) == ("Special survey No. 3", "partly known")
    assert (after.next_survey, after.urgency) == ("Annual survey", "not known")
    assert after.next_survey_due == pd.Timestamp("2026-03-01")
    assert loads == []


def test_a_summary_is_redone_only_when_its_data_the_rules_or_the_year_change(
    new_session, database_kind, loads, monkeypatch
):
    session = new_session(database_kind, two_ships)

    def redone(day=TODAY, **options):
        loads.clear()
        fleet(session, day, **options)
        return loads

    assert redone() == [ALDER, BIRCH]
    assert redone() == []
    particulars.edit_ship(session, BIRCH, {"Notation": "BC-A"})
    assert redone() == [BIRCH]
    monkeypatch.setattr(usecase, "rule_version", lambda: "another")
    assert redone() == [ALDER, BIRCH]
    assert redone(date(2026, 1, 1)) == [ALDER, BIRCH]


def test_the_rule_version_follows_the_rule_tables(tmp_path, monkeypatch):
    monkeypatch.setattr(usecase.monitor, "__file__", str(tmp_path / "__init__.py"))
    (tmp_path / "rules" / "data").mkdir(parents=True)
    versions = set()
    for text in ("loss_pct = 20", "loss_pct = 25"):
        (tmp_path / "rules" / "data" / "table.toml").write_text(text)
        versions.add(usecase.rule_version.__wrapped__())
    assert len(versions) == 2


def test_processes_give_the_same_summaries_and_show_progress(new_session, loads, monkeypatch):
    monkeypatch.setattr(usecase, "_FEWEST_FOR_PROCESSES", 2)
    session, steps = new_session("postgresql", two_ships), []
    alone = fleet(session, TODAY)
    loads.clear()
    apart = fleet(
        session, TODAY, recompute=True, processes=2, progress=lambda *at: steps.append(at)
    )
    for found in (apart, fleet(session, TODAY)):  # the second as it was stored
        pd.testing.assert_frame_equal(found.ships, alone.ships)
        pd.testing.assert_frame_equal(found.steel, alone.steel)
    assert (steps, loads) == ([(0, 2), (1, 2), (2, 2)], [])


def test_one_ships_fault_hides_no_other_and_is_not_kept(new_session, monkeypatch, caplog):
    session, verdict = new_session("sqlite", two_ships), usecase.ship_verdict
    with monkeypatch.context() as patched:
        patched.setattr(
            usecase, "ship_verdict", lambda a: 1 / 0 if a.particulars.name == ALDER else verdict(a)
        )
        found = fleet(session, TODAY).ships
    assert found[["ship", "urgency"]].to_numpy().tolist() == [
        [BIRCH, "act now"],
        [ALDER, "not known"],
    ]
    assert "ZeroDivisionError" in caplog.text
    assert set(fleet(session, TODAY).ships.urgency) == {"act now"}


def test_an_empty_fleet_and_a_bare_ship(session):
    assert fleet(session).ships.empty
    particulars.create_ship(session, {"Name": "Bare"})
    found = fleet(session)
    assert found.ships[["urgency", "reason"]].to_numpy().tolist() == [
        ["not known", "Nothing has been gauged."]
    ]
    assert found.surveys_due.empty


def typed_survey(session, name, day, kind):
    rows = [["Ship", name], ["Survey date", day], ["Survey type", kind], []]
    rows += [["Member", "Gauged (mm)"], ["Plate 1", 19.7]]
    import_survey(session, workbook(f"{day}.xlsx", Readings=rows))


def test_one_reading_does_not_stand_for_a_missed_special_survey(mixed):
    typed_survey(mixed, "D gauged long ago", "2025-05-01", "other")
    row = fleet(mixed, TODAY).ships.set_index("ship").loc["D gauged long ago"]
    assert (row.urgency, row.reason[:24]) == ("not known", "No gauging is on record ")


def test_steel_with_no_limit_is_not_forecast_as_nothing(new_session):
    session = new_session("sqlite")
    ship = [["Name", "Bare"], ["Delivery date", "2010-03-01"]]
    import_ship(
        session, workbook(Ship=ship, Members=[["Member", "As-built (mm)"], ["Plate 1", 20]])
    )
    typed_survey(session, "Bare", "2025-02-01", "special")
    row = fleet(session, TODAY).ships.iloc[0]
    assert pd.isna(row.steel_ahead_kg)
    assert row.steel_note == "No gauged part has a known limit."


def test_a_special_survey_that_falls_short_stays_the_next_one(new_session):
    session = new_session("sqlite")
    ship = [["Name", "Begun"], ["Ship type", "bulk carrier"], ["Delivery date", "2010-09-01"]]
    members = [["Member", "As-built (mm)", "Category"], ["Plate 1", 20, "side shell"]]
    members += [["Plate 2", 20, "deck plating"]]
    import_ship(session, workbook(Ship=ship, Members=members))
    typed_survey(session, "Begun", "2025-02-01", "special")
    assert fleet(session, TODAY).ships.next_survey.tolist() == ["Special survey No. 3"]
