"""A simulated fleet, written as workbooks and loaded like any user's files."""

from hullmargin.demo.loading import build, is_built

__all__ = ["build", "is_built"]
