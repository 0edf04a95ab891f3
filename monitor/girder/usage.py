"""How much of its limit each item of a section uses."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from monitor.vocabulary.arrays import Floats


@dataclass(frozen=True)
class Usage:
    """A stress or a utilisation against its limit, one entry an item. NaN where not checked."""

    row: NDArray[np.int64]  # in the model's members
    value: Floats
    limit: Floats
    mode: NDArray[np.str_]
    unit: str

    @classmethod
    def of(
        cls,
        row: ArrayLike,
        value: ArrayLike,
        limit: ArrayLike,
        mode: ArrayLike,
        unit: str = "N/mm2",
    ) -> "Usage":
        rows, values, limits, modes = np.broadcast_arrays(row, value, limit, mode)
        return cls(rows, values, limits, modes, unit)

    @property
    def use(self) -> Floats:
        return self.value / self.limit

    @property
    def worst(self) -> int | None:
        return None if np.isnan(self.use).all() else int(np.nanargmax(self.use))
