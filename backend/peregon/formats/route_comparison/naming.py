"""Finds the line's stations, signals, sections and switches by a signed table's words."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from peregon.formats.signed_table.model import Mark, SignedRoute, SignedTableError
from peregon.line.model import Line
from peregon.line.names import fold
from peregon.line.objects import Section, Signal, Switch

_SHEET_TITLE = 31  # letters; a workbook cuts a longer one
_PREFIX = re.compile(r"^(?:стрелка|стр|switch|points?|светофор|signal)?[\s.№]*", re.I)
_TRACK = re.compile(r"(?:путь|track)\s*№?\s*(\w+)|(\w+)(?:-\w+)?\s+(?:путь|track)", re.I)


@cache
def _key(name: str) -> str:
    return fold(name).replace(" ", "")


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", fold(text)))


class Lookup:
    def __init__(self, line: Line, by_id: bool) -> None:
        self._line, self._by_id = line, by_id
        self._signals = self._index(line.signals.values())
        self._sections = self._index(line.sections.values())
        self._switches = self._index(line.switches.values())

    def station(self, row: SignedRoute) -> str | None:
        """The one that the row's own cell names, or else its titles."""
        stations = self._line.stations.values()
        for text in filter(None, (row.station, *row.titles)):
            said = _words(text)
            found = [s for s in stations if said in (_words(s.name), _words(s.id))]
            found = found or [s for s in stations if f" {_words(s.name)} " in f" {said} "]
            if not found and len(text) >= _SHEET_TITLE:
                found = [s for s in stations if _words(s.name).startswith(said)]
            if found:
                longest = max(len(s.name) for s in found)
                found = [s for s in found if len(s.name) == longest]
            if len(found) == 1:
                return found[0].id
            if text is row.station and not found and len(stations) > 1:
                known = ", ".join(station.name for station in stations)
                raise SignedTableError(f"{row.place}: there is no station '{text}', only {known}")
        return None

    def signals(self, text: str, station: str | None) -> list[str]:
        return self._find(self._signals, text, station) or self._find(
            self._signals, _PREFIX.sub("", text), station
        )

    def ends(self, text: str, station: str | None) -> set[str]:
        """The signals and sections named in words such as «до М8» or «на 3 путь»."""
        tracks = [f"{a or b}П" for a, b in _TRACK.findall(text)]
        parts = re.findall(r"[^\s,;«»\"→>–—-]+", text)
        for names in ([text], tracks, [text.partition(" ")[2]], parts, [f"{text}П"]):
            indexes = (self._signals, self._sections)
            found = {x for n in names for i in indexes for x in self._find(i, n, station, True)}
            if found or self._by_id:
                break
        return found

    def sections(self, text: str, station: str | None) -> list[str] | None:
        """None if some are not ours."""
        parts, found = re.findall(r"[^\s,;]+", text.strip("-–— ")), []
        while parts:
            for count in range(min(len(parts), 12), 0, -1):
                if ids := self._find(self._sections, " ".join(parts[:count]), station):
                    break
            else:
                return None
            found.append(ids[0])
            parts = parts[count:]
        return found

    def marks(self, row: SignedRoute, station: str | None) -> dict[str, list[tuple[str, Mark]]]:
        """For each of the row's switches, ours: two if the line file does not pair them."""
        return {
            name: [(switch, mark) for switch in self._switches_of(name, station)]
            for name, mark in row.marks.items()
        }

    def _switches_of(self, name: str, station: str | None) -> list[str]:
        bare = _PREFIX.sub("", name)
        spellings = [name, bare, re.sub(r"[-–\\]", "/", bare)]
        if date := re.fullmatch(r"\d{4}-(\d\d)-(\d\d)", name):  # a spreadsheet's reading of 2/4
            spellings.append("/".join(map(str, sorted(map(int, date.groups())))))
        for spelling in spellings:
            if found := self._find(self._switches, spelling, station):
                return found[:1]
        halves = [self._find(self._switches, half, station) for half in spellings[-1].split("/")]
        return list(dict.fromkeys(half[0] for half in halves)) if all(halves) else []

    def _index(self, things: Iterable[Signal | Section | Switch]) -> dict[str, dict[str, int]]:
        """By name and id, each with how well it fits: the lowest is best."""
        index: dict[str, dict[str, int]] = defaultdict(dict)
        for thing in things:
            halves = thing.name.split("/") if isinstance(thing, Switch) else []
            own = [thing.id, thing.name] if self._by_id else [thing.name, thing.id]
            for rank, name in enumerate([*own, *map(_key, own), *map(_key, halves)]):
                index[name].setdefault(thing.id, rank)
        return index

    def _find(
        self, index: dict[str, dict[str, int]], name: str, station: str | None, every: bool = False
    ) -> list[str]:
        """Within the station first, then its area, then the open line."""
        line, ranked = self._line, {}
        for own, rank in (index.get(_key(name), {}) | index.get(name, {})).items():
            at = (line.signals.get(own) or line.sections.get(own) or line.switches[own]).station
            if station is None or at is None or at in line.area_of[station]:
                ranked[own] = (station is not None and at != station, rank)
        best = min(ranked.values(), default=None)
        return [own for own, rank in ranked.items() if every or rank == best]
