"""The review page. Whoever mounts it says who the user is; it has no login of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Lock
from typing import Annotated, Any, TypeVar
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, FastAPI, HTTPException, Query, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, PlainTextResponse, RedirectResponse, Response
from pydantic import BaseModel, ConfigDict, Field, ValidationError
from sqlalchemy import Connection

from wikivandal.errors import InputError, WikivandalError
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import read_rows, run_sql, use_one_snapshot
from wikivandal.store.patrol.cases import KEY_PATTERN, LeftOut, StaleError, decide_cases, read_cases
from wikivandal.store.patrol.held_up import HELD_KEY_PATTERN, decide_held, is_held_key
from wikivandal.store.patrol.review import Label, undo_batch
from wikivandal.web.bodies import BodyLimit, read_body
from wikivandal.web.case_view import case_view, diffs_of
from wikivandal.web.held_view import held_view
from wikivandal.web.list_view import View, list_view
from wikivandal.web.pages import render

HEADERS = {"Cache-Control": "no-store", "Content-Security-Policy": "frame-ancestors 'self'"}

_ROWS_AT_FIRST = 50
_MOST_ROWS = 20_000
_MOST_AT_ONCE = 1000
_DRAWN_OF_A_KIND = 10
_DECISION_BYTES = 3_000_000
_NO_NUL = r"^[^\x00]*$"
# Matplotlib is not safe for two threads.
_DRAWING = Lock()

Id = Annotated[int, Field(ge=-(1 << 63), lt=1 << 63)]
Key = Annotated[str, Field(pattern=KEY_PATTERN)]
HeldKey = Annotated[str, Field(pattern=HELD_KEY_PATTERN)]
Start = Annotated[int, Field(ge=0, lt=1 << 31)]
Body = TypeVar("Body", bound=BaseModel)


@dataclass(frozen=True)
class Patroller:
    name: str
    may_decide: bool
    may_log_out: bool = False
    may_mend: bool | None = None
    """None where the page has no way to change the wiki, as inside Airflow."""


class Place(BaseModel):
    """All that the address holds, so that going back or reloading shows the same."""

    view: View = "cases"
    q: str = Field("", max_length=300, pattern=_NO_NUL)
    page: Id | None = None
    most: int = Field(_ROWS_AT_FIRST, ge=1, le=_MOST_ROWS)
    case: str | None = Field(None, pattern=f"{KEY_PATTERN}|{HELD_KEY_PATTERN}")
    pages: Start = 0
    editors: Start = 0
    pointers: Start = 0

    def link(self, **changed: object) -> str:
        return "?" + urlencode(self.model_copy(update=changed).model_dump(exclude_defaults=True))

    def opening(self, key: str | None) -> str:
        return self.link(case=key, pages=0, editors=0, pointers=0)

    @property
    def is_held(self) -> bool:
        """Whether the open case is an editor whom the gate held up."""
        return is_held_key(self.case or "")

    def longer(self) -> str:
        return self.link(most=min(2 * self.most, _MOST_ROWS))


class Decision(BaseModel):
    model_config = ConfigDict(extra="forbid")

    cases: dict[Key, str] = Field(min_length=1, max_length=_MOST_AT_ONCE)
    """Each with the version that the patroller saw."""
    label: Label | None = None
    """None confirms each case as what it seems to be."""
    pages: list[Id] = Field([], fail_fast=True)
    editors: list[Id] = Field([], fail_fast=True)
    pointers: list[Annotated[str, Field(max_length=400, pattern=_NO_NUL)]] = Field([], fail_fast=True)
    """These three are left out."""


class HeldDecision(BaseModel):
    model_config = ConfigDict(extra="forbid")

    case: HeldKey
    label: Label


class Undoing(BaseModel):
    batch: Id
    editor: Id | None = None


def create_app(
    open_workspace: Callable[[], Workspace], current_patroller: Callable[..., Patroller], *more_routes: APIRouter
) -> FastAPI:
    """`current_patroller` is a FastAPI dependency that refuses those who may not read."""

    def enter(request: Request, patroller: Annotated[Patroller, Depends(current_patroller)]) -> None:
        request.state.patroller, request.state.workspace = patroller, open_workspace()

    app = FastAPI(openapi_url=None)
    app.add_middleware(BodyLimit)
    for routes in (_routes, *more_routes):
        app.include_router(routes, dependencies=[Depends(enter)])
    app.add_exception_handler(WikivandalError, _show_error)
    app.add_exception_handler(RequestValidationError, _show_error)
    return app


_routes = APIRouter()


@_routes.get("/")
def whole_page(request: Request, place: Annotated[Place, Query()]) -> Response:
    return _show(request, "held_desk" if place.is_held else "desk", place, _list, _case)


@_routes.get("/list")
def list_part(request: Request, place: Annotated[Place, Query()]) -> Response:
    return _show(request, "list", place, _list)


@_routes.get("/case")
def case_part(request: Request, place: Annotated[Place, Query()]) -> Response:
    return _show(request, "held" if place.is_held else "case", place, _case)


@_routes.get("/diff")
def whole_diff(request: Request, rev_id: Annotated[Id, Query(alias="id")], blind: bool = False) -> Response:
    with (workspace := request.state.workspace).database.transaction() as connection:
        [case] = read_cases(connection, [f"r{rev_id}"])
        diff = diffs_of(workspace, connection, case.edits, blind, is_whole=True).get(rev_id)
    return HTMLResponse(render("diff", diff=diff), 200, HEADERS)


@_routes.get("/pulse")
def pulse(request: Request) -> Response:
    with request.state.workspace.database.transaction() as connection:
        return PlainTextResponse(_pulse(connection), 200, HEADERS)


@_routes.get("/editor")
def editor(name: Annotated[str, Query(max_length=300)]) -> Response:
    """For bookmarks, as is the next."""
    return RedirectResponse(f"./?{urlencode({'view': 'search', 'q': name})}")


@_routes.get("/edit")
def edit(rev_id: Annotated[Id, Query(alias="id")]) -> Response:
    return RedirectResponse(f"./?case=r{rev_id}")


@_routes.get("/report")
def report(request: Request) -> Response:
    # Its charts are slow to import, and most visits do not need them.
    from wikivandal.web.report import last_week, report_page

    database = request.state.workspace.database
    with _DRAWING:
        return HTMLResponse(report_page(database, last_week(database), request.state.patroller), 200, HEADERS)


def guard_writing(request: Request) -> None:
    if not request.state.patroller.may_decide:
        raise HTTPException(403, "Only users who may edit the DAG wikivandal_classify can record decisions.")
    # Another site can send the user's cookie, but not a header of its choice.
    is_foreign = request.headers.get("Sec-Fetch-Site", "same-origin") != "same-origin"
    if is_foreign or request.headers.get("X-Requested-With") != "wikivandal":
        raise HTTPException(403, "Decisions are taken only from the review page itself.")


def guarded_body(model: type[Body]) -> Any:
    """The body is read only once the caller is known to be allowed."""

    async def read(request: Request, _: Annotated[None, Depends(guard_writing)]) -> Body:
        try:
            return model.model_validate_json(await read_body(request, _DECISION_BYTES))
        except ValidationError as error:
            problems = error.errors(include_input=False)[:3]
            raise RequestValidationError([{**each, "loc": ("body", *each["loc"][:1])} for each in problems]) from error

    return Depends(read)


@_routes.post("/decisions")
def record_decision(request: Request, given: Annotated[Decision, guarded_body(Decision)]) -> dict[str, str]:
    left_out = LeftOut(set(given.pages), set(given.editors), set(given.pointers))
    with request.state.workspace.database.transaction() as connection:
        return {
            "case": f"d{decide_cases(connection, given.cases, given.label, left_out, request.state.patroller.name)}"
        }


@_routes.post("/held")
def decide_on_held(request: Request, given: Annotated[HeldDecision, guarded_body(HeldDecision)]) -> dict[str, str]:
    with request.state.workspace.database.transaction() as connection:
        decide_held(connection, given.case, given.label, request.state.patroller.name)
    return {"case": given.case}


@_routes.post("/undo")
def undo(request: Request, given: Annotated[Undoing, guarded_body(Undoing)]) -> dict[str, str]:
    with request.state.workspace.database.transaction() as connection:
        if not undo_batch(connection, given.batch, request.state.patroller.name, given.editor):
            raise StaleError("Nothing was undone: this decision had already been undone or replaced.")
    return {"case": f"d{given.batch}" if given.editor is None else f"e{given.editor}"}


@_routes.post("/sample", dependencies=[Depends(guard_writing)])
def draw(request: Request) -> dict[str, int]:
    with request.state.workspace.database.transaction() as connection:
        return {"drawn": run_sql(connection, "store/draw_verdicts", most=_DRAWN_OF_A_KIND).rowcount}


def _list(_: Workspace, connection: Connection, place: Place) -> dict[str, Any]:
    return {"pulse": _pulse(connection), **list_view(connection, place.view, place.most, place.q, place.page)}


def _case(workspace: Workspace, connection: Connection, place: Place) -> dict[str, Any]:
    if place.case and place.is_held:
        return held_view(connection, place.case)
    starts = place.model_dump(include={"pages", "editors", "pointers"})
    return case_view(workspace, connection, place.case, starts) if place.case else {"case": None}


def _pulse(connection: Connection) -> str:
    return " ".join(run_sql(connection, name).scalar_one() for name in ("web/review/pulse", "gate/pulse"))


def _show(
    request: Request, template: str, place: Place, *parts: Callable[[Workspace, Connection, Place], dict[str, Any]]
) -> Response:
    with request.state.workspace.database.transaction() as connection:
        use_one_snapshot(connection)
        values = {"wiki": read_rows(connection, "web/review/wiki")[0], "view": place.view, "place": place}
        for part in parts:
            values |= part(request.state.workspace, connection, place)
    return HTMLResponse(render(template, patroller=request.state.patroller, **values), 200, HEADERS)


def _show_error(request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        status, message = 422, "; ".join(f"{each['loc'][-1]}: {each['msg']}" for each in error.errors())
    else:
        status = 409 if isinstance(error, StaleError) else 404 if isinstance(error, InputError) else 503
        message = str(error)
    if request.headers.get("X-Requested-With") == "wikivandal":
        return JSONResponse({"detail": message}, status, HEADERS)
    return HTMLResponse(render("error", message=message), status, HEADERS)
