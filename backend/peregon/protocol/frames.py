"""The field protocol's messages."""

import json
from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, BaseModel, Field, StrictBool, TypeAdapter, ValidationError

from peregon.line.model import Line
from peregon.protocol.commands import FieldCommand, Id
from peregon.protocol.values import VALIDATORS, Values

MAX_FRAME_BYTES = 512 * 1024
_MAX_CAUSES = 10
_NO_NUL = r"^[^\x00]*$"


class Telesignal(BaseModel, extra="forbid"):
    type: Literal["telesignal"] = "telesignal"
    seq: Annotated[int, Field(ge=0, lt=2**53, strict=True)]
    time: AwareDatetime | None = None
    full: StrictBool = False
    objects: dict[str, Values]
    # Every object whose bits are now at odds, with their names. Left out, they are as they were.
    contradictions: dict[str, Annotated[str, Field(max_length=500, pattern=_NO_NUL)]] | None = None


class Result(BaseModel, extra="forbid"):
    type: Literal["result"] = "result"
    id: Id
    status: Literal["accepted", "refused"]
    reason: Annotated[str, Field(max_length=500, pattern=_NO_NUL)] | None = None


class Telecontrol(BaseModel):
    type: Literal["telecontrol"] = "telecontrol"
    id: str
    expires: AwareDatetime
    command: Annotated[FieldCommand, Field(discriminator="type")]
    epoch: int | None = None  # of the district's owner, where centres share a database


Frame = Telesignal | Result
_FRAMES: TypeAdapter[Frame] = TypeAdapter(Annotated[Frame, Field(discriminator="type")])

FrameFault = Literal[
    "malformed_frame", "frame_too_large", "unknown_object", "foreign_object", "polled_post"
]


class BadFrame(ValueError):
    def __init__(self, code: FrameFault, message: str) -> None:
        super().__init__(message)
        self.code = code


def read_frame(data: str | bytes, line: Line, post: str) -> Frame:
    """A frame is taken whole or not at all."""
    raw = data.encode() if isinstance(data, str) else data
    if len(raw) > MAX_FRAME_BYTES:
        raise BadFrame("frame_too_large", f"a frame may be at most {MAX_FRAME_BYTES} bytes")
    try:
        frame = _FRAMES.validate_json(raw)
    except ValidationError as error:
        raise BadFrame("malformed_frame", describe(error.errors(), skip=1)) from error
    if isinstance(frame, Telesignal):
        for object_id, values in frame.objects.items():
            _check_object(object_id, values, line, post)
        for object_id in frame.contradictions or ():
            _check_object(object_id, {}, line, post)
    return frame


def _check_object(object_id: str, values: Values, line: Line, post: str) -> None:
    thing = line.objects.get(object_id)
    if thing is None:
        raise BadFrame("unknown_object", f"there is no object '{object_id[:100]}' on this line")
    if thing.post != post:
        raise BadFrame("foreign_object", f"'{object_id}' belongs to post '{thing.post}'")
    try:
        VALIDATORS[thing.kind].validate_python(values)
    except ValidationError as error:
        cause = describe(error.errors())
        raise BadFrame("malformed_frame", f"{thing.kind} '{object_id}': {cause}") from error


def describe(errors: Any, skip: int = 0) -> str:
    """Pydantic's errors in one line, without the first `skip` parts of each place."""
    causes = []
    for error in errors[:_MAX_CAUSES]:
        place = ".".join(str(part)[:100] for part in error["loc"][skip:])
        message = error["msg"].removeprefix("Value error, ")[:300]
        causes.append(f"{place}: {message}" if place else message)
    return "; ".join(causes)


def encode(message: Any) -> str:
    return json.dumps(message, ensure_ascii=False, separators=(",", ":"))
