"""Awkward track plans for the drawing's tests."""

import random
import re

from peregon.line.file.faults import LineFileError
from peregon.line.file.reader import parse_line

HEAD = "format: 1\nid: t\nname: T\nstations:\n"

BALLOON = f"""{HEAD}
  - name: Петля
    km: 0
    switches: [1]
    tracks:
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1500, Н1>, 1.-]
lines:
  - {{from: boundary, to: Петля.west, blocks: 1}}
"""

LONE = f"""{HEAD}
  - name: Остров
    km: 0
    switches: [1]
    tracks:
      - [buffer, 1Т 300, М1>, 1.toe]
      - [1.+, <М2, 2Т 300, buffer]
      - [trap, 1.-]
"""

# The second station holds its main tracks apart, with a track between them.
MIDDLE_TRACK = f"""{HEAD}
  - name: А
    km: 0
    tracks:
      - [west1, Н>, IП 900, Н1>, ЧДП 100, <ЧД, east1]
      - [west2, НД>, НДП 100, <Ч2, IIП 900, <Ч, east2]
  - name: Б
    km: 9
    switches: [1, 2]
    draw: {{tracks: [IIП, 3П, IП]}}
    tracks:
      - [west1, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 900, buffer]
      - [1.-, <Ч3, 3П 900, 2.-]
      - [west2, НД>, НДП 100, <Ч2, IIП 900, 2.+]
      - [2.toe, 4Т 100, buffer]
lines:
  - {{from: boundary, to: А.west, tracks: 2, blocks: 2}}
  - {{from: А.east, to: Б.west, tracks: 2, blocks: 3}}
"""

LOOP = """
    switches: [1, 2]
    tracks:
      - [west, Н>, НП 300, 1.toe]
      - [1.+, <Ч1, IП 1050, Н1>, 2.+]
      - [1.-, <Ч3, 3П 1050, Н3>, 2.-]
      - [2.toe, ЧП 300, <Ч, east]
"""


def loops(count, hints="{}", ring=False):
    stations = "".join(
        f"  - name: s{n}\n    km: {9 * n}\n    draw: {hints}{LOOP}" for n in range(count)
    )
    links = [(f"s{n}.east", f"s{n + 1}.west") for n in range(count - 1)]
    last = f"s{count - 1}.east"
    links += [(last, "s0.west")] if ring else [("boundary", "s0.west"), (last, "boundary")]
    lines = "".join(f"  - {{from: {a}, to: {b}, blocks: [1500, 1500]}}\n" for a, b in links)
    return f"{HEAD}{stations}lines:\n{lines}"


def _station(switches, tracks, more=""):
    rows = "".join(f"      - [{', '.join(track)}]\n" for track in tracks)
    names = ", ".join(map(str, switches))
    return parse_line(
        f"{HEAD}  - name: Ст\n    km: 0\n    switches: [{names}]\n{more}    tracks:\n{rows}"
    )


def tangle(seed):
    """Ports joined at random: loops, rings and crossings that nobody would build."""
    dice = random.Random(seed)
    count = dice.randint(1, 9)
    ports = [f"{n}.{port}" for n in range(1, count + 1) for port in ("toe", "+", "-")]
    ports += [f"{name}.{port}" for name in "СГ" for port in ("a1", "a2", "b1", "b2")]
    ports += ["buffer"] * (2 + len(ports) % 2)
    dice.shuffle(ports)
    tracks = []
    for n, (a, b) in enumerate(zip(ports[::2], ports[1::2], strict=True), start=1):
        plain = "buffer" in (a, b) or dice.random() < 0.4
        signal = [f"М{n}>"] if plain and b != "buffer" else []
        tracks.append([a, *([f"{n}Т 300"] if plain else []), *signal, b])
    more = "    slips: [{name: С, switches: [21, 22]}]\n    crossings: [Г]\n"
    while True:
        try:
            return _station([*range(1, count + 1), 21, 22], tracks, more)
        except LineFileError as error:  # a signal that faces into a ring has no route
            routeless = {f"{name}>" for name in re.findall(r"signal (М\d+)", str(error))}
            assert routeless, error
            tracks = [[item for item in track if item not in routeless] for track in tracks]


def yard(seed, switches):
    """A station grown from left to right with no crossing in it, written in shuffled order."""
    dice = random.Random(seed)
    open_ends, tracks = ["buffer"], []

    def close(index, port):
        start = open_ends[index]
        plain = "buffer" in (start, port) or dice.random() < 0.3
        track = [start, *([f"{len(tracks) + 1}Т 500"] if plain else []), port]
        tracks.append(track[::-1] if dice.random() < 0.5 else track)

    for n in range(1, switches + 1):
        index = dice.randrange(len(open_ends))
        legs = dice.sample([f"{n}.+", f"{n}.-"], 2)
        if index and dice.random() < (0.25 if n < switches / 2 else 0.75):
            close(index - 1, legs[0])
            close(index, legs[1])
            open_ends[index - 1 : index + 1] = [f"{n}.toe"]
        else:
            close(index, f"{n}.toe")
            open_ends[index : index + 1] = legs
    for index in range(len(open_ends)):
        close(index, "buffer")
    dice.shuffle(tracks)
    return _station(range(1, switches + 1), tracks)
