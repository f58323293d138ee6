"""The first requests of a crawl: find the API, log in, and make sure that this is the wiki held."""

import logging
import time
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import exists, select

from wikivandal.errors import InputError
from wikivandal.pipeline.load.crawl_tasks import open_wiki
from wikivandal.records import Revision
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.api.access import WikiAccess, service_access, wiki_access
from wikivandal.sources.api.client import MovedError, WikiClient
from wikivandal.sources.api.discovery import UnreachableError, find_api, with_scheme
from wikivandal.sources.api.pages import WikiFacts, describe_wiki
from wikivandal.sources.api.revisions import TEXTS_PER_REQUEST, describe
from wikivandal.store.schema.tables.loaded import revisions
from wikivandal.store.schema.tables.operations import runs
from wikivandal.store.wiki.copies import agreement, is_other_wiki
from wikivandal.store.wiki.editors import add_temporary_names
from wikivandal.store.wiki.limiter import SharedLimiter
from wikivandal.store.wiki.revision_batch import RevisionBatch, RevisionRow
from wikivandal.store.wiki.site import accept_known_site, refusal_of, register_site

log = logging.getLogger(__name__)


class Visit(NamedTuple):
    wiki: WikiClient
    access: WikiAccess
    """Logged in."""
    facts: WikiFacts


def visit_wiki(workspace: Workspace, address: str) -> Visit:
    if (url := _find_api(workspace, address)) != address:
        log.info("The wiki's API is at %s", url)
    try:
        visit = _log_in(workspace, url)
    except MovedError as moved:
        if moved.target != url.replace("http://", "https://", 1) or moved.target == url:
            raise
        visit = _log_in(workspace, moved.target)
    _require_same_wiki(workspace, visit)
    with workspace.database.transaction() as connection:
        add_temporary_names(connection, visit.facts.temporary_names)
    return visit


def _find_api(workspace: Workspace, address: str) -> str:
    access, began = service_access(with_scheme(address).geturl(), workspace.settings), time.monotonic()
    limiter = SharedLimiter(workspace.database, access.pace.requests_per_minute, access.pace.concurrent_requests)
    while True:
        try:
            return find_api(address, workspace.settings, limiter)
        except UnreachableError:
            if not _was_crawled(workspace) or time.monotonic() - began >= access.patience:
                raise
        log.warning("%s does not answer; trying again.", access.host)
        limiter.pause(min(60, max(2, time.monotonic() - began)))


def _was_crawled(workspace: Workspace) -> bool:
    """Silence is then an outage rather than a wrong address."""
    with workspace.database.transaction() as connection:
        return connection.execute(select(exists().where(runs.c.step.like("crawl %")))).scalar_one()


def _log_in(workspace: Workspace, url: str) -> Visit:
    wiki = open_wiki(
        replace(wiki_access(url, workspace.settings), has_answered=_was_crawled(workspace)), workspace.database
    )
    return Visit(wiki, wiki.log_in(), describe_wiki(wiki))


def _require_same_wiki(workspace: Workspace, visit: Visit) -> None:
    site, own = visit.facts.site, revisions.c
    with workspace.database.transaction() as connection:
        is_known = workspace.settings.same_wiki or accept_known_site(connection, site)
        # The oldest are the least likely to have been deleted, and the newest tell a fork from its origin.
        ends = (
            select(revisions).order_by(each).limit(TEXTS_PER_REQUEST // 2) for each in (own.rev_id, own.rev_id.desc())
        )
        held = {} if is_known else {row.rev_id: RevisionRow(*row) for end in ends for row in connection.execute(end)}
    found = (
        Counter(agreement(held[each.id], _as_row(each)) for each in describe(visit.wiki, list(held)))
        if held
        else Counter()
    )
    with workspace.database.transaction() as connection:
        if not is_known and (is_other_wiki(found) or not found[1]):
            raise InputError(f"{visit.access.url}: {refusal_of(connection, site, is_other_wiki(found))}")
        register_site(connection, site, visit.facts.aliases, visit.facts.now)


def _as_row(revision: Revision) -> RevisionRow:
    return RevisionBatch().pack(revision.page, iter([revision])).rows[revision.id]
