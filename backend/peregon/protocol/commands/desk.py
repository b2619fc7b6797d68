"""Commands that the centre carries out itself."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool

from peregon.protocol.commands.base import TRAIN_NUMBER, BaseCommand, Id, Why


class SetThroughRoute(BaseCommand):
    """A reception and the departure beyond it: both are sent, or neither."""

    type: Literal["set_through_route"] = "set_through_route"
    reception: Id
    departure: Id


class SetTrainNumber(BaseCommand):
    type: Literal["set_train_number"] = "set_train_number"
    train: Id
    number: Annotated[str, Field(pattern=TRAIN_NUMBER, examples=["2001", "2001ВМ"])]


class SetAutomation(BaseCommand):
    """Switch a station's automatic route setting on or off."""

    type: Literal["set_automation"] = "set_automation"
    station: Id
    enabled: StrictBool


class Block(BaseCommand):
    """Keep every route off a switch, signal, section or line track."""

    type: Literal["block"] = "block"
    object: Id
    reason: Why


class Unblock(BaseCommand):
    type: Literal["unblock"] = "unblock"
    object: Id


class OfferControl(BaseCommand):
    """Offer a station to its duty officer for seasonal control, or withdraw the offer."""

    type: Literal["offer_control"] = "offer_control"
    station: Id
    offered: StrictBool = True


class TakeControl(BaseCommand):
    """The duty officer accepts that offer."""

    type: Literal["take_control"] = "take_control"
    station: Id


class ReturnControl(BaseCommand):
    """The duty officer hands the station back."""

    type: Literal["return_control"] = "return_control"
    station: Id


class AskToDepart(BaseCommand):
    """A duty officer in control asks to send a train onto a line."""

    type: Literal["ask_to_depart"] = "ask_to_depart"
    station: Id
    line_track: Id


class PermitDeparture(BaseCommand):
    """The dispatcher's permission for one departure. False withdraws or declines it."""

    type: Literal["permit_departure"] = "permit_departure"
    station: Id
    line_track: Id
    permitted: StrictBool = True


class TakeDuty(BaseCommand):
    type: Literal["take_duty"] = "take_duty"


class LeaveDuty(BaseCommand):
    type: Literal["leave_duty"] = "leave_duty"


class SuspendIntegrators(BaseCommand):
    type: Literal["suspend_integrators"] = "suspend_integrators"
    suspended: StrictBool


class SetPostService(BaseCommand):
    """A post that is out of service is not listened to, so its objects are unknown."""

    type: Literal["set_post_service"] = "set_post_service"
    post: Id
    in_service: StrictBool


class AcknowledgeAlarm(BaseCommand):
    type: Literal["acknowledge_alarm"] = "acknowledge_alarm"
    alarm: Id


class ShelveAlarm(BaseCommand):
    """Silence an alarm for a time; 0 brings it back."""

    type: Literal["shelve_alarm"] = "shelve_alarm"
    alarm: Id
    minutes: Annotated[int, Field(ge=0, le=720, strict=True)]
