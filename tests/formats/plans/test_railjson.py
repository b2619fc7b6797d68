import json
import random

import pytest

from peregon.formats.plans import import_plan
from peregon.formats.plans.sources import read_survey
from peregon.formats.plans.survey import PlanError
from peregon.line.file.reader import read_line
from tests.support.program import peregon
from tests.support.railjson import Infra, loop_station
from tests.support.shared_data import shared_file


@pytest.fixture
def imported(tmp_path):
    return lambda infra: import_plan(infra.write(tmp_path / "plan.json"))


def ways(line, start):
    return {route.end: dict(route.switches) for route in line.routes_from[start]}


def test_routes_run_to_the_next_signal_or_the_end_of_the_track(imported):
    result = imported(loop_station())
    line = result.line

    assert ways(line, "S1") == {"S2": {"P1": "plus"}, "S4": {"P1": "minus"}}
    assert ways(line, "S4") == {"EП": {"P2": "minus"}}
    assert [line.routes[i].kind for i in ("S1-S2", "S2-EП")] == ["reception", "departure"]
    assert {s.name: s.length for s in line.sections.values()} == {
        "WП": 900,
        "P1СП": 200,
        "MП": 700,
        "LП": 700,
        "P2СП": 200,
        "EП": 900,
    }
    assert line.station_tracks == {"MП", "LП"}
    assert "- [boundary, WП 900, S1>, P1СП 100, P1.toe]" in result.text
    for inferred in ("stations", "kilometres", "posts", "speed"):
        assert f"# inferred {inferred}" in result.text


def test_sections_are_inferred_where_there_are_no_detectors(imported):
    infra = loop_station()
    infra.document["detectors"] = []
    result = imported(infra)

    assert ways(result.line, "S1").keys() == {"S2", "S4"}
    assert result.line.switches["P1"].sections != result.line.switches["P2"].sections
    assert any("inferred sections" in note for note in result.notes)


@pytest.mark.parametrize(
    ("kind", "from_a1", "from_a2"),
    [
        ("crossing", {"CП"}, {"DП"}),
        ("single_slip_switch", {"CП", "DП"}, {"DП"}),
        ("double_slip_switch", {"CП", "DП"}, {"CП", "DП"}),
    ],
)
def test_crossings_and_slips_keep_their_ways(imported, kind, from_a1, from_a2):
    infra = Infra().switch("X", "A>", "B>", "C<", "D<", kind=kind)
    for name in "AB":
        infra.track(name, 500, up=[450], detectors=[450])
    for name in "CD":
        infra.track(name, 500, detectors=[50])
    line = imported(infra).line

    assert (ways(line, "S1").keys(), ways(line, "S2").keys()) == (from_a1, from_a2)
    assert "S2-DП" in line.routes["S1-CП"].hostile


def test_names_speeds_and_stations_are_the_sources(imported):
    infra = (
        loop_station().track("F", 9000, detectors=[4000, 8000]).switch("J", "F>", "W<", kind="link")
    )
    document = infra.document
    document["signals"][0]["extensions"] = {"sncf": {"label": "Н: <1/2> #"}}
    document["operational_points"] = [
        {
            "id": "op",
            "parts": [{"track": "M", "position": 400}],
            "extensions": {"identifier": {"name": "Ель, 'узел'"}},
        },
        {"id": "halt", "parts": [{"track": "F", "position": 500}]},
    ]
    ranges = [{"track": "L", "begin": 0, "end": 800}]
    document["speed_sections"] = [{"speed_limit": 11.1, "track_ranges": ranges}]
    line = imported(infra).line

    assert [(s.id, s.name) for s in line.stations.values()] == [
        ("halt", "halt"),
        ("op", "Ель, 'узел'"),
    ]
    assert line.stations["op"].km - line.stations["halt"].km == pytest.approx(8.4, abs=1.6)
    assert line.signals["S1"].name == "Н: -1-2- #"
    assert {step.speed for step in line.plan.steps_in["LП"]} == {40}


