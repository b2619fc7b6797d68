"""Who is speaking, and what they cover."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    VIEWER = "viewer"
    DISPATCHER = "dispatcher"
    SUPERVISOR = "supervisor"
    DUTY_OFFICER = "duty_officer"
    INTEGRATOR = "integrator"
    POST = "post"
    ADMIN = "admin"


@dataclass(frozen=True, slots=True)
class Principal:
    """A user or a token. An empty `posts` or `stations` covers them all."""

    name: str
    role: Role
    posts: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()
    credential: str = ""  # the digest of its token or cookie

    @property
    def may_command(self) -> bool:
        return self.role in (Role.DISPATCHER, Role.DUTY_OFFICER, Role.INTEGRATOR)

    @property
    def may_instruct(self) -> bool:
        return self.role in (Role.DISPATCHER, Role.SUPERVISOR, Role.ADMIN)

    def covers(self, stations: Iterable[str]) -> bool:
        return not self.stations or any(station in self.stations for station in stations)
