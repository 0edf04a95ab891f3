"""Users, the audit trail, sign-off and stored fleet summaries."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "users",
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "role = 'administrator' OR role = 'surveyor' OR role = 'owner'", name="ck_users_role"
        ),
        sa.PrimaryKeyConstraint("email", name="pk_users"),
    )
    op.create_table(
        "summaries",
        sa.Column("ship_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("rule_version", sa.Text(), nullable=False),
        sa.Column("summary", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_summaries_ship_id"),
        sa.PrimaryKeyConstraint("ship_id", name="pk_summaries"),
    )
    op.create_table(
        "trail",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("ship_id", sa.Integer()),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("who", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("before", sa.JSON(none_as_null=True)),
        sa.Column("after", sa.JSON(none_as_null=True)),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_trail_ship_id"),
        sa.PrimaryKeyConstraint("id", name="pk_trail"),
    )
    op.create_index("ix_trail_ship_id", "trail", ["ship_id"], unique=False)
    op.create_table(
        "user_fleets",
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("fleet", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["email"], ["users.email"], name="fk_user_fleets_email"),
        sa.PrimaryKeyConstraint("email", "fleet", name="pk_user_fleets"),
    )
    op.create_table(
        "user_ships",
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("ship_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["email"], ["users.email"], name="fk_user_ships_email"),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_user_ships_ship_id"),
        sa.PrimaryKeyConstraint("email", "ship_id", name="pk_user_ships"),
    )
    op.add_column("surveys", sa.Column("signed_by", sa.Text()))
    op.add_column("surveys", sa.Column("signed_at", sa.DateTime()))
    _make_trail_append_only()


def _make_trail_append_only() -> None:
    if op.get_bind().dialect.name == "sqlite":
        for name, event in (
            ("update", "UPDATE ON trail"),
            ("delete", "DELETE ON trail"),
            ("replace", "INSERT ON trail WHEN NEW.id <= (SELECT max(id) FROM trail)"),
        ):
            op.execute(
                f"CREATE TRIGGER trail_no_{name} BEFORE {event} "
                "BEGIN SELECT RAISE(ABORT, 'the trail is append-only'); END"
            )
        return
    op.execute(
        "CREATE FUNCTION trail_is_append_only() RETURNS trigger LANGUAGE plpgsql AS "
        "$$ BEGIN RAISE EXCEPTION 'the trail is append-only'; END $$"
    )
    op.execute(
        "CREATE TRIGGER trail_no_change BEFORE UPDATE OR DELETE OR TRUNCATE ON trail "
        "FOR EACH STATEMENT EXECUTE FUNCTION trail_is_append_only()"
    )
