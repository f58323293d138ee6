"""What an editor's first edits wrote, and how foreign that was to the wiki's regulars at the time."""

import math
import re
from collections.abc import Mapping
from itertools import filterfalse, zip_longest

from wikivandal.features import content
from wikivandal.features.catalog import Catalog, count, flag, share
from wikivandal.features.first_edits import Account, FirstEdit
from wikivandal.features.names import is_own_page
from wikivandal.features.statistics import NAN, highest, lowest, mean
from wikivandal.policy import POLICY

PREFIX = "written_"
_MEANS = [PREFIX + name for name in content.FEATURES]
_LINKS_ADDED = list(content.FEATURES).index("links_added")
_CASE_FLIP = re.compile(r"[a-z][A-Z]|[0-9][A-Za-z]")

FEATURES: Catalog = {
    **{PREFIX + name: feature for name, feature in content.FEATURES.items()},
    "foreign_words": share("added words that the wiki's regulars had never used"),
    "foreign_link_words": share("words in the links that the regulars had never used"),
    "foreign_domains": share("domains and contacts that the regulars had never used"),
    "whole_page": flag("a page is known only as it is now", "what the editor changed is known"),
    "most_links": count("most outside links in one edit"),
    "own_page_share": share("edits to the editor's own user pages"),
    "unregistered": flag("the editor has no account", "the editor has an account"),
    "name_case_flips": count("capitals and digits inside the words of the user name"),
    "accepted_links": count("newcomers whose links the regulars had let stand on the same page"),
    "refused_links": share("newcomers' links that had been removed from the same page"),
    "customary": share("how usual such a link is on the page"),
    "in_long_list": share("how far a long list of links makes up for a page's lack of custom"),
}


def measure(account: Account) -> dict[str, float]:
    """Means over the edits that have a value. A corpus has no texts, and so none."""
    edits, name, chosen = account.edits, account.name, account.chosen_name
    contents = [edit.content for edit in edits if edit.content is not None]
    columns = (list(filterfalse(math.isnan, column)) for column in zip_longest(*contents, fillvalue=NAN))
    means = contents[0] if len(contents) == 1 else [math.fsum(known) / (len(known) or NAN) for known in columns]
    values = {
        **dict(zip(_MEANS, means, strict=False)),
        "foreign_words": mean([edit.foreign_words for edit in edits]),
        "foreign_link_words": mean([edit.foreign_link_words for edit in edits]),
        "foreign_domains": mean([edit.foreign_domains for edit in edits]),
        "whole_page": mean([edit.whole_page for edit in edits]),
        "most_links": highest([values[_LINKS_ADDED] for values in contents]),
        "own_page_share": mean([is_own_page(name, edit.namespace, edit.title) for edit in edits]),
        "unregistered": chosen is None,
        "name_case_flips": NAN if chosen is None else len(_CASE_FLIP.findall(chosen)),
        "accepted_links": lowest([edit.accepted_links for edit in edits]),
        "refused_links": highest([_refused_share(edit) for edit in edits]),
        "customary": lowest(list(map(_customary, edits))),
    }
    return values | {"in_long_list": in_long_list(values)}


def in_long_list(values: Mapping[str, float]) -> float:
    """Regulars may hardly ever edit a page that lists hundreds of projects or firms, though it invites them all."""
    listed, customary, refused = (
        0 if math.isnan(value := values.get(name, NAN)) else value
        for name in (PREFIX + "listed_links_before", "customary", "refused_links")
    )
    length = listed**2 / (listed**2 + POLICY.long_list_links**2)
    return length * (values["most_links"] <= POLICY.most_customary_links) * (1 - customary) * (1 - refused) ** 2


def _refused_share(edit: FirstEdit) -> float | None:
    if edit.accepted_links is None or edit.refused_links is None:
        return None
    return edit.refused_links / (edit.accepted_links + edit.refused_links + 1)


def _customary(edit: FirstEdit) -> float | None:
    """From 0 to 1. An editor gets the lowest, so one link in its place excuses no other."""
    if edit.accepted_links is None or (refused := _refused_share(edit)) is None:
        return None
    if edit.content is not None and edit.content[_LINKS_ADDED] > POLICY.most_customary_links:
        return 0
    return edit.accepted_links**2 / (edit.accepted_links**2 + POLICY.customary_links**2) * (1 - refused) ** 2
