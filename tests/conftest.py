import pytest

from monitor.usecases.session import open_session
from tests.support import load_cape


@pytest.fixture
def session(tmp_path):
    """An empty database."""
    opened = open_session(tmp_path / "test.db")
    yield opened
    opened.close()


@pytest.fixture
def cape(session):
    """The simulated capesize, Sample Cape, with its surveys of 2021 and 2026."""
    load_cape(session)
    return session
