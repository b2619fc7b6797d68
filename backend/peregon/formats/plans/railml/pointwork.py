"""Builds junctions from the tracks that meet at a point."""

from math import sqrt
from typing import Literal, NamedTuple

from peregon.formats.plans.survey import Junction, JunctionKind, Port, Survey, Track
from peregon.line.objects import Position

Hand = Literal["left", "right"]
Setting = dict[str, Position]  # what one way through a junction needs
HANDS: dict[str, Hand] = {"left": "left", "right": "right"}
OTHER_HAND: dict[str, Hand] = {"left": "right", "right": "left"}
_BETWEEN_BLADES = 10.0  # metres


class Branch(NamedTuple):
    port: Port | None
    hand: Hand | None = None  # seen from the toe
    speed: float | None = None


def curve_speed(radius: float | None) -> float | None:
    """In km/h, at the 0.65 m/s² sideways that a turnout with no cant is run at."""
    return round(3.6 * sqrt(0.65 * abs(radius))) if radius else None


def short_track(survey: Survey, wanted: str, length: float) -> tuple[Port, Port]:
    """One that the file only implies."""
    while wanted in survey.tracks:
        wanted += "_"
    survey.tracks[wanted] = Track(wanted, length)
    return Port(wanted, 0, True), Port(wanted, length, False)


def add_switch(
    survey: Survey, own: str, name: str, toe: Port | None, plus: Port | None, turns: list[Branch]
) -> list[Setting]:
    """The settings for each turn, and last for plus. A three-way switch is two in a row."""
    settings: list[Setting] = []
    straight: Setting = {}
    first, within_track = len(survey.junctions), bool(toe and plus and toe[:2] == plus[:2])
    for count, turn in enumerate(turns, start=1):
        blade = own if count == 1 else f"{own}-{count}"
        ahead, next_toe = plus, toe
        if count < len(turns) and not within_track:
            ahead, next_toe = short_track(survey, f"{blade}+", _BETWEEN_BLADES)
        ports = {k: port for k, port in {"toe": toe, "+": ahead, "-": turn.port}.items() if port}
        called = name if count == 1 or not name else f"{name}-{count}"
        # Junctions at one spot lie in the order of this list, from lower positions to higher.
        survey.junctions.insert(
            first if toe and toe.upwards else len(survey.junctions),
            Junction(blade, "switch", ports, called, turn.speed, turn.hand),
        )
        settings.append(straight | {blade: Position.MINUS})
        straight, toe = straight | {blade: Position.PLUS}, next_toe
    if len(turns) > 1:
        survey.inferred.append(f"{len(turns)} switches in a row for the many-way switch {own}")
    return [*settings, straight]


def add_crossing(
    survey: Survey,
    own: str,
    name: str,
    ports: dict[str, Port | None],
    curves: set[str],
    blades: tuple[str, str] | None = None,
    speed: float | None = None,
) -> None:
    """`curves` holds "a1" if a1 also leads to b2, and "a2" if a2 also leads to b1."""
    kinds: tuple[JunctionKind, ...] = ("crossing", "single_slip", "double_slip")
    blades = blades or (f"{own}a", f"{own}b")
    if curves == {"a2"}:  # our single slip turns from a1, so its sides change places
        ports = {("b" if key[0] == "a" else "a") + key[1]: port for key, port in ports.items()}
        blades = blades[1], blades[0]
    given = {key: port for key, port in ports.items() if port}
    survey.junctions.append(Junction(own, kinds[len(curves)], given, name, speed, blades=blades))
