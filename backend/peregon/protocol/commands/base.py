"""What all commands share."""

from enum import StrEnum
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

Id = Annotated[str, Field(min_length=1, max_length=300, pattern=r"^[^\x00-\x1f]*$")]
Why = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=300, pattern=r"^[^\x00]*$"),
]
TRAIN_NUMBER = r"^[0-9]{1,5}[0-9A-Za-zА-Яа-я/-]{0,11}$"


class BaseCommand(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)


class Status(StrEnum):
    AWAITING_CONFIRMATION = "awaiting_confirmation"
    STACKED = "stacked"
    SENT = "sent"
    ACCEPTED = "accepted"
    DONE = "done"
    REFUSED = "refused"
    TIMED_OUT = "timed_out"

    @property
    def in_flight(self) -> bool:
        return self in (Status.SENT, Status.ACCEPTED)

    @property
    def is_final(self) -> bool:
        return self in (Status.DONE, Status.REFUSED, Status.TIMED_OUT)
