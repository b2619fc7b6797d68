"""Makes ordinary frames out of a controller's pictures."""

import time

from peregon.protocol.frames import Telesignal
from peregon.protocol.signals.codec import Decoded
from peregon.protocol.values import UNITS, Values

HEARTBEAT = 1.0  # real seconds


class Reporter:
    def __init__(self) -> None:
        self._told: Decoded | None = None
        self._told_at = 0.0
        self._seq = 0

    def start_afresh(self) -> None:
        self._told = None

    def frame(self, picture: Decoded) -> Telesignal | None:
        """None while there is nothing to say."""
        told, now = self._told, time.monotonic()
        objects, is_news = picture.objects, True
        if told:
            objects = {} if picture is told else _changes(told, picture)
            # A measurement's last digit flickers, so it waits for the next frame.
            is_news = any(values.keys() - UNITS.keys() for values in objects.values())
        same_contradictions = picture.contradictions == (told.contradictions if told else {})
        if not is_news and same_contradictions and now - self._told_at < HEARTBEAT:
            return None
        self._told, self._told_at = picture, now
        self._seq += 1
        return Telesignal(
            seq=self._seq,
            full=told is None,
            objects=objects,
            contradictions=None if same_contradictions else picture.contradictions,
        )


def _changes(old: Decoded, new: Decoded) -> dict[str, Values]:
    changes = {}
    for object_id, values in new.objects.items():
        if values != (before := old.objects[object_id]):
            names = (name for name in before | values if before.get(name) != values.get(name))
            changes[object_id] = {name: values.get(name) for name in names}
    return changes
