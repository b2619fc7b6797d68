"""Where field posts connect."""

import asyncio

from fastapi import APIRouter, Request, Response, WebSocket
from fastapi.responses import JSONResponse

from peregon.api.access import STORE_PATIENCE, PostSpeaker, Runner, TheCentre
from peregon.api.problems import documented, problem
from peregon.api.sockets import serve_until_revoked
from peregon.posts.rest import NotStored, exchange
from peregon.posts.websocket import WebSocketLink
from peregon.protocol.frames import BadFrame, Result, Telesignal

router = APIRouter(prefix="/districts/{district}/posts", tags=["posts"])

_STATUS = {"foreign_object": 403, "frame_too_large": 413, "polled_post": 409}
_FRAME = {"oneOf": [Telesignal.model_json_schema(), Result.model_json_schema()]}


@router.websocket("/{post}")
async def connect_post(
    socket: WebSocket, post: str, runner: Runner, centre: TheCentre, caller: PostSpeaker
) -> None:
    try:
        runner.switchboard.require_unpolled(post)
    except BadFrame as fault:
        await socket.send_denial_response(_refusal(fault))
        return
    link = WebSocketLink(socket, runner.switchboard, post, caller.name)
    await serve_until_revoked(socket, centre, caller, link.serve())


@router.post(
    "/{post}/frames",
    responses=documented(401, 403, 404, 409, 413, 422, 503),
    openapi_extra={
        "requestBody": {"required": True, "content": {"application/json": {"schema": _FRAME}}}
    },
)
async def send_frame(request: Request, post: str, runner: Runner, caller: PostSpeaker) -> Response:
    """Takes one frame. The answer is `ack` or `refresh`, with any `telecontrols` for the post."""
    data, peer = await request.body(), request.client.host if request.client else None
    try:
        async with asyncio.timeout(STORE_PATIENCE):
            answer = await exchange(runner.switchboard, post, data, caller.name, runner.clock, peer)
    except BadFrame as fault:
        return _refusal(fault)
    except NotStored as fault:
        more = {"telecontrols": fault.telecontrols} if fault.telecontrols else {}
        return problem(503, str(fault), None, code="not_stored", **more)
    return JSONResponse(answer)


def _refusal(fault: BadFrame) -> Response:
    return problem(_STATUS.get(fault.code, 422), str(fault), code=fault.code)
