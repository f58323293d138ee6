"""The fast ways to split and spell give what the plain ways give."""

import re
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from wikivandal.features.text_change import changed_lines
from wikivandal.history import words
from wikivandal.history.lines import LineSplitter
from wikivandal.history.links import added_links
from wikivandal.history.titles import distinct_titles, normalize_title


def test_each_revision_has_the_lines_of_a_plain_split():
    random, splitter = Random(0), LineSplitter()
    text = bytes(random.choices(b"aaab\n", k=15_000))
    for _ in range(400):
        start = random.choice([0, len(text), random.randrange(len(text) + 1)])
        added = bytes(random.choices(b"ab\n\n", k=random.choice([0, 1, 2, 9, 3000])))
        text = text[:start] + added + text[start + random.choice([0, 0, 1, 2, 9, 3000]) :]
        assert splitter.split(text) == [line for line in text.split(b"\n") if line]


@given(st.text("aZ1 ,_\x1cÉéΣσİ—«\xa0\u2003\u1680東ก।Ⓐ") | st.text())
def test_words_are_those_that_the_pattern_finds(text):
    plain = re.sub(r"[^0-9a-z\x80-\U0010ffff]", " ", text.lower())
    assert words.split_words(text.encode()) == words._WORD.findall(plain)


@given(st.lists(st.text("aBßé#_ \u0301\xa0", max_size=4) | st.text("abя", max_size=3), max_size=4))
def test_titles_are_spelt_together_as_they_are_alone(titles):
    assert distinct_titles(titles) == sorted(set(map(normalize_title, titles)) - {""})


def test_an_address_is_new_by_its_scheme_too_and_needs_one():
    old = b"http://a.example/1 [//b.example]"
    new = b"HTTPS://a.example/1 [//b.example] [//www.c.example x] ftp://d.example //e.example"
    assert added_links([new], [old], ()).domains == ["a.example", "c.example"]


@given(*[st.lists(st.sampled_from([b"a", b"b", b"c", b""]), max_size=9)] * 2)
def test_changed_lines_are_those_without_a_partner_among_the_first_of_the_other_text(old, new):
    def unmatched(lines, others):
        left = [line for n, line in enumerate(lines) if lines[: n + 1].count(line) > others.count(line)]
        return b"\n".join(left).decode()

    old, new = [b"x", *old, b"y"], [b"z", *new, b"w"]
    assert changed_lines(b"\n".join(old), b"\n".join(new)) == (unmatched(old, new), unmatched(new, old))
