"""The derived tables against the published ones for a seven-track station's even throat."""

import pytest

from tests.support.lines import line_named

LINE = line_named("reference")

# entry signal, track, exit signal, switches. A reception and the reverse departure share a row.
MAIN = [
    ("Ч", "IП", "Н1", "−2/4 +6 +8/10 (+12/14)"),
    ("Ч", "IIП", "Н2", "+2/4 +8/10 +20/22"),
    ("Ч", "3П", "Н3", "+2/4 +8/10 −20/22 (+16)"),
    ("Ч", "4П", "Н4", "−2/4 −6 +12/14 (+8/10)"),
    ("Ч", "5П", "Н5", "−2/4 −6 −12/14 +18 (+8/10) (+28)"),
    ("Ч", "6П", "Н6", "−2/4 −6 −12/14 −18 +24 (+8/10) (+28)"),
    ("Ч", "7П", "Н7", "−2/4 −6 −12/14 −18 −24 +26 (+8/10) (+28)"),
    ("ЧД", "IП", "Н1", "+2/4 +6 +8/10 (+12/14)"),
    ("ЧД", "IIП", "Н2", "+2/4 +6 −8/10 +20/22 (+12/14)"),
    ("ЧД", "3П", "Н3", "+2/4 +6 −8/10 −20/22 (+12/14) (+16)"),
    ("ЧД", "4П", "Н4", "+2/4 −6 +12/14 (+8/10)"),
    ("ЧД", "5П", "Н5", "+2/4 −6 −12/14 +18 (+8/10) (+28)"),
    ("ЧД", "6П", "Н6", "+2/4 −6 −12/14 −18 +24 (+8/10) (+28)"),
    ("ЧД", "7П", "Н7", "+2/4 −6 −12/14 −18 −24 +26 (+8/10) (+28)"),
]
VARIANT = [
    ("Ч", "IIП", "Н2", "−2/4 +6 −8/10 +20/22 (+12/14)"),
    ("Ч", "3П", "Н3", "−2/4 +6 −8/10 −20/22 (+12/14) (+16)"),
]
# A move "behind" a signal ends on the section there: ЧП behind М2, 18Т behind М18.
SHUNTING = {
    "М2-М8": "−2/4",
    "М2-М12": "+2/4",
    "М4-М8": "+2/4",
    "М6-ЧП": "+2/4",
    "М8-IП": "+6 +8/10",
    "М8-IIП": "+6 −8/10 +20/22",
    "М8-3П": "+6 −8/10 −20/22 (+16)",
    "М8-4П": "−6 +12/14",
    "М8-5П": "−6 −12/14 +18 (+28)",
    "М8-6П": "−6 −12/14 −18 +24 (+28)",
    "М8-7П": "−6 −12/14 −18 −24 +26 (+28)",
    "М10-5П": "+12/14 +18 (+28)",
    "М10-6П": "+12/14 −18 +24 (+28)",
    "М10-7П": "+12/14 −18 −24 +26 (+28)",
    "М10-18Т": "+12/14 −18 −24 −26 −28",
    "М12-IIП": "+8/10 +20/22",
    "М12-3П": "+8/10 −20/22 (+16)",
    "М14-3П": "−16 +20/22",
    "М14-16Т": "+16",
    "М16-14Т": "+16",
    "М18-ЧП": "−2/4 −6 −12/14 −18 −24 −26 −28",
    "М18-ЧДП": "+2/4 −6 −12/14 −18 −24 −26 −28",
    "М18-10Т": "+12/14 −18 −24 −26 −28",
}


def marks(route):
    running = {at.sign + LINE.switches[s].name for s, at in route.switches.items()}
    return running | {f"({at.sign}{LINE.switches[s].name})" for s, at in route.flank.items()}


@pytest.mark.parametrize(("variant", "table"), [(False, MAIN), (True, VARIANT)])
def test_train_routes_are_exactly_the_published_ones(variant, table):
    published = {}
    for entry, track, exit_signal, switches in table:
        published["reception", f"{entry} → {track}"] = set(switches.split())
        published["departure", f"{exit_signal} → {entry}"] = set(switches.split())

    derived = [r for r in LINE.routes.values() if r.variant == variant and not r.is_shunting]

    assert {(route.kind, route.name): marks(route) for route in derived} == published
    assert len(derived) == len(published)


def test_shunting_routes_are_exactly_the_published_ones():
    # That table lists only the switches that decide a path, so it leaves out these two flanks.
    derived = {
        route.id.removeprefix("ref:"): marks(route) - {"(+8/10)", "(+12/14)"}
        for route in LINE.routes.values()
        if route.start.startswith("ref:М")
    }

    assert derived == {name: set(switches.split()) for name, switches in SHUNTING.items()}


def test_every_route_obeys_the_flank_and_fouling_rules():
    flank = {
        "+6": "(+12/14)",
        "−6": "(+8/10)",
        "+18": "(+28)",
        "+24": "(+28)",
        "+26": "(+28)",
        "−20/22": "(+16)",
    }
    fouling = {"−6": "ref:8СП", "+18": "ref:24-26СП"}
    for route in LINE.routes.values():
        found = marks(route)
        assert {m for m in found if m[0] == "("} == {flank[m] for m in found & flank.keys()}
        assert {f.section for f in route.fouling} == {fouling[m] for m in found & fouling.keys()}


@pytest.mark.parametrize(
    ("first", "second", "hostile"),
    [
        ("Ч-IIП", "Н1-ЧД", False),
        ("Ч-IIП", "Н4-ЧД", False),
        ("Ч-3П", "Н5-ЧД", False),
        ("Ч-IП", "Н1-ЧД", True),
        ("Ч-IIП", "Н2-ЧД", True),
        ("Ч-IIП", "Н2-Ч", True),
        ("Ч-IIП", "М12-IIП", True),
        ("ЧД-IП", "М10-5П", False),
        ("ЧД-4П", "М10-5П", False),
        ("ЧД-5П", "М10-5П", True),
        ("Ч-IIП", "М14-3П", False),
        ("Ч-3П", "М14-3П", True),
        ("Ч-3П", "М14-16Т", False),
        ("М14-16Т", "М16-14Т", True),
    ],
)
def test_hostile_pairs(first, second, hostile):
    one, other = LINE.routes[f"ref:{first}"], LINE.routes[f"ref:{second}"]

    assert (other.id in one.hostile) == (one.id in other.hostile) == hostile
