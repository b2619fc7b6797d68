"""The checks that follow from one object's telesignals."""

from peregon.district.alarms.register import AlarmRegister, Cause
from peregon.district.tracking.roster import Roster
from peregon.interlocking.situation import Situation
from peregon.line.objects import Detector, LevelCrossing, RelayRoom, Signal, Switch
from peregon.protocol.values import TRAIN_ASPECTS, Detection, Values

_SETTLING = 5.0  # a signal and its track circuit may be reported a moment apart


class ObjectChecks:
    def __init__(self, situation: Situation, roster: Roster, alarms: AlarmRegister) -> None:
        self._situation, self._line, self._picture = situation, situation.line, situation.picture
        self._roster, self._alarms = roster, alarms
        self._protecting: dict[str, list[Signal]] = {}  # the block signals in front of each block
        self._held_from: dict[str, list[Signal]] = {}  # those that close when it is cleared
        for signal in self._line.signals.values():
            if signal.direction in self._line.propelled:
                approach = self._line.plan.before_signal[signal.id].section
                self._held_from.setdefault(approach, []).append(signal)
            block = self._line.plan.before_signal[signal.id].turns[0].step.section
            track = self._line.track_of(block)
            if track and not track.semi_automatic:
                self._protecting.setdefault(block, []).append(signal)
        self.speed = 1.0

    def observe(self, before: dict[str, Values], now: float) -> None:
        line, signals = self._line, {}
        for object_id, old in before.items():
            thing = line.objects[object_id]
            match thing:
                case Switch():
                    self._switch(thing, old, now)
                case Signal():
                    self._flag("red_lamp", object_id, "red_failed", now)
                    self._flag("green_lamp", object_id, "green_failed", now)
                    signals[object_id] = thing
                case LevelCrossing():
                    self._flag("crossing_fault", object_id, "fault", now)
                case Detector():
                    self._detector(thing, now)
                case RelayRoom():
                    self._power(object_id, now)
            for beside in (self._protecting, self._held_from):
                signals |= {signal.id: signal for signal in beside.get(object_id, ())}
        for station in {line.objects[object_id].station for object_id in before}:
            signals |= {
                signal: line.signals[signal]
                for signal in line.signals_around.get(station or "", ())
            }
        delay = _SETTLING * max(self.speed, 1)
        for signal in signals.values():
            # One that stays at stop has nothing to contradict, and most do.
            if signal.id in before or self._picture.is_open(signal.id):
                cause = Cause("wrong_aspect", signal.id)
                self._alarms.hold(cause, self._contradicts(signal), now, delay)

    def _flag(self, kind: str, object_id: str, name: str, now: float) -> None:
        self._alarms.hold(Cause(kind, object_id), self._picture.flag(object_id, name), now)

    def _limit(self, name: str, object_id: str, now: float) -> None:
        reading = self._picture.values[object_id].get(name)
        if reading is not None:
            low, high = getattr(self._line.limits, name)
            cause = Cause(name, object_id, detail=f"{reading:.1f}")
            self._alarms.hold(cause, not low <= reading <= high, now)

    def _switch(self, switch: Switch, old: Values, now: float) -> None:
        self._limit("current", switch.id, now)
        position = self._picture.values[switch.id]["position"]
        lost = None if position is None else position == Detection.UNDETECTED
        trains = (self._roster.on.get(section) for section in switch.sections)
        train = next(filter(None, trains), None)
        was_detected = old["position"] in (Detection.PLUS, Detection.MINUS)
        commanded = self._situation.commands_for(switch.id) or self._picture.flag(
            switch.id, "local"
        )
        trailed = Cause("switch_trailed", switch.id, train)
        if not lost or (train and was_detected and not commanded):
            self._alarms.hold(trailed, lost, now)
        if not self._alarms.is_active(trailed.id):
            # Long enough for two tries and the way back.
            delay = 3 * self._line.timers.switch_throw + _SETTLING * max(self.speed, 1)
            self._alarms.hold(Cause("switch_undetected", switch.id), lost, now, delay)

    def _contradicts(self, signal: Signal) -> bool | None:
        picture = self._picture
        if picture.aspect(signal.id) not in TRAIN_ASPECTS:
            return None if picture.aspect(signal.id) is None else False
        if signal.station is None:
            block = self._line.plan.before_signal[signal.id].turns[0].step.section
            return block in self._protecting and self._is_in_the_way(block, signal)
        claim = self._situation.standing.from_signal(signal.id)
        if claim is None:
            return True
        route = claim.route
        return picture.locked(route.sections[0]) is False or any(
            self._is_in_the_way(section, signal)
            for section in (*route.sections, *route.blocks_to_prove_free)
        )

    def _is_in_the_way(self, section: str, signal: Signal) -> bool | None:
        """A propelled train that is still passing a signal does not close it."""
        train = self._roster.on.get(section)
        behind = self._roster.on.get(self._line.plan.before_signal[signal.id].section)
        is_passing = train and train is behind and signal.direction in self._line.propelled
        return False if is_passing else self._picture.occupied(section)

    def _detector(self, detector: Detector, now: float) -> None:
        if axle := self._picture.values[detector.id]["hot_axle"]:
            near = (detector.section, *self._line.plan.neighbours(detector.section))
            train = next(filter(None, map(self._roster.on.get, near)), None)
            cause = Cause("hot_axle", detector.id, train, str(axle))
            self._alarms.hold(cause, True, now)  # until the train has left the district

    def _power(self, station: str, now: float) -> None:
        values = self._picture.values[station]
        live = [values.get(name, True) for name in ("feeder_1", "feeder_2")]
        if None not in live:
            dead = str(live.index(False) + 1) if False in live else ""
            self._alarms.hold(Cause("power_lost", station), not any(live), now)
            self._alarms.hold(Cause("feeder", station, detail=dead), sum(live) == 1, now)
        self._flag("fuse_blown", station, "fuse_blown", now)
        self._limit("battery", station, now)
