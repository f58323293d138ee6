"""One limit on the bodies of all requests.

Every route may read `SMALL_BODY_BYTES`. FastAPI parses a declared body before it runs any dependency, so a route that
needs more declares none. It calls `read_body`, or depends on it, after it has checked the caller.
"""

from fastapi import HTTPException, Request
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

SMALL_BODY_BYTES = 10_000
_LIMIT = "wikivandal.body_limit"


class BodyTooLongError(HTTPException):
    def __init__(self, limit: int) -> None:
        super().__init__(413, f"The body is longer than {limit:,} bytes.")


class BodyLimit:
    """Middleware. It counts what arrives, since a body in chunks announces no length."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        # In a list, which copies of the scope share.
        scope[_LIMIT] = limit = [SMALL_BODY_BYTES]
        announced, received = Headers(scope=scope).get("Content-Length", ""), 0

        async def receive_within_limit() -> Message:
            nonlocal received
            if announced.isdecimal() and float(announced) > limit[0]:
                raise BodyTooLongError(limit[0])
            message = await receive()
            if (received := received + len(message.get("body", b""))) > limit[0]:
                raise BodyTooLongError(limit[0])
            return message

        return await self._app(scope, receive_within_limit, send)


async def read_body(request: Request, most_bytes: int) -> bytes:
    """Raises BodyTooLongError, which is a 413 unless it is caught. The app must have `BodyLimit`."""
    request.scope[_LIMIT][0] = most_bytes
    return await request.body()
