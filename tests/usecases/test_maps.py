"""Where parts are drawn, and which of them a shared tile shows."""

import pandas as pd
import pytest

import importers
from monitor.usecases.assess import maps
from monitor.usecases.assess.assessment import assess
from monitor.usecases.intake.survey import check
from monitor.vocabulary.colours import STATUS_COLOURS
from tests.dashboards.ships import EXAMPLES
from tests.importers import tm_forms
from tests.importers.saving import survey
from tests.support import import_ship, workbook


@pytest.fixture
def laid_out(new_session):
    def lay_out(rows):
        session = new_session("sqlite")
        head = ["Member", "Side", "Category", "Frame from", "Frame to", "As-built (mm)"]
        members = [head, *([*row, 10] for row in rows)]
        import_ship(session, workbook(Ship=[["Name", "Nord"]], Members=members))
        assessment = assess(session, "Nord")
        return assessment.parts, {layout.title: layout for layout in maps.maps(assessment)}

    return lay_out


def test_strakes_run_from_the_keel_outwards_with_port_above_starboard(laid_out):
    parts, layouts = laid_out(
        [
            ["Side H 1", "P/S", "side shell", 0, 20],
            ["Bottom A 1", "P/S", "bottom plating", 0, 10],
            ["Bottom A 2", "P/S", "bottom plating", 10, 20],
            ["Keel 1", "C", "keel plating", 0, 20],
        ]
    )
    boxes = layouts["Shell expansion"].boxes.join(parts).set_index(["member", "side"])
    corners = boxes[["x0", "x1", "y0", "y1"]].apply(tuple, axis=1)
    assert corners["Keel 1", "C"] == (0, 20, -0.5, 0.5)
    assert corners["Bottom A 1", "P"] == (0, 10, 0.5, 1.5)
    assert corners["Bottom A 2", "S"] == (10, 20, -1.5, -0.5)
    assert corners["Side H 1", "P"] == (0, 20, 1.5, 2.5)


def test_no_plate_hides_another_and_one_with_no_frames_is_still_drawn(laid_out):
    parts, layouts = laid_out(
        [
            ["Deck 1", "P", "deck plating", 0, 10],
            ["Deck 2", "P", "deck plating", 5, 15],
            ["Deck 3", "P", "deck plating", None, None],
        ]
    )
    assert layouts["Deck plan"].y_ticks == ((0.5, "Deck 1 (P)"), (1.5, "Deck 2 (P)"))
    assert "1 more plate " in layouts["Deck plan"].note
    assert parts.member[layouts["Strakes and plates"].boxes.index].tolist() == ["Deck 3"]
    assert set(layouts["Spaces"].boxes.index) == set(parts.index)


def test_a_crowded_plan_shares_tiles_and_loses_no_plate(laid_out, monkeypatch):
    monkeypatch.setattr(maps, "MOST_TILES", 4)
    parts, layouts = laid_out([[f"Deck {at}", "C", "deck plating", at, at + 1] for at in range(12)])
    tiles = maps.tiles(layouts["Deck plan"], parts)
    assert tiles[["x0", "x1", "parts"]].to_numpy().tolist() == [
        [0, 3, 3],
        [3, 6, 3],
        [6, 9, 3],
        [9, 12, 3],
    ]


def test_a_ship_known_from_forms_alone_has_every_part_on_a_grid():
    assessment = check(
        [importers.read_survey(importers.load(EXAMPLES / "tm-forms.xlsx"))]
    ).assessment
    grids = [layout for layout in maps.maps(assessment) if layout.title != "Spaces"]
    assert {part for grid in grids for part in grid.boxes.index} == set(assessment.parts.index)
    assert [plate for _, plate in grids[0].x_ticks] == ["Amidships", "1st forward"]


def test_hold_frames_stand_frame_by_frame_with_the_shell_beneath():
    parts = [(label, *[(12, 11.5, None)] * 3) for label in ("Web", "Side Shell")]
    rows = [row for frame in (100, 99) for row in [(f"FRAME {frame}", None, None, None), *parts]]
    assessment = check([survey(tm_forms.tm7("firm", 4, rows))]).assessment
    grid = maps.maps(assessment)[0]
    assert [name for _, name in grid.x_ticks] == ["99", "100"]
    heights = ["upper part", "mid part", "lower part"]
    assert [name for _, name in grid.y_ticks] == [*heights, *(f"side shell {it}" for it in heights)]
    assert grid.boxes.tile.nunique() == len(assessment.parts) == 12


@pytest.mark.parametrize(
    ("statuses", "used", "shown", "sign"),
    [
        (["acceptable", "renew"], [0.7, 0.1], 1, "R"),
        (["acceptable", "acceptable"], [0.2, 0.6], 1, ""),
        (["acceptable", "no_limit"], [0.2, None], 1, "?"),
        (["acceptable", "not_gauged"], [0.2, None], 0, "-"),
    ],
)
def test_a_tile_shows_its_worst_part_and_marks_what_is_unknown(statuses, used, shown, sign):
    state = pd.DataFrame({"status": statuses, "allowance_used": used})
    [tile] = maps.worst_of(pd.DataFrame({"tile": [0, 0]}), state).itertuples()
    assert (tile.part_id, tile.sign) == (shown, sign)


def test_a_verdict_is_never_painted_milder_than_it_is():
    statuses = ["renew", "substantial", "not_gauged", "no_limit", "acceptable"]
    state = pd.DataFrame({"status": statuses, "allowance_used": [0.1, 0.1, None, None, -0.2]})
    assert maps.colours(state) == [STATUS_COLOURS[status] for status in statuses]
