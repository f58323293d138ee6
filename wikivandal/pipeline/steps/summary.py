"""The few figures that a run ends with."""

from dataclasses import dataclass
from typing import Any

from wikivandal.runtime.workspace import Workspace
from wikivandal.store.rows import run_sql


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
        wiki, pages, revisions, verdicts = run_sql(connection, "steps/summary/totals").one()
        top = run_sql(connection, "steps/summary/top_suspects", count=suspects)
        without_history, with_history = run_sql(connection, "steps/summary/histories").one()
        is_current_only = without_history > with_history
        return Summary(
            wiki, pages, revisions, is_current_only, verdicts or {}, list(top.keys()), [tuple(row) for row in top]
        )
