from typing import get_args

import pytest

from peregon.district.chronicle.commands import COMMANDS, command_text
from peregon.district.chronicle.narrator import Interest, Record, tell
from peregon.district.chronicle.objects import object_text
from peregon.district.chronicle.phrase import TOPICS, Names, Topic
from peregon.protocol.commands import Command
from peregon.protocol.values import VALIDATORS, Aspect
from tests.support.lines import MIDNIGHT, line_named

NAMES = Names(line_named("loops"))
NOON, LATER = "2026-03-02T09:00:00.000Z", "2026-03-02T09:30:00.000Z"
THREAD = {"before": [{"id": "t1", "number": "2001"}], "reason": ""}


def test_every_command_and_topic_has_words():
    assert TOPICS.keys() == set(get_args(Topic))
    for model in get_args(Command):
        command = dict.fromkeys(model.model_fields, "a:1") | {
            "position": "plus",
            "direction": "odd",
        }
        command |= {"type": model.model_fields["type"].default, "sections": ["a:1СП"]}
        text = command_text(command, NAMES)
        assert command["type"] in COMMANDS
        assert text.english != text.russian
        assert (
            "a:" not in text.russian
            or "post" in command
            or "number" in command
            or "minutes" in command
        )


def test_every_value_that_a_post_can_report_has_words():
    samples = {"aspect": list(Aspect), "position": ["plus", "minus", "undetected"]}
    samples |= {"direction": ["odd", "even"], "hot_axle": [0, 1], "current": [2.5], "battery": [24]}
    for kind, validator in VALIDATORS.items():
        for name in validator.json_schema()["properties"]:
            for value in samples.get(name, [True, False]):
                assert "=" not in object_text(kind, "1", {}, {name: value}, None).russian


@pytest.mark.parametrize(
    ("kind", "body", "english"),
    [
        (
            "handover",
            {"station": "a", "previous": "dispatcher", "mode": "reserve"},
            "Липки: control changes from dispatcher to reserve.",
        ),
        (
            "timetable",
            {"name": "Лето", "valid_from": "2026-06-01", "trains": 54, "action": "load"},
            "Timetable “Лето” loaded: valid from 2026-06-01, trains: 54.",
        ),
        (
            "timetable_change",
            {"action": "cancel", "number": "6001", "date": "2026-03-02"},
            "Train 6001 of 2026-03-02 cancelled.",
        ),
        (
            "hold",
            {"start": NOON, "end": LATER, "reason": "{сход}"},
            "Period held for a year: 02.03 12:00 – 02.03 12:30, “{сход}”.",
        ),
        (
            "pruned",
            {"before": MIDNIGHT, "records": 7},
            "Records from before 02.03 00:00 removed as past their retention: 7.",
        ),
        (
            "correction",
            THREAD
            | {"type": "move_event", "station": "b", "kind": "pass", "time": NOON, "to": LATER},
            "Дубки: graph corrected: train 2001, pass moved from 02.03 12:00 to 02.03 12:30.",
        ),
        (
            "correction",
            THREAD | {"type": "renumber", "number": "2003"},
            "Graph corrected: train 2001 renumbered 2003.",
        ),
        (
            "training",
            {"type": "break", "object": "a:1", "fault": "no_detection"},
            "Липки: exercise: 1, fault put on: loss of detection.",
        ),
        ("weather", {"snow": "густой"}, 'Record “weather”: {"snow": "густой"}.'),
        ("post_lost", {"reason": 1}, 'Record “post_lost”: {"reason": 1}.'),
    ],
)
def test_a_record_reads_as_a_sentence(kind, body, english):
    told = tell(Record(kind, None, body, None), None, NAMES, Interest())
    assert told["message"] == english != told["message_ru"]
