import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from monitor.vocabulary.names import imo_is_valid, name_key, ship_key


@pytest.mark.parametrize(
    "spellings",
    [
        ("Fr.45-46", "FR 45~46", "Frame 45 - 46", "frames 45/46", "Fr 45 to 46", "Fr.45\u201346"),
        ("No.5 D.B.T.", "no 05 DBT", "5 dbt", "NO. 5 D.B.T"),
        ("Deck L1", "DECK L-1", "deck  l 1", "Deck L01", "Ｄｅｃｋ　Ｌ１", "Deck\u200b L1"),
        ("Bottom Longi #11", "Bottom Longitudinal No.11", "BOTTOM LONG. 11"),
        ("Fr.60 / DL5", "Fr.60 / DL DL5", "FR 60 dl DL-5"),
        ("Trans. BHD plating", "trans bulkhead PLT"),
        ("Strake A'", "Strake A\u2019"),
        ("Fr. -3~-1", "Frame -3 to -1"),
        ("Πρωραία Φρακτή", "πρωραία φρακτή"),
    ],
)
def test_spellings_of_one_name_share_a_key(spellings):
    assert len({name_key(spelling) for spelling in spellings}) == 1


def test_different_members_never_share_a_key():
    names = [
        *("L1.1", "L11", "L1-1", "L1.10", "L1", "L10", "L1a", "L1\u00b9", "L1\u00bd", "L11/2"),
        *("Fr.45-46", "Fr.4-546", "Fr.4546", "Fr.46-45", "Fr. -3", "Fr. 3", "Fr.3+400"),
        *("Strake A", "Strake A'", "Strake A''", 'Strake A"', "Strake A*", "Strake AA"),
        *("Bracket \u2191", "Bracket \u2193", "Bracket", "Bracket (P)", "Bracket (S)"),
        *("Floor no", "Floor", "Floor 0", "Floor 100", "Floor 10"),
        *("\u0e1b\u0e39", "\u0e1b\u0e35", "甲板 1", "甲板 2", "???", "---", "..."),
    ]
    assert len({name_key(name) for name in names}) == len(names)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    numbers=st.lists(st.lists(st.integers(0, 120), min_size=1, max_size=3), min_size=2, max_size=2),
    joints=st.lists(st.sampled_from(["-", "~", " ", "/", " - ", " No."]), min_size=2, max_size=2),
)
def test_keys_agree_exactly_when_the_numbers_do(numbers, joints):
    one, other = (
        name_key("Web " + joint.join(map(str, each)))
        for each, joint in zip(numbers, joints, strict=True)
    )
    assert (one == other) == (numbers[0] == numbers[1])


def test_a_ship_is_the_same_with_or_without_her_prefix():
    assert ship_key('M/V "Sample Cape"') == ship_key("SAMPLE CAPE")
    assert ship_key("Mvuli") != ship_key("uli")
    assert ship_key("Tern II") != ship_key("Tern")


def test_imo_check_digit():
    """9x7 + 0x6 + 7x5 + 4x4 + 7x3 + 2x2 = 139."""
    assert imo_is_valid("9074729")
    assert not any(map(imo_is_valid, ["9074728", "907472", "", "90747290"]))
