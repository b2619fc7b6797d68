"""The links to the field, as a maintainer looks at them."""

import asyncio
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated
from weakref import WeakKeyDictionary

from fastapi import APIRouter, Depends, HTTPException

from peregon.api.access import Runner, may_watch
from peregon.api.link_views import (
    BitEntry,
    LinkDetail,
    LinksView,
    LinkView,
    PassedFrame,
    RegisterEntry,
    SignalTableView,
)
from peregon.api.problems import documented
from peregon.centre.runner import DistrictRunner
from peregon.posts.health import LinkHealth, Passed
from peregon.protocol.frames import Telecontrol
from peregon.protocol.signals.buttons import Buttons
from peregon.protocol.signals.codec import Codec, Decoded
from peregon.protocol.signals.table import POST, Bit, Register, Sense
from peregon.protocol.times import to_text
from peregon.protocol.values import Values

router = APIRouter(
    prefix="/districts/{district}/links",
    tags=["links"],
    responses=documented(401, 403, 404, 422),
    dependencies=[Depends(may_watch)],
)

_DIGITS = {True: "1", False: "0", None: "-"}


@dataclass(frozen=True, slots=True)
class Wiring:
    codec: Codec
    buttons: Buttons
    places: dict[Sense, int]  # on the telecontrol grid


_wirings: WeakKeyDictionary[DistrictRunner, dict[str, Wiring]] = WeakKeyDictionary()


async def _wiring(post: str, runner: Runner) -> Wiring:
    def work_out() -> Wiring:
        codec = runner.tables.codec(post)
        places = {bit.sense: bit.index for bit in codec.table.telecontrols}
        return Wiring(codec, Buttons(runner.line, post), places)

    if post not in runner.line.posts:
        raise HTTPException(404, f"there is no post '{post}' in this district")
    known = _wirings.setdefault(runner, {})
    if post not in known:
        known[post] = await asyncio.to_thread(work_out)
    return known[post]


TheWiring = Annotated[Wiring, Depends(_wiring)]


@router.get("")
async def links(runner: Runner) -> LinksView:
    """The health of each post's link."""
    views = [_view(post, health) for post, health in runner.switchboard.health.items()]
    return LinksView(time=to_text(time.time()), links=views)


@router.get("/{post}/table")
async def signal_table(wiring: TheWiring) -> SignalTableView:
    """What each of a post's bits, buttons and registers means."""
    table = wiring.codec.table
    return SignalTableView(
        telesignals=[_entry(bit) for bit in table.telesignals],
        telecontrols=[_entry(bit) for bit in table.telecontrols],
        registers=[
            RegisterEntry(number=r.number, name=r.name, object=r.object or None, meaning=r.meaning)
            for r in table.registers
        ],
    )


@router.get("/{post}")
async def link(post: str, runner: Runner, wiring: TheWiring) -> LinkDetail:
    """One link's bits, measurements and recent frames."""
    health, codec = runner.switchboard.health[post], wiring.codec
    bits: list[bool | None] = [None] * codec.table.bit_count
    decoded = Decoded()
    if health.bits is not None:
        bits, decoded = [*health.bits], codec.decode(health.bits, health.registers or ())
    elif health.up and post in runner.district.situation.picture.online:
        decoded = Decoded(runner.district.situation.picture.values)
        bits = codec.encode(decoded.objects)
    return LinkDetail(
        **_view(post, health),
        polled=health.kind == "modbus",
        bits="".join(_DIGITS[bit] for bit in bits),
        contradictory=[
            bit.index
            for bit in codec.table.telesignals
            if f", {bit.name}=" in f", {decoded.contradictions.get(bit.object, '')}"
        ],
        distrust=decoded.distrust,
        readings=[_reading(r, health, decoded.objects) for r in codec.table.registers],
        recent=[_frame(passed, wiring) for passed in reversed(health.recent)],
    )


def _view(post: str, health: LinkHealth) -> LinkView:
    return LinkView(
        post=post,
        kind=health.kind,
        address=health.address,
        up=health.up,
        since=to_text(health.since),
        heard=to_text(health.heard_at) if health.heard_at else None,
        frames=health.frames,
        commands=health.commands,
        errors=health.errors,
        reconnects=health.reconnects,
        round_trip_ms=None if health.round_trip is None else round(health.round_trip * 1000, 1),
        last_error=health.last_error,
        last_error_at=to_text(health.last_error_at) if health.last_error_at else None,
    )


def _entry(bit: Bit) -> BitEntry:
    return BitEntry(
        group=bit.group,
        bit=bit.bit,
        name=bit.name,
        object=bit.object or None,
        meaning=bit.meaning,
        inverted=bit.inverted,
    )


def _reading(register: Register, health: LinkHealth, objects: Mapping[str, Values]) -> float | None:
    if register.object == POST:
        return health.registers[register.number - 1] if health.registers else None
    return objects.get(register.object, {}).get(register.meaning)


def _frame(passed: Passed, wiring: Wiring) -> PassedFrame:
    content = passed.content
    presses = wiring.buttons.presses(content.command) if isinstance(content, Telecontrol) else None
    return PassedFrame(
        time=to_text(passed.time),
        way=passed.way,
        kind=passed.kind,
        text=passed.text,
        buttons=[wiring.places[press] for press in presses or () if press in wiring.places],
    )
