"""The features of Green and Spezzano's spam paper (ICWSM 2017), and what a wiki knows beyond them."""

import re
from functools import lru_cache

import numpy as np
import pandas as pd
from rapidfuzz import fuzz

from wikivandal.features.catalog import Catalog, count, number, seconds, share
from wikivandal.features.running import Running, chosen_names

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


def measure(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    running, change, name = Running(pairs), pairs["size_change"], chosen_names(pairs)
    mean_size, deviation = running.mean(change.abs()), running.deviation(change.abs())
    links = pairs["domains"].map(len, na_action="ignore").astype(float)
    linked = pairs.loc[links > 0, ["editor_id", "editor", "domains"]].explode("domains")
    first_uses = (~linked.duplicated()).groupby(level=0).sum().reindex(pairs.index)
    domain_likeness = _likeness(linked["editor"], linked["domains"].map(lambda domain: domain.rpartition(".")[0]))
    # An account's own user pages bear its name anyway.
    articles = pairs[~pairs["is_meta"]]
    digits = name.str.count(r"\d")
    return {
        "mean_size": mean_size,
        "size_deviation": deviation,
        "size_variation": deviation / mean_size.where(mean_size > 0),
        "mean_gap": running.mean(pairs["gap"]),
        "gap_deviation": running.deviation(pairs["gap"]),
        "unique_link_ratio": (running.sum(first_uses) / running.sum(links)).where(running.sum(links) >= 2),
        "link_ratio": running.mean((links > 0).where(links.notna())),
        "talk_ratio": running.mean(pairs["namespace"] % 2 == 1),
        "name_digits": digits,
        "name_digit_ratio": digits / name.str.len(),
        "name_leading_digits": name.str.len() - name.str.lstrip("0123456789").str.len(),
        "name_unique_ratio": name.map(lambda text: len(set(text)) / len(text), na_action="ignore"),
        "links": running.known_sum(links),
        "new_domains": running.known_sum(pairs["new_domains"]),
        "domain_like_name": running.max(domain_likeness.groupby(level=0).max().reindex(pairs.index)),
        "title_like_name": running.max(_likeness(articles["editor"], articles["title"]).reindex(pairs.index)),
        "mean_growth": running.mean(change),
        "largest_removal": running.max(-change.clip(upper=0)),
    }


def _likeness(names: pd.Series, others: pd.Series) -> pd.Series:
    return pd.Series(list(map(_resemblance, names, others)), names.index, np.float64)


@lru_cache(maxsize=4096)
def _resemblance(name: str, other: str) -> float:
    name, other = (_NOT_A_LETTER.sub("", text.lower()) for text in (name, other))
    # A few letters are part of too many names.
    compare = fuzz.partial_ratio if min(len(name), len(other)) >= _SHORTEST_LIKENESS else fuzz.ratio
    return compare(name, other) / 100 if name and other else 0
