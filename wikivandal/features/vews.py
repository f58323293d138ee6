"""The WVB features and the transition matrices of VEWS (Kumar, Spezzano and Subrahmanian, KDD 2015)."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse

from wikivandal.features.catalog import Catalog, Feature, count, flag
from wikivandal.features.first_edits import Account, Pair

START = "start"


def _habit(what: str) -> Feature:
    return flag(f"has {what}", f"has never {what}")


_REEDITS: Catalog = {
    "crs": _habit("edited a page twice in a row, over 15 minutes apart"),
    "crv": _habit("edited a page twice in a row within 3 minutes"),
    "crm": count("repeat edits of a page that is no article"),
    "crn": _habit("edited an article twice in a row"),
    "crmv": _habit("re-edited a page that is no article within 3 minutes"),
    "crmf": _habit("re-edited a page that is no article after 3 to 15 minutes"),
    "crms": _habit("re-edited a page that is no article after over 15 minutes"),
    "crf_crv": _habit("re-edited quickly, and later very quickly"),
}
WVB: Catalog = {
    **_REEDITS,
    "fm": flag("the first edit was not to an article", "the first edit was to an article"),
    "ntus": _habit("paused before moving to a nearby page without categories"),
    "nts_nts": _habit("twice paused before moving to a nearby page"),
}
WVB_WITH_REVERTS: Catalog = {
    f"{name}_{suffix}": Feature(f"{each.description}, {when}", each.unit, f"{each.otherwise}, {when}")
    for suffix, when in (("reverted", "after being reverted there"), ("unprompted", "without being reverted there"))
    for name, each in _REEDITS.items()
}


def wvb(account: Account) -> dict[str, float]:
    pairs = account.pairs
    # Without a link graph, any page may be near.
    paused = [
        (before, pair)
        for before, pair in pairwise(pairs)
        if pair.step == "new" and pair.pace == "slow" and pair.distance in ("near", "unknown")
    ]
    return {
        **_reedits([pair for pair in pairs if pair.step == "same"]),
        "fm": pairs[0].is_meta,
        # Nor are categories known then. The paper notes that the pages without any are mostly meta pages.
        "ntus": any(
            pair.edit.common_categories is None and (pair.distance == "near" or pair.is_meta or before.is_meta)
            for before, pair in paused
        ),
        "nts_nts": len(paused) >= 2,
    }


def wvb_with_reverts(account: Account) -> dict[str, float]:
    same = [pair for pair in account.pairs if pair.step == "same"]
    values = [
        value
        for is_prompted in (True, False)
        for value in _reedits([pair for pair in same if pair.follows_revert == is_prompted]).values()
    ]
    return dict(zip(WVB_WITH_REVERTS, values, strict=True))


def transition_matrices(sequences: Sequence[str]) -> tuple[sparse.csr_array, list[tuple[str, str]]]:
    """One flattened WTPM a row, and the transition of each column. Transitions that never occur get no column."""
    cells = []
    for row, path in enumerate(map(str.split, sequences)):
        departures = Counter([START, *path[:-1]])
        cells += [(row, step, n / departures[step[0]]) for step, n in Counter(pairwise([START, *path])).items()]
    rows, steps, chances = zip(*cells, strict=True)
    columns = {step: place for place, step in enumerate(sorted(set(steps)))}
    entries = (np.array(chances, np.float32), (rows, [columns[step] for step in steps]))
    return sparse.csr_array(entries, shape=(len(sequences), len(columns))), list(columns)


def _reedits(chosen: Sequence[Pair]) -> dict[str, float]:
    paces, meta_paces = [pair.pace for pair in chosen], [pair.pace for pair in chosen if pair.is_meta]
    return {
        "crs": "slow" in paces,
        "crv": "very_fast" in paces,
        "crm": len(meta_paces),
        "crn": len(paces) > len(meta_paces),
        "crmv": "very_fast" in meta_paces,
        "crmf": "fast" in meta_paces,
        "crms": "slow" in meta_paces,
        "crf_crv": "very_fast" in [pace for pace in paces if pace != "slow"][1:],
    }
