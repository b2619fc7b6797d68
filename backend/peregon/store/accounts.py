"""Users, their sign-ins, and tokens. No secret is stored as it was given."""

import asyncio
import hashlib
import re
import secrets
import time
from collections.abc import Sequence
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import delete, insert, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.protocol.roles import Principal, Role
from peregon.store.tables import sign_ins, tokens, users

SIGN_IN_LIFETIME = 7 * 86_400
SHORTEST_PASSWORD = 8
NAME = r"^[^\x00-\x1f]{1,100}$"

_hasher = PasswordHasher()


class AccountError(ValueError):
    pass


class Accounts:
    def __init__(self, engine: AsyncEngine) -> None:
        self._engine = engine
        self._passing_tokens: dict[str, Principal] = {}
        # One hash takes 64 MiB and most of a core.
        self._hashing = asyncio.Semaphore(2)

    async def add_user(
        self, name: str, role: Role, password: str | None, stations: Sequence[str] = ()
    ) -> None:
        """A user with no password can be signed in only by `start_sign_in`."""
        _check_name(name)
        if role is Role.POST:
            raise AccountError("a post has a token, not a user; see `peregon token add`")
        if password is not None and len(password) < SHORTEST_PASSWORD:
            raise AccountError(f"a password needs at least {SHORTEST_PASSWORD} characters")
        hashed = password and await asyncio.to_thread(_hasher.hash, password)
        row = {"name": name, "role": role.value, "stations": list(stations) or None}
        try:
            async with self._engine.begin() as connection:
                await connection.execute(
                    insert(users).values(**row, password_hash=hashed, created=time.time())
                )
        except IntegrityError as error:
            raise AccountError(f"there is already a user named '{name}'") from error

    async def password_is_right(self, name: str, password: str) -> bool:
        async with self._engine.connect() as connection:
            hashed = await connection.scalar(
                select(users.c.password_hash).where(users.c.name == name)
            )
        async with self._hashing:
            return await asyncio.to_thread(_verify, hashed, password)

    async def start_sign_in(self, name: str) -> str:
        """Returns the cookie's secret."""
        secret, now = secrets.token_urlsafe(32), time.time()
        row = {"digest": _digest(secret), "user_name": name, "expires": now + SIGN_IN_LIFETIME}
        async with self._engine.begin() as connection:
            await connection.execute(delete(sign_ins).where(sign_ins.c.expires < now))
            await connection.execute(insert(sign_ins).values(row))
        return secret

    async def end_sign_in(self, secret: str) -> None:
        async with self._engine.begin() as connection:
            await connection.execute(delete(sign_ins).where(sign_ins.c.digest == _digest(secret)))

    async def by_sign_in(self, secret: str) -> Principal | None:
        valid = sign_ins.c.digest == _digest(secret), sign_ins.c.expires > time.time()
        async with self._engine.connect() as connection:
            user = (await connection.execute(select(users).join(sign_ins).where(*valid))).first()
        if user is None:
            return None
        return Principal(user.name, Role(user.role), stations=tuple(user.stations or ()))

    async def add_token(self, holder: Principal) -> str:
        _check_name(holder.name)
        token = _new_token()
        async with self._engine.begin() as connection:
            await connection.execute(
                insert(tokens).values(
                    digest=_digest(token),
                    name=holder.name,
                    role=holder.role.value,
                    posts=list(holder.posts) or None,
                    stations=list(holder.stations) or None,
                    created=time.time(),
                )
            )
        return token

    def add_passing_token(self, holder: Principal) -> str:
        """A token that ends with this process."""
        token = _new_token()
        self._passing_tokens[_digest(token)] = holder
        return token

    async def by_token(self, token: str) -> Principal | None:
        digest = _digest(token)
        if digest in self._passing_tokens:
            return self._passing_tokens[digest]
        async with self._engine.connect() as connection:
            row = (
                await connection.execute(select(tokens).where(tokens.c.digest == digest))
            ).first()
        if row is None:
            return None
        return Principal(
            row.name, Role(row.role), tuple(row.posts or ()), tuple(row.stations or ())
        )


def _check_name(name: str) -> None:
    if not re.fullmatch(NAME, name) or name != name.strip():
        raise AccountError("a name is 1 to 100 printable characters, with no space at either end")


def _new_token() -> str:
    # The prefix keeps a token from starting with a hyphen, which would read as an option.
    return f"pgn_{secrets.token_urlsafe(32)}"


def _digest(secret: str) -> str:
    """These secrets are long and random, so a quick hash is enough."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@cache
def _nobodys_hash() -> str:
    return _hasher.hash(secrets.token_hex())


def _verify(hashed: str | None, password: str) -> bool:
    """An unknown name costs as much as a wrong password, so timing does not tell them apart."""
    try:
        return _hasher.verify(hashed or _nobodys_hash(), password)
    except (VerificationError, InvalidHashError):
        return False
