"""The few figures that a run ends with."""

from dataclasses import dataclass
from typing import Any

from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import Row, read_rows, run_sql


@dataclass(frozen=True)
class Summary:
    wiki: str
    pages: int
    revisions: int
    is_current_only: bool
    verdicts: dict[str, int]
    columns: list[str]
    suspects: list[tuple[Any, ...]]
    worst_pages: list[Row]


def summarize(workspace: Workspace, dealt_with: bool, most: int = 10) -> Summary:
    with workspace.database.transaction() as connection:
        wiki, pages, revisions, verdicts = run_sql(connection, "steps/summary/totals").one()
        top = run_sql(connection, "steps/summary/top_suspects", count=most, dealt_with=dealt_with)
        without_history, with_history = run_sql(connection, "steps/summary/histories").one()
        is_current_only = without_history > with_history
        worst = read_rows(connection, "steps/summary/worst_pages", most=most)
        return Summary(
            wiki,
            pages,
            revisions,
            is_current_only,
            verdicts or {},
            list(top.keys()),
            [tuple(row) for row in top],
            worst,
        )
