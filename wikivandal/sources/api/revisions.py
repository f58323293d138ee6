"""Revisions from the API: first list them, which is cheap, then fetch the ones that are missing."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from wikivandal.records import Deletion, Page, Revision, Window, editor_named, is_wikitext
from wikivandal.sources.api.client import RefusedError, Reply, WikiClient
from wikivandal.sources.api.parameters import api_time, time_range

TEXTS_PER_REQUEST = 50
LISTED_PER_REQUEST = 500

_PROPERTIES = "ids|timestamp|flags|user|comment|sha1|size"
_BLANK_SHA1 = hashlib.sha1(b"").hexdigest()
_NEAR_STEPS = 32
_STEPS = [*range(1, _NEAR_STEPS + 1), *(_NEAR_STEPS << bits for bits in range(1, TEXTS_PER_REQUEST - _NEAR_STEPS + 1))]


def list_page(wiki: WikiClient, page_id: int, window: Window) -> Iterator[list[Revision]]:
    """Revisions without their texts, a reply at a time, oldest first."""
    for reply in wiki.query(prop="revisions", pageids=page_id, rvprop=_PROPERTIES, **time_range("rv", window)):
        yield [revision for revision in _revisions(reply.get("pages", [])) if revision.saved_at in window]


def list_wiki(wiki: WikiClient, window: Window) -> Iterator[list[Revision]]:
    """Not from recent changes: those expire, and lack imports and the redirects that moves leave."""
    for reply in wiki.query(list="allrevisions", arvprop=_PROPERTIES, **time_range("arv", window)):
        yield [revision for revision in _revisions(reply.get("allrevisions", [])) if revision.saved_at in window]


def newest_id(wiki: WikiClient) -> int:
    """Of the revision with the latest time. An import may have a higher one."""
    return _first_id(wiki)


def ids_around(wiki: WikiClient, window: Window) -> tuple[int, int]:
    """Of the last revision before the window, and of the first after it. 0 where there is none."""
    before = window.since and _first_id(wiki, arvstart=api_time(window.since - timedelta(seconds=1)))
    after = window.until and _first_id(wiki, arvstart=api_time(window.until), arvdir="newer")
    return before or 0, after or 0


def highest_id(wiki: WikiClient, at_least: int) -> int:
    """No query sorts by id, so higher ones are tried: the next few, and ever further ones in the same request."""
    while True:
        reply = next(wiki.query(prop="revisions", revids=[at_least + step for step in _STEPS], rvprop="ids"))
        found = _highest_in(reply.get("pages", []))
        if found < at_least + _NEAR_STEPS:
            return max(found, at_least)
        at_least = found


def _first_id(wiki: WikiClient, **start: str) -> int:
    reply = next(wiki.query(list="allrevisions", arvprop="ids", arvlimit=1, **start))
    return _highest_in(reply.get("allrevisions", []))


def _highest_in(pages: list[Reply]) -> int:
    return max((each["revid"] for page in pages for each in page.get("revisions", [])), default=0)


def describe(wiki: WikiClient, rev_ids: Sequence[int]) -> Iterator[Revision]:
    """Up to 50 revisions as they are now, without their texts. Deleted ones are left out."""
    for reply in wiki.query(prop="revisions", revids=rev_ids, rvprop=_PROPERTIES):
        yield from _revisions(reply.get("pages", []))


def fetch(wiki: WikiClient, rev_ids: Sequence[int], refusals: dict[int, RefusedError]) -> list[Revision]:
    """Up to 50 revisions with their texts. Any that the wiki does not give are put in `refusals`."""
    try:
        properties = f"{_PROPERTIES}|contentmodel|content"
        replies = wiki.query(prop="revisions", revids=rev_ids, rvprop=properties, rvslots="main")
        return [revision for reply in replies for revision in _revisions(reply.get("pages", []))]
    except RefusedError as error:
        if len(rev_ids) == 1:
            refusals[rev_ids[0]] = error
            return []
    # One bad revision must not take the others with it.
    middle = len(rev_ids) // 2
    return fetch(wiki, rev_ids[:middle], refusals) + fetch(wiki, rev_ids[middle:], refusals)


def fetch_deleted(wiki: WikiClient, deletions: Sequence[Deletion]) -> Iterator[Revision]:
    """The revisions that went with up to 50 deletions. A login that may not read them gets who saved what when."""
    rights = next(wiki.query(meta="userinfo", uiprop="rights"))["userinfo"].get("rights", [])
    properties = ["ids", "timestamp", "flags", "user", "size", "sha1"]
    properties += [
        part for right, part in (("deletedhistory", "comment"), ("deletedtext", "content")) if right in rights
    ]
    titles = "\x1f" + "\x1f".join(sorted({each.title for each in deletions}))
    by_title: dict[str, list[Revision]] = {}
    for reply in wiki.query(
        prop="deletedrevisions", titles=titles, drvprop=properties, drvslots="main", drvlimit="max"
    ):
        for entry in reply.get("pages", []):
            page = Page(0, entry.get("ns", 0), entry["title"])
            by_title.setdefault(page.title, []).extend(
                _revision(page, each) for each in entry.get("deletedrevisions", [])
            )
    for deletion in deletions:
        earlier = [each for each in by_title.get(deletion.title, []) if each.saved_at <= deletion.logged_at]
        # One title may be spammed and deleted again and again, as a new page each time.
        for revision in sorted(earlier, key=lambda each: (each.saved_at, each.id), reverse=True):
            yield revision._replace(page=revision.page._replace(id=deletion.page_id or 0))
            if revision.parent_id is None:
                break


def _revisions(pages: list[Reply]) -> Iterator[Revision]:
    for entry in pages:
        for fields in entry.get("revisions", []):
            yield _revision(Page(entry["pageid"], entry["ns"], entry["title"]), fields)


def _revision(page: Page, fields: Reply) -> Revision:
    """Goes by the flags, since an administrator's login is shown hidden values too."""
    slot = fields.get("slots", {}).get("main", {})
    is_hidden = "sha1hidden" in fields or "texthidden" in slot
    text, sha1, size = None, None, None
    if not is_hidden:
        stated = fields.get("sha1") or None
        content = slot.get("content")
        if content or (content == "" and stated in (None, _BLANK_SHA1)):
            text = content.encode(errors="replace")
            sha1, size = hashlib.sha1(text).digest(), len(text)
        else:
            sha1, size = bytes.fromhex(stated) if stated else None, fields.get("size")
    return Revision(
        page=page,
        id=fields["revid"],
        parent_id=fields.get("parentid") or None,
        saved_at=datetime.fromisoformat(fields["timestamp"]),
        editor=editor_named(fields["user"]) if fields.get("user") and "userhidden" not in fields else None,
        comment=None if "commenthidden" in fields else fields.get("comment", ""),
        text=text,
        sha1=sha1,
        size=size,
        is_minor=bool(fields.get("minor")),
        text_hidden=is_hidden,
        is_wikitext=is_wikitext(slot.get("contentmodel")),
    )
