"""The baseline: the centre's web stack, with no checks and no storage for frames.

python -m benchmarks.relay PORT FOLDER
"""

import json
import sys
from contextlib import suppress
from typing import Any

import uvicorn
from fastapi import FastAPI, WebSocket, WebSocketDisconnect
from sqlalchemy import event, text
from sqlalchemy.ext.asyncio import create_async_engine

DISTRICT = "/api/v1/districts/{district}"


def relay(folder: str) -> FastAPI:
    app, screens, posts = FastAPI(), set[WebSocket](), list[WebSocket]()
    engine = create_async_engine(f"sqlite+aiosqlite:///{folder}/relay.sqlite3")

    @event.listens_for(engine.sync_engine, "connect")
    def be_as_durable_as_the_centre(connection: Any, _: Any) -> None:
        cursor = connection.cursor()
        cursor.execute("PRAGMA journal_mode=WAL")
        cursor.execute("PRAGMA synchronous=FULL")
        cursor.execute("CREATE TABLE IF NOT EXISTS commands (body TEXT)")

    @app.get("/healthz")
    async def healthz() -> None: ...

    @app.websocket(f"{DISTRICT}/stream")
    async def stream(socket: WebSocket) -> None:
        await socket.accept()
        screens.add(socket)
        await socket.receive()
        screens.discard(socket)

    @app.websocket(DISTRICT + "/posts/{post}")
    async def post(socket: WebSocket) -> None:
        await socket.accept()
        posts.append(socket)
        async for frame in socket.iter_text():
            for screen in tuple(screens):
                with suppress(WebSocketDisconnect, RuntimeError):
                    await screen.send_text(frame)
        posts.remove(socket)

    @app.post(f"{DISTRICT}/commands", status_code=202)
    async def give_command(command: dict[str, Any]) -> None:
        async with engine.begin() as connection:
            row = {"body": json.dumps(command)}
            await connection.execute(text("INSERT INTO commands VALUES (:body)"), row)
        await posts[0].send_json({"type": "telecontrol", "id": "", "command": command})

    return app


if __name__ == "__main__":
    uvicorn.run(
        relay(sys.argv[2]), port=int(sys.argv[1]), log_level="error", ws_per_message_deflate=False
    )
