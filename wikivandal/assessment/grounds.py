"""A verdict's reasons as an administrator would give them: at most three sentences, the strongest first.

What quotes the wiki is left as a gap, which is filled when the sentence is shown. So a hidden text leaves it at once.
sql/views/02_in_words.sql fills the gaps of stored verdicts, and `advice` those of an unsaved change.
"""

from collections.abc import Iterator
from datetime import UTC, datetime

from wikivandal.assessment.state import EditorState
from wikivandal.policy import POLICY

_MOST = 3
_TELLING_SCORE = 0.2

Ground = tuple[float, str]
"""With its strength, on the scale of a probability."""


def grounds_for(state: EditorState, verdict: str, is_spam_like: bool) -> list[str]:
    if verdict == "benign":
        return [_in_favour(state)]
    found = sorted([*_deeds(state, is_spam_like), *_reactions(state)], key=lambda ground: -ground[0])
    sentences = [sentence for _, sentence in found]
    if verdict == "unknown":
        return [*sentences[: _MOST - 1], "That is too little for a flag."] if found else ["Nothing stands out so far."]
    return sentences[:_MOST] or ["The edits are unlike those of the newcomers whom this wiki accepts{deed}."]


def _in_favour(state: EditorState) -> str:
    if state.is_bot:
        return "This is a known bot."
    return "This is a regular, whose work others keep." if state.is_regular else "Trusted editors let the edits stand."


def _deeds(state: EditorState, is_spam_like: bool) -> Iterator[Ground]:
    own = state.conduct
    subject = "The only edit looks" if own.edits == 1 else "The edits look"
    if own.has_turned and own.turned_at:
        day = datetime.fromtimestamp(own.turned_at, UTC).date()
        yield (
            2,
            f"After {own.edits_before_turn:,} ordinary edits, the account began to post adverts on {day}{{targets}}.",
        )
        yield 1.5, "Someone else may have taken it over, so its earlier work is left alone."
    elif is_spam_like and own.worst_link_id and max(state.spam_score, own.worst_link_score) >= _TELLING_SCORE:
        yield max(state.spam_score, own.worst_link_score), f"{subject} like advertising{{targets}}{{hidden}}."
    elif is_spam_like and state.spam_score >= _TELLING_SCORE:
        yield state.spam_score, f"{subject} like the work of a spammer{{deed}}."
    elif own.worst_score >= POLICY.doubted_edit:
        several = f"{own.flagged:,} of {own.scored:,} edits look like vandalism, such as this one"
        one = f"{'The only' if own.edits == 1 else 'One'} edit looks like vandalism"
        yield own.worst_score, f"{several if own.flagged > 1 else one}{{deed}}."
    if state.repeats_spam:
        yield 1.2, "It repeats what was already confirmed or deleted as spam{shared}."
    elif state.has_proven_peer:
        yield 0.7, "An editor whom the wiki knows as a spammer posted the same thing{shared}."
    elif (state.peer_score or 0) >= POLICY.flag_from:
        yield 0.5, "Other suspected editors posted the same thing{shared}."


def _reactions(state: EditorState) -> Iterator[Ground]:
    own = state.conduct

    def some(count: int) -> str:
        return "the edit" if own.edits == 1 else f"{count:,} of the {own.edits:,} edits"

    for count, what in ((own.deleted_as_spam, "spam"), (own.deleted_as_vandalism, "vandalism")):
        if count:
            yield 1.1, f"An administrator deleted {some(count)} as {what}."
    if (reverted := own.rejected - own.deleted_as_spam - own.deleted_as_vandalism) > 0:
        said = "spam" if own.reverted_as_spam > own.reverted_as_vandalism else "vandalism"
        is_accused = bool(own.reverted_as_spam or own.reverted_as_vandalism)
        called = f", and called that {said}" * is_accused
        yield (0.6 + 0.3 * is_accused) * reverted / own.edits, f"Others reverted or deleted {some(reverted)}{called}."
    if own.wiped:
        yield 0.3 * own.wiped / own.edits, f"A regular soon removed the words of {some(own.wiped)}."
