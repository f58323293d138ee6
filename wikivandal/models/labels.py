"""How many labels a model needs. Kept apart, so that finding too few imports no learning library."""

from wikivandal.errors import WikivandalError
from wikivandal.records import Kind

FEWEST_OF_EACH = 40


class TooFewLabelsError(WikivandalError):
    pass


def require_labels(kind: Kind, positives: int, negatives: int) -> None:
    if min(positives, negatives) < FEWEST_OF_EACH:
        what, more = ("edits", "history") if kind is Kind.EDIT else ("accounts", "history, or the block log")
        raise TooFewLabelsError(
            f"Too few labels for the {kind} model: {positives:,} bad and {negatives:,} good {what}, "
            f"where it needs {FEWEST_OF_EACH} of each. Load more {more}."
        )
