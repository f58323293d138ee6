"""Follow a wiki. Edits are fetched as they are announced; a sweep behind them crawls as a night would."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from threading import Event, Thread

from sqlalchemy import select

from wikivandal.batching import batched
from wikivandal.errors import UsageError, WikivandalError
from wikivandal.pipeline.live.scorer import LiveScorer
from wikivandal.pipeline.live.snapshot import Snapshot
from wikivandal.pipeline.load.catch_up import sort_reasons
from wikivandal.pipeline.load.crawl import Crawl
from wikivandal.pipeline.load.crawl_tasks import open_wiki
from wikivandal.pipeline.load.identity import newest_revision_time, settle
from wikivandal.pipeline.load.selection import Selection
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.records import Kind, Window, editor_named
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.api.access import is_wikimedia, service_access
from wikivandal.sources.api.changes import OVERLAP, Change, Feed, Heard, RecentChanges
from wikivandal.sources.api.stream import WIKIMEDIA_STREAM, Backoff, EventStream
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import revisions
from wikivandal.store.schema.tables.operations import followers
from wikivandal.store.wiki.limiter import SharedLimiter

log = logging.getLogger(__name__)

_FURTHEST_BACK = timedelta(days=1)
_BEHIND = timedelta(seconds=30)
_LONGEST_SWEEP = timedelta(minutes=30)
_EDITS_AT_ONCE = 200
_SWEEP_SECONDS = 120
# After a log entry a sweep comes sooner, but takes at most this share of the requests allowed.
_SWEEP_REQUESTS, _SWEEP_SHARE = 8, 0.2
_RETRY_SECONDS = 5
_REPORT_SECONDS = 60


class Follower:
    def __init__(self, workspace: Workspace, address: str, after_news: Callable[[], object]) -> None:
        """`after_news` is called about every second, beside the scoring."""
        self._workspace, self._after_news = (pooled := workspace.pooled()), after_news
        self._database = pooled.database
        self._visit, self._scorer = visit_wiki(pooled, address), LiveScorer(workspace)
        default_stream = WIKIMEDIA_STREAM if is_wikimedia(self._visit.access.url) else None
        self._stream_url = workspace.settings.stream_url or default_stream
        self._source = "stream" if self._stream_url else "recentchanges"
        self._stream_backoff = Backoff()
        now = self._visit.facts.now
        with self._database.transaction() as connection:
            held = connection.execute(select(followers).where(followers.c.source == self._source)).first()
        if held and held.heard_until < now - _FURTHEST_BACK:
            log.warning("Following stopped at %s. What is older than a day is left to a crawl.", held.heard_until)
            self._heard, self._swept_until = Heard([], now - _FURTHEST_BACK), now - _FURTHEST_BACK
        elif held:
            self._heard, self._swept_until = Heard([], held.heard_until, held.position), held.swept_until
        else:
            self._heard, self._swept_until = Heard([], now), now
        self._shown: Snapshot | None = None
        self._has_log_news, self._swept_at = False, time.monotonic()
        self._scored, self._reported_at = 0, 0.0
        self._fault: Exception | None = None

    def run(self, stop: Event) -> None:
        """Until `stop` is set. An outage of the wiki or the database is reported and sat out."""
        self._scorer.snapshot()
        self._advance(self._heard)
        log.info("Following %s through its %s.", self._visit.access.host, self._source)
        sweeper = Thread(target=self._keep_trying, args=[self._sweep_when_due, stop], daemon=True)
        sweeper.start()
        try:
            self._keep_trying(self._listen, stop)
        finally:
            stop.set()
        if self._fault:
            raise self._fault
        sweeper.join()
        self._scorer.close()

    def _keep_trying(self, work: Callable[[Event], None], stop: Event) -> None:
        try:
            while not stop.is_set():
                try:
                    work(stop)
                except UsageError:
                    raise
                except WikivandalError as error:
                    log.warning("%s Trying again in %s s.", f"{error}".rstrip(".") + ".", _RETRY_SECONDS)
                    stop.wait(_RETRY_SECONDS)
        except Exception as error:  # noqa: BLE001
            # Neither half may go on alone, unnoticed.
            self._fault = error
            stop.set()

    def _listen(self, stop: Event) -> None:
        """After a fault it starts again from the last position that was dealt with."""
        with closing(self._open_feed()) as feed:
            while not stop.is_set():
                heard = feed.next()
                self._report()
                for some in batched(self._newcomers_first(heard.changes), _EDITS_AT_ONCE):
                    rev_ids = [change.rev_id for change in some]
                    self._scorer.fetch(self._visit, rev_ids, [change.parent_id for change in some if change.parent_id])
                    self._scored += self._scorer.score(rev_ids)
                    self._scorer.judge_edits(rev_ids)
                self._advance(heard._replace(changes=[]))
                # Only now, because a sweep ends at the position, and must reach these entries.
                if any(not change.rev_id for change in heard.changes):
                    self._has_log_news = True

    def _open_feed(self) -> Feed:
        if not self._stream_url:
            return self._open_polling(self._heard.until)
        pace = self._visit.access.pace
        limiter = SharedLimiter(self._database, pace.requests_per_minute, pace.concurrent_requests)
        access = service_access(self._stream_url, self._workspace.settings)
        wiki_id = self._visit.facts.site.database
        return EventStream(access, limiter, wiki_id, self._heard, self._stream_backoff, self._open_polling)

    def _open_polling(self, since: datetime) -> Feed:
        return RecentChanges(open_wiki(self._visit.access, self._database), since)

    def _newcomers_first(self, changes: list[Change]) -> list[Change]:
        if not (
            edits := {change.rev_id: (editor_named(change.editor).id, change) for change in changes if change.rev_id}
        ):
            return []
        wanted = {"editor_ids": id_array({each for each, _ in edits.values()})}
        with self._database.transaction() as connection:
            rows = run_sql(
                connection, "live/known_editors", **wanted, groups=list(self._workspace.settings.skip_texts_of)
            )
            is_skipped = {row.editor_id: row.is_skipped for row in rows}
        in_order = sorted(edits.values(), key=lambda each: each[0] in is_skipped)
        return [change for editor_id, change in in_order if not is_skipped.get(editor_id)]

    def _advance(self, heard: Heard) -> None:
        place = {"heard_until": heard.until, "position": heard.position, "swept_until": self._swept_until}
        with self._database.transaction() as connection:
            run_sql(connection, "live/advance", source=self._source, **place)
        self._heard = heard

    def _report(self) -> None:
        lag = datetime.now(UTC) - self._heard.until
        if time.monotonic() - self._reported_at < _REPORT_SECONDS or not (self._scored or lag > _BEHIND):
            return
        if lag > _BEHIND:
            log.warning("%.0f s behind the wiki; newcomers' edits go first.", lag.total_seconds())
        if self._scored:
            log.info("Edits scored: %s.", f"{self._scored:,}")
        self._scored, self._reported_at = 0, time.monotonic()

    def _sweep_when_due(self, stop: Event) -> None:
        soonest = 60 * _SWEEP_REQUESTS / _SWEEP_SHARE / self._visit.access.pace.requests_per_minute
        while not stop.wait(1):
            is_late = self._heard.until - self._swept_until > _LONGEST_SWEEP
            if is_late or time.monotonic() - self._swept_at >= (soonest if self._has_log_news else _SWEEP_SECONDS):
                started = time.monotonic()
                self._sweep()
                # On a busy wiki, sweeps leave most of the time to the edits.
                self._swept_at = time.monotonic() + 2 * (time.monotonic() - started)
            self._take_up_classification()
            self._scorer.judge_decisions()
            self._after_news()

    def _take_up_classification(self) -> None:
        """Each replaces the verdicts that were given while it ran. A killed follower leaves some undone too."""
        if (shown := self._scorer.snapshot()) is self._shown:
            return
        since = self._heard.until - _FURTHEST_BACK
        if self._shown and (model_id := shown.model_ids[Kind.EDIT]) != self._shown.model_ids[Kind.EDIT]:
            log.info("Model %s is now in use.", model_id)
            self._scorer.score(self._saved_between(since, self._heard.until + _BEHIND))
        self._scorer.score(rev_ids := self._scorer.unclassified(since))
        self._scorer.judge_edits(rev_ids)
        self._shown = shown

    def _sweep(self) -> None:
        """Brings what no feed announces in full: moves, imports, deletions, hiding, blocks, accounts, late rows."""
        self._has_log_news = False
        until = min(self._heard.until, self._swept_until + _LONGEST_SWEEP)
        since, held_until = self._swept_until - OVERLAP, newest_revision_time(self._database)
        # The log entry that called for it may be in this very second, or not yet among those heard.
        facts = replace(self._visit.facts, now=until + _BEHIND)
        visit = self._visit._replace(wiki=open_wiki(self._visit.access, self._database), facts=facts)
        result = Crawl(self._workspace, visit, Selection(window=Window(since)), on_cluster=False).run()
        settle(self._database, result.claims, held_until)
        sort_reasons(self._workspace)
        self._scorer.score(rev_ids := [*result.back_dated, *self._saved_between(since, facts.present)])
        self._scorer.judge_edits(rev_ids)
        self._scorer.judge_logs(since)
        for line in [*result.failures, *result.warnings]:
            log.warning("Warning: %s", line)
        self._swept_until = until

    def _saved_between(self, since: datetime, until: datetime) -> Sequence[int]:
        own = revisions.c
        with self._database.transaction() as connection:
            between = select(own.rev_id).where(own.saved_at.between(since, until))
            return connection.scalars(between.order_by(own.saved_at)).all()
