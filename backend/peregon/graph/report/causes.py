"""Charges a train's delay to the services that caused it."""

from collections import Counter
from collections.abc import Iterable, Sequence

from peregon.graph.report.view import Charge
from peregon.protocol.papers.marks import MarkView, Service
from peregon.protocol.state import ThreadView


class Causes:
    def __init__(self, marks: Iterable[MarkView], threads: Sequence[ThreadView]) -> None:
        # A mark may name a thread that has since been joined to another.
        self._joined = {
            correction["other"]: thread["id"]
            for thread in threads
            for correction in thread.get("corrections", ())
            if correction["type"] == "join" and "other" in correction
        }
        self._numbers = {thread["id"]: thread["number"] for thread in threads}
        self._marks: dict[str, list[MarkView]] = {}
        for mark in sorted(marks, key=lambda mark: mark["start"]):
            if mark["kind"] == "delay":
                train = self._current(mark["train"])
                self._marks.setdefault(train, []).append(mark)
                self._numbers.setdefault(train, mark["number"])

    def of(self, train: str) -> list[MarkView]:
        return self._marks.get(self._current(train), [])

    def culprit(self, mark: MarkView) -> str | None:
        """The number of the train that held this mark's train."""
        return self._numbers.get(self._current(mark.get("caused_by", "")))

    def service(self, mark: MarkView) -> Service:
        """A knock-on delay has the cause that the other train had at the time."""
        seen = set()
        while "service" not in mark:
            seen.add(mark["id"])
            theirs = [m for m in self.of(mark["caused_by"]) if m["id"] not in seen]
            if not theirs:
                return Service.OPERATIONS
            earlier = [m for m in theirs if m["start"] <= mark["start"]]
            mark = earlier[-1] if earlier else theirs[0]
        return Service(mark["service"])

    def charges(self, train: str, delay: int, lost: Counter[str]) -> list[Charge]:
        """Stated minutes stand. The rest is shared by the time lost where each cause is marked."""
        marks = self.of(train)
        rest = max(0, delay - sum(mark.get("minutes", 0) for mark in marks))
        weights = [lost[mark["stations"][0]] for mark in marks if "minutes" not in mark]
        shares = iter(_shared(rest, weights))
        charges = [self._charge(mark, mark.get("minutes") or next(shares)) for mark in marks]
        if rest and not weights:
            left = lost.copy()
            for charge in charges:
                left[charge["station"]] -= charge["minutes"]
            charges.append(
                Charge(
                    service=Service.OPERATIONS,
                    minutes=rest,
                    recorded=False,
                    station=left.most_common(1)[0][0],
                    caused_by=None,
                    knock_on=False,
                    text="",
                )
            )
        return charges

    def _charge(self, mark: MarkView, minutes: int) -> Charge:
        return Charge(
            service=self.service(mark),
            minutes=minutes,
            recorded=True,
            station=mark["stations"][0],
            caused_by=self.culprit(mark),
            knock_on="caused_by" in mark,
            text=mark["text"],
        )

    def _current(self, train: str) -> str:
        return self._joined.get(train, train)


def _shared(minutes: int, weights: list[int]) -> list[int]:
    """Whole minutes that add up."""
    weights = weights if any(weights) else [1] * len(weights)
    shares, left = [], sum(weights)
    for weight in weights:
        shares.append(share := round(minutes * weight / left) if left else 0)
        minutes, left = minutes - share, left - weight
    return shares
