"""Users, their sign-ins, and tokens. No secret is stored as it was given."""

import asyncio
import hashlib
import re
import secrets
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError
from sqlalchemy import Delete, Update, delete, insert, select, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.errors import Explained
from peregon.protocol.roles import Principal, Role
from peregon.store.credentials import Credential, Credentials, principal_of
from peregon.store.patience import within
from peregon.store.tables import sign_ins, tokens, users

SIGN_IN_LIFETIME = 7 * 86_400
SHORTEST_PASSWORD = 8
NAME = r"^[^\x00-\x1f]{1,100}$"

_hasher = PasswordHasher()


class AccountError(Explained):
    pass


class Holder(NamedTuple):
    principal: Principal
    created: float


def token_id(digest: str) -> str:
    return digest[:16]


class Accounts:
    def __init__(self, engine: AsyncEngine) -> None:
        self._engine = engine
        self.credentials = Credentials(engine)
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
        hashed = None if password is None else await self._hash(password)
        row = {"name": name, "role": role.value, "stations": list(stations) or None}
        try:
            async with self._engine.begin() as connection:
                await connection.execute(
                    insert(users).values(**row, password_hash=hashed, created=time.time())
                )
        except IntegrityError as error:
            raise AccountError(f"there is already a user named '{name}'") from error

    async def users(self) -> list[Holder]:
        async with self._engine.connect() as connection:
            rows = await connection.execute(select(users).order_by(users.c.name))
        return [Holder(principal_of(row, ""), row.created) for row in rows]

    async def set_password(self, name: str, password: str) -> list[str] | None:
        """Returns the sign-ins that this ended, or None if there is no such user."""
        change = update(users).values(password_hash=await self._hash(password))
        return await self._sign_out(name, change)

    async def remove_user(self, name: str) -> list[str] | None:
        return await self._sign_out(name, delete(users))

    async def _sign_out(self, name: str, change: Update | Delete) -> list[str] | None:
        ending = delete(sign_ins).where(sign_ins.c.user_name == name).returning(sign_ins.c.digest)
        async with self._engine.begin() as connection:
            ended = list(await connection.scalars(ending))
            changed = await connection.execute(change.where(users.c.name == name))
        self.credentials.forget(ended)
        return ended if changed.rowcount else None

    async def _hash(self, password: str) -> str:
        if len(password) < SHORTEST_PASSWORD:
            raise AccountError(f"a password needs at least {SHORTEST_PASSWORD} characters")
        async with self._hashing:
            return await asyncio.to_thread(_hasher.hash, password)

    async def password_is_right(self, name: str, password: str) -> bool:
        hashed = await within(self.credentials.patience, self._password_hash(name))
        async with self._hashing:
            return await asyncio.to_thread(_verify, hashed, password)

    async def _password_hash(self, name: str) -> str | None:
        async with self._engine.connect() as connection:
            hashed: str | None = await connection.scalar(
                select(users.c.password_hash).where(users.c.name == name)
            )
        return hashed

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
        self.credentials.forget([_digest(secret)])

    async def by_sign_in(self, secret: str) -> Principal | None:
        found = await self.credentials.find(_digest(secret))
        return found.principal if found and not found.is_token else None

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
        self.credentials.keep(Credential(replace(holder, credential=_digest(token))))
        return token

    async def tokens(self) -> list[Holder]:
        async with self._engine.connect() as connection:
            rows = await connection.execute(select(tokens).order_by(tokens.c.created))
        return [Holder(principal_of(row, row.digest), row.created) for row in rows]

    async def revoke_token(self, wanted: str) -> list[str] | None:
        held = [holder.principal.credential for holder in await self.tokens()]
        digests = [digest for digest in held if token_id(digest) == wanted]
        async with self._engine.begin() as connection:
            await connection.execute(delete(tokens).where(tokens.c.digest.in_(digests)))
        self.credentials.forget(digests)
        return digests or None

    def add_passing_token(self, holder: Principal) -> str:
        """A token that ends with this process."""
        token = _new_token()
        self._passing_tokens[_digest(token)] = holder
        return token

    async def by_token(self, token: str) -> Principal | None:
        digest = _digest(token)
        if digest in self._passing_tokens:
            return self._passing_tokens[digest]
        found = await self.credentials.find(digest)
        return found.principal if found and found.is_token else None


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
