"""The checks that need time to pass, or need to know where the trains are."""

from peregon.district.alarms.register import AlarmRegister, Cause
from peregon.district.tracking.tracker import Tracker
from peregon.interlocking.situation import Situation
from peregon.interlocking.standing import Claim
from peregon.interlocking.subjects import object_of
from peregon.line.routes.route import Route
from peregon.protocol.commands import FieldCommand, SetRoute

_STUCK_AFTER = 45.0
_SLOW_TRAIN = 5.0  # m/s: running on sight


class TrafficChecks:
    def __init__(self, situation: Situation, tracker: Tracker, alarms: AlarmRegister) -> None:
        self._situation, self._line, self._picture = situation, situation.line, situation.picture
        self._tracker, self._roster, self._alarms = tracker, tracker.roster, alarms
        self._used: set[Route] = set()  # standing routes that a train has run right through

    def report_incidents(self, now: float) -> None:
        for incident in self._roster.incidents:
            self._alarms.pulse(Cause(*incident), now)
        self._roster.incidents.clear()

    def report_no_effect(self, command: FieldCommand, now: float) -> None:
        """Unless a silent post or an undetected switch already says why."""
        thing = object_of(command, self._line)
        route = self._line.routes[command.route or ""] if isinstance(command, SetRoute) else None
        switches = route.positions if route else [thing.id]
        explained = any(self._alarms.is_active(f"switch_undetected:{s}") for s in switches)
        if thing.post in self._picture.online and not explained:
            stuck = self._picture.not_in_position(route.positions) if route else []
            self._alarms.pulse(Cause("no_effect", stuck[0] if stuck else thing.id), now)

    def sweep(self, now: float) -> None:
        claims = [claim for at in self._situation.standing.at.values() for claim in at.values()]
        self._used = {claim.route for claim in claims if self._is_used(claim)}
        false = self._tracker.falsely_occupied()
        stuck = {
            section: claim.route.name
            for claim in claims
            if (section := self._sticks_at(claim, false))
        }
        causes = [Cause("false_occupancy", s, detail=stuck.get(s, "")) for s in sorted(false)]
        self._alarms.hold_only("false_occupancy", causes, now)
        causes = [
            Cause("route_stuck", s, detail=name) for s, name in stuck.items() if s not in false
        ]
        self._alarms.hold_only("route_stuck", causes, now, _STUCK_AFTER)
        causes = [
            Cause("closed_but_signalled", place, detail=route.name)
            for place in self._situation.closed
            for route in self._situation.signalled_over(place)
        ]
        self._alarms.hold_only("closed_but_signalled", causes, now)
        standing = []
        for train in self._roster.trains.values():
            block = self._line.sections[train.head.section]
            allowed = self._line.timers.standing_on_line + block.length / _SLOW_TRAIN
            if block.line_track and not train.missing and now - train.seen_at > allowed:
                standing.append(Cause("train_standing", block.id, train))
        self._alarms.hold_only("train_standing", standing, now)
        self._alarms.end_with_their_trains("hot_axle", self._roster.trains, now)

    def _is_used(self, claim: Claim) -> bool:
        route = claim.route
        if self._picture.is_open(route.start) or self._picture.flag(route.start, "fleeting"):
            return False
        at_end = route.sections[-1] in self._roster.on and not route.may_end_occupied
        return route in self._used or at_end or len(claim.held) < len(route.sections)

    def _sticks_at(self, claim: Claim, false: set[str]) -> str | None:
        """The first section that is still locked although the train has left it."""
        if claim.route not in self._used:
            return None
        first = next(section for section in claim.route.sections if section in claim.held)
        is_under_train = first in self._roster.on and first not in false
        return None if is_under_train or self._picture.flag(first, "releasing") else first
