"""Writes a divided network down as the entries of a line file."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import groupby
from math import inf
from typing import Any

from peregon.formats.plans.hints import drawing_hints
from peregon.formats.plans.naming import Names, track_name, without_remark
from peregon.formats.plans.network import Leg, Network, Piece, Point
from peregon.formats.plans.stationing import Yard
from peregon.formats.plans.survey import Signal
from peregon.line.file.pointwork import DIVERGING_SPEED

Entry = dict[str, Any]
_SPEED = 120  # where the source gives none


@dataclass(frozen=True, slots=True)
class _Section:
    name: str
    id: str


class Draft:
    def __init__(self, network: Network, sections: list[list[Piece]], owners: list[Yard]) -> None:
        self._network, self._owners = network, owners
        survey = network.survey
        self._points = [point for point in network.points if point.junction]
        switches = [own for junction in survey.junctions for own in junction.switch_ids]
        # Two stations may each have a switch 1 and a signal A, but a section's name is the line's.
        nodes = {p: (p.junction, self._scope(p)) for p in self._points if p.junction}
        signals = [(owners[x.piece.section], x.signal.name) for x in network.legs if x.signal]
        self._names = names = Names(
            [
                *switches,
                *(s.id for s in survey.signals),
                *dict.fromkeys(s.id for s in survey.sections),
            ],
            [*signals, *((scope, junction.name) for junction, scope in nodes.values())],
        )
        self._nodes = {p: names.of(j.id, j.name, scope) for p, (j, scope) in nodes.items()}
        self._sections = self._name_sections(sections)
        yards = sorted(dict.fromkeys(owners), key=lambda yard: yard.km)
        self._stations = {yard: self._heading(yard, i + 1) for i, yard in enumerate(yards)}
        lengths = Counter[int]()
        for piece in network.pieces:
            lengths[_whole_speed(piece)] += round(piece.length)
        self.speed = max(lengths, key=lengths.__getitem__)
        self.joins: list[list[str]] = []
        self._written: set[Piece] = set()

    def stations(self) -> list[Entry]:
        for point in self._points:
            self._add_junction(point)
        legs = sorted(self._network.legs, key=lambda leg: (not leg.odd, leg.origin.metres))
        starts = [leg for leg in legs if leg.origin.kind != "plain"]
        for leg in starts + sorted(legs, key=lambda leg: not leg.origin.is_joint):  # then rings
            if leg.piece not in self._written:
                self._add_stretch(list(leg.along()))
        survey, piece_at = self._network.survey, self._network.piece_at
        for spot in survey.platforms:
            section = piece_at(spot, "a platform").section
            if (name := self._sections[section].name) not in self._entry(section)["platforms"]:
                self._entry(section)["platforms"].append(name)
        for crossing in survey.road_crossings:
            section = piece_at(crossing.spot, "a level crossing").section
            entry = {
                "name": self._names.new(crossing.name),
                "section": self._sections[section].name,
            }
            self._entry(section)["level_crossings"].append(entry)
        for yard, station in self._stations.items():
            station["receiving"] = [self._sections[section].name for section in yard.receiving]
            names = {i: s.name for i, s in enumerate(self._sections) if self._owners[i] is yard}
            nodes = {p: n for p, n in self._nodes.items() if _section_of(p) in names}
            station["draw"] = drawing_hints(self._network, names, nodes)
        return list(self._stations.values())

    def _scope(self, junction: Point) -> tuple[Yard, str]:
        return self._owners[_section_of(junction)], "switches"

    def _entry(self, section: int) -> Entry:
        return self._stations[self._owners[section]]

    def _heading(self, yard: Yard, number: int) -> Entry:
        name = " ".join(yard.place.name.split())[:100] if yard.place else ""
        if len(set(self._owners)) == 1:
            name = name or self._network.survey.name
        return {
            "name": name or f"Станция {number}",
            "id": self._names.slug(yard.place.id if yard.place else f"station-{number}"),
            "km": yard.km,
            **{key: [] for key in ("switches", "slips", "crossings")},
            "sections": {},
            **{key: [] for key in ("tracks", "receiving", "platforms", "level_crossings")},
        }

    def _name_sections(self, sections: list[list[Piece]]) -> list[_Section]:
        network, names = self._network, self._names
        own: dict[int, _Section] = {}
        with_switches = {_section_of(point) for point in self._nodes}
        for given in network.survey.sections:
            index = network.piece_at(given.spot, f"section {given.id}").section
            if index not in own and given.id not in {section.id for section in own.values()}:
                suffix = "СП" if index in with_switches else "П"
                bare = given.name.isalnum() and len(given.name) <= 3 and given.name[-1] != "П"
                label = given.name + suffix if bare else given.name
                own[index] = _Section(names.of(given.id, label), given.id)
        switches = defaultdict(list)
        for point, name in self._nodes.items():
            switches[_section_of(point)].append(without_remark(name))
        plain = defaultdict(list)
        for index, pieces in enumerate(sections):
            if index not in own and (inside := switches.get(index)):
                name = names.new("-".join(dict.fromkeys((inside[0], inside[-1])))[:56] + "СП")
                own[index] = _Section(name, name)
            elif index not in own:
                longest = max(pieces, key=lambda piece: piece.length)
                plain[longest.track.id].append((longest.start, index, longest.track))
        for on_track in plain.values():
            for number, (_, index, track) in enumerate(sorted(on_track), start=1):
                part = f"-{number}" if len(on_track) > 1 else ""
                name = names.new(f"{track_name(track.name or track.id)}{part}П")
                own[index] = _Section(name, name)
        return [own[index] for index in range(len(sections))]

    def _add_junction(self, point: Point) -> None:
        junction, name, section = point.junction, self._nodes[point], _section_of(point)
        assert junction
        station = self._entry(section)
        speed = junction.diverging_speed
        frog = speed and max(
            (f for f, v in DIVERGING_SPEED.items() if v <= speed),
            key=DIVERGING_SPEED.__getitem__,
            default="1/6",
        )
        blades = {
            own: name
            if junction.kind == "switch"
            else self._names.of(own, junction.name and name + side, self._scope(point))
            for own, side in zip(sorted(junction.switch_ids), "ab", strict=False)
        }
        for own, blade in blades.items():
            more = {"id": own} if own != blade else {}
            more |= {"frog": frog} if frog and frog != "1/11" else {}
            station["switches"].append({"name": blade} | more if more else blade)
        if junction.kind == "crossing":
            station["crossings"].append(name)
        elif junction.kind != "switch":
            single = junction.kind == "single_slip" or None
            station["slips"].append(
                {
                    "name": name,
                    "switches": [blades[own] for own in junction.switch_ids],
                    "single": single,
                }
            )
        if (section_name := self._sections[section].name) != f"{name}СП":
            station["sections"].setdefault(section_name, []).append(name)

    def _add_stretch(self, way: list[Leg]) -> None:
        """From one junction or end to the next, as a track in each station that it runs through."""
        self._written.update(leg.piece for leg in way)
        parts = [list(legs) for _, legs in groupby(way, lambda x: self._owners[x.piece.section])]
        rows = [self._items(legs) for legs in parts]
        stations = [self._entry(legs[0].piece.section) for legs in parts]
        is_ring = way[0].origin.kind == "plain"
        if not is_ring:
            rows[0].insert(0, self._end(way[0]))
            rows[-1].append(self._end(way[-1].back))
        for index in range(len(parts) - (not is_ring)):
            following, number = (index + 1) % len(parts), len(self.joins) + 1
            rows[index].append(east := f"east{number}")
            rows[following].insert(0, west := f"west{number}")
            self.joins.append(
                [f"{stations[index]['id']}.{east}", f"{stations[following]['id']}.{west}"]
            )
        for station, row in zip(stations, rows, strict=True):
            station["tracks"].append(row)

    def _end(self, leg: Leg) -> str:
        return f"{self._nodes[leg.origin]}.{leg.port}" if leg.origin.junction else leg.origin.kind

    def _items(self, legs: list[Leg]) -> list[Any]:
        items: list[Any] = []
        for index, within in groupby(legs, lambda leg: leg.piece.section):
            run, section = list(within), self._sections[index]
            if run[0].signal:
                items.append(self._signal(run[0].signal, "forward", index))
            real = [leg.piece for leg in run if leg.piece.length >= 1] or [run[0].piece]
            for speed, pieces in groupby(real, _whole_speed):
                length = max(round(sum(piece.length for piece in pieces)), 1)
                own = None if speed == self.speed else speed
                if section.id == section.name:
                    items.append(f"{section.name} {length}" + (f" @{own}" if own else ""))
                else:
                    items.append(
                        {"section": section.name, "length": length, "speed": own, "id": section.id}
                    )
            if run[-1].back.signal:
                items.append(self._signal(run[-1].back.signal, "back", index))
        return items

    def _signal(self, signal: Signal, faces: str, section: int) -> str | Entry:
        name = self._names.of(signal.id, signal.name, self._owners[section])
        more: Entry = {"id": signal.id} if name != signal.id else {}
        if signal.shunting or not signal.main:
            more |= {"shunting": True} if signal.main else {"kind": "shunting"}
        if more:
            return {"signal": name, "faces": faces} | more
        return f"{name}>" if faces == "forward" else f"<{name}"


def _section_of(junction: Point) -> int:
    return next(iter(junction.legs.values())).piece.section


def _whole_speed(piece: Piece) -> int:
    return _SPEED if piece.speed == inf else min(max(round(piece.speed), 5), 400)
