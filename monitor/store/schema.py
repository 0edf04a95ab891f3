"""The tables. A change here needs a new revision in `migrations/versions`.

Rows are numbered within their ship. That keeps a ship's rows together on disk, lets foreign keys
prove that a reading and its part belong to one ship, and moves a ship between databases unchanged.
"""

from collections.abc import Iterable
from typing import Any

import sqlalchemy as sa

from monitor.vocabulary import tables, terms

metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)
_JSON = sa.JSON(none_as_null=True)
Column = sa.Column[Any]


def _text(*names: str) -> list[Column]:
    return [sa.Column(name, sa.Text, nullable=False) for name in names]


def _numbers(*names: str) -> list[Column]:
    return [sa.Column(name, sa.Double) for name in names]


def _whole(name: str, *, key: bool = False, nullable: bool = False) -> Column:
    return sa.Column(name, sa.Integer, primary_key=key, nullable=nullable, autoincrement=False)


def _one_of(name: str, words: Iterable[str]) -> sa.CheckConstraint:
    # Spelled with OR because SQLite rebuilds an IN list for every row that it inserts.
    return sa.CheckConstraint(" OR ".join(f"{name} = '{word}'" for word in words), name=name)


def _positive(*names: str) -> list[sa.CheckConstraint]:
    return [sa.CheckConstraint(f"{name} > 0", name=name) for name in names]


