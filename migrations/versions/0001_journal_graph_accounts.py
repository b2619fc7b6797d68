"""The journal, the graph and the accounts."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

ROW_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def key(name: str, kind: Any = sa.Text) -> sa.Column[Any]:
    return sa.Column(name, kind, primary_key=True)


def required(name: str, kind: Any = sa.Text) -> sa.Column[Any]:
    return sa.Column(name, kind, nullable=False)


def upgrade() -> None:
    op.create_table(
        "journal",
        key("id", ROW_ID),
        required("district"),
        required("time", sa.Double),
        required("kind"),
        sa.Column("author", sa.Text),
        required("body", sa.JSON),
        sa.Column("seq", sa.BigInteger),
        sa.Column("changes", sa.JSON),
        sa.Index("journal_by_time", "district", "time"),
        sa.Index("journal_by_seq", "district", "seq"),
    )
    op.create_table(
        "snapshots",
        key("district"),
        key("seq", sa.BigInteger),
        required("time", sa.Double),
        required("state", sa.JSON),
        sa.Index("snapshots_by_time", "district", "time"),
    )
    op.create_table(
        "commands",
        key("district"),
        key("id"),
        required("time", sa.Double),
        required("record", sa.JSON),
    )
    op.create_table(
        "idempotency_keys",
        key("district"),
        key("author"),
        key("key"),
        required("request"),
        required("command"),
    )
    op.create_table(
        "threads",
        key("district"),
        key("id"),
        required("number"),
        required("category"),
        required("provisional", sa.Boolean),
        sa.Column("run", sa.Text),
        sa.Column("tracking", sa.JSON),
        sa.Column("ended", sa.Double),
        sa.Index("threads_by_end", "district", "ended"),
    )
    op.create_table(
        "graph_events",
        key("id", ROW_ID),
        required("district"),
        required("thread"),
        required("station"),
        required("kind"),
        required("time", sa.Double),
        required("track"),
        sa.Index("graph_events_by_time", "district", "time"),
        sa.Index("graph_events_by_thread", "district", "thread"),
    )
    op.create_table(
        "measurements",
        key("id", ROW_ID),
        required("district"),
        required("object"),
        required("name"),
        required("time", sa.Double),
        required("value", sa.Double),
        sa.Index("measurements_by_time", "district", "object", "name", "time"),
    )
    op.create_table("memories", key("district"), key("name"), required("value"))
    op.create_table(
        "users",
        key("name"),
        required("role"),
        sa.Column("password_hash", sa.Text),
        sa.Column("stations", sa.JSON),
        required("created", sa.Double),
    )
    op.create_table(
        "sign_ins",
        key("digest"),
        required("user_name"),
        required("expires", sa.Double),
        sa.ForeignKeyConstraint(["user_name"], ["users.name"], ondelete="CASCADE"),
    )
    op.create_table(
        "tokens",
        key("digest"),
        required("name"),
        required("role"),
        sa.Column("posts", sa.JSON),
        sa.Column("stations", sa.JSON),
        required("created", sa.Double),
    )
