"""The simulator's controllers, as the centre and other people's clients find them."""

import asyncio
import os
import re
import shutil
import socket
import subprocess

import httpx
import pytest
from pymodbus.client import AsyncModbusTcpClient
from websockets.exceptions import InvalidStatus

from peregon.cli.demo_modbus import PatientClock
from peregon.cli.hosting import run
from peregon.cli.loading import load_district
from peregon.example import LINE_FILE
from peregon.line.controllers import Area, Controller
from peregon.posts.modbus.client import Connection, NoAnswer
from peregon.protocol.signals.codec import Codec
from peregon.protocol.signals.default import default_table
from peregon.protocol.training import Fault
from peregon.simulator.link import FieldLink
from peregon.simulator.posts import Posts
from peregon.simulator.railway import Railway
from tests.support.lines import MIDNIGHT, line_named, schedule_of, text_of
from tests.support.lock_step import graph_over_sockets
from tests.support.program import running
from tests.support.server import Server, eventually

TOLERANCE = 1.0  # seconds: one step of the simulator
LINE = line_named("loops")
TABLE = default_table(LINE, "a")
CODEC = Codec(LINE, TABLE)


def test_an_hour_gives_the_same_graph_over_modbus_as_over_websocket(tmp_path):
    line, schedule, _ = load_district(LINE_FILE)
    hour = [MIDNIGHT + minutes * 60 for minutes in (420, 480, 540)]
    expected, _ = run(graph_over_sockets(line, schedule, tmp_path / "w", (), *hour))
    graph, health = run(graph_over_sockets(line, schedule, tmp_path / "m", line.posts, *hour))

    assert {link.kind for link in health.values()} == {"modbus"}
    assert sum(link.commands for link in health.values()) >= 30
    assert len(expected) >= 5 and sum(map(len, expected.values())) >= 20
    assert graph.keys() == expected.keys()
    for number, events in expected.items():
        wanted = [
            (e.station, e.kind, e.track, pytest.approx(e.time, abs=TOLERANCE)) for e in events
        ]
        assert [(e.station, e.kind, e.track, e.time) for e in graph[number]] == wanted


def test_a_fast_clock_waits_for_a_field_that_is_being_polled():
    railway = Railway(LINE, schedule_of(LINE, {}), MIDNIGHT)
    clock = PatientClock(MIDNIGHT, 1000, railway)
    clock.set_going(MIDNIGHT + 60)
    assert clock() == MIDNIGHT + 2
    railway.step(MIDNIGHT + 1)
    assert clock() == MIDNIGHT + 3


def bits_of(railway):
    return list(map(bool, CODEC.encode({i: railway.equipment.values(i) for i in LINE.posts["a"]})))


def serve(story, **settings):
    async def main():
        railway = Railway(LINE, schedule_of(LINE, {}), MIDNIGHT)
        field = FieldLink(Posts(railway), "", "", lambda: MIDNIGHT)
        place = Controller(host="127.0.0.1", **settings).model_copy(update={"port": 0})
        async with field.serving({"a": place}, lambda post: CODEC) as listening:
            await story(railway, field, listening["a"])

    asyncio.run(main())


