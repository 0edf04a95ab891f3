"""CSV that a spreadsheet opens as text."""

import csv
import io
from typing import Any

import pandas as pd


def csv_cell(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, list):
        return " ".join(str(item) for item in value)
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """With the byte-order mark that makes Excel read it as UTF-8."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(csv_cell(name) for name in frame.columns)
    dates = frame.select_dtypes("datetime")
    frame = frame.assign(
        **{str(name): dates[name].dt.strftime("%Y-%m-%d") for name in dates}
    ).round(6)
    cells = frame.astype(object).where(frame.notna(), None)
    writer.writerows([csv_cell(cell) for cell in row] for row in cells.to_numpy())
    return buffer.getvalue().encode("utf-8-sig")
