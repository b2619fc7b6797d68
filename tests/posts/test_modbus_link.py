import asyncio
from dataclasses import replace
from functools import wraps

import pytest
from pymodbus.pdu.bit_message import ReadDiscreteInputsRequest
from pymodbus.pdu.register_message import ReadInputRegistersRequest

from peregon.line.controllers import MOST_BITS, MOST_REGISTERS
from peregon.posts.modbus import link
from peregon.protocol.frames import read_frame
from peregon.protocol.signals.default import default_table
from tests.support.controller import bench, until
from tests.support.lines import line_named

LINE = line_named("loops")
TABLE = default_table(LINE, "a")


def in_a_loop(test):
    @wraps(test)
    def run(**arguments):
        asyncio.run(test(**arguments))

    return run


@pytest.fixture(autouse=True)
def quick_reconnect(monkeypatch):
    monkeypatch.setattr(link, "RECONNECT", 0.02)


def on_write(answer):
    return lambda function, address, count: answer if function == 16 else None


@in_a_loop
async def test_bits_and_registers_become_ordinary_frames():
    async with bench() as rig:
        assert rig.picture.occupied("a:IП") is False
        assert "battery" not in rig.picture.values["a"]
        rig.plc.registers[3] = 264
        rig.plc.set("IП", False)
        await rig.polls(2)
        assert rig.picture.occupied("a:IП") is True
        assert rig.picture.values["a"]["battery"] == 26.4
        assert rig.frames[-1].objects.keys() <= {"a", "a:IП"}
        assert all(read_frame(f.model_dump_json(), LINE, "a") == f for f in rig.frames)
        assert (rig.health.kind, rig.health.up, rig.health.bits) == ("modbus", True, rig.plc.bits)


@in_a_loop
async def test_contradictory_bits_are_unknown_and_named_in_an_alarm():
    async with bench() as rig:
        rig.plc.set("1МК", True)
        await rig.polls(1)
        alarm = rig.district.watch.alarms.listed["contradiction:a:1"]
        assert rig.picture.values["a:1"]["position"] is None
        assert "1ПК=1, 1МК=1" in alarm["message"] and "1ПК=1, 1МК=1" in alarm["message_ru"]
        rig.plc.set("1ПК", False)
        await rig.polls(1)
        assert rig.picture.position("a:1") == "minus"
        assert not rig.district.watch.alarms.is_active(alarm["id"])


@in_a_loop
async def test_commands_are_written_once_each_and_judged_by_the_controller():
    async with bench() as rig:
        rig.plc.verdict = 0
        first, second = rig.throw(), rig.throw("a:2")
        await rig.polls(3)
        assert len(rig.plc.packets) == 1  # the second would overwrite it
        rig.plc.registers[1:3], rig.plc.verdict = [rig.plc.packets[0][0], 1], 2
        await until(lambda: rig.status(second) == "refused")
        assert rig.status(first) == "accepted"
        rig.plc.set("1ПК", False)
        rig.plc.set("1МК", True)
        await rig.polls(2)
        assert (rig.status(first), len(rig.plc.packets)) == ("done", 2)


@in_a_loop
async def test_a_write_with_no_answer_is_sent_once_and_not_refused():
    async with bench(timeout=0.3) as rig:
        rig.plc.meddle = on_write(b"")
        written, queued = rig.throw(), rig.throw("a:2")
        await until(lambda: rig.plc.packets and rig.losses and rig.link.believed.is_set())
        await rig.polls(5)
        assert len(rig.plc.packets) == 1
        assert (rig.status(written), rig.status(queued)) == ("sent", "sent")
        assert rig.health.reconnects >= 1


@in_a_loop
async def test_a_command_is_not_written_once_the_centre_may_no_longer_send():
    async with bench() as rig:
        command = rig.throw()
        rig.switchboard.may_send = lambda telecontrol: False
        await rig.polls(2)
        assert (rig.plc.packets, rig.status(command)) == ([], "refused")


@in_a_loop
async def test_an_expired_command_is_never_written():
    async with bench() as rig:
        command = rig.throw()
        rig.now += LINE.timers.command_expiry
        await rig.polls(2)
        assert (rig.plc.packets, rig.status(command)) == ([], "refused")


