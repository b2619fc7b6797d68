"""Limits guessing at passwords, without letting the guesser lock the real user out."""

import time
from collections.abc import Callable, Hashable

from peregon.api.limits import Allowance, Refusals, TooMany

PERIOD = 600.0  # seconds in which a whole allowance comes back
# Both are wider than what one address gets for one name, so one stranger cannot use up a name.
_FOR_A_NAME, _FOR_AN_ADDRESS = 5, 10

Attempt = list[tuple[Allowance, Hashable]]


class Attempts:
    def __init__(
        self, allowed: int, refusals: Refusals, clock: Callable[[], float] = time.monotonic
    ) -> None:
        def allowance(count: int) -> Allowance:
            return Allowance(count / PERIOD, count, clock)

        self._refusals = refusals
        self._places = allowance(allowed)
        self._names = allowance(allowed * _FOR_A_NAME)
        self._addresses = allowance(allowed * _FOR_AN_ADDRESS)

    def begin(self, name: str, address: str, workplace: str | None) -> Attempt:
        """Counted as wrong until `forgive`, so that guesses in parallel count too.

        A workplace where this user has signed in before answers only for its own mistakes.
        """
        attempt: Attempt = [(self._places, workplace or (name, address))]
        if not workplace:
            attempt += [(self._names, name), (self._addresses, address)]
        if wait := max(allowance.wait(key) for allowance, key in attempt):
            self._refusals.note("sign_in", address)
            raise TooMany("sign_in", wait)
        for allowance, key in attempt:
            allowance.take(key)
        return attempt


def forgive(attempt: Attempt) -> None:
    for allowance, key in attempt:
        allowance.give_back(key)
