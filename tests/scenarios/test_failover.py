"""benchmarks/failover.py runs more rounds of the same, with production timings."""

import asyncio
from types import SimpleNamespace as Row

from peregon.simulator import centres
from peregon.simulator.train import Happening
from tests.support import postgres
from tests.support.chaos import verdict
from tests.support.chaos.faults import FAULTS
from tests.support.chaos.field import frame_key
from tests.support.chaos.rounds import run_rounds


def test_no_fault_loses_what_was_answered_repeats_a_command_or_breaks_a_thread(
    tmp_path, postgres_server, monkeypatch
):
    monkeypatch.setattr(centres, "PATIENCE", 3)
    brisk = {"longest_cut": 2, "env": {"PEREGON_FREEZE_TIMEOUT": "2"}}
    with postgres.own_cluster(postgres.find_programs()) as cluster:
        report = asyncio.run(run_rounds(cluster, tmp_path, len(FAULTS), seed=2, **brisk))

    assert report.faults == []
    assert {one.fault for one in report.rounds} == {fault.__name__ for fault in FAULTS}
    assert all(report.checked.values()), report.checked


def test_the_judge_notices_a_lost_frame_and_a_command_that_went_twice_or_too_late():
    frame = {"post": "a", "seq": 2, "time": "2026-03-02T07:00:00Z", "objects": {}}
    records = [Row(kind="command", author="she", body={"id": name}) for name in "12"]
    heard = [
        ({"id": "1", "epoch": 1}, 0),
        ({"id": "1", "epoch": 1}, 9),
        ({"id": "3", "epoch": 2}, 9),
    ]

    faults = [
        *verdict.frame_faults(records, {frame_key("a", frame): {}}),
        *verdict.command_faults(records, [Row(key="k", command="1")], {"k": {"1"}, "lost": {"4"}}),
        *verdict.telecontrol_faults(records, heard, {1: 0, 2: 5}),
    ]

    causes = "was acknowledged", "'lost'", "second time", "2 times", "3 was sent, and", "deposed"
    assert all(cause in fault for cause, fault in zip(causes, faults, strict=True))


def test_the_judge_notices_a_thread_that_is_split_doubled_invented_or_broken():
    truth = [Happening("6001", "pass", station, 0) for station in "abc"]
    drawn = [
        Row(number="6001", thread=thread, station=station, kind="pass", time=0)
        for thread, station in ("1a", "1a", "2b", "2d")
    ]

    faults = verdict.graph_faults(drawn, truth, truth)

    causes = "2 threads", "['pass', 'pass'] at a", "drawn at d", "broken at c"
    assert all(cause in fault for cause, fault in zip(causes, faults, strict=True))
