"""Papers, timetables, train cards, and corrections that keep the original."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("threads", sa.Column("card", sa.JSON))
    op.add_column("threads", sa.Column("corrections", sa.JSON))
    op.add_column("graph_events", sa.Column("corrected", sa.JSON))
    op.add_column("graph_events", sa.Column("recorded", sa.Double))
    op.add_column("graph_events", sa.Column("struck", sa.Double))
    op.create_table(
        "papers",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("district", "kind", "id")),
        sa.Column("start", sa.Double, nullable=False),
        sa.Column("end", sa.Double),
        sa.Column("record", sa.JSON, nullable=False),
    )
    op.create_index("papers_by_end", "papers", ["district", "kind", "end"])
    op.create_table(
        "timetables",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("district", "id")),
        *(sa.Column(name, sa.JSON, nullable=False) for name in ("record", "trains")),
    )
