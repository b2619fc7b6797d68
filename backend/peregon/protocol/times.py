"""Time is UTC seconds inside, and RFC 3339 on the wire."""

from datetime import UTC, datetime
from typing import Annotated

from pydantic import WithJsonSchema

Timestamp = Annotated[str, WithJsonSchema({"type": "string", "format": "date-time"})]

# Times are told to the millisecond, and all of a millisecond belongs to the time that names it.
LAST_DIGIT = 0.000999


def plausible(moment: datetime) -> datetime:
    if not 1970 <= moment.year < 9000:
        raise ValueError("the year must be 1970 to 8999")
    return moment


def to_text(seconds: float) -> str:
    moment = datetime.fromtimestamp(seconds, UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def to_seconds(text: str) -> float:
    return datetime.fromisoformat(text).timestamp()
