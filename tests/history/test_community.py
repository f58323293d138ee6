import hashlib
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.shared_data import shared
from wikivandal.history.barnstars import award_signers
from wikivandal.history.customs import Customs
from wikivandal.history.elections import read_votes
from wikivandal.history.links import added_links
from wikivandal.history.page_history import PageHistory, Step
from wikivandal.profiles import Profiles
from wikivandal.records import Page, editor_id

ENGLISH = Profiles().for_wiki("en").community
USERS = {"user", "user talk"}


def sign(name):
    return f"[[User:{name}|<b>x</b>]] ([[User talk:{name}#top|talk]]) 10:00, 1 May 2020 (UTC)"


def votes(text, subpage="Cand"):
    return {(voter, candidate): vote for voter, candidate, vote in read_votes(subpage, text, ENGLISH, USERS)}


@pytest.mark.parametrize("heading", ["====={}=====", "'''{}'''", ";{}", "== '''{}''' (12) =="])
def test_each_style_of_heading_inside_a_box(heading):
    sections = [f"{heading.format(name)}\n# Hm. {sign(name)}" for name in ("Support", "Oppose", "Neutral", "Comments")]
    text = f'<div class="boilerplate">\n# Question. {sign("Asker")}\n' + "\n".join(sections) + "\n</div>"
    assert votes(text) == {("Support", "Cand"): 1, ("Oppose", "Cand"): -1, ("Neutral", "Cand"): 0}


@pytest.mark.parametrize(
    ("lines", "voters"),
    [
        (f"# Per [[User:Other|Other]]. {sign('A')} Agreed! {sign('B')}", ["A"]),
        (f"# Yes {sign('A')}\n#: Why? {sign('B')}\n#* Because {sign('C')}\n## More {sign('D')}", ["A"]),
        (f"#<s>Support {sign('A')}\n# Support {sign('B')}</s>", []),
        (f"# <del>'''Support'''</del> Moved down. {sign('A')}", []),
        (f"#<s>Support<s> {sign('A')}\n# Support {sign('B')}\n#<s>Support {sign('C')}</s>", ["B"]),
        (f"# <s>Weak</s> '''support''' {sign('A')}", ["A"]),
        (f"# Support, <strike>for now</strike> {sign('A')}", ["A"]),
        (f"<!--\n# Support {sign('A')}\n-->\n<nowiki>\n# {sign('B')}</nowiki>", []),
        (f"# Unsigned\n# Myself {sign('Cand')}\n# [[user_talk:lower_case/sub]]", ["Lower case"]),
    ],
)
def test_replies_mentions_and_struck_votes(lines, voters):
    assert [voter for voter, _ in votes(f"==Support==\n{lines}")] == voters


@pytest.mark.parametrize(
    ("subpage", "linked", "candidate"), [("Ann 2", "Ann", "Ann"), ("Agent 47", "Agent 47", "Agent 47")]
)
def test_a_second_attempt_names_the_same_candidate(subpage, linked, candidate):
    assert votes(f"[[User:{linked}]]\n==Support==\n# {sign('A')}", subpage) == {("A", candidate): 1}


def test_a_real_barnstar_among_newsletters_that_mention_them():
    found = [award_signers(shared(f"wikitext/user-talk-{n}.txt").read_text("utf-8"), ENGLISH, USERS) for n in (1, 2)]
    assert found == [{"Diannaa"}, set()]


def test_a_small_picture_is_no_award():
    assert award_signers(f"Hi [[File:Barnstar.png|15px]] {sign('A')}", ENGLISH, USERS) == set()


@pytest.mark.parametrize(
    ("author", "signature", "is_first", "giver"),
    [
        ("Ann", sign("Ann"), False, "Ann"),
        ("Ann", "", False, "Ann"),
        ("Forger", sign("Ann"), False, None),
        ("Owner", sign("Ann"), True, None),
        ("Owner", "", False, None),
        ("Archive bot", sign("Ann"), True, "Ann"),
    ],
)
def test_who_gives_a_barnstar(author, signature, is_first, giver):
    history = PageHistory()
    award = f"Hello\n[[File:Barnstar.png|100px]] Thanks! {signature}"
    for number, text in enumerate([award] if is_first else ["Hello", award], 1):
        outcome = history.advance(
            Step(number, None, editor_id(author), hashlib.sha1(text.encode()).digest(), text.encode())
        )
    found = Customs(ENGLISH, []).barnstars(Page(1, 3, "User talk:Owner/Archive"), editor_id(author), outcome)
    assert [ballot[:3] for ballot in found] == ([(editor_id(giver), editor_id("Owner"), 1)] if giver else [])


def test_only_new_links_count():
    old = b"[[Kept]] http://old.example/a"
    new = b"[[Kept]] [[new_page#x|y]] [[Kawan:Ikan|z]] [[:Kawan:Ikan]] [[de:Neu]] [http://WWW.Shop.example/1 a]"
    links = added_links([new, b"http://old.example/a https://shop.example/2"], [old], {"kawan"})
    assert links == (["Kawan:Ikan", "New page"], ["Ikan"], ["shop.example", "shop.example"])


pieces = [
    "\n",
    "==Support==",
    "#",
    "<s>",
    "</s>",
    "<!--",
    "[[",
    "]]",
    "{{",
    "|",
    "User:",
    "A",
    sign("B"),
    "\0",
    "File:Barnstar.png",
]


@given(st.lists(st.sampled_from(pieces), max_size=40).map("".join))
def test_any_markup_gives_named_voters_or_none(text):
    assert all(voter for voter, _ in votes(text))
    assert "" not in award_signers(text, ENGLISH, USERS)


def test_real_adminship_pages_come_close_to_their_official_tallies():
    pages = list(shared("wikitext/adminship").iterdir())
    for page in pages:
        subpage, *official = re.fullmatch(r"(.+) \((\d+) (\d+) (\d+)\)", page.stem).groups()
        found = list(votes(page.read_text("utf-8"), subpage).values())
        assert [found.count(vote) for vote in (1, -1, 0)] == pytest.approx(list(map(int, official)), abs=3)
    assert len(pages) == 6
