"""Hullmargin: watch a ship's steel over its life.

These names are the whole of the public Python API. Every other module may change.
"""

from typing import TYPE_CHECKING, Any

from monitor import __version__
from monitor.vocabulary.problems import Refused

if TYPE_CHECKING:
    from hullmargin.api import Database, check

__all__ = ["Database", "Refused", "__version__", "check"]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command starts without pandas.
    if name not in __all__:
        raise AttributeError(f"module 'hullmargin' has no attribute '{name}'")
    from hullmargin import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
