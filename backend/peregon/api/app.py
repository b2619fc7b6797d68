"""Puts the routes together."""

from collections.abc import Collection
from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, FastAPI, HTTPException
from pydantic import TypeAdapter

from peregon.api import (
    admin,
    commands,
    graph,
    handovers,
    holds,
    journal,
    line,
    links,
    marks,
    orders,
    pages,
    plan,
    posts,
    reports,
    restrictions,
    sign_in,
    state,
    timetables,
    training,
)
from peregon.api.access import COOKIE, TheCentre
from peregon.api.gate import Gate
from peregon.api.problems import MEDIA_TYPE, answer_errors_with_problems
from peregon.centre.centre import Centre
from peregon.protocol.state import Changes, Snapshot

_DESCRIPTION = """
Programs send `Authorization: Bearer TOKEN`; `peregon token add` makes one.

Two WebSockets are under `/api/v1/districts/{district}`: `/stream` sends a `Snapshot` and then
`Changes`, and `/posts/{post}` speaks the field protocol.
"""

health = APIRouter(tags=["health"])


@health.get("/healthz", openapi_extra={"security": []})
async def healthz(centre: TheCentre) -> dict[str, str]:
    if any(runner.writer.failing for runner in centre.runners.values()):
        raise HTTPException(503, "the journal cannot be written")
    return {"status": "ok"}


class _App(FastAPI):
    def openapi(self) -> dict[str, Any]:
        if not self.openapi_schema:
            _complete(super().openapi())
        return super().openapi()


def create_app(centre: Centre | None, origins: Collection[str] = ()) -> FastAPI:
    """With no centre, the app is good only for its OpenAPI document."""
    app = _App(
        title="Peregon",
        version=version("peregon"),
        description=_DESCRIPTION.strip(),
        docs_url=None,
        redoc_url=None,
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.centre = centre
    app.add_middleware(Gate, origins=origins)
    answer_errors_with_problems(app)
    demo_only = (training,) if centre is None or centre.has_training else ()
    papers = (
        graph,
        plan,
        timetables,
        marks,
        orders,
        handovers,
        reports,
        journal,
        holds,
        restrictions,
    )
    for part in (line, state, commands, *papers, posts, links, sign_in, admin, *demo_only):
        app.include_router(part.router, prefix="/api/v1")
    for router in (health, sign_in.link_router, pages.router):
        app.include_router(router)
    return app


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
                    response["content"] = {MEDIA_TYPE: response["content"]["application/json"]}
