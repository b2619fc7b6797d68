"""The journal's hash chain. Records that are already there are chained as they stand."""

import json

import sqlalchemy as sa
from alembic import op

from peregon.store.chain import HEAD, Head, link, seal

revision = "0003"
down_revision = "0002"

_PART = sa.text(
    "SELECT j.id, j.district, j.time, j.kind, j.author, j.seq, CAST(j.body AS TEXT) AS body,"
    " CAST(j.changes AS TEXT) AS changes, s.time AS taken, CAST(s.state AS TEXT) AS state"
    " FROM journal j LEFT JOIN snapshots s ON s.district = j.district AND s.seq = j.seq"
    " WHERE j.id > :after ORDER BY j.id LIMIT 5000"
)
_CHAIN = sa.text(
    "UPDATE journal SET number = :number, hash = :hash, snapshot = :snapshot WHERE id = :id"
)
_NOTE = sa.text("INSERT INTO memories (district, name, value) VALUES (:district, :name, :value)")


def upgrade() -> None:
    op.add_column("journal", sa.Column("number", sa.BigInteger))
    op.add_column("journal", sa.Column("hash", sa.Text))
    op.add_column("journal", sa.Column("snapshot", sa.Text))
    connection, after = op.get_bind(), 0
    heads: dict[str, Head] = {}
    while rows := [dict(row) for row in connection.execute(_PART, {"after": after}).mappings()]:
        for row in rows:
            last = heads.get(row["district"], Head())
            row["number"] = last.number + 1
            row["snapshot"] = row["state"] and seal(row["taken"], row["state"])
            row["hash"] = link(last.hash, row)
            heads[row["district"]] = Head(row["number"], row["hash"])
        connection.execute(_CHAIN, rows)
        after = rows[-1]["id"]
    for district, head in heads.items():
        connection.execute(_NOTE, {"district": district, "name": HEAD, "value": json.dumps(head)})