@pytest.mark.parametrize(
    ("code", "status"),
    [(1, "refused"), (2, "refused"), (6, "refused"), (4, "sent"), (5, "sent"), (11, "sent")],
)
@in_a_loop
async def test_an_exception_refuses_a_command_only_if_it_cannot_have_been_obeyed(code, status):
    async with bench() as rig:
        rig.plc.meddle = on_write(bytes([0x90, code]))
        command = rig.throw()
        await rig.polls(3)
        assert (rig.status(command), len(rig.plc.packets), rig.losses) == (status, 1, [])
        assert f"exception {code}" in rig.health.last_error


@in_a_loop
async def test_a_plain_controller_has_few_buttons_and_no_verdicts():
    buttons = tuple(key for key in TABLE.telecontrols if key.object != "a:2")
    async with bench(replace(TABLE, telecontrols=buttons, registers=())) as rig:
        taken, lacking = rig.throw(), rig.throw("a:2")
        await until(lambda: rig.status(lacking) == "refused")
        assert "no button 2(МУ)" in rig.commands[lacking]["refusals"][0]["message"]
        assert (rig.status(taken), len(rig.plc.packets)) == ("accepted", 1)


TROUBLES = {
    "frozen": ("life counter", {"alive": False}),
    "blank": ("every telesignal is 0", {"bits": [False] * TABLE.bit_count}),
    "silent": ("no answer", {"meddle": lambda *_: b""}),
    "exception": ("illegal address", {"meddle": lambda function, *_: bytes([function | 128, 2])}),
    "closed": ("holds 8 values", {"meddle": lambda f, *_: b"\2\1\xff" if f == 2 else None}),
}


@pytest.mark.parametrize("cause", TROUBLES)
@in_a_loop
async def test_a_controller_in_trouble_is_unknown_until_it_recovers(cause):
    complaint, trouble = TROUBLES[cause]
    async with bench(timeout=0.5 if cause == "silent" else 5, frozen_after=0.1) as rig:
        sound = {name: getattr(rig.plc, name) for name in trouble}
        vars(rig.plc).update(trouble)
        await until(lambda: rig.losses)
        assert (rig.losses, rig.picture.occupied("a:IП"), rig.health.up) == ([cause], None, False)
        assert complaint in rig.health.last_error
        assert rig.status(rig.order(type="set_route", route="a:Н-3П")) == "refused"
        vars(rig.plc).update(sound)
        await until(lambda: rig.picture.occupied("a:IП") is False)
        assert rig.plc.packets == []


@in_a_loop
async def test_a_controller_that_is_frozen_from_the_start_is_never_believed():
    async with bench(before=lambda plc: setattr(plc, "alive", False), frozen_after=0.1) as rig:
        await until(lambda: rig.health.last_error)
        assert rig.frames == []


@in_a_loop
async def test_it_reconnects_after_the_controller_hangs_up():
    async with bench(timeout=0.5) as rig:
        rig.plc.hang_up()
        await until(lambda: rig.losses and rig.picture.occupied("a:IП") is False)
        assert rig.losses[0] == "closed"


@in_a_loop
async def test_a_large_picture_is_read_within_the_limits_and_never_torn():
    assert MOST_BITS == ReadDiscreteInputsRequest.MAX_COUNT
    assert MOST_REGISTERS == ReadInputRegistersRequest.MAX_COUNT
    moved = {"3П": (250, 8), "IП": (251, 1)}  # the last bit of one read, and the first of the next
    bits = [
        replace(b, group=moved[b.name][0], bit=moved[b.name][1]) if b.name in moved else b
        for b in TABLE.telesignals
    ]
    *registers, one, two = TABLE.registers
    registers += [replace(one, number=125), replace(two, number=126)]
    async with bench(replace(TABLE, telesignals=tuple(bits), registers=tuple(registers))) as rig:
        assert set(rig.plc.requests) == {(4, 0, 125), (4, 125, 1), (2, 0, 2000), (2, 2000, 1)}
        rig.plc.set("IП", False)
        await rig.polls(1)

        def move_between_reads(function, address, count):
            if (function, address) == (2, 2000):
                rig.plc.set("3П", False)
                rig.plc.set("IП", True)

        rig.frames.clear()
        rig.plc.meddle = move_between_reads
        await rig.polls(2)
        # Torn, both would have read free.
        moves = [frame.objects for frame in rig.frames if frame.objects]
        assert moves == [{"a:3П": {"occupied": True}, "a:IП": {"occupied": False}}]
