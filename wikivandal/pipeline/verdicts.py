"""The step that turns the evidence on each editor into one verdict."""

from wikivandal.pipeline.drafts import fill_by_sql
from wikivandal.pipeline.workspace import Workspace
from wikivandal.store.tables.classification import editor_verdicts


def decide_verdicts(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        return {"editors": fill_by_sql(connection, editor_verdicts, draft, "verdicts/editor_verdicts")}
