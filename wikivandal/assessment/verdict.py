"""From the signals on an editor to a verdict. docs/contributor/verdicts.md explains the rules."""

import math
from dataclasses import replace
from typing import NamedTuple

from wikivandal.assessment.conduct import YEAR
from wikivandal.assessment.grounds import grounds_for
from wikivandal.assessment.norms import Norms, logit
from wikivandal.assessment.reasons import Findings, reasons_for
from wikivandal.assessment.state import EditorState
from wikivandal.models.verdict import Weighing, Weights
from wikivandal.policy import POLICY

VERSION = 3
"""Raised when the same signals give another verdict or other reasons."""

_SUREST = 0.998
_RAREST = 1 / 650
# So many imagined newcomers stand in for the accepted ones that a young wiki lacks.
_IMAGINED_NEWCOMERS = 30
_MOST_LOCAL_RARITY = 0.1
_DOUBTED_FLAGGED_SHARE = 0.25
_MOST_BY_COMPANY = 0.45
_WORTH_SHOWING = 0.1
_LINK_AS_VANDALISM = 0.5
_DISAGREEING_ODDS = 1.0
# No public data has a spammed wiki's deletions or decisions, so these log-odds are set rather than learnt.
_ALL_DELETED = 12.0
_PROVEN_PEER = 3.0
_REPEATS_SPAM = 4.0
_DOUBT_AFTER_AN_ADVERT = 0.4


class Verdict(NamedTuple):
    verdict: str
    probability: float
    spam_probability: float
    evidence: float
    signals_disagree: bool
    reasons: list[str]
    telling_id: int | None
    """The edit to show with the reasons."""
    grounds: list[str]


def judge(state: EditorState, norms: Norms, weighing: Weighing, vandal_threshold: float | None = None) -> Verdict:
    if state.is_suspect and state.is_regular:
        # A suspect's many edits vouch for nothing.
        state = state._replace(is_regular=False, conduct=replace(state.conduct, accepted=0))
    own, is_spam_like = state.conduct, _is_spam_like(state)
    as_spammer, as_vandal = _parts(state, norms, weighing)
    # The company that an editor keeps can raise suspicion, but cannot alone make a flag.
    ceiling = 1 if is_spam_like else _MOST_BY_COMPANY * state.has_proven_peer
    spam_chance = min(ceiling, _chance(weighing.spam, as_spammer))
    if own.has_turned:
        # What others thought of the account before says nothing of whoever holds it now.
        spam_chance = max(spam_chance, 1 - _DOUBT_AFTER_AN_ADVERT**own.adverts)
    # An address whose damage is long gone has probably passed to someone else.
    is_fading = state.is_address and not own.standing and not is_spam_like
    silent_years = (norms.newest - own.last_at) / YEAR if is_fading and own.last_at else 0
    faded_years = max(0, silent_years - POLICY.address_years)
    probability = max(spam_chance, _chance(weighing.vandal, as_vandal) * 0.5**faded_years)
    if state.is_trusted:
        probability = min(probability, POLICY.benign_below / 2)

    is_benign = state.is_trusted or (
        probability < POLICY.benign_below and _is_vouched(state) and not _is_doubted(state)
    )
    if probability >= POLICY.flag_from:
        name = "spammer" if is_spam_like else "vandal"
    else:
        name = "benign" if is_benign else "unknown"
    # On the scale of points, a flag starts at 1 and benign at -1.
    points = 1 + 2 * (logit(probability) - logit(POLICY.flag_from)) / -logit(POLICY.benign_below)
    weighed = as_spammer if is_spam_like else as_vandal
    is_split = max(weighed) >= 2 * _DISAGREEING_ODDS and min(weighed) <= -_DISAGREEING_ODDS
    is_shown = name != "benign" and (probability >= _WORTH_SHOWING or faded_years > 0)
    findings = Findings(name, is_spam_like, is_split, silent_years if faded_years else 0, vandal_threshold)
    return Verdict(
        name,
        round(probability, 6),
        round(min(spam_chance, probability), 6),
        math.floor(100 * (points if is_benign else max(points, -1))) / 100,
        is_split,
        list(reasons_for(state, findings)),
        ((is_spam_like and own.worst_link_id) or own.worst_id) if is_shown else None,
        grounds_for(state, name, is_spam_like),
    )


