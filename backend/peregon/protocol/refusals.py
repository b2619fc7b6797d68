"""Why a command may not go, as a code and the objects in the way."""

from dataclasses import dataclass
from enum import StrEnum, auto


class Reason(StrEnum):
    POST_OFFLINE = auto()
    STATE_UNKNOWN = auto()
    SECTION_OCCUPIED = auto()
    SECTION_JUST_FREED = auto()
    SECTION_LOCKED = auto()
    FOULING_OCCUPIED = auto()
    TRACK_PROTECTED = auto()
    RELEASE_RUNNING = auto()
    SWITCH_UNDETECTED = auto()
    SWITCH_OUT_OF_POSITION = auto()
    SWITCH_OCCUPIED = auto()
    SWITCH_LOCKED = auto()
    SWITCH_DISCONNECTED = auto()
    LOCAL_CONTROL = auto()
    HOSTILE_ROUTE = auto()
    ROUTE_ALREADY_SET = auto()
    ROUTE_NOT_SET = auto()
    ROUTE_IN_USE = auto()
    ROUTE_BEING_SET = auto()
    NO_ROUTE_FROM_SIGNAL = auto()
    SIGNAL_OPEN = auto()
    AUTOMATIC_SIGNAL = auto()
    COMMAND_IN_FLIGHT = auto()
    WRONG_DIRECTION = auto()
    BLOCK_OCCUPIED = auto()
    DEPARTURE_SET = auto()
    STAFF_OUT = auto()
    NOT_REVERSIBLE = auto()
    NUMBER_IN_USE = auto()
    FIELD_REFUSED = auto()
    NO_EFFECT = auto()
    BLOCKED = auto()
    NO_CONSENT = auto()
    RED_LAMP_OUT = auto()
    SECTION_NOT_LOCKED = auto()
    TRAIN_ON_LINE = auto()
    NOT_FITTED = auto()
    NO_ROUTE_LIES = auto()
    CROSSING_OPEN = auto()
    CROSSING_IN_USE = auto()
    # Who may command.
    WRONG_MASTER = auto()
    NO_PERMISSION = auto()
    DISPATCHERS_ROUTE = auto()
    NOT_ON_DUTY = auto()
    INTEGRATORS_SUSPENDED = auto()
    WRONG_MODE = auto()
    NOT_OFFERED = auto()
    NOT_WAITING = auto()
    WITHDRAWN = auto()
    NOT_CONFIRMED = auto()
    WAITED_TOO_LONG = auto()
    RESTARTED = auto()
    # Papers.
    CLOSED = auto()
    MARK_OVER = auto()
    ORDER_CANCELLED = auto()
    HANDOVER_NOT_OFFERED = auto()
    SUMMARY_OUTDATED = auto()
    THREADS_OVERLAP = auto()
    NOTHING_TO_SPLIT = auto()
    NO_SUCH_EVENT = auto()
    EVENT_EXISTS = auto()
    EVENTS_OUT_OF_ORDER = auto()
    IN_THE_FUTURE = auto()
    # Why automatic route setting holds a train.
    NOT_DUE = auto()
    NO_TRACK_FREE = auto()
    NO_WAY_ON = auto()
    MANUAL_HOLD = auto()
    SWITCH_FAILED = auto()
    SIGNAL_CLOSED = auto()
    AUTOMATION_OFF = auto()


@dataclass(frozen=True, slots=True)
class Refusal:
    reason: Reason
    object: str | None = None
    route: str | None = None
    detail: str = ""
