"""Crawl a live wiki: revisions first, then what the wiki knows of their editors."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

from sqlalchemy import Row, func, select

from wikivandal.batching import batched
from wikivandal.errors import UsageError
from wikivandal.pipeline.load.back_dated import IdCheck
from wikivandal.pipeline.load.crawl_tasks import CrawlTasks
from wikivandal.pipeline.load.dispatch import LoadResult, load_and_replay, load_here
from wikivandal.pipeline.load.selection import Selection
from wikivandal.pipeline.load.wiki_visit import Visit
from wikivandal.records import Deletion, EditorKind, Namespace, Page, Revision, Window, editor_named
from wikivandal.runtime.runner import FEW_TASKS, task_slots
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.api import logs, pages
from wikivandal.sources.api.parameters import NAMES_PER_REQUEST
from wikivandal.sources.api.revisions import LISTED_PER_REQUEST, TEXTS_PER_REQUEST, list_wiki
from wikivandal.sources.lists.names import title_from
from wikivandal.store.access.bulk import among, id_array
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import revisions
from wikivandal.store.wiki.accounts import store_log
from wikivandal.store.wiki.site import namespace_names

log = logging.getLogger(__name__)

_REVISIONS_PER_TASK = 200
_FAILURES_IN_A_ROW = 5
_LONG_CRAWL_MINUTES = 10
_REQUESTS_PER_REVISION = 1 / TEXTS_PER_REQUEST + 1 / LISTED_PER_REQUEST


class Crawl:
    def __init__(self, workspace: Workspace, visit: Visit, selection: Selection, on_cluster: bool = True) -> None:
        self._on_cluster = on_cluster
        self._workspace, self._database, self._selection = workspace, workspace.database, selection
        self._wiki, self._access, self._facts = visit
        # A window cannot reach past the wiki's present, or it would pass for loaded.
        since, until = selection.window.since, selection.window.until
        present = self._facts.present
        if since and since >= present:
            raise UsageError(f"The window starts in the future: the wiki's time is {self._facts.now:%F %T} UTC.")
        self.window = Window(since, min(until or present, present))
        settings, words = workspace.settings, workspace.profiles.for_wiki(self._facts.site.language).words
        self._tasks = CrawlTasks(
            self._access, self._database, self.window, settings.whole_histories, words, settings.same_wiki, present
        )
        self._skipped_groups = () if selection.names_pages else settings.skip_texts_of
        self._result = LoadResult()

    def run(self) -> LoadResult:
        chosen = self._chosen_pages() if self._selection.names_pages else None
        if chosen is None:
            self._crawl_wiki()
        elif chosen:
            self._crawl_pages(chosen)
        else:
            return self._result

        editors = self._editors(chosen)
        kinds = [EditorKind.ACCOUNT] if self._skipped_groups else [EditorKind.ACCOUNT, EditorKind.TEMPORARY]
        accounts = [each.name for each in editors if each.kind in kinds]
        describe_accounts = partial(self._tasks.accounts, with_first_edits=not self._skipped_groups)
        self._fan_out(describe_accounts, batched(accounts, NAMES_PER_REQUEST))
        if self._skipped_groups:
            self._fetch_texts_of_others()
        if self._selection.community:
            self._crawl_community(accounts)
        reverted = [each.name for each in editors if each.was_reverted and each.kind != EditorKind.IMPORTED]
        self._read_logs(chosen, [f"User:{name}" for name in reverted])
        self._follow_renames(is_whole_wiki=chosen is None)
        return self._result

    def _chosen_pages(self) -> list[Page]:
        found = list(pages.find_pages(self._wiki, map(title_from, self._selection.titles), self._result.failures))
        with self._database.transaction() as connection:
            names = [name for number, name in namespace_names(connection) if number == Namespace.CATEGORY]
        prefixes = tuple(f"{name.lower()}:" for name in ["Category", *names])
        for name in map(title_from, self._selection.categories):
            category = name if name.lower().startswith(prefixes) else f"Category:{name}"
            if not (members := list(pages.category_members(self._wiki, category))):
                self._result.failures.append(f"{category}: the wiki has no page in this category")
            found += members
        return list(dict.fromkeys(found))

    def _crawl_pages(self, chosen: list[Page]) -> None:
        edits_per_page = 0 if self.window.since else self._facts.edits / max(self._facts.pages, 1)
        self._announce(len(chosen) * (2 + edits_per_page * _REQUESTS_PER_REVISION))
        self._fan_out(self._tasks.page, chosen, len(chosen))

    def _crawl_wiki(self) -> None:
        check = IdCheck(self._database, self._wiki, self.window, self._workspace.settings.catch_up_revisions)
        listings = list_wiki(self._wiki, self.window)
        first = next(listings)
        expected = self._expected_revisions(first)
        with self._database.transaction() as connection:
            stored = 0 if self.window.since else connection.scalar(select(func.count()).select_from(revisions)) or 0
        self._announce(expected * self._requests_a_revision(first, max(0, 1 - stored / max(expected, 1))))
        listed = chain(first, chain.from_iterable(listings))
        task = self._tasks.outlines if self._skipped_groups else self._tasks.listed
        self._fan_out(task, batched(listed, _REVISIONS_PER_TASK), expected // _REVISIONS_PER_TASK + 1)
        if not self._result.failures:
            missed = check.missed(self._facts.present, is_following=not self._on_cluster)
            self._fan_out(task, batched(self._noted(missed), _REVISIONS_PER_TASK))
        if not self._result.failures:
            check.finish()

    def _noted(self, missed: Iterable[Revision]) -> Iterator[Revision]:
        for revision in missed:
            if revision.saved_at not in self.window:
                self._result.back_dated.append(revision.id)
            yield revision

    @property
    def _scope(self) -> dict[str, Any]:
        return {"since": self.window.since, "until": self.window.until, "rev_ids": id_array(self._result.back_dated)}

    def _requests_a_revision(self, sample: Sequence[Revision], missing_share: float) -> float:
        """Of the first listing's parents and editors, about half turn up again later."""
        listed, size = {each.id for each in sample}, max(1, len(sample))
        parents = sum(each.parent_id not in listed for each in sample if each.parent_id) / size
        accounts = len({each.editor for each in sample if each.editor and each.editor.kind != EditorKind.IP}) / size
        texts = 0 if self._skipped_groups else missing_share * (1 + 0.7 * parents)
        return 1 / LISTED_PER_REQUEST + texts / TEXTS_PER_REQUEST + 0.5 * accounts / NAMES_PER_REQUEST

    def _fetch_texts_of_others(self) -> None:
        scope = {**self._scope, "groups": list(self._skipped_groups)}
        with self._database.transaction() as connection:
            rev_ids = run_sql(connection, "load/crawl/texts_to_fetch", **scope).scalars().all()
        self._announce(requests := len(rev_ids) // TEXTS_PER_REQUEST + 1)
        self._fan_out(partial(self._tasks.texts, was_outlined=True), batched(rev_ids, TEXTS_PER_REQUEST), requests)

    def _expected_revisions(self, first: Sequence[Revision]) -> int:
        """Supposes that the window goes on at the pace of its first revisions."""
        since, until = self.window.since, self.window.until
        if len(first) < LISTED_PER_REQUEST:
            return len(first)
        if not (since and until):
            return self._facts.edits
        covered = max(revision.saved_at for revision in first) + pages.CLOCK_STEP - since
        return min(self._facts.edits, round(len(first) * ((until - since) / covered)))

    def _crawl_community(self, accounts: list[str]) -> None:
        prefixes = self._workspace.profiles.for_wiki(self._facts.site.language).community.election_pages
        titles = chain(
            *(pages.titles_with_prefix(self._wiki, Namespace.PROJECT, prefix) for prefix in prefixes),
            (f"{namespace}:{name}" for name in accounts for namespace in ("User", "User talk")),
        )
        self._fan_out(self._tasks.texts, batched(pages.latest_revision_ids(self._wiki, titles), TEXTS_PER_REQUEST))

    def _read_logs(self, chosen: list[Page] | None, reverted_users: list[str]) -> None:
        """Of a large wiki's logs, a crawl of a few pages needs only the entries on them and on reverted editors."""

        def one_by_one(titles: list[str]) -> Iterator[str]:
            self._announce(len(titles))
            yield from titles

        users = None if chosen is None else one_by_one(reverted_users)
        self._result.log_entries += store_log(self._database, logs.read_blocks(self._wiki, self.window, users))

        titles = None if chosen is None else one_by_one([page.title for page in chosen])
        for entries in batched(logs.read_deletions(self._wiki, self.window, titles), 10_000):
            deletions = [each for each in entries if isinstance(each, Deletion)]
            self._follow_deletions(deletions if chosen is None else self._on_stored_pages(deletions))
            named = (rev_id for each in entries if isinstance(each, logs.Hiding) for rev_id in each.rev_ids)
            with self._database.transaction() as connection:
                hidden = connection.scalars(select(revisions.c.rev_id).where(among(revisions.c.rev_id, named))).all()
            self._fan_out(self._tasks.recheck, batched(hidden, TEXTS_PER_REQUEST))

    def _follow_renames(self, is_whole_wiki: bool) -> None:
        """A log entry is only a hint: the wiki is asked who now has one of the name's edits."""
        renames, found = list(logs.read_renames(self._wiki, self.window, None if is_whole_wiki else ())), []
        with self._database.transaction() as connection:
            for name, time in renames:
                own = select(func.min(revisions.c.rev_id)).where(revisions.c.editor_id == editor_named(name).id)
                if rev_id := connection.scalar(own.where(revisions.c.saved_at <= time)):
                    found.append((rev_id, time))
        self._fan_out(self._tasks.renamed, found)

    def _on_stored_pages(self, entries: list[Deletion]) -> list[Deletion]:
        """A small log comes whole, whichever pages were asked for."""
        with self._database.transaction() as connection:
            is_stored = among(revisions.c.page_id, (each.page_id for each in entries if each.page_id))
            stored = set(connection.scalars(select(revisions.c.page_id).where(is_stored).distinct()))
        return [each for each in entries if each.page_id in stored]

    def _follow_deletions(self, entries: list[Deletion]) -> None:
        self._result.log_entries += store_log(self._database, entries)
        restored = {each.page_id for each in entries if each.action == "restore" and each.page_id}
        self._fan_out(self._tasks.restored, sorted(restored))
        deleted = [each for each in entries if each.action == "delete" and each.page_id]
        self._fan_out(self._tasks.deleted, batched(deleted, NAMES_PER_REQUEST))
        self._fan_out(self._tasks.erase, batched(sorted({each.page_id for each in deleted}), NAMES_PER_REQUEST))

    def _editors(self, chosen: list[Page] | None) -> Sequence[Row[Any]]:
        page_ids = None if chosen is None else [page.id for page in chosen]
        scope = {**self._scope, "page_ids": page_ids}
        with self._database.transaction() as connection:
            return run_sql(connection, "load/crawl/editors_in_scope", **scope).all()

    def _fan_out(self, task: Callable[[Any], LoadResult], parts: Iterable[Any], expected: int = 0) -> None:
        started = 0

        def tasks() -> Iterator[Callable[[], LoadResult]]:
            nonlocal started
            for started, part in enumerate(parts, 1):  # noqa: B007
                yield partial(task, part)

        if not self._on_cluster:
            self._result += load_here(self._workspace, tasks())
            return
        self._result += load_and_replay(
            self._workspace,
            tasks(),
            lambda bars: bars.show("Crawling", started - 1, expected) if expected else None,
            _FAILURES_IN_A_ROW,
        )

    def _announce(self, requests: float) -> None:
        is_little = requests <= FEW_TASKS * _REVISIONS_PER_TASK * _REQUESTS_PER_REVISION
        seconds = self._wiki.seconds_a_request(task_slots(self._workspace.runner(is_little)) if self._on_cluster else 1)
        if (minutes := requests * seconds / 60) >= _LONG_CRAWL_MINUTES:
            log.warning(
                "This needs about %s requests: %s, at the %.1f s that each takes. Loading a dump is much faster, "
                "and --skip-texts-of fetches less. "
                "You can stop at any time; the next run goes on from what is stored.",
                f"{requests:,.0f}",
                _duration(minutes),
                seconds,
            )


def _duration(minutes: float) -> str:
    if minutes < 120:
        return f"{minutes:.0f} minutes"
    return f"{minutes / 60:.0f} hours" if minutes < 2880 else f"{minutes / 1440:,.0f} days"
