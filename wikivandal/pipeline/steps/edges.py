"""The step that brings the fates of edits and the signed edges up to date, as a new version of the network."""

from sqlalchemy import Connection, select, update

from wikivandal.pipeline.steps.drafts import analyze, draft_settings
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.changes import Reader, note_everything, take_changes
from wikivandal.store.profile_digests import has_changed
from wikivandal.store.rows import run_sql, use_one_snapshot
from wikivandal.store.tables import network
from wikivandal.store.tables.classification import classifications

_TURNS_AHEAD_PER_WITNESS = 4
_COUNT = "SELECT count(*) FROM store.signed_edges WHERE classification_id = %s"


def record_fates(workspace: Workspace, draft: int) -> None:
    """The first half of `build_edges`, which is all that labels need."""
    with workspace.database.transaction() as connection:
        _record_fates(connection, draft)


def build_edges(workspace: Workspace, draft: int) -> dict[str, int]:
    settings = draft_settings(workspace, draft)
    with workspace.database.transaction() as connection:
        version = _record_fates(connection, draft)
        # The paper's thresholds apply to sums over the whole history, so its ballots cannot be added to.
        if has_changed(connection, "rules", settings.rules) or settings.rules == "paper":
            run_sql(connection, "steps/edges/start_over", version=version)
            note_everything(connection, Reader.BALLOTS)
        take_changes(connection, Reader.BALLOTS, settings.survival_witnesses)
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


def _record_fates(connection: Connection, draft: int) -> int:
    """First in its transaction. Returns the new version."""
    # One snapshot, or a revert loaded between two statements would look like an edit that stands.
    use_one_snapshot(connection)
    # Versions follow each other. This lock keeps no reader out, and comes before the snapshot is taken.
    connection.exec_driver_sql("LOCK TABLE store.fates IN SHARE UPDATE EXCLUSIVE MODE")
    version: int = connection.execute(select(network.network_versions.next_value())).scalar_one()
    own = classifications.c.classification_id == draft
    connection.execute(update(classifications).where(own).values(network_version=version))
    take_changes(connection, Reader.FATES)
    run_sql(connection, "steps/edges/fates")
    run_sql(connection, "steps/edges/store_fates", version=version, reader=Reader.BALLOTS.value)
    analyze(connection, network.fates)
    return version
