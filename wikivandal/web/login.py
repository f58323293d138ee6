"""The review page behind a login of its own."""

import time
from collections import deque
from threading import Lock
from typing import Annotated
from urllib.parse import urlencode

from fastapi import FastAPI, Form, HTTPException, Request
from fastapi.responses import HTMLResponse, RedirectResponse, Response
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from wikivandal.runtime.workspace import Workspace
from wikivandal.store.patrol.patrollers import access_of, end_sessions, is_right_password, password_hash
from wikivandal.web.cookies import SessionCookie
from wikivandal.web.mend import MendPage
from wikivandal.web.pages import render
from wikivandal.web.review import HEADERS, Patroller, create_app

_FAILURES_A_MINUTE = 10
_RETURN_PAGES = ("", "editor", "edit", "report", "mend")


def create_app_with_login(workspace: Workspace, secret: str) -> FastAPI:
    failures: deque[tuple[float, str]] = deque(maxlen=1000)
    # A hash takes 64 MB, so one is computed at a time.
    hashing = Lock()

    def stored_hash(name: str) -> str | None:
        with workspace.database.transaction() as connection:
            return password_hash(connection, name)

    def access(name: str) -> tuple[str | None, bool]:
        with workspace.database.transaction() as connection:
            return access_of(connection, name)

    def current_patroller(request: Request) -> Patroller:
        name = request.session.get("name")
        stamp, may_mend = access(name) if name else (None, False)
        if stamp and request.session.get("stamp") == stamp:
            return Patroller(str(name), may_decide=True, may_log_out=True, may_mend=may_mend)
        if request.method != "GET" or "X-Requested-With" in request.headers:
            raise HTTPException(401, "You are not logged in. Reload the page, and log in.")
        wanted = f"{request.url.path.rpartition('/')[2]}?{request.url.query}"
        raise HTTPException(303, "Log in first.", {"Location": f"login?{urlencode({'next': wanted})}"})

    app = create_app(lambda: workspace, current_patroller, MendPage(workspace).routes)
    app.add_middleware(SessionCookie, secret=secret, installation=workspace.database.url)
    app.add_middleware(ProxyHeadersMiddleware, trusted_hosts=list(workspace.settings.trusted_proxies))

    @app.get("/login")
    def login_form() -> Response:
        return _form("", 200)

    @app.post("/login")
    def log_in(request: Request, username: Annotated[str, Form()], password: Annotated[str, Form()]) -> Response:
        _refuse_other_sites(request)
        caller, now = request.client.host if request.client else "", time.monotonic()
        with hashing:
            if sum(who == caller and now - when < 60 for when, who in failures) >= _FAILURES_A_MINUTE:
                return _form("Too many tries. Wait a minute.", 429)
            if not is_right_password(stored_hash(username), password):
                failures.append((now, caller))
                return _form("The name or the password is wrong.", 401)
        request.session.update(name=username, stamp=access(username)[0])
        wanted = request.query_params.get("next", "")
        return RedirectResponse(f"./{wanted}".rstrip("?") if wanted.partition("?")[0] in _RETURN_PAGES else "./", 303)

    @app.post("/logout")
    def log_out(request: Request) -> Response:
        _refuse_other_sites(request)
        name = current_patroller(request).name
        with workspace.database.transaction() as connection:
            end_sessions(connection, name)
        request.session.clear()
        return RedirectResponse("login", 303)

    return app


def _refuse_other_sites(request: Request) -> None:
    if request.headers.get("Sec-Fetch-Site", "same-origin") not in ("same-origin", "none"):
        raise HTTPException(403, "This is taken only from the review page itself.")


def _form(message: str, status: int) -> Response:
    return HTMLResponse(render("login", message=message), status, HEADERS)
