"""When something was first seen coming in over each boundary, while it is not yet a train.

Believing an occupancy takes seconds, which an outage begins afresh. A train that is taken to
have come later than it did may get the number of the one behind it.
"""

from peregon.interlocking.situation import Situation

_SAME_TRAIN = 180.0  # seconds; after a longer silence it may well be another


class Sightings:
    def __init__(self, situation: Situation) -> None:
        self._line, self._picture = situation.line, situation.picture
        self.first: dict[str, float] = {}  # by line track; replaced, not changed

    def note(self, section: str, now: float) -> None:
        """An occupancy that no train explains."""
        track = self._line.track_of(section)
        direction = track and self._picture.direction(track.id)
        if track and direction and not track.sender(direction):
            self.first = self.first | {track.id: self.since(section, now)}

    def since(self, section: str, latest: float) -> float:
        """`latest` is when it was last seen to appear."""
        first = self.first.get(self._line.sections[section].line_track or "", latest)
        return first if latest - first <= _SAME_TRAIN else latest

    def review(self, strays: dict[str, float]) -> None:
        """Nothing is left to explain on a line that is known all along and has no stray."""
        for track in self.first:
            blocks = self._line.line_tracks[track].blocks
            if not any(b in strays or self._picture.occupied(b) is None for b in blocks):
                self.first = {other: at for other, at in self.first.items() if other != track}
