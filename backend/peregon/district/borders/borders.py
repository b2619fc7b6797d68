"""A district's side of every boundary that it shares with another."""

from dataclasses import asdict
from typing import Any

from peregon.district.borders.approach import Approach
from peregon.district.borders.matching import Arrival
from peregon.district.borders.reception import Reception
from peregon.district.bulletin import Bulletin
from peregon.district.tracking.tracker import Tracker
from peregon.district.tracking.train import Train
from peregon.interlocking.situation import Situation
from peregon.line.borders import borders_of
from peregon.protocol.borders import ApproachView, Doubt, Offer, Word


class Borders:
    def __init__(self, situation: Situation, tracker: Tracker, bulletin: Bulletin) -> None:
        self._situation, self._tracker, self._bulletin = situation, tracker, bulletin
        self._sides = {
            border.track.id: (
                Approach(border, situation, tracker.roster),
                Reception(border, situation.picture, tracker),
            )
            for border in borders_of(situation.line)
        }
        self.neighbours = sorted({side.border.neighbour for side, _ in self._sides.values()})
        self.memory: dict[str, Any] = {}  # replaced, not changed
        self._heard: dict[str, tuple[Word | None, bool]] = {}
        self._doubts: dict[str, Doubt | None] = dict.fromkeys(self._sides, "silent")
        self._show()

    def restore(self, memory: dict[str, Any]) -> None:
        for track, (approach, reception) in self._sides.items():
            if saved := memory.get(track):
                approach.reached, approach.crossed = saved["reached"], saved["crossed"]
                reception.arrivals = [Arrival(**arrival) for arrival in saved["arrivals"]]
                reception.taken = saved["taken"]
        self._show()

    def word_for(self, neighbour: str, now: float) -> Word:
        sides = [side for side in self._sides.values() if side[0].border.neighbour == neighbour]
        return Word(
            name=self._situation.line.name,
            tracks=[approach.word(now) for approach, _ in sides],
            taken=[train for _, reception in sides for train in reception.taken],
        )

    def hear(self, neighbour: str, word: Word | None, answering: bool, now: float) -> bool:
        """`word` is the last that the neighbour gave, however old. False if this is no news."""
        if self._heard.get(neighbour, (None, False)) == (word, answering):
            return False
        self._heard[neighbour] = word, answering
        for track, (_, reception) in self._sides.items():
            if (border := reception.border).neighbour != neighbour:
                continue
            tracks = word["tracks"] if word else ()
            far = next(
                (t for t in tracks if border.meets(t["line"], t["far_line"], t["use"])), None
            )
            offers = far["offers"] if far else []
            reception.offers = offers if answering else list(map(_out_of_sight, offers))
            doubt: Doubt | None = "mismatch" if not far else None if far["in_sight"] else "posts"
            self._doubts[track] = doubt if answering else "silent"
        self.review(now)
        return True

    def receive(self, now: float) -> None:
        """Number the trains that tracking has just found on lines from neighbours."""
        newcomers, self._tracker.numbering.newcomers = self._tracker.numbering.newcomers, {}
        for track, trains in newcomers.items():
            self._sides[track][1].receive(trains, now)
        self._show()

    def review(self, now: float) -> None:
        if not self._sides:
            return
        if self._tracker.numbering.newcomers:
            self.receive(now)
        lost = [train for train in self._tracker.roster.trains.values() if train.missing]
        for approach, reception in self._sides.values():
            for train in lost:
                if train.head.section in approach.border.blocks and not train.gone:
                    self._look_beyond(train, approach, reception)
            approach.watch(now)
            reception.review(now)
        self._show()

    def _look_beyond(self, train: Train, approach: Approach, reception: Reception) -> None:
        """A train that is lost on the line is not lost if the neighbour has it."""
        border, roster = approach.border, self._tracker.roster
        if any(self._situation.picture.occupied(s) is not False for s in train.sections):
            return
        word, _ = self._heard.get(border.neighbour, (None, False))
        if word and train.id in word["taken"]:
            roster.remove(train)
        elif train.head.section == border.blocks[-1] and reception.release(train):
            roster.remove(train)
            roster.incidents[:] = [each for each in roster.incidents if each.train is not train]

    def _show(self) -> None:
        memory = {}
        for track, (approach, reception) in self._sides.items():
            border = approach.border
            word, _ = self._heard.get(border.neighbour, (None, False))
            view = ApproachView(
                district=border.neighbour,
                name=word["name"] if word else border.track.boundary or border.neighbour,
                doubt=self._doubts[track],
                trains=[offer["train"] for offer in reception.awaited],
            )
            self._bulletin.set("approaches", track, view)
            memory[track] = {
                "reached": approach.reached,
                "crossed": approach.crossed,
                "arrivals": [asdict(arrival) for arrival in reception.arrivals],
                "taken": reception.taken,
            }
        if memory != self.memory:
            self.memory = memory


def _out_of_sight(offer: Offer) -> Offer:
    if offer["left"]:
        return offer
    train = offer["train"].copy()
    train["lost"] = True
    return Offer(train=train, reached=offer["reached"], left=None)
