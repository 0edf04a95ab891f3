"""Numbering the distinct rows of some columns, which is quicker than grouping a table by them."""

import numpy as np
import pandas as pd

from monitor.vocabulary.arrays import Ints


def numbered(*columns: np.ndarray) -> tuple[Ints, Ints]:
    """A number for each distinct row, in the order that they come, and the first row of each."""
    key, span = np.zeros(len(columns[0]), dtype=np.int64), 1
    for column in columns if len(key) else ():
        if column.dtype.kind in "iub":
            column = column.astype(np.int64) - column.min().astype(np.int64)
        elif (column != column[0]).any() and not pd.isna(column).all():
            column = pd.factorize(column, use_na_sentinel=False)[0]
        else:
            continue
        if span * (width := int(column.max()) + 1) >= 1 << 62:
            key, span = pd.factorize(key)[0], len(key)
        key, span = key * width + column, span * width
    which, distinct = pd.factorize(key)
    first = np.empty(len(distinct), dtype=np.int64)
    first[which[::-1]] = np.arange(len(which))[::-1]
    return which, first
