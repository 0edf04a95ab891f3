from datetime import date

from monitor.usecases.assessment import assess
from tests.support import CAPE, load_cape


def test_days_between_two_events_share_tables_but_keep_their_own_date_and_results(session):
    load_cape(session)
    early, late = (assess(session, CAPE, date(year, 6, 1)) for year in (2023, 2024))
    assert early.parts is late.parts
    assert (early.on, late.on) == (date(2023, 6, 1), date(2024, 6, 1))
    assert [it.remember("year", lambda it=it: it.on.year) for it in (early, late)] == [2023, 2024]
    assert len(early.surveys) == 1
    assert len(assess(session, CAPE, date(2026, 6, 1)).surveys) == 2
    assert assess(session, CAPE, date(2000, 6, 1)).surveys.empty
