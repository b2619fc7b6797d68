"""Keeps Python's collector away from what lasts as long as the process."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def uncollected() -> Iterator[None]:
    """For imports, which leave little garbage and would set off collection after collection."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def set_aside() -> None:
    """A full collection that walks a large line stalls every screen for a third of a second."""
    gc.collect()
    gc.freeze()
