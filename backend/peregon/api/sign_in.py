"""Signing in and out."""

import secrets
from typing import Annotated

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, Field

from peregon.api.access import COOKIE, Caller, TheCentre
from peregon.api.problems import documented
from peregon.api.views import Me
from peregon.centre.centre import Centre
from peregon.protocol.roles import Principal
from peregon.store.accounts import NAME, SIGN_IN_LIFETIME

router = APIRouter(tags=["sign-in"], responses=documented(401, 422))
link_router = APIRouter(include_in_schema=False)


class Credentials(BaseModel):
    name: Annotated[str, Field(pattern=NAME)]
    password: Annotated[str, Field(max_length=1000)]


def _me(caller: Principal, centre: Centre) -> Me:
    return Me(
        name=caller.name,
        role=caller.role,
        may_command=caller.may_command,
        stations=list(caller.stations),
        training=centre.has_training and caller.may_instruct,
    )


def _set_cookie(secret: str, request: Request, response: Response) -> None:
    secure = request.url.scheme == "https"
    response.set_cookie(
        COOKIE, secret, SIGN_IN_LIFETIME, secure=secure, httponly=True, samesite="lax"
    )


@router.get("/me")
async def me(caller: Caller, centre: TheCentre) -> Me:
    return _me(caller, centre)


@router.post("/sign-in", openapi_extra={"security": []})
async def sign_in(
    given: Credentials, centre: TheCentre, request: Request, response: Response
) -> Me:
    name = given.name.strip()
    if not await centre.accounts.password_is_right(name, given.password):
        raise HTTPException(401, "the name or the password is wrong")
    secret = await centre.accounts.start_sign_in(name)
    _set_cookie(secret, request, response)
    user = await centre.accounts.by_sign_in(secret)
    assert user
    return _me(user, centre)


@router.post("/sign-out", status_code=204)
async def sign_out(caller: Caller, centre: TheCentre, request: Request, response: Response) -> None:
    if secret := request.cookies.get(COOKIE):
        await centre.accounts.end_sign_in(secret)
        centre.revocations.revoke(caller.credential)
    response.delete_cookie(COOKIE)


@link_router.get("/enter")
async def enter(centre: TheCentre, request: Request, key: str = "") -> Response:
    """The link that the demo prints. It works until the demo stops."""
    for known, user in centre.entry_keys.items():
        if secrets.compare_digest(known.encode(), key.encode(errors="replace")):
            if all(holder.principal.name != user for holder in await centre.accounts.users()):
                break
            response = RedirectResponse("/", 303)
            _set_cookie(await centre.accounts.start_sign_in(user), request, response)
            return response
    raise HTTPException(401, "this link has expired; use the one that the running demo printed")
