"""Where the controller of a post that is polled over Modbus TCP is found."""

from enum import StrEnum
from typing import Annotated, Literal

from pydantic import Field

from peregon.line.norms import DECIMAL_COMMA, FileModel

# The protocol's limits on one read.
MOST_BITS = 2000
MOST_REGISTERS = 125

Address = Annotated[int, Field(ge=0, le=0xFFFF)]


class Area(StrEnum):
    COILS = "coils"
    DISCRETE_INPUTS = "discrete_inputs"
    HOLDING_REGISTERS = "holding_registers"
    INPUT_REGISTERS = "input_registers"

    @property
    def holds_bits(self) -> bool:
        return self in (Area.COILS, Area.DISCRETE_INPUTS)

    @property
    def width(self) -> int:
        """The bits at one address."""
        return 1 if self.holds_bits else 16


class Addresses(FileModel):
    """As they go on the wire, counted from 0."""

    telesignals: Address = 0
    """Of group 1, bit 1."""
    registers: Address = 0
    """Of register 1."""
    commands: Address = 1000
    """Of the holding registers that take a command's packet."""


class Controller(FileModel):
    host: Annotated[str, Field(pattern=r"^[\w:][\w.:%-]*$", max_length=253)]
    """A name or an IP address."""
    port: Annotated[int, Field(ge=1, le=0xFFFF)] = 502
    unit: Annotated[int, Field(ge=1, le=255)] = 1
    table: Annotated[str, Field(pattern=r"^[^\x00]+$")] | None = None
    """A signal table in CSV or XLSX, relative to this file; by default the generated one."""
    addresses: Addresses = Addresses()
    telesignals_in: Area = Area.DISCRETE_INPUTS
    """A register holds two groups, the first in its low byte."""
    registers_in: Literal["input_registers", "holding_registers"] = "input_registers"
    poll: Annotated[float, Field(ge=0.02, le=2), DECIMAL_COMMA] = 0.25
    """Seconds between polls."""
    timeout: Annotated[float, Field(ge=0.1, le=30), DECIMAL_COMMA] = 2
    """Seconds to wait for an answer."""
    frozen_after: Annotated[float, Field(ge=0.1, le=60), DECIMAL_COMMA] = 5
    """Seconds for which the life counter may stand still."""
    most_bits: Annotated[int, Field(ge=8, le=MOST_BITS)] = MOST_BITS
    """In one read, for a controller that takes fewer than the protocol allows."""
    most_registers: Annotated[int, Field(ge=1, le=MOST_REGISTERS)] = MOST_REGISTERS

    @property
    def address(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{host}:{self.port}, unit {self.unit}"
