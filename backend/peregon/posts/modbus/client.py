"""One connection to a controller. It never repeats a request, and never reconnects."""

import asyncio
import logging
from collections.abc import Callable, Coroutine, Iterable
from typing import Any

from pymodbus.client import AsyncModbusTcpClient
from pymodbus.exceptions import ConnectionException, ModbusException
from pymodbus.pdu import ModbusPDU

from peregon.line.controllers import Area, Controller
from peregon.protocol.signals.table import SignalTable

_PASSES = 5  # over a picture that needs several reads, before this poll is given up
_EXCEPTIONS = {
    1: "illegal function",
    2: "illegal address",
    3: "illegal value",
    4: "device failure",
    5: "acknowledged",
    6: "device busy",
    7: "negative acknowledgement",
    8: "memory parity error",
    10: "gateway has no path",
    11: "no answer behind the gateway",
}
_NOT_CARRIED_OUT = (1, 2, 3, 6, 7, 10)  # after the others, a write may have taken effect

# It would log every failed try. The link says each thing once.
logging.getLogger("pymodbus").setLevel(logging.CRITICAL)


class NoAnswer(Exception):
    """The connection is of no more use. `cause` is for the journal."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(message)
        self.cause = cause


class ExceptionReply(Exception):
    def __init__(self, code: int, request: str) -> None:
        super().__init__(f"{request}: exception {code} ({_EXCEPTIONS.get(code, 'not standard')})")
        self.is_refusal = code in _NOT_CARRIED_OUT


def spans(used: Iterable[int], limit: int) -> list[range]:
    """The fewest reads that cover these offsets."""
    found: list[range] = []
    for offset in sorted(used):
        start = found.pop().start if found and offset - found[-1].start < limit else offset
        found.append(range(start, offset + 1))
    return found


class Connection:
    def __init__(self, controller: Controller, table: SignalTable) -> None:
        self._controller, self._table = controller, table
        self._client = AsyncModbusTcpClient(
            controller.host,
            port=controller.port,
            timeout=controller.timeout,
            retries=0,
            reconnect_delay=0,
        )
        area = controller.telesignals_in
        limit = controller.most_bits if area.holds_bits else controller.most_registers
        self._bit_spans = spans((bit.index // area.width for bit in table.telesignals), limit)
        numbers = (register.number - 1 for register in table.registers)
        self._register_spans = spans(numbers, controller.most_registers)
        self._settled: list[int] | None = None

    async def open(self) -> None:
        try:
            connected = await self._client.connect()
        except UnicodeError:  # a host name that cannot be looked up
            connected = False
        _heed_cancelling()
        if not connected:
            raise NoAnswer("closed", f"cannot connect to {self._controller.address}")

    def close(self) -> None:
        self._client.close()

    async def registers(self) -> list[int]:
        area, base = Area(self._controller.registers_in), self._controller.addresses.registers
        return await self._read(area, base, self._register_spans)

    async def bits(self) -> list[bool] | None:
        """The telesignals as they all stood at one moment, or None if they would not keep still."""
        area, base = self._controller.telesignals_in, self._controller.addresses.telesignals
        earlier = self._settled
        for _ in range(_PASSES):
            read = await self._read(area, base, self._bit_spans)
            # Two passes that agree cannot have had a change fall between their reads.
            if len(self._bit_spans) == 1 or read == earlier:
                self._settled = read
                if not area.holds_bits:
                    read = [word >> place & 1 for word in read for place in range(area.width)]
                return list(map(bool, read[: self._table.bit_count]))
            earlier = read
        return None

    async def write(self, words: list[int]) -> None:
        address, unit = self._controller.addresses.commands, self._controller.unit
        await self._ask(
            f"writing holding_registers from {address}",
            lambda: self._client.write_registers(address, words, device_id=unit),
        )

    async def _read(self, area: Area, base: int, parts: list[range]) -> list[int]:
        values = [0] * (parts[-1].stop if parts else 0)
        for part in parts:
            values[part.start : part.stop] = await self._read_once(
                area, base + part.start, len(part)
            )
        return values

    async def _read_once(self, area: Area, address: int, count: int) -> list[int]:
        read, unit = getattr(self._client, f"read_{area}"), self._controller.unit
        request = f"reading {area} {address} to {address + count - 1}"
        reply = await self._ask(request, lambda: read(address, count=count, device_id=unit))
        values: list[int] = [*(reply.bits if area.holds_bits else reply.registers)]
        if len(values) != (count + -count % 8 if area.holds_bits else count):
            raise NoAnswer("closed", f"{request}: the answer holds {len(values)} values")
        return values[:count]

    async def _ask(self, request: str, send: Callable[[], Any]) -> ModbusPDU:
        try:
            asking: Coroutine[Any, Any, ModbusPDU] = send()
            reply = await asking
        except ModbusException as error:
            if isinstance(error, ConnectionException) or not self._client.connected:
                raise NoAnswer("closed", f"{request}: the connection closed") from error
            seconds = self._controller.timeout
            raise NoAnswer("silent", f"{request}: no answer in {seconds:g} s") from error
        finally:
            _heed_cancelling()
        if reply.isError():
            raise ExceptionReply(reply.exception_code, request)
        return reply


def _heed_cancelling() -> None:
    """Before Python 3.12, `wait_for` swallows a cancellation that comes with its answer."""
    if (task := asyncio.current_task()) and task.cancelling():
        raise asyncio.CancelledError
