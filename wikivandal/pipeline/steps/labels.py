"""The step that labels accounts. The rules are in sql/steps/labels/accounts.sql."""

from sqlalchemy import Connection, delete

from wikivandal.pipeline.steps.drafts import fill_by_sql
from wikivandal.profiles.profile import Causes
from wikivandal.profiles.reasons import revert_cause
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.bulk import copy_rows
from wikivandal.store.profile_digests import has_changed
from wikivandal.store.rows import stream_sql
from wikivandal.store.site import wiki_language
from wikivandal.store.tables.classification import account_labels
from wikivandal.store.tables.features import revert_causes

_ROWS_AT_ONCE = 10_000


def label_accounts(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        _sort_reverts(connection, workspace.profiles.for_wiki(wiki_language(connection)).reverts, draft)
        return {"accounts": fill_by_sql(connection, account_labels, draft, "steps/labels/accounts")}


def _sort_reverts(connection: Connection, causes: Causes, draft: int) -> None:
    if has_changed(connection, "reverts", causes.model_dump_json()):
        connection.execute(delete(revert_causes))
    for rows in stream_sql(connection, "steps/labels/unsorted_reverts", _ROWS_AT_ONCE, classification_id=draft):
        copy_rows(connection, revert_causes, ((rev_id, revert_cause(causes, *said)) for rev_id, *said in rows))
