"""The shipped weights on editors described by hand."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from wikivandal.assessment.conduct import YEAR, Conduct
from wikivandal.assessment.norms import Norms, level_of
from wikivandal.assessment.state import EditorState
from wikivandal.assessment.verdict import judge
from wikivandal.errors import InputError
from wikivandal.models.model import Score
from wikivandal.models.starters import BUILT_IN
from wikivandal.models.verdict import FILE_NAME, Weighing
from wikivandal.records import editor_named

WEIGHING = Weighing.read(BUILT_IN / FILE_NAME)
UNSEEN = {
    **dict.fromkeys(["edits", "standing", "scored", "worst_id"], 1),
    **dict.fromkeys(["charged_share", "years_since", "reverted_newcomers", "reverted_scores", "is_address"], 0),
    "mean_score": 0.1,
    "top_score": 0.1,
    "spam_score": 0.01,
    "accepted_as_bad": 250,
}
REVERTED = {"rejected": 1, "charged_share": 1, "standing": 0, "votes_against": 1}
CRUDE = {"mean_score": 0.95, "top_score": 0.95, "accepted_as_bad": 1}


def judged(*parts, **signals):
    row = UNSEEN | {name: value for part in parts for name, value in part.items()} | signals
    mean, as_bad, now = row.pop("mean_score"), row.pop("accepted_as_bad"), 30 * YEAR
    # Of 500 accepted newcomers, the others scored lowest.
    accepted = {0: 500 - as_bad, max(1, level_of(mean)): as_bad}
    norms = Norms.of(accepted, row.pop("reverted_newcomers"), row.pop("reverted_scores"), now)
    sums = {"weight": 1, "charged_weight": row.pop("charged_share"), "scored_weight": 1, "weighted_scores": mean}
    editor, spam = editor_named("192.0.2.1" if row.pop("is_address") else "Someone"), Score(row.pop("spam_score"), "x")
    last_at, others = (
        now - row.pop("years_since") * YEAR,
        {name: row.pop(name) for name in EditorState._fields & row.keys()},
    )
    return judge(EditorState(editor, Conduct(**row, **sums, last_at=last_at), spam=spam, **others), norms, WEIGHING)


def test_one_revert_accuses_only_together_with_what_was_written():
    assert judged(REVERTED).verdict == judged(REVERTED, reverted_with_reason=1).verdict == "unknown"
    assert judged(REVERTED, CRUDE).verdict == "vandal"


def test_a_silent_revert_says_more_where_reverted_newcomers_are_mostly_vandals():
    doubtful = {"mean_score": 0.6, "top_score": 0.6, "accepted_as_bad": 100}
    busy = {"reverted_newcomers": 1000, "reverted_scores": 850}
    assert judged(REVERTED, doubtful).verdict == "unknown" and judged(REVERTED, doubtful, busy).verdict == "vandal"
    assert judged(REVERTED, doubtful, busy, reverted_with_reason=1).verdict == "unknown"


def test_one_reverted_edit_in_eleven_is_no_vandal():
    bot = judged(REVERTED, edits=11, scored=11, standing=10, charged_share=1 / 11, top_score=0.6)
    assert bot.verdict == "unknown" and bot.probability < 0.1


def test_crude_vandalism_is_flagged_before_any_revert():
    assert judged(mean_score=0.98, top_score=0.98, accepted_as_bad=0).verdict == "vandal"


def test_an_address_is_not_guilty_for_ever_unless_its_damage_stands():
    long_ago = {"is_address": True, "years_since": 9}
    assert (
        judged(REVERTED, CRUDE, long_ago).verdict == "unknown"
        and "9 years" in judged(REVERTED, CRUDE, long_ago).reasons[-1]
    )
    assert (
        judged(REVERTED, CRUDE, years_since=9).verdict
        == judged(REVERTED, CRUDE, long_ago, standing=1).verdict
        == "vandal"
    )


def test_standing_unseen_is_not_approval():
    assert judged().verdict == "unknown" and judged(accepted=1, votes_for=2).verdict == "benign"


def test_a_shared_domain_raises_suspicion_but_does_not_accuse():
    tied = {"has_proven_peer": True, "peer_score": 0.99}
    assert judged().probability < 0.1 < judged(tied).probability and judged(tied).verdict == "unknown"
    assert judged(tied, spam_score=0.1).verdict == "spammer"


def test_a_suspect_gains_nothing_from_hundreds_of_edits():
    prolific = {"edits": 300, "accepted": 300, "is_regular": True, "spam_score": 0.95}
    assert judged(prolific, is_suspect=True).verdict == "spammer"


def test_a_name_alone_makes_no_spammer():
    assert judged(spam_score=0.95).verdict == "spammer" and judged(spam_score=0.95, worst_id=None).verdict == "unknown"


@settings(max_examples=30)
@given(st.floats(0, 1), st.floats(0, 1), st.integers(0, 500), st.booleans(), st.integers(0, 4))
def test_the_points_the_probability_and_the_verdict_agree(spam, score, as_bad, is_reverted, votes):
    signals = {"spam_score": spam, "mean_score": score, "accepted_as_bad": as_bad, "votes_for": votes}
    found = judged(REVERTED if is_reverted else {}, signals)
    assert (found.verdict in ("vandal", "spammer")) == (found.probability >= 0.5) == (found.evidence >= 1)
    assert (found.verdict == "benign") == (found.evidence < -1)
    assert judged(REVERTED, signals).probability >= judged(signals).probability


def test_weights_of_another_version_are_refused(tmp_path):
    (tmp_path / FILE_NAME).write_text('{"spam": {}, "vandal": {}}')
    with pytest.raises(InputError, match="other signals"):
        Weighing.read(tmp_path / FILE_NAME)
