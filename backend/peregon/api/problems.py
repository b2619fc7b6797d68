"""Every error is an RFC 9457 problem document."""

import logging
import sqlite3
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from asyncpg import InterfaceError, InternalClientError
from fastapi import FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.websockets import WebSocket, WebSocketDisconnect, WebSocketState

from peregon.api.limits import TooMany
from peregon.api.views import Problem
from peregon.centre.runner import HeldUp, KeyReused
from peregon.centre.tenure import Unavailable
from peregon.district.desk.authority import Forbidden
from peregon.line.names import NameNotFound
from peregon.protocol.frames import describe
from peregon.protocol.papers.base import BadPaper
from peregon.protocol.state import RefusalView
from peregon.store.accounts import AccountError
from peregon.store.database import DATABASE_ERRORS

MEDIA_TYPE = "application/problem+json"
NO_STORE = "the centre's database is not answering"
TRY_AGAIN_LATER = 1013  # close code

# SQLAlchemy lets the drivers' own errors through while it connects.
_STORE_ERRORS = (*DATABASE_ERRORS, InterfaceError, InternalClientError, sqlite3.Error)

log = logging.getLogger(__name__)

# Errors whose own text is the answer.
_STATUS = {
    Forbidden: 403,
    HeldUp: 408,
    KeyReused: 422,
    NameNotFound: 422,
    AccountError: 422,
    BadPaper: 422,
}


class Refused(Exception):
    def __init__(self, refusals: list[RefusalView], command_id: str | None = None) -> None:
        self.refusals, self.command_id = refusals, command_id


def problem(status: int, detail: str, headers: Any = None, **more: Any) -> JSONResponse:
    body = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status}
    body["detail"] = detail.encode(errors="replace").decode()
    return JSONResponse(body | more, status, headers, MEDIA_TYPE)


def problem_of(error: HTTPException) -> JSONResponse:
    more = {"detail_ru": error.russian} if isinstance(error, TooMany) else {}
    return problem(error.status_code, error.detail, error.headers, **more)


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    return {status: {"model": Problem} for status in statuses}


def answer_errors_with_problems(app: FastAPI) -> None:
    async def refused(_: Any, error: Any) -> JSONResponse:
        return problem_of(error)

    async def invalid(_: Any, error: Any) -> JSONResponse:
        if isinstance(error.body, bytes):
            return problem(415, "send the body as JSON, with Content-Type: application/json")
        return problem(422, describe(error.errors()))

    async def turned_down(_: Any, error: Any) -> JSONResponse:
        russian = error.russian if isinstance(error, BadPaper) else None
        more = {"detail_ru": russian} if russian else {}
        return problem(_STATUS[type(error)], str(error), None, **more)

    async def against_the_rules(_: Any, error: Any) -> JSONResponse:
        detail = " ".join(refusal["message"] for refusal in error.refusals)
        known_as = {"id": error.command_id} if error.command_id else {}
        return problem(409, detail, None, refusals=error.refusals, **known_as)

    async def no_store(connection: Any, error: Any) -> Any:
        cause = getattr(error, "orig", None) or error
        fields = {"event": "request_failed", "district": connection.path_params.get("district")}
        log.info("%r got a 503: %r", connection.scope["path"], cause, extra=fields)
        state = connection.application_state if isinstance(connection, WebSocket) else None
        if state in (None, WebSocketState.CONNECTING):
            return problem(503, NO_STORE, {"Retry-After": "1"})
        if state is WebSocketState.CONNECTED:
            with suppress(WebSocketDisconnect):
                await connection.close(TRY_AGAIN_LATER, NO_STORE)
        return None

    async def unavailable(_: Any, error: Any) -> JSONResponse:
        return problem(503, str(error), {"Retry-After": "1"}, detail_ru=error.russian)

    async def left(*_: Any) -> JSONResponse:
        return problem(400, "the connection closed before the whole body came")

    async def broken(*_: Any) -> JSONResponse:
        return problem(500, "the centre failed on this request; its log has the cause")

    app.add_exception_handler(HTTPException, refused)
    app.add_exception_handler(RequestValidationError, invalid)
    app.add_exception_handler(ClientDisconnect, left)
    app.add_exception_handler(Refused, against_the_rules)
    app.add_exception_handler(Unavailable, unavailable)
    for kind in _STATUS:
        app.add_exception_handler(kind, turned_down)
    for failure in _STORE_ERRORS:
        app.add_exception_handler(failure, no_store)
    app.add_exception_handler(Exception, broken)
