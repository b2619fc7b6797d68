"""Proof that a user has signed in at a browser before. It grants nothing but more attempts.

It is signed with the user's password hash, so every centre on the database can check it, nothing
more is stored, and a new password ends it.
"""

import hmac
import secrets

from sqlalchemy import select
from sqlalchemy.ext.asyncio import AsyncEngine

from peregon.store.tables import users


async def new_proof(engine: AsyncEngine, name: str) -> str:
    return await _signed(engine, name, secrets.token_hex(8)) or ""


async def is_proof(engine: AsyncEngine, name: str, given: str) -> bool:
    right = await _signed(engine, name, given.partition(".")[0])
    return bool(right and given.isascii() and hmac.compare_digest(right.encode(), given.encode()))


async def _signed(engine: AsyncEngine, name: str, nonce: str) -> str | None:
    async with engine.connect() as connection:
        key = await connection.scalar(select(users.c.password_hash).where(users.c.name == name))
    if not key:
        return None
    return f"{nonce}.{hmac.digest(key.encode(), nonce.encode(), 'sha256')[:16].hex()}"
