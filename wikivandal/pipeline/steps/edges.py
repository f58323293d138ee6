"""The step that brings the fates of edits and the signed edges up to date, as a new version of the network."""

from psycopg2.errors import LockNotAvailable
from sqlalchemy import Connection, delete, select, update

from wikivandal.pipeline.steps.drafts import analyze, draft_settings
from wikivandal.profiles.profile import Causes
from wikivandal.profiles.reasons import revert_cause
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import copy_rows
from wikivandal.store.access.rows import run_sql, stream_sql, use_one_snapshot
from wikivandal.store.access.sql_files import sql_digest
from wikivandal.store.schema.tables import network
from wikivandal.store.schema.tables.classification import classifications
from wikivandal.store.schema.tables.features import revert_causes
from wikivandal.store.wiki.changes import Reader, note_everything, take_changes
from wikivandal.store.wiki.profile_digests import has_changed
from wikivandal.store.wiki.site import wiki_language

_TURNS_AHEAD_PER_WITNESS = 4
_ROWS_AT_ONCE = 10_000
_BALLOTS = "steps/edges/survival_ballots"
# Versions follow each other. This lock keeps no reader out, and comes before the snapshot is taken.
_LOCK = "LOCK TABLE store.fates IN SHARE UPDATE EXCLUSIVE MODE"
_COUNT = "SELECT count(*) FROM store.signed_edges WHERE classification_id = %s"


def record_fates(workspace: Workspace, draft: int) -> None:
    """The first half of `build_edges`, which is all that labels need."""
    with workspace.database.transaction() as connection:
        _record_fates(workspace, connection, draft)


def try_recording_fates(workspace: Workspace) -> bool:
    """For a follower. No classification shows them yet. False if one is recording its own just now."""
    with workspace.database.transaction() as connection:
        use_one_snapshot(connection)
        cursor = connection.connection.cursor()
        try:
            cursor.execute(f"{_LOCK} NOWAIT")
        except LockNotAvailable:
            connection.rollback()
            return False
        _next_version(workspace, connection)
    return True


def build_edges(workspace: Workspace, draft: int) -> dict[str, int]:
    settings = draft_settings(workspace, draft)
    with workspace.database.transaction() as connection:
        version = _record_fates(workspace, connection, draft)
        # The paper's thresholds apply to sums over the whole history, so its ballots cannot be added to.
        if has_changed(connection, "rules", settings.rules) or settings.rules == "paper":
            run_sql(connection, "steps/edges/start_over", version=version)
            note_everything(connection, Reader.BALLOTS)
        take_changes(connection, Reader.BALLOTS, (settings.survival_witnesses, sql_digest(_BALLOTS)))
        run_sql(
            connection,
            f"steps/edges/{settings.rules}_ballots",
            witnesses=settings.survival_witnesses,
            turns_ahead=settings.survival_witnesses * _TURNS_AHEAD_PER_WITNESS,
            min_interactions=settings.paper_min_interactions,
            min_words=settings.paper_min_words,
            min_kendall=settings.paper_min_kendall,
        )
        run_sql(connection, "steps/edges/store_edges", version=version)
        analyze(connection, network.edges, network.edit_ballots)
        return {"edges": connection.exec_driver_sql(_COUNT, (draft,)).scalar_one()}


def _record_fates(workspace: Workspace, connection: Connection, draft: int) -> int:
    """First in its transaction. Returns the new version."""
    # One snapshot, or a revert loaded between two statements would look like an edit that stands.
    use_one_snapshot(connection)
    connection.exec_driver_sql(_LOCK)
    version = _next_version(workspace, connection)
    own = classifications.c.classification_id == draft
    connection.execute(update(classifications).where(own).values(network_version=version))
    analyze(connection, network.fates)
    return version


def _next_version(workspace: Workspace, connection: Connection) -> int:
    version: int = connection.execute(select(network.network_versions.next_value())).scalar_one()
    causes = workspace.profiles.for_wiki(wiki_language(connection)).reverts
    if has_changed(connection, "reverts", causes.model_dump_json()):
        connection.execute(delete(revert_causes))
        note_everything(connection, Reader.FATES)
    take_changes(connection, Reader.FATES, sql_digest("steps/edges/fates"))
    run_sql(connection, "steps/edges/fates")
    run_sql(connection, "steps/edges/store_fates", version=version, reader=Reader.BALLOTS.value)
    _sort_reverts(connection, causes)
    return version


def _sort_reverts(connection: Connection, causes: Causes) -> None:
    for rows in stream_sql(connection, "steps/edges/unsorted_reverts", _ROWS_AT_ONCE):
        copy_rows(connection, revert_causes, ((rev_id, revert_cause(causes, *said)) for rev_id, *said in rows))
