"""The journal's hash chain. This format is fixed: stored journals are checked against it."""

import json
from collections.abc import Mapping
from hashlib import sha256
from typing import Any, NamedTuple

from typing_extensions import TypedDict

HEAD = "journal_head"  # the memory that holds it
GAPS = "journal_gaps"


class Head(NamedTuple):
    """The last record of a district's journal."""

    number: int = 0
    hash: str = ""


class Gap(TypedDict):
    """Records that retention has removed."""

    first: int
    last: int
    hash: str  # of the last
    start: float
    end: float  # when the journal goes on


def link(previous: str, row: Mapping[str, Any]) -> str:
    """A record's hash. `body` and `changes` are their JSON, exactly as it is stored."""
    facts = [row[name] for name in ("district", "number", "kind", "author", "seq", "snapshot")]
    parts = previous, json.dumps([*facts, float(row["time"])]), row["body"], row["changes"] or ""
    return sha256("\0".join(parts).encode()).hexdigest()


def seal(time: float, state: str) -> str:
    """A snapshot's hash, which the record with its `seq` holds."""
    return sha256(f"{float(time)!r}\0{state}".encode()).hexdigest()
