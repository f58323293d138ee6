"""The page that shows the plan, and carries it out. Only `serve` has it, since Airflow must not hold the login."""

import logging
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from threading import Lock, Thread
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query, Request
from fastapi.responses import HTMLResponse, Response
from pydantic import BaseModel, ConfigDict

from wikivandal.errors import WikivandalError
from wikivandal.mending import orders, wording
from wikivandal.mending.plan import MendPlan, plan_mending
from wikivandal.mending.session import NO_ADDRESS, NO_LOGIN, Session
from wikivandal.pipeline.spam_rules import abuse_filter, blacklist_entry
from wikivandal.records import editor_id
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import load_mend_login
from wikivandal.store.access.rows import read_rows
from wikivandal.web.diffs import Offences, marked_diff
from wikivandal.web.pages import render
from wikivandal.web.review import HEADERS, Id, Patroller, guarded_body

log = logging.getLogger(__name__)

_PLANS_KEPT = 4
_BATCHES_SHOWN = 50
_NO_RIGHT = "You have not been given the right to mend. The operator gives it with: wikivandal patroller grant NAME"


class Order(BaseModel):
    plan: str


class Undoing(BaseModel):
    model_config = ConfigDict(extra="forbid")

    batch: Id
    editor: Id | None = None


@dataclass
class _Job:
    progress: orders.Progress = field(default_factory=orders.Progress)
    is_running: bool = False
    error: str | None = None


class MendPage:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._lock, self._job = workspace, Lock(), _Job()
        self._plans: dict[str, MendPlan] = {}
        """What patrollers have been shown. The button carries out exactly that."""
        self.routes = APIRouter()
        self.routes.get("/mend")(self._show)
        self.routes.get("/mend-progress")(self._progress)
        self.routes.post("/mend")(self._start)
        self.routes.post("/mend-undo")(self._undo)

    def _show(
        self, request: Request, unconfirmed: bool = False, batch: Annotated[Id | None, Query()] = None
    ) -> Response:
        patroller, job = request.state.patroller, self._job
        with self._workspace.database.transaction() as connection:
            values: dict[str, Any] = {
                "wiki": read_rows(connection, "web/review/wiki")[0],
                "batches": read_rows(connection, "mend/batches", most=_BATCHES_SHOWN),
                "logged": read_rows(connection, "mend/logged", batch_id=batch) if batch else [],
            }
        values |= {"plan": None, "obstacle": self._obstacle(patroller), "is_running": job.is_running}
        if not (batch or job.is_running):
            values |= self._planned(unconfirmed, values["obstacle"])
        asked = {"view": "mend", "patroller": patroller, "unconfirmed": unconfirmed, "batch": batch}
        return HTMLResponse(render("mend", wording=wording, editor_id=editor_id, **asked, **values), 200, HEADERS)

    def _obstacle(self, patroller: Patroller) -> str | None:
        if self._workspace.is_demo:
            return "The demo has no wiki to change."
        if not self._workspace.settings.wiki_url:
            return NO_ADDRESS
        return NO_LOGIN if not load_mend_login() else None if patroller.may_mend else _NO_RIGHT

    def _planned(self, unconfirmed: bool, obstacle: str | None) -> dict[str, Any]:
        workspace, wiki = _impatient(self._workspace), None
        try:
            if workspace.settings.wiki_url and not workspace.is_demo:
                wiki = Session(workspace, to_write=not obstacle)
        except WikivandalError as error:
            obstacle = str(error)
        plan, token = plan_mending(workspace, wiki, unconfirmed), secrets.token_urlsafe()
        try:
            if wiki and not obstacle:
                orders.require_rights(wiki, plan.acts)
                with self._lock:
                    self._plans = dict([*self._plans.items(), (token, plan)][-_PLANS_KEPT:])
        except WikivandalError as error:
            obstacle = str(error)
        return {
            "plan": plan,
            "token": token,
            "obstacle": obstacle,
            "diff_of": lambda act: marked_diff(act.old.encode(), act.new.encode(), Offences(), is_whole=True),
            "patterns": "\n".join(blacklist_entry(each.target) for each in plan.of("blacklist")),
            "rule": abuse_filter(plan.lists.contacts),
        }

    def _start(self, request: Request, given: Annotated[Order, guarded_body(Order)]) -> dict[str, str]:
        by = self._allowed(request)
        with self._lock:
            if not (plan := self._plans.pop(given.plan, None)):
                raise HTTPException(409, "This plan has been used, or is too old. Reload the page to see the new one.")
        return self._begin(lambda wiki, shown: orders.carry_out(self._workspace.database, wiki, plan, by, shown))

    def _undo(self, request: Request, given: Annotated[Undoing, guarded_body(Undoing)]) -> dict[str, str]:
        by, database = self._allowed(request), self._workspace.database
        editors = [given.editor] if given.editor else []
        orders.acts_to_undo(database, given.batch, editors)
        return self._begin(lambda wiki, shown: orders.take_back(database, wiki, given.batch, editors, by, shown))

    def _progress(self) -> dict[str, Any]:
        job = self._job
        counts = {"done": job.progress.counts.total(), "total": job.progress.total}
        return {"isRunning": job.is_running, "error": job.error, "batch": job.progress.batch_id, **counts}

    def _allowed(self, request: Request) -> str:
        patroller: Patroller = request.state.patroller
        if obstacle := self._obstacle(patroller):
            raise HTTPException(403, obstacle)
        return patroller.name

    def _begin(self, work: Callable[[Session, orders.Progress], None]) -> dict[str, str]:
        def run(job: _Job) -> None:
            error: str | None = "An unexpected error has stopped it; see the log of wikivandal serve."
            try:
                work(Session(self._workspace, to_write=True), job.progress)
                error = None
            except WikivandalError as problem:
                log.warning("Mending has stopped. %s", error := str(problem))
            finally:
                job.error, job.is_running = error, False

        with self._lock:
            if self._job.is_running:
                raise HTTPException(409, "Someone else is mending the wiki right now. Try again when that has ended.")
            self._job = _Job(is_running=True)
            Thread(target=run, args=(self._job,), daemon=True).start()
        return {}


def _impatient(workspace: Workspace) -> Workspace:
    """A person is waiting for the page, so an outage of the wiki is told rather than sat out."""
    twin = Workspace(workspace.settings.model_copy(update={"patience": 0, "retries": 1}), demo=workspace.is_demo)
    twin.database = workspace.database
    return twin
