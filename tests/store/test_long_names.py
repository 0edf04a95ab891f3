"""A name that PostgreSQL could not index is refused on both databases."""

import random

import pytest

from monitor.vocabulary.problems import Refused
from tests.support import import_ship, workbook


def ship(ship="Tern", member="Deck 1", space="Hold"):
    members = [["Member", "Space 1", "As-built (mm)"], [member, space, 10]]
    return workbook(Ship=[["Name", ship]], Members=members)


def test_a_name_may_have_500_characters_and_no_more(session):
    # Four bytes each, in no order that compresses.
    letters = "".join(map(chr, random.Random(1).sample(range(0x20000, 0x2A000), 501)))
    for kind in ("ship", "member", "space"):
        with pytest.raises(Refused, match=r"cell \w+: .* has 501 characters"):
            import_ship(session, ship(**{kind: letters}))
    assert session.ships() == []
    import_ship(session, ship(*[letters[:500]] * 3))
    assert session.facts(letters[:500]).parts.member.tolist() == [letters[:500]]
