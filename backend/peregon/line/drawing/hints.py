"""What a line file may say about how a station is drawn."""

from peregon.line.norms import FileModel


class StationHints(FileModel):
    """Optional hints for the drawing."""

    tracks: tuple[str, ...] = ()
    """Some or all of the station's tracks, from top to bottom."""
    left: tuple[str, ...] = ()
    """Switches whose minus leg lies to the left of their plus leg, seen from the toe."""
    right: tuple[str, ...] = ()
    """Switches whose minus leg lies to the right of their plus leg."""
    flip: bool = False
    """Odd trains run from right to left."""
    new_row: bool = False
    """The station starts a new row of the mimic."""
