"""Load, score and judge a few edits at once, without a cluster and without waiting for a classification."""

import logging
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from threading import Lock

from sqlalchemy import Connection, select

from wikivandal.batching import batched
from wikivandal.pipeline.learn.scoring import store_scores
from wikivandal.pipeline.live.judge import reassess
from wikivandal.pipeline.live.snapshot import Snapshot, Snapshots
from wikivandal.pipeline.load.crawl_tasks import CrawlTasks
from wikivandal.pipeline.load.replay import replay_pages
from wikivandal.pipeline.load.wiki_visit import Visit
from wikivandal.pipeline.steps.damage import check_edits
from wikivandal.pipeline.steps.drafts import lock_live_rows
from wikivandal.pipeline.steps.edges import try_recording_fates
from wikivandal.pipeline.steps.edit_features import measure, stored_edits, wiki_words
from wikivandal.pipeline.steps.edit_records import Wanted, changed_records, store_records
from wikivandal.records import Kind, Window
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import among, id_array
from wikivandal.store.access.rows import look_up, run_sql
from wikivandal.store.schema.tables.loaded import revisions
from wikivandal.store.schema.tables.scoring import edit_scores
from wikivandal.store.wiki.changes import Reader, note_records

log = logging.getLogger(__name__)

_EDITS_AT_ONCE = 1000
_EDITORS_AT_ONCE = 500
# A late revision changes the records of all its author's later edits. Any beyond these wait for a classification.
_MOST_RESCORED = 200


class LiveScorer:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._database = (pooled := workspace.pooled()), pooled.database
        self._snapshots, self._judging = Snapshots(pooled), Lock()
        self._waiting_for_fates: set[int] = set()
        self._known_decisions: set[tuple[int, int]] = set()

    def close(self) -> None:
        self._database.close()

    def snapshot(self) -> Snapshot:
        with self._database.transaction() as connection:
            return self._snapshots.current(connection)

    def fetch(self, visit: Visit, rev_ids: Sequence[int], parent_ids: Iterable[int] = ()) -> None:
        words, same_wiki = wiki_words(self._workspace), self._workspace.settings.same_wiki
        tasks = CrawlTasks(visit.access, self._database, Window(), False, words, same_wiki, visit.facts.now)
        result = tasks.with_parents(rev_ids, parent_ids)
        for line in [*result.failures, *result.warnings]:
            log.warning("Warning: %s", line)

    def score(self, rev_ids: Sequence[int]) -> int:
        """Those that are stored and lack a score. Returns their number."""
        count = 0
        for some in batched(rev_ids, _EDITS_AT_ONCE):
            with self._database.transaction() as connection:
                page_ids = connection.scalars(select(revisions.c.page_id).where(among(revisions.c.rev_id, some))).all()
            replay_pages(self._database, self._workspace.profiles, sorted(set(page_ids)))
            with self._database.transaction() as connection:
                count += _score(connection, self._snapshots.current(connection), some)
        return count

    def judge_edits(self, rev_ids: Sequence[int]) -> None:
        """After `score`: the verdicts that these edits may change, and whether their damage stands."""
        for some in batched(rev_ids, _EDITS_AT_ONCE):
            with self._database.transaction() as connection:
                concerned = look_up(connection, "live/concerned", rev_ids=id_array(some)).all()
            editor_ids = {row.editor_id for row in concerned} - {None}
            self._judge(editor_ids, some, needs_fates=any(row.concerns_fates for row in concerned))

    def judge_logs(self, since: datetime) -> None:
        """The verdicts that the blocks and deletions since then may change."""
        with self._database.transaction() as connection:
            editor_ids = run_sql(connection, "live/logged", since=since).scalars().all()
        self._judge(editor_ids, needs_fates=True)

    def judge_decisions(self) -> None:
        """The verdicts that patrollers' new decisions may change, and any that had to wait."""
        with self._database.transaction() as connection:
            decided = look_up(connection, "live/decided").all()
        # A new classification may have begun before a decision, so each counts once for each of them.
        events = {(row.classification_id, row.event): row.editor_id for row in decided}
        editor_ids = {editor_id for event, editor_id in events.items() if event not in self._known_decisions}
        self._judge(editor_ids - {None})
        self._known_decisions = set(events)

    def check_damage(self, rev_ids: Sequence[int]) -> None:
        """Whether the suspect ones among these edits stand, and the damage that stood on their pages before."""
        for some in batched(rev_ids, _EDITS_AT_ONCE):
            with self._database.transaction() as connection:
                suspects = run_sql(connection, "live/to_check", rev_ids=id_array(some)).scalars().all()
            if suspects:
                check_edits(self._database, list(suspects))

    def unclassified(self, since: datetime) -> Sequence[int]:
        """The edits since then that the last classification has not taken in."""
        with self._database.transaction() as connection:
            return (
                run_sql(connection, "live/unclassified", reader=Reader.EDIT_RECORDS.value, since=since).scalars().all()
            )

    def _judge(self, editor_ids: Collection[int], rev_ids: Sequence[int] = (), needs_fates: bool = False) -> None:
        with self._judging:
            editor_ids = set(editor_ids)
            if (needs_fates and editor_ids) or self._waiting_for_fates:
                if try_recording_fates(self._workspace):
                    editor_ids, self._waiting_for_fates = editor_ids | self._waiting_for_fates, set()
                elif needs_fates:
                    self._waiting_for_fates |= editor_ids
            to_check = list(rev_ids)
            for some in batched(sorted(editor_ids), _EDITORS_AT_ONCE):
                # Loading a new one takes long, and so comes before the lock.
                self.snapshot()
                with self._database.transaction() as connection:
                    lock_live_rows(connection)
                    snapshot = self._snapshots.current(connection)
                    judged = {"editor_ids": id_array(reassess(connection, snapshot, some))}
                    shown = snapshot.classification_id
                    to_check += look_up(connection, "live/offenders_edits", classification_id=shown, **judged).scalars()
            self.check_damage(to_check)


def _score(connection: Connection, snapshot: Snapshot, rev_ids: Sequence[int]) -> int:
    model_id, basis = snapshot.model_ids[Kind.EDIT], snapshot.basis
    edits = look_up(connection, "live/unscored", rev_ids=id_array(rev_ids), model_id=model_id).all()
    if not (wanted := {edit.rev_id for edit in edits if edit.is_unscored}):
        return 0
    # They come newest first, so each editor and page is left with its earliest time.
    since = {edit.editor_id: edit.saved_at for edit in edits if edit.editor_id}
    changed = changed_records(connection, Wanted.of(since, {edit.rev_id for edit in edits if not edit.editor_id}))
    others = sorted(each.rev_id for each in changed if each.rev_id not in wanted)
    renewed = wanted.union(others[-_MOST_RESCORED:])
    store_records(connection, [each for each in changed if each.rev_id in renewed])
    note_records(connection, {edit.page_id: edit.saved_at for edit in edits})
    measure(connection, basis.lists, renewed)
    found = stored_edits(connection, basis.lists, renewed)
    scores = basis.scorers[Kind.EDIT].score(found.rows)
    store_scores(connection, edit_scores, model_id, found.rev_ids, found.digests, scores)
    queued = {"classification_id": snapshot.classification_id, "rev_ids": id_array(found.rev_ids)}
    run_sql(connection, "steps/damage/queue_edits", **queued)
    return len(wanted)
