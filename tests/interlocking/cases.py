"""For every rule, a command that only it refuses."""

from tests.support.rule_cases import (
    Case,
    cancel,
    clear,
    closed,
    has_train,
    responsible,
    sent,
    set_route,
    shows,
    silent,
    stands,
    throw,
    turn,
)

REFERENCE = ("reference",)
ONE_WAY = ("junction", "[west2, НД>, ", "[west2, ")
# Switch 3 is off the way to IП, but shares its section with switch 1.
SHARED_SECTION = (
    "loops",
    "switches: [1, 2]\n    tracks: &loop",
    "switches: [1, 2, 3]\n    sections: {1СП: [1, 3]}\n    tracks:",
    "[1.-, <Ч3, 3П 1050, Н3>, 2.-]",
    "[1.-, 3.toe]\n      - [3.+, <Ч3, 3П 1050, Н3>, 2.-]\n      - [3.-, 5Т 200, buffer]",
    "    switches: [1, 2]\n    tracks: *loop",
    "    tracks: [[west, Н>, НП 99, <Ч1, IП 900, Н1>, ЧП 99, <Ч, east]]",
)


SEMI_AUTOMATIC = ("loops", "blocks: 4}", "blocks: 4, system: semi_automatic}")
SHUNTER = ("loops", "km: 10", "km: 10\n    local_groups: {east: [2]}")
CROSSING = ("loops", "km: 10", "km: 10\n    level_crossings: [{name: П, section: НП}]")

