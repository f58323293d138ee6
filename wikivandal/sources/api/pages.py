"""The wiki's description of itself, and finding its pages."""

import logging
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from wikivandal.batching import batched
from wikivandal.errors import WikivandalError
from wikivandal.records import Page, Site
from wikivandal.sources.api.client import Reply, WikiClient
from wikivandal.sources.api.parameters import NAMES_PER_REQUEST

log = logging.getLogger(__name__)

CLOCK_STEP = timedelta(seconds=1)

_OLDEST_VERSION = (1, 32)


@dataclass(frozen=True)
class WikiFacts:
    site: Site
    aliases: list[tuple[int, str]]
    now: datetime
    pages: int
    edits: int
    temporary_names: tuple[tuple[str, str], ...] = ()
    """The prefix and suffix of each pattern that names temporary accounts."""

    @property
    def present(self) -> datetime:
        """The end of a window that holds all edits so far."""
        return self.now + CLOCK_STEP


def describe_wiki(wiki: WikiClient) -> WikiFacts:
    # A version that does not know one of these only warns.
    reply = next(
        wiki.query(meta="siteinfo", siprop="general|namespaces|namespacealiases|statistics|autocreatetempuser")
    )
    # Extensions and settings hide the version and the statistics.
    general, statistics = reply["general"], reply.get("statistics", {})
    version = re.search(r"(\d+)\.(\d+)", general.get("generator") or "")
    has_old_format = any("name" not in entry for entry in reply["namespaces"].values())
    if has_old_format or (version and (int(version[1]), int(version[2])) < _OLDEST_VERSION):
        raise WikivandalError(
            f"{general.get('generator', 'It')} is too old to crawl (1.32 is needed). Load a dump of it."
        )
    namespaces = {entry["id"]: entry["name"] for entry in reply["namespaces"].values()}
    name, database, base_url, language = (general.get(name, "") for name in ("sitename", "wikiid", "base", "lang"))
    return WikiFacts(
        Site(name, database, base_url, language, namespaces, general.get("case") == "case-sensitive"),
        [(entry["id"], entry["alias"]) for entry in reply.get("namespacealiases", [])],
        datetime.fromisoformat(general["time"]) if "time" in general else datetime.now(UTC).replace(microsecond=0),
        statistics.get("pages", 0),
        statistics.get("edits", 0),
        tuple(_temporary_names(reply.get("autocreatetempuser") or {})),
    )


def _temporary_names(settings: Reply) -> Iterator[tuple[str, str]]:
    """Also where the feature is now off: the accounts that it made remain."""
    patterns = settings.get("matchPatterns") or settings.get("matchPattern") or []
    for pattern in patterns if isinstance(patterns, list) else [patterns]:
        prefix, serial, suffix = str(pattern).partition("$1")
        if serial and (prefix or suffix):
            yield prefix, suffix
        else:
            log.warning(
                "The wiki's pattern for temporary accounts, %.80r, tells no names apart. It is ignored.", pattern
            )


def find_pages(wiki: WikiClient, titles: Iterable[str], failures: list[str]) -> Iterator[Page]:
    """Follows redirects. Titles that lead to no page are named in `failures`."""
    for reply in _look_up(wiki, titles, redirects=True):
        failures += [f"{entry['title']}: it is a page of another wiki" for entry in reply.get("interwiki", [])]
        for entry in reply.get("pages", []):
            if "pageid" in entry:
                yield Page(entry["pageid"], entry["ns"], entry["title"])
            else:
                failures.append(f"{entry['title']}: {entry.get('invalidreason', 'the wiki has no such page')}")


def category_members(wiki: WikiClient, category: str) -> Iterator[Page]:
    """The pages directly in it."""
    for reply in wiki.query(list="categorymembers", cmtitle=category, cmtype="page|file", cmlimit="max"):
        yield from (Page(entry["pageid"], entry["ns"], entry["title"]) for entry in reply["categorymembers"])


def latest_revision_ids(wiki: WikiClient, titles: Iterable[str]) -> Iterator[int]:
    """Of those pages that exist."""
    for reply in _look_up(wiki, titles, prop="info"):
        yield from (entry["lastrevid"] for entry in reply.get("pages", []) if entry.get("lastrevid"))


def titles_with_prefix(wiki: WikiClient, namespace: int, prefix: str) -> Iterator[str]:
    query = wiki.query(list="allpages", apnamespace=namespace, apprefix=prefix, aplimit="max")
    return (entry["title"] for reply in query for entry in reply["allpages"])


def _look_up(wiki: WikiClient, titles: Iterable[str], **parameters: object) -> Iterator[Reply]:
    for some in batched(titles, NAMES_PER_REQUEST):
        # This separator keeps a "|" in a mistyped title from making two titles of it.
        yield from wiki.query(titles="\x1f" + "\x1f".join(some), **parameters)
