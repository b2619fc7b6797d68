"""Who is calling, and whether they may."""

from typing import Annotated

from fastapi import Depends, HTTPException
from starlette.requests import HTTPConnection

from peregon.centre.centre import Centre
from peregon.centre.runner import DistrictRunner
from peregon.protocol.roles import Principal, Role

COOKIE = "peregon_sign_in"
STORE_PATIENCE = 10.0  # seconds; longer than a command's expiry, so a 503 is never sent late


async def _centre(connection: HTTPConnection) -> Centre:
    centre: Centre = connection.app.state.centre
    return centre


TheCentre = Annotated[Centre, Depends(_centre)]


async def _caller(connection: HTTPConnection, centre: TheCentre) -> Principal:
    if header := connection.headers.get("authorization"):
        scheme, _, token = header.partition(" ")
        bearer = scheme.lower() == "bearer"
        caller = await centre.accounts.by_token(token.strip()) if bearer else None
        detail = "this token is not known"
    else:
        secret = connection.cookies.get(COOKIE)
        caller = await centre.accounts.by_sign_in(secret) if secret else None
        detail = "sign in, or send Authorization: Bearer TOKEN"
    if caller is None:
        raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})
    return caller


Caller = Annotated[Principal, Depends(_caller)]


async def _runner(district: str, centre: TheCentre, _: Caller) -> DistrictRunner:
    if district not in centre.runners:
        known = ", ".join(centre.runners)
        raise HTTPException(404, f"there is no district '{district}'; this centre runs {known}")
    return centre.runners[district]


Runner = Annotated[DistrictRunner, Depends(_runner)]


async def may_watch(caller: Caller) -> None:
    if caller.role is Role.POST:
        raise HTTPException(403, "a post's token is only for reporting its own objects")


async def _post_speaker(post: str, runner: Runner, caller: Caller) -> Principal:
    if caller.role is not Role.POST:
        raise HTTPException(403, "only a token with the role post may speak for a post")
    if post not in runner.line.posts:
        raise HTTPException(404, f"there is no post '{post}' in this district")
    stations = (s.id for s in runner.line.stations.values() if s.post == post)
    if (caller.posts and post not in caller.posts) or not caller.covers(stations):
        raise HTTPException(403, f"this token does not cover post '{post}'")
    return caller


PostSpeaker = Annotated[Principal, Depends(_post_speaker)]
