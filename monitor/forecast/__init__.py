"""The ship's future: corrosion forecasts, steel to renew, and surveys to come."""

from monitor.forecast import priors, tariff

INPUTS = (*priors.INPUTS, *tariff.INPUTS)

__all__ = ["INPUTS"]
