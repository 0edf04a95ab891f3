"""Locations on readings, renewals and findings, and a surveyor's decisions.

Only the importers can read a location from a report, so each ship is listed in `upgrades`, and
stays closed until `monitor.usecases.admin.upgrade` has filled hers in.
"""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_JSON = sa.JSON(none_as_null=True)
_EXTENT = ("frame_from", "frame_to", "length_m", "breadth_m")


def _columns(kind: Any, *names: str, nullable: bool = True) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind, autoincrement=False, nullable=nullable) for name in names]


def _create(name: str, keys: list[str], refers: dict[str, str], *items: Any) -> None:
    op.create_table(
        name,
        *_columns(sa.Integer(), "ship_id", *keys, nullable=False),
        *items,
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name=f"fk_{name}_ship_id"),
        *(
            sa.ForeignKeyConstraint(
                ["ship_id", column],
                [f"{target}.ship_id", f"{target}.{column}"],
                name=f"fk_{name}_ship_id_{column}",
            )
            for column, target in refers.items()
        ),
        sa.PrimaryKeyConstraint("ship_id", *keys, name=f"pk_{name}"),
        sqlite_with_rowid=False,
    )


def _extend(name: str, refers: dict[str, str], *columns: sa.Column[Any]) -> None:
    with op.batch_alter_table(name, table_kwargs={"sqlite_with_rowid": False}) as table:
        for column in [*_columns(sa.Integer(), *refers), *columns]:
            table.add_column(column)
        for key, target in refers.items():
            keys = ["ship_id", key]
            table.create_foreign_key(f"fk_{name}_ship_id_{key}", target, keys, keys)
        if name == "renewals":
            table.alter_column("thickness_mm", existing_type=sa.Double(), nullable=True)


def upgrade() -> None:
    text, whole = sa.Text(), sa.Integer()
    number: sa.Double[float] = sa.Double()
    located = {"location_id": "locations"}
    _create(
        "locations",
        ["location_id"],
        {},
        *_columns(number, "at_frame_from", "at_frame_to"),
        *_columns(
            text, "at_section", "at_space", "at_side", "at_position", "at_spot", nullable=False
        ),
    )
    _create(
        "described",
        ["file_id", "member_id"],
        {"file_id": "files", "member_id": "members"},
        *_columns(text, "category", "space_1", "space_2", "profile", "grade"),
        *_columns(text, "form", "group", "label", "item"),
        *_columns(number, *_EXTENT),
        *_columns(_JSON, "inputs"),
    )
    _create(
        "decisions",
        ["decision_id"],
        {"part_id": "parts", "file_id": "files", **located},
        *_columns(whole, "part_id", nullable=False),
        *_columns(whole, "location_id"),
        *_columns(text, "kind", "reason", "author", nullable=False),
        *_columns(sa.Date(), "date", nullable=False),
        *_columns(whole, "file_id", "position"),
        *_columns(number, "value_mm"),
        *_columns(sa.Date(), "due"),
        *_columns(sa.DateTime(), "made_at", nullable=False),
        *_columns(sa.Boolean(), "withdrawn", nullable=False),
        sa.CheckConstraint("value_mm > 0", name=op.f("ck_decisions_value_mm")),
    )
    _create("upgrades", [], {})
    _extend("files", {}, *_columns(whole, "replaced_by"), *_columns(_JSON, "cover"))
    _extend("readings", located, *_columns(whole, "point_no"))
    _extend("stated", {}, *_columns(text, "sheet", "cell", "limit_cell"))
    _extend("warnings", {}, *_columns(text, "code"))
    _extend(
        "renewals",
        located,
        *_columns(text, "point", "note", "author"),
        *_columns(number, *_EXTENT),
    )
    _extend("findings", {**located, "file_id": "files"}, *_columns(text, "point", "sheet", "cell"))
    op.execute("INSERT INTO upgrades (ship_id) SELECT id FROM ships")
