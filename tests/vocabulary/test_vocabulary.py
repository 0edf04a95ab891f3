import math

import pandas as pd
import pytest

from monitor.vocabulary import tables
from monitor.vocabulary.files import Source
from monitor.vocabulary.grades import yield_mpa
from monitor.vocabulary.inputs import Input, Scope
from monitor.vocabulary.profiles import parse_profile
from monitor.vocabulary.rounding import for_writing


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        ("FB 200x18", (200, 18, 0, 0)),
        ("200 * 18,5 F.B.", (200, 18.5, 0, 0)),
        ("T 400x11+150x18", (400, 11, 150, 18)),
        ("L 300x90x11/16", (284, 11, 90, 16)),
        ("L 150x90x9", (141, 9, 90, 9)),
        # UR S11A Annex 2: t_f = 240 / 9.2 - 2, b_f = 11 + 240 / 6.7 - 2.
        ("HP 240x11", (215.913, 11, 44.821, 24.087)),
    ],
)
def test_profiles(text, sizes):
    found = parse_profile(text)
    read = (found.web_height_mm, found.web_mm, found.flange_breadth_mm, found.flange_mm)
    assert read == pytest.approx(sizes, abs=1e-3)


@pytest.mark.parametrize("text", ["", "200x18", "FB 18x200", "FB 200x0", "T 400x11+18x150"])
def test_a_doubtful_profile_is_refused_with_examples(text):
    with pytest.raises(ValueError, match="FB 200x18"):
        parse_profile(text)


def test_yield_stress_by_grade():
    assert [yield_mpa(it) for it in ("A", "KA32", "NV D36", "eh40")] == [235, 315, 355, 390]
    assert all(math.isnan(yield_mpa(it)) for it in ("", "316L", "AH33"))


def test_an_input_types_what_was_written():
    assert Input("Heated", Scope.SPACE, "", bool).parse("Yes") is True
    assert (
        Input("Zone", Scope.MEMBER, "", str, ("lower stool",)).parse("Lower-Stool") == "lower stool"
    )
    depth = Input("Depth (m)", Scope.SHIP, "", low=1, high=50)
    assert depth.parse("50") == 50
    for wrong, mend in (("deep", "a number"), ("nan", "a number"), (0.5, "least 1"), (51.0, "50")):
        with pytest.raises(ValueError, match=mend):
            depth.parse(wrong)


def test_a_table_has_its_columns_blank_where_nothing_is_given():
    columns = {**tables.RENEWALS, "inputs": tables.ANY}
    found = tables.table(columns, pd.DataFrame({"grade": ["A", None], "other": 1}, index=[4, 9]))
    assert {name: str(kind) for name, kind in found.dtypes.items()} == columns
    row = found.loc[9]
    assert (row.grade, row.kind, row.part_id, row.gauged_after) == ("", "", 0, False)
    assert (row.date, row.inputs, math.isnan(row.thickness_mm)) == (pd.NaT, None, True)


def test_a_file_name_in_a_legacy_code_page_can_be_stored():
    assert Source("caf\udce9.xlsx", b"").name == "caf?.xlsx"


@pytest.mark.parametrize(
    ("lowest_mm", "limit_mm", "written"),
    [(6.6, 9.375, "9.38 -2.78"), (9.0, 8.625, "8.63 +0.37"), (8.0, 8.0, "8.00 +0.00")],
)
def test_a_written_limit_and_margin_add_up_to_the_figure(lowest_mm, limit_mm, written):
    margin_mm = for_writing("margin_mm", round(lowest_mm - limit_mm, 6))
    assert f"{for_writing('renewal_mm', limit_mm):.2f} {margin_mm:+.2f}" == written
