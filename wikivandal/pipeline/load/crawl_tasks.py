"""The parts of a crawl that run on Dask workers."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import groupby
from operator import attrgetter

from sqlalchemy import select

from wikivandal.batching import batched
from wikivandal.errors import InputError, WikivandalError
from wikivandal.pipeline.load.dispatch import LoadResult, write_batches
from wikivandal.profiles.profile import Words
from wikivandal.records import Deletion, Page, Redaction, Revision, Window
from wikivandal.sources.api import accounts as account_api
from wikivandal.sources.api import revisions as revision_api
from wikivandal.sources.api.access import WikiAccess
from wikivandal.sources.api.client import TOO_LARGE, RefusedError, WikiClient
from wikivandal.store.access.bulk import among
from wikivandal.store.access.database import Database
from wikivandal.store.schema.tables.loaded import revisions
from wikivandal.store.wiki.accounts import store_accounts
from wikivandal.store.wiki.copies import OtherWikiError
from wikivandal.store.wiki.hiding import lift_deletions, redact
from wikivandal.store.wiki.limiter import SharedLimiter
from wikivandal.store.wiki.revision_batch import Origin, RevisionBatch
from wikivandal.store.wiki.site import refusal_of

log = logging.getLogger(__name__)

_NEW_ACCOUNT_AGE = timedelta(days=30)
_FOR_GOOD = ("accessdenied", "permissiondenied", TOO_LARGE)
# More than these in one request, and the wiki is broken rather than the revisions.
_MOST_BROKEN_TEXTS = 3


def open_wiki(access: WikiAccess, database: Database) -> WikiClient:
    return WikiClient(access, SharedLimiter(database, access.pace.requests_per_minute, access.pace.concurrent_requests))


@dataclass(frozen=True)
class CrawlTasks:
    """Each public method is a task. What it cannot get, it names in its result."""

    access: WikiAccess
    database: Database
    window: Window
    whole_histories: bool
    words: Words
    same_wiki: bool
    now: datetime

    def page(self, page: Page) -> LoadResult:
        fetcher = _Fetcher(self)
        try:
            fetcher.load_page(page.id, Window(until=self.window.until) if self.whole_histories else self.window)
        except InputError as error:
            fetcher.result.failures.append(str(error))
        fetcher.result.failures = [f"{page.title}: {failure}" for failure in fetcher.result.failures]
        return fetcher.result

    def listed(self, listing: Sequence[Revision]) -> LoadResult:
        fetcher = _Fetcher(self)
        try:
            fetcher.load_listed(listing, self.whole_histories)
        except InputError as error:
            fetcher.result.failures.append(f"revisions {listing[0].id} to {listing[-1].id}: {error}")
        return fetcher.result

    def outlines(self, listing: Sequence[Revision]) -> LoadResult:
        """Without their texts."""
        fetcher = _Fetcher(self)
        fetcher.store(listing)
        return fetcher.result

    def renamed(self, rename: tuple[int, datetime]) -> LoadResult:
        """Takes a revision by a name that was given up then. The wiki now shows whose it is."""
        fetcher = _Fetcher(replace(self, now=rename[1]))
        try:
            fetcher.store(revision_api.describe(open_wiki(self.access, self.database), [rename[0]]))
        except InputError as error:
            fetcher.result.failures.append(f"revision {rename[0]} of a renamed account: {error}")
        return fetcher.result

    def with_parents(self, rev_ids: Sequence[int], parent_ids: Iterable[int] = ()) -> LoadResult:
        """Parents that are known beforehand come in the same request."""
        fetcher = _Fetcher(self)
        fetcher.fetch(fetcher.without_text([*rev_ids, *parent_ids]))
        with self.database.transaction() as connection:
            parents = connection.scalars(select(revisions.c.parent_id).where(among(revisions.c.rev_id, rev_ids))).all()
        fetcher.fetch(fetcher.without_text(filter(None, parents)))
        return fetcher.result

    def texts(self, rev_ids: Sequence[int], was_outlined: bool = False) -> LoadResult:
        """Just these revisions, without their parents."""
        fetcher = _Fetcher(self, was_outlined)
        try:
            fetcher.fetch(fetcher.without_text(rev_ids))
        except InputError as error:
            fetcher.result.failures.append(f"revisions {rev_ids[0]} to {rev_ids[-1]}: {error}")
        return fetcher.result

    def accounts(self, names: Sequence[str], with_first_edits: bool = True) -> LoadResult:
        assert self.window.until
        wiki = open_wiki(self.access, self.database)
        new_since = (self.window.since or self.window.until) - _NEW_ACCOUNT_AGE
        try:
            found = account_api.fetch_accounts(wiki, names)
            new = [account for account in found if account.registered_at and account.registered_at >= new_since]
            first_edits = list(account_api.fetch_first_edits(wiki, new, self.window.until)) if with_first_edits else []
        except InputError as error:
            return LoadResult(failures=[f"accounts {names[0]} to {names[-1]}: {error}"])
        with self.database.transaction() as connection:
            store_accounts(connection, found, first_edits)
        return LoadResult(accounts=len(found))

    def recheck(self, rev_ids: Sequence[int]) -> LoadResult:
        """Drop from these stored revisions whatever the wiki no longer shows."""
        try:
            shown = {each.id: each for each in revision_api.describe(open_wiki(self.access, self.database), rev_ids)}
        except InputError as error:
            return LoadResult(failures=[f"hidden revisions {rev_ids[0]} to {rev_ids[-1]}: {error}"])
        wanted = [Redaction(rev_id, True, False, True) for rev_id in rev_ids if rev_id not in shown]
        wanted += [Redaction(r.id, r.text_hidden, r.editor is None, r.comment is None) for r in shown.values()]
        with self.database.transaction() as connection:
            return LoadResult(revisions_redacted=redact(connection, wanted))

    def deleted(self, deletions: Sequence[Deletion]) -> LoadResult:
        """Pages that may have come and gone between two crawls."""
        fetcher = _Fetcher(self)
        try:
            fetcher.load_deleted(deletions)
        except InputError as error:
            # Older versions of MediaWiki tell only administrators who wrote a deleted page.
            if isinstance(error, RefusedError) and error.code == "permissiondenied":
                log.info("The wiki does not list deleted revisions for this login, so only the log is kept of them.")
                return fetcher.result
            fetcher.result.failures.append(f"deleted pages {deletions[0].title} to {deletions[-1].title}: {error}")
        return fetcher.result

    def erase(self, page_ids: Sequence[int]) -> LoadResult:
        """A deleted page loses its texts and summaries, once they are measured. Who edited it, and when, is public."""
        from wikivandal.pipeline.steps.edit_features import measure_batch

        wiki = open_wiki(self.access, self.database)
        with self.database.transaction() as connection:
            held = select(revisions.c.rev_id).where(among(revisions.c.page_id, page_ids), ~revisions.c.text_hidden)
            gone = set(connection.scalars(held))
        try:
            for some in list(batched(sorted(gone), revision_api.TEXTS_PER_REQUEST)):
                gone -= {each.id for each in revision_api.describe(wiki, some)}
        except InputError as error:
            return LoadResult(failures=[f"deleted pages {page_ids[0]} to {page_ids[-1]}: {error}"])
        measure_batch(self.database, self.words, list(gone))
        with self.database.transaction() as connection:
            wanted = [Redaction(rev_id, text=True, editor=False, comment=True, is_deletion=True) for rev_id in gone]
            return LoadResult(revisions_redacted=redact(connection, wanted))

    def restored(self, page_id: int) -> LoadResult:
        fetcher = _Fetcher(self)
        try:
            fetcher.load_restored(page_id)
        except InputError as error:
            fetcher.result.failures.append(f"restored page {page_id}: {error}")
        return fetcher.result


class _Fetcher:
    def __init__(self, tasks: CrawlTasks, was_outlined: bool = False) -> None:
        """`was_outlined` says that this crawl may itself have stored the revisions, without asking for their texts."""
        self._was_outlined = was_outlined
        self._wiki = open_wiki(tasks.access, tasks.database)
        self._url, self._database, self._until = tasks.access.url, tasks.database, tasks.window.until
        self._origin = Origin(is_vouched_for=tasks.same_wiki, is_live=True, newest=tasks.now)
        self.result = LoadResult()

    def load_page(self, page_id: int, window: Window) -> None:
        for listing in revision_api.list_page(self._wiki, page_id, window):
            self.load_listed(listing, whole_histories=False)

    def load_deleted(self, deletions: Sequence[Deletion]) -> None:
        found = {each.id: each for each in revision_api.fetch_deleted(self._wiki, deletions)}
        self.store(found[rev_id] for rev_id in self.without_text(found))

    def load_restored(self, page_id: int) -> None:
        for listing in revision_api.list_page(self._wiki, page_id, Window(until=self._until)):
            with self._database.transaction() as connection:
                lift_deletions(connection, [revision.id for revision in listing])
            self.load_listed(listing, whole_histories=False)

    def load_listed(self, listing: Sequence[Revision], whole_histories: bool) -> None:
        """Fetch the listed revisions that are missing, and their parents, without which no change can be told."""
        listed = {revision.id for revision in listing}
        missing = set(self.without_text(listed))
        # The listing is enough to update a stored revision's title and hidden parts.
        self.store(revision for revision in listing if revision.id not in missing)
        parents = {each.parent_id: each.page.id for each in listing if each.parent_id and each.parent_id not in listed}
        missing_parents = self.without_text(parents)
        if whole_histories:
            for page_id in sorted({parents[parent] for parent in missing_parents}):
                self.load_page(page_id, Window(until=self._until))
            missing, missing_parents = set(self.without_text(missing)), []
        self.fetch([*missing_parents, *(revision.id for revision in listing if revision.id in missing)], listing)

    def without_text(self, rev_ids: Iterable[int]) -> list[int]:
        wanted = set(rev_ids)
        is_complete = revisions.c.text_run_id.is_not(None) | revisions.c.text_hidden
        with self._database.transaction() as connection:
            stored = connection.scalars(
                select(revisions.c.rev_id).where(among(revisions.c.rev_id, wanted), is_complete)
            )
            return sorted(wanted.difference(stored))

    def fetch(self, rev_ids: Sequence[int], listing: Sequence[Revision] = ()) -> None:
        for some in batched(rev_ids, revision_api.TEXTS_PER_REQUEST):
            refusals: dict[int, RefusedError] = {}
            self.store(revision_api.fetch(self._wiki, some, refusals))
            is_broken = sum(each.code not in _FOR_GOOD for each in refusals.values()) > _MOST_BROKEN_TEXTS
            for rev_id, refusal in refusals.items():
                new_before = self.result.revisions_new
                if not is_broken and self._store_without_text(rev_id, refusal, listing):
                    self.result.warnings.append(f"revision {rev_id} is stored without its text: {refusal}")
                    if refusal.code == TOO_LARGE and (self._was_outlined or self.result.revisions_new > new_before):
                        self.result.oversized.append(rev_id)
                else:
                    self.result.failures.append(f"revision {rev_id}: {refusal}")

    def _store_without_text(self, rev_id: int, refusal: RefusedError, listing: Sequence[Revision]) -> bool:
        """After an error that may pass, the wiki must show that only the text is at fault."""
        is_for_good = refusal.code in _FOR_GOOD
        outline = [each for each in listing if each.id == rev_id and is_for_good]
        try:
            self.store(outline or revision_api.describe(self._wiki, [rev_id]))
        except RefusedError:
            return is_for_good
        return True

    def store(self, found: Iterable[Revision]) -> None:
        batch = RevisionBatch(self._origin)
        in_order = sorted(found, key=attrgetter("page.id", "saved_at", "id"))
        for page, own in groupby(in_order, key=attrgetter("page")):
            batch.add(page, own)
        try:
            self.result += write_batches(self._database, [batch])
        except OtherWikiError as error:
            with self._database.transaction() as connection:
                raise WikivandalError(f"{self._url}: {refusal_of(connection, None, has_conflicts=True)}") from error
