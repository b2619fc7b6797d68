"""railML 2's tracks, and the spot of everything on them."""

from collections.abc import Iterator
from dataclasses import replace
from math import cos, radians
from xml.etree.ElementTree import Element

from peregon.formats.plans.railml.document import id_of, name_of, number
from peregon.formats.plans.survey import BEYOND_THE_END, PlanError, Spot, Survey, Track

_KM_JUMP = 0.1


class Tracks:
    def __init__(self, root: Element, survey: Survey) -> None:
        self._survey = survey
        self.elements: dict[str, Element] = {}
        self.ends: dict[str, tuple[Element, Element]] = {}
        self.spots: dict[Element, Spot] = {}
        self._drawn: dict[str, dict[str, Element]] = {}
        for view in root.iter("trackVis"):
            self._drawn.setdefault(
                view.get("ref", ""),
                {x.get("ref", ""): at for x in view for at in x.iterfind("position")},
            )
        for track in root.iterfind(".//tracks/track"):
            self._add(track)

    def placed(self, *tags: str) -> Iterator[tuple[Element, Spot]]:
        for track in self.elements.values():
            for tag in tags:
                for element in track.iterfind(f"*/*/{tag}"):
                    if element in self.spots:
                        yield element, self.spots[element]
                    elif tag != "signal":  # those are counted by name
                        self._survey.left_out[f"<{tag}> elements that lie off their track"] += 1

    def drop_false_kilometres(self) -> None:
        """Some exporters start every track's absPos from nought."""
        tracks, agree = self._survey.tracks, []
        for junction in self._survey.junctions:
            found = [tracks[port.track].km_at(port.at) for port in junction.ports.values()]
            if len(known := [km for km in found if km is not None]) > 1:
                agree.append(max(known) - min(known) < _KM_JUMP)
        if sum(agree) < len(agree) / 2:
            tracks.update({own: replace(track, km=None) for own, track in tracks.items()})

    def _add(self, track: Element) -> None:
        own = id_of(track)
        begin, end = (track.find(f"trackTopology/track{side}") for side in ("Begin", "End"))
        if own in self.elements:
            raise PlanError(f"two tracks have the id '{own}'")
        if begin is None or end is None:
            raise PlanError(f"track {own} lacks its trackBegin or trackEnd")
        key = "pos" if end.get("pos") else "absPos"
        origin, far = number(begin, key) or 0, number(end, key)
        if far is None:
            raise PlanError(f"track {own} has no length: its trackEnd has no pos")
        length, sign = abs(far - origin), 1 if far >= origin else -1
        posts = number(begin, "absPos"), number(end, "absPos")
        along = {begin: 0.0, end: length}
        for element in track.iterfind("*/*/*"):
            if (pos := number(element, key)) is not None:
                along[element] = (pos - origin) * sign
            elif (post := number(element, "absPos")) is not None and posts[0] is not None:
                along[element] = abs(post - posts[0])
        along |= {child: along[side] for side in (begin, end) for child in side}
        along = {
            element: min(max(at, 0), length)
            for element, at in along.items()
            if -BEYOND_THE_END <= at <= length + BEYOND_THE_END
            or element.tag in ("switch", "crossing", "speedChange", "platformEdge")
        }
        self.elements[own], self.ends[own] = track, (begin, end)
        self.spots |= {element: Spot(own, at) for element, at in along.items()}
        ordered = sorted(along, key=along.__getitem__)
        shape = self._shape(own, ordered, (begin, end))
        name = (name_of(track) or track.get("code", "")).strip("[]")
        self._survey.tracks[own] = Track(own, length, name, shape, _kilometres(along, length))

    def _shape(
        self, track: str, ordered: list[Element], ends: tuple[Element, Element]
    ) -> tuple[tuple[float, float], ...]:
        """From the file's schematic if it has one, and else from the ground."""
        if self._drawn:
            view = self._drawn.get(track, {})
            found = [view[own] for element in ordered if (own := element.get("id", "")) in view]
            points = [(number(at, "x") or 0, number(at, "y") or 0) for at in found]
        elif all(end.find("geoCoord") is not None for end in ends):
            points = [p for element in ordered if (p := _ground(element.find("geoCoord")))]
        else:
            points = []
        points = list(dict.fromkeys(points))
        return tuple(points) if len(points) > 1 else ()


def _ground(coordinates: Element | None) -> tuple[float, float] | None:
    try:
        text = "" if coordinates is None else coordinates.get("coord", "")
        first, second = map(float, text.split()[:2])
    except ValueError:
        return None
    if abs(first) <= 90 and abs(second) <= 180:  # latitude, then longitude
        return second * cos(radians(round(first))), first
    return (first, second) if abs(first) + abs(second) < 1e12 else None


def _kilometres(along: dict[Element, float], length: float) -> tuple[float, float] | None:
    """At the two ends, from whatever has an absPos."""
    posts = sorted((at, m) for x, at in along.items() if (m := number(x, "absPos")) is not None)
    if not posts:
        return None
    (low, first), (high, last) = posts[0], posts[-1]
    sign = -1 if last < first else 1
    return (first - sign * low) / 1000, (last + sign * (length - high)) / 1000
