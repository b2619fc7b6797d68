"""Incident holds, which keep a period of the journal past its retention."""

from typing import Annotated, Self

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from peregon.protocol.papers.base import Form, Signature, When, Words
from peregon.protocol.times import Timestamp


class HoldForm(Form):
    start: When
    end: When
    reason: Annotated[Words, Field(min_length=1)]

    @model_validator(mode="after")
    def _is_a_period(self) -> Self:
        if self.start > self.end:
            raise ValueError("'start' is later than 'end'")
        return self


class Hold(TypedDict):
    id: str
    start: Timestamp
    end: Timestamp
    reason: str
    placed: Signature
    until: Timestamp
