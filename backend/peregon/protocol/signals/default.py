"""The table that follows from a line file, with the customary names."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

from peregon.line.model import Line
from peregon.line.objects import FieldObject, LineTrack, Signal
from peregon.protocol.signals.buttons import SUFFIXES, Buttons
from peregon.protocol.signals.meanings import ANSWERED, HEALTHY, LIFE, VERDICT
from peregon.protocol.signals.table import GROUP, POST, Bit, Register, Sense, SignalTable

Row = TypeVar("Row", Bit, Register)

# Each word's name: {0} is the object's, and {1} the same without a section's СП.
_NAMES = {
    "station": {"reserve": "РР", "feeder_1": "1Ф", "feeder_2": "2Ф", "fuse_blown": "КПП"},
    "switch": {"plus": "{0}ПК", "minus": "{0}МК", "disconnected": "{0}ВЫК", "local": "{0}МУ"},
    "section": {"free": "{0}", "locked": "{1}З", "releasing": "{1}РИ", "protected": "{1}ОГ"},
    "signal": {
        "train": "КС{0}",
        "shunting": "М{0}",
        "calling_on": "{0}ПС",
        "red_failed": "А{0}",
        "green_failed": "АЗ{0}",
        "dark": "{0}(Т)",
        "fleeting": "{0}АД",
        "yellow": "{0}(Ж)",
        "green": "{0}(З)",
        "flashing": "{0}(МГ)",
        "second": "{0}(2)",
        "third": "{0}(3Ж)",
        "bar": "{0}(ЗП)",
        "white": "{0}(Б)",
    },
    "line_track": {
        "odd": "{0}(НН)",
        "even": "{0}(ЧН)",
        "staff_out": "{0}(КЖ)",
        "consent": "{0}(ДС)",
    },
    "crossing": {"closed": "{0}(ЗП)", "fault": "{0}(А)", "by_hand": "{0}(РЗ)"},
    "detector": {},
}
_INVERTED = ("locked", "fault")  # their relays drop, so a broken wire reads on the safe side
_SHUNTING = ("shunting", "second", "dark", "red_failed")
_BLOCK = ("train", "red_failed", "green_failed", "dark", "yellow", "green", "flashing", "second")
_REGISTERS = {
    "station": ("UБАТ", "battery", 0.1),
    "detector": ("{0}(ОСЬ)", "hot_axle", 1),
    "switch": ("I{0}", "current", 0.01),
}


def default_table(line: Line, post: str) -> SignalTable:
    things = [line.objects[object_id] for object_id in line.posts[post]]
    by_kind = {kind: [thing for thing in things if thing.kind == kind] for kind in _NAMES}
    runs = [[("ИСПР", Sense(POST, HEALTHY))]]
    runs += [list(_telesignals(thing)) for kind in by_kind.values() for thing in kind]
    buttons: dict[str, list[tuple[str, Sense]]] = {}
    for sense in Buttons(line, post).senses:
        buttons.setdefault(sense.meaning, []).append((button_name(sense, line), sense))
    readings = [("СЧЁТ", POST, LIFE, 1.0), ("НТУ", POST, ANSWERED, 1), ("РТУ", POST, VERDICT, 1)]
    for kind, (name, meaning, scale) in _REGISTERS.items():
        readings += [(name.format(thing.name), thing.id, meaning, scale) for thing in by_kind[kind]]
    return SignalTable(
        post,
        _told_apart(line, _laid_out(runs)),
        _told_apart(line, _laid_out(buttons[word] for word in SUFFIXES if word in buttons)),
        _told_apart(line, [Register(number, *row) for number, row in enumerate(readings, 1)]),
    )


def button_name(sense: Sense, line: Line) -> str:
    if sense.object == POST:
        return SUFFIXES[sense.meaning]
    named = line.objects.get(sense.object) or line.local_groups.get(sense.object)
    name = named.name if named and sense.meaning != "variant" else sense.object.split(":", 1)[-1]
    return f"{name}({SUFFIXES[sense.meaning]})"


def _telesignals(thing: FieldObject) -> Iterator[tuple[str, Sense]]:
    for word, name in _NAMES[thing.kind].items():
        if _is_fitted(thing, word):
            stem = thing.name.removesuffix("СП")
            yield name.format(thing.name, stem), Sense(thing.id, word)


def _is_fitted(thing: FieldObject, word: str) -> bool:
    match thing:
        case Signal() if not thing.governs_trains:
            return word in _SHUNTING
        case Signal():
            return thing.station is not None or word in _BLOCK
        case LineTrack():
            return word != "consent" or thing.semi_automatic
    return thing.station is not None or word not in ("locked", "releasing")


def _laid_out(runs: Iterable[list[tuple[str, Sense]]]) -> list[Bit]:
    """A run that does not fit in what is left of a group starts the next one."""
    bits, index = [], 0
    for run in runs:
        if len(run) > -index % GROUP:
            index += -index % GROUP
        for name, sense in run:
            group, bit = divmod(index, GROUP)
            bits.append(Bit(group + 1, bit + 1, name, *sense, sense.meaning in _INVERTED))
            index += 1
    return bits


def _told_apart(line: Line, rows: list[Row]) -> tuple[Row, ...]:
    """A station and each of its lines may have a 3П. The station's keeps the plain name."""
    owners = [row.object.partition(":")[0] for row in rows]
    uses = Counter(row.name for row in rows)
    at_stations = Counter(r.name for r, at in zip(rows, owners, strict=True) if at in line.stations)
    return tuple(
        row
        if (at_stations if owner in line.stations else uses)[row.name] == 1
        else replace(row, name=f"{row.name} [{owner}]")
        for row, owner in zip(rows, owners, strict=True)
    )
