"""A field with no interlocking. It does whatever it is told, and objects to the consequences."""

from dataclasses import dataclass


@dataclass(eq=False)
class Standing:
    route: object
    held: list
    locked: bool = False
    wants_signal: bool = True
    entered: bool = False
    cancel_at: float | None = None

    def needs(self):
        route = self.route
        return {s: at for s, at in route.positions.items() if route.held_by[s] & set(self.held)}


@dataclass(eq=False)
class Consist:
    sections: list  # tail first
    ahead: list  # what it is signalled over
    standing: Standing | None = None


class BlindField:
    def __init__(self, panel):
        self.panel, self.line = panel, panel.line
        self.routes, self.consists, self.moving = [], [], {}

    def value(self, object_id, name):
        return self.panel.field[self.line.objects[object_id].post][object_id][name]

    def obey(self, command):
        getattr(self, command.type)(command)
        self.settle()

    def set_route(self, command):
        route = self.line.routes[command.route]
        for other in self.routes:
            self.assert_compatible(route, other)
        for switch, position in route.positions.items():
            self.move(switch, position)
        self.routes.append(Standing(route, list(route.sections)))

    def assert_compatible(self, route, other):
        clash = f"{route.id} was set against {other.route.id}"
        shared = set(route.sections) & set(other.held)
        if all(
            r.is_shunting and r.sections[-1] in self.line.station_tracks
            for r in (route, other.route)
        ):
            shared -= {route.sections[-1]}
        assert not shared, clash
        assert all(route.positions.get(s, at) is at for s, at in other.needs().items()), clash
        assert other.entered or route.id not in other.route.hostile, clash
        if route.line_track and route.line_track == other.route.line_track:
            assert route.direction is other.route.direction, clash

    def cancel_route(self, command):
        for standing in self.routes:
            if standing.route.id == command.route:
                standing.wants_signal = False
                standing.cancel_at = None if standing.entered else self.panel.now + 6

    def clear_signal(self, command):
        for standing in self.routes:
            if standing.route.start == command.signal and not standing.entered:
                assert not standing.cancel_at, "a signal was cleared over a cancelled route"
                standing.wants_signal = True

    def close_signal(self, command):
        for standing in self.routes:
            standing.wants_signal &= standing.route.start != command.signal

    def throw_switch(self, command):
        self.move(command.switch, command.position)

    def change_direction(self, command):
        track = self.line.line_tracks[command.line_track]
        assert not any(self.is_occupied(block) for block in track.blocks), "turned under a train"
        assert all(s.route.line_track != track.id for s in self.routes), "turned under a departure"
        self.panel.set(track.id, direction=command.direction.value)

    def move(self, switch, position):
        if self.moving.get(switch, (self.value(switch, "position"),))[0] == position:
            return
        for section in self.line.switches[switch].sections:
            assert not self.is_occupied(section), f"{switch} moved in occupied {section}"
            assert all(section not in s.held for s in self.routes), f"{switch} moved while locked"
        assert all(switch not in s.needs() for s in self.routes), f"flank switch {switch} moved"
        self.moving[switch] = position, self.panel.now + 4
        self.panel.set(switch, position="undetected")

    def is_occupied(self, section):
        return any(section in consist.sections for consist in self.consists)

    def settle(self):
        """Let time have its effect, and report."""
        for switch, (position, arrives) in list(self.moving.items()):
            if self.panel.now >= arrives:
                del self.moving[switch]
                self.panel.set(switch, position=position.value)
        for standing in list(self.routes):
            route = standing.route
            if standing.cancel_at and self.panel.now >= standing.cancel_at:
                standing.held = []
            if not standing.held:
                self.routes.remove(standing)
            elif not standing.locked and not self.moving.keys() & route.positions.keys():
                standing.locked = True
                for section in route.sections:
                    for switch in self.moving:
                        assert section not in self.line.switches[switch].sections, "locked moving"
                for section in route.sections_to_prove_free + route.blocks_to_prove_free:
                    assert not self.is_occupied(section), f"{route.id} leads into {section}"
        self.report()

    def report(self):
        locked = {section for s in self.routes if s.locked for section in s.held}
        aspects = {
            s.route.start: "white" if s.route.is_shunting else "yellow"
            for s in self.routes
            if s.locked and s.wants_signal
        }
        truth = {i: {"aspect": aspects.get(i, "stop")} for i in self.line.signals}
        for section in self.line.sections:
            truth[section] = {"occupied": self.is_occupied(section), "locked": section in locked}
        told = {i: values for mine in self.panel.field.values() for i, values in mine.items()}
        self.panel.report({i: values for i, values in truth.items() if values != told[i]})

    def signalled_consists(self):
        """Each open signal with the train in front of it, or None if there is room for one."""
        for standing in self.routes:
            if standing.locked and standing.wants_signal:
                waiting = [c for c in self.consists if c.sections == [standing.route.approach]]
                approach = self.line.sections[standing.route.approach]
                is_spoken_for = any(
                    approach.id in (*s.held, *s.route.blocks_to_prove_free) for s in self.routes
                ) or any(approach.id in (*c.sections, *c.ahead) for c in self.consists)
                # No train can turn up on a line that was proved free a moment ago.
                is_spoken_for |= any(t.command.type == "change_direction" for t in self.panel.sent)
                if waiting and not waiting[0].ahead:
                    yield standing, waiting[0]
                elif not is_spoken_for and not approach.has_switches:
                    yield standing, None

    def start(self, standing, consist):
        route = standing.route
        if consist is None:
            consist = Consist([route.approach], [])
            self.consists.append(consist)
            self.settle()
        consist.ahead = [*route.sections, *route.blocks_to_prove_free[:1]]
        consist.standing = standing
        standing.entered, standing.wants_signal, standing.cancel_at = True, False, None
        self.advance(consist)

    def advance(self, consist):
        """The head goes on a section, or else the tail follows it."""
        standing = consist.standing
        if len(consist.sections) == 1:
            ahead = consist.ahead.pop(0)
            coupling = standing.route.may_end_occupied and not consist.ahead
            assert coupling or not self.is_occupied(ahead), f"collision on {ahead}"
            consist.sections.append(ahead)
        else:
            left = consist.sections.pop(0)
            standing.held = [s for s in standing.held if s != left and consist.ahead]
        self.settle()
