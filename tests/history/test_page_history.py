import hashlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wikivandal.history import checkpoint
from wikivandal.history.page_history import Interaction, PageHistory, Step
from wikivandal.records import NOBODY

ANN, BOB, CAT, DAN = 1, 2, 3, 4


def step(rev_id, editor, text, parent=None):
    data = None if text is None else text.encode()
    return Step(rev_id, parent, editor, None if data is None else hashlib.sha1(data).digest(), data)


def walk(*edits):
    history = PageHistory()
    return history, [history.advance(step(number, *edit)) for number, edit in enumerate(edits, 1)]


def test_a_revert_counts_once_for_each_undone_revision_and_gives_ownership_back():
    history, outcomes = walk((ANN, "a b"), (BOB, "x"), (BOB, "y"), (CAT, "a b"))
    assert (outcomes[-1].restored_id, outcomes[-1].undone_ids) == (1, [2, 3])
    assert set(outcomes[-1].interactions) == {Interaction(ANN, restores=1), Interaction(BOB, reverts=2)}
    assert history.ownership.words() == [("a", ANN), ("b", ANN)]


@pytest.mark.parametrize(("between", "is_revert"), [(0, False), (1, True), (15, True), (16, False)])
def test_a_revert_undoes_one_to_fifteen_revisions(between, is_revert):
    _, outcomes = walk((ANN, "a"), *((BOB, f"b{n}") for n in range(between)), (CAT, "a"))
    assert (outcomes[-1].restored_id is not None) == is_revert


def test_nobody_judges_themselves():
    _, outcomes = walk((ANN, "a"), (ANN, "a b"), (ANN, "a"), (ANN, "c"))
    assert [outcome.interactions for outcome in outcomes] == [[]] * 4


def test_hidden_text_is_no_blanking_and_is_charged_to_nobody():
    history, outcomes = walk((ANN, "a b c"), (BOB, None), (BOB, None), (CAT, "a x"))
    assert [(outcome.interactions, outcome.restored_id) for outcome in outcomes] == [([], None)] * 4
    assert history.ownership.words() == [("a", ANN), ("x", NOBODY)]


def test_hidden_text_can_still_be_reverted():
    assert Interaction(BOB, reverts=1) in walk((ANN, "a"), (BOB, None), (CAT, "a"))[1][-1].interactions


def test_a_hidden_editor_is_neither_source_nor_target():
    _, outcomes = walk((ANN, "a"), (NOBODY, "b"), (CAT, "c"))
    assert outcomes[1].interactions == outcomes[2].interactions == []


def test_words_from_before_the_loaded_history_have_no_owner():
    _, outcomes = walk((ANN, "old words", 900), (BOB, "new", 1), (CAT, "other", 2))
    assert [outcome.interactions for outcome in outcomes] == [[], [], [Interaction(BOB, words_replaced=1)]]


@pytest.mark.parametrize("text", ["z", "a"])
def test_nobody_is_charged_with_revisions_that_are_not_loaded(text):
    _, outcomes = walk((ANN, "a"), (BOB, "a b", 1), (DAN, text, 77))
    assert (outcomes[-1].is_attributable, outcomes[-1].interactions) == (False, [])


LINES = ["a long enough line to be remembered", "another long line to be remembered", "a b", "b c a", ""]
texts = st.none() | st.lists(st.sampled_from(LINES), max_size=4).map("\n".join)


@given(st.lists(st.tuples(st.integers(0, 3), texts), min_size=2, max_size=40))
def test_a_checkpoint_after_every_revision_changes_nothing(edits):
    straight, expected = walk(*edits)
    history = PageHistory()
    for number, edit in enumerate(edits, 1):
        assert history.advance(step(number, *edit)) == expected[number - 1]
        history = checkpoint.unpack(checkpoint.pack(history))
    assert history == straight


def test_a_checkpoint_of_another_version_is_ignored():
    packed = checkpoint.pack(PageHistory())
    assert checkpoint.is_readable(packed) and not checkpoint.is_readable(b"\xff" + packed[1:])
