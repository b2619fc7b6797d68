import typing
from dataclasses import replace

import pytest

from peregon.protocol.commands import ArtificialRelease, FieldCommand, SetRoute
from peregon.protocol.signals.buttons import Buttons
from peregon.protocol.signals.codec import Codec
from peregon.protocol.signals.default import default_table
from peregon.protocol.signals.meanings import READINGS, STATES
from peregon.protocol.signals.packet import Packets, Verdict, checksum
from peregon.protocol.signals.table import Bit, SignalTable
from peregon.protocol.values import VALIDATORS, Aspect
from tests.support.controller import resting
from tests.support.lines import line_named

LINES = ("demo", "branch", "junction", "plain", "reference")
LINE = line_named("loops")
TABLE = default_table(LINE, "a")


def read(rows, *levels):
    """Decodes a table of a healthy bit and these (object, meaning) rows."""
    bits = [Bit(i + 1, 1, meaning, it, meaning) for i, (it, meaning) in enumerate(rows, 1)]
    table = SignalTable("a", (Bit(1, 1, "ok", "", "healthy"), *bits), (), ())
    raw = [bool(level) for level in (1, *levels) for _ in range(8)]
    return Codec(LINE, table).decode(raw)


def test_the_default_table_has_the_customary_names():
    names = {row.name for row in TABLE.telesignals + TABLE.telecontrols}
    assert {"1ПК", "1МК", "1СП", "1З", "1РИ", "КСЧ1", "АЧ1", "НПС", "РР"} <= names
    assert {"Н(КН)", "1(ПУ)", "1(МУ)", "1(ПУВК)", "1СП(ИР)", "ВОГ"} <= names


def test_every_value_of_the_protocol_has_a_bit_or_a_register():
    for kind, validator in VALIDATORS.items():
        told = {value for value, _ in STATES[kind].values()} | set(READINGS.get(kind, ()))
        assert set(validator.json_schema()["properties"]) - {"aspect"} == told


@pytest.mark.parametrize("name", LINES)
def test_every_state_survives_the_bits(name):
    line = line_named(name)
    for post in line.posts:
        table = default_table(line, post)
        codec, rest = Codec(line, table), resting(line, post)
        for rows in (table.telesignals, table.telecontrols):
            assert len({b.index for b in rows}) == len({b.name for b in rows}) == len(rows)
        for turn in range(6):
            values = {i: dict(own) for i, own in rest.items()}
            for object_id, own in values.items():
                states = STATES[line.objects[object_id].kind]
                words = [b.meaning for b in table.telesignals if b.object == object_id]
                if words := [word for word in words if word in states]:
                    own.update([states[words[turn % len(words)]]])
            for register in table.registers[3:]:
                values[register.object][register.meaning] = turn * 7 * register.scale // 0.01 / 100
            decoded = codec.decode(codec.encode(values), codec.encode_registers(values))
            for object_id, own in values.items():
                got = {name: decoded.objects[object_id][name] for name in own}
                assert got == pytest.approx(own, abs=0.011)


def test_every_aspect_survives_the_bits():
    codec = Codec(LINE, TABLE)
    for aspect in Aspect:
        bits = codec.encode({"a:Н": {"aspect": aspect.value}})
        assert codec.decode(bits).objects["a:Н"]["aspect"] == aspect


def test_every_command_survives_its_packet():
    kinds = set()
    for line in map(line_named, LINES):
        routes = set()
        for post in line.posts:
            packets = Packets(line, default_table(line, post))
            offered = [command for _, command in Buttons(line, post)._offered()]
            assert [packets.read(packets.write(7, command)) for command in offered] == offered
            routes |= {command.route for command in offered if isinstance(command, SetRoute)}
            kinds |= set(map(type, offered))
        assert routes == set(line.routes)
    assert kinds == set(typing.get_args(FieldCommand))


def test_a_route_is_start_and_end_in_one_checked_packet():
    packets, codes = (
        Packets(LINE, TABLE),
        {k.name: k.group * 16 + k.bit for k in TABLE.telecontrols},
    )
    words = packets.write(7, SetRoute(route="a:Н-IП"))
    assert words[:-1] == [7, 2, codes["Н(КН)"], codes["Ч1(КН)"]]
    assert checksum([0x3132, 0x3334, 0x3536, 0x3738]) == 0xA12B  # of "12345678"
    for index in range(len(words)):
        for bit in range(16):
            damaged = [*words[:index], words[index] ^ 1 << bit, *words[index + 1 :]]
            assert packets.read(damaged) is Verdict.DAMAGED
    start_alone = [7, 1, codes["Н(КН)"]]
    assert packets.read([*start_alone, checksum(start_alone)]) is Verdict.UNKNOWN
    release = ArtificialRelease(sections=("a:1СП", "a:IП"), reason="stuck")
    assert packets.read(packets.write(8, release)).sections == release.sections


@pytest.mark.parametrize("inverted", [False, True])
def test_all_zeros_are_never_free_or_clear(inverted):
    bits = tuple(replace(b, inverted=inverted) for b in TABLE.telesignals if b.object)
    decoded = Codec(LINE, replace(TABLE, telesignals=bits)).decode([False] * TABLE.bit_count)
    assert decoded.distrust == "blank"
    assert {value for own in decoded.objects.values() for value in own.values()} == {None}


def test_an_unhealthy_controller_is_not_believed():
    codec = Codec(LINE, TABLE)
    decoded = codec.decode([False, *codec.encode(resting(LINE, "a"))[1:]])
    assert (decoded.distrust, decoded.objects["a:IП"]["occupied"]) == ("unhealthy", None)


@pytest.mark.parametrize(
    ("it", "levels", "value", "expected", "contradicts"),
    [
        ("a:IП", {}, "occupied", None, False),
        ("a:IП", {"free": 1}, "locked", None, False),
        ("a:IП", {"occupied": 0}, "occupied", False, False),
        ("a:IП", {"free": 1, "occupied": 1}, "occupied", None, True),
        ("a:IП", {"free": 0, "occupied": 0}, "occupied", None, True),
        ("a:1", {"plus": 0, "minus": 0}, "position", "undetected", False),
        ("a:1", {"plus": 0}, "position", None, False),
        ("a:Н", {"train": 1}, "aspect", "yellow", False),
        ("a:Н", {"train": 0}, "aspect", "stop", False),
        ("a:Н", {"train": 1, "green": 1}, "aspect", "green", False),
        ("a:Н", {"train": 0, "stop": 0}, "aspect", "dark", False),
        ("a:Н", {"calling_on": 0}, "aspect", None, False),
        ("a:Н", {"train": 0, "calling_on": 1, "dark": 1}, "aspect", "calling_on", False),
        ("a:Н", {"train": 1, "shunting": 1}, "aspect", None, True),
        ("a:Н", {"train": 0, "green": 1}, "aspect", None, True),
        ("a:Н", {"train": 1, "stop": 1}, "aspect", None, True),
    ],
)
def test_a_table_with_only_some_bits(it, levels, value, expected, contradicts):
    decoded = read([(it, meaning) for meaning in levels], *levels.values())
    assert (decoded.objects[it][value], it in decoded.contradictions) == (expected, contradicts)
