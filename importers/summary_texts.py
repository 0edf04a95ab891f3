"""The texts of an Executive Hull Summary: a label in the first column, and its text beside it."""

from importers.cells import quoted
from importers.files import open_sheets
from importers.log import Log
from importers.options import Options
from monitor.vocabulary.files import Source
from monitor.vocabulary.inputs import input_key
from monitor.vocabulary.problems import refuse_on_error
from monitor.vocabulary.summary_texts import LABELS

_BY_KEY = {input_key(label): label for label in LABELS}


def read_summary_texts(source: Source) -> dict[str, str]:
    """A label that comes again, or is left blank, adds a line."""
    log = Log(source.name)
    lines: dict[str, list[str]] = {}
    for sheet in open_sheets(source, Options(), log):
        label = ""
        for row in range(sheet.height):
            cells = sheet.filled(row)
            if sheet.column_numbers[cells[0][0]] == 0:
                written = cells.pop(0)[1]
                label = _BY_KEY.get(input_key(str(written)), "")
                if not label:
                    message = f"{quoted(written)} is no field of the summary. Write one of: "
                    log.add(
                        f"{message}{'; '.join(LABELS)}.",
                        sheet.name,
                        sheet.address(row, 0),
                        code="unknown-label",
                    )
                    continue
            elif not label:
                cell = sheet.address(row, cells[0][0])
                log.add(
                    "This text has no label. Write one in column A.",
                    sheet.name,
                    cell,
                    code="no-label",
                )
                continue
            # A CSV file that was typed by hand has its text split at every comma.
            said = (f"{cell:.12g}" if isinstance(cell, float) else str(cell) for _, cell in cells)
            lines.setdefault(label, []).append(", ".join(said))
    refuse_on_error(log.problems())
    return {label: "\n".join(own) for label, own in lines.items()}
