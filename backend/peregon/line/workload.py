"""The time norms of a dispatcher's work. Only the rest is laid down; the others are assumed."""

from typing import Annotated

from pydantic import Field

from peregon.line.norms import DECIMAL_COMMA, FileModel

LONGEST_NORM = 240
Norm = Annotated[float, Field(ge=0, le=LONGEST_NORM), DECIMAL_COMMA]


class Workload(FileModel):
    """All in minutes."""

    handover: Norm = 20
    """Taking a shift over and handing it on."""
    rest: Norm = 72
    """In a shift."""
    assess_station: Norm = 4
    """Assessing the position at one station, over a shift."""
    assess_boundary: Norm = 10
    """Assessing what is coming to one boundary, over a shift."""
    boundary_train: Norm = 1
    """Agreeing one train with a neighbouring district."""
    passing_train: Norm = 0.3
    """Planning and following one train through one station."""
    stopping_train: Norm = 0.8
    """The same where it stops, as for a meet or an overtake."""
    local_work: Norm = 5
    """A train that starts or ends its run at a station."""
    command: Norm = 0.2
    """A route set by hand, or another ordinary command."""
    responsible_command: Norm = 3
    """With its checks and its second person."""
    order: Norm = 2.5
    """Writing a registered order, and hearing it read back."""
    alarm: Norm = 0.5
    """Acknowledging one."""
