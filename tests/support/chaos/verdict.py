"""Holds the database against what the field and the dispatcher were told, and what trains did."""

import asyncio
from collections import Counter, defaultdict

from sqlalchemy import select

from peregon.store.database import open_database
from peregon.store.tables import graph_events, idempotency_keys, journal, threads
from peregon.store.verification import verify
from tests.support.chaos.field import frame_key
from tests.support.chaos.site import until

_ON_ITS_WAY = 0.5  # seconds that a telecontrol may spend in the relay and our own event loop
_GRAPH_ERROR = 45  # seconds; well under the headway, so that no train passes for the next
_SETTLING = 30  # tries, half a second apart
_LEAVING = ("pass", "departure")
_STAYS = (["pass"], ["arrival"], ["arrival", "departure"])


async def judge(site, field, commands, screen):
    """How much was checked, and every fault. Traffic goes on, so the claims are copied first."""
    await until(lambda: _visits(field), "a train to pass a station")
    await until(lambda: _shows_the_truth(screen, field), "the screen to show the field")
    frames, telecontrols, visits = (
        dict(field.acknowledged),
        list(field.telecontrols),
        _visits(field),
    )
    answers = {key: set(commands.answers[key]) for key in commands.answers}
    async with open_database(site.database) as engine:
        for _ in range(_SETTLING):  # the last pass may not have been stored yet
            (drawn,) = await _read(engine, _EVENTS)
            if not (wrong := list(graph_faults(drawn, visits, field.railway.happenings))):
                break
            await asyncio.sleep(0.5)
        records, keys = await _read(engine, _RECORDS, select(idempotency_keys))
        (chain,) = await verify(engine)
    faults = [
        *frame_faults(records, frames),
        *command_faults(records, keys, answers),
        *telecontrol_faults(records, telecontrols, site.epochs),
        *wrong,
        *chain.faults,
        *(f"a command was answered with {answer}" for answer in commands.surprises),
        *(f"a frame was rejected: {error}" for error in field.errors),
        *(
            f"{c.log.name} has a traceback"
            for c in site.centres
            if "Traceback" in c.log.read_text()
        ),
    ]
    checked = {
        "acknowledged frames": len(frames),
        "accepted commands": len(commands.accepted),
        "telecontrols": len(telecontrols),
        "journal records": chain.head.number,
        "trains": len({visit.number for visit in visits}),
        "station passes": len(visits),
        "epochs": len(site.epochs),
    }
    return checked, faults


_RECORDS = select(journal.c.kind, journal.c.author, journal.c.body)
_EVENTS = (
    select(threads.c.number, *graph_events.c["thread", "station", "kind", "time"])
    .join_from(graph_events, threads, threads.c.id == graph_events.c.thread)
    .order_by(graph_events.c.time, graph_events.c.id)
)


async def _read(engine, *queries):
    async with engine.execution_options(isolation_level="REPEATABLE READ").connect() as connection:
        return [(await connection.execute(query)).all() for query in queries]


def _visits(field):
    return [happening for happening in field.railway.happenings if happening.kind in _LEAVING]


def _shows_the_truth(screen, field):
    truth = field.railway.equipment.values
    things = (*field.line.sections, *field.line.signals)
    return all(truth(thing).items() <= screen.objects.get(thing, {}).items() for thing in things)


def frame_faults(records, acknowledged):
    frames = (record.body for record in records if record.kind == "telesignal")
    stored = defaultdict(list)
    for frame in frames:
        stored[frame_key(frame["post"], frame)].append(frame["objects"])
    for key, objects in acknowledged.items():
        if objects not in stored[key]:
            yield f"frame {key} was acknowledged, and is not in the journal"
        elif stored[key].count(objects) > 1:
            yield f"frame {key} is in the journal twice"


def command_faults(records, keys, answers):
    given = Counter(r.body["id"] for r in records if r.kind == "command" and r.author)
    stored = {row.key: row.command for row in keys}
    for key, ids in answers.items():
        if ids and (ids != {stored.get(key)} or stored[key] not in given):
            yield f"'{key}' was answered with {ids}, and is stored as {stored.get(key)}"
    for command in given - Counter(set(stored.values())):
        yield f"command {command} was given a second time for its key"


def telecontrol_faults(records, telecontrols, epochs):
    """As they arrived, before the post's own screening."""
    journalled = {record.body["id"] for record in records if record.kind == "command"}
    for command, times in Counter(message["id"] for message, _ in telecontrols).items():
        if times > 1:
            yield f"command {command} was sent {times} times"
        if command not in journalled:
            yield f"command {command} was sent, and is not in the journal"
    for message, heard_at in telecontrols:
        if any(e > message["epoch"] and at + _ON_ITS_WAY < heard_at for e, at in epochs.items()):
            yield f"command {message['id']} was sent by the deposed owner of {message['epoch']}"


def graph_faults(events, visits, happenings):
    """Track circuits cannot tell a short stop from a pass, so either will do for either."""
    stays, names = defaultdict(list), defaultdict(set)
    for event in events:
        stays[event.number, event.station].append(event)
        names[event.number].add(event.thread)
    for number in (number for number, ids in names.items() if len(ids) > 1):
        yield f"train {number} has {len(names[number])} threads"
    true = {(happening.number, happening.station) for happening in happenings}
    for (number, station), stay in stays.items():
        if (number, station) not in true:
            yield f"train {number} is drawn at {station}, where it has not been"
        if (kinds := [event.kind for event in stay]) not in _STAYS:
            yield f"train {number} has {kinds} at {station}"
    for visit in visits:
        left = [e.time for e in stays.get((visit.number, visit.station), ()) if e.kind in _LEAVING]
        if not left or abs(left[0] - visit.time) > _GRAPH_ERROR:
            yield f"the thread of train {visit.number} is broken at {visit.station}"
