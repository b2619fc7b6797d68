"""Takes over the trains that come from a neighbour on one line track."""

from dataclasses import replace

from typing_extensions import TypedDict

from peregon.district.borders.approach import REMEMBERED
from peregon.district.borders.matching import Arrival, match
from peregon.district.tracking.tracker import Tracker
from peregon.district.tracking.train import Train
from peregon.interlocking.picture import Picture
from peregon.line.borders import Border
from peregon.protocol.borders import ComingTrain, Offer


class Taken(TypedDict):
    """A neighbour's train: what it is here, and what the neighbour last said of it."""

    train: str
    time: float
    told: ComingTrain


class Reception:
    def __init__(self, border: Border, picture: Picture, tracker: Tracker) -> None:
        self.border, self._picture = border, picture
        self._roster, self._numbering = tracker.roster, tracker.numbering
        self.offers: list[Offer] = []
        # These two are replaced, not changed.
        self.arrivals: list[Arrival] = []
        self.taken: dict[str, Taken] = {}  # by the neighbour's id
        self._free_at: float | None = None  # when the outermost block last read free

    @property
    def awaited(self) -> list[Offer]:
        """One that crossed before a train that was taken over has gone by unseen."""
        ids = [offer["train"]["id"] for offer in self.offers]
        last = max((at for at, train in enumerate(ids) if train in self.taken), default=-1)
        return [
            offer
            for at, offer in enumerate(self.offers)
            if ids[at] not in self.taken and (at > last or offer["left"] is None)
        ]

    def receive(self, newcomers: list[tuple[Train, float]], now: float) -> None:
        """Number trains that have just been noticed on the line, each at its time."""
        blocks = self.border.blocks

        def depth(train: Train) -> int:
            return blocks.index(train.head.section) if train.head.section in blocks else -1

        newcomers = sorted(newcomers, key=lambda pair: depth(pair[0]))
        for train, since in newcomers:
            seen_crossing = blocks[-1] in train.sections and self._free_at
            earliest = max(seen_crossing or 0, since - REMEMBERED)
            self.arrivals = [*self.arrivals, Arrival(train.id, earliest, since)]
        self._pair(now)
        for train, since in newcomers:
            if not train.number:
                self._numbering.guess(train, self._roster.trains.values(), since)
                self.arrivals = [
                    replace(each, number=train.number) if each.train == train.id else each
                    for each in self.arrivals
                ]

    def review(self, now: float) -> None:
        if self._picture.occupied(self.border.blocks[-1]) is False:
            self._free_at = now
        if self.arrivals:
            self._pair(now)
        if self.offers or self.taken:
            self._follow_offers(now)

    def release(self, train: Train) -> bool:
        """True if the neighbour still has this train, which must then have drawn back to it."""
        for offer in self.offers:
            key = offer["train"]["id"]
            if key in self.taken and self.taken[key]["train"] == train.id and not offer["left"]:
                self.taken = {other: t for other, t in self.taken.items() if other != key}
                return True
        return False

    def _pair(self, now: float) -> None:
        trains = self._roster.trains
        # A number that a person has given stands.
        unnamed = [
            each
            for each in self.arrivals
            if each.train in trains
            and trains[each.train].number == each.number
            and each.latest > now - REMEMBERED
        ]
        for arrival, offer in match(unnamed, self.awaited):
            unnamed.remove(arrival)
            train = trains[arrival.train]
            if train.head.direction is self.border.outwards and not train.recorded:
                self._roster.turn_round(train)  # the line's set direction misled
            self._numbering.take_over(train, offer["train"], trains.values(), arrival.latest)
            self._note(train, offer["train"], now)
        if unnamed != self.arrivals:
            self.arrivals = unnamed

    def _follow_offers(self, now: float) -> None:
        trains = self._roster.trains
        for offer in self.offers:
            told = offer["train"]
            if taken := self.taken.get(told["id"]):
                if train := trains.get(taken["train"]):
                    self._follow(train, taken["told"], told, now)
            elif offer["left"] and not told["provisional"]:
                # It came by unseen, and a person has found it by its number.
                ours = {taken["train"] for taken in self.taken.values()}
                for train in trains.values():
                    if train.number == told["number"] and train.id not in ours:
                        train.card = train.card or told.get("card")
                        self._note(train, told, now)
        offered = {offer["train"]["id"] for offer in self.offers}
        kept = {k: t for k, t in self.taken.items() if k in offered or t["time"] > now - REMEMBERED}
        if len(kept) < len(self.taken):
            self.taken = kept

    def _follow(self, train: Train, was: ComingTrain, told: ComingTrain, now: float) -> None:
        """The neighbour may renumber a train, or fill in its card, while it has the tail."""
        if (was["number"], was.get("card")) == (told["number"], told.get("card")):
            return
        if train.card == was.get("card"):
            train.card = told.get("card")
        if was["number"] != told["number"] and (train.provisional or train.number == was["number"]):
            card = train.card
            self._numbering.take_over(train, told, self._roster.trains.values(), now)
            train.card = card or train.card
        self._note(train, told, now)

    def _note(self, train: Train, told: ComingTrain, now: float) -> None:
        self.taken = self.taken | {told["id"]: Taken(train=train.id, time=now, told=told)}
        self._roster.touch(train)
