"""Storing the difference between two states of a ship's facts.

Use cases work out the new facts in memory, so a dry run is the real import less this one call.
"""

from collections.abc import Iterable

import pandas as pd
import sqlalchemy as sa

from monitor.store import bulk, schema, ships
from monitor.vocabulary.facts import IN_FORCE, Facts
from monitor.vocabulary.files import Source
from monitor.vocabulary.refusals import refusal
from monitor.vocabulary.tables import differing

LONGEST_NAME = 500  # at up to 4 bytes a character, within the 2,704 of a PostgreSQL index entry


def save(connection: sa.Connection, old: Facts, new: Facts, sources: Iterable[Source] = ()) -> int:
    """Returns the ship's id. `sources` are the contents of new files and photographs."""
    _refuse_long_names(old, new)
    ship_id = ships.save_ship(connection, old.ship_id, new.particulars)
    _save_contents(connection, ship_id, sources)
    _merge(connection, ship_id, schema.spaces, old.spaces, new.spaces)
    if new.parts is not old.parts:
        before, after = (facts.parts.rename_axis("part_id").reset_index() for facts in (old, new))
        _merge(
            connection,
            ship_id,
            schema.members,
            before.drop_duplicates("member_id"),
            after.drop_duplicates("member_id"),
        )
        _merge(connection, ship_id, schema.parts, before, after)
    _save_design_tables(connection, ship_id, old, new)
    _merge(connection, ship_id, schema.surveys, old.surveys, new.surveys)
    _merge(connection, ship_id, schema.summary_texts, old.summary_texts, new.summary_texts)
    _merge(connection, ship_id, schema.issues, old.issues, new.issues)
    _merge(connection, ship_id, schema.files, old.files, new.files)
    added = new.locations.iloc[len(old.locations) :].reset_index(names="location_id")
    bulk.insert(connection, schema.locations, added, ship_id=ship_id)
    for file_id in sorted(set(new.files.file_id) - set(old.files.file_id)):
        for table, rows in (
            (schema.readings, new.readings),
            (schema.stated, new.stated),
            (schema.described, new.described),
            (schema.coatings, new.coatings),
            (schema.warnings, new.warnings),
        ):
            bulk.insert(
                connection, table, _numbered(rows[rows.file_id == file_id]), ship_id=ship_id
            )
    _save_renewals(connection, ship_id, old, new)
    _merge(connection, ship_id, schema.findings, old.findings, new.findings)
    _merge(connection, ship_id, schema.decisions, old.decisions, new.decisions)
    # Counted on from all the ship's photographs, so that a finding's later ones come last.
    added = _numbered(new.photographs).iloc[len(old.photographs) :]
    bulk.insert(connection, schema.photographs, added, ship_id=ship_id)
    return ship_id


def _indexed_names(facts: Facts) -> dict[str, "pd.Series[str]"]:
    return {
        "ship": pd.Series([facts.particulars.name], dtype=str),
        "member": facts.parts.member,
        "space": facts.spaces.space,
        "section": facts.sections.section,
        "matched member": facts.aliases.alias,
    }


def _refuse_long_names(old: Facts, new: Facts) -> None:
    """On SQLite too, so that its records can always move to a server. Those on record stay."""
    known = _indexed_names(old) if old.ship_id else {}
    for kind, names in _indexed_names(new).items():
        long = names[names.str.len() > LONGEST_NAME]
        on_record = set(known[kind].tolist()) if len(long) and known else set()
        if name := next((it for it in long if it not in on_record), ""):
            message = (
                f"The name of the {kind} '{name[:60]}...' has {len(name):,} characters, and "
                f"nothing was stored. Shorten it to {LONGEST_NAME} at most."
            )
            raise refusal("name-too-long", message)


def _numbered(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(position=range(1, len(rows) + 1))


def _merge(
    connection: sa.Connection, ship_id: int, table: sa.Table, old: pd.DataFrame, new: pd.DataFrame
) -> None:
    """Update the rows that changed and add the new ones. None is deleted."""
    if new is old:
        return
    (key,) = (column.name for column in table.primary_key if column.name != "ship_id")
    columns = [name for name in new.columns if bulk.STORED_AS.get(name, name) in table.c]
    known = new[key].isin(old[key])
    kept = new.loc[known, columns].set_index(key)
    changed = differing(old[columns].set_index(key).loc[kept.index], kept).any(axis=1)
    bulk.update(connection, table, kept[changed].reset_index(), ship_id=ship_id)
    bulk.insert(connection, table, new.loc[~known, columns], ship_id=ship_id)


def _save_contents(connection: sa.Connection, ship_id: int, sources: Iterable[Source]) -> None:
    contents = schema.contents
    held = set(
        connection.scalars(sa.select(contents.c.sha256).where(contents.c.ship_id == ship_id))
    )
    for source in sources:
        if source.sha256 not in held:
            held.add(source.sha256)
            row = {"ship_id": ship_id, "sha256": source.sha256, "content": source.content}
            connection.execute(contents.insert(), row)


def _save_design_tables(connection: sa.Connection, ship_id: int, old: Facts, new: Facts) -> None:
    """Small tables that a change replaces whole. Their earlier files stay on record."""
    replaced = []
    if new.sections is not old.sections or new.geometry is not old.geometry:
        replaced += [(schema.sections, new.sections), (schema.geometry, new.geometry)]
    if new.wastage is not old.wastage:
        replaced.append((schema.wastage, new.wastage))
    if new.aliases is not old.aliases:
        replaced.append((schema.aliases, new.aliases))
    for table, _ in reversed(replaced):
        connection.execute(table.delete().where(table.c.ship_id == ship_id))
    for table, rows in replaced:
        bulk.insert(connection, table, _numbered(rows), ship_id=ship_id)
    if new.model != old.model:
        connection.execute(schema.models.delete().filter_by(ship_id=ship_id))
        if new.model:
            connection.execute(schema.models.insert(), {"ship_id": ship_id, "model": new.model})
    if dropped := sorted(set(old.spaces.space) - set(new.spaces.space)):
        spaces = schema.spaces
        connection.execute(
            spaces.delete().where(spaces.c.ship_id == ship_id, spaces.c.space.in_(dropped))
        )


def _save_renewals(connection: sa.Connection, ship_id: int, old: Facts, new: Facts) -> None:
    """A renewal with the id 0 is new. One that is gone is marked as withdrawn, unless it went
    with its file, and so may come back with it."""
    if new.renewals is old.renewals:
        return
    gone = old.renewals[~old.renewals.renewal_id.isin(new.renewals.renewal_id)]
    gone = gone[~gone.file_id.isin(new.files.file_id[new.files.state != IN_FORCE])]
    bulk.update(connection, schema.renewals, gone[["renewal_id"]], ship_id=ship_id, withdrawn=True)
    added = new.renewals[new.renewals.renewal_id == 0]
    first = ships.next_number(connection, schema.renewals.c.renewal_id, ship_id)
    added = added.assign(renewal_id=range(first, first + len(added)))
    bulk.insert(connection, schema.renewals, added, ship_id=ship_id, withdrawn=False)
