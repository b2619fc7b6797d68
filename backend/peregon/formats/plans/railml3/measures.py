"""Lengths and kilometres in railML 3, where a net element need not have either."""

from collections import defaultdict
from itertools import pairwise
from math import dist
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import id_of, number
from peregon.formats.plans.survey import Survey

_UNKNOWN_LENGTH = 100.0
_KILOMETRES_IN = {
    "km": 1.0,
    "kilometres": 1.0,
    "kilometers": 1.0,
    "mi": 1.609344,
    "miles": 1.609344,
}


class Measures:
    def __init__(self, root: Element) -> None:
        self._root = root
        self._units = {
            system.get("id"): _KILOMETRES_IN.get(system.get("units", "").lower())
            for system in root.iter("linearPositioningSystem")
        }

    def km(self, coordinate: Element | None) -> float | None:
        if coordinate is None or (measure := number(coordinate, "measure")) is None:
            return None
        unit = self._units.get(coordinate.get("positioningSystemRef"))
        return measure * unit if unit else measure / 1000

    def ends(self, element: Element) -> tuple[float, float] | None:
        """The kilometres at a net element's two ends, where both are of one line."""
        posts: dict[str | None, dict[float | None, float | None]] = defaultdict(dict)
        for mark in marks(element):
            for coordinate in mark.iterfind("linearCoordinate"):
                line = coordinate.get("positioningSystemRef")
                posts[line][number(mark, "intrinsicCoord")] = self.km(coordinate)
        for known in posts.values():
            if (begin := known.get(0)) is not None and (end := known.get(1)) is not None:
                return begin, end
        return None

    def lengths(self, elements: list[Element], survey: Survey) -> dict[str, float]:
        """Its own; or by kilometres; or its share of a named track's; or by its coordinates."""
        stated = {id_of(e): length for e in elements if (length := number(e, "length"))}
        known, sketched = dict(stated), dict[str, float]()
        for element in elements:
            if (km := self.ends(element)) and km[0] != km[1]:
                known.setdefault(id_of(element), round(abs(km[1] - km[0]) * 1000, 3))
            walked = sum(dist(*pair) for pair in pairwise(ground(element)))
            sketched[id_of(element)] = walked if walked > 1 else _UNKNOWN_LENGTH  # else degrees
        guessed = sketched.keys() - known.keys()
        for track in self._root.iterfind(".//tracks/track"):
            parts = {x.get("netElementRef", "") for x in track.iterfind("*/associatedNetElement")}
            rest = number(track.find("length"), "value") or 0
            rest -= sum(known.get(part, 0) for part in parts)
            if rest > 0 and (unknown := sorted((parts & sketched.keys()) - known.keys())):
                whole = sum(sketched[part] for part in unknown)
                known |= {part: rest * sketched[part] / whole for part in unknown}
                guessed -= set(unknown) if len(unknown) == 1 else set()
        lengths = sketched | known
        for location in self._root.iterfind(".//*[@netElementRef]"):
            if (own := location.get("netElementRef", "")) in lengths and own not in stated:
                at = max(number(location, key) or 0 for key in ("pos", "posBegin", "posEnd"))
                share = number(location, "intrinsicCoord") or 0
                implied = at / share if own not in known and 0.01 < share <= 1 else at
                lengths[own] = max(lengths[own], implied)
        if guessed:
            survey.inferred.append(f"lengths of tracks that the file gives none: {len(guessed)}")
        return lengths


def marks(element: Element) -> list[Element]:
    found = element.iterfind("*/intrinsicCoordinate")
    return sorted(found, key=lambda mark: number(mark, "intrinsicCoord") or 0)


def ground(element: Element) -> tuple[tuple[float, float], ...]:
    return tuple(xy(x) for mark in marks(element) for x in mark.findall("geometricCoordinate")[:1])


def xy(point: Element) -> tuple[float, float]:
    return number(point, "x") or 0, number(point, "y") or 0
