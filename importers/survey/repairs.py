"""The renewals and doublers that our own Excel report lists beside its forms."""

from dataclasses import replace

from importers.cells import Reader, quoted
from importers.lists import heads_renewals, renewal_rows
from importers.tables import find_tables
from monitor.vocabulary.files import FROM_A_MARK, REPORTED_REPAIRS, SurveyFile
from monitor.vocabulary.names import name_key
from monitor.vocabulary.tables import stacked, table

_PART = ["key", "side", "part"]


def with_repairs(file: SurveyFile, reader: Reader) -> SurveyFile:
    tables = find_tables(reader, lambda meanings: "list" * heads_renewals(meanings))
    if not tables:
        message = "The sheet has lost its headings Member, Date and New thickness (mm)."
        reader.log.add(f"{message} Put them back.", reader.sheet.name, code="no-table")
    rows, locations = renewal_rows(tables, reader.options)
    read = file.readings[["file_part"]].drop_duplicates().join(file.parts, on="file_part")
    read = read.assign(key=read["member"].map(name_key), reading=read.index)
    rows = rows.assign(key=rows["member"].map(name_key))
    rows = rows.merge(read[[*_PART, "reading"]], on=_PART, how="left")
    for row in rows[rows["reading"].isna()].to_dict("records"):
        message = (
            f"{quoted(row['member'])} is not on the forms with this Side and Part. Write it as "
            "they do, or remove the row and import it in a list of renewals."
        )
        reader.log.add(message, row["sheet"], row["cell"], code="unknown-member")
    rows = rows.dropna(subset="reading").assign(
        location_id=rows["location_id"] + len(file.locations),
        gauged_after=rows["note"] == FROM_A_MARK,
    )
    return replace(
        file, repairs=table(REPORTED_REPAIRS, rows), locations=stacked(file.locations, locations)
    )
