"""The log, as text or as one JSON object a line."""

import json
import logging
import re
from datetime import UTC, datetime
from enum import StrEnum

from typer import echo

_SECRETS = (
    (re.compile(r"\[parameters: .*"), "[parameters hidden]"),  # SQLAlchemy quotes them in errors
    (re.compile(r"(?<=pgn_)[\w-]+|(?<=[?&]key=)[\w-]+|(?<=peregon_sign_in=)[\w-]+"), "***"),
    (re.compile(r"\$argon2[\w$=,+/]+"), "***"),
    (re.compile(r"(://[^\s:/@]*:)[^\s/]+@"), r"\1***@"),
    (re.compile(r"(?<=[?&]password=)[^\s&]+"), "***"),
)
_STANDARD = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message"}

log = logging.getLogger(__name__)


class LogFormat(StrEnum):
    TEXT = "text"
    JSON = "json"


def _without_secrets(text: str) -> str:
    for secret, instead in _SECRETS:
        text = secret.sub(instead, text)
    return text


class _Text(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _without_secrets(super().format(record))


class _Json(logging.Formatter):
    """Whatever a call gives as `extra` becomes a field."""

    def format(self, record: logging.LogRecord) -> str:
        fields = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "event": "message",
            "district": None,
            "message": record.getMessage().strip(),
            "logger": record.name,
        } | {name: value for name, value in vars(record).items() if name not in _STANDARD}
        if record.exc_info:
            fields["exception"] = self.formatException(record.exc_info)
        clean = {
            name: value if isinstance(value, int | float | None) else _without_secrets(str(value))
            for name, value in fields.items()
        }
        return json.dumps(clean, ensure_ascii=False)


_handler = logging.StreamHandler()


def start_log(log_format: LogFormat = LogFormat.TEXT) -> None:
    """Text has warnings and errors. JSON is for a collector, and has ordinary events too."""
    is_json = log_format is LogFormat.JSON
    _handler.setFormatter(_Json() if is_json else _Text("%(asctime)s %(levelname)s %(message)s"))
    logging.basicConfig(level=logging.WARNING, handlers=[_handler])
    logging.getLogger("peregon").setLevel(logging.INFO if is_json else logging.NOTSET)
    logging.captureWarnings(is_json)


def tell(text: object, event: str, level: int = logging.INFO, district: str | None = None) -> None:
    """For whoever ran the command: as it is, or as a record where the log is JSON."""
    if isinstance(_handler.formatter, _Json):
        log.log(level, "%s", text, extra={"event": event, "district": district})
    else:
        echo(text, err=level > logging.INFO)