RECEIVE, LOOP, DEPART = set_route("a:Н-IП"), set_route("a:Н-3П"), set_route("a:Н1-Ч")
CASES = [
    Case(RECEIVE, "section_occupied", "a:IП", [shows("a:IП", occupied=True)]),
    Case(RECEIVE, "section_occupied", "a:1СП", [shows("a:1СП", occupied=True)]),
    Case(RECEIVE, "state_unknown", "a:НП", [shows("a:НП", occupied=None)]),
    Case(RECEIVE, "state_unknown", "a:НП", [shows("a:НП", locked=None)]),
    Case(RECEIVE, "state_unknown", "a:1", [shows("a:1", position=None)]),
    Case(RECEIVE, "state_unknown", "a:Н", [shows("a:Н", aspect=None)]),
    Case(RECEIVE, "signal_open", "a:Н", [shows("a:Н", aspect="white")]),
    Case(RECEIVE, "section_locked", "a:IП", [shows("a:IП", locked=True)]),
    Case(RECEIVE, "switch_undetected", "a:1", [shows("a:1", position="undetected")]),
    Case(RECEIVE, "local_control", "a:1", [shows("a:1", local=True)]),
    Case(RECEIVE, "state_unknown", "a:1", [shows("a:1", local=None)]),
    Case(RECEIVE, "track_protected", "a:IП", [shows("a:IП", protected=True)]),
    Case(RECEIVE, "release_running", "a:НП", [shows("a:НП", releasing=True)]),
    Case(RECEIVE, "hostile_route", "a:Ч", [stands("a:Ч-IП")]),
    Case(RECEIVE, "hostile_route", "a:Ч", [sent(set_route("a:Ч-IП"))]),
    Case(RECEIVE, "route_already_set", "a:Н", [sent(RECEIVE)]),
    Case(RECEIVE, "route_already_set", "a:Н", [closed("a:Н-IП")]),
    Case(RECEIVE, "command_in_flight", "a:1", [sent(throw("a:1"))]),
    Case(RECEIVE, "command_in_flight", "a:3", [sent(throw("a:3"))], SHARED_SECTION),
    Case(LOOP, "switch_disconnected", "a:1", [shows("a:1", disconnected=True)]),
    Case(DEPART, "track_protected", "a:IП", [shows("a:IП", protected=True)]),
    Case(DEPART, "wrong_direction", "a-b", [shows("a-b", direction="even")]),
    Case(DEPART, "state_unknown", "a-b", [shows("a-b", direction=None)]),
    Case(DEPART, "command_in_flight", "a-b", [sent(turn())]),
    Case(DEPART, "block_occupied", "a-b:1П", [shows("a-b:1П", occupied=True)]),
    Case(DEPART, "staff_out", "a-b", [shows("a-b", staff_out=True)]),
    Case(
        set_route("ref:Н2-Ч"),
        "block_occupied",
        "ref-boundary.2:2П",
        [shows("ref-boundary.2", direction="odd"), shows("ref-boundary.2:2П", occupied=True)],
        REFERENCE,
    ),
    Case(
        set_route("ref:ЧД-4П"),
        "fouling_occupied",
        "ref:8СП",
        [shows("ref:8СП", occupied=True)],
        REFERENCE,
    ),
    Case(  # the flank switch would have to move under wagons
        set_route("ref:Ч-3П"),
        "switch_occupied",
        "ref:16",
        [shows("ref:16", position="minus"), shows("ref:16СП", occupied=True)],
        REFERENCE,
    ),
    Case(
        set_route("ref:М8-IП"),
        "state_unknown",
        "ref:IП",
        [shows("ref:IП", occupied=None)],
        REFERENCE,
    ),
    Case(
        set_route("ref:М14-16Т"),
        "state_unknown",
        "ref:16Т",
        [shows("ref:16Т", locked=None)],
        REFERENCE,
    ),
    Case(throw("a:1"), "switch_occupied", "a:1", [shows("a:1СП", occupied=True)]),
    Case(throw("a:1"), "state_unknown", "a:1СП", [shows("a:1СП", occupied=None)]),
    Case(throw("a:1"), "state_unknown", "a:1СП", [shows("a:1СП", locked=None)]),
    Case(throw("a:1"), "switch_locked", "a:1", [stands("a:Н-IП")]),
    Case(throw("a:1"), "route_being_set", "a:1", [sent(RECEIVE)]),
    Case(throw("a:3"), "switch_locked", "a:3", [stands("a:Н-IП")], SHARED_SECTION),
    Case(
        throw("ref:2/4"), "switch_occupied", "ref:2/4", [shows("ref:4СП", occupied=True)], REFERENCE
    ),
    Case(throw("ref:16"), "switch_locked", "ref:16", [stands("ref:Ч-3П")], REFERENCE),
    Case(  # locked before the centre first heard from the post
        throw("ref:16"),
        "switch_locked",
        "ref:16",
        [silent("ref"), closed("ref:Ч-3П"), lambda panel: panel.connect("ref")],
        REFERENCE,
    ),
    Case(cancel("a:Н-IП"), "route_not_set", "a:Н", []),
    Case(cancel("a:Н-IП"), "route_being_set", "a:Н", [sent(RECEIVE)]),
    Case(cancel("a:Н-IП"), "route_in_use", "a:Н", [stands("a:Н-IП"), shows("a:НП", occupied=True)]),
    Case(clear("a:Н"), "no_route_from_signal", "a:Н", []),
    Case(clear("a:Н"), "signal_open", "a:Н", [stands("a:Н-IП")]),
    Case(clear("a:Н"), "command_in_flight", "a:Н", [closed("a:Н-IП"), sent(cancel("a:Н-IП"))]),
    Case(clear("a:Н"), "command_in_flight", "a:Н", [closed("a:Н-IП"), sent(clear("a:Н"))]),
    Case(
        clear("a:Н1"),
        "block_occupied",
        "a-b:1П",
        [closed("a:Н1-Ч"), shows("a-b:1П", occupied=True)],
    ),
    Case(
        clear("ref:Ч"),
        "switch_out_of_position",
        "ref:16",
        [closed("ref:Ч-3П"), shows("ref:16", position="minus")],
        REFERENCE,
    ),
    Case(("close_signal", {"signal": "a:Н"}), "post_offline", "a", [silent("a")]),
    Case(("close_signal", {"signal": "a-b:1"}), "automatic_signal", "a-b:1", []),
    Case(turn(), "block_occupied", "a-b:3П", [shows("a-b:3П", occupied=True)]),
    Case(turn(), "state_unknown", "a-b", [shows("a-b", direction=None)]),
    Case(turn(), "state_unknown", "b:НП", [silent("b")]),
    Case(turn(), "departure_set", "a:Н1", [stands("a:Н1-Ч")]),
    Case(turn(), "departure_set", "a:Н1", [sent(DEPART)]),
    Case(turn(), "staff_out", "a-b", [shows("a-b", staff_out=True)]),
    Case(turn(), "command_in_flight", "a-b", [sent(turn())]),
    Case(turn("boundary-j.2", "odd"), "not_reversible", "boundary-j.2", [], ONE_WAY),
]


