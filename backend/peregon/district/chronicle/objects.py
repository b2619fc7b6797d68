"""What a telesignal changed."""

from typing import Any

from peregon.district.chronicle.phrase import Text, joined, verbatim
from peregon.protocol.values import Values

NOUNS = {
    "section": Text("section {name}", "секция {name}"),
    "block": Text("block section {name}", "блок-участок {name}"),
    "track": Text("track {name}", "путь {name}"),
    "switch": Text("switch {name}", "стрелка {name}"),
    "signal": Text("signal {name}", "светофор {name}"),
    "line_track": Text("line", "перегон"),
    "crossing": Text("crossing {name}", "переезд {name}"),
    "detector": Text("hot-axle detector {name}", "контроль букс {name}"),
    "station": Text("relay room", "релейная"),
}
POSITIONS = {"plus": Text("plus", "плюс"), "minus": Text("minus", "минус")}
DIRECTIONS = {"odd": Text("odd", "нечётное"), "even": Text("even", "чётное")}
_UNKNOWN = Text("state unknown", "состояние неизвестно")
_WORDS: dict[str, dict[Any, tuple[str, str]]] = {
    "occupied": {True: ("occupied", "занят{a}"), False: ("free", "свобод{na}")},
    "locked": {True: ("locked", "замкнут{a}"), False: ("released", "разомкнут{a}")},
    "releasing": {
        True: ("under artificial release", "на искусственной разделке"),
        False: ("artificial release over", "разделка окончена"),
    },
    "protected": {
        True: ("protected", "ограждение включено"),
        False: ("unprotected", "ограждение снято"),
    },
    "position": {
        "plus": ("in plus", "в плюсе"),
        "minus": ("in minus", "в минусе"),
        "undetected": ("undetected", "без контроля"),
    },
    "disconnected": {True: ("disconnected", "выключена"), False: ("connected", "включена")},
    "local": {
        True: ("under local control", "на местном управлении"),
        False: ("under central control", "на центральном управлении"),
    },
    "aspect": {
        "stop": ("at stop", "закрыт"),
        "dark": ("dark", "погашен"),
        "yellow": ("shows yellow", "— жёлтый"),
        "green": ("shows green", "— зелёный"),
        "yellow_green": ("shows yellow and green", "— жёлтый и зелёный"),
        "flashing_yellow": ("shows flashing yellow", "— жёлтый мигающий"),
        "flashing_green": ("shows flashing green", "— зелёный мигающий"),
        "two_yellows": ("shows two yellows", "— два жёлтых"),
        "two_yellows_flashing": (
            "shows two yellows, the upper flashing",
            "— два жёлтых, верхний мигающий",
        ),
        "two_yellows_bar": ("shows two yellows and a green bar", "— два жёлтых и зелёная полоса"),
        "two_yellows_flashing_bar": (
            "shows two yellows, the upper flashing, and a green bar",
            "— два жёлтых, верхний мигающий, и зелёная полоса",
        ),
        "flashing_green_yellow_bar": (
            "shows flashing green, yellow and a green bar",
            "— зелёный мигающий, жёлтый и зелёная полоса",
        ),
        "three_yellows": ("shows three yellows", "— три жёлтых"),
        "two_greens": ("shows two greens", "— два зелёных"),
        "flashing_yellow_white": ("shows flashing yellow and white", "— жёлтый мигающий и белый"),
        "white": ("shows white", "— белый"),
        "two_whites": ("shows two whites", "— два белых"),
        "calling_on": ("shows calling-on", "— пригласительный"),
    },
    "fleeting": {
        True: ("fleeting", "на автодействии"),
        False: ("not fleeting", "без автодействия"),
    },
    "red_failed": {
        True: ("red lamp failed", "красная лампа перегорела"),
        False: ("red lamp sound", "красная лампа исправна"),
    },
    "green_failed": {
        True: ("green lamp failed", "зелёная лампа перегорела"),
        False: ("green lamp sound", "зелёная лампа исправна"),
    },
    "direction": {
        "odd": ("set for odd trains", "в нечётном направлении"),
        "even": ("set for even trains", "в чётном направлении"),
    },
    "staff_out": {
        True: ("key staff out", "ключ-жезл изъят"),
        False: ("key staff in", "ключ-жезл на месте"),
    },
    "consent": {True: ("consent given", "согласие дано"), False: ("no consent", "согласия нет")},
    "closed": {True: ("closed", "закрыт"), False: ("open", "открыт")},
    "fault": {True: ("faulty", "неисправен"), False: ("sound", "исправен")},
    "by_hand": {
        True: ("held by a command", "удерживается командой"),
        False: ("automatic", "на автоматике"),
    },
    "hot_axle": {0: ("reads normal", "— норма")},
    "reserve": {
        True: ("reserve-control key turned", "ключ резервного управления повёрнут"),
        False: ("reserve-control key normal", "ключ резервного управления в исходном положении"),
    },
    "feeder_1": {
        True: ("feeder 1 live", "фидер 1 под напряжением"),
        False: ("feeder 1 dead", "фидер 1 обесточен"),
    },
    "feeder_2": {
        True: ("feeder 2 live", "фидер 2 под напряжением"),
        False: ("feeder 2 dead", "фидер 2 обесточен"),
    },
    "fuse_blown": {
        True: ("fuse blown", "предохранитель перегорел"),
        False: ("fuses sound", "предохранители исправны"),
    },
}
_FIGURES = {
    "hot_axle": Text("reports hot axle {value}", "— нагрев, ось {value}"),
    "current": Text("current {value} A", "ток перевода {value} А"),
    "battery": Text("battery {value} V", "батарея {value} В"),
}


def object_text(noun: str, name: str, old: Values, new: Values, train: str | None) -> Text | None:
    """`train` is the number of the one that stands on it."""
    changed = [key for key in {**new, **old} if old.get(key) != new.get(key)]
    states = dict.fromkeys(_state(key, new.get(key), noun == "section") for key in changed)
    if not states:
        return None
    subject = NOUNS[noun].fill(name=name) if noun in NOUNS else verbatim(name)
    text = joined([subject, joined(states)], " — " if noun == "station" else " ")
    if train and "occupied" in changed and new.get("occupied"):
        return Text("{text} (train {train})", "{text} (поезд {train})").fill(text=text, train=train)
    return text


def _state(key: str, value: Any, feminine: bool) -> Text:
    if value is None:
        return _UNKNOWN
    if words := _WORDS.get(key, {}).get(value):
        return Text(*words).fill(a="а" * feminine, na="на" if feminine else "ен")
    if key in _FIGURES:
        return _FIGURES[key].fill(value=Text(f"{value:g}", f"{value:g}".replace(".", ",")))
    return verbatim(f"{key} = {value}")
