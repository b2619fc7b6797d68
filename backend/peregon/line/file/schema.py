"""The line file's format, version 1. The JSON Schema is generated from these models."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Discriminator, Field, Tag, WithJsonSchema

from peregon.line.controllers import Controller
from peregon.line.drawing.hints import StationHints
from peregon.line.haulage import Gradient, TrainEntry
from peregon.line.intervals import Allowances, IntervalEntry, Operations
from peregon.line.norms import (
    DECIMAL_COMMA,
    Category,
    FileModel,
    Limits,
    Numbers,
    Priorities,
    Records,
    Timers,
)
from peregon.line.objects import BlockSystem, Direction
from peregon.line.profiles import ProfileName
from peregon.line.workload import Workload

FORMAT = 1

# YAML tools read the switch `6` and the position `-6` as numbers.
_TEXT_OR_NUMBER = WithJsonSchema({"type": ["string", "number"]})
Name = Annotated[str, Field(min_length=1, max_length=100, pattern=r"^[^\n\t]*$"), _TEXT_OR_NUMBER]
Slug = Annotated[str, Field(pattern=r"^\w[\w.-]*$", max_length=64), _TEXT_OR_NUMBER]
Metres = Annotated[float, Field(gt=0, le=200_000), DECIMAL_COMMA]
Speed = Annotated[float, Field(ge=5, le=400), DECIMAL_COMMA]
Frog = Literal["1/6", "1/9", "1/11", "1/18", "1/22"]


class SwitchEntry(FileModel):
    name: Name
    """`6`, or `2/4` for a pair with one command and one detection."""
    id: Name | None = None
    frog: Frog = "1/11"
    """Sets the diverging speed: 25, 40, 50, 80 or 120 km/h."""
    straight: Literal["plus", "minus"] = "plus"
    """The position that leads straight on."""
    auto_return: bool = False


class SlipEntry(FileModel):
    """Ports a1 and a2 on one side, b1 and b2 on the other. a1–b1 and a2–b2 are straight."""

    name: Name
    switches: tuple[Name, Name]
    """The first chooses a1 (plus) or a2 (minus), the second b1 or b2."""
    single: bool = False
    """A single slip has no way from a2 to b1."""


class SignalItem(FileModel):
    signal: Name
    faces: Literal["forward", "back"]
    """`forward` governs movements in the order that the track is written."""
    kind: Literal["entry", "exit", "route", "shunting", "main"] | None = None
    """By default it follows from the name: Н, Н1, НМ1, М1."""
    shunting: bool | None = None
    """Whether a train signal also has a shunting aspect."""
    id: Name | None = None


class SectionItem(FileModel):
    section: Name
    length: Metres
    speed: Speed | None = None
    id: Name | None = None


def _item_form(item: Any) -> str:
    if isinstance(item, dict):
        return "a signal" if "signal" in item else "a section"
    return "short"


TrackItem = Annotated[
    Annotated[Name, Tag("short")]
    | Annotated[SignalItem, Tag("a signal")]
    | Annotated[SectionItem, Tag("a section")],
    Discriminator(_item_form),
]


class GuardEntry(FileModel):
    over: Name
    """A running switch and its position, such as `-6`."""
    lock: Name | None = None
    """A flank switch and its position, such as `+8/10`."""
    free: Name | None = None
    """A fouling section."""
    unless: Name | None = None
    """A switch position that waives the fouling check."""


class ExclusionEntry(FileModel):
    start: Name = Field(alias="from")
    """The route's signal."""
    to: Name
    """Its track, last section or end signal."""
    kind: Literal["train", "shunting"] | None = None
    over: list[Name] = []
    """Switch positions, such as `-6`, that pick some of the routes between those ends."""


class AmendmentEntry(ExclusionEntry):
    lock: list[Name] = []
    """Further flank switches, with their positions."""
    unlock: list[Name] = []
    """Derived flank switches that the interlocking does not lock."""
    free: list[Name] = []
    """Further sections that must be free."""
    main: bool = False
    """This is the main route between its ends, and the others are variants."""


class LevelCrossingEntry(FileModel):
    name: Name
    length: Annotated[float, Field(ge=3, le=200), DECIMAL_COMMA] = 15
    """Along the road, from the furthest road signal to 2.5 m beyond the opposite rail."""


class StationCrossingEntry(LevelCrossingEntry):
    section: Name


BlockNumber = Annotated[int, Field(ge=1)]


class LineCrossingEntry(LevelCrossingEntry):
    block: BlockNumber
    """Counted in the odd direction."""


class DetectorEntry(FileModel):
    """A hot-axle detector."""

    name: Name
    block: BlockNumber


def _named(value: Any) -> Any:
    return {"name": value} if isinstance(value, str) else value


ShortSwitch = Annotated[
    SwitchEntry, BeforeValidator(_named, json_schema_input_type=Name | SwitchEntry)
]


