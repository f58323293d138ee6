"""The families of account features, at any number of first edits."""

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from wikivandal.features import behaviour, first_look, outside, spam, vews, written
from wikivandal.features.catalog import Catalog
from wikivandal.features.first_edits import Account
from wikivandal.features.rows import FeatureRows
from wikivandal.features.statistics import NAN

TRAINING_PREFIXES = (1, 2, 3, 4, 6, 9, 14, 22, 35, 50, 100, 250, 500)
"""An account is an example at each of these lengths that it reaches. Where its history ends is thus never learnt."""

_TITLES_READ = 8
_TERMS_READ = 250

Lengths = Callable[[Account], list[Account]]
"""From an account to the stages at which it is an example."""


class Family(NamedTuple):
    features: Catalog
    measure: Callable[[Account], dict[str, float]]
    """It may leave out what is not known."""

    def values(self, account: Account) -> tuple[float, ...]:
        return tuple(map(self.measure(account).get, self.features, repeat(NAN)))


FAMILIES = {
    "wvb": Family(vews.WVB, vews.wvb),
    "behaviour": Family(behaviour.FEATURES, behaviour.measure),
    "spam": Family(spam.FEATURES, spam.measure),
    "outside": Family(outside.FEATURES, outside.measure),
    "written": Family(written.FEATURES, written.measure),
    "first_look": Family(first_look.FEATURES, first_look.measure),
}
FEATURES: Catalog = {name: each for family in FAMILIES.values() for name, each in family.features.items()}


def at_lengths(account: Account, lengths: Iterable[int]) -> list[Account]:
    return [account.first(length) for length in sorted(set(lengths)) if length <= len(account.pairs)]


def whole(account: Account) -> list[Account]:
    return [account]


def prefixes(account: Account) -> list[Account]:
    return at_lengths(account, TRAINING_PREFIXES)


def prefixes_and_whole(account: Account) -> list[Account]:
    return at_lengths(account, [*TRAINING_PREFIXES, len(account.pairs)])


def account_rows(accounts: Sequence[Account], stored: Sequence[Sequence[float]] | None = None) -> FeatureRows:
    """`stored` has the values of all families, where they have been measured before."""
    if stored is None:
        stored = [[value for family in FAMILIES.values() for value in family.values(each)] for each in accounts]
    titles = list(map(_titles, accounts))
    texts = {
        "name": [each.chosen_name or "" for each in accounts],
        "titles": titles,
        "states": [" ".join([pair.state() for pair in each.pairs]) for each in accounts],
        "terms": list(map(_terms, accounts)),
        "title_terms": titles,
    }
    return FeatureRows(tuple(FEATURES), np.array(stored, np.float32).reshape(-1, len(FEATURES)), texts)


def _titles(account: Account) -> str:
    # The name has a model of its own.
    own = f":{account.name}"
    return " | ".join(list({pair.edit.title.replace(own, ":(own)"): None for pair in account.pairs})[:_TITLES_READ])


def _terms(account: Account) -> str:
    terms: dict[int, None] = {}
    for pair in account.pairs:
        if pair.edit.terms and len(terms) < _TERMS_READ:
            terms |= dict.fromkeys(pair.edit.terms)
    return " ".join(map(hex, terms))
