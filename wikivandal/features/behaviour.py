"""How a new account moves through the wiki: the measures that VEWS rounds off to yes and no."""

import math
import re
from collections.abc import Iterable, Sequence

from wikivandal.features.catalog import Catalog, count, flag, seconds, share
from wikivandal.features.first_edits import Account, Pair
from wikivandal.features.names import is_own_page, is_personal
from wikivandal.features.statistics import NAN, mean
from wikivandal.records import Namespace

_THRICE = re.compile(r"(.)\1\1")
_SESSION_GAP = 3600

FEATURES: Catalog = {
    "edits": count("edits so far"),
    "pages": count("pages edited"),
    "days": count("days with edits"),
    "sessions": count("returns after an hour or more"),
    "span": seconds("time since the first edit"),
    "first_gap": seconds("time between the first two edits"),
    "last_gap": seconds("time between the last two edits"),
    "shortest_gap": seconds("shortest time between edits"),
    "longest_gap": seconds("longest time between edits"),
    "typical_gap": seconds("typical time between edits"),
    "typical_move": seconds("typical time before turning to a new page"),
    "typical_reedit": seconds("typical time before editing the same page again"),
    "very_fast_share": share("edits within 3 minutes of the one before"),
    "slow_share": share("edits over 15 minutes after the one before"),
    "same_page_share": share("edits to the same page as the one before"),
    "return_share": share("returns to an earlier page"),
    "near_share": share("moves to a page within 3 links"),
    "shared_category_share": share("moves within a category"),
    "article_share": share("edits to articles"),
    "user_page_share": share("edits to user pages"),
    "user_talk_share": share("edits to user talk pages"),
    "project_share": share("edits to project pages"),
    "own_talk_edits": count("edits to the account's own talk page"),
    "own_subpage_edits": count("edits to the account's own subpages"),
    "others_pages_edits": count("edits to other users' pages"),
    "first_namespace": count("namespace number of the first edit"),
    "last_namespace": count("namespace number of the last edit"),
    "title_length": count("mean length of the titles"),
    "title_words": count("mean number of words in the titles"),
    "first_hour": count("hour of the first edit (UTC)"),
    "last_hour": count("hour of the last edit (UTC)"),
    "weekend_share": share("edits at weekends"),
    "name_length": count("length of the user name"),
    "name_words": count("words in the user name"),
    "name_capitals": share("share of capitals in the user name"),
    "name_vowels": share("vowels in the user name"),
    "name_trailing_digits": count("digits at the end of the user name"),
    "name_repeats": flag("the user name repeats a character three times", "the user name has no long repeats"),
}


def measure(account: Account) -> dict[str, float]:
    return _timing(account.pairs) | _places(account) | _name(account.chosen_name)


def _timing(pairs: Sequence[Pair]) -> dict[str, float]:
    later, days = pairs[1:], [pair.edit.time // 86_400 for pair in pairs]
    gaps = [pair.gap or 0 for pair in later]
    return {
        "edits": len(pairs),
        "days": len(set(days)),
        "sessions": sum([gap >= _SESSION_GAP for gap in gaps]),
        "span": sum(gaps),
        "first_gap": gaps[0] if gaps else NAN,
        "last_gap": gaps[-1] if gaps else NAN,
        "shortest_gap": min(gaps, default=NAN),
        "longest_gap": max(gaps, default=NAN),
        "typical_gap": _typical_gap(later),
        "typical_move": _typical_gap([pair for pair in later if pair.step == "new"]),
        "typical_reedit": _typical_gap([pair for pair in later if pair.step == "same"]),
        "very_fast_share": mean([pair.pace == "very_fast" for pair in later]),
        "slow_share": mean([pair.pace == "slow" for pair in later]),
        "first_hour": pairs[0].edit.time % 86_400 / 3600,
        "last_hour": pairs[-1].edit.time % 86_400 / 3600,
        # Day 0 was a Thursday.
        "weekend_share": mean([day % 7 in (2, 3) for day in days]),
    }


def _typical_gap(pairs: Iterable[Pair]) -> float:
    return math.expm1(mean([math.log1p(pair.gap or 0) for pair in pairs]))


def _places(account: Account) -> dict[str, float]:
    edits, name = account.edits, account.name
    steps, namespaces = [pair.step for pair in account.pairs[1:]], [edit.namespace for edit in edits]
    own = [edit for edit in edits if is_own_page(name, edit.namespace, edit.title)]
    common = [edit.common_categories for edit in edits]
    return {
        "pages": 1 + steps.count("new"),
        "same_page_share": steps.count("same") / (len(steps) or NAN),
        "return_share": steps.count("again") / (len(steps) or NAN),
        "near_share": mean([pair.distance == "near" for pair in account.pairs if pair.distance != "unknown"]),
        "shared_category_share": mean([each > 0 for each in common if each is not None]),
        "article_share": namespaces.count(Namespace.ARTICLE) / len(edits),
        "user_page_share": namespaces.count(Namespace.USER) / len(edits),
        "user_talk_share": namespaces.count(Namespace.USER_TALK) / len(edits),
        "project_share": namespaces.count(Namespace.PROJECT) / len(edits),
        "own_talk_edits": sum([edit.namespace == Namespace.USER_TALK for edit in own]),
        "own_subpage_edits": sum(["/" in edit.title for edit in own]),
        "others_pages_edits": sum(map(is_personal, namespaces)) - len(own),
        "first_namespace": namespaces[0],
        "last_namespace": namespaces[-1],
        "title_length": mean([len(edit.title) for edit in edits]),
        "title_words": mean([edit.title.count(" ") + 1 for edit in edits]),
    }


def _name(name: str | None) -> dict[str, float]:
    if name is None:
        return {}
    return {
        "name_length": len(name),
        "name_words": name.count(" ") + 1,
        "name_capitals": sum(map(str.isupper, name)) / len(name),
        "name_vowels": sum(map(name.count, "aeiouAEIOU")) / len(name),
        "name_trailing_digits": len(name) - len(name.rstrip("0123456789")),
        "name_repeats": _THRICE.search(name) is not None,
    }
