"""Keeps Python's collector away from what lasts as long as the process."""

import gc


def set_aside() -> None:
    """A full collection that walks a large line stalls every screen for a third of a second."""
    gc.collect()
    gc.freeze()
