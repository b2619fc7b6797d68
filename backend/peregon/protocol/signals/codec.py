"""Turns a post's values into bits and registers, and back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from peregon.line.model import Line
from peregon.line.objects import FieldObject, Section, Signal
from peregon.protocol.signals.meanings import ASPECTS, LAMPS, STATES
from peregon.protocol.signals.table import POST, Bit, Register, SignalTable
from peregon.protocol.values import CORE_VALUES, MOST_AXLES, TRAIN_ASPECTS, Aspect, Values

NO_READING = 0x8000
_WORD = 0x10000
_LONGEST_NAMES = 500  # as a frame allows


@dataclass(slots=True)
class Decoded:
    objects: dict[str, Values] = field(default_factory=dict)
    contradictions: dict[str, str] = field(default_factory=dict)  # object → its bits' names
    distrust: str | None = None  # why nothing is believed: `blank` or `unhealthy`


class _Contradiction(Exception):
    def __init__(self, bits: list[Bit]) -> None:
        self.bits = bits


class Codec:
    def __init__(self, line: Line, table: SignalTable) -> None:
        self.table = table
        self._things = [line.objects[object_id] for object_id in line.posts[table.post]]
        self._health = [bit for bit in table.telesignals if bit.object == POST]
        self._readings = [register for register in table.registers if register.object != POST]
        # Each object's bits, by the value that they speak of.
        self._bits: dict[str, dict[str, list[Bit]]] = {thing.id: {} for thing in self._things}
        for bit in table.telesignals:
            if bit.object != POST:
                kind = line.objects[bit.object].kind
                value = "aspect" if bit.meaning in LAMPS else STATES[kind][bit.meaning][0]
                self._bits[bit.object].setdefault(value, []).append(bit)

    def encode(self, objects: Mapping[str, Values]) -> list[bool | None]:
        """The bits as a controller would hold them. None is a spare bit, or an unknown value."""
        bits: list[bool | None] = [None] * self.table.bit_count
        for bit in self._health:
            bits[bit.index] = not bit.inverted
        for thing in self._things:
            values = objects.get(thing.id, {})
            for name, own in self._bits[thing.id].items():
                at_rest = None if name in CORE_VALUES[thing.kind] else name.startswith("feeder")
                if (value := values.get(name, at_rest)) is not None:
                    for bit in own:
                        bits[bit.index] = _holds(thing, bit.meaning, value) != bit.inverted
        return bits

    def encode_registers(self, objects: Mapping[str, Values]) -> list[int]:
        """The controller's own registers are left at 0."""
        registers = [0] * self.table.register_count
        for register in self._readings:
            reading = objects.get(register.object, {}).get(register.meaning)
            count = None if reading is None else round(reading / register.scale)
            fits = count is not None and abs(count) < NO_READING
            registers[register.number - 1] = (count or 0) % _WORD if fits else NO_READING
        return registers

    def decode(self, bits: Sequence[bool | None], registers: Sequence[int] = ()) -> Decoded:
        """Every object of the post. What the bits do not prove is None."""
        decoded = Decoded({t.id: dict.fromkeys(CORE_VALUES[t.kind]) for t in self._things})
        if self.table.telesignals and not any(bits[bit.index] for bit in self.table.telesignals):
            decoded.distrust = "blank"  # as after a reset, or with its inputs unpowered
        elif any(bool(bits[bit.index]) == bit.inverted for bit in self._health):
            decoded.distrust = "unhealthy"
        else:
            for thing in self._things:
                self._decode_object(thing, bits, decoded)
            for register in self._readings if registers else ():
                if (reading := _reading(register, registers[register.number - 1])) is not None:
                    decoded.objects[register.object][register.meaning] = reading
        return decoded

    def _decode_object(
        self, thing: FieldObject, bits: Sequence[bool | None], decoded: Decoded
    ) -> None:
        values, at_odds = decoded.objects[thing.id], []
        if isinstance(thing, Section) and thing.station is None:
            values["locked"] = False  # no route locks the open line
        for name, own in self._bits[thing.id].items():
            values[name] = None
            if all(bits[bit.index] is not None for bit in own):
                up = [bit for bit in own if bits[bit.index] != bit.inverted]
                try:
                    values[name] = _value(thing, name, own, up)
                except _Contradiction as contradiction:
                    at_odds += contradiction.bits
        if at_odds:
            decoded.contradictions[thing.id] = ", ".join(
                f"{bit.name}={int(bool(bits[bit.index]))}" for bit in at_odds
            )[:_LONGEST_NAMES]


def _holds(thing: FieldObject, meaning: str, value: bool | str) -> bool:
    if meaning not in LAMPS:
        return STATES[thing.kind][meaning][1] == value
    if isinstance(thing, Signal) and not thing.governs_trains and value in TRAIN_ASPECTS:
        value = Aspect.WHITE  # it has no other way to say that it is open
    return meaning in ASPECTS[Aspect(str(value))]


def _value(thing: FieldObject, name: str, own: list[Bit], up: list[Bit]) -> bool | str | None:
    if isinstance(thing, Signal) and name == "aspect":
        return _aspect(thing, own, up)
    states = STATES[thing.kind]
    if len(up) == 1:
        return states[up[0].meaning][1]
    if up:
        raise _Contradiction(up)
    if name == "position":
        return "undetected" if len(own) > 1 else None
    if name == "direction":  # neither bit is up while a line is being turned
        return None if len(own) > 1 else "even" if own[0].meaning == "odd" else "odd"
    if len(own) > 1:
        raise _Contradiction(own)
    return not states[own[0].meaning][1]


def _aspect(signal: Signal, own: list[Bit], up: list[Bit]) -> str | None:
    fitted, lit = {bit.meaning for bit in own}, {bit.meaning for bit in up}
    if "calling_on" in lit:  # it is used with the red lamp lit or out
        lit = (lit - {"dark"}) | (fitted & {"stop"})
    if not lit and not shows_opening(signal, fitted):
        return None
    for aspect, lamps in ASPECTS.items():
        if lamps & fitted == lit:
            return aspect.value
    raise _Contradiction(up or own)


def shows_opening(signal: Signal, fitted: set[str]) -> bool:
    """Whether one of these bits must come up when the signal opens."""
    if signal.governs_trains:
        return "train" in fitted or {"yellow", "green"} <= fitted
    return "shunting" in fitted


def _reading(register: Register, count: int) -> float | None:
    if count == NO_READING:
        return None
    reading = (count - _WORD if count > NO_READING else count) * register.scale
    if register.meaning == "hot_axle":
        return round(reading) if 0 <= reading <= MOST_AXLES else None
    return round(float(reading), 6)
