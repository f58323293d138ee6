"""The figures behind a verdict."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import NamedTuple

from wikivandal.assessment.state import EditorState

_WORTH_MENTIONING = 0.1


class Findings(NamedTuple):
    verdict: str
    is_spam_like: bool
    signals_disagree: bool
    silent_years: float
    """0 unless the silence of an IP address counts in its favour."""
    vandal_threshold: float | None


def reasons_for(state: EditorState, found: Findings) -> Iterator[str]:
    own, spam, vandal = state.conduct, state.spam, state.vandal
    if state.is_bot:
        yield "a known bot"
    for count, what in ((own.deleted_as_spam, "spam"), (own.deleted_as_vandalism, "vandalism")):
        if count:
            yield f"edits deleted as {what}: {count}"
    if own.has_turned and own.turned_at:
        day = datetime.fromtimestamp(own.turned_at, UTC).date()
        yield f"turned to adverts on {day}, after {own.edits_before_turn:,} ordinary edits: perhaps it was taken over"
    if state.repeats_spam:
        yield "repeats a contact or a text that was confirmed or deleted as spam"
    elif state.has_proven_peer:
        yield "tied to a known spammer"
    if spam and spam.value >= _WORTH_MENTIONING and (found.is_spam_like or found.verdict != "vandal"):
        yield f"spam score {spam.value:.2f}: {_first_and_speaker(spam.reasons)}"
    if own.flagged:
        yield f"edits that look like vandalism: {own.flagged} of {own.scored}"
    if vandal and found.vandal_threshold and vandal.value >= found.vandal_threshold and not found.is_spam_like:
        yield f"starts like a vandal: {_first_and_speaker(vandal.reasons)}"
    yield from _what_others_did(state)
    if found.silent_years:
        yield f"this IP address last edited {found.silent_years:.0f} years before the wiki's newest edit"
    if found.signals_disagree:
        yield "the signals disagree"


def _what_others_did(state: EditorState) -> Iterator[str]:
    own = state.conduct
    if own.rejected:
        said = {
            "called spam": own.reverted_as_spam,
            "called vandalism": own.reverted_as_vandalism,
            "with a reason that names no abuse": own.reverted_with_reason,
        }
        remarks = "".join(f", {count} {what}" for what, count in said.items() if count)
        yield f"edits rejected by others: {own.rejected} of {own.edits}{remarks}"
    if own.wiped:
        yield f"edits soon removed by hand: {own.wiped}"
    if state.is_reliable:
        yield "in the reliable core"
    elif state.votes_for or state.votes_against:
        yield f"votes in the network: {state.votes_against} against, {state.votes_for} for"


def _first_and_speaker(reasons: str) -> str:
    listed, mark, speaker = reasons.rpartition(" (by ")
    return f"{listed.partition('; ')[0]}{mark}{speaker}" if mark else reasons.partition("; ")[0]
