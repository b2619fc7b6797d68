"""The dispatcher's word to the autodispatcher: its mode, an accepted plan, and news of delays."""

from collections.abc import Sequence

from peregon.district.automation.autodispatcher import Autodispatcher
from peregon.district.automation.plan import Plan, key_of
from peregon.district.outcome import Entry, Outcome
from peregon.district.paperwork.access import Declined
from peregon.district.paperwork.cards import live_train
from peregon.district.tracking.tracker import Tracker
from peregon.line.names import NameNotFound
from peregon.protocol.plan import PINS, Change, DelayNotice, Mode, Pin
from peregon.protocol.refusals import Reason, Refusal


def set_mode(mode: Mode, autodispatcher: Autodispatcher, by: str, outcome: Outcome) -> None:
    autodispatcher.set_mode(mode)
    outcome.entries.append(Entry("planning_mode", by, {"mode": mode}))


def accept_plan(
    plan: Plan,
    changes: Sequence[Change],
    pins: Sequence[Pin],
    autodispatcher: Autodispatcher,
    by: str | None,
    outcome: Outcome,
) -> None:
    """`by` is None in automatic mode."""
    if autodispatcher.mode == "off":
        raise Declined(Refusal(Reason.PLANNING_OFF))
    if not autodispatcher.adopt(plan):
        raise Declined(Refusal(Reason.PLAN_OUTDATED))
    autodispatcher.set_pins(pins)
    body = {"changes": list(changes), "pins": PINS.dump_python(list(pins), mode="json")}
    outcome.entries.append(Entry("plan", by, body))


def note_delay(notice: DelayNotice, tracker: Tracker, by: str, outcome: Outcome) -> None:
    now, numbering = outcome.time, tracker.numbering
    if train := live_train(notice.number, tracker):
        numbering.expect(key_of(train), now + 60 * notice.minutes, now)
    elif run := numbering.next_run(notice.number, now):
        numbering.expect(run.id, run.enters_at + 60 * notice.minutes, now)
    else:
        raise NameNotFound(f"train {notice.number} is neither in the district nor due")
    outcome.entries.append(Entry("delay_notice", by, notice.model_dump()))
