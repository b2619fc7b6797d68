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


def presented(connection: HTTPConnection) -> tuple[bool, str]:
    """Whether it is a token rather than a cookie, and its secret. Nothing is checked."""
    if header := connection.headers.get("authorization"):
        scheme, _, token = header.partition(" ")
        return True, token.strip() if scheme.lower() == "bearer" else ""
    return False, connection.cookies.get(COOKIE, "")


async def _caller(connection: HTTPConnection, centre: TheCentre) -> Principal:
    is_token, secret = presented(connection)
    find = centre.accounts.by_token if is_token else centre.accounts.by_sign_in
    if not secret or (caller := await find(secret)) is None:
        advice = "sign in, or send Authorization: Bearer TOKEN"
        detail = "this token is not known" if is_token else advice
        raise HTTPException(401, detail, {"WWW-Authenticate": "Bearer"})
    _refuse_nul(connection)
    return caller


def _refuse_nul(connection: HTTPConnection) -> None:
    """PostgreSQL fails on a text with one, so no route may pass it on."""
    if "\0" in connection.scope["path"]:
        raise HTTPException(404, "nothing has a NUL character in its name")
    if b"%00" in connection.scope["query_string"]:
        for name, value in connection.query_params.multi_items():
            if "\0" in value:
                raise HTTPException(422, f"{name}: it may not hold a NUL character")


Caller = Annotated[Principal, Depends(_caller)]


async def _runner(district: str, centre: TheCentre, _: Caller) -> DistrictRunner:
    if runner := centre.runners.get(district):
        return runner
    if district in centre.lines:
        detail = f"this centre stands by for district '{district}', and does not run it just now"
        raise HTTPException(503, detail, {"Retry-After": "1"})
    known = ", ".join(centre.lines)
    raise HTTPException(404, f"there is no district '{district}'; this centre runs {known}")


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
