"""Imported track plans for the drawing's tests."""

import json
import random

from peregon.formats.plans import line_of
from peregon.formats.plans.railjson import read_railjson
from tests.support.railjson import Infra


def line_from(infra):
    return line_of(read_railjson(json.dumps(infra.document)), "plan").line


def shaped(infra, **shapes):
    for track in infra.document["track_sections"]:
        track["geo"] = {"coordinates": [[x / 1e4, y / 1e4] for x, y in shapes[track["id"]]]}
    return infra


def tangle(seed):
    """Tracks joined at random. The long ones part stations, and the geometry makes no sense."""
    dice, infra, ends, shapes = random.Random(seed), Infra(), [], {}
    for name in (f"T{number}" for number in range(dice.randint(1, 14))):
        length = dice.choice([0, 3, 60, 60, 900, 5000])
        up, down, detectors, buffers = (
            [dice.choice([0, length, length / 2, length / 3]) for _ in range(dice.randint(0, most))]
            for most in (seed % 3, seed % 3, 2 * (seed % 2), 1)
        )
        infra.track(name, length, up=up, down=down, detectors=detectors, buffers=buffers)
        shapes[name] = [(dice.randrange(3), dice.randrange(3)) for _ in range(dice.randrange(4))]
        ends += [f"{name}<", f"{name}>"]
    dice.shuffle(ends)
    kinds = {"link": 2, "point_switch": 3, "crossing": 4}
    kinds |= {"single_slip_switch": 4, "double_slip_switch": 4}
    while len(ends) >= kinds[kind := dice.choice([*kinds, "point_switch", "point_switch"])]:
        infra.switch(f"P{len(ends)}", *(ends.pop() for _ in range(kinds[kind])), kind=kind)
    return line_from(shaped(infra, **shapes))


def ring():
    infra = Infra().track("R", 9000, up=[100, 5000], detectors=[120, 5020])
    return line_from(infra.switch("L", "R<", "R>", kind="link"))


def scissors():
    """Its source has no crossing in it, and calls two of its branches plus."""
    infra = Infra()
    for name in ("W1", "W2", "E1", "E2"):
        infra.track(name, 500, up=[250], detectors=[250])
    for name, length in (("M1", 50), ("M2", 50), ("X1", 55), ("X2", 55)):
        infra.track(name, length, detectors=[25])
    infra.switch("P1", "W1>", "X1<", "M1<").switch("P2", "W2>", "M2<", "X2<")
    return line_from(infra.switch("P3", "E1<", "M1>", "X2>").switch("P4", "E2<", "M2>", "X1>"))


def double_line(hand):
    """Two stations with a halt between them. `hand` is that of each crossover's switches."""
    return f"""
format: 1
id: t
name: T
signal_to_signal: true
stations:
  - name: A
    km: 0
    switches: [P1, P2]
    draw: {{{hand}: [P1, P2]}}
    tracks:
      - [boundary, O1П 900, O1>, P1.toe]
      - [boundary, E1П 900, P2.+]
      - [P1.-, P2.-]
      - [P1.+, O2П 900, O2>, O6П 900, odd]
      - [P2.toe, <E1, E2П 900, even]
  - name: Halt
    km: 3
    tracks:
      - [even_in, E6П 900, <E2, E3П 900, even]
      - [odd_in, O3П 900, O3>, O7П 900, odd]
    receiving: [O3П, E3П]
  - name: B
    km: 6
    switches: [P3, P4]
    tracks:
      - [odd_in, O4П 900, O4>, P3.toe]
      - [P3.+, O5П 900, O5>, O8П 900, boundary]
      - [P3.-, <E5, 3П 900, P4.-]
      - [even_in, E7П 900, <E3, E4П 900, P4.+]
      - [P4.toe, <E4, E5П 900, boundary]
    receiving: [3П]
joins:
  - [A.odd, Halt.odd_in]
  - [A.even, Halt.even_in]
  - [Halt.odd, B.odd_in]
  - [Halt.even, B.even_in]
"""


JUNCTION = """
format: 1
id: t
name: T
signal_to_signal: true
stations:
  - name: Fork
    km: 0
    switches: [P1]
    tracks:
      - [boundary, AП 900, S1>, P1.toe]
      - [P1.+, BП 900, main]
      - [P1.-, CП 900, branch]
  - name: Main
    km: 3
    tracks:
      - [west, S2>, DП 900, buffer]
  - name: Branch
    km: 4
    tracks:
      - [west, EП 900, S3>, FП 100, buffer]
joins:
  - [Fork.main, Main.west]
  - [Fork.branch, Branch.west]
"""
