"""A command, the steps that lead up to it, and the one reason for which it must be refused."""

from typing import NamedTuple

from tests.support.lines import line_named
from tests.support.panel import Panel


class Case(NamedTuple):
    command: tuple
    code: str
    object: str
    after: list
    line: tuple = ("loops",)

    def refusals(self):
        panel = Panel(line_named(*self.line))
        for step in self.after:
            step(panel)
        already_sent = len(panel.sent)
        refusals = panel.refusals(self.command[0], **self.command[1])
        assert not refusals or len(panel.sent) == already_sent
        return refusals


def set_route(route):
    return "set_route", {"route": route}


def cancel(route):
    return "cancel_route", {"route": route}


def clear(signal):
    return "clear_signal", {"signal": signal}


def throw(switch):
    return "throw_switch", {"switch": switch, "position": "minus"}


def turn(track="a-b", direction="even"):
    return "change_direction", {"line_track": track, "direction": direction}


def shows(object_id, **values):
    return lambda panel: panel.set(object_id, **values)


def stands(route):
    return lambda panel: panel.lock(route)


def closed(route):
    def close(panel):
        panel.lock(route)
        panel.set(panel.line.routes[route].start, aspect="stop")

    return close


def sent(command):
    def send(panel):
        assert not panel.refusals(command[0], **command[1])

    return send


def silent(post):
    return lambda panel: panel.disconnect(post)


def responsible(kind, **fields):
    return kind, fields | {"reason": "проверено"}


def has_train(number, *way):
    def run_in(panel):
        panel.occupy(way[0])
        panel.wait(1)
        panel.run(*way)
        train = panel.state["trains"][0]["id"]
        panel.command("set_train_number", train=train, number=number)

    return run_in
