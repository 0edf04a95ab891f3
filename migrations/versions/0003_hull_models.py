"""Each ship's model in the terms of her drawings."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "models",
        sa.Column("ship_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("model", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_models_ship_id"),
        sa.PrimaryKeyConstraint("ship_id", name="pk_models"),
        sqlite_with_rowid=False,
    )
