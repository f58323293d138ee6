"""Who made an edit, where, when and with what summary, and their record and the page's before it."""

import re
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from wikivandal.features.catalog import Catalog, count, flag, seconds, share
from wikivandal.features.names import chosen_name
from wikivandal.features.statistics import NAN
from wikivandal.features.text_change import tokenize
from wikivandal.features.word_lists import WordLists, counts_by_list
from wikivandal.history.track_records import EditorRecord, PageRecord
from wikivandal.policy import POLICY
from wikivandal.records import Editor, EditorKind

_SECTION = re.compile(r"/\*.*?\*/")
# MediaWiki starts its own summaries with an arrow, linked or not, in every language.
_AUTOMATIC = re.compile(r"^(\[\[[^|\]]*\|)?[←→]")
_BOT_NAME = re.compile(POLICY.bot_name, re.IGNORECASE)

RECORD: Catalog = {
    "namespace": count("namespace number"),
    "is_minor": flag("it is marked as minor", "it is not marked as minor"),
    "is_revert": flag("it restores an earlier text", "it is not a revert"),
    "editor_edits": count("the editor's earlier edits"),
    "editor_age": seconds("time since the editor's first edit"),
    "editor_pause": seconds("time since the editor's previous edit"),
    "editor_page_edits": count("the editor's earlier edits to this page"),
    "editor_reverts": count("reverts that the editor had made"),
    "editor_undone_share": share("the editor's edits that others had undone by then"),
    "page_edits": count("earlier edits to the page"),
    "page_pause": seconds("time since the page's previous edit"),
    "page_recent_reverts": count("reverts among the page's last 20 edits"),
    "follows_own": flag("it follows the editor's own edit", "it follows another editor's edit"),
    "follows_anonymous": flag("it follows an anonymous edit", "it follows an account's edit"),
    "follows_revert": flag("it follows a revert", "it does not follow a revert"),
    "editor_undone": count("the editor's edits that others had undone"),
    "editor_undone_pause": seconds("time since the editor was last reverted"),
}
"""A corpus has no history, so there these are unknown."""

FEATURES: Catalog = {
    "anonymous": flag("the editor is anonymous", "the editor has an account"),
    "comment_length": count("length of the summary"),
    "typed_summary": count("characters of summary that the editor typed"),
    "names_section": flag("it edits one section", "it edits the whole page"),
    "automatic_summary": flag("the wiki wrote the summary", "the wiki did not write the summary"),
    "summary_links": count("links in the summary"),
    "summary_capitals": share("capitals in the summary"),
    "summary_suspect_words": count("vulgar, personal or slang words in the summary"),
    "name_length": count("length of the user name"),
    "name_digits": count("digits in the user name"),
    "name_capitals": count("capitals in the user name"),
    "bot_name": flag("the editor is named like a bot", "the editor is not named like a bot"),
    "title_length": count("length of the title"),
    "is_talk": flag("it is on a talk page", "it is not on a talk page"),
    "hour": count("hour of the day (UTC)"),
    "weekday": count("day of the week, from Monday as 0"),
    **RECORD,
}


class Circumstances(NamedTuple):
    """All that an edit's features read beside its two texts. What is not known is None."""

    editor: Editor | None = None
    comment: str | None = None
    title: str | None = None
    time: int | None = None
    """In seconds."""
    namespace: int | None = None
    is_minor: bool | None = None
    is_revert: bool | None = None
    editor_record: EditorRecord | None = None
    page_record: PageRecord | None = None


def measure(edit: Circumstances, lists: WordLists) -> list[float | None]:
    """In the order of FEATURES."""
    values: dict[str, float | None] = {"is_minor": edit.is_minor, "is_revert": edit.is_revert}
    if edit.editor:
        values |= _name(edit.editor)
    if edit.comment is not None:
        values |= _summary(edit.comment, lists)
    if edit.title is not None:
        values["title_length"] = len(edit.title)
    if edit.namespace is not None:
        values |= {"namespace": edit.namespace, "is_talk": edit.namespace % 2}
    if edit.time is not None:
        # Day 0 was a Thursday.
        values |= {"hour": edit.time // 3600 % 24, "weekday": (edit.time // 86_400 + 3) % 7}
        if edit.editor_record:
            values |= _editor_record(edit.editor_record, edit.time)
        if edit.page_record:
            values |= _page_record(edit.page_record, edit.editor, edit.time)
    return list(map(values.get, FEATURES, repeat(NAN)))


def typed_part(comment: str) -> str:
    return _SECTION.sub("", comment).strip()


def _editor_record(record: EditorRecord, time: int) -> dict[str, float | None]:
    return {
        "editor_edits": record.edits,
        "editor_age": _since(record.first_at, time),
        "editor_pause": _since(record.last_at, time),
        "editor_reverts": record.reverts,
        # Stored models have learnt from whole percents.
        "editor_undone_share": 100 * record.undone // record.edits / 100 if record.edits else None,
        "editor_undone": record.undone,
        "editor_undone_pause": _since(record.undone_at, time),
    }


def _page_record(record: PageRecord, editor: Editor | None, time: int) -> dict[str, float | None]:
    kind = record.last_editor_kind
    return {
        "editor_page_edits": record.own_edits,
        "page_edits": record.edits,
        "page_pause": _since(record.last_at, time),
        "page_recent_reverts": record.revert_marks.bit_count(),
        "follows_own": editor.id == record.last_editor_id if editor and record.last_editor_id else None,
        "follows_anonymous": kind in (EditorKind.IP, EditorKind.TEMPORARY) if kind else None,
        "follows_revert": record.revert_marks & 1 if record.edits else None,
    }


def _since(then: int | None, now: int) -> int | None:
    return None if then is None else now - then


@lru_cache(maxsize=4096)
def _name(editor: Editor) -> dict[str, float]:
    if (name := chosen_name(editor)) is None:
        return {"anonymous": 1}
    return {
        "anonymous": 0,
        "name_length": len(name),
        "name_digits": sum(map(str.isdigit, name)),
        "name_capitals": sum(map(str.isupper, name)),
        "bot_name": _BOT_NAME.search(name) is not None,
    }


def _summary(comment: str, lists: WordLists) -> dict[str, float]:
    typed = typed_part(comment)
    is_automatic = _AUTOMATIC.match(typed) is not None
    return {
        "comment_length": len(comment),
        "typed_summary": 0 if is_automatic else len(typed),
        "names_section": "/*" in comment,
        "automatic_summary": is_automatic,
        "summary_links": typed.count("[["),
        "summary_capitals": sum(map(str.isupper, typed)) / (len(typed) or NAN),
        "summary_suspect_words": sum(counts_by_list(lists.tally(tokenize(typed.lower())))[:5]),
    }
