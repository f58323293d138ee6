"""The features of Green and Spezzano's spam paper (ICWSM 2017), and what a wiki knows beyond them."""

import re
from functools import lru_cache

from rapidfuzz import fuzz

from wikivandal.features.catalog import Catalog, count, number, seconds, share
from wikivandal.features.first_edits import Account
from wikivandal.features.statistics import NAN, deviation, highest, mean, total

_NOT_A_LETTER = re.compile(r"[\W\d_]+")
_SHORTEST_LIKENESS = 4

PAPER: Catalog = {
    "mean_size": count("mean size of the edits, in bytes"),
    "size_deviation": count("spread of the edits' sizes, in bytes"),
    "size_variation": number("spread of the edits' sizes, against their mean"),
    "mean_gap": seconds("mean time between edits"),
    "gap_deviation": seconds("spread of the time between edits"),
    "unique_link_ratio": share("distinct domains among the links added"),
    "link_ratio": share("edits that add outside links"),
    "talk_ratio": share("edits to talk pages"),
    "name_digits": count("digits in the user name"),
    "name_digit_ratio": share("share of digits in the user name"),
    "name_leading_digits": count("digits at the start of the user name"),
    "name_unique_ratio": share("distinct characters in the user name"),
}
FEATURES: Catalog = {
    **PAPER,
    "links": count("outside links added"),
    "new_domains": count("domains that were new to the wiki"),
    "domain_like_name": share("likeness of a linked domain to the user name"),
    "title_like_name": share("likeness of an edited title to the user name"),
    "mean_growth": count("mean change of size, in bytes"),
    "largest_removal": count("largest removal, in bytes"),
}


def measure(account: Account) -> dict[str, float]:
    edits, gaps, name = account.edits, [pair.gap for pair in account.pairs], account.name
    changes = [edit.size_change for edit in edits if edit.size_change is not None]
    mean_size, size_deviation = mean(map(abs, changes)), deviation(map(abs, changes))
    links = [len(edit.domains) for edit in edits if edit.domains is not None]
    domains = {domain for edit in edits for domain in edit.domains or ()}
    return {
        "mean_size": mean_size,
        "size_deviation": size_deviation,
        "size_variation": size_deviation / (mean_size or NAN),
        "mean_gap": mean(gaps),
        "gap_deviation": deviation(gaps),
        "unique_link_ratio": len(domains) / sum(links) if sum(links) >= 2 else NAN,
        "link_ratio": mean([each > 0 for each in links]),
        "talk_ratio": mean([edit.namespace % 2 for edit in edits]),
        **_name(account.chosen_name),
        "links": total(links),
        "new_domains": total([edit.new_domains for edit in edits]),
        "domain_like_name": highest([_resemblance(name, domain.rpartition(".")[0]) for domain in domains]),
        # An account's own user pages bear its name anyway.
        "title_like_name": highest([_resemblance(name, edit.title) for edit in edits if not edit.namespace]),
        "mean_growth": mean(changes),
        "largest_removal": highest([max(0, -change) for change in changes]),
    }


def _name(name: str | None) -> dict[str, float]:
    if name is None:
        return {}
    digits = sum(map(name.count, "0123456789"))
    return {
        "name_digits": digits,
        "name_digit_ratio": digits / len(name),
        "name_leading_digits": len(name) - len(name.lstrip("0123456789")),
        "name_unique_ratio": len(set(name)) / len(name),
    }


@lru_cache(maxsize=4096)
def _resemblance(name: str, other: str) -> float:
    name, other = (_NOT_A_LETTER.sub("", text.lower()) for text in (name, other))
    # A few letters are part of too many names.
    compare = fuzz.partial_ratio if min(len(name), len(other)) >= _SHORTEST_LIKENESS else fuzz.ratio
    return compare(name, other) / 100 if name and other else 0
