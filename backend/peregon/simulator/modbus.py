"""Serves simulated controllers over Modbus TCP."""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from typing import Any, cast

from pymodbus.constants import ExcCodes
from pymodbus.exceptions import NoSuchIdException
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from peregon.errors import Explained
from peregon.line.controllers import Area, Controller
from peregon.protocol.signals.packet import LONGEST_PACKET
from peregon.simulator.controller import SimulatedController

_WRITE_REGISTERS = 16
_READS = {
    1: Area.COILS,
    2: Area.DISCRETE_INPUTS,
    3: Area.HOLDING_REGISTERS,
    4: Area.INPUT_REGISTERS,
}

logging.getLogger("pymodbus").setLevel(logging.CRITICAL)


class CannotListen(Explained):
    pass


@asynccontextmanager
async def serve_controllers(
    controllers: Mapping[str, SimulatedController],
    places: Mapping[str, Controller],
    is_cut_off: Callable[[str], bool],
) -> AsyncIterator[dict[str, Controller]]:
    """Gives where each one listens. Port 0 is a free one for each; on any other, units share it."""
    sockets: dict[tuple[str, int, str], dict[int, str]] = {}
    for post, place in places.items():
        units = sockets.setdefault((place.host, place.port, "" if place.port else post), {})
        if (other := units.setdefault(place.unit, post)) != post:
            raise CannotListen(
                f"posts {other} and {post} would both be at {place.address}; "
                "give them different ports or units"
            )
    listening: dict[str, Controller] = {}
    async with AsyncExitStack() as servers:
        for (host, port, _), units in sockets.items():
            devices = [
                _Unit(controllers[p], places[p], is_cut_off).device() for p in units.values()
            ]
            server = ModbusTcpServer(devices, address=(host, port), ignore_missing_devices=True)
            if not await server.listen():
                raise CannotListen(
                    f"cannot listen on {host}:{port} for post {', '.join(units.values())}: "
                    "the port is in use or needs root, or the address is not this machine's"
                )
            servers.push_async_callback(server.shutdown)
            bound = cast(asyncio.Server, server.transport).sockets[0].getsockname()[1]
            listening |= {p: places[p].model_copy(update={"port": bound}) for p in units.values()}
        yield listening


class _Unit:
    def __init__(
        self, controller: SimulatedController, place: Controller, is_cut_off: Callable[[str], bool]
    ) -> None:
        self._controller, self._place, self._is_cut_off = controller, place, is_cut_off

    def device(self) -> SimDevice:
        table, place = self._controller.table, self._place
        blocks: dict[Area, list[SimData]] = {area: [] for area in _READS.values()}
        cells = -(-table.bit_count // place.telesignals_in.width)
        for area, address, size in (
            (place.telesignals_in, place.addresses.telesignals, cells),
            (Area(place.registers_in), place.addresses.registers, table.register_count),
            (Area.HOLDING_REGISTERS, place.addresses.commands, LONGEST_PACKET),
        ):
            blocks[area] += [_block(area, address, size)] if size else []
        # pymodbus wants something in each of the four areas.
        coils, inputs, holding, readings = (
            found or [_block(area, 0, 1)] for area, found in blocks.items()
        )
        return SimDevice(place.unit, (coils, inputs, holding, readings), action=self._act)

    async def _act(
        self, function: int, first: int, address: int, _: int, words: list[int], written: Any
    ) -> ExcCodes | None:
        """Called before each request. `words` is the whole area, from word number `first`."""
        place, area = self._place, _READS.get(function)
        if self._is_cut_off(self._controller.table.post):
            raise NoSuchIdException("cut off")  # so nothing is answered
        if area is None:
            if function != _WRITE_REGISTERS:
                return ExcCodes.ILLEGAL_FUNCTION
            if address != place.addresses.commands:
                return ExcCodes.ILLEGAL_ADDRESS
            self._controller.obey(written)
        if area is place.telesignals_in:
            at = place.addresses.telesignals * area.width - first * 16
            _put(words, at // 16, _packed([False] * (at % 16) + self._controller.bits()))
        if area == place.registers_in:
            _put(words, place.addresses.registers - first, self._controller.registers())
        return None


def _block(area: Area, address: int, size: int) -> SimData:
    if area.holds_bits:
        return SimData(address, values=[False] * size, datatype=DataType.BITS)
    return SimData(address, values=[0] * size, datatype=DataType.REGISTERS)


def _packed(bits: Sequence[bool]) -> list[int]:
    words = [0] * -(-len(bits) // 16)
    for index, bit in enumerate(bits):
        if bit:
            words[index >> 4] |= 1 << (index & 15)
    return words


def _put(words: list[int], at: int, values: list[int]) -> None:
    words[at : at + len(values)] = values
