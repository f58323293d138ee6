"""The few figures that a run ends with."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import text

from wikivandal.pipeline.workspace import Workspace
from wikivandal.store.sql_files import read_sql


@dataclass(frozen=True)
class Summary:
    wiki: str
    pages: int
    revisions: int
    is_current_only: bool
    verdicts: dict[str, int]
    columns: list[str]
    suspects: list[tuple[Any, ...]]


def summarize(workspace: Workspace, suspects: int = 10) -> Summary:
    with workspace.database.transaction() as connection:
        wiki, pages, revisions, verdicts = connection.execute(text(read_sql("verdicts/totals"))).one()
        top = connection.execute(text(read_sql("verdicts/top_suspects")), {"count": suspects})
        without_history, with_history = connection.execute(text(read_sql("verdicts/histories"))).one()
        is_current_only = without_history > with_history
        return Summary(
            wiki, pages, revisions, is_current_only, verdicts or {}, list(top.keys()), [tuple(row) for row in top]
        )
