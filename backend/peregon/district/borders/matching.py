"""Which of the neighbour's trains are the ones that have appeared on a line from it.

Trains keep their order on a track, so the two queues are laid side by side.
"""

from dataclasses import dataclass

from peregon.district.borders.approach import REMEMBERED
from peregon.protocol.borders import Offer
from peregon.protocol.times import to_seconds

_SKEW = 10.0  # between the two districts' clocks and frames
_UNSEEN = 120.0  # on track that neither district's file has
_EARLY = 10 * 60  # for a train that the neighbour has lost sight of


@dataclass(frozen=True, slots=True)
class Arrival:
    """A train that came in over the boundary, at some time between these two."""

    train: str
    earliest: float
    latest: float
    number: str = ""  # the one that it was given for want of the neighbour's word


def match(arrivals: list[Arrival], offers: list[Offer]) -> list[tuple[Arrival, Offer]]:
    """Both are in the order of crossing. In doubt nothing is paired, until the queues move on."""
    fitting = [offer for offer in offers if any(_fits(offer, each) for each in arrivals)]
    seen = [offer for offer in fitting if not offer["train"]["lost"]]
    if len(seen) > len(arrivals):
        # Some went by unseen, and those on the line are the latest: but is the last one over yet?
        if seen[-1]["left"] is None:
            return []
        fitting = seen[-len(arrivals) :]
    elif len(seen) == len(arrivals):
        fitting = seen
    pairs = []
    for arrival in arrivals:
        if offer := next((offer for offer in fitting if _fits(offer, arrival)), None):
            pairs.append((arrival, offer))
            fitting = fitting[fitting.index(offer) + 1 :]
    return pairs


def _fits(offer: Offer, arrival: Arrival) -> bool:
    train, reached, left = offer["train"], offer["reached"], offer["left"]
    if train["stage"] == "on_line" and train["lost"]:
        expected = to_seconds(train["expected"])
        return arrival.earliest - REMEMBERED <= expected <= arrival.latest + _EARLY
    has_come = reached is not None and reached <= arrival.latest + _SKEW
    return has_come and (left is None or left >= arrival.earliest - _UNSEEN)
