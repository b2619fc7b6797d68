"""The state as last told, and the changes that bring it up to date."""

from typing import Any, cast

from peregon.protocol.state import Changes, DutyView, Revised, State
from peregon.protocol.times import to_text

_TABLES = (
    "objects",
    "trains",
    "routes",
    "commands",
    "posts",
    "stations",
    "blocks",
    "alarms",
    "duty",
    "marks",
    "orders",
    "approaches",
)


class Bulletin:
    def __init__(self, seq: int) -> None:
        self.seq = seq
        self._told: dict[str, dict[str, Any]] = {table: {} for table in _TABLES}
        self._news: dict[str, dict[str, Any]] = {}

    def told(self, table: str) -> dict[str, Any]:
        return self._told[table]

    def set(self, table: str, key: str, view: Any) -> None:
        """None removes the entry. Setting what is already told is no news."""
        told = self._told[table]
        if told.get(key) != view:
            self.announce(table, key, view)
            if view is None:
                del told[key]
            else:
                told[key] = view

    def keep(self, table: str, key: str, value: Any) -> None:
        """Like `set`, where None is a value."""
        if (key, value) not in self._told[table].items():
            self._told[table][key] = value
            self.announce(table, key, value)

    def announce(self, table: str, key: str, view: Any) -> None:
        """Tell something once without keeping it in the state."""
        self._news.setdefault(table, {})[key] = view

    def revise(self, what: Revised, now: float) -> None:
        self.announce("revised", what, to_text(now))

    def publish(self, now: float) -> Changes | None:
        if not self._news:
            return None
        news, self._news = self._news, {}
        self.seq += 1
        return self.heartbeat(now) | news  # type: ignore[return-value]

    def heartbeat(self, now: float) -> Changes:
        return Changes(type="changes", seq=self.seq, time=to_text(now), objects={})

    def state(self, now: float) -> State:
        told = self._told
        state = State(
            seq=self.seq,
            time=to_text(now),
            objects=dict(told["objects"]),
            trains=list(told["trains"].values()),
            routes=dict(told["routes"]),
            commands=dict(told["commands"]),
            posts=dict(told["posts"]),
            stations=dict(told["stations"]),
            blocks=dict(told["blocks"]),
            alarms=dict(told["alarms"]),
            duty=cast(DutyView, dict(told["duty"])),
            marks=dict(told["marks"]),
            orders=dict(told["orders"]),
        )
        if told["approaches"]:
            state["approaches"] = dict(told["approaches"])
        return state
