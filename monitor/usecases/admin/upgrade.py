"""Give locations to the readings and renewals that were stored before there were any.

Each original file is read again, and a reading takes the location of its own cell. One whose file
can no longer be read takes what its stored words say. No thickness is changed.
"""

import math
from dataclasses import replace
from typing import Any, Protocol

import numpy as np
import pandas as pd

from monitor.condition.descriptions import descriptions_in
from monitor.condition.locations import with_locations
from monitor.condition.matching import with_wholes
from monitor.store import changes, ships, upgrades
from monitor.store.database import Connection
from monitor.usecases.admin.upgrade_changes import changed_verdicts
from monitor.usecases.assess.signed import with_every_issue
from monitor.usecases.intake.marked_renewals import marked_renewals
from monitor.usecases.intake.remarks import with_findings
from monitor.usecases.records.files import COVER
from monitor.usecases.session import Session
from monitor.vocabulary.facts import IN_FORCE, REPLACED, Facts
from monitor.vocabulary.files import ListFile, Source, SurveyFile
from monitor.vocabulary.locations import Location
from monitor.vocabulary.problems import errors
from monitor.vocabulary.tables import LOCATION, stacked, table

_CELL = ["sheet", "cell"]
_EXTENT = ["point", "location_id", "frame_from", "frame_to", "length_m", "breadth_m", "note"]


class Readers(Protocol):
    """The package `importers`, which this layer may not import."""

    def read_survey(self, source: Source) -> SurveyFile: ...

    def read_renewals(self, source: Source) -> ListFile: ...

    def located(
        self, point: str, first: float, last: float, space: str, heading: str
    ) -> Location: ...


def finish_upgrade(session: Session, readers: Readers) -> list[str]:
    """Returns what the user must be told, which each ship's trail keeps too."""
    said = []
    with session.database.read() as connection:
        waiting = ships.awaiting_upgrade(connection)
    for ship_id in waiting:
        with session.database.write() as connection:
            # Another process may have done this one while we waited.
            if ship_id in ships.awaiting_upgrade(connection):
                said += _upgrade(session, connection, ship_id, readers)
    return said


def _upgrade(session: Session, connection: Connection, ship_id: int, readers: Readers) -> list[str]:
    (ship,) = ships.all_ships(connection, id=ship_id)
    as_released = ships.load_as_stored(connection, ship)
    summary = upgrades.last_summary(connection, as_released)
    old = ships.load_as_stored(connection, ship, every_file=True)
    gone = upgrades.withdrawn_renewals(connection, ship_id)
    # A replaced file's renewals were flagged as withdrawn. They may now come back with it.
    replaced = gone.file_id.isin(old.files.file_id[old.files.state == REPLACED])
    old = replace(old, renewals=stacked(old.renewals, gone[replaced]))
    new, notes = replace(old, files=_with_covers(old)), []
    files: list[Any] = list(old.files[old.files.kind.isin(["survey", "renewals"])].itertuples())
    for file in files:
        source = Source(file.name, ships.content(connection, ship_id, file.sha256) or b"")
        if file.kind == "survey":
            new = _located(new, file.file_id, readers.read_survey(source), readers)
            new = _with_marks(new, file, gone[~replaced])
        else:
            listed = readers.read_renewals(source)
            new = _with_extents(new, file.file_id, listed)
            if errors(listed.problems) and file.state == IN_FORCE:
                notes.append(
                    f"Check whether its renewals were of whole parts. {errors(listed.problems)[0]}"
                )
    new = replace(new, parts=with_wholes(new.parts))
    upgrades.save(connection, old, new)
    (ship,) = ships.all_ships(connection, id=ship_id)
    upgraded = ships.load(connection, ship)
    said = [*changed_verdicts(as_released, upgraded, summary), *notes]
    if (with_issues := with_every_issue(upgraded)) is not upgraded:
        changes.save(connection, upgraded, with_issues)
    if said:
        session.log(
            connection,
            ship_id,
            "upgraded",
            ship.particulars.name,
            None,
            {"changes": " ".join(said)},
        )
    return [f"{ship.particulars.name}: {sentence}" for sentence in said]


def _with_covers(facts: Facts) -> pd.DataFrame:
    """Each file takes its survey's cover, and a replaced one finds its revision by name."""
    files, covers = facts.files, facts.surveys.set_index("survey_id")[COVER].to_dict("index")
    pairs = files[files.state == REPLACED].merge(
        files.assign(reason="replaced by " + files.name), on=["reason", "kind"]
    )
    later = pairs[pairs.file_id_y > pairs.file_id_x].groupby("file_id_x").file_id_y.min()
    cover = [
        covers[at] if kind == "survey" else None
        for at, kind in zip(files.survey_id, files.kind, strict=True)
    ]
    return files.assign(
        cover=pd.Series(cover, files.index, dtype=object),
        replaced_by=later.reindex(files.file_id, fill_value=0).to_numpy(),
    )


