"""POST /v1/assess: the scores of a change that is not saved yet, and the gate's answer to it."""

import hmac
import logging
import time
from collections import Counter
from functools import cached_property
from typing import TYPE_CHECKING, Any

from fastapi import FastAPI, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse, Response
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from wikivandal.errors import WikivandalError
from wikivandal.policy import ACTIONS
from wikivandal.runtime.workspace import Workspace
from wikivandal.web.bodies import BodyTooLongError, read_body

if TYPE_CHECKING:
    from wikivandal.pipeline.live.gatekeeper import Gatekeeper

log = logging.getLogger(__name__)

# MediaWiki allows 2 MB a page, and JSON may spell a letter of two bytes with six.
_LONGEST_BODY = 13_000_000
_ONE_EDITORS_SHARE = 10
_NAME = r"^[^\x00-\x1f]*[^\x00-\x1f\s_][^\x00-\x1f]*$"


class _Change(BaseModel):
    """Other fields are passed over, so that a newer caller can talk to an older server."""

    model_config = ConfigDict(strict=True)

    title: str = Field(max_length=500, pattern=_NAME)
    editor: str = Field(max_length=255, pattern=_NAME)
    summary: str | None = Field(None, max_length=5000)
    old: str | None = None
    new: str
    namespace: int | None = Field(None, ge=0, lt=1 << 31)
    minor: bool = False
    moved_from: str | None = Field(None, max_length=500, pattern=_NAME)


class AssessRoute:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._minute, self._checks, self._checks_by = 0, 0, Counter[str]()

    @cached_property
    def _gatekeeper(self) -> "Gatekeeper":
        # The models' libraries would hold up the review page's start.
        from wikivandal.pipeline.live.gatekeeper import Gatekeeper

        return Gatekeeper(self._workspace)

    def warm_up(self) -> None:
        """So that the first caller does not wait for the models to be read."""
        try:
            if self._workspace.settings.gate_token:
                self._gatekeeper.warm_up()
        except WikivandalError as error:
            log.warning("/v1/assess is not ready, and the first request will try again. %s", error)

    def add_to(self, app: FastAPI) -> None:
        app.add_api_route("/v1/assess", self._assess, methods=["POST"])

    async def _assess(self, request: Request) -> Response:
        if not (token := self._workspace.settings.gate_token):
            return _refusal(403, "forbidden", "This route is off until the setting gate_token is set.")
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        is_right = hmac.compare_digest(given.strip().encode("latin-1"), token.get_secret_value().encode())
        if scheme.lower() != "bearer" or not is_right:
            reply = _refusal(401, "unauthorized", "Send the setting gate_token in the header Authorization: Bearer.")
            reply.headers["WWW-Authenticate"] = "Bearer"
            return reply
        try:
            change = _Change.model_validate_json(await read_body(request, _LONGEST_BODY))
            return self._over_the_limit(change.editor) or JSONResponse(await run_in_threadpool(self._answer, change))
        except BodyTooLongError as error:
            return _refusal(413, "bad request", error.detail)
        except ValidationError as error:
            return _refusal(400, "bad request", "; ".join(map(_problem, error.errors())))
        except WikivandalError as error:
            log.warning("%s", error)
            return _refusal(503, "unavailable", "The change cannot be assessed now; see the server's log.")

    def _over_the_limit(self, editor: str) -> Response | None:
        """The wiki saves what is not checked. So one editor's flood is challenged, and uses up nobody else's share."""
        settings = self._workspace.settings
        if (minute := _this_minute()) != self._minute:
            self._minute, self._checks, self._checks_by = minute, 0, Counter()
        if self._checks_by[editor] >= (most := settings.gate_checks_per_minute // _ONE_EDITORS_SHARE):
            action = min("challenge", settings.gate_action, key=ACTIONS.index)
            reply = _refusal(429, "too many requests", f"One editor may have {most} checks a minute.", action=action)
        elif self._checks >= (most := settings.gate_checks_per_minute):
            reply = _refusal(429, "too many requests", f"The setting gate_checks_per_minute allows {most} checks.")
        else:
            self._checks += 1
            self._checks_by[editor] += 1
            return None
        reply.headers["Retry-After"] = "60"
        return reply

    def _answer(self, change: _Change) -> dict[str, Any]:
        from wikivandal.pipeline.live.unsaved import Unsaved

        who = (change.title, change.editor, change.summary or "")
        old, new = (b"", b"") if change.moved_from else map(_as_saved, (change.old or "", change.new))
        edit = Unsaved(*who, old, new, int(time.time()), change.namespace, change.minor, change.moved_from)
        action, advice = self._gatekeeper.check(edit, self._workspace.settings.gate_action)
        return {**advice._asdict(), "action": action}


def _this_minute() -> int:
    return int(time.monotonic() // 60)


def _as_saved(text: str) -> bytes:
    """A browser sends its line breaks as CR LF. MediaWiki changes those, and drops spaces at the end."""
    return text.replace("\r\n", "\n").rstrip().encode()


def _problem(error: Any) -> str:
    is_name = error["type"] == "string_pattern_mismatch"
    problem = "It must not be empty, or hold a control character" if is_name else error["msg"]
    return f"{'.'.join(map(str, error['loc'])) or 'The body'}: {problem}"


def _refusal(status: int, code: str, message: str, **more: str) -> Response:
    return JSONResponse({"error": {"code": code, "message": message}, **more}, status)
