"""The product against a replay of the five rules."""

from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from tests.condition import random_histories as histories

MEMBERS = 300  # each has a history of its own


@settings(
    max_examples=1,
    phases=[Phase.generate],
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(random=st.randoms(use_true_random=True))
def test_the_product_agrees_with_the_replay(new_session, random):
    session = new_session("sqlite", histories.loader(MEMBERS))
    events = histories.history(random, MEMBERS)
    histories.tell(session, random, events, MEMBERS)
    assert histories.disagreements(session, events) == []
    assert histories.improved_by_gauging_elsewhere(session, MEMBERS) == []
