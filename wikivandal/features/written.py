"""What an editor's first edits wrote, and how foreign that was to the wiki's regulars at the time."""

import numpy as np
import pandas as pd

from wikivandal.features import content
from wikivandal.features.catalog import Catalog, count, flag, share
from wikivandal.features.running import Running, chosen_names
from wikivandal.records import Namespace

PREFIX = "written_"
_GIVEN = ("foreign_words", "foreign_link_words", "foreign_domains", "whole_page")

FEATURES: Catalog = {
    **{PREFIX + name: feature for name, feature in content.FEATURES.items()},
    "foreign_words": share("added words that the wiki's regulars had never used"),
    "foreign_link_words": share("words in the links that the regulars had never used"),
    "foreign_domains": share("linked domains that the regulars had never used"),
    "whole_page": flag("a page is known only as it is now", "what the editor changed is known"),
    "most_links": count("most outside links in one edit"),
    "own_page_share": share("edits to the editor's own user pages"),
    "unregistered": flag("the editor has no account", "the editor has an account"),
    "name_case_flips": count("capitals and digits inside the words of the user name"),
}


def measure(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    """Means over the edits that have a value. A corpus has no texts, and so none."""
    running, name = Running(pairs), chosen_names(pairs)
    given = pairs.reindex(columns=["content", *_GIVEN])
    values = np.full((len(pairs), len(content.FEATURES)), np.nan)
    for row, stored in enumerate(given["content"].tolist()):
        if isinstance(stored, list):
            values[row, : len(stored)] = stored
    each_edit = pd.DataFrame(values, pairs.index, [PREFIX + name for name in content.FEATURES])
    each_edit[list(_GIVEN)] = given[list(_GIVEN)].astype(float)
    is_personal = pairs["namespace"].isin([Namespace.USER, Namespace.USER_TALK])
    is_own = is_personal & (pairs["title"].str.replace(r"^[^:]*:|/.*$", "", regex=True) == pairs["editor"])
    return {
        **dict(running.means(each_edit).items()),
        "most_links": running.max(each_edit[PREFIX + "links_added"]),
        "own_page_share": running.mean(is_own),
        "unregistered": name.isna(),
        "name_case_flips": name.str.count(r"[a-z][A-Z]|[0-9][A-Za-z]"),
    }
