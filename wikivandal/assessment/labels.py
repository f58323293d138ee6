"""What the wiki itself has shown an editor to be, and whom to suspect of spam."""

from typing import NamedTuple

from wikivandal.assessment.conduct import Conduct
from wikivandal.assessment.state import EditorState
from wikivandal.policy import POLICY

_OFFENDERS = {"spam": "spammer", "vandalism": "vandal"}


class Rulings(NamedTuple):
    """What patrollers and administrators have said of an editor."""

    decision: str | None = None
    is_bot: bool = False
    was_blocked: bool = False
    conviction: str | None = None
    """The cause of the first full block for spam or vandalism soon after an early edit, unless it was lifted."""


class Label(NamedTuple):
    label: str
    rule: str


def is_settled(conduct: Conduct, newest: int) -> bool:
    """Whether the history, which ends at `newest`, is long enough to say that the first edits stand."""
    return conduct.first_at is not None and conduct.first_at <= newest - POLICY.settled_days * 86_400


def label_of(own: Conduct, rulings: Rulings, newest: int) -> Label | None:
    """The first rule that applies decides. An editor who meets none is doubtful."""
    if rulings.decision:
        return Label(rulings.decision, "decision")
    if rulings.is_bot:
        return None
    if rulings.conviction:
        return Label(_OFFENDERS[rulings.conviction], "block")
    if not (edits := own.early_edits):
        return None
    if 2 * own.early_deleted_as_spam >= edits:
        return Label("spammer", "deletion")
    if 2 * own.early_deleted_as_vandalism >= edits:
        return Label("vandal", "deletion")
    as_spam, as_vandalism = own.early_reverted_as_spam, own.early_reverted_as_vandalism
    if 2 * own.early_rejected > edits and as_spam + as_vandalism:
        return Label("spammer" if as_spam > as_vandalism else "vandal", "reverts")
    accusations = as_spam + as_vandalism + own.early_deleted_as_spam + own.early_deleted_as_vandalism
    # Standing is no approval where no regular has looked.
    is_accepted = is_settled(own, newest) and 2 * own.early_accepted >= edits and 4 * own.early_undone <= edits
    return Label("benign", "edits stand") if is_accepted and not accusations and not rulings.was_blocked else None


def is_suspect(state: EditorState, label: Label | None, spam_threshold: float | None) -> bool:
    """A spammer by a patroller's word, by the wiki's own labels, by turning, or by the spam model's flag."""
    if label and (label.rule == "decision" or label.label == "spammer"):
        return label.label == "spammer"
    if state.conduct.has_turned and not state.is_bot:
        return True
    # It takes more to doubt a regular, and a name or a habit is not enough to doubt anyone.
    if state.is_bot or spam_threshold is None or not state.conduct.early_written:
        return False
    return state.spam_score >= max(spam_threshold, POLICY.surely_spam * state.is_regular)
