"""What a dispatcher, a duty officer or an integrator can ask for."""

from typing import Annotated

from pydantic import Field, TypeAdapter

from peregon.protocol.commands.base import TRAIN_NUMBER, Id, Status
from peregon.protocol.commands.desk import (
    AcknowledgeAlarm,
    AskToDepart,
    Block,
    LeaveDuty,
    OfferControl,
    PermitDeparture,
    ReturnControl,
    SetAutomation,
    SetPostService,
    SetThroughRoute,
    SetTrainNumber,
    ShelveAlarm,
    SuspendIntegrators,
    TakeControl,
    TakeDuty,
    Unblock,
)
from peregon.protocol.commands.ordinary import (
    CancelRoute,
    ChangeDirection,
    ClearSignal,
    CloseSignal,
    SetFleeting,
    SetLocalControl,
    SetRoute,
    ThrowSwitch,
)
from peregon.protocol.commands.responsible import (
    ArtificialRelease,
    AuxiliaryThrow,
    CallingOn,
    ClearLine,
    EmergencyDirection,
    WorkCrossing,
)

OrdinaryCommand = (
    SetRoute
    | CancelRoute
    | ClearSignal
    | CloseSignal
    | ThrowSwitch
    | ChangeDirection
    | SetFleeting
    | SetLocalControl
)
ResponsibleCommand = (
    ArtificialRelease | AuxiliaryThrow | EmergencyDirection | CallingOn | ClearLine | WorkCrossing
)
FieldCommand = OrdinaryCommand | ResponsibleCommand
DeskCommand = (
    SetThroughRoute
    | SetTrainNumber
    | SetAutomation
    | Block
    | Unblock
    | OfferControl
    | TakeControl
    | ReturnControl
    | AskToDepart
    | PermitDeparture
    | TakeDuty
    | LeaveDuty
    | SuspendIntegrators
    | SetPostService
    | AcknowledgeAlarm
    | ShelveAlarm
)
Command = FieldCommand | DeskCommand

COMMANDS: TypeAdapter[Command] = TypeAdapter(Annotated[Command, Field(discriminator="type")])

__all__ = [
    "COMMANDS",
    "TRAIN_NUMBER",
    "AcknowledgeAlarm",
    "ArtificialRelease",
    "AskToDepart",
    "AuxiliaryThrow",
    "Block",
    "CallingOn",
    "CancelRoute",
    "ChangeDirection",
    "ClearLine",
    "ClearSignal",
    "CloseSignal",
    "Command",
    "DeskCommand",
    "EmergencyDirection",
    "FieldCommand",
    "Id",
    "LeaveDuty",
    "OfferControl",
    "OrdinaryCommand",
    "PermitDeparture",
    "ResponsibleCommand",
    "ReturnControl",
    "SetAutomation",
    "SetFleeting",
    "SetLocalControl",
    "SetPostService",
    "SetRoute",
    "SetThroughRoute",
    "SetTrainNumber",
    "ShelveAlarm",
    "Status",
    "SuspendIntegrators",
    "TakeControl",
    "TakeDuty",
    "ThrowSwitch",
    "Unblock",
    "WorkCrossing",
]