@pytest.mark.parametrize(
    ("key", "change", "cause"),
    [
        ("signals", {"track": "Z"}, "signal S1 is on track 'Z', which is not in the file"),
        ("signals", {"position": 5000}, "signal S1 is at 5000 m on track W of 1000 m"),
        ("signals", {"direction": "UP"}, "signals.0.direction"),
        ("signals", {"id": "S2"}, "have the id 'S2'"),
        ("track_sections", {"length": "long"}, "track_sections.0.length"),
        ("track_sections", {"id": "M"}, "two tracks have the id 'M'"),
        ("switches", {"switch_type": "turntable"}, "P1 is a 'turntable'"),
        ("switches", {"ports": {}}, "P1 must have the ports A, B1, B2"),
    ],
)
def test_a_broken_plan_is_refused_with_its_cause(imported, key, change, cause):
    infra = loop_station()
    infra.document[key][0] |= change

    with pytest.raises(PlanError, match=cause):
        imported(infra)


@pytest.mark.parametrize("seed", range(60))
def test_any_tangle_of_track_makes_a_sound_line_with_every_object(imported, seed):
    chance, infra, ends = random.Random(seed), Infra(), []
    for number in range(chance.randint(1, 10)):
        length = chance.choice([0, 3, 60, 900, 5000])
        spots = [
            [
                chance.choice([0, length, length / 2, length / 3])
                for _ in range(chance.randint(0, 2))
            ]
            for _ in range(4)
        ]
        infra.track(
            f"T{number}",
            length,
            up=spots[0],
            down=spots[1],
            detectors=spots[2] * (seed % 2),
            buffers=spots[3],
        )
        ends += [f"T{number}<", f"T{number}>"]
    chance.shuffle(ends)
    kinds = {"link": 2, "point_switch": 3, "crossing": 4, "double_slip_switch": 4}
    while len(ends) >= kinds[kind := chance.choice([*kinds, "point_switch"])]:
        infra.switch(f"P{len(ends)}", *(ends.pop() for _ in range(kinds[kind])), kind=kind)
    line = imported(infra).line

    assert set(line.signals) == {signal["id"] for signal in infra.document["signals"]}
    plain = {s["id"] for s in infra.document["switches"] if s["switch_type"] == "point_switch"}
    assert plain <= set(line.switches)


def test_the_command_writes_nothing_on_a_fault_and_loses_no_edit(tmp_path):
    plan, output = loop_station().write(tmp_path / "plan.json"), tmp_path / "line.yaml"
    (tmp_path / "cut.json").write_text(plan.read_text()[:200])
    assert "EOF" in peregon("import", "cut.json", "-o", output, cwd=tmp_path, status=1)
    assert not output.exists()

    output.write_text("# mine")
    assert "2 switches, 6 signals" in peregon("import", plan, "-o", output, cwd=tmp_path)
    assert (tmp_path / "line.yaml.1.bak").read_text() == "# mine"
    text = output.read_text()
    for encoding, newline in (("utf-8-sig", "\n"), ("cp1251", "\r\n")):
        output.write_bytes(text.replace("\n", newline).encode(encoding))
        assert read_line(output).source == text


@pytest.mark.parametrize(("name", "count"), [("gretz", 82), ("drain", 22)])
def test_the_derived_table_holds_the_authors_routes(name, count):
    line = import_plan(shared_file(f"railjson/{name}.json")).line
    theirs = json.loads(shared_file(f"railjson/{name}.routes.json").read_text())
    ours = [
        {"start": r.start, "end": r.end if r.end in line.signals else None, "switches": r.switches}
        for r in line.routes.values()
    ]

    assert len(theirs) == count
    assert [route for route in theirs if route not in ours] == []


@pytest.mark.parametrize("name", ["small_infra", "tiny_infra", "nested_switches", "circle_infra"])
def test_osrds_layouts_import_and_each_of_their_routes_can_be_run(name):
    path = shared_file(f"railjson/{name}.json")
    line = import_plan(path).line

    def can_run(signal, wanted):
        return not wanted or any(
            route.switches.items() <= wanted.items()
            and can_run(route.next_signal, dict(wanted.items() - route.switches.items()))
            for route in line.routes_from.get(signal, ())
        )

    assert line.switches
    assert [
        r.id for r in read_survey(path).routes if r.start and not can_run(r.start, r.switches)
    ] == []
