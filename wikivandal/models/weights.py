"""How much each labelled edit should count in training."""

import numpy as np
import pandas as pd

_ESTABLISHED_EDITS = 20
_ESTABLISHED_UNDONE_SHARE = 0.3
_DISPUTE_WEIGHT = 0.3
_FULL_WEIGHT_EDITS = 3
_DECISION_WEIGHT = 3
_MOST_EDITS_UNTHINNED = 20_000
_BUSY_EDITS = 50


def weighted_edits(edits: pd.DataFrame) -> pd.DataFrame:
    """One mass revert is one lesson, not hundreds, and an established editor's rejected edit is mostly a dispute."""
    is_bad, editors = edits["label"].astype(bool), edits["editor"].fillna("")
    is_established = (edits["editor_edits"] >= _ESTABLISHED_EDITS) & ~(
        edits["editor_undone_share"] > _ESTABLISHED_UNDONE_SHARE
    )
    repeats = (is_bad.groupby(editors).transform("sum") / _FULL_WEIGHT_EDITS).clip(lower=1)
    weights = np.where(is_bad, np.where(is_established, _DISPUTE_WEIGHT, 1) / repeats**0.6, 1)
    weights = np.where(edits["is_decided"], _DECISION_WEIGHT, weights)
    return edits.copy().assign(weight=weights, source=pd.factorize(editors, sort=True)[0])


def weighted_accounts(accounts: pd.DataFrame) -> pd.DataFrame:
    """An account is an example at several lengths, which says less than so many accounts would."""
    lengths = accounts.groupby("group")["label"].transform("size")
    return accounts.assign(weight=np.where(accounts["is_decided"], _DECISION_WEIGHT, 1) / np.sqrt(lengths))


def thinned(edits: pd.DataFrame) -> pd.DataFrame:
    """On a large wiki, a sample stands for the good edits of each busy editor: a bot's thousandth teaches nothing."""
    if len(edits) <= _MOST_EDITS_UNTHINNED:
        return edits
    is_plain = ~edits["label"].astype(bool) & ~edits["is_decided"].astype(bool)
    chance = (_BUSY_EDITS / is_plain.groupby(edits["source"]).transform("sum")).clip(upper=1) ** 0.75
    chance = chance.where(is_plain, 1)
    draw = pd.util.hash_array(edits["group"].to_numpy()) / 2**64
    return edits.assign(weight=edits["weight"] / chance)[draw < chance]
