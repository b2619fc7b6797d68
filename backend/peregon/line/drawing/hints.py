"""What a line file may say about how a station is drawn."""

from peregon.line.norms import FileModel


class StationHints(FileModel):
    """Optional hints for the drawing."""

    tracks: tuple[str, ...] = ()
    """Some or all of the station's tracks, from top to bottom."""
    flip: bool = False
    """Odd trains run from right to left."""
    new_row: bool = False
    """The station starts a new row of the mimic."""
