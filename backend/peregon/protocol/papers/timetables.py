"""A timetable's versions, and the preview of one that is about to be loaded."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from peregon.protocol.papers.base import Signature

Matched = Literal["exact", "spelling", "prefix", "remembered", "chosen", "unmatched"]
Remark = Literal["outside", "no_way", "no_track", "local", "expired", "twice"]


class VersionView(TypedDict):
    id: str
    name: str
    source: Literal["line_file", "upload", "command_line"]
    valid_from: str | None  # a date; None for the first, which covers all earlier days
    state: Literal["waiting", "future", "in_force", "superseded", "withdrawn"]
    trains: int
    left_out: int
    loaded: Signature
    withdrawn: NotRequired[Signature]


class NameView(TypedDict):
    name: str  # as the file has it
    trains: int
    how: Matched
    station: str | None  # None is outside the district, unless it is unmatched
    suggestions: list[str]


class RemarkView(TypedDict):
    code: Remark
    message: str
    detail: str  # the part of the message that its code does not tell
    trains: list[str]


class PreviewTrain(TypedDict):
    number: str
    start: str
    end: str
    departure: str  # HH:MM:SS from the start of its first day
    arrival: str
    daily: bool
    difference: Literal["added", "changed", "same"]


class Difference(TypedDict):
    """Train numbers, against the version that would otherwise be in force on the first day."""

    against: str | None
    added: list[str]
    changed: list[str]
    removed: list[str]
    same: int


class Preview(TypedDict):
    valid_from: str
    obstacles: list[str]  # why it cannot be loaded as it is
    names: list[NameView]
    trains: list[PreviewTrain]
    left_out: list[RemarkView]
    remarks: list[RemarkView]
    warnings: list[str]  # about the file itself
    difference: Difference


class Loaded(Preview):
    version: VersionView
