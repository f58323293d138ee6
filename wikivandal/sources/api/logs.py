"""The logs of blocks, deletions and renames."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import islice

from wikivandal.records import Block, Deletion, Window, editor_named
from wikivandal.sources.api.client import RefusedError, Reply, WikiClient
from wikivandal.sources.api.parameters import time_range
from wikivandal.sources.log_entries import PAGE_ACTIONS, block_entry, is_forever, without_quotation

Titles = Iterable[str]

_SMALL_LOG_REQUESTS = 10


@dataclass(frozen=True)
class Hiding:
    """A hint that parts of these revisions were hidden. They may be visible again."""

    rev_ids: tuple[int, ...]


def read_blocks(wiki: WikiClient, window: Window, titles: Titles | None) -> Iterator[Block]:
    for entry in _entries(wiki, "block", window, titles):
        parameters = entry.get("params") or {}
        if block := block_entry(
            datetime.fromisoformat(entry["timestamp"]),
            entry["action"],
            entry["title"].partition(":")[2],
            "" if "commenthidden" in entry else entry.get("comment", ""),
            is_indefinite=is_forever(str(parameters.get("duration", ""))),
            is_partial=not parameters.get("sitewide", True),
            block_id=int(parameters.get("blockId") or 0) or None,
            administrator=None if "userhidden" in entry else entry.get("user"),
        ):
            yield block


def read_deletions(wiki: WikiClient, window: Window, titles: Titles | None) -> Iterator[Deletion | Hiding]:
    for entry in _entries(wiki, "delete", window, titles):
        parameters = entry.get("params") or {}
        if entry["action"] == "revision" and parameters.get("type") in ("revision", "archive"):
            yield Hiding(tuple(map(int, parameters["ids"])))
        elif entry["action"] in PAGE_ACTIONS:
            yield Deletion(
                entry["title"],
                datetime.fromisoformat(entry["timestamp"]),
                entry["action"],
                entry["logid"],
                entry.get("logpage") or None,
                editor_named(entry["user"]) if entry.get("user") and "userhidden" not in entry else None,
                "" if "commenthidden" in entry else without_quotation(entry.get("comment", "")),
            )


def read_renames(wiki: WikiClient, window: Window, titles: Titles | None) -> Iterator[tuple[str, datetime]]:
    """Each former name, and when it was given up."""
    try:
        for entry in _entries(wiki, "renameuser", window, titles):
            name = (entry.get("params") or {}).get("olduser") or entry["title"].partition(":")[2]
            yield name, datetime.fromisoformat(entry["timestamp"])
    except RefusedError as error:
        # Without the extension, the wiki has no such log.
        if error.code not in ("badvalue", "unknown_letype"):
            raise


def _entries(wiki: WikiClient, kind: str, window: Window, titles: Titles | None) -> Iterator[Reply]:
    """The whole log, unless it is large and only some titles matter: then one request a title is cheaper."""

    def replies(**only: str) -> Iterator[Reply]:
        properties = "ids|title|type|user|timestamp|comment|details"
        return wiki.query(list="logevents", letype=kind, leprop=properties, **time_range("le", window), **only)

    def replies_on(title: str) -> Iterator[Reply]:
        try:
            yield from replies(letitle=title)
        except RefusedError as error:
            # An old or imported name may be no title today, and then has no log.
            if "title" not in error.code:
                raise

    found: Iterable[Reply] = replies()
    if titles is not None:
        found = list(islice(found, _SMALL_LOG_REQUESTS))
        if len(found) == _SMALL_LOG_REQUESTS:
            found = (reply for title in titles for reply in replies_on(title))
    for reply in found:
        for entry in reply["logevents"]:
            if "actionhidden" not in entry and datetime.fromisoformat(entry["timestamp"]) in window:
                yield entry
