"""Times in a query string."""

import re
from typing import Annotated, Any

from fastapi import HTTPException, Query
from pydantic import AfterValidator, AwareDatetime, BeforeValidator

from peregon.protocol.times import LAST_DIGIT, plausible

SHIFT = 12 * 3600


def _restore_plus(text: Any) -> Any:
    """An offset's `+` arrives as a space when the caller did not escape it."""
    return (
        re.sub(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$", r"\1+\2", text)
        if isinstance(text, str)
        else text
    )


Moment = Annotated[AwareDatetime, BeforeValidator(_restore_plus), AfterValidator(plausible)]
From = Annotated[Moment | None, Query(alias="from")]


def as_of(at: Moment | None) -> float | None:
    return at.timestamp() + LAST_DIGIT if at else None


def period(start: Moment | None, end: Moment | None, default_end: float) -> tuple[float, float]:
    last = end.timestamp() if end else max(default_end, start.timestamp() if start else 0)
    first = start.timestamp() if start else last - SHIFT
    if first > last:
        raise HTTPException(422, "'from' is later than 'to'")
    return first, last
