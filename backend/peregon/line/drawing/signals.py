"""Stands a signal beside its track."""

from peregon.line.drawing import sizes
from peregon.line.drawing.shapes import Point, Side, SignalShape
from peregon.line.drawing.sheet import Box, Sheet
from peregon.line.objects import Signal

_FURTHEST_BACK = 200


def place_signal(
    signal: Signal, head: Point, faces: Side, sheet: Sheet, hand: Side = "right"
) -> SignalShape:
    """On that hand of the driver, with its head at `head` unless a track crosses there."""
    ahead = 1 if faces == "right" else -1
    length, y = sizes.signal_length(signal), head[1] + (1 if faces == hand else -1) * sizes.ASIDE

    def box(back: float) -> Box:
        return Box.around((head[0] - ahead * (back + length / 2), y), length - 1, sizes.LAMP)

    back = next((back for back in range(0, _FURTHEST_BACK, 2) if sheet.is_free(box(back))), 0)
    sheet.take(box(back))
    return SignalShape(
        id=signal.id,
        at=(round(head[0] - ahead * (back + sizes.head_length(signal) + 0.5), 2), y),
        faces=faces,
        lamps=sizes.lamps(signal),
        name_width=sizes.name_width(signal),
        name_size=sizes.name_size(signal),
    )
