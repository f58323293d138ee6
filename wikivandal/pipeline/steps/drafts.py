"""A classification is built as a draft, out of analysts' sight, and then published in one transaction."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from sqlalchemy import Connection, Table, delete, func, insert, or_, select, update

from wikivandal.errors import WikivandalError
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables import derived, loaded
from wikivandal.store.schema.tables.classification import RESULTS, classification_models, classifications
from wikivandal.store.schema.tables.network import VERSIONED
from wikivandal.store.schema.tables.scoring import account_scores, edit_scores

log = logging.getLogger(__name__)

_METHOD_SETTINGS = {
    "rules",
    "epsilon",
    "rounds",
    "survival_witnesses",
    "paper_min_interactions",
    "paper_min_words",
    "paper_min_kendall",
}
_HISTORY = (
    loaded.editors,
    loaded.pages,
    loaded.revisions,
    derived.edits,
    derived.reverts,
    derived.interactions,
    derived.edit_links,
)
_ABANDONED_AFTER = timedelta(days=2)


@contextmanager
def exclusively(workspace: Workspace, shared: bool = False) -> Iterator[None]:
    """Classifications and trainings share feature tables, so they take turns. One DAG's tasks hold it `shared`."""
    lock = f"advisory_lock{'_shared' if shared else ''}(hashtext('wikivandal classify'))"
    with workspace.database.cursor(autocommit=True) as cursor:
        cursor.execute(f"SELECT pg_try_{lock}")
        if cursor.fetchall() != [(True,)]:
            log.info("Waiting for another classification or training to end.")
            cursor.execute(f"SELECT pg_{lock}")
        yield


def lock_live_rows(connection: Connection) -> None:
    """For a short transaction that writes what followers write too."""
    connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal publish'))")


def start_draft(workspace: Workspace) -> int:
    method = workspace.settings.model_dump(include=_METHOD_SETTINGS)
    with workspace.database.transaction() as connection:
        analyze(connection, *_HISTORY)
        creation = insert(classifications).values(settings=method).returning(classifications.c.classification_id)
        draft: int = connection.execute(creation).scalar_one()
    return draft


def draft_settings(workspace: Workspace, draft: int) -> Settings:
    """The method as it was set when the draft started, so that steps in separate processes agree."""
    with workspace.database.transaction() as connection:
        method = connection.scalar(
            select(classifications.c.settings).where(
                classifications.c.classification_id == draft, classifications.c.published_at.is_(None)
            )
        )
    if method is None:
        raise WikivandalError(f"Classification {draft} is no longer a draft. Start a new one.")
    return workspace.settings.model_copy(update=method)


def fill_by_sql(connection: Connection, table: Table, draft: int, sql_name: str, **parameters: Any) -> int:
    """Replace the draft's rows in one table. Returns their number."""
    connection.execute(delete(table).where(table.c.classification_id == draft))
    count = run_sql(connection, sql_name, classification_id=draft, **parameters).rowcount
    analyze(connection, table)
    return count


def analyze(connection: Connection, *tables: Table) -> None:
    """The planner takes a new draft's rows for none at all until it has seen them."""
    connection.exec_driver_sql(f"ANALYZE {', '.join(table.fullname for table in tables)}")


def discard(workspace: Workspace, draft: int) -> None:
    with workspace.database.transaction() as connection:
        for table in (*RESULTS, classifications):
            connection.execute(delete(table).where(table.c.classification_id == draft))


def publish(workspace: Workspace, draft: int) -> dict[str, int]:
    """Make the draft current, unless one that started later is, and drop what that outdates."""
    number, started_at, published_at = classifications.c["classification_id", "started_at", "published_at"]
    with workspace.database.transaction() as connection:
        lock_live_rows(connection)
        connection.execute(update(classifications).where(number == draft).values(published_at=func.now()))
        outdated = delete(classifications).where(
            number < func.store.current_classification(),
            or_(published_at.is_not(None), started_at < func.now() - _ABANDONED_AFTER),
        )
        dropped = list(connection.scalars(outdated.returning(number)))
        models_in_use = select(classification_models.c.model_id)
        used_before = set(connection.scalars(models_in_use))
        for table in RESULTS:
            connection.execute(delete(table).where(table.c.classification_id.in_(dropped)))
        oldest_in_use = select(func.min(classifications.c.network_version)).scalar_subquery()
        for table in VERSIONED:
            connection.execute(delete(table).where(table.c.valid_until <= oldest_in_use))
        if retired := used_before - set(connection.scalars(models_in_use)):
            for table in (account_scores, edit_scores):
                connection.execute(delete(table).where(table.c.model_id.in_(retired)))
        run_sql(connection, "steps/verdicts/first_flags", editor_ids=None)
    return {}
