"""Keeps to the order of an accepted plan, and notices when the railway no longer does.

Times are not kept to. A route is set once the trains planned before it have theirs, and the
interlocking rules then hold it until those have passed. So a late train makes no deadlock.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from peregon.district.automation.outlook import Outlook, outlook_of
from peregon.district.automation.plan import ENTRY, Move, Plan, key_of
from peregon.district.tracking.tracker import Tracker
from peregon.interlocking.situation import Situation
from peregon.protocol.plan import PINS, Following, Mode, Pin

PATIENCE = 20.0  # real seconds without a route, while a new plan is made
GOES_STALE = 900.0
_GONE = 1 << 30


class Autodispatcher:
    def __init__(self, situation: Situation, tracker: Tracker) -> None:
        self._situation, self._tracker = situation, tracker
        self.mode: Mode = "off"
        self.plan: Plan | None = None
        self.pins: list[Pin] = []
        self.disturbances = 0  # counts whatever calls for a new plan
        self.speed = 1.0
        self._stored_pins: list[Any] = []
        self._astray_since: float | None = None
        self._progress: dict[str, int] = {}  # the moves that each train has been given
        self._seen: frozenset[tuple[str, bool]] = frozenset()

    @property
    def status(self) -> Following:
        if self.plan is None:
            return "none"
        return "following" if self._astray_since is None else "replanning"

    @property
    def memory(self) -> dict[str, Any]:
        return {"mode": self.mode, "pins": self._stored_pins}

    def restore(self, memory: Mapping[str, Any], now: float) -> None:
        """The plan itself is made afresh; under `automatic`, trains wait a moment for it."""
        self.mode = memory.get("mode", "off")
        self.set_pins(PINS.validate_python(memory.get("pins", [])))
        if self.mode == "automatic":
            self.plan, self._astray_since = Plan(now, {}, {}), now

    def set_mode(self, mode: Mode) -> None:
        self.mode, self.disturbances = mode, self.disturbances + 1
        if mode == "off":
            self.drop()

    def set_pins(self, pins: Sequence[Pin]) -> None:
        self.pins = list(pins)
        self._stored_pins = PINS.dump_python(self.pins, mode="json")

    def drop(self) -> None:
        self.plan = self._astray_since = None

    def adopt(self, plan: Plan) -> bool:
        """False if the trains have moved on in a way that the plan does not have."""
        trains = (train for train in self._tracker.roster.trains.values() if train.heading_known)
        progress = self._progress_in(plan, [outlook_of(t, self._situation) for t in trains])
        if progress is not None:
            self.plan, self._progress, self._astray_since = plan, progress, None
        return progress is not None

    def review(self, outlooks: list[Outlook], now: float) -> None:
        seen = frozenset((key_of(t), t.missing) for t in self._tracker.roster.trains.values())
        planned = self.plan.moves if self.plan else {}
        if any(missing or key not in planned for key, missing in seen - self._seen):
            self.disturbances += 1
        self._seen = seen
        if self.plan is None:
            return
        if self._astray_since is None:
            if (progress := self._progress_in(self.plan, outlooks)) is None:
                self._astray_since, self.disturbances = now, self.disturbances + 1
            else:
                self._progress = progress
        waited = 0 if self._astray_since is None else now - self._astray_since
        if waited > PATIENCE * max(self.speed, 1) or now - self.plan.made > GOES_STALE:
            self.drop()

    def next_move(self, outlook: Outlook) -> tuple[Move, list[str]] | None:
        """With the numbers of the trains that it still waits for."""
        key = key_of(outlook.train)
        if self.plan is None or self._astray_since is not None:
            return None
        if (move := next(iter(self.plan.moves[key][self._progress[key] :]), None)) is None:
            return None
        return move, sorted({self.plan.numbers[other] for other in _awaited(move, self._progress)})

    def has_turn_for_newcomer(self, entry_signal: str | None) -> bool:
        """True if a train that is still with the neighbour could be received there now."""
        if self.plan is None or self._astray_since is not None:
            return False
        firsts = (m[0] for key, m in self.plan.moves.items() if m and self._progress[key] == ENTRY)
        return any(m.signal == entry_signal and not _awaited(m, self._progress) for m in firsts)

    def _progress_in(self, plan: Plan, outlooks: list[Outlook]) -> dict[str, int] | None:
        """None where a train is not in the plan, is on another track, or has jumped its turn."""
        has_run = self._tracker.numbering.has_run
        # Only a run, whose id has a slash, can be absent and still to come.
        progress = {key: _GONE if "/" not in key or has_run(key) else ENTRY for key in plan.moves}
        for outlook in outlooks:
            key, signal = key_of(outlook.train), outlook.signal
            if (moves := plan.moves.get(key)) is None:
                return None
            ahead = (i for i, move in enumerate(moves) if signal and move.signal == signal.id)
            given = next(ahead, len(moves))
            if given == len(moves) and signal and moves:
                last = self._situation.line.routes[moves[-1].route]
                if last.next_signal != signal.id:
                    return None
            if outlook.route and any(
                m.signal == outlook.route.start and m.route != outlook.route.id for m in moves
            ):
                return None
            progress[key] = given
        for outlook in outlooks:
            key = key_of(outlook.train)
            if any(_awaited(move, progress) for move in plan.moves[key][: progress[key]]):
                return None
        return progress


def _awaited(move: Move, progress: Mapping[str, int]) -> list[str]:
    """The trains planned before it that have yet to get their routes."""
    return [other for other, place in move.after if progress[other] <= place]
