"""Who made an edit, where, when and with what summary, and their record and the page's before it."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from wikivandal.features.catalog import Catalog, count, flag, seconds, share
from wikivandal.features.text_change import tokenize
from wikivandal.features.word_lists import WordLists, counts_by_list
from wikivandal.records import EditorKind, editor_named

_SECTION = re.compile(r"/\*.*?\*/")
# MediaWiki starts its own summaries with an arrow, linked or not, in every language.
_AUTOMATIC = re.compile(r"^(\[\[[^|\]]*\|)?[←→]")
_BOT_NAME = re.compile(r"bot\b", re.IGNORECASE)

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
"""From sql/steps/edit_features/edit_records/. A corpus has no history, so there they are unknown."""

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


def measure(edits: pd.DataFrame, lists: WordLists) -> pd.DataFrame:
    """Takes `editor`, `comment`, `title` and `saved_at`, any of which may be missing, and the RECORD if known."""
    times = pd.to_datetime(edits["saved_at"], utc=True).dt
    parts = [
        _for_each_value(edits["editor"], _name),
        _for_each_value(edits["comment"], lambda comment: _summary(comment, lists)),
        _for_each_value(edits["title"], lambda title: {"title_length": len(title)}),
        pd.DataFrame({"hour": times.hour, "weekday": times.day_of_week}),
        record := edits.reindex(columns=list(RECORD)),
        (record["namespace"] % 2).rename("is_talk"),
    ]
    return pd.concat(parts, axis=1).reindex(columns=list(FEATURES)).astype(np.float32)


def typed_part(comment: str) -> str:
    return _SECTION.sub("", comment).strip()


def _for_each_value(values: pd.Series, describe: Callable[[str], dict[str, float]]) -> pd.DataFrame:
    codes, distinct = pd.factorize(values)
    return pd.DataFrame([*map(describe, distinct), {}]).iloc[codes].set_axis(values.index)


def _name(name: str) -> dict[str, float]:
    if editor_named(name).kind in (EditorKind.IP, EditorKind.TEMPORARY):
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
        "summary_capitals": sum(map(str.isupper, typed)) / (len(typed) or np.nan),
        "summary_suspect_words": sum(counts_by_list(lists.tally(tokenize(typed.lower())))[:5]),
    }
