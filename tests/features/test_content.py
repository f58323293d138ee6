import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wikivandal.features import content
from wikivandal.features.domains import registered_domain
from wikivandal.features.edits import read_change
from wikivandal.features.text_change import ChangeReader
from wikivandal.features.word_lists import WordLists
from wikivandal.profiles import load_profiles

LISTS = WordLists(load_profiles(None).for_wiki("en").words)
PAGE = "The mill was built in 1848 beside the river.\n== History ==\nIt burnt down twice, and was rebuilt each time.\n"


def measure(old, new):
    return read_change(ChangeReader(LISTS), old.encode(), new.encode(), "")


def values(old, new):
    return dict(zip(content.FEATURES, measure(old, new)[1].values, strict=True))


@pytest.mark.parametrize(
    ("host", "domain"),
    [
        ("Shop.Example.co.uk", "example.co.uk"),
        ("a.b.example.com.", "example.com"),
        ("someone.blogspot.com", "someone.blogspot.com"),
        ("192.0.2.1", "192.0.2.1"),
        ("co.uk", "co.uk"),
    ],
)
def test_domains_follow_the_public_suffix_list(host, domain):
    assert registered_domain(host) == domain


def test_a_link_laid_over_words_of_a_sentence():
    found = values(PAGE, PAGE.replace("built in", "[http://loans.example.com/built built] in"))
    named = ("links_added", "link_in_sentence", "label_was_text", "label_in_address", "link_swapped", "hidden_markup")
    assert [found[name] for name in named] == [1, 1, 1, 1, 0, 0]


def test_a_swapped_link_and_one_that_only_moved():
    old = "See [http://museum.org/mill the museum].\nEnd"
    assert values(old, old.replace("museum.org", "casino.net"))["link_swapped"] == 1
    moved = values(old, "See it.\nEnd [http://museum.org/mill the museum]")
    assert moved["links_added"] == moved["links_removed"] == 0 and math.isnan(moved["link_swapped"])


def test_the_marks_of_bots():
    assert values("", "I enjoy wɑtching mоvies frоm home")["mixed_scripts"] == 3
    assert values("", '<a href="http://x.com">x</a> [url=http://y.com]y[/url]')["foreign_link_markup"] == 2
    assert values("", "Call +1-888-555-0199 or 1 (800) 555 0100, since 2001-02-03")["phone_numbers"] == 2
    mangled = values("Use C++ here && there\nMore", "Use C   here")
    assert mangled["drops_plus_signs"] == mangled["cuts_at_ampersand"] == 1
    assert values("Keep this. Drop C++", "Keep this.")["drops_plus_signs"] == 0
    assert measure("", '<p style="line-height:1px; width: 300px">x</p>')[1].hiding is None
    assert measure("", '<p style="DISPLAY: none">x</p>')[1].hiding == "display:none"


@pytest.mark.parametrize(
    ("new", "deed"),
    [
        (PAGE.replace("1848", "1948"), 'changes the number "1848" to "1948"'),
        (PAGE.replace("river.", "river. Tom's   great!"), 'adds "Tom\'s great!"'),
        (PAGE.partition("==")[0], 'removes the section "History"'),
        (PAGE.replace(" twice", ""), 'removes "twice"'),
        ("", "blanks the page of 107 bytes"),
        ("lol", 'replaces the page with "lol"'),
    ],
)
def test_the_deed_is_shown(new, deed):
    assert measure(PAGE, new)[0].deed == deed


def test_a_line_that_only_starts_like_a_heading_is_no_section():
    assert measure(f"={' ' * 200_000}x\n{PAGE}", PAGE)[0].deed == 'removes "="'


PIECES = st.lists(
    st.sampled_from(["http://", "a.b", "[", "]", " ", "\n", "=", "+", "&", "\0", "東", "style", "x" * 90])
)


@given(PIECES, PIECES)
def test_any_change_is_measured_and_its_deed_is_one_short_line(old, new):
    measured, written = measure("".join(old), "".join(new))
    assert len(measured.deed) < 200 and not {"\n", "\0"} & set(measured.deed)
    assert bool(written.domains) == (written.values[0] > 0) and all(0 <= term < 2**31 for term in written.terms)
