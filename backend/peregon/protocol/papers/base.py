"""What all papers share."""

from typing import Annotated

from pydantic import AfterValidator, AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints
from typing_extensions import TypedDict

from peregon.protocol.commands import TRAIN_NUMBER
from peregon.protocol.times import Timestamp, plausible

_PRINTABLE = r"^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$"
Words = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=2000, pattern=_PRINTABLE)
]
Caption = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=100, pattern=_PRINTABLE)
]
Number = Annotated[str, Field(pattern=TRAIN_NUMBER, examples=["2001"]), AfterValidator(str.upper)]
When = Annotated[AwareDatetime, AfterValidator(plausible)]


class Form(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


class Signature(TypedDict):
    by: str
    time: Timestamp


class BadPaper(ValueError):
    """A form that cannot be right. The text says why."""

    def __init__(self, english: str, russian: str | None = None) -> None:
        """`russian` is for the mistakes that a person can make on a screen."""
        super().__init__(english)
        self.russian = russian
