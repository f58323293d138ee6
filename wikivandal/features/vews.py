"""Edit pairs, their states and the WVB features of VEWS (Kumar, Spezzano and Subrahmanian, KDD 2015)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from wikivandal.features.catalog import Catalog, Feature, count, flag
from wikivandal.features.link_graph import LinkGraph
from wikivandal.features.running import Running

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


def describe_pairs(pairs: pd.DataFrame, graph: LinkGraph | None) -> pd.DataFrame:
    """Adds the parts of Table 1 that need the link graph, and the state, to the rows of edit_pairs.sql."""
    distances = np.full(len(pairs), "unknown", dtype=object)
    common = np.full(len(pairs), np.nan)
    moves = np.flatnonzero(pairs["step"] == "new")
    if graph is not None:
        starts, goals, times = (pairs[name].to_numpy()[moves] for name in ("previous_title", "title", "seconds"))
        graph.load({*starts, *goals})
        for place, start, goal, time in zip(moves, starts, goals, times, strict=True):
            distances[place] = graph.distance(start, goal, time)
            before, after = graph.categories(start, time), graph.categories(goal, time)
            common[place] = len(before & after) if before and after else np.nan
    pairs = pairs.assign(distance=distances, common_categories=common)
    return pairs.assign(state=states(pairs, with_reverts=False))


def states(pairs: pd.DataFrame, with_reverts: bool) -> pd.Series:
    """Such as article/fast/same, or meta/slow/new/near/shared."""
    common = pairs["common_categories"]
    categories = np.where(common.isna(), "unknown", np.where(common > 0, "shared", "apart"))
    state = pairs["is_meta"].map({True: "meta/", False: "article/"}) + (pairs["pace"] + "/").fillna("") + pairs["step"]
    state = state.where(pairs["step"] != "new", state + "/" + pairs["distance"] + "/" + categories)
    return state.where(~pairs["follows_revert"], state + "/reverted") if with_reverts else state


def wvb(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    running = Running(pairs)
    # Without a link graph, any page may be near.
    paused = (pairs["step"] == "new") & (pairs["pace"] == "slow") & pairs["distance"].isin(["near", "unknown"])
    # Nor are categories known then. The paper notes that the pages without any are mostly meta pages.
    is_plausible = (pairs["distance"] == "near") | pairs["is_meta"] | (running.previous(pairs["is_meta"]) == 1)
    return {
        **_reedits(pairs, pairs["step"] == "same"),
        "fm": running.first(pairs["is_meta"]),
        "ntus": running.any(paused & pairs["common_categories"].isna() & is_plausible),
        "nts_nts": running.sum(paused) >= 2,
    }


def wvb_with_reverts(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    same, reverted = pairs["step"] == "same", pairs["follows_revert"]
    return {
        f"{name}_{suffix}": values
        for suffix, chosen in (("reverted", same & reverted), ("unprompted", same & ~reverted))
        for name, values in _reedits(pairs, chosen).items()
    }


def transition_matrices(sequences: Sequence[str]) -> tuple[sparse.csr_array, list[tuple[str, str]]]:
    """One flattened WTPM a row, and the transition of each column. Transitions that never occur get no column."""
    steps = [
        (row, source, target)
        for row, path in enumerate(map(str.split, sequences))
        for source, target in zip([START, *path], path, strict=False)
    ]
    counts = pd.DataFrame(steps, columns=["row", "source", "target"]).groupby(["row", "source", "target"]).size()
    chances = counts / counts.groupby(["row", "source"]).transform("sum")
    columns, transitions = counts.index.droplevel("row").factorize(sort=True)
    entries = (chances.to_numpy(np.float32), (counts.index.get_level_values("row"), columns))
    return sparse.csr_array(entries, shape=(len(sequences), len(transitions))), list(transitions)


def _reedits(pairs: pd.DataFrame, chosen: pd.Series) -> dict[str, pd.Series]:
    running, meta = Running(pairs), pairs["is_meta"]
    very_fast, fast, slow = (chosen & (pairs["pace"] == pace) for pace in ("very_fast", "fast", "slow"))
    return {
        "crs": running.any(slow),
        "crv": running.any(very_fast),
        "crm": running.sum(chosen & meta),
        "crn": running.any(chosen & ~meta),
        "crmv": running.any(very_fast & meta),
        "crmf": running.any(fast & meta),
        "crms": running.any(slow & meta),
        "crf_crv": running.any(very_fast & (running.sum(very_fast | fast) >= 2)),
    }
