"""Polite requests with retries, and continuation. mwapi sends them, one at a time."""

import json
import logging
import re
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, Protocol

import mwapi
import requests
from urllib3.exceptions import NewConnectionError

from wikivandal.errors import InputError, WikivandalError
from wikivandal.sources.api.access import WikiAccess

log = logging.getLogger(__name__)
# Beside any warning, mwapi logs the request's parameters, which at login include the password.
# A filter, since configuring logging turns a disabled logger on again.
logging.getLogger("mwapi.session").addFilter(lambda record: False)

Reply = dict[str, Any]

TOO_LARGE = "toolarge"

_OUTAGE_STATUSES = {429, 502, 503, 521, 522, 523}
_PASSING_STATUSES = {408, 504, *_OUTAGE_STATUSES}
_PASSING_CODES = {"maxlag", "ratelimited", "readonly"}
_LOGIN_CODES = ("readapidenied", "assertuserfailed", "mwoauth-")
_DOWN = (NewConnectionError, ConnectionError)
_SLOW_REPLY_SECONDS = 1
_LONGEST_WAIT_SECONDS = 900
_LONGEST_BACK_OFF_SECONDS = 60
_JSON_START = re.compile(
    r'\{\s*"(?:query|batchcomplete|continue|login|error|warnings|limits|curtimestamp'
    r'|edit|rollback|move|(?:un)?delete|(?:un)?block)"'
)


class Limiter(Protocol):
    def turn(self) -> AbstractContextManager[None]:
        """Wait until one more request is allowed, and hold a place while it runs."""

    def pause(self, seconds: float) -> None:
        """Let nobody send anything for this long."""


