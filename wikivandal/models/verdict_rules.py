"""From the weighed signals to a verdict and its reasons. docs/verdicts.md explains the rules."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from wikivandal.models import verdict

_FLAG_FROM = 0.5
_BENIGN_BELOW = 0.02
_SPAM_LIKE = 0.4
_SPAM_LIKE_WITHOUT_LINKS = 0.8
_DOUBTED_MEAN, _DOUBTED_TOP = 0.3, 0.9
_DOUBTED_FLAGGED_SHARE = 0.25
_SPAM_LIKE_IN_A_CAMPAIGN = 0.05
_MOST_BY_COMPANY = 0.45
_WORTH_MENTIONING = 0.1
_DISAGREEING_ODDS = 1.0

# No public data has a spammed wiki's deletions or decisions, so these log-odds are set rather than learnt.
_ALL_DELETED = 12.0
_PROVEN_PEER = 3.0
_YEARS_OF_AN_ADDRESS = 5
# The mean edit score of reverted newcomers on the wikis that the weights were learnt from.
_USUAL_REVERTED_SCORE = 0.4
_IMAGINED_REVERTED = 20


def judge(signals: pd.DataFrame, weighing: verdict.Weighing) -> pd.DataFrame:
    """The columns of store.editor_verdicts, as Python objects."""
    numbers = verdict.numbers(signals)
    # A suspect's many edits vouch for nothing.
    numbers.loc[numbers["is_suspect"] > 0, "is_regular"] = 0
    numbers.loc[(numbers["is_suspect"] > 0) & signals["is_regular"].astype(bool), "accepted"] = 0
    known, found = numbers.fillna(0), verdict.terms(numbers)
    edits = known["edits"].clip(lower=1)
    as_spam, as_vandal = (verdict.parts(weights, found) for weights in (weighing.spam, weighing.vandal))
    as_spam["deleted"] = _ALL_DELETED * known["deleted_as_spam"] / edits
    as_spam["proven_peer"] = _PROVEN_PEER * known["has_proven_peer"]
    as_vandal["deleted"] = _ALL_DELETED * known["deleted_as_vandalism"] / edits
    as_vandal["telling_reverts"] = _telling_reverts(known)

    is_spam_like = _is_spam_like(known)
    # The company that an editor keeps can raise suspicion, but cannot alone make a flag.
    ceiling = np.select([is_spam_like, known["has_proven_peer"] > 0], [1, _MOST_BY_COMPANY], 0)
    spam_chance = expit(as_spam.sum(axis=1)).clip(upper=ceiling)
    # An address whose damage is long gone has probably passed to someone else.
    is_fading = (known["is_address"] > 0) & (known["standing"] == 0) & ~is_spam_like
    faded_years = (known["years_since"] - _YEARS_OF_AN_ADDRESS).clip(lower=0).where(is_fading, 0)
    probability = np.maximum(spam_chance, expit(as_vandal.sum(axis=1)) * 0.5**faded_years)

    is_trusted = (known["is_bot"] > 0) | ((known["is_reliable"] > 0) & (known["is_regular"] > 0))
    probability = probability.mask(is_trusted, probability.clip(upper=_BENIGN_BELOW / 2))
    # Standing is not approval: someone must have vouched.
    is_vouched = (known["is_regular"] + known["is_reliable"] > 0) | (known["votes_for"] > known["votes_against"])
    is_doubted = (known["charged_share"] >= 0.5) | (known["spam_score"] >= _SPAM_LIKE)
    is_doubted |= known["flagged"] >= _DOUBTED_FLAGGED_SHARE * edits
    is_doubted |= (known["is_regular"] == 0) & (
        (known["mean_score"] >= _DOUBTED_MEAN) | (known["top_score"] >= _DOUBTED_TOP)
    )
    is_benign = is_trusted | (is_vouched & ~is_doubted & (probability < _BENIGN_BELOW))
    is_flagged = probability >= _FLAG_FROM
    # On the scale of points, a flag starts at 1 and benign at -1.
    points = 1 + 2 * (logit(probability.clip(1e-9, 1 - 1e-9)) - logit(_FLAG_FROM)) / -logit(_BENIGN_BELOW)
    weighed = pd.concat([as_spam[is_spam_like], as_vandal[~is_spam_like]]).drop(columns="intercept").sort_index()
    is_split = (weighed.max(axis=1) >= 2 * _DISAGREEING_ODDS) & (weighed.min(axis=1) <= -_DISAGREEING_ODDS)

    judged = signals.assign(
        verdict=np.select(
            [is_flagged & is_spam_like, is_flagged, is_benign], ["spammer", "vandal", "benign"], "unknown"
        ),
        probability=probability.round(6),
        evidence=np.floor(100 * points.where(is_benign, points.clip(lower=-1))) / 100,
        signals_disagree=is_split,
        has_faded=faded_years > 0,
        is_spam_like=is_spam_like,
    )
    rows = list(judged.itertuples())
    return judged.assign(
        reasons=["; ".join(_reasons(row)) for row in rows],
        telling_id=pd.Series(list(map(_telling_edit, rows)), judged.index, object),
        top_edit_score=signals["top_score"],
        rejected_edits=known["rejected"].astype(int),
        flagged_edits=signals["flagged"],
    )


def _telling_reverts(known: pd.DataFrame) -> pd.Series:
    """Where reverted newcomers look worse than usual, a revert without a reason raises the odds by as much."""
    scores = known["reverted_scores"] + _IMAGINED_REVERTED * _USUAL_REVERTED_SCORE
    shift = logit(scores / (known["reverted_newcomers"] + _IMAGINED_REVERTED)) - logit(_USUAL_REVERTED_SCORE)
    unexplained = 1 - known["reverted_with_reason"] / known["rejected"].clip(lower=1)
    return shift.clip(lower=0) * known["charged_share"] * unexplained * (1 - known["is_regular"])


def _is_spam_like(known: pd.DataFrame) -> pd.Series:
    """Whether an offender would be a spammer rather than a vandal."""
    called_spam = known["reverted_as_spam"] + known["deleted_as_spam"]
    called_vandalism = known["reverted_as_vandalism"] + known["deleted_as_vandalism"]
    has_bad_peer = (known["peer_score"] >= _FLAG_FROM) | (known["has_proven_peer"] > 0)
    in_campaign = has_bad_peer & (known["spam_score"] >= _SPAM_LIKE_IN_A_CAMPAIGN)
    least = np.where(known["worst_link_id"] > 0, _SPAM_LIKE, _SPAM_LIKE_WITHOUT_LINKS)
    looks_so = (known["spam_score"] >= least) | in_campaign
    # A name or a habit accuses nobody.
    looks_so &= known["worst_id"] > 0
    # Gibberish that wrecks a page is more often a person's than a bot's.
    only_wrecks = (known["worst_link_id"] == 0) & (called_vandalism + known["destructive"] > 0) & ~in_campaign
    return (called_spam > called_vandalism) | (looks_so & ~only_wrecks)


def _telling_edit(row: Any) -> int | None:
    if row.verdict == "benign" or (row.probability < _WORTH_MENTIONING and not row.has_faded):
        return None
    rev_id = (row.is_spam_like and row.worst_link_id) or row.worst_id
    return rev_id and int(rev_id)


def _reasons(row: Any) -> Iterator[str]:
    if row.is_bot:
        yield "a known bot"
    for count, what in ((row.deleted_as_spam, "spam"), (row.deleted_as_vandalism, "vandalism")):
        if count:
            yield f"edits deleted as {what}: {count}"
    if row.has_proven_peer:
        yield "tied to a confirmed spammer"
    if (row.spam_score or 0) >= _WORTH_MENTIONING and (row.is_spam_like or row.verdict != "vandal"):
        yield f"spam score {row.spam_score:.2f}: {_first_and_speaker(row.as_spammer)}"
    if row.flagged:
        yield f"edits that look like vandalism: {row.flagged} of {row.scored}"
    if row.as_vandal and not row.is_spam_like:
        yield f"starts like a vandal: {_first_and_speaker(row.as_vandal)}"
    yield from _what_others_did(row)
    if row.has_faded:
        yield f"this address last edited {row.years_since:.0f} years before the wiki's newest edit"
    if row.signals_disagree:
        yield "the signals disagree"


def _what_others_did(row: Any) -> Iterator[str]:
    if row.rejected:
        said = {
            "called spam": row.reverted_as_spam,
            "called vandalism": row.reverted_as_vandalism,
            "with a reason that names no abuse": row.reverted_with_reason,
        }
        remarks = "".join(f", {count} {what}" for what, count in said.items() if count)
        yield f"edits rejected by others: {row.rejected} of {row.edits}{remarks}"
    if row.wiped:
        yield f"edits soon removed by hand: {row.wiped}"
    if row.is_reliable:
        yield "in the reliable core"
    elif row.votes_for or row.votes_against:
        yield f"judges: {row.votes_against} against, {row.votes_for} for"
    elif not row.rejected:
        yield "no judge has dealt with this editor"


def _first_and_speaker(reasons: str) -> str:
    listed, mark, speaker = reasons.rpartition(" (by ")
    return f"{listed.partition('; ')[0]}{mark}{speaker}" if mark else reasons.partition("; ")[0]
