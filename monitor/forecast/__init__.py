"""The ship's future: corrosion forecasts, steel to renew, and surveys to come."""

from monitor.forecast import calendar, extent, priors, rating, tariff

INPUTS = (*priors.INPUTS, *tariff.INPUTS, *calendar.INPUTS, *extent.INPUTS, *rating.INPUTS)

__all__ = ["INPUTS"]
