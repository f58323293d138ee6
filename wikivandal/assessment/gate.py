"""From a change's scores to the gate's answer. The live gate and its preview both ask here."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from wikivandal.policy import ACTIONS, POLICY, Action

HOLDING: tuple[Action, ...] = ("challenge", "refuse")
"""The answers that keep a change from being saved at once."""


class Signals(NamedTuple):
    spam: float
    vandalism: float
    is_regular: bool
    pointers: Sequence[str]
    """The domains and contacts that the change adds."""
    decision: str | None = None
    gravity: float = 1
    """How much `vandalism` counts where the change is made."""


def is_routine(is_regular: bool, vandalism: float) -> bool:
    """A regular's ordinary edit passes, whatever else is thought of its author."""
    return is_regular and vandalism < POLICY.blatant_advert


def answer(signals: Signals, refused: Collection[str] | None, strongest: Action) -> Action:
    """`refused` holds the pointers of the editor's recently refused tries. It is None if there were no such tries."""
    return min(_deserved(signals, refused), strongest, key=ACTIONS.index)


def _deserved(signals: Signals, refused: Collection[str] | None) -> Action:
    if signals.decision:
        return dict(POLICY.gate_decisions)[signals.decision]
    if is_routine(signals.is_regular, signals.vandalism):
        return "pass"
    action = _by_scores(signals)
    if refused is not None:
        action = "refuse" if action in HOLDING or not set(refused).isdisjoint(signals.pointers) else "challenge"
    # A harmless try is only challenged, so that someone who is suspected by mistake can still ask for help.
    is_harmless = not signals.pointers and signals.vandalism < POLICY.doubted_edit
    return "challenge" if action == "refuse" and is_harmless else action


def _by_scores(signals: Signals) -> Action:
    damage = signals.vandalism * signals.gravity
    for action, spam, vandalism in POLICY.gate_levels:
        if (spam is not None and signals.spam >= spam) or (vandalism is not None and damage >= vandalism):
            return action
    return "pass"