def _located(facts: Facts, file_id: int, again: SurveyFile, readers: Readers) -> Facts:
    own = facts.readings[facts.readings.file_id == file_id]
    locations, ids = with_locations(facts.locations, again.locations)
    by_cell = again.readings.drop_duplicates(_CELL)
    by_cell = by_cell[_CELL].assign(
        found=ids[by_cell.location_id], row=by_cell.file_part, point_no=by_cell.point_no
    )
    found = own[_CELL].merge(by_cell, how="left").set_axis(own.index)
    by_words = _from_words(own[found.found.isna()], facts.parts, readers)
    locations, ids = with_locations(locations, by_words)
    own = own.assign(location_id=found.found.fillna(pd.Series(ids, by_words.index)).astype("int64"))
    spots = found.point_no.fillna((own.point != "").astype(int)).astype("int64")
    readings = facts.readings.copy()
    readings.loc[own.index, "location_id"] = own.location_id
    readings.loc[spots.index, "point_no"] = spots

    stated, cells = facts.stated.copy(), [*_CELL, "limit_cell"]
    rows = found.row.dropna().astype("int64").groupby(own.named_id).first()
    here = (stated.file_id == file_id) & stated.named_id.isin(rows.index)
    stated.loc[here, cells] = again.parts.loc[rows[stated.named_id[here]], cells].to_numpy()
    named = facts.parts.loc[np.union1d(own.named_id, stated.named_id[stated.file_id == file_id])]
    # The first release kept no position for a plate that its mark names.
    plates = rows[rows.index.isin(named.index[(named.form == "TM1") & ~named.registered])]
    labels = again.parts.label[plates].set_axis(plates.index)
    named = named.assign(label=labels.reindex(named.index).fillna(named.label))
    described = stacked(facts.described, descriptions_in(named, facts.parts, file_id))
    facts = replace(
        facts, locations=locations, readings=readings, stated=stated, described=described
    )
    return _with_remarks(facts, file_id, own.reset_index(drop=True), again)


def _with_remarks(facts: Facts, file_id: int, own: pd.DataFrame, again: SurveyFile) -> Facts:
    """Damage that a stored report's remarks tell of opens a finding, as it would today."""
    locations, ids = with_locations(facts.locations, again.locations)
    stored = own[_CELL].reset_index(names="reading").drop_duplicates(_CELL)
    found = again.findings.drop(columns="reading").merge(stored, on=_CELL)
    found = found.assign(location_id=ids[found.location_id])
    (day,) = facts.files[facts.files.file_id == file_id].merge(facts.surveys, on="survey_id").date
    return with_findings(replace(facts, locations=locations), found, own, day.date())


def _from_words(readings: pd.DataFrame, parts: pd.DataFrame, readers: Readers) -> pd.DataFrame:
    """A name from a TM form has its heading and frames."""
    said = readings[["point", "named_id"]].join(parts, on="named_id")
    rows: list[Any] = list(said.itertuples())
    found = [
        readers.located(it.point, it.frame_from, np.fmax(it.frame_from, it.frame_to), "", it.group)
        if it.form
        else readers.located(it.point, math.nan, math.nan, "", "")
        for it in rows
    ]
    return table(LOCATION, pd.DataFrame(found, readings.index, Location._fields))


def _with_marks(facts: Facts, file: Any, withdrawn: pd.DataFrame) -> Facts:
    """A mark renewed the whole part. Its renewal keeps its number, at its first location."""
    day = facts.surveys.date[facts.surveys.survey_id == file.survey_id].iloc[0]
    marks = marked_renewals(facts.readings[facts.readings.file_id == file.file_id], day)
    marks = marks[~marks.named_id.isin(withdrawn.named_id[withdrawn.file_id == file.file_id])]
    held = (facts.renewals.file_id == file.file_id) & facts.renewals.named_id.isin(marks.named_id)
    numbers = facts.renewals[held].groupby("named_id").renewal_id.first()
    kept = numbers.reindex(marks.named_id, fill_value=0).to_numpy() * ~marks.named_id.duplicated()
    return replace(facts, renewals=stacked(facts.renewals[~held], marks.assign(renewal_id=kept)))


def _with_extents(facts: Facts, file_id: int, again: ListFile) -> Facts:
    locations, ids = with_locations(facts.locations, again.locations)
    rows = again.rows.assign(location_id=ids[again.rows.location_id]).drop_duplicates(_CELL)
    own = facts.renewals[facts.renewals.file_id == file_id]
    found = own[_CELL].reset_index().merge(rows[[*_CELL, *_EXTENT]]).set_index("index")
    renewals = facts.renewals.copy()
    renewals.loc[found.index, _EXTENT] = found[_EXTENT]
    return replace(facts, locations=locations, renewals=renewals)
