"""Where a train's number comes from: a neighbour, the timetable, a person, or a spare range."""

from collections.abc import Collection

from peregon.district.tracking.train import Thread, Train
from peregon.graph.schedule import Run, Schedule
from peregon.graph.timetable import DAY
from peregon.line.model import Line
from peregon.line.norms import leading_number
from peregon.line.objects import Direction, LineTrack
from peregon.protocol.borders import ComingTrain
from peregon.protocol.papers.cards import Card
from peregon.protocol.times import to_text

EARLIEST = 10 * 60  # how far from its time a train is still recognised at the boundary
LATEST = 30 * 60
LATEST_IN_A_QUEUE = 4 * 3600
# Times; else a late train takes the next one's number, and so does every train behind it.
EARLY_IS_ODDER = 4
CARD_WAITS = DAY


class Numbering:
    def __init__(self, line: Line, schedule: Schedule) -> None:
        self._line, self._schedule = line, schedule
        self._used: dict[str, Run] = {}
        self._last_provisional = 0
        # By run or train: when it is said to come, or to move on. Replaced, not changed.
        self.expected: dict[str, float] = {}
        self.cards: dict[str, Card] = {}  # by the number that they wait for; replaced, not changed
        # By line track, with the time when each was noticed. They wait for a neighbour's word.
        self.newcomers: dict[str, list[tuple[Train, float]]] = {}

    def remember(self, thread: Thread) -> None:
        if run := self.run_of(thread):
            self._used[run.id] = run
        if thread.provisional:
            self._last_provisional = leading_number(thread.number)

    def identify(self, train: Train, others: Collection[Train], now: float) -> None:
        """Number a train that has just been noticed, or list it among `newcomers`."""
        track = self._line.track_of(train.head.section)
        if track and track.neighbour and _may_have_entered(train, track):
            self.newcomers.setdefault(track.id, []).append((train, now))
        else:
            self.guess(train, others, now)

    def guess(self, train: Train, others: Collection[Train], now: float) -> None:
        """By the timetable if it comes from the boundary, and else provisionally."""
        track = self._line.track_of(train.head.section)
        entering = track and train.direction and not track.sender(train.direction)
        if track and track.neighbour and self._touches_another(train, others):
            entering = False  # the neighbour sent nothing, so this is that train, setting back
        run = self._expected(track, train, others, now) if track and entering else None
        if run:
            self._take(train, run.number, run, now)
            train.delay = round((now - run.enters_at) / 60)
            self._forget_report(run)
        else:
            train.number = self._provisional(train.direction, {other.number for other in others})

    def take_over(
        self, train: Train, told: ComingTrain, others: Collection[Train], now: float
    ) -> None:
        """Give a train the number and card that it had in the neighbouring district."""
        number = told["number"]
        if train.run:  # a guess, and with it any card that waited for that number
            self._used.pop(train.run.id, None)
            if train.card and train.number != number:
                self.cards, train.card = self.cards | {train.number: train.card}, None
        train.card = train.card or told.get("card")
        if told["provisional"]:
            in_use = {other.number for other in others if other is not train}
            train.number = (
                self._provisional(train.direction, in_use) if number in in_use else number
            )
            train.run, train.delay, train.provisional = None, None, True
            train.category = told["category"]
            return
        near = self._schedule.runs_between(now - DAY / 2, now + DAY / 2)
        # A train that has turned back must not take the path that it left by.
        free = (run for run in near if run.id not in self._used)
        coming = [run for run in free if run.entry and run.entry.direction is train.direction]
        self._take(train, number, run := _nearest_of(coming, number, now), now)
        train.delay = round((now - run.enters_at) / 60) if run else None
        if run:
            self._forget_report(run)

    def assign(self, train: Train, number: str, now: float) -> None:
        if train.run:
            self._used.pop(train.run.id, None)
        self._take(train, number, self._nearest(number, now), now)
        train.delay = None

    def has_run(self, run_id: str) -> bool:
        return run_id in self._used

    def due(self, run: Run) -> float:
        return self.expected.get(run.id, run.enters_at)

    def expect(self, key: str, time: float, now: float) -> None:
        recent = {k: at for k, at in self.expected.items() if at > now - LATEST_IN_A_QUEUE}
        self.expected = recent | {key: time}

    def next_run(self, number: str, now: float) -> Run | None:
        runs = self._schedule.runs_between(now - LATEST_IN_A_QUEUE, now + DAY / 2)
        return next((r for r in runs if r.number == number and r.id not in self._used), None)

    def run_of(self, thread: Thread) -> Run | None:
        return self._schedule.run(thread.run) if thread.run else None

    def thread_for(self, thread_id: str, number: str, time: float) -> Thread:
        """A thread that a person has numbered, for a train that ran at about this time."""
        if run := self._nearest(number, time):
            self._used[run.id] = run
        category = self._line.numbers.category(number)
        return Thread(thread_id, number, category, False, run.id if run else None, None)

    def fresh_cards(self, now: float) -> dict[str, Card]:
        since = to_text(now - CARD_WAITS)
        return {n: card for n, card in self.cards.items() if card["filled"]["time"] > since}

    def _nearest(self, number: str, time: float) -> Run | None:
        near = self._schedule.runs_between(time - DAY / 2, time + DAY / 2)
        return _nearest_of(near, number, time)

    def _forget_report(self, run: Run) -> None:
        """It was of when the train would come, and must not now be read as a stand."""
        self.expected = {key: at for key, at in self.expected.items() if key != run.id}

    def _touches_another(self, train: Train, others: Collection[Train]) -> bool:
        beside = set(self._line.plan.neighbours(train.head.section))
        return any(
            other is not train and not other.missing and other.entrances[0].section in beside
            for other in others
        )

    def _take(self, train: Train, number: str, run: Run | None, now: float) -> None:
        train.number, train.run, train.provisional = number, run, False
        train.category = self._line.numbers.category(number)
        if number in self.cards:
            self.cards = self.fresh_cards(now)
            train.card = self.cards.pop(number, None) or train.card
        self._used = {key: old for key, old in self._used.items() if old.enters_at > now - DAY}
        if run:
            self._used[run.id] = run

    def _expected(
        self, track: LineTrack, train: Train, others: Collection[Train], now: float
    ) -> Run | None:
        def comes_here(run: Run) -> bool:
            entry = run.entry
            return bool(entry and entry.track is track and entry.direction is train.direction)

        in_use = {other.number for other in others}
        due = [
            run
            for run in self._schedule.runs_between(now - LATEST_IN_A_QUEUE, now + EARLIEST)
            if comes_here(run) and run.id not in self._used and run.number not in in_use
        ]
        reported_late = [run for run in due if self.due(run) > now + EARLIEST]
        due = sorted((run for run in due if run not in reported_late), key=self.due)
        # Behind a train that is still on the approach, trains come in their order however late.
        ahead = [
            self.due(other.run)
            for other in others
            if other.run and comes_here(other.run) and other.entrances[0].section in track.blocks
        ]
        if ahead and (queue := [run for run in due if self.due(run) > max(ahead)]):
            return queue[0]
        timely = [run for run in due if now - self.due(run) <= LATEST]

        def oddness(run: Run) -> float:
            late = now - self.due(run)
            return max(late, -late * EARLY_IS_ODDER)

        # A train may come sooner than was reported.
        return min(timely or reported_late, key=oddness, default=None)

    def _provisional(self, direction: Direction | None, in_use: set[str]) -> str:
        first, last = self._line.numbers.provisional
        start = min(max(self._last_provisional + 1, first), last + 1)
        for number in (*range(start, last + 1), *range(first, start)):
            if number % 2 == (direction is not Direction.EVEN) and str(number) not in in_use:
                self._last_provisional = number
                return str(number)
        return str(last)


def _may_have_entered(train: Train, track: LineTrack) -> bool:
    outermost = track.blocks[-1 if track.start else 0]
    inwards = train.direction and not track.sender(train.direction)
    return bool(inwards) or train.head.section == outermost


def _nearest_of(near: list[Run], number: str, time: float) -> Run | None:
    """A suffix such as ВМ does not make it another train."""
    runs = [run for run in near if run.number == number] or [
        run for run in near if leading_number(run.number) == leading_number(number) > 0
    ]
    return min(runs, key=lambda run: abs(run.enters_at - time), default=None)
