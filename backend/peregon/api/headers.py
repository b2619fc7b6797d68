"""The security headers that every answer carries."""

from collections.abc import Awaitable

from starlette.types import ASGIApp, Message, Receive, Scope, Send

OPENINGS = frozenset(("http.response.start", "websocket.accept", "websocket.http.response.start"))

_POLICY = "; ".join(
    (
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "font-src 'self'",
        "connect-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
        "img-src 'self'",
    )
)
PLAIN = {
    b"content-security-policy": _POLICY.encode(),
    b"x-content-type-options": b"nosniff",
    b"x-frame-options": b"DENY",
    b"referrer-policy": b"same-origin",
    b"cross-origin-resource-policy": b"same-origin",
    b"permissions-policy": b"camera=(), microphone=(), geolocation=()",
    b"cache-control": b"no-store",
}
_UNDER_TLS = PLAIN | {
    b"strict-transport-security": b"max-age=31536000",
    b"cross-origin-opener-policy": b"same-origin",  # browsers complain of it without TLS
}
# Swagger UI's style sheet has its icons as data: addresses.
DOCS_POLICY = f"{_POLICY} data:"


class SecurityHeaders:
    """A header that the answer already has is left alone."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        ours = _UNDER_TLS if scope.get("scheme") in ("https", "wss") else PLAIN

        # Not a coroutine: every message to every screen passes through it.
        def send_with_headers(message: Message) -> Awaitable[None]:
            if message["type"] in OPENINGS:
                own = list(message.get("headers") or ())
                names = {name.lower() for name, _ in own}
                message["headers"] = own + [pair for pair in ours.items() if pair[0] not in names]
            return send(message)

        await self._app(scope, receive, send_with_headers)
