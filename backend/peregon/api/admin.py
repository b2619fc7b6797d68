"""Users and tokens, for an admin."""

from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Path
from pydantic import BaseModel, Field

from peregon.api.access import Caller, TheCentre
from peregon.api.problems import documented
from peregon.api.views import TokenView, UserView
from peregon.centre.centre import Centre
from peregon.protocol.commands import Id
from peregon.protocol.roles import Principal, Role
from peregon.protocol.times import to_text
from peregon.store.accounts import NAME, AccountError, Holder, token_id


async def _is_admin(caller: Caller) -> None:
    if caller.role is not Role.ADMIN:
        raise HTTPException(403, "only an admin may manage users and tokens")


router = APIRouter(
    tags=["admin"], dependencies=[Depends(_is_admin)], responses=documented(401, 403, 404, 422)
)

Name = Annotated[str, Path(pattern=NAME)]


class NewPassword(BaseModel, extra="forbid"):
    password: Annotated[str, Field(max_length=1000)]


class _NewHolder(BaseModel, extra="forbid"):
    name: Annotated[str, Field(pattern=NAME)]
    role: Role
    stations: tuple[Id, ...] = ()


class NewUser(_NewHolder, NewPassword):
    pass


class NewToken(_NewHolder):
    posts: tuple[Id, ...] = ()


def _user(holder: Holder) -> UserView:
    who = holder.principal
    return UserView(
        name=who.name, role=who.role, stations=list(who.stations), created=to_text(holder.created)
    )


def _token(holder: Holder) -> TokenView:
    who = holder.principal
    return TokenView(
        id=token_id(who.credential),
        name=who.name,
        role=who.role,
        posts=list(who.posts),
        stations=list(who.stations),
        created=to_text(holder.created),
    )


def _check_scope(centre: Centre, stations: tuple[str, ...], posts: tuple[str, ...] = ()) -> None:
    lines = centre.lines.values()
    for station in stations:
        if not any(station in line.stations for line in lines):
            raise AccountError(f"there is no station '{station}'")
    for post in posts:
        if not any(post in line.posts for line in lines):
            raise AccountError(f"there is no post '{post}'")


@router.get("/users")
async def users(centre: TheCentre) -> list[UserView]:
    return [_user(holder) for holder in await centre.accounts.users()]


@router.post("/users", status_code=201)
async def add_user(new: NewUser, centre: TheCentre) -> UserView:
    _check_scope(centre, new.stations)
    await centre.accounts.add_user(new.name, new.role, new.password, new.stations)
    return next(_user(h) for h in await centre.accounts.users() if h.principal.name == new.name)


@router.put("/users/{name:path}/password", status_code=204)
async def set_password(name: Name, new: NewPassword, centre: TheCentre) -> None:
    """This also signs the user out everywhere."""
    _close_sockets(await centre.accounts.set_password(name, new.password), centre, "user")


@router.delete("/users/{name:path}", status_code=204)
async def remove_user(name: Name, centre: TheCentre, caller: Caller) -> None:
    if name == caller.name:
        raise AccountError("an admin cannot remove themselves")
    _close_sockets(await centre.accounts.remove_user(name), centre, "user")


@router.get("/tokens")
async def tokens(centre: TheCentre) -> list[TokenView]:
    return [_token(holder) for holder in await centre.accounts.tokens()]


@router.post("/tokens", status_code=201)
async def add_token(new: NewToken, centre: TheCentre) -> TokenView:
    """The answer holds the token itself, which cannot be shown again."""
    _check_scope(centre, new.stations, new.posts)
    token = await centre.accounts.add_token(Principal(new.name, new.role, new.posts, new.stations))
    made = await centre.accounts.by_token(token)
    view = next(
        _token(holder) for holder in await centre.accounts.tokens() if holder.principal == made
    )
    view["token"] = token
    return view


@router.delete("/tokens/{id}", status_code=204)
async def revoke_token(wanted: Annotated[str, Path(alias="id")], centre: TheCentre) -> None:
    _close_sockets(await centre.accounts.revoke_token(wanted), centre, "token")


def _close_sockets(credentials: list[str] | None, centre: Centre, what: str) -> None:
    if credentials is None:
        raise HTTPException(404, f"there is no such {what}")
    centre.revocations.revoke(*credentials)
