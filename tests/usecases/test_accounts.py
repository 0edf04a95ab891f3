from datetime import UTC, datetime, timedelta

import pytest

from monitor.usecases.admin import accounts
from monitor.usecases.intake import renewals as intake_renewals
from monitor.usecases.intake.staging import Revision
from monitor.usecases.records import particulars, surveys
from monitor.vocabulary.problems import Refused
from tests.store.company import (
    ADMIN,
    ALDER,
    BIRCH,
    IMO,
    OWNER,
    SURVEYED,
    SURVEYOR,
    ship_file,
    survey_file,
    tables,
    two_ships,
)
from tests.support import import_ship, import_survey


@pytest.fixture
def admin(new_session, database_kind):
    return new_session(database_kind, two_ships).signed_in(ADMIN)


def last(session):
    return accounts.trail(session).iloc[-1]


def test_grants_add_up_and_are_taken_back(admin):
    def seen():
        return [ship.name for ship in admin.signed_in(OWNER).ships()]

    accounts.grant(admin, " Owner@Example.org ", ships=[IMO[BIRCH]])
    assert seen() == [ALDER, BIRCH]
    accounts.revoke(admin, OWNER, fleets=["North"])
    assert seen() == [BIRCH]
    assert (last(admin).before["fleets"], last(admin).after["fleets"]) == (["North"], [])
    accounts.grant(admin, OWNER, role="surveyor")
    assert accounts.list_users(admin).to_numpy().tolist() == [
        [ADMIN, "administrator", [], []],
        [OWNER, "surveyor", [BIRCH], []],
        [SURVEYOR, "surveyor", [ALDER], []],
    ]


def test_an_owner_sees_a_ship_that_joins_their_fleet_and_keeps_an_emptied_fleet(admin):
    import_ship(admin, ship_file("Cedar", Fleet="North"))
    assert [ship.name for ship in admin.signed_in(OWNER).ships()] == [ALDER, "Cedar"]
    for ship in (ALDER, "Cedar"):
        particulars.edit_ship(admin, ship, {"Fleet": ""})
    accounts.grant(admin, OWNER, ships=[BIRCH])
    assert last(admin).after == {
        "email": OWNER,
        "role": "owner",
        "ships": [BIRCH],
        "fleets": ["North"],
    }


def test_mistakes_are_refused_and_change_nothing(admin):
    before, new = tables(admin), "new@example.org"
    for call, given, said in (
        (accounts.add_user, ("nobody", "owner"), "not an email address"),
        (accounts.add_user, (new, "captain"), "no role 'captain'"),
        (accounts.add_user, (OWNER, "administrator"), "is a user already"),
        (accounts.add_user, (new, "owner", ["Cedar"]), "no ship 'Cedar'"),
        (accounts.add_user, (new, "owner", [], [""]), "The fleets: North, Southern"),
        (accounts.grant, (new, [ALDER]), "no user new@"),
        (accounts.grant, (ADMIN, [], [], "owner"), "your own rights"),
        (accounts.remove_user, (ADMIN,), "your own rights"),
        (accounts.revoke, (OWNER, [ALDER]), "through the fleet 'North'"),
        (accounts.revoke, (OWNER, [BIRCH]), "was not granted"),
        (accounts.revoke, (ADMIN, [ALDER]), "sees every ship"),
    ):
        with pytest.raises(Refused, match=said):
            call(admin, *given)
    assert tables(admin) == before


def test_the_trail_keeps_who_when_and_the_earlier_value(admin):
    particulars.edit_ship(admin, ALDER, {"Rule set": "gross"})
    line = last(admin)
    assert (line.who, line.ship) == (ADMIN, ALDER)
    assert (line.before, line.after) == ({"Rule set": "csr"}, {"Rule set": "gross"})
    assert abs(line["at"] - datetime.now(UTC).replace(tzinfo=None)) < timedelta(minutes=20)

    import_ship(admin, ship_file(ALDER, as_built_mm=21))
    assert list(last(admin).before["parts"].values()) == [{"as_built_mm": 20}] * 4
    intake_renewals.withdraw_renewal(admin, ALDER, 1)
    assert last(admin).before["thickness_mm"] == 20

    revised = survey_file(ALDER, SURVEYED, [19.0, 16.9, 16.2, 19.1])
    import_survey(admin, revised, revision=Revision.REPLACE)
    assert last(admin).after["sha256"] == revised.sha256
    assert b"Plate 2,C,15.9" in surveys.original(admin, ALDER, last(admin).before["sha256"])

    accounts.remove_user(admin, SURVEYOR)
    assert last(admin).before["ships"] == [ALDER]
