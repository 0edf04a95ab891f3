import threading

from dashboards import launch
from dashboards.preloading import preload
from monitor.store import ships
from monitor.usecases.assess.assessment import assess
from tests.store.company import ALDER, two_ships


def test_a_preloaded_ship_is_not_loaded_again_and_an_unknown_one_does_no_harm(
    new_session, monkeypatch
):
    session = new_session("sqlite", two_ships)
    monkeypatch.setattr(launch.serving, "is_set", lambda: True)
    for ship in ("No such ship", ALDER):
        preload(session, ship)
        for thread in threading.enumerate():
            if thread.name == "preload":
                thread.join()
    monkeypatch.delattr(ships, "load")
    assert assess(session, ALDER).counts["renew"] == 1
