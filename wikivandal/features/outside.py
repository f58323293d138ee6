"""What others have said of an account's edits. No model uses these unless the setting `signals` asks."""

import pandas as pd

from wikivandal.features import vews
from wikivandal.features.catalog import Catalog, count, number, share
from wikivandal.features.running import Running

SIGNALS: dict[str, Catalog] = {
    "reverts": {**vews.WVB_WITH_REVERTS, "edits_after_revert": count("returns to a page after being reverted there")},
    "cluebot": {"cluebot_reverts": count("edits that ClueBot NG reverted")},
    "stiki": {"stiki_max": number("highest STiki score"), "stiki_reputation": number("STiki's score for the user")},
    "liftwing": {"liftwing_mean": share("mean Lift Wing score"), "liftwing_max": share("highest Lift Wing score")},
}
FEATURES: Catalog = {name: feature for catalog in SIGNALS.values() for name, feature in catalog.items()}


def measure(pairs: pd.DataFrame) -> dict[str, pd.Series]:
    running = Running(pairs)
    return {
        **vews.wvb_with_reverts(pairs),
        "edits_after_revert": running.sum(pairs["follows_revert"]),
        "cluebot_reverts": running.known_sum(pairs["by_cluebot"]),
        "stiki_max": running.max(pairs["stiki_score"]),
        "stiki_reputation": running.latest(pairs["stiki_reputation"]),
        "liftwing_mean": running.mean(pairs["liftwing_score"]),
        "liftwing_max": running.max(pairs["liftwing_score"]),
    }