def terms(state: EditorState, norms: Norms) -> dict[str, float]:
    """What the weights apply to. Each is 0 where its signal is missing, and speaks against the editor above 0."""
    own = state.conduct
    edits, charged, blatancy = max(1, own.edits), own.charged_share, _above(own.top_score, POLICY.blatant_edit)
    # Whether a link belongs on its page is for the spam model to say, which knows the page's custom.
    rudeness = (
        _LINK_AS_VANDALISM if own.worst_link_id and own.worst_link_id == own.worst_id and not own.destructive else 1
    )
    return {
        "spam_model": _above(state.spam_score, POLICY.spam_like_in_a_campaign),
        "advert": _above(own.worst_link_score, POLICY.doubted_edit) / math.sqrt(edits),
        "vandal_model": _above(state.vandal and state.vandal.value, POLICY.ordinary_edit),
        "campaign": _above(state.peer_score, POLICY.campaign_seed),
        "unusual_edits": rudeness * _unusualness(own.mean_score, norms),
        "worst_edit": rudeness * blatancy / math.sqrt(edits),
        "rejected_worst": min(blatancy, 2) * (charged > 0 and not state.is_regular),
        "destructive": own.destructive / edits,
        "rejected": charged,
        "rejected_often": charged * math.log(min(edits, 10)),
        "called_spam": own.reverted_as_spam / edits,
        "called_abuse": (own.reverted_as_spam + own.reverted_as_vandalism) / edits,
        "explained": -own.reverted_with_reason / edits,
        "wiped": own.wiped / edits,
        "accepted": -math.log1p(own.accepted),
        "judges": math.tanh((state.votes_against - state.votes_for) / 2),
        "regular": -state.is_regular,
    }


def _parts(state: EditorState, norms: Norms, weighing: Weighing) -> tuple[list[float], list[float]]:
    """Each signal's part in the log-odds of a spammer, and in those of a vandal."""
    own, found, edits = state.conduct, terms(state, norms), max(1, state.conduct.edits)
    as_spammer, as_vandal = (
        [weight * found[name] for name, weight in weights.items() if name != "intercept"]
        for weights in (weighing.spam, weighing.vandal)
    )
    # Where reverted newcomers look worse than usual, a revert without a reason raises the odds by as much.
    unexplained = own.charged_share * (1 - own.reverted_with_reason / max(1, own.rejected)) * (not state.is_regular)
    ties = _PROVEN_PEER * state.has_proven_peer + _REPEATS_SPAM * state.repeats_spam
    return (
        [*as_spammer, _ALL_DELETED * own.deleted_as_spam / edits, ties],
        [*as_vandal, _ALL_DELETED * own.deleted_as_vandalism / edits, norms.revert_shift * unexplained],
    )


def _chance(weights: Weights, parts: list[float]) -> float:
    return (1 + math.tanh((weights["intercept"] + sum(parts)) / 2)) / 2


def _above(score: float | None, level: float) -> float:
    return logit(min(score, _SUREST)) - logit(level) if score and score > level else 0


def _unusualness(mean_score: float | None, norms: Norms) -> float:
    if mean_score is None:
        return 0
    usual_share = (1 - mean_score) ** 2
    as_bad = norms.accepted_as_bad(mean_score) + _IMAGINED_NEWCOMERS * usual_share
    share = as_bad / (norms.accepted + _IMAGINED_NEWCOMERS)
    # Among thousands of spotless newcomers a middling score is rare, and is still only middling.
    return -math.log(max(_RAREST, _MOST_LOCAL_RARITY * usual_share, share))


def _is_spam_like(state: EditorState) -> bool:
    """Whether an offender would be a spammer rather than a vandal."""
    own, score = state.conduct, state.spam_score
    called_spam = own.reverted_as_spam + own.deleted_as_spam
    called_vandalism = own.reverted_as_vandalism + own.deleted_as_vandalism
    if called_spam > called_vandalism or own.has_turned or state.repeats_spam:
        return True
    # A name or a habit accuses nobody.
    if own.worst_id is None:
        return False
    has_bad_peer = state.has_proven_peer or (state.peer_score or 0) >= POLICY.flag_from
    if has_bad_peer and score >= POLICY.spam_like_in_a_campaign:
        return True
    if own.worst_link_id is not None:
        return score >= POLICY.spam_like
    # Gibberish that wrecks a page is more often a person's than a bot's.
    return score >= POLICY.spam_like_without_links and not (called_vandalism or own.destructive)


def _is_vouched(state: EditorState) -> bool:
    """Standing is not approval."""
    return state.is_regular or state.is_reliable or state.votes_for > state.votes_against


def _is_doubted(state: EditorState) -> bool:
    own = state.conduct
    looks_bad = (own.mean_score or 0) >= POLICY.doubted_edit or (own.top_score or 0) >= POLICY.blatant_edit
    return (
        own.charged_share >= 0.5
        or state.spam_score >= POLICY.spam_like
        or own.flagged >= _DOUBTED_FLAGGED_SHARE * max(1, own.edits)
        or (looks_bad and not state.is_regular)
    )
