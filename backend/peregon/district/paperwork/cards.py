"""Fills in train cards. One that comes before its train waits for the number."""

import re
from dataclasses import replace
from typing import Any, cast

from peregon.district.outcome import Entry, Outcome
from peregon.district.tracking.tracker import Tracker
from peregon.district.tracking.train import Thread, Train
from peregon.line.names import NameNotFound
from peregon.protocol.commands import TRAIN_NUMBER
from peregon.protocol.papers.base import BadPaper, Signature
from peregon.protocol.papers.cards import Card, CardForm, FiledCard

MOST_WAITING = 2000


def live_train(id_or_number: str, tracker: Tracker) -> Train | None:
    trains = tracker.roster.trains
    numbered = (train for train in trains.values() if train.number == id_or_number.upper())
    return trains.get(id_or_number) or min(numbered, key=lambda train: train.missing, default=None)


def fill_card(
    form: CardForm, stored: Thread | None, tracker: Tracker, filled: Signature, outcome: Outcome
) -> FiledCard:
    """`stored` is the thread with that id, if there is one."""
    if train := live_train(form.train, tracker):
        train.card = _merged(train.card, form, filled)
        tracker.roster.touch(train)
        filed = FiledCard(train=train.id, number=train.number, card=train.card)
    elif stored:
        card = _merged(stored.card, form, filled)
        outcome.threads.append(replace(stored, card=card))
        filed = FiledCard(train=stored.id, number=stored.number, card=card)
    else:
        number = form.train.upper()
        if not re.fullmatch(TRAIN_NUMBER, number):
            raise NameNotFound(f"'{form.train}' is neither a train's id nor a train number")
        waiting = tracker.numbering.fresh_cards(outcome.time)
        if number not in waiting and len(waiting) >= MOST_WAITING:
            raise BadPaper(f"{MOST_WAITING} cards are waiting for their trains already")
        card = _merged(waiting.get(number), form, filled)
        tracker.numbering.cards = waiting | {number: card}
        filed = FiledCard(train=None, number=number, card=card)
    outcome.entries.append(Entry("card", filled["by"], dict(filed)))
    return filed


def _merged(card: Card | None, form: CardForm, filled: Signature) -> Card:
    fields: dict[str, Any] = {**(card or {}), **form.model_dump(exclude_unset=True), "train": None}
    given = {name: value for name, value in fields.items() if value is not None}
    return cast(Card, given | {"filled": filled})
