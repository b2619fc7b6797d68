"""Runs every logic check at its proper moment."""

from peregon.district.alarms.object_checks import ObjectChecks
from peregon.district.alarms.register import AlarmRegister, Cause
from peregon.district.alarms.traffic_checks import TrafficChecks
from peregon.district.tracking.tracker import Tracker
from peregon.interlocking.situation import Situation

_SWEEP_PERIOD = 2.0
_RECONNECTING = 3.0  # a link that is back within this was not worth an alarm


class Watch:
    def __init__(self, situation: Situation, tracker: Tracker) -> None:
        self._timers, self._posts = situation.line.timers, situation.line.posts
        self.alarms = AlarmRegister(situation.line)
        self.objects = ObjectChecks(situation, tracker.roster, self.alarms)
        self.traffic = TrafficChecks(situation, tracker, self.alarms)
        self._sweep_at = 0.0

    def note_link(self, post: str, is_silent: bool, now: float, *, starting: bool = False) -> None:
        grace = self._timers.post_silence if starting else _RECONNECTING
        self.alarms.hold(
            Cause("post_silent", post), is_silent, now, grace * max(self.objects.speed, 1)
        )

    def note_clock(self, post: str, error: float, now: float) -> None:
        # A frame is a second or two on its way, which a fast clock magnifies.
        tolerance = self._timers.clock_error + 3 * max(self.objects.speed - 1, 0)
        self.alarms.hold(Cause("post_clock", post), abs(error) > tolerance, now)

    def note_contradictions(self, post: str, bits: dict[str, str], now: float) -> None:
        """These are all that the post has."""
        for object_id in self._posts[post]:
            cause = Cause("contradiction", object_id, detail=bits.get(object_id, ""))
            self.alarms.hold(cause, object_id in bits, now)

    def tick(self, now: float) -> None:
        if now >= self._sweep_at:
            self._sweep_at = now + _SWEEP_PERIOD
            self.traffic.sweep(now)
        self.alarms.tick(now)