class StationEntry(FileModel):
    name: Name
    id: Slug | None = None
    """By default the name, with hyphens for spaces."""
    km: Annotated[float, Field(ge=-1000, le=20_000), DECIMAL_COMMA]
    """The kilometre of the station's axis."""
    post: Slug | None = None
    """The field post that reports the station; by default the station's id."""
    speed: Speed | None = None
    switches: list[ShortSwitch] = []
    slips: list[SlipEntry] = []
    crossings: list[Name] = []
    """Flat crossings, with ports as on a slip."""
    sections: dict[Name, list[Name]] = {}
    """Switch sections and what they hold. A switch named nowhere gets its own, such as 1СП."""
    tracks: list[list[TrackItem]]
    """Each runs from one end to another, through signals (`Н>`, `<Ч`) and sections (`IП 1050`)."""
    platforms: list[Name] = []
    """The tracks at which passengers can board."""
    guards: list[GuardEntry] = []
    """Flank and fouling rules that do not follow from the plan."""
    exclude: list[ExclusionEntry] = []
    """Routes that the plan allows but the interlocking does not have."""
    amend: list[AmendmentEntry] = []
    """Routes that the interlocking has otherwise than they are derived."""
    receiving: list[Name] = []
    """Under main signals, the tracks at which trains are timed for the graph."""
    simultaneous_reception: bool = True
    """Whether trains may be received from opposite directions at once."""
    control: Literal["dispatcher", "autonomous", "combined", "monitoring"] = "dispatcher"
    zone: list[Name] = []
    """Under combined control, the duty officer's switches."""
    local_groups: dict[Name, list[Name]] = {}
    """Groups of switches that the dispatcher can give to a shunter."""
    level_crossings: list[StationCrossingEntry] = []
    draw: StationHints = StationHints()


def _blocks_form(blocks: Any) -> str:
    return "lengths" if isinstance(blocks, list) else "count"


class BlockLineEntry(FileModel):
    start: Name = Field(alias="from")
    """The end that odd trains leave: `station.end`, or `boundary`."""
    to: Name
    """The end that odd trains reach."""
    id: Slug | None = None
    name: Name | None = None
    """On a line to the boundary, the name of what lies beyond."""
    neighbour: Slug | None = None
    """On a line to the boundary, the id of the district that has the rest of it."""
    neighbour_line: Slug | None = None
    """This line's id in that district; needed where the two meet on several lines."""
    tracks: Annotated[int, Field(ge=1, le=2)] = 1
    """With 2, track 1 is odd and joins the ends `east1` and `west1`; track 2 is even."""
    blocks: Annotated[
        Annotated[int, Field(ge=1, le=200), Tag("count")]
        | Annotated[list[Metres], Field(min_length=1, max_length=200), Tag("lengths")],
        Discriminator(_blocks_form),
    ]
    """How many equal blocks, or their lengths in the odd direction."""
    even_blocks: Annotated[list[Metres], Field(min_length=1, max_length=200)] | None = None
    """Where track 2 has blocks of its own, their lengths, also in the odd direction."""
    gradients: Annotated[list[Gradient], Field(max_length=2000)] = []
    """[metres, ‰] in the odd direction, rising above zero. The rest of the line is level."""
    length: Metres | None = None
    """Between the entry signals; by default it follows from the stations' kilometres."""
    speed: Speed | None = None
    post: Slug | None = None
    """By default the post of the first station named."""
    system: BlockSystem = BlockSystem.THREE_ASPECT
    """A semi-automatic line takes one train at a time, and has only distant signals."""
    level_crossings: list[LineCrossingEntry] = []
    detectors: list[DetectorEntry] = []


class LineFile(FileModel):
    """One dispatcher's district."""

    format: Annotated[int, Field(ge=FORMAT, le=FORMAT)]
    """The version of this format."""
    id: Slug
    name: Name
    timezone: str = "Europe/Moscow"
    profile: ProfileName = "main_line"
    """`industrial` changes the defaults of `speed`, a line's `system` and `switch_throw`."""
    propelled: list[Direction] = []
    """The directions in which trains run wagons first, so that signals close behind them."""
    speed: Speed = 120
    """In km/h, wherever nothing else is said."""
    timetable: str | None = None
    """A timetable file, relative to this one."""
    timers: Timers = Timers()
    numbers: Numbers = Numbers()
    limits: Limits = Limits()
    records: Records = Records()
    priorities: Priorities = Priorities()
    workload: Workload = Workload()
    trains: dict[Category, TrainEntry] = {}
    """Each category's train, where it is not the typical one."""
    operations: Operations = Operations()
    allowances: Allowances = Allowances()
    """Minutes for starting and stopping, by category."""
    intervals: list[IntervalEntry] = []
    """They govern the timetable check, the forecast and the plan."""
    stations: list[StationEntry] = Field(min_length=1)
    lines: list[BlockLineEntry] = []
    signal_to_signal: bool = False
    """Signals are main unless said, ids are names, and a track may end at `boundary`."""
    joins: list[tuple[Name, Name]] = []
    """Stations' ends that meet with no block line between, in the odd direction."""
    posts: dict[Slug, Controller] = {}
    """The posts that are polled over Modbus TCP. The others connect by themselves."""


def json_schema() -> dict[str, Any]:
    draft = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return draft | LineFile.model_json_schema() | {"title": "Peregon line file"}
