"""The autodispatcher's records."""

from peregon.district.chronicle.phrase import Body, Names, Phrase, Text, joined

_MODES = {
    "off": Text("the autodispatcher is off", "автодиспетчер выключен"),
    "advise": Text("the autodispatcher advises", "автодиспетчер в режиме советчика"),
    "automatic": Text("the autodispatcher is automatic", "автодиспетчер в автоматическом режиме"),
}


def mode(body: Body, _: Names) -> Phrase:
    return Phrase("control", _MODES[body["mode"]])


def plan(body: Body, _: Names) -> Phrase:
    changes = [
        Text(change["message"].removesuffix("."), change["message_ru"].removesuffix("."))
        for change in body["changes"]
    ]
    lead = Text("a plan is put in force", "план введён в действие")
    return Phrase("timetable", joined([lead, *changes], "; "))


def delay_notice(body: Body, _: Names) -> Phrase:
    text = Text(
        "train {number} is reported held for {minutes:g} min",
        "сообщено о задержке поезда {number} на {minutes:g} мин",
    )
    return Phrase("timetable", text.fill(**body))
