"""The state of a district as screens and integrators see it."""

from collections.abc import Mapping
from typing import Annotated, Literal, NotRequired, TypeVar

from pydantic import Field
from typing_extensions import TypedDict

from peregon.line.norms import Category
from peregon.line.objects import ControlMode, Direction
from peregon.protocol.borders import ApproachView
from peregon.protocol.commands import Command, Status
from peregon.protocol.papers.base import Signature
from peregon.protocol.papers.cards import Card
from peregon.protocol.papers.corrections import CorrectionView
from peregon.protocol.papers.corrections import EventKind as EventKind
from peregon.protocol.papers.marks import MarkView
from peregon.protocol.papers.orders import OrderView
from peregon.protocol.times import Timestamp
from peregon.protocol.values import Values

View = TypeVar("View")
Stroke = Literal["solid", "dashed", "dash_dot", "double"]
Revised = Literal["graph", "timetable", "marks", "orders", "handovers"]


class RefusalView(TypedDict):
    code: str
    object: str | None
    route: NotRequired[str]  # the route in the way
    message: str
    message_ru: str


class TrainView(TypedDict):
    id: str
    number: str
    sections: list[str]  # tail first
    heading: str | None  # the section that its head would enter next
    direction: Direction | None
    category: Category
    provisional: bool
    lost: bool  # `sections` is only where it was last seen
    delay: int | None  # minutes
    km: float | None
    run: str | None  # its thread in the timetable
    waiting: list[RefusalView]  # why automatic route setting is holding it
    card: NotRequired[Card]
    propelled: NotRequired[bool]  # it runs wagons first; given only when true


class StandingRouteView(TypedDict):
    sections: list[str]  # those still locked
    entered: bool


class CommandView(TypedDict):
    id: str
    status: Status
    command: Annotated[Command, Field(discriminator="type")]
    author: str | None  # None is automatic route setting
    station: str | None
    time: Timestamp
    deadline: Timestamp | None  # for its effect, its confirmation, or its time on the stack
    sent: bool  # it has gone to a post
    confirmed_by: str | None
    refusals: list[RefusalView]  # for a stacked route, what it is waiting for


class PostView(TypedDict):
    online: bool
    since: Timestamp
    in_service: bool


class HandoverView(TypedDict):
    """The last change of a station's control mode."""

    previous: ControlMode
    by: str | None  # None where the field reported it
    time: Timestamp


class StationView(TypedDict):
    mode: ControlMode
    automatic: bool
    offered: bool  # seasonal control awaits the duty officer
    handover: HandoverView | None
    asked: list[str]  # line tracks for which the duty officer asks permission
    permitted: list[str]  # line tracks onto which one train may be sent
    counters: dict[str, int]  # responsible commands sent, by type


class BlockView(TypedDict):
    reason: str
    by: str
    time: Timestamp


class DutyView(TypedDict, total=False):
    holder: str | None
    since: Timestamp | None
    integrators_suspended: bool
    handover: str | None  # the id of a shift handover that awaits its second signature


class AlarmView(TypedDict):
    """It is listed until it has both returned to normal and been acknowledged."""

    id: str
    kind: str
    priority: Literal["high", "medium", "low"]
    object: str | None  # what to show on the mimic
    station: str | None
    post: str | None
    train: str | None  # its id
    message: str
    message_ru: str
    raised: Timestamp  # most recently
    count: int
    active: bool
    acknowledged_by: str | None
    shelved_until: Timestamp | None


class EventCorrection(Signature):
    original: Timestamp | None  # None for an event that was drawn by hand


class EventView(TypedDict):
    station: str
    kind: EventKind
    time: Timestamp
    track: str  # empty where a spoken report named none
    corrected: NotRequired[EventCorrection]
    planned: NotRequired[Timestamp]
    running: NotRequired[int]  # minutes lost since the station before; negative if gained


class ThreadView(TypedDict):
    id: str
    number: str
    category: Category
    provisional: bool
    run: str | None
    events: list[EventView]
    stroke: NotRequired[Stroke]
    card: NotRequired[Card]
    corrections: NotRequired[list[CorrectionView]]


class State(TypedDict):
    seq: int
    time: Timestamp
    objects: dict[str, Values]
    trains: list[TrainView]
    routes: dict[str, StandingRouteView]
    commands: dict[str, CommandView]  # in flight, stacked or awaiting confirmation
    posts: dict[str, PostView]
    stations: dict[str, StationView]
    blocks: dict[str, BlockView]  # by object
    alarms: dict[str, AlarmView]
    duty: DutyView
    marks: dict[str, MarkView]  # in force or still to come
    orders: dict[str, OrderView]  # registered orders that await an acknowledgement, by number
    approaches: NotRequired[dict[str, ApproachView]]  # by line track, where it has a neighbour


class Snapshot(State):
    type: Literal["snapshot"]
    speed: float  # district seconds in one real second; 0 while a demo is paused


class Changes(TypedDict):
    """Each entry replaces the one with its id, and null removes it. A heartbeat repeats `seq`."""

    type: Literal["changes"]
    seq: int
    time: Timestamp
    objects: dict[str, Values]
    trains: NotRequired[dict[str, TrainView | None]]
    routes: NotRequired[dict[str, StandingRouteView | None]]
    commands: NotRequired[dict[str, CommandView]]  # a finished command comes once more
    posts: NotRequired[dict[str, PostView]]
    stations: NotRequired[dict[str, StationView]]
    blocks: NotRequired[dict[str, BlockView | None]]
    alarms: NotRequired[dict[str, AlarmView | None]]
    duty: NotRequired[DutyView]  # only the fields that changed
    threads: NotRequired[dict[str, ThreadView]]  # with only the events that are new
    marks: NotRequired[dict[str, MarkView | None]]
    orders: NotRequired[dict[str, OrderView | None]]
    approaches: NotRequired[dict[str, ApproachView]]
    revised: NotRequired[dict[Revised, Timestamp]]  # whoever holds a copy should ask again


def apply_changes(state: State, changes: Changes) -> None:
    state["seq"], state["time"] = changes["seq"], changes["time"]
    state["objects"] |= changes["objects"]
    state["posts"] |= changes.get("posts", {})
    state["stations"] |= changes.get("stations", {})
    if "trains" in changes:
        trains = {train["id"]: train for train in state["trains"]} | changes["trains"]
        state["trains"] = [train for train in trains.values() if train]
    state["duty"] |= changes.get("duty", {})
    state["routes"] = _merged(state["routes"], changes.get("routes"))
    state["blocks"] = _merged(state["blocks"], changes.get("blocks"))
    state["alarms"] = _merged(state["alarms"], changes.get("alarms"))
    state["marks"] = _merged(state.get("marks", {}), changes.get("marks"))
    state["orders"] = _merged(state.get("orders", {}), changes.get("orders"))
    if "approaches" in changes:
        state["approaches"] = state.get("approaches", {}) | changes["approaches"]
    if "commands" in changes:
        commands = state["commands"] | changes["commands"]
        state["commands"] = {i: c for i, c in commands.items() if not Status(c["status"]).is_final}


def _merged(table: dict[str, View], news: Mapping[str, View | None] | None) -> dict[str, View]:
    return {key: view for key, view in {**table, **news}.items() if view} if news else table
