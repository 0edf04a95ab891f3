"""Hull-girder capacity: pure calculations on a ship's sections."""

from monitor.girder.inputs import INPUTS

__all__ = ["INPUTS"]
