"""Scores as ORES and Lift Wing give them. Their clients send no login, so these routes tell nothing but scores."""

import json
import logging
import re
import time
from collections import Counter
from functools import cached_property
from threading import Lock
from typing import TYPE_CHECKING, Any

from fastapi import FastAPI, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse, Response
from sqlalchemy import select

from wikivandal.errors import WikivandalError
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.schema.tables.loaded import site_descriptions
from wikivandal.web.bodies import SMALL_BODY_BYTES, BodyTooLongError, read_body

if TYPE_CHECKING:
    from wikivandal.pipeline.live.on_demand import OnDemand, Score

log = logging.getLogger(__name__)

MODELS = ("damaging", "goodfaith")
_MOST_REVISIONS = 50
# The ORES extension shows only the scores that bear the newest version, so this must outlast a retraining.
_VERSION = "1.0.0"
_REV_ID = re.compile(r"[0-9]{1,18}")
# The ORES extension's column has no room for a 1.
_SUREST = 0.999
_NOT_FOUND = {"type": "RevisionNotFound", "message": "It is unknown, deleted or hidden, or did not change the text."}


class _Refusal(Exception):
    def __init__(self, status: int, code: str, message: str) -> None:
        self.reply = JSONResponse({"error": {"code": code, "message": message}}, status)
        if status == 429:
            self.reply.headers["Retry-After"] = "60"


class ScoreRoutes:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._counting = workspace, Lock()
        self._minute, self._asked = 0, Counter[str]()

    @cached_property
    def _on_demand(self) -> "OnDemand":
        # The models' libraries would hold up the review page's start.
        from wikivandal.pipeline.live.on_demand import OnDemand

        return OnDemand(self._workspace)

    def warm_up(self) -> None:
        """So that the first caller does not wait for imports."""
        try:
            self._on_demand  # noqa: B018
        except WikivandalError as error:
            log.warning("Scoring is not ready, and the first request will try again. %s", error)

    def add_to(self, app: FastAPI) -> None:
        for path in ("", "/", "/{revids}", "/{revids}/", "/{revids}/{models}"):
            app.add_api_route(f"/v3/scores/{{wiki}}{path}", self._ores)
        app.add_api_route("/v1/models/{name}:predict", self._lift_wing, methods=["POST"])
        app.add_api_route("/health", self._health)

    def _health(self) -> Response:
        try:
            with self._workspace.database.transaction() as connection:
                lag = connection.exec_driver_sql("SELECT min(lag_seconds) FROM analytics.followers").scalar()
        except WikivandalError as error:
            log.warning("%s", error)
            return JSONResponse({"status": "the database does not answer"}, 503)
        return JSONResponse({"status": "ok", "follower_lag_seconds": lag})

    def _ores(self, request: Request, wiki: str) -> Response:
        given = {**request.query_params, **request.path_params}
        models, rev_ids, infos = (
            list(filter(None, given.get(key, "").split("|"))) for key in ("models", "revids", "model_info")
        )
        return self._answer(request, wiki, models or list(MODELS), rev_ids, infos)

    async def _lift_wing(self, request: Request, name: str) -> Response:
        try:
            rev_id = str(json.loads(await read_body(request, SMALL_BODY_BYTES))["rev_id"])
        except BodyTooLongError as error:
            return _Refusal(413, "bad request", error.detail).reply
        except (ValueError, KeyError, TypeError, RecursionError):
            return _Refusal(400, "bad request", 'The body must be JSON such as {"rev_id": 123}.').reply
        wiki, _, model = name.rpartition("-")
        return await run_in_threadpool(self._answer, request, wiki, [model], [rev_id], [])

    def _answer(self, request: Request, wiki: str, models: list[str], asked: list[str], infos: list[str]) -> Response:
        try:
            rev_ids = _checked(models, asked)
            self._count(request.client.host if request.client else "", max(1, len(rev_ids)))
            self._require_wiki(wiki)
            found = self._on_demand.scores(rev_ids) if rev_ids else {}
        except _Refusal as refusal:
            return refusal.reply
        except WikivandalError as error:
            log.warning("%s", error)
            return _Refusal(504, "unavailable", "The wiki or the database does not answer; see the server's log.").reply
        reply: dict[str, Any] = {"models": {model: {"version": _VERSION, **_thresholds(infos)} for model in models}}
        if rev_ids:
            reply["scores"] = {each: {model: _result(model, found.get(each)) for model in models} for each in rev_ids}
        return JSONResponse({wiki: reply})

    def _count(self, caller: str, revisions: int) -> None:
        with self._counting:
            if (minute := int(time.monotonic() // 60)) != self._minute:
                self._minute, self._asked = minute, Counter()
            if self._asked[caller] + revisions > (most := self._workspace.settings.scores_per_minute):
                raise _Refusal(429, "too many requests", f"One IP address may ask for {most} revisions a minute.")
            self._asked[caller] += revisions

    def _require_wiki(self, wiki: str) -> None:
        """Another wiki's revision ids would get this one's scores."""
        if wiki.casefold() in {alias.casefold() for alias in self._workspace.settings.wiki_aliases}:
            return

        def is_ours() -> bool:
            with self._workspace.database.transaction() as connection:
                return wiki in set(connection.scalars(select(site_descriptions.c.database)))

        # A dump may lack the id, or its table prefix. The API has both.
        if not is_ours() and not (self._on_demand.connect() and is_ours()):
            advice = "Use the wiki id that its API gives, or add this name to the setting wiki_aliases."
            raise _Refusal(404, "not found", f"This server scores another wiki. {advice}")


def _checked(models: list[str], asked: list[str]) -> list[int]:
    if not set(models) <= set(MODELS):
        raise _Refusal(404, "not found", f"The models are {' and '.join(MODELS)}.")
    if len(asked) > _MOST_REVISIONS or not all(map(_REV_ID.fullmatch, asked)):
        raise _Refusal(400, "bad request", f"Give up to {_MOST_REVISIONS} revision ids, as whole numbers.")
    return list(dict.fromkeys(map(int, asked)))


def _result(model: str, score: "Score | None") -> dict[str, Any]:
    if score is None:
        return {"error": _NOT_FOUND}
    chance = min(_SUREST, max(1 - _SUREST, score.probability))
    prediction, true = (score.is_flagged, chance) if model == "damaging" else (not score.is_flagged, 1 - chance)
    return {"score": {"prediction": prediction, "probability": {"false": round(1 - true, 6), "true": round(true, 6)}}}


def _thresholds(infos: list[str]) -> dict[str, Any]:
    """Formulas are not solved. A null tells the extension to leave that filter out."""
    counts = {
        side: sum(each.startswith(f"statistics.thresholds.{side}.") for each in infos) for side in ("true", "false")
    }
    found = {side: [None] * count for side, count in counts.items() if count}
    return {"statistics": {"thresholds": found}} if found else {}
