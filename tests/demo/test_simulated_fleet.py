"""The demo fleet is what docs/demo.md says it is. It is built once, and copied for each test."""

from datetime import date, timedelta
from itertools import combinations

import numpy as np
import pytest

from hullmargin.demo import build, loading
from hullmargin.demo.fleet import SHIPS, fleet
from hullmargin.demo.layout import SHELL
from monitor import rules
from monitor.surveys import calendar
from monitor.surveys.held import whole_surveys
from monitor.surveys.rating import are_sisters
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import girder, girder_verdict, section_outlines
from monitor.usecases.inputs import SIMULATED
from monitor.usecases.plan.extent import shortfall
from monitor.usecases.plan.schedule import schedule
from tests.reports.reading_back import assert_reads_back

pytestmark = pytest.mark.slow


@pytest.fixture
def ships(new_session):
    session = new_session("sqlite", build)
    return {ship.name: assess(session, ship.name) for ship in session.ships()}


def test_every_ship_is_simulated_and_has_a_history(ships):
    assert len(ships) == 9
    for ship in ships.values():
        assert SIMULATED.of(ship.particulars.inputs)
        assert 2 <= len(whole_surveys(ship.surveys)) <= 5
        assert schedule(ship, date.today()).unrecorded == ""
    pairs = combinations([ship.particulars for ship in ships.values()], 2)
    assert [{one.name, other.name} for one, other in pairs if are_sisters(one, other)] == [
        {"Amber Tern", "Amber Petrel"}
    ]


def test_the_files_are_sound(ships):
    for name, ship in ships.items():
        assert bool(ship.facts.model) == (name != "Hazel Dunlin")
        assert ship.facts.warnings.message.tolist() == [], name
        assert [o.problems for o in section_outlines(ship) if o.problems] == [], name
        if name != "Basalt Heron":
            assert rules.review(ship.design) == [], name
            assert ship.counts["no_limit"] == 0, name
            assert [str(gap) for gap in shortfall(ship) if gap.outcome == "short"] == []
    assert sorted(ships["Basalt Heron"].unmatched.member) == ["Dk B 6", "Main deck A9"]


def test_the_verdicts_are_spread(ships):
    def worst(name):
        return next((s for s in ("renew", "substantial") if ships[name].counts[s]), "clean")

    assert [name for name in ships if worst(name) == "renew"] == ["Cobalt Skua", "Ember Gannet"]
    assert (worst("Amber Tern"), worst("Flint Curlew")) == ("clean", "substantial")
    assert 0 < girder_verdict(ships["Basalt Heron"]).margin_pct < 3
    assert girder_verdict(ships["Hazel Dunlin"]).passed is None
    assert ships["Ember Gannet"].findings.open.sum() == 2
    for name in ("Cobalt Skua", "Ember Gannet"):
        assert len(whole_surveys(ships[name].surveys)[-1].days) == 3


def test_every_rule_is_used(ships):
    cited = " ".join(rule for ship in ships.values() for rule in ship.parts.rule.unique())
    for rule in ("CSR Pt 1", "CSR-BC Ch 13", "CSR-BC Ch 9 Sec 5", "CSR-OT", "ClassNK", "ABS", "BV"):
        assert rule in cited
    for rule in ("own wastage table", "S18", "S19", "S21", "S31"):
        assert rule in cited
    assert ships["Delta Fulmar"].parts.computed_addition_mm.notna().any()
    twisted = girder(ships["Delta Fulmar"])[0]
    met = {check.rule for check in twisted.margins if check.passed}
    assert {f"ClassNK Part C {it}" for it in ("C32.3.1 (unchecked)", "32.3.10", "32.2.8-2")} <= met
    assert twisted.drawing["combined_use"].notna().all()
    assert ships["Basalt Heron"].parts.required_margin_mm.notna().any()
    assert "drawings" in set(ships["Amber Tern"].parts.limit_source)
    tanker = ships["Cobalt Skua"]
    assert tanker.parts.owner_limit_mm.notna().any()
    assert set(tanker.defects.kind) == {"pitting", "edge", "grooving"}
    assert set(tanker.parts.loc[tanker.parts.status == "renew", "defect_status"]) == {"renew"}
    old = ships["Ember Gannet"]
    assert set(old.coatings.condition) == {"good", "fair", "poor"}
    assert set(old.renewals.kind) == {"renewal", "doubler"}
    assert ships["Hazel Dunlin"].renewals.whole.tolist() == [False]
    forms = set(ships["Hazel Dunlin"].parts.form) - {""}
    assert forms == {"TM1", "TM2(i)", "TM2(ii)", "TM3", "TM4", "TM5", "TM6", "TM7"}


@pytest.mark.parametrize("today", [date(2025, 3, 1), date(2028, 2, 29), date(2040, 7, 31)])
def test_on_any_day_the_surveys_are_past_and_in_their_windows(today):
    ships = {ship.name: ship for ship in fleet(today)}
    assert round(ships["Ember Gannet"].age(today)) == 25
    for ship in ships.values():
        windows = calendar.windows(ship.delivered, ship.delivered, ship.delivered, today)
        for survey in ship.surveys:
            assert survey.day < today
            assert calendar.window_of(windows, survey.day, survey.kind)


def test_a_build_that_was_broken_off_resumes_on_a_later_day(ships, session, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    (small,) = [ship for ship in SHIPS if ship.name == "Garnet Plover"]
    begun = small.moved(timedelta(days=-1000))
    with monkeypatch.context() as patch:
        patch.setattr(loading, "import_survey", interrupt)
        with pytest.raises(KeyboardInterrupt):
            loading.load(session, loading.draw(begun))
    monkeypatch.setattr(loading, "fleet", lambda today: [small])
    said = []
    build(session, said.append)
    build(session, said.append)
    assert said == ["Simulating Garnet Plover (1 of 1)"]
    resumed = assess(session, small.name)
    assert resumed.last_survey == begun.surveys[-1].day
    assert resumed.readings.gauged_mm.equals(ships[small.name].readings.gauged_mm)


def test_the_forms_give_back_every_figure_that_was_written_on_them(ships):
    """TM1 takes two figures a plate, TM7 a frame's web alone, and the other forms one figure."""
    drawings = loading.draw(SHIPS[-1])
    steel = loading.Steel(drawings)
    none = np.zeros(len(steel.parts))
    last = list(loading.life(steel, loading.Limits(none, none)))[-1]
    written = []
    for at, readings_mm in last.readings_mm.items():
        member, part = steel.members[at], steel.names[at][2]
        if member.category in (*SHELL, "deck plating"):
            written += readings_mm[:2] + readings_mm[:1] * bool(member.section)
        elif (member.category, part) != ("hold frame", "flange"):
            written += readings_mm[:1]
    readings, parts = ships["Hazel Dunlin"].readings, ships["Hazel Dunlin"].parts
    readings = readings[readings.part_id.isin(parts.index[parts.form != ""])]
    assert sorted(readings.gauged_mm[readings.date == readings.date.max()]) == sorted(written)


@pytest.mark.parametrize("name", ["Basalt Heron", "Flint Curlew", "Hazel Dunlin"])
def test_the_excel_report_reads_back(new_session, name):
    """Between them: pits, renewals, S19, S31, unmatched names, and a ship of TM forms alone."""
    assert_reads_back(new_session("sqlite", build), name)
