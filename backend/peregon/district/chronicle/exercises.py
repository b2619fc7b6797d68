"""What an instructor did to the simulated field."""

from peregon.district.chronicle.commands import command_text
from peregon.district.chronicle.phrase import Body, Names, Phrase, Text, joined

_TRAINING = {
    "break": Text("{object}, fault put on: {fault}", "{object}, введён отказ: {fault}"),
    "mend": Text("{object}, fault taken off: {fault}", "{object}, снят отказ: {fault}"),
    "add_train": Text("train {number} added", "добавлен поезд {number}"),
    "delay_train": Text(
        "train {number} held for {minutes:g} min", "поезд {number} задержан на {minutes:g} мин"
    ),
    "set_speed": Text("clock speed ×{speed:g}", "ход времени ×{speed:g}"),
    "work_locally": Text("at the local panel, {command}", "с местного пульта: {command}"),
}
_FAULTS = {
    "false_occupancy": Text("false occupancy", "ложная занятость"),
    "loss_of_shunt": Text("loss of shunt", "потеря шунта"),
    "no_release": Text("no release", "неразмыкание"),
    "no_detection": Text("loss of detection", "потеря контроля"),
    "trailed": Text("trailing", "взрез"),
    "sticks_once": Text("a throw that sticks", "недоход остряков"),
    "jammed": Text("jamming", "заклинивание"),
    "high_current": Text("high current", "повышенный ток"),
    "red_lamp": Text("red lamp", "лампа красного огня"),
    "green_lamp": Text("green lamp", "лампа зелёного огня"),
    "false_clear": Text("false clear", "ложный разрешающий огонь"),
    "overrun": Text("overrun", "проезд сигнала"),
    "miscount": Text("axle miscount", "сбой счёта осей"),
    "crossing_fault": Text("crossing fault", "неисправность переезда"),
    "hot_axle": Text("hot axle", "нагрев буксы"),
    "feeder_1": Text("feeder 1", "фидер 1"),
    "feeder_2": Text("feeder 2", "фидер 2"),
    "fuse": Text("fuse", "предохранитель"),
    "battery": Text("battery", "разряд батареи"),
    "reserve_key": Text("reserve-control key", "ключ резервного управления"),
    "link": Text("link", "связь"),
    "wrong_clock": Text("wrong clock", "неверные часы"),
}


def exercise(body: Body, names: Names) -> Phrase:
    thing = body.get("object") or body.get("line_track")
    blanks = body | {"object": names.of(thing or "")}
    if "fault" in body:
        blanks["fault"] = _FAULTS.get(body["fault"], body["fault"])
    if "command" in body:
        blanks["command"] = command_text(body["command"], names)
    text = joined([Text("exercise", "тренировка"), _TRAINING[body["type"]].fill(**blanks)], ": ")
    return Phrase("training", text, names.place(thing), (thing,) if thing else ())
