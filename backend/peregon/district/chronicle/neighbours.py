"""What a neighbouring district said of its trains."""

from peregon.district.chronicle.phrase import Body, Names, Phrase, Text, joined

_STAGES = {
    "approaching": Text("{number} is nearing {station}", "{number} на подходе к ст. {station}"),
    "at_station": Text("{number} is at {station}", "{number} на ст. {station}"),
    "on_line": Text(
        "{number} has left {station}, blocks to go: {blocks}",
        "{number} вышел со ст. {station}, блок-участков до границы: {blocks}",
    ),
}


def word(body: Body, _: Names) -> Phrase:
    said = body["word"]
    name = said["name"] if said else body["district"]
    if not body["answering"]:
        text = Text("the neighbour {name} is silent", "нет связи с соседним участком {name}")
        return Phrase("link", text.fill(name=name), trouble=True)
    tracks = said["tracks"] if said else []
    trains = [offer["train"] for track in tracks for offer in track["offers"] if not offer["left"]]
    parts = [_STAGES[train["stage"]].fill(**train) for train in trains]
    if not (tracks and all(track["in_sight"] for track in tracks)):
        parts.append(Text("its approach is not in sight", "подход не контролируется"))
    lead = Text("the neighbour {name} reports", "соседний участок {name} сообщает").fill(name=name)
    told = joined(parts, "; ") if parts else Text("no train is coming", "поездов на подходе нет")
    return Phrase("train", joined([lead, told], ": "))