def block(object_id):
    return sent(("block", {"object": object_id, "reason": "ремонт"}))


def release(*sections):
    return responsible("artificial_release", sections=sections)


CALL_ON = responsible("calling_on", signal="a:Н")
AUXILIARY = responsible("auxiliary_throw", switch="a:1", position="minus")
EMERGENCY = responsible("emergency_direction", line_track="a-b", direction="even")
CLEAR_LINE = responsible("clear_line", line_track="a-b")
OPEN_CROSSING = responsible("work_crossing", crossing="a:П", closed=False)
GIVE_TO_SHUNTER = "set_local_control", {"group": "a:east", "enabled": True}
CASES += [
    *(Case(RECEIVE, "blocked", i, [block(i)]) for i in ("a:Н", "a:1", "a:1СП", "a:IП")),
    *(Case(DEPART, "blocked", i, [block(i)]) for i in ("a-b", "a-b:4П")),
    Case(throw("a:1"), "blocked", "a:1", [block("a:1")]),
    Case(DEPART, "no_consent", "a-b", [], SEMI_AUTOMATIC),
    Case(
        DEPART,
        "block_occupied",
        "a-b:4П",
        [shows("a-b", consent=True), shows("a-b:4П", occupied=True)],
        SEMI_AUTOMATIC,
    ),
    Case(DEPART, "red_lamp_out", "a-b:5", [shows("a-b:5", aspect="dark", red_failed=True)]),
    Case(RECEIVE, "local_control", "a:2", [shows("a:2", local=True)], SHUNTER),
    Case(DEPART, "command_in_flight", "a:2", [sent(GIVE_TO_SHUNTER)], SHUNTER),
    Case(GIVE_TO_SHUNTER, "switch_locked", "a:2", [stands("a:Н1-Ч")], SHUNTER),
    Case(
        ("set_fleeting", {"signal": "ref:Ч", "enabled": True}),
        "not_fitted",
        "ref:Ч",
        [stands("ref:Ч-3П")],
        REFERENCE,
    ),
    Case(
        ("set_fleeting", {"signal": "a:Н", "enabled": True}),
        "not_fitted",
        "a:Н",
        [stands("a:Н-IП")],
    ),
    Case(release("a:НП"), "section_not_locked", "a:НП", []),
    Case(release("a:НП"), "signal_open", "a:Н", [stands("a:Н-IП")]),
    Case(
        release("a:НП"),
        "release_running",
        "a:НП",
        [closed("a:Н-IП"), shows("a:НП", releasing=True)],
    ),
    Case(AUXILIARY, "switch_locked", "a:1", [closed("a:Н-IП"), shows("a:1СП", occupied=True)]),
    Case(CALL_ON, "hostile_route", "a:Ч", [stands("a:Ч-IП")]),
    Case(CALL_ON, "no_route_lies", "a:Н", [shows("a:1", position="undetected")]),
    Case(CALL_ON, "route_in_use", "a:Н", [closed("a:Н-IП"), shows("a:НП", locked=False)]),
    Case(CALL_ON, "crossing_open", "a:П", [], CROSSING),
    Case(responsible("calling_on", signal="a:Н1"), "not_fitted", "a:Н1", []),
    Case(EMERGENCY, "departure_set", "a:Н1", [stands("a:Н1-Ч")]),
    Case(EMERGENCY, "train_on_line", "a-b", [has_train("11", "a:ЧП", "a-b:1П")]),
    Case(CLEAR_LINE, "not_fitted", "a-b", []),
    Case(CLEAR_LINE, "train_on_line", "a-b", [has_train("11", "a:ЧП", "a-b:1П")], SEMI_AUTOMATIC),
    Case(OPEN_CROSSING, "crossing_in_use", "a:П", [stands("a:Н-IП")], CROSSING),
]
