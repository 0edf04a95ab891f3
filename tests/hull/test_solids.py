import numpy as np
import pytest

from monitor.hull.lines import turn
from monitor.hull.solids import triangles
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.maps import maps
from monitor.usecases.assess.solid import SHELL, body_of
from tests.hull.barge import SHEETS, barge
from tests.support import CAPE, import_ship


def reach(body, member, side, part="plate"):
    (part_id,) = body.parts.query("member == @member and side == @side and part == @part").index
    points = body.faces[body.part_ids == part_id].reshape(-1, 3)
    return np.column_stack([points.min(axis=0), points.max(axis=0)]).round(3).tolist()


def test_members_stand_where_the_model_puts_them(session):
    tees = [SHEETS["Stiffeners"][0], ["Deck", "4 at 1000 mm", "T 300x10+100x12"]]
    skeg = [["Member", "As-built (mm)"], ["Skeg", 15]]
    import_ship(session, barge(Stiffeners=tees, Members=skeg))
    body = body_of(session.facts("Box"))
    assert reach(body, "A 2", "S") == [[5, 20], [-2, 0], [0, 0]]
    assert reach(body, "Deck L2 Fr.30-50", "P", "web") == [[20, 40], [2, 2], [3.7, 4]]
    assert reach(body, "Deck L2 Fr.30-50", "P", "flange") == [[20, 40], [1.95, 2.05], [3.7, 3.7]]
    assert reach(body, "Web Fr.22", "P") == [[12, 12], [0, 5], [0, 4]]
    assert "Skeg" not in set(body.parts.member)

    tank = body.in_way_of("No.1 tank").cut(hidden=SHELL, side="P")
    assert {name.split(" L")[0] for name in tank.parts.member} == {
        *("Deck 2", "Deck", "Web Fr.30", "Web Fr.34")
    }
    assert set(tank.parts.side) == {"P"}


def test_a_listed_section_is_drawn_too_and_called_schematic(cape):
    body = body_of(cape.facts(CAPE))
    assert len(body.parts) == 449
    assert "schematic" in body.notes[-1]


def test_a_hollow_outline_is_filled_and_no_more():
    ell = [(0, 0), (0, 3), (1, 3), (1, 1), (2, 1), (4, 1), (4, 0)]
    assert sum(abs(turn(*ear)) for ear in triangles(ell)) / 2 == 6


def test_the_plans_of_a_model_are_to_scale(session):
    import_ship(session, barge())
    ship = assess(session, "Box")
    shell, deck = maps(ship)[:2]
    boxes = shell.boxes.join(ship.parts[["member", "side"]]).set_index(["member", "side"])
    columns = ["x0", "x1", "y0", "y1"]
    assert boxes.loc[("A 1", "P"), columns].tolist() == pytest.approx([0, 5, 0, 2], abs=1e-3)
    assert boxes.loc[("Side 2", "S"), columns].tolist() == pytest.approx([20, 40, -9, -5], abs=1e-3)
    assert (5, "10") in shell.x_ticks
    assert "40.0 m long and 10.0 m across" in deck.note
