"""The drawing's measures, in its own units."""

from peregon.line.objects import Signal, SignalKind

PITCH = 34.0  # between neighbouring tracks
RUN = 24.0  # how far a turnout runs along while it climbs one pitch
BLADE = 11.0  # the gap in a leg that is not set
JOINT_GAP = 0.8  # on each side of an insulated joint
HEEL = 14.0  # the least leg behind a switch: clear of the other leg
TOE = 7.0
PLAIN = 20.0  # the least section without switches
SHORT = 9.0  # the same on an imported plan, which has many in its throats
TRACK = 118.0  # the least station track: room for a train's number
STUB = 56.0
BLOCK = 25.0
APART = 20.0  # between unrelated things on one level
ASIDE = 12.0  # from a track to the middle of a signal or a label
LAMP = 9.0
MAST = 4.0
SIGN = 12.0  # of a level crossing or a detector
TITLE_HEIGHT = 22.0
TITLE_EXTRAS = 150.0  # the kilometre and the control mode, beside the name

TRACK_FONT = 11.0
SWITCH_FONT = 10.0
DETAIL_FONT = 7.0
TITLE_FONT = 14.0


def text_width(text: str, size: float) -> float:
    """A little more than the width in Inter, the font of the screens."""
    return round(size * sum(map(_letter_width, text)), 1)


def _letter_width(letter: str) -> float:
    if letter in "Iil .,:/":
        return 0.34
    if letter in "МЖШЩЮЫФMWжшщюфmw—…":
        return 1.04
    return 0.78 if letter.isupper() else 0.65


def lamps(signal: Signal) -> int:
    return 1 if signal.role in (SignalKind.BLOCK, SignalKind.SHUNTING) else 2


def name_size(signal: Signal) -> float:
    """An imported signal's name is long, and there is one at almost every joint."""
    if signal.role is SignalKind.BLOCK:
        return DETAIL_FONT
    return SWITCH_FONT if signal.role is SignalKind.MAIN else TRACK_FONT


def name_width(signal: Signal) -> float:
    return text_width(signal.name, name_size(signal)) + 2


def head_length(signal: Signal) -> float:
    return MAST + LAMP * lamps(signal)


def signal_length(signal: Signal | None) -> float:
    return name_width(signal) + head_length(signal) + 1 if signal else 0
