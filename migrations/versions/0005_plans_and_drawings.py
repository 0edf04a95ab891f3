"""Saved docking plans, and each ship's own drawings with their pins."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "plans",
        sa.Column("ship_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("docking", sa.Date(), nullable=False),
        sa.Column("until", sa.Date(), nullable=False),
        sa.Column("confidence", sa.Double(), nullable=False),
        sa.Column("girder_excess", sa.Double(), nullable=True),
        sa.Column("inserts", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("saved_by", sa.Text(), nullable=False),
        sa.Column("saved_at", sa.DateTime(), nullable=False),
        sa.Column("edition", sa.Integer(), autoincrement=False, nullable=False),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_plans_ship_id"),
        sa.PrimaryKeyConstraint("ship_id", "name", name="pk_plans"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "drawings",
        sa.Column("ship_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("drawing_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column("width_px", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("height_px", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("scale", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_drawings_ship_id"),
        sa.ForeignKeyConstraint(
            ["ship_id", "sha256"],
            ["contents.ship_id", "contents.sha256"],
            name="fk_drawings_ship_id_sha256",
        ),
        sa.PrimaryKeyConstraint("ship_id", "drawing_id", name="pk_drawings"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "pins",
        sa.Column("ship_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("drawing_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("part_id", sa.Integer(), autoincrement=False, nullable=False),
        *(sa.Column(name, sa.Double(), nullable=False) for name in ("x0", "y0", "x1", "y1")),
        sa.Column("frame_from", sa.Double(), nullable=True),
        sa.Column("frame_to", sa.Double(), nullable=True),
        sa.Column("location", sa.JSON(none_as_null=True), nullable=True),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_pins_ship_id"),
        sa.ForeignKeyConstraint(
            ["ship_id", "drawing_id"],
            ["drawings.ship_id", "drawings.drawing_id"],
            name="fk_pins_ship_id_drawing_id",
        ),
        sa.ForeignKeyConstraint(
            ["ship_id", "part_id"],
            ["parts.ship_id", "parts.part_id"],
            name="fk_pins_ship_id_part_id",
        ),
        sa.PrimaryKeyConstraint("ship_id", "drawing_id", "position", name="pk_pins"),
        sqlite_with_rowid=False,
    )
