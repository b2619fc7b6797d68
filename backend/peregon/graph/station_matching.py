"""Which of the district's stations each name in a timetable means."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches

from peregon.graph.itinerary import station_named
from peregon.graph.station_names import bare_name
from peregon.graph.timetable import TimetableTrain
from peregon.line.model import Line
from peregon.line.names import find, fold
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.papers.timetables import Matched, NameView

Matches = Mapping[str, str | None]  # a name in a file, and its station; None is outside

_MOST_SUGGESTED = 2000  # names, since each is compared with every station


def read_matches(pairs: Iterable[str], outside: Iterable[str]) -> Matches:
    """`pairs` are written NAME=STATION. Raises BadPaper."""
    matches: dict[str, str | None] = dict.fromkeys(outside)
    for pair in pairs:
        name, _, station = (part.strip() for part in pair.rpartition("="))
        if not (name and station):
            raise BadPaper(f"write a match as NAME=STATION, not '{pair}'")
        if matches.setdefault(name, station) != station:
            raise BadPaper(f"'{name}' is given two meanings")
    return matches


def match_names(
    trains: Sequence[TimetableTrain], line: Line, chosen: Matches, remembered: Matches
) -> dict[str, NameView]:
    """In the file's order. Raises NameNotFound for a choice that names nothing."""
    visits = [dict.fromkeys(stop.station for stop in train.stops) for train in trains]
    counts = Counter(name for names in visits for name in names)
    stations = _Stations(line)
    choices = {
        meant: None if station is None else station_named(station, line)
        for typed, station in chosen.items()
        for meant in _meant(typed, list(counts))
    }
    earlier = {_key(n): s for n, s in remembered.items() if s is None or s in line.stations}
    views = {}
    for name, count in counts.items():
        how: Matched
        if name in choices:
            how, station = "chosen", choices[name]
        elif _key(name) in earlier:
            how, station = "remembered", earlier[_key(name)]
        else:
            how, station = stations.find(name)
        views[name] = NameView(name=name, trains=count, how=how, station=station, suggestions=[])
    for name in {name for names in visits for name in _rivals([views[n] for n in names])}:
        views[name].update({"how": "unmatched", "station": None})
    for view in [view for view in views.values() if view["how"] == "unmatched"][:_MOST_SUGGESTED]:
        view["suggestions"] = stations.like(view["name"])
    return views


def _key(name: str) -> str:
    """Case, ё, look-alike letters, hyphens, stops and quotes make no other name."""
    return " ".join(re.findall(r"\w+", fold(name))) or name


def _meant(typed: str, names: list[str]) -> list[str]:
    """The file's names that a person means, who may have left a prefix out."""
    if typed in names:
        return [typed]
    alike = [name for name in names if _key(name) == _key(typed)]
    bare = [name for name in names if _key(bare_name(name)) == _key(typed)]
    return alike or (bare if len(bare) == 1 else [find(typed, names, "name in the file like")])


def _rivals(calls: list[NameView]) -> list[str]:
    """One train at both `ст. Лог` and `пл. Лог` shows that the prefix tells two places apart."""
    loose = [view for view in calls if view["how"] == "prefix"]
    stations = Counter(view["station"] for view in calls) if loose else Counter()
    return [view["name"] for view in loose if stations[view["station"]] > 1]


class _Stations:
    def __init__(self, line: Line) -> None:
        self._line = line
        self._spelt: dict[str, list[str]] = defaultdict(list)
        self._bare: dict[str, list[str]] = defaultdict(list)
        for station in line.stations.values():
            self._spelt[_key(station.name)].append(station.id)
            self._bare[_key(bare_name(station.name))].append(station.id)

    def find(self, name: str) -> tuple[Matched, str | None]:
        named = [s.id for s in self._line.stations.values() if name in (s.id, s.name)]
        tries: list[tuple[Matched, list[str]]] = [
            ("exact", named),
            ("spelling", self._spelt.get(_key(name)) or self._by_id(name)),
            ("prefix", self._bare.get(_key(bare_name(name)), [])),
        ]
        how, found = next(((how, found) for how, found in tries if found), tries[0])
        return (how, found[0]) if len(found) == 1 else ("unmatched", None)

    def like(self, name: str) -> list[str]:
        """Near misses, abbreviations such as `Кам. Брод`, and names with a word more."""
        key = _key(bare_name(name))
        close = get_close_matches(key, self._bare, n=3, cutoff=0.75)
        close += [known for known in self._bare if _begin_alike(key.split(), known.split())]
        return list(dict.fromkeys(s for known in close for s in self._bare[known]))[:3]

    def _by_id(self, name: str) -> list[str]:
        return [station for station in self._line.stations if fold(station) == fold(name)]


def _begin_alike(these: list[str], those: list[str]) -> bool:
    pairs = list(zip(these, those, strict=False))
    shared = sum(min(len(a), len(b)) for a, b in pairs)
    return shared >= 4 and all(a.startswith(b) or b.startswith(a) for a, b in pairs)
