"""From a page's history to its repair: which edits to take out, and by which of MediaWiki's means."""

from collections.abc import Callable, Sequence
from itertools import groupby

from wikivandal.history.repair import UnclearError, Version, repaired, undo_gives
from wikivandal.mending.acts import Act
from wikivandal.store.access.rows import Row

# Replaying more would keep the plan waiting.
_MOST_VERSIONS = 2000


def plan_repair(edits: Sequence[Row], text_of: Callable[[Row], str | None], reasons: str) -> Act | None:
    """`edits` is the page's whole history. Gives None if the text needs no repair, or raises UnclearError."""
    if not (bad := _bad_places(edits)):
        return None
    if not all(edits[place]["is_attributable"] for place in bad):
        raise UnclearError("the page's history before the damage is not loaded")
    first = min(bad)
    if len(edits) - first > _MOST_VERSIONS:
        raise UnclearError(f"it has had over {_MOST_VERSIONS:,} edits since the damage")
    texts = {place: text_of(edits[place]) for place in range(max(first - 1, 0), len(edits))}
    if None in texts.values():
        raise UnclearError("the text of one of its revisions is hidden or not loaded")
    versions = [Version(texts[place] or "", place in bad) for place in range(first, len(edits))]
    start, latest = texts.get(first - 1) or "", versions[-1].text
    if (new := repaired(start, versions)) == latest:
        return None
    offences = [edits[place] for place in sorted(bad) if edits[place]["is_certain"]]
    editors = list(dict.fromkeys(each["editor"] for each in offences if each["editor"]))
    details = {"page_id": edits[-1]["page_id"], "latest_id": edits[-1]["rev_id"], "method": "edit"}
    if first and len(bad) == (last := max(bad)) - first + 1 and undo_gives(new, start, texts[last] or "", latest):
        # A rollback takes all of the last author's edits in a row, and no others.
        authors = [each["editor"] for each in edits[first - 1 :]]
        is_rollback = last == len(edits) - 1 and set(authors[1:]) == {*editors[:1]} and authors[0] != authors[1]
        ends = {"undo": edits[last]["rev_id"], "after": edits[first - 1]["rev_id"]}
        details |= {"method": "rollback" if is_rollback else "undo", **ends}
    kind = "spam" if any(each["kind"] == "spam" for each in offences) else "vandalism"
    is_confirmed = all(each["is_confirmed"] for each in offences)
    return Act("repair", edits[-1]["title"], kind, editors, is_confirmed, reasons, details, latest, new)


def _bad_places(edits: Sequence[Row]) -> set[int]:
    """Certain damage that stands, with the edits of flagged editors next to it of which nothing stands.

    Spammers overwrite each other. Taking out only the last would bring the one before back.
    """
    changes = [place for place, each in enumerate(edits) if not each["is_unchanged"]]
    bad: set[int] = set()
    for is_removable, places in groupby(changes, lambda place: _is_removable(edits[place])):
        run = list(places)
        if is_removable and any(edits[place]["stands"] for place in run):
            bad.update(run)
    return bad


def _is_removable(edit: Row) -> bool:
    return bool(edit["is_certain"] or (edit["is_by_offender"] and not edit["stands"]))
