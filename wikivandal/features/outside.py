"""What others have said of an account's edits. No model uses these unless the setting `signals` asks."""

from wikivandal.features import vews
from wikivandal.features.catalog import Catalog, count, number, share
from wikivandal.features.first_edits import Account
from wikivandal.features.statistics import highest, latest, mean, total

SIGNALS: dict[str, Catalog] = {
    "reverts": {**vews.WVB_WITH_REVERTS, "edits_after_revert": count("returns to a page after being reverted there")},
    "cluebot": {"cluebot_reverts": count("edits that ClueBot NG reverted")},
    "stiki": {"stiki_max": number("highest STiki score"), "stiki_reputation": number("STiki's score for the user")},
    "liftwing": {"liftwing_mean": share("mean Lift Wing score"), "liftwing_max": share("highest Lift Wing score")},
}
FEATURES: Catalog = {name: feature for catalog in SIGNALS.values() for name, feature in catalog.items()}


def measure(account: Account) -> dict[str, float]:
    edits = account.edits
    return {
        **vews.wvb_with_reverts(account),
        "edits_after_revert": sum([pair.follows_revert for pair in account.pairs]),
        "cluebot_reverts": total([edit.by_cluebot for edit in edits]),
        "stiki_max": highest([edit.stiki_score for edit in edits]),
        "stiki_reputation": latest([edit.stiki_reputation for edit in edits]),
        "liftwing_mean": mean([edit.liftwing_score for edit in edits]),
        "liftwing_max": highest([edit.liftwing_score for edit in edits]),
    }
