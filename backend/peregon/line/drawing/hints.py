"""What a line file may say about how a station is drawn."""

from peregon.line.norms import FileModel


class StationHints(FileModel):
    """Optional hints for the drawing."""
