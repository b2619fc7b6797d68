"""The options that every command which hosts a centre has: limits, proxies and the log."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from ipaddress import ip_network
from typing import Annotated, Any

from typer import BadParameter, Option

from peregon.api.limits import DEFAULT_LIMITS, Limits
from peregon.cli.logs import LogFormat, start_log


@dataclass(frozen=True, slots=True)
class Settings:
    limits: Limits = DEFAULT_LIMITS
    trusted_proxies: tuple[str, ...] = ()  # none given trusts only this machine


DEFAULT_SETTINGS = Settings()

_HELP = {
    "body": "Bytes in a request's body.",
    "upload": "Bytes in an uploaded file.",
    "frame": "Bytes in a post's frame.",
    "requests": "Requests a second for each credential.",
    "anonymous": "Requests a second for each address without a credential.",
    "frames": "Frames a second on each socket.",
    "connections": "Connections in all.",
    "sockets": "WebSockets for each credential.",
    "wait": "Seconds to wait for a slow or idle client.",
    "sign_ins": "Wrong passwords for one name from one address.",
}
# The readers of files and frames are built for no more than their defaults.
_HIGHEST = {"upload": DEFAULT_LIMITS.upload, "frame": DEFAULT_LIMITS.frame, "wait": 3600}


def _networks(given: list[str] | None) -> list[str]:
    try:
        parts = " ".join(given or ()).replace(",", " ").split()
        return [str(ip_network(part, strict=False)) for part in parts]
    except ValueError as error:
        raise BadParameter(f"{error}; write it as 10.0.0.5 or 10.0.0.0/24") from error


def _option(name: str, kind: Any, default: Any, **more: Any) -> inspect.Parameter:
    option = Annotated[kind, Option(envvar=f"PEREGON_{name.upper()}", **more)]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=option
    )


_OPTIONS = [
    _option(
        "trusted_proxy",
        list[str] | None,
        None,
        metavar="NETWORK",
        callback=_networks,
        show_default="this machine",
        help="Whose X-Forwarded-For and X-Forwarded-Proto to believe.",
    ),
    _option("log_format", LogFormat, LogFormat.TEXT, help="json is one object a line."),
    *(
        _option(
            f"max_{limit.name}",
            int,
            int(getattr(DEFAULT_LIMITS, limit.name)),
            min=1,
            max=_HIGHEST.get(limit.name),
            metavar="N",
            help=_HELP[limit.name],
            rich_help_panel="Limits",
        )
        for limit in fields(Limits)
    ),
]


def with_settings(command: Callable[..., None]) -> Callable[..., None]:
    """Offers the options in place of the command's argument `settings`."""

    @wraps(command)
    def run(*arguments: Any, **given: Any) -> None:
        chosen = {option.name: given.pop(option.name, option.default) for option in _OPTIONS}
        start_log(chosen["log_format"])
        limits = Limits(**{limit.name: chosen[f"max_{limit.name}"] for limit in fields(Limits)})
        given.setdefault("settings", Settings(limits, tuple(chosen["trusted_proxy"] or ())))
        command(*arguments, **given)

    own = inspect.signature(command)
    offered = [p for p in own.parameters.values() if p.name != "settings"] + _OPTIONS
    run.__signature__ = own.replace(parameters=offered)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in offered}
    return run
