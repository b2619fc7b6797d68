"""A controller that speaks Modbus TCP without pymodbus, and can misbehave; and a centre for it."""

import asyncio
import struct
import time
from contextlib import asynccontextmanager

from peregon.district.district import District
from peregon.line.controllers import Controller
from peregon.posts.modbus.link import ModbusLink
from peregon.posts.switchboard import Switchboard
from peregon.protocol.commands import COMMANDS
from peregon.protocol.roles import Principal, Role
from peregon.protocol.signals.codec import Codec
from peregon.protocol.signals.default import default_table
from peregon.simulator.equipment import Equipment
from tests.support.lines import MIDNIGHT, line_named, schedule_of


async def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        await asyncio.sleep(0.005)


def resting(line, post):
    equipment = Equipment(line)
    return {object_id: equipment.values(object_id) for object_id in line.posts[post]}


class Plc:
    def __init__(self, line, codec):
        values = resting(line, codec.table.post)
        self.table, self.own = codec.table, codec.table.own_registers
        self.bits = list(map(bool, codec.encode(values)))
        self.registers = codec.encode_registers(values)
        self.alive, self.verdict = True, 1
        self.requests, self.packets, self.connections = [], [], []
        # Gives None for the usual answer, b"" for none, or the answer.
        self.meddle = lambda function, address, count: None

    def set(self, name, level):
        self.bits[next(bit.index for bit in self.table.telesignals if bit.name == name)] = level

    def hang_up(self):
        for writer in self.connections:
            writer.close()

    async def talk(self, reader, writer):
        self.connections.append(writer)
        try:
            while True:
                transaction, _, length, unit = struct.unpack(">HHHB", await reader.readexactly(7))
                if answer := self._answer(await reader.readexactly(length - 1)):
                    head = struct.pack(">HHHB", transaction, 0, len(answer) + 1, unit)
                    writer.write(head + answer)
        except (asyncio.IncompleteReadError, ConnectionError):
            writer.close()

    def _answer(self, request):
        function, address, count = asked = struct.unpack(">BHH", request[:5])
        self.requests.append(asked)
        if function == 16:
            self.packets.append(list(struct.unpack(f">{count}H", request[6:])))
        if (answer := self.meddle(*asked)) is not None:
            return answer
        if function == 16:
            if self.verdict and "verdict" in self.own:
                self.registers[self.own["answered"]] = self.packets[-1][0]
                self.registers[self.own["verdict"]] = self.verdict
            return request[:5]
        if function == 2:
            number = sum(bit << i for i, bit in enumerate(self.bits[address : address + count]))
            data = number.to_bytes(-(-count // 8), "little")
        else:
            if self.alive and "life" in self.own:
                self.registers[self.own["life"]] += 1
            data = struct.pack(f">{count}H", *self.registers[address : address + count])
        return bytes([function, len(data)]) + data


class Bench:
    """A real district and switchboard, with no store between them."""

    def __init__(self, line, codec):
        self.now, self.plc = MIDNIGHT, Plc(line, codec)
        self.district = District(line, schedule_of(line, {}), self.now)
        self.switchboard = Switchboard(line, self)
        self.health, self.picture = self.switchboard.health["a"], self.district.situation.picture
        self.frames, self.losses, self.commands = [], [], {}

    def receive(self, post, frame, author):
        self.frames.append(frame)
        return self._keep(self.district.receive(post, frame, self.now)).wants_refresh, None

    def lose_post(self, post, cause):
        self.losses.append(cause)
        self._keep(self.district.lose_post(post, cause, self.now))

    def order(self, **command):
        who = Principal("dispatcher", Role.DISPATCHER)
        outcome = self._keep(self.district.submit(COMMANDS.validate_python(command), who, self.now))
        for post, telecontrol in outcome.telecontrols:
            self.switchboard.links[post].send(telecontrol)
        return outcome.commands[0]["id"]

    def throw(self, switch="a:1"):
        command = self.order(type="throw_switch", switch=switch, position="minus")
        assert self.status(command) == "sent", self.commands[command]
        return command

    def status(self, command):
        return self.commands[command]["status"]

    async def polls(self, count):
        for _ in range(count):
            await self.link.catch_up()

    def _keep(self, outcome):
        self.commands |= {command["id"]: command for command in outcome.commands}
        return outcome


@asynccontextmanager
async def bench(table=None, before=None, **settings):
    line = line_named("loops")
    codec = Codec(line, table or default_table(line, "a"))
    rig = Bench(line, codec)
    async with await asyncio.start_server(rig.plc.talk, "127.0.0.1", 0) as server:
        port = server.sockets[0].getsockname()[1]
        controller = Controller(host="127.0.0.1", port=port, poll=0.02, **settings)
        rig.link = ModbusLink(line, controller, codec, rig.switchboard, lambda: rig.now)
        if before:
            before(rig.plc)
        task = asyncio.create_task(rig.link.run())
        try:
            if not before:
                await until(rig.link.believed.is_set)
            yield rig
            assert not task.done(), task.exception()
        finally:
            task.cancel()
            await asyncio.wait([task])
            rig.plc.hang_up()
            await asyncio.sleep(0.01)
