import re
from functools import cache
from xml.etree import ElementTree

import pytest

from peregon.formats.plans import import_plan
from peregon.formats.plans.survey import PlanError
from peregon.formats.route_comparison import compare
from peregon.formats.signed_table import read_signed_table
from tests.support.railml import loop_station2, tag
from tests.support.shared_data import shared_file

GOOD = loop_station2()
BOMB = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
EXAMPLES = ["Simple_Example+RTC", "Simplest_Example"]


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "plan.xml").write_bytes(data)
        return import_plan(tmp_path / "plan.xml")

    return read


@pytest.mark.parametrize(
    ("declared", "saved"),
    [
        ("utf-8", "utf-8-sig"),
        ("utf-16", "utf-16"),
        ("utf-16", "utf-8"),
        ("windows-1251", "cp1251"),
        ("windows-1251", "utf-8"),
        ("utf-8", "cp1251"),
        ("KOI8-R", "koi8-r"),
        ("GB2312", "gb2312"),
    ],
)
def test_encodings(read, declared, saved):
    text = f'<?xml version="1.0" encoding="{declared}"?>\r\n<!DOCTYPE railml>{GOOD}'
    assert read(text.encode(saved)).text == read(GOOD.encode()).text


BAD = {
    "XML is broken: .* line 1": GOOD[:300],
    "railML 2.1 is not read": loop_station2(version="2.1"),
    "railML 3.3 is not read": '<railML xmlns="https://www.railml.org/schemas/3.3"/>',
    "no infrastructure.*holds timetable": tag("railml", tag("timetable"), version="2.4"),
    "not railML: it begins with <svg>": "<svg/>",
    "entity bomb": f'<!DOCTYPE railml [<!ENTITY e0 "x">{BOMB}]><railml>&e12;</railml>',
    "declares entities": '<!DOCTYPE railml [<!ENTITY e SYSTEM "plan.xml">]><railml>&e;</railml>',
    "nested more than 64": "<railml>" * 100_000,
    "larger than 16 MiB": "<" * (2**24 + 1),
    "holds no track": tag("railml", tag("infrastructure"), version="2.4"),
    "switch P1 has pos='NaN'": GOOD.replace('pos="500"', 'pos="NaN"'),
    "two tracks have the id 'M'": GOOD.replace('id="L"', 'id="M"'),
    "an archive": "PK\x03\x04",
    "is empty": " ",
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_file_is_refused_with_its_cause(read, cause):
    with pytest.raises(PlanError, match=cause):
        read(BAD[cause].encode())


@cache
def example(name):
    path = shared_file(f"railml/{name}")
    root = ElementTree.fromstring(
        re.sub(r'xmlns="[^"]*"|(?<=[</])nor:', "", path.read_text("utf-8"))
    )
    return import_plan(path).line, root


def route_between(line, start, end):
    (route,) = [r for r in line.routes_from[start] if r.end == end and not r.variant]
    return route


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_routes_of_a_railml_3_example_lie_as_its_left_and_right_say(name):
    line, root = example(f"{name}-3.2.xml")
    by_id = {element.get("id"): element for element in root.iter()}

    def target(element, path):
        return by_id[element.find(path).get("ref")]

    # The slip is placed on ne_34, which runs straight on from ne_30. Both are its left-hand legs.
    slip = {"croIL33a": "cro33a", "croIL33b": "cro33b"}
    for given in root.iter("route"):
        ends = (target(given, f"route{side}/refersTo") for side in ("Entry", "Exit"))
        route = route_between(line, *(target(end, "refersTo").get("id") for end in ends))
        expected = {}
        for lying in given.iterfind("*[@inPosition]"):
            control = target(lying, "refersToSwitch")
            switch = target(control, "refersTo")
            straight = lying.get("inPosition") == switch.get("continueCourse", "left")
            expected[slip.get(control.get("id"), switch.get("id"))] = (
                "plus" if straight else "minus"
            )
        assert route.switches == expected
        for group in given.iterfind("hasReleaseGroup"):
            assert {x.get("ref") for x in by_id[group.get("ref")]} <= set(route.sections)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_routes_of_a_railml_2_example_lie_as_it_says(name):
    line, root = example(f"{name}-2.4.xml")
    for given in root.iter("route"):
        expected = {}
        for lying in given.iter("switchAndPosition"):
            switch, straight = lying.get("switchRef"), lying.get("switchPosition") == "straight"
            if switch == "sw33":  # the curve from track 1's first part onto its second
                expected |= {"sw33a": "minus", "sw33b": "plus"}
            else:
                expected[switch] = "plus" if straight else "minus"
        assert route_between(line, given.get("entryRef"), given.get("exitRef")).switches == expected


@pytest.mark.parametrize(("name", "count"), [(EXAMPLES[0], 11), (EXAMPLES[1], 2)])
def test_both_forms_of_an_example_give_one_line_that_holds_their_routes(name, count):
    def outline(line):
        def named(objects, own):
            return re.sub(r"^(id|sig)", "", objects[own].name)

        routes = {
            (
                named(line.signals, route.start),
                *(named(line.sections, section) for section in route.sections),
                *((line.switches[s].name, at) for s, at in route.switches.items()),
            )
            for route in line.routes.values()
        }
        lengths = sorted(section.length for section in line.sections.values())
        return routes, lengths, [(station.name, station.km) for station in line.stations.values()]

    files = [f"{name}-{version}.xml" for version in ("2.4", "3.2")]
    lines = [example(file)[0] for file in files]
    assert outline(lines[0]) == outline(lines[1])
    for file, line in zip(files, lines, strict=True):
        found = compare(line, read_signed_table(shared_file(f"railml/{file}")))
        assert (found.same, found.agrees) == (count, True)


@pytest.mark.parametrize(("name", "switches", "signals"), [("arna", 18, 25), ("eidsvoll", 11, 14)])
def test_real_stations(name, switches, signals):
    line = import_plan(shared_file(f"railml/{name}.railml")).line
    assert (len(line.switches), len(line.signals)) == (switches, signals)
    assert [station.name for station in line.stations.values()] == [name.title()]
    assert len(line.station_tracks) >= 5
