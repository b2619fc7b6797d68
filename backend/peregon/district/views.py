"""A district's parts in the shapes that the API gives them."""

from collections.abc import Iterable

from peregon.district.desk.orders import Order
from peregon.district.tracking.paths import ways_out
from peregon.district.tracking.train import Thread, Train
from peregon.graph.events import Event
from peregon.graph.running_times import RunningTimes
from peregon.graph.schedule import Run, Schedule
from peregon.graph.strokes import stroke_of
from peregon.interlocking.picture import Picture
from peregon.interlocking.situation import Situation
from peregon.interlocking.standing import Claim
from peregon.line.model import Line
from peregon.protocol.refusal_words import refusal_view
from peregon.protocol.state import CommandView, StandingRouteView, ThreadView, TrainView
from peregon.protocol.times import to_text


def train_view(train: Train, situation: Situation) -> TrainView:
    line = situation.line
    ahead = ways_out(train.head, situation.picture) if train.heading_known else []
    view = TrainView(
        id=train.id,
        number=train.number,
        sections=train.sections,
        heading=ahead[0].section if ahead else None,
        direction=train.direction,
        category=train.category,
        provisional=train.provisional,
        lost=train.missing,
        delay=train.delay,
        km=line.sections[train.head.section].km,
        run=train.run.id if train.run else None,
        waiting=[refusal_view(refusal, line) for refusal in train.waiting],
    )
    if train.card:
        view["card"] = train.card
    if train.direction in line.propelled:
        view["propelled"] = True
    return view


def thread_view(thread: Thread, run: Run | None = None, last: Event | None = None) -> ThreadView:
    """With its new events, which follow `last`."""
    return _thread_view(thread, thread.new_events, last, run, RunningTimes())


def whole_thread_view(thread: Thread, schedule: Schedule, usual: RunningTimes) -> ThreadView:
    run = schedule.run(thread.run) if thread.run else None
    return _thread_view(thread, thread.events, None, run, usual)


def _thread_view(
    thread: Thread,
    events: Iterable[Event],
    last: Event | None,
    run: Run | None,
    norms: RunningTimes,
) -> ThreadView:
    view = ThreadView(
        id=thread.id,
        number=thread.number,
        category=thread.category,
        provisional=thread.provisional,
        run=thread.run,
        events=[],
        stroke=stroke_of(thread.number),
    )
    for event in events:
        view["events"].append(told := event.view())
        if call := run and run.call_at(event.station, event.time):
            told["planned"] = to_text(call.arrival if event.kind == "arrival" else call.departure)
        if lost := last and norms.lost(last, event, thread.category, run):
            told["running"] = lost
        last = event
    if thread.card:
        view["card"] = thread.card
    if thread.corrections:
        view["corrections"] = list(thread.corrections)
    return view


def standing_view(claim: Claim, picture: Picture) -> StandingRouteView:
    sections = [section for section in claim.route.sections if section in claim.held]
    return StandingRouteView(sections=sections, entered=claim.is_entered(picture))


def command_view(order: Order, line: Line) -> CommandView:
    return CommandView(
        id=order.id,
        status=order.status,
        command=order.command.model_dump(mode="json", exclude_none=True),  # type: ignore[typeddict-item]
        author=order.author,
        station=order.station,
        time=to_text(order.time),
        deadline=to_text(order.deadline) if order.deadline else None,
        sent=order.sent,
        confirmed_by=order.confirmed_by,
        refusals=[refusal_view(refusal, line) for refusal in order.refusals],
    )
