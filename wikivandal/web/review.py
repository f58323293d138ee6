"""The review page. Whoever mounts it says who the user is; it has no login of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from threading import Lock
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, FastAPI, HTTPException, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, PlainTextResponse, Response
from pydantic import BaseModel, Field, TypeAdapter, ValidationError, model_validator
from sqlalchemy import Connection

from wikivandal.errors import InputError, WikivandalError
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.lists.names import title_from
from wikivandal.store.dossier import read_dossier
from wikivandal.store.review import Label, decide
from wikivandal.store.rows import Row, read_rows
from wikivandal.store.texts import read_edit_texts
from wikivandal.web.bodies import BodyLimit, read_body
from wikivandal.web.diffs import marked_passages
from wikivandal.web.pages import render

_PAGE_ROWS = 50
_EDITS_SHOWN = 10
_NO_NUL = r"^[^\x00]*$"
HEADERS = {"Cache-Control": "no-store", "Content-Security-Policy": "frame-ancestors 'self'"}
# Matplotlib is not safe for two threads.
_DRAWING = Lock()

RevisionId = Annotated[int, Field(ge=0, lt=1 << 63)]


@dataclass(frozen=True)
class Patroller:
    name: str
    may_decide: bool
    may_log_out: bool = False


class Filters(BaseModel):
    day: date | None = Field(None, lt=date.max)
    score: float | None = Field(None, ge=0, le=1)
    page: str | None = Field(None, pattern=_NO_NUL)
    kind: Literal["vandal", "spammer", "account", "ip", "temporary", "spam", "vandalism"] | None = None
    status: Literal["open", "decided", "all"] = "open"
    skip: int = Field(0, ge=0, lt=1 << 31)

    @model_validator(mode="before")
    @classmethod
    def _without_empty_fields(cls, given: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in given.items() if value != ""}

    def parameters(self) -> Row:
        since = self.day and datetime.combine(self.day, time(), UTC)
        return self.model_dump(include={"score", "kind", "skip"}) | {
            "since": since,
            "until": since and since + timedelta(days=1),
            "page": self.page and title_from(self.page),
            "is_decided": {"open": False, "decided": True, "all": None}[self.status],
            "most": _PAGE_ROWS + 1,
        }


class Decision(BaseModel):
    subject: Annotated[str, Field(pattern=_NO_NUL, strict=True)] | Annotated[RevisionId, Field(strict=True)]
    """An editor's name, or an edit's id."""
    label: Label | None
    """None undoes the decision that holds."""


_MOST_DECISIONS = 10_000
# Room for names of MediaWiki's greatest length.
_DECISIONS_BYTES = 300 * _MOST_DECISIONS
_DECISIONS = TypeAdapter[Decision | list[Decision]](
    Decision | Annotated[list[Decision], Field(max_length=_MOST_DECISIONS, fail_fast=True)]
)


def create_app(open_workspace: Callable[[], Workspace], current_patroller: Callable[..., Patroller]) -> FastAPI:
    """`current_patroller` is a FastAPI dependency that refuses those who may not read."""

    def enter(request: Request, patroller: Annotated[Patroller, Depends(current_patroller)]) -> None:
        request.state.patroller, request.state.workspace = patroller, open_workspace()

    app = FastAPI(openapi_url=None)
    app.add_middleware(BodyLimit)
    app.include_router(_routes, dependencies=[Depends(enter)])
    app.add_exception_handler(WikivandalError, _show_error)
    app.add_exception_handler(RequestValidationError, _show_error)
    return app


_routes = APIRouter()


@_routes.get("/")
def damage(request: Request, filters: Annotated[Filters, Query()]) -> Response:
    with request.state.workspace.database.transaction() as connection:
        totals = read_rows(connection, "web/review/pulse")[0] | read_rows(connection, "web/review/damage_totals")[0]
    return _queue(request, "damage", filters, totals=totals)


@_routes.get("/pulse")
def pulse(request: Request) -> Response:
    with request.state.workspace.database.transaction() as connection:
        return PlainTextResponse(read_rows(connection, "web/review/pulse")[0]["pulse"], 200, HEADERS)


@_routes.get("/campaigns")
def campaigns(request: Request, filters: Annotated[Filters, Query()]) -> Response:
    return _queue(request, "campaigns", filters)


@_routes.get("/editors")
def editors(request: Request, filters: Annotated[Filters, Query()]) -> Response:
    return _queue(request, "editors", filters)


@_routes.get("/edits")
def edits(request: Request, filters: Annotated[Filters, Query()]) -> Response:
    return _queue(request, "edits", filters)


@_routes.get("/editor")
def editor(request: Request, name: str) -> Response:
    with request.state.workspace.database.transaction() as connection:
        dossier = read_dossier(connection, name, _EDITS_SHOWN)
        return _page(request, connection, "editor", dossier=dossier, diffs=_diffs(connection, dossier.edits))


@_routes.get("/edit")
def edit(request: Request, rev_id: Annotated[RevisionId, Query(alias="id")]) -> Response:
    with request.state.workspace.database.transaction() as connection:
        if not (found := read_rows(connection, "web/review/edit", rev_id=rev_id)):
            raise InputError(f"Revision {rev_id} is not loaded.")
        return _page(request, connection, "edit", edit=found[0], diffs=_diffs(connection, found))


@_routes.get("/sample")
def sample(request: Request) -> Response:
    with request.state.workspace.database.transaction() as connection:
        drawn, accuracy = (read_rows(connection, f"web/review/{name}") for name in ("sample", "sample_accuracy"))
        return _page(request, connection, "sample", drawn=drawn, accuracy=accuracy)


@_routes.get("/report")
def report(request: Request) -> Response:
    # Its charts are slow to import, and most visits do not need them.
    from wikivandal.web.report import last_week, report_page

    database = request.state.workspace.database
    with _DRAWING:
        return HTMLResponse(report_page(database, last_week(database), request.state.patroller), 200, HEADERS)


def _guard_writing(request: Request) -> None:
    if not request.state.patroller.may_decide:
        raise HTTPException(403, "Only users who may edit the DAG wikivandal_classify can record decisions.")
    # Another site can send the user's cookie, but not a header of its choice.
    is_foreign = request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin"
    if is_foreign or request.headers.get("X-Requested-With") != "wikivandal":
        raise HTTPException(403, "Decisions are taken only from the review page itself.")


async def _read_decisions(request: Request, _: Annotated[None, Depends(_guard_writing)]) -> list[Decision]:
    """The body is read only once the caller is known to be allowed."""
    try:
        given = _DECISIONS.validate_json(await read_body(request, _DECISIONS_BYTES))
    except ValidationError as error:
        problems = error.errors(include_input=False)
        raise RequestValidationError([{**each, "loc": ("body", *each["loc"])} for each in problems]) from error
    return given if isinstance(given, list) else [given]


@_routes.post("/decisions", status_code=204)
def record_decisions(request: Request, given: Annotated[list[Decision], Depends(_read_decisions)]) -> None:
    labels = {each.subject: each.label for each in given}
    with request.state.workspace.database.transaction() as connection:
        for subject, label in labels.items():
            decide(connection, subject, label, request.state.patroller.name)


def _queue(request: Request, name: str, filters: Filters, **values: Any) -> Response:
    with request.state.workspace.database.transaction() as connection:
        rows = read_rows(connection, f"web/review/{name}", **filters.parameters())
        following = request.url.include_query_params(skip=filters.skip + _PAGE_ROWS).query
        more = following if len(rows) > _PAGE_ROWS else None
        return _page(request, connection, name, rows=rows[:_PAGE_ROWS], filters=filters, more=more, **values)


def _diffs(connection: Connection, shown: list[Row]) -> dict[int, Any]:
    texts = read_edit_texts(connection, [each["rev_id"] for each in shown])
    return {each.rev_id: marked_passages(each.old, each.new) for each in texts}


def _page(request: Request, connection: Connection, name: str, **values: Any) -> Response:
    wiki = read_rows(connection, "web/review/wiki")[0]
    return HTMLResponse(render(name, view=name, wiki=wiki, patroller=request.state.patroller, **values), 200, HEADERS)


def _show_error(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        status, message = 422, "; ".join(f"{each['loc'][-1]}: {each['msg']}" for each in error.errors())
    else:
        status, message = 404 if isinstance(error, InputError) else 503, str(error)
    return HTMLResponse(render("error", message=message), status, HEADERS)
