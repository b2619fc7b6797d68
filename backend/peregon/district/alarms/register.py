"""The list of alarms. A cause that comes back is the same alarm, with a count."""

from collections.abc import Container
from dataclasses import dataclass
from typing import Any

from peregon.district.alarms.kinds import HOLDS_ROUTE, KINDS
from peregon.district.tracking.train import Train
from peregon.line.model import Line
from peregon.protocol.refusal_words import name_of
from peregon.protocol.state import AlarmView
from peregon.protocol.times import to_seconds, to_text

_COUNT_KEPT = 600.0  # seconds for which a cleared alarm is remembered, in case it chatters


@dataclass(frozen=True, slots=True)
class Cause:
    kind: str
    object: str  # a post's id, for the two kinds about posts; empty for the centre's own
    train: Train | None = None
    detail: str = ""

    @property
    def id(self) -> str:
        # These two are about a train, so each train has its own.
        own = self.train and self.kind in ("hot_axle", "signal_passed")
        return f"{self.kind}:{self.object}" + (f":{self.train.id}" if own and self.train else "")


class AlarmRegister:
    def __init__(self, line: Line) -> None:
        self._line = line
        self.listed: dict[str, AlarmView] = {}
        self.changed: set[str] = set()
        self._cleared: dict[str, tuple[int, float]] = {}  # count, and when
        self._due: dict[str, tuple[Cause, float]] = {}

    def hold(self, cause: Cause, present: bool | None, now: float, delay: float = 0) -> None:
        """A lasting cause, which alarms once it has lasted `delay`. Unknown changes nothing."""
        if not present:
            self._due.pop(cause.id, None)
            if present is False:
                self._return(cause.id, now)
        elif self.is_active(cause.id):
            self._update(cause.id, **self._sentences(cause))
        elif delay:
            self._due.setdefault(cause.id, (cause, now + delay))
        else:
            self._raise(cause, now)

    def hold_only(self, kind: str, causes: list[Cause], now: float, delay: float = 0) -> None:
        """These are all the causes of a kind that are present."""
        present = {cause.id for cause in causes}
        for alarm_id in [*self._due, *self.listed]:
            if alarm_id.startswith(f"{kind}:") and alarm_id not in present:
                self._due.pop(alarm_id, None)
                self._return(alarm_id, now)
        for cause in causes:
            self.hold(cause, True, now, delay)

    def end_with_their_trains(self, kind: str, trains: Container[str], now: float) -> None:
        for alarm in list(self.listed.values()):
            if alarm["kind"] == kind and (alarm["train"] or "") not in trains:
                self._return(alarm["id"], now)

    def pulse(self, cause: Cause, now: float) -> None:
        """Something that is over as soon as it has happened."""
        if not self.is_active(cause.id):
            self._raise(cause, now)
            self._return(cause.id, now)

    def is_active(self, alarm_id: str) -> bool:
        return alarm_id in self.listed and self.listed[alarm_id]["active"]

    def acknowledge(self, alarm_id: str, by: str, now: float) -> None:
        self._update(alarm_id, acknowledged_by=self.listed[alarm_id]["acknowledged_by"] or by)
        self._tidy(alarm_id, now)

    def shelve(self, alarm_id: str, seconds: float, now: float) -> None:
        self._update(alarm_id, shelved_until=to_text(now + seconds) if seconds else None)
        self._tidy(alarm_id, now)

    def tick(self, now: float) -> None:
        for cause, due in list(self._due.values()):
            if now >= due:
                del self._due[cause.id]
                self._raise(cause, now)
        for alarm in list(self.listed.values()):
            if alarm["shelved_until"] and now >= to_seconds(alarm["shelved_until"]):
                if alarm["active"]:  # it asks for attention again
                    self._update(alarm["id"], acknowledged_by=None)
                self.shelve(alarm["id"], 0, now)

    def _raise(self, cause: Cause, now: float) -> None:
        line, old = self._line, self.listed.get(cause.id)
        self._cleared = {i: c for i, c in self._cleared.items() if now - c[1] < _COUNT_KEPT}
        thing, post = line.objects.get(cause.object), cause.object
        if cause.kind in ("post_silent", "post_clock"):
            thing = next((r for r in line.relay_rooms.values() if r.post == post), None)
        elif thing:
            post = thing.post
        self.listed[cause.id] = AlarmView(
            id=cause.id,
            kind=cause.kind,
            priority=KINDS[cause.kind].priority,
            object=thing.id if thing else None,
            station=next(iter(line.stations_beside(thing.id)), None) if thing else None,
            post=post or None,
            train=cause.train.id if cause.train else None,
            message="",
            message_ru="",
            raised=to_text(now),
            count=1 + (old["count"] if old else self._cleared.pop(cause.id, (0, 0))[0]),
            active=True,
            acknowledged_by=None,
            shelved_until=old["shelved_until"] if old else None,
        )
        self._update(cause.id, **self._sentences(cause))

    def _sentences(self, cause: Cause) -> dict[str, str]:
        _, english, russian = KINDS[cause.kind]
        if cause.kind == "false_occupancy" and cause.detail:
            english, russian = english + HOLDS_ROUTE[0], russian + HOLDS_ROUTE[1]
        words = {
            "object": name_of(cause.object, self._line),
            "train": cause.train.number if cause.train else "?",
            "detail": cause.detail,
        }
        return {"message": english.format(**words), "message_ru": russian.format(**words)}

    def _return(self, alarm_id: str, now: float) -> None:
        if self.is_active(alarm_id):
            self._update(alarm_id, active=False)
            self._tidy(alarm_id, now)

    def _update(self, alarm_id: str, **fields: Any) -> None:
        self.listed[alarm_id] = self.listed[alarm_id] | fields  # type: ignore[assignment]
        self.changed.add(alarm_id)

    def _tidy(self, alarm_id: str, now: float) -> None:
        alarm = self.listed[alarm_id]
        if not alarm["active"] and alarm["acknowledged_by"] and not alarm["shelved_until"]:
            self._cleared[alarm_id] = self.listed.pop(alarm_id)["count"], now
