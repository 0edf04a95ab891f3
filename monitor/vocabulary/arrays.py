"""Array types, and the rounding that keeps float noise from tipping a verdict."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def settled(values: ArrayLike) -> Floats:
    """Round to a millionth, far below any gauge's step and far above binary noise."""
    return np.asarray(np.round(np.asarray(values, dtype=np.float64), 6) + 0.0)
