"""The data checks in sql/checks/, run before a draft is published."""

import logging

from wikivandal.errors import WikivandalError
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import run_sql
from wikivandal.store.access.sql_files import sql_names

log = logging.getLogger(__name__)


def check_draft(workspace: Workspace, draft: int) -> dict[str, int]:
    names = sql_names("checks")
    with workspace.database.transaction() as connection:
        found = [row for name in names for row in run_sql(connection, name, classification_id=draft)]
    is_fatal = any(row.is_fatal for row in found)
    if is_fatal or (found and workspace.settings.strict):
        way_out = (
            "" if is_fatal else " To accept this, classify with --no-strict (in Airflow: publish_despite_warnings)."
        )
        heading = f"The data checks failed, so the previous verdicts stay in place.{way_out}"
        raise WikivandalError("\n".join([heading, *(f"- {row.problem}" for row in found)]))
    for row in found:
        log.warning("Warning: %s", row.problem)
    return {"run": len(names), "warnings": len(found)}
