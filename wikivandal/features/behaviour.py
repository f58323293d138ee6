"""How a new account moves through the wiki: the measures that VEWS rounds off to yes and no."""

import numpy as np
import pandas as pd

from wikivandal.features.catalog import Catalog, count, flag, seconds, share
from wikivandal.features.running import Running, chosen_names
from wikivandal.records import Namespace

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


def measure(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    return _timing(pairs) | _places(pairs) | _name(chosen_names(pairs))


def _timing(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    running, gap, time = Running(pairs), pairs["gap"], pairs["seconds"]
    day, hour = time // 86_400, time % 86_400 / 3600

    def typical(chosen: pd.Series) -> pd.Series:
        return np.expm1(running.mean(np.log1p(gap).where(chosen)))

    return {
        "edits": pairs["number"],
        "days": running.distinct(day),
        "sessions": running.sum(gap >= _SESSION_GAP),
        "span": running.sum(gap),
        "first_gap": running.latest(gap.where(pairs["number"] == 2)),
        "last_gap": gap,
        "shortest_gap": running.min(gap),
        "longest_gap": running.max(gap),
        "typical_gap": typical(gap.notna()),
        "typical_move": typical(pairs["step"] == "new"),
        "typical_reedit": typical(pairs["step"] == "same"),
        "very_fast_share": running.mean((pairs["pace"] == "very_fast").where(gap.notna())),
        "slow_share": running.mean((pairs["pace"] == "slow").where(gap.notna())),
        "first_hour": running.first(hour),
        "last_hour": hour,
        # Day 0 was a Thursday.
        "weekend_share": running.mean((day % 7).isin([2, 3])),
    }


def _places(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    running, step, namespace, title = Running(pairs), pairs["step"], pairs["namespace"], pairs["title"]
    is_personal = namespace.isin([Namespace.USER, Namespace.USER_TALK])
    is_own = is_personal & (title.str.replace(r"^[^:]*:|/.*$", "", regex=True) == pairs["editor"])
    is_subpage = title.str.contains("/", regex=False)
    common = pairs["common_categories"]
    return {
        "pages": running.sum(step.isin(["first", "new"])),
        "same_page_share": running.mean((step == "same").where(step != "first")),
        "return_share": running.mean((step == "again").where(step != "first")),
        "near_share": running.mean((pairs["distance"] == "near").where(pairs["distance"] != "unknown")),
        "shared_category_share": running.mean((common > 0).where(common.notna())),
        "article_share": running.mean(namespace == Namespace.ARTICLE),
        "user_page_share": running.mean(namespace == Namespace.USER),
        "user_talk_share": running.mean(namespace == Namespace.USER_TALK),
        "project_share": running.mean(namespace == Namespace.PROJECT),
        "own_talk_edits": running.sum(is_own & (namespace == Namespace.USER_TALK)),
        "own_subpage_edits": running.sum(is_own & is_subpage),
        "others_pages_edits": running.sum(is_personal & ~is_own),
        "first_namespace": running.first(namespace),
        "last_namespace": namespace,
        "title_length": running.mean(title.str.len()),
        "title_words": running.mean(title.str.count(" ") + 1),
    }


def _name(name: pd.Series) -> dict[str, pd.Series]:
    length = name.str.len()
    distinct = pd.Series(names := name.dropna().unique(), names, dtype=object)
    return {
        "name_length": length,
        "name_words": name.str.count(" ") + 1,
        "name_capitals": name.map(distinct.map(lambda text: sum(map(str.isupper, text)))) / length,
        "name_vowels": name.str.count("[aeiouAEIOU]") / length,
        "name_trailing_digits": length - name.str.rstrip("0123456789").str.len(),
        "name_repeats": name.map(distinct.str.count(r"(.)\1\1") > 0),
    }
