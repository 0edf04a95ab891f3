"""Databases for tests. Those of the store and the use cases run on SQLite and on PostgreSQL."""

import gc
import os
import shutil
from contextlib import closing
from itertools import count

import pytest

from monitor.usecases.session import open_session
from tests import postgres as postgresql
from tests.support import CAPE, load_cape


def pytest_collection_finish():
    """As the command does: sweeping every loaded module for garbage would slow all tests."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def pytest_generate_tests(metafunc):
    folder = metafunc.definition.path.parent.name
    if folder in ("store", "usecases") and "database_kind" in metafunc.fixturenames:
        # The store's own tests fill every table on both databases, so the use cases can wait.
        marks = [pytest.mark.slow] * (folder == "usecases")
        kinds = ["sqlite", pytest.param("postgresql", marks=marks)]
        metafunc.parametrize("database_kind", kinds)


@pytest.fixture
def database_kind():
    return "sqlite"


@pytest.fixture(scope="session")
def postgres():
    """A server for each test process."""
    if not postgresql.programs():
        missing = "PostgreSQL's programs or its driver are not installed"
        (pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip)(missing)
    with postgresql.running() as server:
        yield server


@pytest.fixture(scope="session")
def _templates():
    return {}


@pytest.fixture
def new_database(request, tmp_path_factory, _templates):
    """Makes a database and gives its address: a blank one, or one that `fill(session)` filled.

    Each `fill` runs once, and its database is copied from then on.
    """
    folder, numbers = tmp_path_factory.mktemp("databases"), count()

    def copy(kind, template=None, *, keep=False):
        if kind == "sqlite":
            path = folder / f"{'template' if keep else 'test'}{next(numbers)}.db"
            if template:
                shutil.copyfile(template, path)
            return path, str(path)
        server = request.getfixturevalue("postgres")
        name = server.create(template or "template0")
        if not keep:
            request.addfinalizer(lambda: server.drop(name))
        return name, server.url(name)

    def make(kind, fill=None):
        if fill and (kind, fill) not in _templates:
            template, address = copy(kind, keep=True)
            with closing(open_session(address)) as opened:
                fill(opened)
            _templates[kind, fill] = template
        return copy(kind, _templates.get((kind, fill)))[1]

    return make


def _nothing(session):
    """Leaves the tables empty."""


@pytest.fixture
def new_session(new_database):
    """Opens further databases, as `new_database` makes them, and closes them afterwards."""
    opened = []

    def make(kind, fill=_nothing):
        opened.append(open_session(new_database(kind, fill)))
        return opened[-1]

    yield make
    for session in opened:
        session.close()


@pytest.fixture
def session(request, new_session, database_kind):
    """An empty database; or that of `cape`, in a test that uses both."""
    return new_session(database_kind, load_cape if "cape" in request.fixturenames else _nothing)


@pytest.fixture
def cape(session):
    """The simulated capesize, Sample Cape, with its surveys of 2021 and 2026."""
    if CAPE not in [ship.name for ship in session.ships()]:
        load_cape(session)
    return session
