"""Answers for commands already given, from memory where the store cannot give them yet."""

from collections import Counter
from typing import Any

from peregon.protocol.state import CommandView

KEPT = 1000  # commands, and as many idempotency keys


class RecentCommands:
    def __init__(self) -> None:
        self.records: dict[str, CommandView] = {}
        self.keys: dict[tuple[str, str], tuple[str, str]] = {}  # author, key: request, command
        self.counts: Counter[str] = Counter()  # of each status reached

    def note(self, record: CommandView) -> None:
        self.counts[record["status"]] += 1
        _put(self.records, record["id"], record)

    def note_key(self, author: str, key: str, request: str, command_id: str) -> None:
        _put(self.keys, (author, key), (request, command_id))


def _put(table: dict[Any, Any], key: Any, value: Any) -> None:
    table[key] = value
    if len(table) > KEPT:
        del table[next(iter(table))]
