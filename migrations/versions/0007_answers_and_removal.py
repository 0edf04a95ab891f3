"""Saved answers belong to a layout, a ship can be removed, and a finding may be a hole."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.add_column("ships", sa.Column("removed_at", sa.DateTime(), nullable=True))
    kinds = ("remark", "crack", "buckle", "pitting", "hole", "damage")
    with op.batch_alter_table("findings", table_kwargs={"sqlite_with_rowid": False}) as table:
        table.drop_constraint(op.f("ck_findings_kind"), type_="check")
        table.create_check_constraint(
            op.f("ck_findings_kind"), " OR ".join(f"kind = '{kind}'" for kind in kinds)
        )
    op.create_table(
        "answers",
        sa.Column("email", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("headings", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("meanings", sa.JSON(none_as_null=True), nullable=False),
        sa.PrimaryKeyConstraint("email", "position", name="pk_answers"),
    )
    # The earlier answers named no layout, so they go on holding for any.
    earlier: dict[str, dict[str, str]] = {}
    query = sa.text("SELECT email, heading, meaning FROM mappings ORDER BY email, heading")
    for email, heading, meaning in op.get_bind().execute(query).all():
        earlier.setdefault(email, {})[heading] = meaning
    answers = sa.table(
        "answers",
        sa.column("email", sa.Text()),
        sa.column("position", sa.Integer()),
        sa.column("headings", sa.JSON()),
        sa.column("meanings", sa.JSON()),
    )
    rows = [
        {"email": email, "position": 1, "headings": [], "meanings": meanings}
        for email, meanings in earlier.items()
    ]
    if rows:
        op.bulk_insert(answers, rows)
    op.drop_table("mappings")
