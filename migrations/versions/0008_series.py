"""The series in which a match was confirmed."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("aliases", sa.Column("series", sa.Text()))
