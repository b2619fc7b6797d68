"""The speed restrictions that drivers have been told."""

from math import inf

from peregon.line.plan import Step
from peregon.protocol.papers.marks import RestrictionNotice
from peregon.protocol.times import to_seconds
from peregon.traction.performance import KMH


class Restrictions:
    def __init__(self) -> None:
        self._told: list[RestrictionNotice] = []
        self._limits: dict[str, float] = {}  # km/h, by section

    def tell(self, notices: list[RestrictionNotice]) -> None:
        self._told = notices

    def step(self, now: float) -> None:
        self._limits = {}
        for notice in self._told:
            end = to_seconds(notice["end"]) if notice["end"] else inf
            for section in notice["sections"] if to_seconds(notice["start"]) <= now < end else ():
                self._limits[section] = min(notice["speed"], self._limits.get(section, inf))

    def speed_on(self, step: Step) -> float:
        """In m/s."""
        return min(step.speed, self._limits.get(step.section, inf)) * KMH
