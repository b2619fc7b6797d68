"""Times in a query string."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, AwareDatetime, BeforeValidator


def _restore_plus(text: Any) -> Any:
    """An offset's `+` arrives as a space when the caller did not escape it."""
    return (
        re.sub(r"(:\d\d(?:\.\d+)?) (\d\d:?\d\d)$", r"\1+\2", text)
        if isinstance(text, str)
        else text
    )


def _plausible(moment: AwareDatetime) -> AwareDatetime:
    if not 1970 <= moment.year < 9000:
        raise ValueError("the year must be 1970 to 8999")
    return moment


Moment = Annotated[AwareDatetime, BeforeValidator(_restore_plus), AfterValidator(_plausible)]
