"""Sort what people wrote when they reverted an edit."""

import re
from typing import Literal

from wikivandal.profiles.profile import Cause, Causes

_SECTION = re.compile(r"/\*.*?\*/")
_LINK = re.compile(r"\[\[[^\]]*\]\]")
_REVISION_NUMBER = re.compile(r"\d{5}")
_WORD = re.compile(r"[^\W\d_]{2,}")
_WORDS_OF_AN_EXPLANATION = 4


def revert_cause(causes: Causes, summary: str, author: str, restored_author: str) -> Cause | Literal["explained"]:
    """`explained`: the reverter granted good faith, or gave a reason in their own words. Vandals rarely get one."""
    summary = _SECTION.sub("", summary)
    unnamed = summary.replace(author, "").replace(restored_author, "")
    if (cause := causes.cause_of(unnamed)) != "other":
        return cause
    # The words that the software fills in end with one of the two names, in any language.
    ends = [summary.rfind(name) + len(name) for name in (author, restored_author) if name and name in summary]
    typed = summary[max(ends, default=0) :]
    # Moves and tools fill in two links, or a revision's number and a link to themselves.
    if typed.count("]]") > 1 or _REVISION_NUMBER.search(typed):
        typed = typed.rpartition("]]")[2]
    typed = _LINK.sub("", typed).rpartition("]]")[2]
    return "explained" if causes.excuses(unnamed) or len(_WORD.findall(typed)) >= _WORDS_OF_AN_EXPLANATION else "other"