def _refers(column: str, target: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(["ship_id", column], [f"{target.split('.')[0]}.ship_id", target])


def _scantlings() -> list[Any]:
    return [
        *_numbers(*tables.SCANTLINGS),
        *_positive("as_built_mm"),
        *(sa.CheckConstraint(f"{name} >= 0", name=name) for name in list(tables.SCANTLINGS)[1:]),
    ]


def _of_ship(name: str, *items: Any) -> sa.Table:
    ship = sa.Column(
        "ship_id", sa.Integer, sa.ForeignKey("ships.id"), primary_key=True, autoincrement=False
    )
    return sa.Table(name, metadata, ship, *items, sqlite_with_rowid=False)


_DIMENSIONS = ("rule_length_m", "breadth_m", "depth_m", "draught_m", "block_coefficient")

ships = sa.Table(
    "ships",
    metadata,
    _whole("id", key=True),
    sa.Column("name", sa.Text, nullable=False, unique=True),
    sa.Column("imo", sa.Text, unique=True),
    *_text("fleet", "ship_type", "notation", "rule_set", "wastage_table"),
    sa.Column("delivery_date", sa.Date),
    *_numbers(*_DIMENSIONS),
    sa.Column("inputs", _JSON),
    # Random, and new at every change: whatever is cached is keyed on it.
    *_text("version"),
    sa.Column("removed_at", sa.DateTime),
    sa.CheckConstraint("name <> ''", name="name"),
    *_positive(*_DIMENSIONS),
)

# Originals of imports, photographs and issued reports.
contents = sa.Table(
    "contents",
    metadata,
    sa.Column("ship_id", sa.Integer, sa.ForeignKey("ships.id"), primary_key=True),
    sa.Column("sha256", sa.Text, primary_key=True),
    sa.Column("content", sa.LargeBinary, nullable=False),
)

spaces = _of_ship(
    "spaces",
    sa.Column("space", sa.Text, primary_key=True),
    *_text("type"),
    sa.Column("inputs", _JSON),
)

members = _of_ship(
    "members",
    _whole("member_id", key=True),
    *_text("member", "side", "category", "profile", "grade", "rule"),
    *_text("form", "group", "label", "item"),
    sa.Column("space_1", sa.Text),
    sa.Column("space_2", sa.Text),
    *_numbers("frame_from", "frame_to", "length_m", "breadth_m"),
    sa.Column("inputs", _JSON),
    sa.UniqueConstraint("ship_id", "member", "side"),
    _refers("space_1", "spaces.space"),
    _refers("space_2", "spaces.space"),
    _one_of("side", terms.Side),
    *_positive("length_m", "breadth_m"),
)

parts = _of_ship(
    "parts",
    _whole("part_id", key=True),
    _whole("member_id"),
    *_text("part"),
    sa.Column("registered", sa.Boolean, nullable=False),
    *_scantlings(),
    sa.UniqueConstraint("ship_id", "member_id", "part"),
    _refers("member_id", "members.member_id"),
    _one_of("part", terms.Part),
)

sections = _of_ship(
    "sections",
    _whole("position", key=True),
    *_text("section"),
    *_numbers(*list(tables.SECTIONS)[1:]),
    sa.Column("inputs", _JSON),
    sa.UniqueConstraint("ship_id", "section"),
    *_positive("span_m"),
)

geometry = _of_ship(
    "geometry",
    _whole("position", key=True),
    *_text("section", "zone"),
    _whole("member_id"),
    *(sa.Column(name, sa.Double, nullable=False) for name in ("y1_m", "z1_m", "y2_m", "z2_m")),
    *_numbers("radius_m", "frame_spacing_m"),
    sa.Column("inputs", _JSON),
    _refers("section", "sections.section"),
    _refers("member_id", "members.member_id"),
    _one_of("zone", ["", *terms.Zone]),
)

# The hull in the terms of the drawings, which the members and the geometry were expanded from.
models = _of_ship("models", sa.Column("model", _JSON, nullable=False))

wastage = _of_ship(
    "wastage",
    *(sa.Column(name, sa.Text, primary_key=True) for name in ("purpose", "category", "part")),
    *_numbers("max_loss_pct", "max_loss_mm"),
    _one_of("purpose", ["class", "owner"]),
)

aliases = _of_ship(
    "aliases",
    sa.Column("alias", sa.Text, primary_key=True),
    *_text("member"),
    sa.Column("series", sa.Text),
)

surveys = _of_ship(
    "surveys",
    _whole("survey_id", key=True),
    sa.Column("date", sa.Date, nullable=False),
    *_text("survey_type", "firm", "operator", "report_no", "place"),
    sa.Column("signed_by", sa.Text),
    sa.Column("signed_at", sa.DateTime),
    _whole("survey_no", nullable=True),
    _one_of("survey_type", ["", *terms.SurveyType]),
)

summary_texts = _of_ship("summary_texts", _whole("survey_no", key=True), sa.Column("texts", _JSON))

issues = _of_ship(
    "issues",
    _whole("issue_id", key=True),
    _whole("survey_no"),
    _whole("revision"),
    *_text("reason"),
    sa.Column("completed_on", sa.Date),
    sa.Column("signed_by", sa.Text),
    sa.Column("signed_at", sa.DateTime),
    sa.Column("report_sha256", sa.Text),
    sa.Column("summary_sha256", sa.Text),
    sa.Column("verdict", _JSON),
    _refers("report_sha256", "contents.sha256"),
    _refers("summary_sha256", "contents.sha256"),
)

# Nothing is deleted: a file that is replaced or withdrawn keeps its rows, out of force.
files = _of_ship(
    "files",
    _whole("file_id", key=True),
    _whole("survey_id", nullable=True),
    *_text("kind", "name", "sha256", "report_no", "state", "reason", "imported_by"),
    sa.Column("imported_at", sa.DateTime, nullable=False),
    _whole("replaced_by", nullable=True),
    sa.Column("cover", _JSON),
    _refers("survey_id", "surveys.survey_id"),
    _refers("sha256", "contents.sha256"),
    _one_of("kind", ["ship", "survey", "renewals", "aliases", "table", "report"]),
    _one_of("state", ["in force", "replaced", "withdrawn"]),
)

# Where on a member something lies. Whatever refers to none is unplaced.
locations = _of_ship(
    "locations",
    _whole("location_id", key=True),
    *_numbers("at_frame_from", "at_frame_to"),
    *_text("at_section", "at_space", "at_side", "at_position", "at_spot"),
)


def _located() -> list[Any]:
    return [_whole("location_id", nullable=True), _refers("location_id", "locations.location_id")]


def _optional_text(*names: str) -> list[Column]:
    return [sa.Column(name, sa.Text) for name in names]


readings = _of_ship(
    "readings",
    _whole("file_id", key=True),
    _whole("position", key=True),
    _whole("part_id"),
    *_text("point", "kind", "mark", "note", "sheet", "cell"),
    *_numbers("gauged_mm", "intensity_pct", "extent_mm"),
    *_located(),
    _whole("point_no", nullable=True),
    _refers("file_id", "files.file_id"),
    _refers("part_id", "parts.part_id"),
    _one_of("kind", terms.ReadingKind),
    *_positive("gauged_mm"),
)

# The scantlings and limits that a gauging report prints beside its readings.
stated = _of_ship(
    "stated",
    _whole("file_id", key=True),
    _whole("part_id", key=True),
    *_scantlings(),
    *_text("rule"),
    *_optional_text("sheet", "cell", "limit_cell"),
    _refers("file_id", "files.file_id"),
    _refers("part_id", "parts.part_id"),
)

# What a gauging report says of a member that the ship model lacks.
described = _of_ship(
    "described",
    _whole("file_id", key=True),
    _whole("member_id", key=True),
    *_optional_text("category", "space_1", "space_2", "profile", "grade"),
    *_optional_text("form", "group", "label", "item"),
    *_numbers("frame_from", "frame_to", "length_m", "breadth_m"),
    sa.Column("inputs", _JSON),
    _refers("file_id", "files.file_id"),
    _refers("member_id", "members.member_id"),
)

coatings = _of_ship(
    "coatings",
    _whole("file_id", key=True),
    _whole("position", key=True),
    *_text("space", "condition", "note", "sheet", "cell"),
    _refers("file_id", "files.file_id"),
    _one_of("condition", terms.Coating),
)

warnings = _of_ship(
    "warnings",
    _whole("file_id", key=True),
    _whole("position", key=True),
    *_text("severity", "sheet", "cell", "message"),
    *_optional_text("code"),
    _refers("file_id", "files.file_id"),
)

renewals = _of_ship(
    "renewals",
    _whole("renewal_id", key=True),
    _whole("part_id"),
    _whole("file_id", nullable=True),
    sa.Column("date", sa.Date, nullable=False),
    *_numbers("thickness_mm"),
    *_text("kind", "grade", "sheet", "cell"),
    sa.Column("gauged_after", sa.Boolean, nullable=False),
    sa.Column("withdrawn", sa.Boolean, nullable=False),
    *_located(),
    *_optional_text("point", "note", "author"),
    *_numbers("frame_from", "frame_to", "length_m", "breadth_m"),
    _refers("part_id", "parts.part_id"),
    _refers("file_id", "files.file_id"),
    _one_of("kind", terms.RepairKind),
    *_positive("thickness_mm"),
)

findings = _of_ship(
    "findings",
    _whole("finding_id", key=True),
    _whole("part_id"),
    sa.Column("date", sa.Date, nullable=False),
    *_text("kind", "text", "author"),
    sa.Column("closed_on", sa.Date),
    *_located(),
    _whole("file_id", nullable=True),
    *_optional_text("point", "sheet", "cell"),
    _refers("part_id", "parts.part_id"),
    _refers("file_id", "files.file_id"),
    _one_of("kind", terms.FindingKind),
)

decisions = _of_ship(
    "decisions",
    _whole("decision_id", key=True),
    _whole("part_id"),
    *_located(),
    *_text("kind", "reason", "author"),
    sa.Column("date", sa.Date, nullable=False),
    _whole("file_id", nullable=True),
    _whole("position", nullable=True),
    *_numbers("value_mm"),
    sa.Column("due", sa.Date),
    sa.Column("made_at", sa.DateTime, nullable=False),
    sa.Column("withdrawn", sa.Boolean, nullable=False),
    _refers("part_id", "parts.part_id"),
    _refers("file_id", "files.file_id"),
    *_positive("value_mm"),
)

# Ships that were stored before readings had locations, until their files have been read again.
upgrades = _of_ship("upgrades")

photographs = _of_ship(
    "photographs",
    _whole("finding_id", key=True),
    _whole("position", key=True),
    *_text("name", "sha256"),
    _refers("finding_id", "findings.finding_id"),
    _refers("sha256", "contents.sha256"),
)

# A docking plan as it was saved. Its inserts are a record of that day, and refer to nothing.
plans = _of_ship(
    "plans",
    sa.Column("name", sa.Text, primary_key=True),
    *(sa.Column(name, sa.Date, nullable=False) for name in ("docking", "until")),
    sa.Column("confidence", sa.Double, nullable=False),
    *_numbers("girder_excess"),
    sa.Column("inserts", _JSON, nullable=False),
    *_text("saved_by"),
    sa.Column("saved_at", sa.DateTime, nullable=False),
    _whole("edition"),
)

drawings = _of_ship(
    "drawings",
    _whole("drawing_id", key=True),
    *_text("name", "sha256"),
    _whole("width_px"),
    _whole("height_px"),
    sa.Column("scale", _JSON),
    _refers("sha256", "contents.sha256"),
)

pins = _of_ship(
    "pins",
    _whole("drawing_id", key=True),
    _whole("position", key=True),
    _whole("part_id"),
    *(sa.Column(name, sa.Double, nullable=False) for name in ("x0", "y0", "x1", "y1")),
    *_numbers("frame_from", "frame_to"),
    sa.Column("location", _JSON),
    _refers("drawing_id", "drawings.drawing_id"),
    _refers("part_id", "parts.part_id"),
)

# What a user has said that the columns of a layout mean.
answers = sa.Table(
    "answers",
    metadata,
    sa.Column("email", sa.Text, primary_key=True),
    _whole("position", key=True),
    sa.Column("headings", _JSON, nullable=False),
    sa.Column("meanings", _JSON, nullable=False),
)

users = sa.Table(
    "users",
    metadata,
    sa.Column("email", sa.Text, primary_key=True),
    *_text("role"),
    _one_of("role", terms.Role),
)

user_ships = sa.Table(
    "user_ships",
    metadata,
    sa.Column("email", sa.Text, sa.ForeignKey("users.email"), primary_key=True),
    sa.Column("ship_id", sa.Integer, sa.ForeignKey("ships.id"), primary_key=True),
)

user_fleets = sa.Table(
    "user_fleets",
    metadata,
    sa.Column("email", sa.Text, sa.ForeignKey("users.email"), primary_key=True),
    sa.Column("fleet", sa.Text, primary_key=True),
)

# Append-only: triggers refuse to change or delete a row.
trail = sa.Table(
    "trail",
    metadata,
    _whole("id", key=True),
    sa.Column("ship_id", sa.Integer, sa.ForeignKey("ships.id"), index=True),
    sa.Column("at", sa.DateTime, nullable=False),
    *_text("who", "action", "subject"),
    sa.Column("before", _JSON),
    sa.Column("after", _JSON),
)

# A cache, never a fact: good only for the data and rule versions that it came from.
summaries = sa.Table(
    "summaries",
    metadata,
    sa.Column(
        "ship_id", sa.Integer, sa.ForeignKey("ships.id"), primary_key=True, autoincrement=False
    ),
    *_text("version", "rule_version"),
    sa.Column("summary", _JSON, nullable=False),
)
