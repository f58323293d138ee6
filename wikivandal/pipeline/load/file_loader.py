"""Load whatever one task's files hold. Small files share a batch, and so a transaction."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from operator import itemgetter
from pathlib import PurePosixPath
from typing import NamedTuple

from wikivandal.errors import InputError
from wikivandal.pipeline.load.dispatch import LoadResult, write_batches
from wikivandal.pipeline.load.hidden_texts import HiddenTexts
from wikivandal.pipeline.load.replay import replay_new_pages, wiki_customs
from wikivandal.profiles import Profiles
from wikivandal.records import LogEntry, Revision, Site
from wikivandal.sources.dumps.export_xml import OtherXmlError
from wikivandal.sources.dumps.history_dump import Dump, History
from wikivandal.sources.files import kinds
from wikivandal.sources.files.archives import Visitor, visit
from wikivandal.sources.files.compression import Decompressed
from wikivandal.sources.files.tabular import MissingHeaderError
from wikivandal.sources.lists.block_table import may_be_block_table, read_block_table
from wikivandal.store.access.database import Database
from wikivandal.store.wiki.accounts import store_log
from wikivandal.store.wiki.copies import OtherWikiError
from wikivandal.store.wiki.hiding import redact
from wikivandal.store.wiki.profile_digests import record_first
from wikivandal.store.wiki.revision_batch import Origin, PackedHistory, RevisionBatch
from wikivandal.store.wiki.site import accept_known_site, refusal_of, register_site

_LOG_ENTRIES_AT_ONCE = 20_000
_REPORT_SECONDS = 0.5


class Job(NamedTuple):
    database: Database
    profiles: Profiles
    encoding: str | None
    same_wiki: bool
    trust_hidden: bool
    replays: bool = False


class File(NamedTuple):
    path: str
    is_named: bool
    """By the operator, rather than found in a folder. It must then hold something to load."""


@dataclass(eq=False, kw_only=True)
class _Export(Origin):
    path: str
    label: str
    site: Site
    is_refused: bool = False
    log: list[LogEntry] = field(default_factory=list)


class FileLoader:
    def __init__(self, job: Job, report_progress: Callable[[int], None] = lambda bytes_read: None) -> None:
        self._job, self._database, self._report_progress = job, job.database, report_progress
        self._replay = partial(replay_new_pages, job.profiles) if job.replays else None
        self._result, self._batch = LoadResult(), RevisionBatch()
        self._exports: list[_Export] = []
        self._accepted: Site | None = None
        self._finished_bytes, self._bytes_read = 0, 0
        self._reported_at = 0.0

    def load(self, files: Iterable[File]) -> LoadResult:
        for file in files:
            found, failed = self._result.files_read, len(self._result.failures)
            try:
                visit(file.path, Visitor(partial(self._wants, file), partial(self._read, file), self._fail))
            except InputError as error:
                self._fail(error)
            if file.is_named and (found, failed) == (self._result.files_read, len(self._result.failures)):
                self._result.failures.append(f"{file.path}: the archive holds no dump")
            self._finished_bytes, self._bytes_read = self._finished_bytes + self._bytes_read, 0
        self._write()
        self._note_times()
        self._report_progress(self._finished_bytes)
        return self._result

    def _fail(self, error: InputError) -> None:
        self._result.failures.append(str(error))

    def _wants(self, file: File, name: str) -> bool:
        if not (is_wanted := kinds.may_be_dump(name)):
            self._result.passed_over.append(f"{file.path}: {name[:200]}")
        return is_wanted

    def _read(self, file: File, content: Decompressed, name: str | None) -> None:
        is_named = file.is_named and name is None
        suffixes = PurePosixPath((name or file.path).lower()).suffixes
        # A saved error page under a dump's name is a failed download, and is not to be passed over.
        is_expected = is_named or ".xml" in suffixes[-2:]
        try:
            if kinds.is_export(content) or (is_expected and kinds.is_markup(content)):
                self._load_dump(file, content)
            else:
                self._load_table(content, is_expected)
        except (OtherXmlError, MissingHeaderError) as error:
            if is_named or (is_expected and isinstance(error, MissingHeaderError)):
                raise
            self._result.passed_over.append(str(content))
        else:
            self._result.files_read += 1

    def _load_table(self, content: Decompressed, is_expected: bool) -> None:
        if not is_expected and not may_be_block_table(content):
            raise MissingHeaderError
        self._result.log_entries += store_log(self._database, read_block_table(content, self._job.encoding))

    def _load_dump(self, file: File, content: Decompressed) -> None:
        hidden, export = HiddenTexts(), None
        with Dump(content) as dump:
            try:
                export = self._open_export(file, str(content), dump.site)
                for item in dump.contents():
                    if dump.site is not export.site:
                        self._close_export(export)
                        export = self._open_export(file, str(content), dump.site)
                    if export.is_refused:
                        continue
                    if isinstance(item, History):
                        self._add(export, item._replace(revisions=self._watched(dump, hidden.sift(item.revisions))))
                        continue
                    export.log.append(item)
                    if len(export.log) >= _LOG_ENTRIES_AT_ONCE:
                        self._close_export(export)
            finally:
                self._result.failures += dump.losses
                self._result.warnings += dump.warnings
                if export:
                    self._close_export(export)
                    self._settle_hidden(export, hidden, file.is_named)
                self._bytes_read = dump.bytes_read

    def _watched(self, dump: Dump, revisions: Iterator[Revision]) -> Iterator[Revision]:
        for revision in revisions:
            if time.monotonic() - self._reported_at > _REPORT_SECONDS:
                self._reported_at = time.monotonic()
                self._report_progress(self._finished_bytes + dump.bytes_read)
            yield revision

    def _open_export(self, file: File, label: str, site: Site) -> _Export:
        export = _Export(path=file.path, label=label, site=site, is_vouched_for=self._job.same_wiki)
        if site != self._accepted and not self._accept(site, is_proven=self._job.same_wiki):
            # Its proof may be among the revisions that still wait.
            self._write()
            export.needs_proof = True
        self._exports.append(export)
        return export

    def _accept(self, site: Site, is_proven: bool) -> bool:
        with self._database.transaction() as connection:
            if is_proven:
                register_site(connection, site)
            elif not accept_known_site(connection, site):
                return False
            # A later file may bring more names of namespaces, and so more signatures.
            record_first(connection, "community", wiki_customs(connection, self._job.profiles).digest)
        self._accepted = site
        return True

    def _add(self, export: _Export, history: History) -> None:
        self._batch.origin = export
        packed = self._batch.pack(*history)
        if following := next(history.revisions, None):
            self._store(_in_parts(packed, chain([following], history.revisions)), [export])
            return
        self._batch.append(packed)
        if self._batch.is_full:
            self._write()

    def _close_export(self, export: _Export) -> None:
        """Log items erase texts, so they wait until the pages before them have shown whose they are."""
        if export.needs_proof or export.log:
            self._write()
        if export.needs_proof and not export.is_refused:
            self._refuse(export, has_conflicts=False)
        entries, export.log = export.log, []
        if not export.is_refused:
            self._result.log_entries += store_log(self._database, entries)

    def _settle_hidden(self, export: _Export, hidden: HiddenTexts, is_named: bool) -> None:
        if not hidden.marked:
            return
        # One revision that the operator has picked out is no scrape.
        if hidden.is_credible or self._job.trust_hidden or (is_named and len(hidden.marked) == 1):
            self._write()
            if not export.is_refused:
                with self._database.transaction() as connection:
                    self._result.revisions_redacted += redact(connection, hidden.marked)
        else:
            self._result.warnings.append(
                f"{export.label}: marks nearly every text as hidden, as some scrapers do. Its {len(hidden.marked):,} "
                "such texts count as unknown, and nothing is erased. If the wiki hid them, say --trust-hidden."
            )

    def _write(self) -> None:
        histories, self._batch = self._batch.histories, RevisionBatch()
        while histories:
            batch = RevisionBatch()
            for history in histories:
                batch.append(history)
            exports = [each for each in dict.fromkeys(each.origin for each in histories) if isinstance(each, _Export)]
            if self._store([batch], exports):
                return
            histories = [each for each in histories if isinstance(each.origin, _Export) and not each.origin.is_refused]

    def _store(self, batches: Iterable[RevisionBatch], exports: list[_Export]) -> bool:
        try:
            self._result += write_batches(self._database, batches, self._replay if isinstance(batches, list) else None)
        except OtherWikiError as error:
            self._refuse(next(each for each in exports if each is error.origin), error.has_conflicts)
            return False
        for export in exports:
            if export.needs_proof:
                export.needs_proof = not self._accept(export.site, is_proven=True)
        return True

    def _refuse(self, export: _Export, has_conflicts: bool) -> None:
        export.is_refused = True
        with self._database.transaction() as connection:
            message = f"{export.label}: {refusal_of(connection, export.site, has_conflicts)}"
        if has_conflicts:
            self._result.failures.append(message)
        else:
            self._result.unproven.append((export.path, message))

    def _note_times(self) -> None:
        dated = [(each.site, each.newest) for each in self._exports if each.newest and not each.is_refused]
        latest = {site.base_url: (site, newest) for site, newest in sorted(dated, key=itemgetter(1))}
        with self._database.transaction() as connection:
            for site, newest in latest.values():
                register_site(connection, site, seen_at=newest)
                self._result.copy_times.append(newest)


def _in_parts(start: PackedHistory, rest: Iterator[Revision]) -> Iterator[RevisionBatch]:
    """A long page is written as it is read, in one transaction, which a fault in the file rolls back."""
    part = start
    while part.rows:
        batch = RevisionBatch(part.origin)
        batch.append(part)
        yield batch
        part = batch.pack(part.page, rest)
