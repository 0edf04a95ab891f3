"""Names in the order in which a reader looks for them."""

import pandas as pd


def in_number_order(names: "pd.Series[str]") -> "pd.Series[str]":
    """A sort key that puts Hold 2 before Hold 10."""
    distinct = pd.Series(names.unique(), dtype=str)
    keys = distinct.str.casefold().str.replace(r"\d+", lambda it: it[0].zfill(9), regex=True)
    return names.map(dict(zip(distinct, keys, strict=True)))
