"""The database's tables. Times are UTC seconds. A change here needs a migration."""

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
)

metadata = MetaData()

# SQLite counts rows by itself only in a column of type INTEGER.
RowId = BigInteger().with_variant(Integer(), "sqlite")
Json = JSON(none_as_null=True)

journal = Table(
    "journal",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("district", Text, nullable=False),
    Column("time", Double, nullable=False),
    Column("kind", Text, nullable=False),
    Column("author", Text),
    Column("body", Json, nullable=False),
    Column("seq", BigInteger),  # with `changes`, on the entries that changed the state
    Column("changes", Json),
    Column("number", BigInteger),  # in its district's chain
    Column("hash", Text),
    Column("snapshot", Text),  # the hash of the snapshot with this `seq`
    Index("journal_by_time", "district", "time"),
    Index("journal_by_seq", "district", "seq"),
)

snapshots = Table(
    "snapshots",
    metadata,
    Column("district", Text, primary_key=True),
    Column("seq", BigInteger, primary_key=True),
    Column("time", Double, nullable=False),
    Column("state", Json, nullable=False),
    Index("snapshots_by_time", "district", "time"),
)

commands = Table(
    "commands",
    metadata,
    Column("district", Text, primary_key=True),
    Column("id", Text, primary_key=True),
    Column("time", Double, nullable=False),
    Column("record", Json, nullable=False),
)

idempotency_keys = Table(
    "idempotency_keys",
    metadata,
    Column("district", Text, primary_key=True),
    Column("author", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("request", Text, nullable=False),
    Column("command", Text, nullable=False),
)

threads = Table(
    "threads",
    metadata,
    Column("district", Text, primary_key=True),
    Column("id", Text, primary_key=True),
    Column("number", Text, nullable=False),
    Column("category", Text, nullable=False),
    Column("provisional", Boolean, nullable=False),
    Column("run", Text),
    Column("tracking", Json),
    Column("ended", Double),
    Column("card", Json),
    Column("corrections", Json),
    Index("threads_by_end", "district", "ended"),
)

graph_events = Table(
    "graph_events",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("district", Text, nullable=False),
    Column("thread", Text, nullable=False),
    Column("station", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("time", Double, nullable=False),
    Column("track", Text, nullable=False),
    Column("corrected", Json),
    Column("recorded", Double),  # when it was written; where that is not known, its own time
    Column("struck", Double),  # when a correction replaced it
    Index("graph_events_by_time", "district", "time"),
    Index("graph_events_by_thread", "district", "thread"),
)

papers = Table(
    "papers",
    metadata,
    Column("district", Text, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("id", Text, primary_key=True),
    Column("start", Double, nullable=False),
    Column("end", Double),
    Column("record", Json, nullable=False),
    Index("papers_by_end", "district", "kind", "end"),
)

timetables = Table(
    "timetables",
    metadata,
    Column("district", Text, primary_key=True),
    Column("id", Text, primary_key=True),
    Column("record", Json, nullable=False),
    Column("trains", Json, nullable=False),
)

measurements = Table(
    "measurements",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("district", Text, nullable=False),
    Column("object", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("time", Double, nullable=False),
    Column("value", Double, nullable=False),
    Index("measurements_by_time", "district", "object", "name", "time"),
)

memories = Table(
    "memories",
    metadata,
    Column("district", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    Column(
        "value", Text, nullable=False
    ),  # JSON that may hold Infinity, which PostgreSQL's may not
)

owners = Table(
    "owners",
    metadata,
    Column("district", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("epoch", BigInteger, nullable=False),  # one more at each change of owner
    Column("address", Text),  # none once the owner has given the district up
    Column("secret", Text),  # with which the next owner can tell this one to give way
)

users = Table(
    "users",
    metadata,
    Column("name", Text, primary_key=True),
    Column("role", Text, nullable=False),
    Column("password_hash", Text),  # none for the demo's users, who sign in by link
    Column("stations", Json),  # none covers all
    Column("created", Double, nullable=False),
)

sign_ins = Table(
    "sign_ins",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("user_name", Text, ForeignKey("users.name", ondelete="CASCADE"), nullable=False),
    Column("expires", Double, nullable=False),
)

tokens = Table(
    "tokens",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("posts", Json),
    Column("stations", Json),
    Column("created", Double, nullable=False),
)
