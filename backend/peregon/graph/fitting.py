"""Cuts a published timetable down to the district, and says what that did to it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from peregon.graph.itinerary import track_named
from peregon.graph.station_matching import Matches, match_names
from peregon.graph.timetable import Days, Stop, Timetable, TimetableTrain, clock_text
from peregon.graph.versions import Path, lay
from peregon.line.model import Line
from peregon.line.names import NameNotFound
from peregon.protocol.papers.timetables import (
    Difference,
    NameView,
    Preview,
    PreviewTrain,
    Remark,
    RemarkView,
)

_WORDS: dict[Remark, str] = {
    "outside": "no time at any station of the district",
    "no_way": "no way through the district",
    "no_track": "the track is left to the dispatcher, since the line has none so named",
    "local": "the first or last time is inside the district, so the train starts or ends there",
    "expired": "the running days are over before this version begins",
    "twice": "the number runs more than once on some days",
}
_LOOK_AHEAD = 62  # days, for trains that share a number


@dataclass(frozen=True, slots=True)
class Choices:
    """What the person who loads a file has decided."""

    valid_from: date
    matches: Matches = field(default_factory=dict)
    others_outside: bool = False  # every name that is still unmatched
    partial: bool = False  # trains that have no way may be left out


@dataclass(frozen=True, slots=True)
class Fitted:
    paths: tuple[Path, ...]
    matches: dict[str, str | None]  # to remember
    preview: Preview


def fit(
    timetable: Timetable,
    line: Line,
    choices: Choices,
    remembered: Matches,
    earlier: tuple[str | None, Iterable[Path]],
) -> Fitted:
    """`earlier` is the name and the paths to compare with. Raises NameNotFound for a bad match."""
    names = match_names(timetable.trains, line, choices.matches, remembered)
    for view in names.values() if choices.others_outside else ():
        if view["how"] == "unmatched":
            view["how"] = "chosen"
    cutter = _Cutter(line, names)
    paths = tuple(filter(None, map(cutter.path_of, timetable.trains)))
    cutter.check_days(paths, choices.valid_from)
    difference = _difference(paths, *earlier)
    added, changed = set(difference["added"]), set(difference["changed"])
    left_out = cutter.remarks("no_way", "outside")
    preview = Preview(
        valid_from=str(choices.valid_from),
        obstacles=_obstacles(names, left_out, choices, any_train=bool(paths)),
        names=list(names.values()),
        trains=[_listed(path, added, changed) for path in paths],
        left_out=left_out,
        remarks=cutter.remarks("expired", "twice", "no_track", "local"),
        warnings=list(timetable.warnings),
        difference=difference,
    )
    chosen = {name: view["station"] for name, view in names.items() if view["how"] == "chosen"}
    return Fitted(paths, chosen, preview)


class _Cutter:
    def __init__(self, line: Line, names: dict[str, NameView]) -> None:
        self._line, self._names = line, names
        self._found: dict[tuple[Remark, str], list[str]] = defaultdict(list)
        self._no_tracks: set[tuple[str, str]] = set()

    def path_of(self, train: TimetableTrain) -> Path | None:
        if not (stops := self._stops(train)):
            self._found["outside", ""].append(train.number)
            return None
        try:
            path = lay(replace(train, stops=stops), self._line)
        except NameNotFound as error:
            self._found["no_way", str(error)].append(train.number)
            return None
        if path.is_local:
            self._found["local", ""].append(train.number)
        return path

    def check_days(self, paths: Iterable[Path], first: date) -> None:
        soon = [first + timedelta(days=n) for n in range(_LOOK_AHEAD)]
        dates: dict[Days, set[date]] = {}
        taken: dict[str, set[date]] = defaultdict(set)
        for number, days in ((path.train.number, path.train.days) for path in paths):
            if days not in dates:
                dates[days] = {day for day in soon if day in days}
            over = not days.weekdays or (days.last or first) < first
            if over and all(day < first for day in days.also):
                self._found["expired", ""].append(number)
            if not taken[number].isdisjoint(dates[days]):
                self._found["twice", ""].append(number)
            taken[number] |= dates[days]

    def remarks(self, *codes: Remark) -> list[RemarkView]:
        return [
            RemarkView(
                code=code,
                message=_WORDS[code] + (f": {detail}" if detail else ""),
                detail=detail,
                trains=numbers,
            )
            for wanted in codes
            for (code, detail), numbers in self._found.items()
            if code == wanted
        ]

    def _stops(self, train: TimetableTrain) -> tuple[Stop, ...]:
        stops: list[Stop] = []
        previous = None
        for stop in train.stops:
            station = self._names[stop.station]["station"]
            if station and station == previous:  # two names for one station, such as its yards
                stops[-1] = replace(stops[-1], departure=stop.departure)
            elif station:
                track = self._track(stop.track, station, train.number) if stop.track else None
                stops.append(Stop(station, stop.arrival, stop.departure, track, stop.row))
            previous = station
        return tuple(stops)

    def _track(self, typed: str, station: str, number: str) -> str | None:
        if (typed, station) not in self._no_tracks:
            try:
                track_named(typed, station, self._line)
            except NameNotFound:
                self._no_tracks.add((typed, station))
            else:
                return typed
        self._found["no_track", f"{self._line.stations[station].name}, {typed}"].append(number)
        return None


def _obstacles(
    names: dict[str, NameView], left_out: list[RemarkView], choices: Choices, *, any_train: bool
) -> list[str]:
    obstacles = []
    if unmatched := [f"'{name}'" for name, view in names.items() if view["how"] == "unmatched"]:
        obstacles.append(f"match to a station, or declare outside the district: {some(unmatched)}")
    lost = [number for why in left_out if why["code"] == "no_way" for number in why["trains"]]
    if lost and not choices.partial:
        obstacles.append(f"these trains have {_WORDS['no_way']}: {some(lost)}")
    if not any_train:
        obstacles.append("no train of this timetable runs in the district")
    return obstacles


def some(words: list[str], most: int = 20) -> str:
    return ", ".join(words[:most]) + (f" and {len(words) - most} more" if words[most:] else "")


def _difference(paths: Iterable[Path], against: str | None, earlier: Iterable[Path]) -> Difference:
    new, old = _by_number(paths), _by_number(earlier)
    changed = [number for number in new if number in old and new[number] != old[number]]
    return Difference(
        against=against,
        added=[number for number in new if number not in old],
        changed=changed,
        removed=[number for number in old if number not in new],
        same=len(new.keys() & old.keys()) - len(changed),
    )


def _by_number(paths: Iterable[Path]) -> dict[str, set[object]]:
    plans: dict[str, set[object]] = defaultdict(set)
    for path in paths:
        calls = tuple((c.station, c.arrival, c.departure, c.track) for c in path.calls)
        plans[path.train.number].add((calls, path.train.days, path.performance.length))
    return plans


def _listed(path: Path, added: set[str], changed: set[str]) -> PreviewTrain:
    number, first, last = path.train.number, path.calls[0], path.calls[-1]
    return PreviewTrain(
        number=number,
        start=first.station,
        end=last.station,
        departure=clock_text(int(first.departure)),
        arrival=clock_text(int(last.arrival)),
        daily=path.train.days == Days(),
        difference="added" if number in added else "changed" if number in changed else "same",
    )
