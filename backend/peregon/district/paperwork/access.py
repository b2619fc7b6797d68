"""Who may write what, and how a paper is turned down."""

from collections.abc import Iterable

from peregon.district.desk.authority import Forbidden
from peregon.district.desk.control import Control
from peregon.protocol.papers.base import Signature
from peregon.protocol.refusals import Reason, Refusal
from peregon.protocol.roles import Principal, Role
from peregon.protocol.times import to_text


class Declined(Exception):
    """A well-formed paper that cannot be taken now."""

    def __init__(self, *refusals: Refusal) -> None:
        self.refusals = refusals


def sign(
    who: Principal, now: float, control: Control, *others: Role, stations: Iterable[str] = ()
) -> Signature:
    """For the dispatcher on duty and these other roles. Raises Forbidden or Declined."""
    if who.role not in (Role.DISPATCHER, *others):
        raise Forbidden(f"this is for the roles {', '.join((Role.DISPATCHER, *others))}")
    if not who.covers(stations := list(stations)):
        where = f"station {' or '.join(stations)}" if stations else "the whole district"
        raise Forbidden(f"'{who.name}' does not cover {where}")
    holder = control.duty["holder"]
    if who.role is Role.DISPATCHER and holder not in (None, who.name):
        raise Declined(Refusal(Reason.NOT_ON_DUTY, detail=holder or ""))
    if who.role is Role.INTEGRATOR and control.duty["integrators_suspended"]:
        raise Declined(Refusal(Reason.INTEGRATORS_SUSPENDED))
    return Signature(by=who.name, time=to_text(now))
