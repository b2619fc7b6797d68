"""Puts the routes together."""

import asyncio
from collections.abc import Collection
from functools import cache
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, FastAPI, HTTPException, Request, Response
from pydantic import TypeAdapter
from pydantic_core import to_json
from starlette.types import ASGIApp

from peregon.api import (
    admin,
    commands,
    engineering,
    graph,
    handovers,
    holds,
    journal,
    line,
    links,
    marks,
    metrics,
    orders,
    overview,
    pages,
    plan,
    posts,
    reports,
    restrictions,
    sign_in,
    state,
    succession,
    timetables,
    training,
    violations,
)
from peregon.api.access import COOKIE, TheCentre
from peregon.api.attempts import Attempts
from peregon.api.forwarding import Forwarding
from peregon.api.gate import Gate
from peregon.api.headers import SecurityHeaders
from peregon.api.limits import DEFAULT_LIMITS, Limits, Refusals
from peregon.api.problems import MEDIA_TYPE, answer_errors_with_problems
from peregon.api.throttle import Throttle
from peregon.centre.centre import Centre
from peregon.centre.timings import Timings
from peregon.protocol.state import Changes, Snapshot

_DESCRIPTION = """
Programs send `Authorization: Bearer TOKEN`; `peregon token add` makes one.

Two WebSockets are under `/api/v1/districts/{district}`: `/stream` sends a `Snapshot` and then
`Changes`, and `/posts/{post}` speaks the field protocol.

Any route may answer 429 over a limit, or 503 without its database or its district. Both carry
`Retry-After`.
"""

health = APIRouter(tags=["health"])


@health.get("/healthz", openapi_extra={"security": []})
async def healthz(centre: TheCentre) -> dict[str, str]:
    """200 once the centre is ready, on a standby too; 503 while it cannot use the database."""
    if any(runner.writer.failing for runner in centre.runners.values()):
        raise HTTPException(503, "the journal cannot be written")
    if not centre.knows_owners:
        raise HTTPException(503, "the centre's database is not answering")
    return {"status": "ok"}


@health.get("/healthz/live", openapi_extra={"security": []})
async def live() -> dict[str, str]:
    """200 while the process answers. A proxy's last resort, when the database is down."""
    return {"status": "ok"}


class _App(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        # Outside it all, so that a 500 has them too.
        return SecurityHeaders(super().build_middleware_stack())

    def openapi(self) -> dict[str, Any]:
        if not self.openapi_schema:
            _complete(super().openapi())
        return super().openapi()


reference = APIRouter(include_in_schema=False)


@reference.get("/openapi.json")
async def openapi_json(request: Request) -> Response:
    """Made once and off the event loop: it takes seconds, and anybody may ask."""
    app = request.app
    if app.state.document is None:
        app.state.document = asyncio.create_task(asyncio.to_thread(lambda: to_json(app.openapi())))
    return Response(await asyncio.shield(app.state.document), media_type="application/json")


def create_app(
    centre: Centre | None, origins: Collection[str] = (), limits: Limits = DEFAULT_LIMITS
) -> FastAPI:
    """With no centre, the app is good only for its OpenAPI document."""
    app = _App(
        title="Peregon",
        version=version("peregon"),
        description=_DESCRIPTION.strip(),
        openapi_url=None,
        separate_input_output_schemas=False,
    )
    app.state.centre, app.state.document = centre, None
    app.state.refusals = refusals = Refusals()
    app.state.attempts = Attempts(limits.sign_ins, refusals)
    app.state.lag, app.state.connections = Timings(), ()  # whoever hosts the app fills these
    # A request meets the last of these first.
    app.add_middleware(Forwarding, centre=centre)
    app.add_middleware(Gate, origins=origins, limits=limits, refusals=refusals)
    app.add_middleware(Throttle, limits=limits, refusals=refusals)
    answer_errors_with_problems(app)
    app.router.routes += _routes(centre is None or centre.has_training).routes
    return app


@cache
def _routes(has_training: bool) -> APIRouter:
    """They hold no state and take most of a second to compile, so every app shares them."""
    routes = APIRouter(generate_unique_id_function=lambda route: route.name)
    routes.include_router(health)
    demo_only = (training,) if has_training else ()
    papers = (
        graph,
        plan,
        timetables,
        violations,
        marks,
        orders,
        handovers,
        reports,
        journal,
        holds,
        restrictions,
        engineering,
    )
    # They are tried in this order, so those that are in a hurry come first.
    urgent, of_centre = (commands, posts, state), (overview, sign_in, admin, succession)
    for part in (*urgent, line, *papers, links, *of_centre, *demo_only):
        routes.include_router(part.router, prefix="/api/v1")
    for router in (metrics.router, reference, sign_in.link_router, pages.router):
        routes.include_router(router)
    # FastAPI would compile them at the first request, and hold up a running district.
    routes.url_path_for("page")
    return routes


def _complete(document: dict[str, Any]) -> None:
    """Add what FastAPI cannot see: credentials, stream messages and the errors' media type."""
    components = document["components"]
    components["securitySchemes"] = {
        "token": {"type": "http", "scheme": "bearer"},
        "cookie": {"type": "apiKey", "in": "cookie", "name": COOKIE},
    }
    document["security"] = [{"token": []}, {"cookie": []}]
    stream: TypeAdapter[Snapshot | Changes] = TypeAdapter(Snapshot | Changes)
    messages = stream.json_schema(ref_template="#/components/schemas/{model}")["$defs"]
    components["schemas"] = dict(sorted((messages | components["schemas"]).items()))
    for path in document["paths"].values():
        for operation in path.values():
            for status, response in operation["responses"].items():
                if int(status) >= 400:
                    response["content"] = {MEDIA_TYPE: next(iter(response["content"].values()))}
