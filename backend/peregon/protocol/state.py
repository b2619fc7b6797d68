"""The state of a district as screens and integrators see it."""

from typing import Annotated, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from peregon.line.norms import Category
from peregon.line.objects import Direction
from peregon.protocol.commands import Command, Status
from peregon.protocol.times import Timestamp
from peregon.protocol.values import Values

EventKind = Literal["arrival", "departure", "pass"]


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
    deadline: Timestamp | None
    refusals: list[RefusalView]


class PostView(TypedDict):
    online: bool
    since: Timestamp


class StationView(TypedDict):
    mode: Literal["dispatcher"]
    automatic: bool


class EventView(TypedDict):
    station: str
    kind: EventKind
    time: Timestamp
    track: str


class ThreadView(TypedDict):
    id: str
    number: str
    category: Category
    provisional: bool
    run: str | None
    events: list[EventView]


class State(TypedDict):
    seq: int
    time: Timestamp
    objects: dict[str, Values]
    trains: list[TrainView]
    routes: dict[str, StandingRouteView]
    commands: dict[str, CommandView]  # those in flight
    posts: dict[str, PostView]
    stations: dict[str, StationView]


class Snapshot(State):
    type: Literal["snapshot"]
    speed: float  # district seconds in one real second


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
    threads: NotRequired[dict[str, ThreadView]]  # with only the events that are new


def apply_changes(state: State, changes: Changes) -> None:
    state["seq"], state["time"] = changes["seq"], changes["time"]
    state["objects"] |= changes["objects"]
    state["posts"] |= changes.get("posts", {})
    state["stations"] |= changes.get("stations", {})
    if "trains" in changes:
        trains = {train["id"]: train for train in state["trains"]} | changes["trains"]
        state["trains"] = [train for train in trains.values() if train]
    if "routes" in changes:
        routes = state["routes"] | changes["routes"]
        state["routes"] = {route: view for route, view in routes.items() if view}
    if "commands" in changes:
        commands = state["commands"] | changes["commands"]
        state["commands"] = {i: c for i, c in commands.items() if Status(c["status"]).in_flight}
