"""Assess the ship that is likely to be opened next, while her user reads another page."""

import threading
from contextlib import suppress

from dashboards import launch
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import section_outlines
from monitor.usecases.assess.maps import maps
from monitor.usecases.assess.members import gauged_first
from monitor.usecases.assess.verdict import ship_verdict
from monitor.usecases.session import Session

_busy = threading.Lock()


def preload(session: Session, ship: str) -> None:
    """One ship at a time. It only fills the caches, which each page reaches through `session`."""
    if launch.serving.is_set() and _busy.acquire(blocking=False):
        threading.Thread(target=_assess, args=(session, ship), name="preload").start()


def _assess(session: Session, ship: str) -> None:
    try:
        with suppress(Exception):  # her own page will meet the same fault, and report it
            assessment = assess(session, ship)
            for shown in (ship_verdict, maps, section_outlines, gauged_first):
                shown(assessment)
    finally:
        _busy.release()
