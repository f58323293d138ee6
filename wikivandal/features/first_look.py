"""What the starter edit model made of an account's first edits. It has learnt nothing from this wiki's reverts."""

import pandas as pd

from wikivandal.features.catalog import Catalog, share
from wikivandal.features.running import Running

EDITS_LOOKED_AT = 10

FEATURES: Catalog = {
    "mean_edit_score": share("how much the first edits look like vandalism, on average"),
    "top_edit_score": share("how much the worst of the first edits looks like vandalism"),
    "lowest_edit_score": share("how much the best of the first edits looks like vandalism"),
}


def measure(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    running, scores = Running(pairs), pairs.reindex(columns=["edit_score"])["edit_score"].astype(float)
    return {
        "mean_edit_score": running.mean(scores),
        "top_edit_score": running.max(scores),
        "lowest_edit_score": running.min(scores),
    }
