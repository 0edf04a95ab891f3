"""Work for other processes. They are forked from one that has loaded everything already."""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from itertools import count

import alembic.command
import sqlalchemy as sa

from monitor.usecases.session import open_session
from tests.support import import_survey

FORKS = "forkserver" in multiprocessing.get_all_start_methods()
CONTEXT = multiprocessing.get_context("forkserver" if FORKS else "spawn")
if FORKS:
    CONTEXT.set_forkserver_preload(
        [__name__, "pytest", "psycopg", "sqlalchemy.dialects.postgresql"]
    )


def at_once(job, *arguments):
    """The results of `job` for each tuple of arguments, in processes that start together."""
    barrier = CONTEXT.Barrier(len(arguments))
    with ProcessPoolExecutor(len(arguments), CONTEXT, barrier.wait, (120,)) as pool:
        return [future.result() for future in [pool.submit(job, *given) for given in arguments]]


def importing(address, source):
    with closing(open_session(address)) as session:
        return import_survey(session, source).stored


def migrations_run(address):
    runs, upgrade = [], alembic.command.upgrade
    alembic.command.upgrade = lambda *given: runs.append(upgrade(*given))
    with closing(open_session(address)) as session:
        return len(runs), [ship.name for ship in session.ships()]


def killed_importing(address, source, steps, then_s):
    """Dies `then_s` seconds after that many of the statements that store the survey."""
    taken = count()

    def die():
        os.kill(os.getpid(), signal.SIGKILL)

    def step(*_):
        if next(taken) == steps:
            threading.Timer(then_s, die).start() if then_s else die()

    def arm(text):
        if text.startswith("Storing"):
            for event in ("before_cursor_execute", "commit"):
                sa.event.listen(sa.Engine, event, step)

    session = open_session(address)
    if session.database.path:  # so that half-written pages reach the disk, as in a large import
        with session.database.read() as connection:
            connection.exec_driver_sql("PRAGMA cache_size = 1")
    import_survey(session, source, progress=arm)
    die()
