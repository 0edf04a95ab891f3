from datetime import date

import pytest

from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import girder
from monitor.usecases.assess.girder_along import margin_along
from tests.hull.barge import SHEETS, barge
from tests.support import import_ship, import_survey, workbook


def test_a_modelled_ship_is_judged_on_her_own_steel_at_each_gauged_frame(session):
    """At frame 8 every part has lost a fifth; at frame 32 nothing; frame 45 was not gauged."""
    sections = [*SHEETS["Sections"], ["Fore", 45, None, None, 2]]
    import_ship(session, barge(Sections=sections, Transverses=[]))
    parts, rows = session.facts("Box").parts, [["Member", "Side", "Part", "Frame", "Gauged (mm)"]]
    for frame, kept in ((8, 0.8), (32, 1.0)):
        for it in parts.query("frame_from <= @frame < frame_to").itertuples():
            rows.append([it.member, it.side, it.part, frame, round(kept * it.as_built_mm, 2)])
    import_survey(session, workbook(Readings=rows), ship="Box", on=date(2024, 1, 1))
    ship = assess(session, "Box")

    (aft,) = [it for it in girder(ship) if it.frame == 8]
    assert aft.gauged_area_share == 1
    assert aft.measured.area_m2 == pytest.approx(0.8 * aft.as_built.area_m2)
    along = margin_along(ship)
    assert along.rows["at"].tolist() == [4, 22, 35]
    assert along.rows.passed.tolist() == [False, True, None]
    assert along.rows.gauged.tolist() == [True, True, False]
    # 80% and 100% of the flange area are left, where 90% is needed.
    assert along.rows.margin_pct.tolist()[:2] == pytest.approx([-100 / 9, 100 / 9])
    assert (along.in_metres, along.ends) == (True, (0, 40))
