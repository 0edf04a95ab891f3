"""Surveys of several days, the texts of their summaries, and each issue of their reports."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.add_column("surveys", sa.Column("survey_no", sa.Integer(), autoincrement=False))
    op.create_table(
        "summary_texts",
        sa.Column("ship_id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("survey_no", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("texts", sa.JSON(none_as_null=True)),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_summary_texts_ship_id"),
        sa.PrimaryKeyConstraint("ship_id", "survey_no", name="pk_summary_texts"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "issues",
        *(
            sa.Column(name, sa.Integer(), autoincrement=False, nullable=False)
            for name in ("ship_id", "issue_id", "survey_no", "revision")
        ),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("completed_on", sa.Date()),
        sa.Column("signed_by", sa.Text()),
        sa.Column("signed_at", sa.DateTime()),
        sa.Column("report_sha256", sa.Text()),
        sa.Column("summary_sha256", sa.Text()),
        sa.Column("verdict", sa.JSON(none_as_null=True)),
        sa.ForeignKeyConstraint(["ship_id"], ["ships.id"], name="fk_issues_ship_id"),
        *(
            sa.ForeignKeyConstraint(
                ["ship_id", name],
                ["contents.ship_id", "contents.sha256"],
                name=f"fk_issues_ship_id_{name}",
            )
            for name in ("report_sha256", "summary_sha256")
        ),
        sa.PrimaryKeyConstraint("ship_id", "issue_id", name="pk_issues"),
        sqlite_with_rowid=False,
    )
