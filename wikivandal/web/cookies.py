"""The cookie that holds a patroller's session."""

import hmac
from functools import partial

from starlette.datastructures import Headers
from starlette.middleware.sessions import SessionMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

_SESSION_SECONDS = 14 * 24 * 3600


class SessionCookie:
    """Middleware. Browsers share cookies between a host's ports, so each installation has a name of its own."""

    def __init__(self, app: ASGIApp, secret: str, installation: str) -> None:
        name = f"wikivandal_{hmac.digest(secret.encode(), installation.encode(), 'sha256').hex()[:12]}"
        sessions = partial(SessionMiddleware, app, secret, name, _SESSION_SECONDS)
        self._plain, self._secure = sessions(), sessions(https_only=True)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        sessions = self._secure if scope["type"] == "http" and _came_over_tls(scope) else self._plain
        await sessions(scope, receive, send)


def _came_over_tls(scope: Scope) -> bool:
    """Anyone is believed: a false claim only keeps the caller's own cookie from coming back."""
    # Origin serves behind a proxy that says nothing. A browser sends it under the pages' referrer policy.
    headers = Headers(scope=scope)
    claims = (scope["scheme"], headers.get("X-Forwarded-Proto", ""), headers.get("Origin", ""))
    return any(claim.lower().startswith("https") for claim in claims)
