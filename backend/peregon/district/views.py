"""A district's parts in the shapes that the API gives them."""

from peregon.district.desk.orders import Order
from peregon.district.tracking.paths import ways_out
from peregon.district.tracking.train import Thread, Train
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
    return TrainView(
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


def thread_view(thread: Thread) -> ThreadView:
    return ThreadView(
        id=thread.id,
        number=thread.number,
        category=thread.category,
        provisional=thread.provisional,
        run=thread.run,
        events=[event.view() for event in thread.new_events],
    )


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
