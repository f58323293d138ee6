"""How many labels a model needs. Kept apart, so that finding too few imports no learning library."""

from wikivandal.errors import NothingToDoError
from wikivandal.records import Kind

FEWEST_OF_EACH = 40
FEWEST_LESSONS = 3
"""Bad examples and patrollers' decisions, from which a wiki improves on its starter."""


class TooFewLabelsError(NothingToDoError):
    pass


def require_labels(kind: Kind, positives: int, negatives: int) -> None:
    """For a model that starts from nothing."""
    if min(positives, negatives) < FEWEST_OF_EACH:
        raise _too_few(kind, positives, negatives, f"{FEWEST_OF_EACH} of each")


def require_lessons(kind: Kind, positives: int, negatives: int, dismissed: int) -> None:
    """For a model on top of the starter."""
    if min(positives + dismissed, negatives) < FEWEST_LESSONS:
        raise _too_few(kind, positives, negatives, f"{FEWEST_LESSONS} good ones, and as many bad or dismissed")


def _too_few(kind: Kind, positives: int, negatives: int, need: str) -> TooFewLabelsError:
    what, more = ("edits", "history") if kind is Kind.EDIT else ("accounts", "history, or the logs")
    return TooFewLabelsError(
        f"Too few labels for the {kind} model: {positives:,} bad and {negatives:,} good {what}, "
        f"where it needs {need}. Load more {more}."
    )