class RefusedError(InputError):
    """The wiki cannot answer this request, though it may answer others."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


class MovedError(WikivandalError):
    def __init__(self, url: str, target: str) -> None:
        super().__init__(url, target)
        self.url, self.target = url, target

    def __str__(self) -> str:
        return f"{self.url} redirects to {self.target}. Use that."


class _PassingFault(Exception):
    """Worth another try. A refusal may lie with the request; an outage surely does not."""

    def __init__(
        self, cause: str, wait: float | None = None, is_refusal: bool = False, is_outage: bool = False
    ) -> None:
        super().__init__(cause)
        self.wait, self.is_refusal, self.is_outage = wait, is_refusal, is_outage


class WikiClient:
    def __init__(self, access: WikiAccess, limiter: Limiter) -> None:
        self._access, self._limiter = access, limiter
        self._http = requests.Session()
        self._http.cookies.update(access.cookies)
        if access.token:
            self._http.headers["Authorization"] = f"Bearer {access.token}"
        # mwapi drops the status and the headers, and takes some error pages for results.
        self._http.hooks["response"].append(self._keep_response)
        self._response: requests.Response | None = None
        self._has_answered = access.has_answered
        self._replies, self._busy_seconds = 0, 0.0
        base, _, script = access.url.rpartition("/")
        self._session = mwapi.Session(
            base, access.user_agent, 2, api_path=f"/{script}", timeout=access.timeout, session=self._http
        )

    def log_in(self) -> WikiAccess:
        """With a bot password, if there is one. Returns an access that carries the session to other clients."""
        if self._access.user:
            self._http.cookies.clear()
            token = self._request({"action": "query", "meta": "tokens", "type": "login"})["query"]["tokens"]
            login = {"lgname": self._access.user, "lgpassword": self._access.password, "lgtoken": token["logintoken"]}
            outcome = self._request({"action": "login", **login})["login"]
            if outcome["result"] != "Success":
                reason = " ".join(str(outcome.get("reason", outcome["result"])).split())
                raise WikivandalError(f"{self._access.host} refused the login of {self._access.user}: {reason}")
        cookies = {cookie.name: cookie.value or "" for cookie in self._http.cookies}
        return replace(self._access, cookies=cookies, has_answered=True)

    def seconds_a_request(self, workers: int) -> float:
        """At the pace seen so far."""
        pace = self._access.pace
        at_once = min(workers, pace.concurrent_requests)
        return max(60 / pace.requests_per_minute, self._busy_seconds / max(1, self._replies) / at_once)

    def query(self, **parameters: Any) -> Iterator[Reply]:
        """The `query` part of each reply, until the wiki has no more."""
        token: Reply = {}
        while True:
            # Only the latest token may be sent: mwapi's own continuation keeps old ones, and loses data.
            reply = self.as_user({"action": "query", **parameters, **token})
            yield reply.get("query", {}) | {key: reply[key] for key in reply.keys() & {"curtimestamp"}}
            if "continue" not in reply:
                return
            if reply["continue"] == token:
                raise RefusedError("it is larger than the wiki's limit on replies", TOO_LARGE)
            token = reply["continue"]

    def as_user(self, parameters: Reply) -> Reply:
        """One request. If the login has expired, it logs in again."""
        if self._access.user or self._access.token:
            parameters["assert"] = "user"
        for may_log_in in (bool(self._access.user), False):
            try:
                return self._request(parameters)
            except RefusedError as error:
                if not error.code.startswith(_LOGIN_CODES):
                    raise
                refusal = error
            if not may_log_in:
                break
            self.log_in()
        raise WikivandalError(
            f"{self._access.host} needs a valid login ({refusal.code}). Set WIKIVANDAL_WIKI_USER and "
            "WIKIVANDAL_WIKI_PASSWORD to a bot password, or WIKIVANDAL_WIKI_TOKEN to an OAuth 2 token."
        )

    def _request(self, parameters: Reply) -> Reply:
        began, attempt, outages = time.monotonic(), 0, 0
        while True:
            with self._limiter.turn():
                started = time.monotonic()
                try:
                    reply = self._send(parameters)
                except _PassingFault as fault:
                    if fault.is_outage and self._access.patience:
                        self._sit_out(fault, outages, time.monotonic() - began)
                        outages += 1
                    else:
                        self._back_off(fault, attempt)
                        attempt += 1
                else:
                    self._keep_pace(time.monotonic() - started)
                    return reply

    def _keep_pace(self, seconds: float) -> None:
        if pause := self._access.pace.pause_after_slow_reply * (seconds > _SLOW_REPLY_SECONDS):
            self._limiter.pause(pause)
        self._replies, self._busy_seconds = self._replies + 1, self._busy_seconds + seconds + pause

    def _sit_out(self, fault: _PassingFault, attempt: int, seconds: float) -> None:
        host, patience = self._access.host, self._access.patience
        if seconds >= patience:
            raise WikivandalError(f"{host} has been unavailable for {seconds:.0f} s ({fault}). The next run goes on.")
        self._pause(fault, attempt)
        # A worker shows only warnings.
        level = logging.WARNING if attempt % 12 == 3 else logging.DEBUG
        log.log(level, "%s is unavailable (%s); trying for another %.0f s.", host, fault, patience - seconds)

    def _back_off(self, fault: _PassingFault, attempt: int) -> None:
        if fault.is_refusal and attempt >= min(2, self._access.retries):
            raise RefusedError(str(fault))
        wait = self._pause(fault, attempt)
        if attempt >= self._access.retries:
            raise InputError(f"{self._access.host} did not answer in {attempt + 1} tries ({fault})")
        log.info("%s: %s; trying again in %.0f s", self._access.host, fault, wait)

    def _pause(self, fault: _PassingFault, attempt: int) -> float:
        doubled = min(self._access.pace.first_wait * 2.0 ** min(attempt, 10), _LONGEST_BACK_OFF_SECONDS)
        # A wiki that keeps asking for no wait at all gets one all the same.
        wait = doubled if fault.wait is None or (fault.wait < 1 and attempt > self._access.retries) else fault.wait
        if wait > _LONGEST_WAIT_SECONDS:
            raise WikivandalError(f"{self._access.host} asks us to stay away for {wait / 60:.0f} minutes ({fault}).")
        self._limiter.pause(wait)
        return wait

    def _send(self, parameters: Reply) -> Reply:
        self._response = None
        is_long = len(str(parameters).encode()) > 1500
        method = "POST" if is_long or parameters["action"] != "query" else "GET"
        try:
            reply = self._session.request(method, {**parameters, "maxlag": self._access.maxlag})
        except mwapi.errors.APIError as error:
            cause = f"{error.code}: {error.info}"
            if error.code in _PASSING_CODES or self._status() in _PASSING_STATUSES:
                raise _PassingFault(cause, self._retry_after(), is_outage=True) from error
            if str(error.code).startswith("internal_api_error"):
                raise _PassingFault(cause, is_refusal=True) from error
            raise RefusedError(cause, str(error.code)) from error
        except (ValueError, AttributeError, TypeError, requests.RequestException) as error:
            raise self._fault(error) from error
        expected = {"batchcomplete", "continue", parameters["action"]}
        if self._status() != 200 or not isinstance(reply, dict) or not reply.keys() & expected:
            raise self._fault(None)
        self._has_answered = True
        return reply

    def _fault(self, error: Exception | None) -> Exception:
        url, status = self._access.url, self._status()
        if status is None:
            cause = _root_cause(error)
            is_hopeless = isinstance(cause, NewConnectionError | requests.exceptions.SSLError)
            if is_hopeless and not self._has_answered:
                return WikivandalError(f"Cannot connect to {url}: {str(cause).rpartition(': ')[2]}")
            return _PassingFault(f"no reply ({type(cause).__name__})", is_outage=isinstance(cause, _DOWN))
        if status in _PASSING_STATUSES or status >= 500:
            return _PassingFault(f"HTTP {status}", self._retry_after(), status == 500, status in _OUTAGE_STATUSES)
        if self._response is not None and self._response.is_redirect:
            return MovedError(url, self._response.headers["Location"].partition("?")[0])
        if status in (401, 403):
            return WikivandalError(f"{url} refuses us (HTTP {status}). Check the login and WIKIVANDAL_CONTACT.")
        content_type = "" if self._response is None else self._response.headers.get("Content-Type", "")
        is_cut = isinstance(error, requests.RequestException) or (error is not None and "json" in content_type)
        if status == 200 and (is_cut or self._has_answered):
            return _PassingFault("the reply broke off")
        return WikivandalError(f"{url} is not a MediaWiki API (HTTP {status}). Special:Version shows the right URL.")

    def _keep_response(self, response: requests.Response, **_: Any) -> None:
        self._response = response
        if response.is_redirect:
            # Following it would turn a POST into a GET, or take the login to another host.
            raise requests.TooManyRedirects
        response._content = _without_notices(response.content)

    def _status(self) -> int | None:
        return None if self._response is None else self._response.status_code

    def _retry_after(self) -> float | None:
        value = "" if self._response is None else self._response.headers.get("Retry-After", "").strip()
        try:
            return (
                float(value)
                if value.isdecimal()
                else (parsedate_to_datetime(value) - datetime.now(UTC)).total_seconds()
            )
        except (ValueError, TypeError):
            return None


def _without_notices(body: bytes) -> bytes:
    """A settings file with a byte-order mark, or a PHP notice, puts stray text around the JSON."""
    if not (body.startswith(b"{") and body.endswith(b"}")):
        text = body.decode(errors="replace")
        # What cannot be mended is reported when it is parsed.
        with suppress(ValueError):
            if start := _JSON_START.search(text):
                return json.dumps(json.JSONDecoder().raw_decode(text, start.start())[0]).encode()
    return body


def _root_cause(error: BaseException | None) -> BaseException | None:
    while error and not isinstance(error, NewConnectionError | requests.exceptions.SSLError):
        if not (deeper := error.__cause__ or error.__context__):
            break
        error = deeper
    return error
