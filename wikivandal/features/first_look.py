"""What the starter edit model made of an account's first edits. It has learnt nothing from this wiki's reverts."""

from wikivandal.features.catalog import Catalog, share
from wikivandal.features.first_edits import Account
from wikivandal.features.statistics import highest, lowest, mean

EDITS_LOOKED_AT = 10

FEATURES: Catalog = {
    "mean_edit_score": share("how much the first edits look like vandalism, on average"),
    "top_edit_score": share("how much the worst of the first edits looks like vandalism"),
    "lowest_edit_score": share("how much the best of the first edits looks like vandalism"),
}


def measure(account: Account) -> dict[str, float]:
    scores = [pair.edit.edit_score for pair in account.pairs[:EDITS_LOOKED_AT]]
    return {"mean_edit_score": mean(scores), "top_edit_score": highest(scores), "lowest_edit_score": lowest(scores)}
