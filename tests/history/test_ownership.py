import pytest
from hypothesis import given
from hypothesis import strategies as st

from wikivandal.history.ownership import Ownership
from wikivandal.history.words import split_words

ANN, BOB, CAT = 1, 2, 3
FIRST = "Rockets burn fuel and throw the exhaust backwards at great speed."
SECOND = "Gunpowder was known in China long before it reached Europe by land."


def after(*edits):
    ownership = Ownership()
    for author, text in edits:
        counts = ownership.edit(text.encode(), author).counts
    return ownership, counts


def owned_by(ownership, author):
    return " ".join(word for word, owner in ownership.words() if owner == author)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("'''Big''' [[red|Dog]], 1,000!", ["big", "red", "dog", "1", "000"]),
        ("火箭是一种 NASA飞行器。", ["火", "箭", "是", "一", "种", "nasa", "飞", "行", "器"]),
        ("हिन्दी भाषा।", ["हिन्दी", "भाषा"]),
        ("Ракета — это\u00a0аппарат", ["ракета", "это", "аппарат"]),
    ],
)
def test_words_in_many_scripts(text, words):
    assert split_words(text.encode()) == words


def test_an_insertion_points_at_the_owner_of_the_word_before():
    ownership, counts = after((ANN, "one two"), (BOB, "one two three"), (CAT, "one two three four five"))
    assert (counts.inserted, counts.deleted, counts.replaced) == ({BOB: 2}, {}, {})
    assert owned_by(ownership, CAT) == "four five"


def test_a_new_first_line_points_at_the_owner_of_the_word_after():
    assert after((ANN, "{|\none two"), (BOB, "zero\n{|\none two"))[1].inserted == {ANN: 1}


def test_lost_words_count_against_each_owner():
    _, counts = after((ANN, "a b c d"), (BOB, "a b c x y d"), (CAT, "a z d"))
    assert (counts.replaced, counts.deleted, counts.inserted) == ({ANN: 1}, {ANN: 1, BOB: 2}, {})


def test_one_character_changes_hands_in_unspaced_text():
    ownership, counts = after((ANN, "火箭是一种飞行器"), (BOB, "火箭是两种飞行器"))
    assert (owned_by(ownership, BOB), counts.replaced) == ("两", {ANN: 1})


@pytest.mark.parametrize("joint", ["\n\n", " "])
def test_moved_text_keeps_its_owner(joint):
    ownership, counts = after((ANN, FIRST), (BOB, FIRST + joint + SECOND), (CAT, SECOND + joint + FIRST))
    assert owned_by(ownership, BOB) == SECOND.lower().rstrip(".")
    assert not (owned_by(ownership, CAT) or counts.inserted or counts.deleted or counts.replaced)


def test_a_paragraph_moved_and_edited_at_once_gives_up_only_the_edit():
    middle = "\nA heading that stays\nand a line that stays too\n"
    ownership, _ = after((ANN, FIRST + middle + SECOND), (BOB, SECOND + middle + FIRST.replace(" at ", " with ")))
    assert owned_by(ownership, BOB) == "with great speed"


def test_a_line_that_comes_back_later_returns_to_its_owner():
    ownership, _ = after((ANN, FIRST), (BOB, ""), (CAT, FIRST + "\nnew"))
    assert owned_by(ownership, CAT) == "new"


def test_unrelated_text_does_not_inherit_a_chance_word():
    old, new = (
        " ".join([*(f"{mark}{n}" for n in range(12)), "the", *(f"{n}{mark}" for n in range(12))]) for mark in "ab"
    )
    assert owned_by(after((ANN, old), (BOB, new))[0], ANN) == ""


def test_a_change_too_large_for_an_exact_diff_still_keeps_owners():
    words = [f"w{n}" for n in range(30_000)]
    ownership, _ = after((ANN, " ".join(words)), (BOB, " ".join(["start", *words, "end"])))
    assert owned_by(ownership, BOB) == "start end"


texts = st.lists(st.sampled_from([*"abcdefg", "\n", "\n\n", "|", FIRST]), max_size=30).map(" ".join)


@given(st.lists(texts, min_size=2, max_size=6))
def test_every_word_has_one_owner_and_the_counts_add_up(versions):
    ownership, size = Ownership(), 0
    for author, text in enumerate(versions, 1):
        had_history = bool(ownership.lines or ownership.removed)
        counts = ownership.edit(text.encode(), author).counts
        words = split_words(text.encode())
        assert [word for word, _ in ownership.words()] == words
        assert not had_history or size + sum(counts.inserted.values()) - sum(counts.deleted.values()) == len(words)
        size = len(words)
