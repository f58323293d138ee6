import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wikivandal.features import edit_context, mola_velasco
from wikivandal.features.edits import TEXT_FEATURES, read_change
from wikivandal.features.text_change import ChangeReader, tokenize
from wikivandal.features.word_lists import WordLists
from wikivandal.profiles import load_profiles
from wikivandal.records import editor_named

LISTS = WordLists(load_profiles(None).for_wiki("en").words)


def measured(old, new, lists=LISTS):
    values = read_change(ChangeReader(lists), old.encode(), new.encode(), "")[0].values
    return dict(zip(TEXT_FEATURES, np.frombuffer(values, "<f4").tolist(), strict=True))


def test_the_papers_tokens():
    assert " ".join(tokenize("[[a|b]] {{c}}, d-e? [f] «東京»")) == "[[ a | b ]] {{ c }} , d-e ? [ f ] « 東 京 »"


@given(st.text("[]{}.|«’ \n\xa0aбZ-<", min_size=60))
def test_a_long_text_has_the_tokens_that_the_pattern_finds(text):
    assert [*tokenize(text), "東"] == tokenize(f"{text}東")


def test_the_papers_28_features_worked_out_by_hand():
    assert len(mola_velasco.PAPER_FEATURES) == 28
    found = measured("A stupid cat .\nEnd", "A stupid cat is STUPID you 111 ! .\nEnd")
    expected = {
        "upper_to_lower": 7 / 6,
        "upper_to_all": 7 / 12,
        "digit_ratio": 4 / 16,
        "non_alphanumeric_ratio": 2 / 16,
        "character_diversity": 15 ** (1 / 13),
        "size_increment": 20,
        "size_ratio": 39 / 19,
        "average_term_frequency": (1 + 2 + 1 + 1 + 1) / 10 / 5,
        "longest_word": 6,
        "longest_character_sequence": 3,
        "vulgar_frequency": 1 / 5,
        "vulgar_impact": 1 / 2,
        "pronoun_frequency": 1 / 5,
        "pronoun_impact": 1,
        "all_frequency": 2 / 5,
        "all_impact": 2 / 2,
        **{f"{name}_{kind}": 0 for name in ("biased", "sex", "bad", "good") for kind in ("frequency", "impact")},
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected)
    assert measured("", "ee")["character_distribution"] == pytest.approx(math.log(100.35 / 12.7), abs=0.01)
    assert measured("", "aaaaaa")["compressibility"] == 6 / 3


@pytest.mark.parametrize(
    ("old", "new", "name", "value"),
    [
        ("see [[Cat]] now", "see [[Cat now", "markup_damage", 1),
        ("born 1950 here", "born 195000 here", "number_jump", 2),
        ("the assembly met", "the assemblyyy met", "glued", 2),
        ("a", "a http://b.org", "urls_added", 1),
        ("a", "a looooool", "bad_frequency", 1),
        ("one\ntwo\nthree", "three\none\ntwo", "tokens_added", 0),
    ],
)
def test_shape(old, new, name, value):
    assert measured(old, new)[name] == value


def test_a_language_without_lists_has_no_made_up_values():
    found = measured("", "мир", WordLists(load_profiles(None).for_wiki("bg").words))
    assert math.isnan(found["character_distribution"]) and found["vulgar_frequency"] == 0


@given(st.lists(st.lists(st.sampled_from(["a", "you ", "É", "\n", " ", "[[", "東", "\0"]), max_size=14), max_size=7))
def test_an_edit_measures_the_same_whatever_was_read_before(pieces):
    texts, reader = ["".join(each).encode() for each in pieces], ChangeReader(LISTS)
    edits = list(pairwise(texts))
    for old, new in [*edits, *reversed(edits)]:
        assert repr(read_change(reader, old, new, "")) == repr(read_change(ChangeReader(LISTS), old, new, ""))


def test_anonymous_means_an_address_or_a_temporary_account():
    editors = ["192.0.2.1", "2001:db8::1", "~2025-12345-67", "NA", None, "imported>NA"]
    edits = [
        edit_context.Circumstances(name and editor_named(name), comment, "T")
        for name, comment in zip(editors, ["/* A */ hi", "", "←Blanked", None, "", None], strict=True)
    ]
    rows = np.array([edit_context.measure(edit, LISTS) for edit in edits], float)
    found = dict(zip(edit_context.FEATURES, rows.T, strict=True))
    np.testing.assert_array_equal(found["anonymous"], [1, 1, 1, 0, np.nan, 0])
    np.testing.assert_array_equal(found["typed_summary"], [2, 0, 0, np.nan, 0, np.nan])
    np.testing.assert_array_equal(rows[3], rows[5])
