"""Decides when a district needs planning, and what becomes of each round. It does no I/O."""

from contextlib import suppress
from dataclasses import replace
from hashlib import sha256

from peregon.district.district import District
from peregon.district.outcome import Outcome
from peregon.district.paperwork.access import Declined
from peregon.district.paperwork.planning import accept_plan
from peregon.planning.changes import changes_between
from peregon.planning.past import Past, recalled
from peregon.planning.pins import exact_pin, is_ahead, is_kept
from peregon.planning.planner import Draft, Question, Round
from peregon.planning.traffic import Traffic, traffic_of
from peregon.planning.words import Failure
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.plan import Change, Pin, PlanningView, Proposal
from peregon.protocol.refusals import Reason, Refusal

PERIOD = 60.0  # seconds between rounds when nothing happens
_TRIAL_SECONDS = 4.0  # real ones, at most: a possession can upset every meet
_OFFERS_KEPT = 12
_OFFER_LASTS = 600.0


class Adviser:
    def __init__(self, district: District, period: float = PERIOD) -> None:
        self._district, self._auto, self._period = district, district.autodispatcher, period
        self._current: Draft | None = None  # whose order the forecast has
        self._proposal: Proposal | None = None
        self._offers: dict[str, tuple[Proposal, Draft]] = {}  # proposals and trials, newest last
        self._seen, self._asked_at = -1, 0.0
        self._settled_at: int | None = None
        self._past: dict[str, tuple[Past, ...]] = {}
        self.revision = 0
        self.failure: str | None = None

    @property
    def is_at_work(self) -> bool:
        """Otherwise a forecast is needed only while somebody looks at it."""
        return self._auto.mode == "automatic" or self._auto.plan is not None

    @property
    def has_news(self) -> bool:
        return self._auto.disturbances != self._seen

    def is_due(self, now: float) -> bool:
        return self.has_news or now - self._asked_at >= self._period

    def view(self) -> PlanningView:
        return PlanningView(
            revision=self.revision,
            mode=self._auto.mode,
            status=self._auto.status,
            forecast=self._current.forecast if self._current else None,
            proposal=self._proposal if self._auto.mode == "advise" else None,
            pins=self._auto.pins,
            failure=self.failure,
            failure_ru=self.failure.russian if isinstance(self.failure, Failure) else self.failure,
        )

    def question(self, now: float) -> Question:
        settled_at = None if self.has_news else self._settled_at
        self._seen, self._asked_at = self._auto.disturbances, now
        offer = self._offers.get(self._proposal["id"]) if self._proposal else None
        drafts = (self._current, offer[1] if offer and offer[0]["changes"] else None)
        return Question(self._traffic(now), [d.order for d in drafts if d], settled_at)

    def _traffic(self, now: float) -> Traffic:
        traffic = traffic_of(self._district, now)
        if not self._district.line.intervals:
            return traffic
        self._past = {j.key: recalled(self._past.get(j.key, ()), j.past) for j in traffic.journeys}
        journeys = (replace(journey, past=self._past[journey.key]) for journey in traffic.journeys)
        return replace(traffic, journeys=tuple(journeys))

    def fail(self, why: str) -> None:
        self.failure, self._proposal, self.revision = why, None, self.revision + 1
        self._seen = -1  # so that it is tried again
        if self._auto.plan is None:
            self._current = None

    def take(self, answer: Round, question: Question, outcome: Outcome) -> None:
        auto, best = self._auto, answer.better or answer.kept
        assert best
        order = self._current.order if self._current else None
        if next(iter(question.earlier), None) is not order:
            self._seen = -1  # the dispatcher accepted a plan meanwhile
            return
        self.failure, self._proposal, self.revision = None, None, self.revision + 1
        if auto.mode == "advise" and answer.kept is None:
            auto.drop()
        chosen = (answer.kept if auto.mode == "advise" else None) or best
        if auto.mode == "automatic" and (answer.better or auto.plan is None):
            with suppress(Declined):
                accept_plan(best.plan, answer.changes, auto.pins, auto, None, outcome)
        elif auto.plan:
            auto.adopt(chosen.plan)
        if self.is_at_work and auto.plan is not chosen.plan:
            self._seen = -1  # the trains moved on while it was being made
            return
        self._current, self._settled_at = chosen, answer.settled_at
        pins = [p for p in auto.pins if is_ahead(p, chosen.forecast) and p not in answer.waived]
        if pins != auto.pins:
            auto.set_pins(pins)
        if auto.mode == "advise" and (best is not chosen or auto.plan is None):
            self._proposal = self._offer(best, answer.changes, auto.pins)

    def trial(self, pins: list[Pin], now: float) -> Question:
        """Raises NameNotFound or BadPaper."""
        if self._current is None:
            raise Declined(Refusal(Reason.PLAN_OUTDATED))
        forecast, line = self._current.forecast, self._district.line
        exact = tuple(
            pin if pin in self._auto.pins else exact_pin(pin, forecast, line) for pin in pins
        )
        traffic = replace(self._traffic(now), pins=exact)
        return Question(traffic, [self._current.order], seconds=_TRIAL_SECONDS)

    def tried(self, answer: Round, question: Question) -> Proposal:
        draft, pins = answer.better or answer.kept, list(question.traffic.pins)
        assert draft
        for pin in pins:
            is_new = pin not in self._auto.pins
            if pin in answer.waived or (is_new and not is_kept(pin, draft.forecast)):
                raise BadPaper(
                    f"the {pin.type} pin cannot be kept: routes are set, or no track suits",
                    "закрепить не удаётся: маршруты уже заданы иначе или нет подходящего пути",
                )
        present = (self._current or draft).forecast
        return self._offer(
            draft, changes_between(present, draft.forecast, self._district.line), pins
        )

    def accept(self, proposal_id: str, by: str, outcome: Outcome) -> None:
        """Raises Declined."""
        if proposal_id not in self._offers:
            raise Declined(Refusal(Reason.PLAN_OUTDATED))
        proposal, draft = self._offers[proposal_id]
        if outcome.time - draft.plan.made > _OFFER_LASTS:
            raise Declined(Refusal(Reason.PLAN_OUTDATED))
        accept_plan(draft.plan, proposal["changes"], proposal["pins"], self._auto, by, outcome)
        self._current, self._proposal, self._offers = draft, None, {}
        self.revision += 1

    def _offer(self, draft: Draft, changes: list[Change], pins: list[Pin]) -> Proposal:
        decisions = [change["message"] for change in changes if change["kind"] != "time"]
        before = (self._current or draft).forecast["weighted_delay"]
        proposal = Proposal(
            id=sha256(repr((decisions, pins)).encode()).hexdigest()[:16],
            forecast=draft.forecast,
            changes=changes,
            saved=round(before - draft.forecast["weighted_delay"], 1),
            pins=pins,
        )
        self._offers.pop(proposal["id"], None)
        self._offers = dict(
            [*self._offers.items(), (proposal["id"], (proposal, draft))][-_OFFERS_KEPT:]
        )
        return proposal
