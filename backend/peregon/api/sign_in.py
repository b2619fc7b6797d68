"""Signing in and out."""

import asyncio
import hashlib
import logging
import secrets
from typing import Annotated

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import RedirectResponse
from pydantic import BaseModel, Field

from peregon.api.access import COOKIE, STORE_PATIENCE, Caller, TheCentre
from peregon.api.attempts import Attempts, forgive
from peregon.api.limits import address_in
from peregon.api.problems import documented
from peregon.api.views import Me
from peregon.centre.centre import Centre
from peregon.protocol.roles import Principal
from peregon.store.accounts import NAME, SIGN_IN_LIFETIME
from peregon.store.workplaces import is_proof, new_proof

router = APIRouter(tags=["sign-in"], responses=documented(401, 422))
link_router = APIRouter(include_in_schema=False)

_WORKPLACE_LIFETIME = 365 * 86_400

log = logging.getLogger(__name__)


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


def _workplace_cookie(name: str) -> str:
    """One for each user, since the shifts share a desk."""
    return f"peregon_workplace_{hashlib.sha256(name.encode()).hexdigest()[:12]}"


async def _check_password(name: str, password: str, centre: Centre, request: Request) -> None:
    attempts: Attempts = request.app.state.attempts
    address, proof = address_in(request.scope), request.cookies.get(_workplace_cookie(name))
    async with asyncio.timeout(STORE_PATIENCE):
        is_usual = proof and await is_proof(centre.engine, name, proof)
    attempt = attempts.begin(name, address, proof if is_usual else None)
    try:
        is_right = await centre.accounts.password_is_right(name, password)
    except Exception:
        forgive(attempt)  # an outage is not the user's mistake
        raise
    if not is_right:
        # The name is left out: people type their password there.
        fields = {"event": "sign_in_failed", "address": address}
        log.info("a wrong name or password from %s", address, extra=fields)
        raise HTTPException(401, "the name or the password is wrong")
    forgive(attempt)
    fields = {"event": "signed_in", "user": name, "address": address}
    log.info("%s has signed in from %s", name, address, extra=fields)


@router.get("/me")
async def me(caller: Caller, centre: TheCentre) -> Me:
    return _me(caller, centre)


@router.post("/sign-in", responses=documented(429), openapi_extra={"security": []})
async def sign_in(
    given: Credentials, centre: TheCentre, request: Request, response: Response
) -> Me:
    name = given.name.strip()
    await _check_password(name, given.password, centre, request)
    async with asyncio.timeout(STORE_PATIENCE):
        secret = await centre.accounts.start_sign_in(name)
        user = await centre.accounts.by_sign_in(secret)
        proof = await new_proof(centre.engine, name)
    assert user
    _set_cookie(secret, request, response)
    response.set_cookie(
        _workplace_cookie(name),
        proof,
        _WORKPLACE_LIFETIME,
        path=request.scope["path"],
        secure=request.url.scheme == "https",
        httponly=True,
        samesite="strict",
    )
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