def test_mbpoll_reads_the_bits_that_the_table_says():
    if not shutil.which("mbpoll"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("mbpoll is not installed")

    def mbpoll(place, kind, first, count):
        options = f"-1 -0 -o 10 -a 7 -p {place.port} -t {kind} -r {first} -c {count} {place.host}"
        done = subprocess.run(["mbpoll", *options.split()], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return [int(value) for value in re.findall(r"^\[\d+\]:\s+(\d+)", done.stdout, re.M)]

    async def story(railway, field, place):
        railway.equipment.force("a:3П", True)
        await field.step(MIDNIGHT + 1)
        bits = []
        while left := min(TABLE.bit_count - len(bits), 125):  # its own limit
            bits += await asyncio.to_thread(mbpoll, place, 1, 21 + len(bits), left)
        named = {bit.name: bits[(bit.group - 1) * 8 + bit.bit - 1] for bit in TABLE.telesignals}
        expected = {"ИСПР": 1, "1ПК": 1, "1МК": 0, "IП": 1, "3П": 0, "1З": 1, "КСН": 0, "1Ф": 1}
        assert {name: named[name] for name in expected} == expected
        assert bits == bits_of(railway)
        volts = await asyncio.to_thread(mbpoll, place, 3, 103, 1)
        assert volts == [round(railway.equipment.values("a")["battery"] * 10)]

    serve(story, unit=7, addresses={"telesignals": 21, "registers": 100})


@pytest.mark.parametrize("area", Area)
def test_telesignals_are_read_from_any_area_until_the_line_is_cut(area):
    async def story(railway, field, place):
        connection = Connection(place, TABLE)
        await connection.open()
        assert await connection.bits() == bits_of(railway)
        assert (await connection.registers())[0] < (await connection.registers())[0]
        railway.faults.set("a", Fault.LINK, True)
        connection._client.ctx.comm_params.timeout_connect = 0.05
        with pytest.raises(NoAnswer, match="no answer"):
            await connection.bits()
        connection.close()

    at = {"telesignals": 205, "registers": 30}
    serve(story, telesignals_in=area, registers_in="holding_registers", addresses=at, most_bits=64)


def test_the_simulator_answers_a_wrong_request_with_an_exception():
    async def story(railway, field, place):
        async with AsyncModbusTcpClient(place.host, port=place.port) as client:
            assert (await client.read_discrete_inputs(5000)).exception_code == 2
            assert (await client.write_registers(1001, [1])).exception_code == 2
            assert (await client.write_register(1000, 1)).exception_code == 1
            await client.write_registers(1000, [9, 1, 0x11, 0])
            assert (await client.read_input_registers(1, count=2)).registers == [9, 3]

    serve(story)


def test_a_polled_post_takes_no_frames_while_its_neighbour_does(tmp_path):
    with socket.socket() as dead:  # bound, so that it is ours, and not listening
        dead.bind(("127.0.0.1", 0))
        posts = f"posts: {{a: {{host: 127.0.0.1, port: {dead.getsockname()[1]}}}}}\nstations:"
        server = Server(line_named("loops", "stations:", posts), f"sqlite:///{tmp_path}/db")
        try:
            server.post("b")
            with pytest.raises(InvalidStatus, match="409"):
                server.post("a")
            frame = {"type": "telesignal", "seq": 1, "full": True, "objects": {}}
            answer = server.client("post").post("/posts/a/frames", json=frame)
            assert (answer.status_code, answer.json()["code"]) == (409, "polled_post")
            assert server.runner.district.situation.picture.online == {"b"}
        finally:
            server.stop()


def test_a_mixed_demo_never_connects_to_the_line_files_address(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as real:
        posts = f"posts: {{a: {{host: 127.0.0.1, port: {real.getsockname()[1]}}}}}\n"
        (tmp_path / "line.yaml").write_text(text_of("loops") + posts, encoding="utf-8")
        arguments = ("demo", "--line", "line.yaml", "--port", 0, "--speed", 20)
        with (
            running(*arguments, cwd=tmp_path, until=r"http://\S+key=\S+") as (_, link),
            httpx.Client(trust_env=False, verify=False) as client,
        ):
            client.get(link)
            origin = link.partition("/enter")[0]
            base = f"{origin}/api/v1/districts/{LINE.id}"
            for station in "ab":
                route = {"type": "set_route", "route": f"{station}:Н-3П"}
                sent = client.post(f"{base}/commands", json=route, headers={"Origin": origin})
                record = f"{base}/commands/{sent.json()['id']}"
                eventually(lambda at=record: client.get(at).json()["status"] == "done")
        real.setblocking(False)
        with pytest.raises(BlockingIOError):
            real.accept()
