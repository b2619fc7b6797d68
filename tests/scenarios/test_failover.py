"""benchmarks/failover.py runs more rounds of the same, with production timings."""

import asyncio

from peregon.simulator import centres
from tests.support import postgres
from tests.support.chaos.faults import FAULTS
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
