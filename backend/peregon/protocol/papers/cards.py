"""What is known of a train besides its movement."""

import re
from typing import Annotated, NotRequired

from pydantic import AfterValidator, Field
from typing_extensions import TypedDict

from peregon.protocol.commands import Id
from peregon.protocol.papers.base import Caption, Form, Signature


def _index(text: str) -> str:
    parts = re.fullmatch(r"([0-9]{4})[ -]?([0-9]{2,3})[ -]?([0-9]{4})", text.strip())
    if not parts:
        raise ValueError("an index is origin, serial and destination, such as 0184-025-0313")
    return "-".join(parts.groups())


class CardForm(Form):
    """A field that is left out stays as it was, and null clears it."""

    train: Id
    """Its id, or its number. A number that is not in the district yet is waited for."""
    index: Annotated[str, AfterValidator(_index)] | None = None
    mass: Annotated[float, Field(gt=0, le=50_000, strict=True)] | None = None
    """In tonnes."""
    length: Annotated[float, Field(ge=10, le=5000, strict=True)] | None = None
    """In metres."""
    locomotive: Caption | None = None
    driver: Caption | None = None


class Card(TypedDict):
    index: NotRequired[str]
    mass: NotRequired[float]
    length: NotRequired[float]
    locomotive: NotRequired[str]
    driver: NotRequired[str]
    filled: Signature


class FiledCard(TypedDict):
    train: str | None  # None while the card waits for its train
    number: str
    card: Card
