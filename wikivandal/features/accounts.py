"""The families of account features, at any number of first edits."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from wikivandal.features import behaviour, first_look, outside, spam, vews, written
from wikivandal.features.catalog import Catalog
from wikivandal.records import EditorKind, editor_named

TRAINING_PREFIXES = (1, 2, 3, 4, 6, 9, 14, 22, 35, 50, 100, 250, 500)
"""An account is an example at each of these lengths that it reaches. Where its history ends is thus never learnt."""

_TITLES_READ = 8
_TERMS_READ = 250


class Family(NamedTuple):
    features: Catalog
    measure: Callable[[pd.DataFrame], dict[str, pd.Series]]


FAMILIES = {
    "wvb": Family(vews.WVB, vews.wvb),
    "behaviour": Family(behaviour.FEATURES, behaviour.measure),
    "spam": Family(spam.FEATURES, spam.measure),
    "outside": Family(outside.FEATURES, outside.measure),
    "written": Family(written.FEATURES, written.measure),
    "first_look": Family(first_look.FEATURES, first_look.measure),
}
FEATURES: Catalog = {name: each for family in FAMILIES.values() for name, each in family.features.items()}


def is_last(pairs: pd.DataFrame) -> pd.Series:
    return ~pairs["editor_id"].duplicated(keep="last")


def prefixes(pairs: pd.DataFrame) -> pd.Series:
    return pairs["number"].isin(TRAINING_PREFIXES)


def prefixes_and_last(pairs: pd.DataFrame) -> pd.Series:
    return prefixes(pairs) | is_last(pairs)


def family_values(pairs: pd.DataFrame, wanted: pd.Series, families: Iterable[str] = FAMILIES) -> pd.DataFrame:
    """The features as they stood at each wanted edit. `pairs` is ordered by account and number."""
    columns: dict[str, pd.Series] = {}
    for family in map(FAMILIES.__getitem__, families):
        values = family.measure(pairs)
        columns |= {name: values[name][wanted].astype(np.float32) for name in family.features}
    return pd.DataFrame(columns)


def texts(pairs: pd.DataFrame, wanted: pd.Series) -> pd.DataFrame:
    """The name, the first titles, the path through the WTPM's states and the hashed words, up to each wanted edit."""
    rows = []
    titles: dict[str, None] = {}
    path: list[str] = []
    terms: dict[int, None] = {}
    given = pairs.reindex(columns=["number", "editor", "title", "state", "terms"])
    columns = (given[name].tolist() for name in given)
    for number, editor, title, state, added, is_wanted in zip(*columns, wanted.tolist(), strict=True):
        if number == 1:
            titles, path, terms = {}, [], {}
        if len(titles) < _TITLES_READ:
            # The name has a model of its own.
            titles[title.replace(f":{editor}", ":(own)")] = None
        path.append(state)
        if isinstance(added, list) and len(terms) < _TERMS_READ:
            terms |= dict.fromkeys(added)
        if is_wanted:
            is_chosen = editor_named(editor).kind is EditorKind.ACCOUNT
            rows.append((editor if is_chosen else "", " | ".join(titles), " ".join(path), " ".join(map(hex, terms))))
    frame = pd.DataFrame(rows, pairs.index[wanted], ["name", "titles", "states", "terms"], dtype=object)
    return frame.assign(title_terms=frame["titles"])


def account_frame(pairs: pd.DataFrame, wanted: pd.Series) -> pd.DataFrame:
    keys = pairs.loc[wanted, ["editor_id", "editor"]]
    return pd.concat([keys, family_values(pairs, wanted), texts(pairs, wanted)], axis=1)
