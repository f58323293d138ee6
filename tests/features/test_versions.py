"""Stored features are worked out again only when their family's version rises, so no output may change without one."""

import hashlib
from functools import cache
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from tests.spammed_wiki import BIOGRAPHY, HIDDEN_LINKS, Wiki
from tests.wikis import CRUDE
from wikivandal.features import content, edit_context
from wikivandal.features.accounts import FAMILIES, account_rows
from wikivandal.features.edits import TEXT_FEATURES, read_change
from wikivandal.features.first_edits import Account, FirstEdit
from wikivandal.features.text_change import ChangeReader
from wikivandal.features.versions import VERSIONS
from wikivandal.features.word_lists import WordLists
from wikivandal.history.track_records import EditorRecord, PageRecord
from wikivandal.profiles.profile import Words
from wikivandal.records import editor_named

# Never change a line. Raise the version in wikivandal/features/versions.py, and add one.
OUTPUTS = {
    ("text", 1): "ac2748d8b935",
    ("text", 2): "45107d136369",
    ("context", 1): "e434fb53c8be",
    ("wvb", 1): "2884a5edc958",
    ("behaviour", 1): "659ee5fa1893",
    ("spam", 1): "4bac9d807542",
    ("outside", 1): "48dd1f06b782",
    ("written", 1): "373481802c6a",
    ("written", 2): "1145a6e58c1a",
    ("first_look", 1): "dd118283cdc4",
}

# Word lists of their own, since a change of profile is noticed without a version.
LISTS = WordLists(
    Words(
        **{
            name: (words,) for name, words in {"vulgar": "stupid poop", "pronoun": "i you my", "biased": "best"}.items()
        },
        **{name: (words,) for name, words in {"sex": "viagra", "bad": "lol", "good": "[[", "chat": "feel"}.items()},
        formal=("the",),
        letters=(("e", 3), ("t", 1)),
    )
)
EDITORS = [editor_named(name) for name in ("192.0.2.1", "~2025-1-2", "24BestShooo7s X", "Tidy bot", "imported>Ann")]
TITLES = [(0, "A"), (0, "Best Shoes"), (1, "Talk:A"), (2, "User:Ann"), (3, "User talk:Ann/x"), (4, "Project:A")]
COMMENTS = ["", None, "/* Uses */ you are stupid", "←Blanked the page", "xK9pQ [[A]] http://a.example"]
ADDITIONS = [
    *(
        CRUDE,
        HIDDEN_LINKS,
        BIOGRAPHY.format("Ann", "www.lucky-spins.com"),
        " hahaha 1950 +1 800 555 0199",
        "東京 Vіagra",
    ),
    *("<ref>{{cite|url=https://a.org/b-c/d}}</ref>", "\n== New ==\n* [url=http://a.biz]b[/url] 12:30, 1 May (UTC)"),
]


@cache
def readings():
    chance, texts = Random(0), [""]
    for page in Wiki().edits[:12]:
        texts += [page.text, *(page.text.replace(" the ", f" {chance.choice(ADDITIONS)} ", 2) for _ in range(3))]
        texts += [texts[-1] + chance.choice(ADDITIONS), texts[-1][:40]]
    reader = ChangeReader(LISTS)
    return [read_change(reader, old.encode(), new.encode(), chance.choice(COMMENTS)) for old, new in pairwise(texts)]


def of_texts():
    for measured, written in readings():
        yield [*np.frombuffer(measured.values, "<f4"), *written.values], (*measured[1:3], *written[1:])
    yield [], (list(TEXT_FEATURES), list(content.FEATURES))


def of_context():
    chance = Random(1)
    for number in range(60):
        (namespace, title), editor, time = chance.choice(TITLES), chance.choice(EDITORS), chance.randrange(10**9)
        own = EditorRecord(number, number // 5, number // 7, time - 900, time - 60, chance.choice([None, time - 5]))
        page = PageRecord(
            number, number // 3, number * 37, time - 9, *chance.choice([(editor.id, "ip"), (1, "account")])
        )
        known = (editor, chance.choice(COMMENTS), title, time, namespace, number % 2, number % 3 == 0, own, page)
        yield edit_context.measure(edit_context.Circumstances(*known), LISTS), list(edit_context.FEATURES)


def of_accounts(family):
    chance = Random(2)
    for _ in range(80):
        time, edits = chance.randrange(10**9), []
        for rev_id in range(chance.choice([1, 2, 5, 14])):
            time += chance.choice([30, 400, 2000, 200_000])
            (namespace, title), maybe = chance.choice(TITLES), lambda *values: chance.choice([None, *values])
            links = (maybe([], ["a.org"], ["bestshoes.com"] * 2), maybe(0, 1))
            others = (maybe(time + 100), maybe(True, False), maybe(0.3, 0.8))
            written = (
                maybe([chance.random() for _ in content.FEATURES if _ not in content.LATER]),
                maybe([rev_id, 7]),
                maybe(True, False),
            )
            shares = [maybe(chance.random()) for _ in range(4)]
            move = (maybe("near", "far"), maybe(0, 2), maybe(0.1, 0.9), maybe(0.2, 0.4))
            custom = (None, None) if rev_id % 2 else (7 * rev_id, rev_id % 3)
            known = (maybe(-50, 900), *links, *others, *written, *shares[:3], *custom, shares[3], *move)
            edits.append(FirstEdit(rev_id, time, title, namespace, *known))
        account = Account.of(chance.choice(EDITORS), edits)
        # The texts that the wording models read count with the family that is stored first.
        texts = account_rows([account]).texts if family == "wvb" else None
        yield FAMILIES[family].values(account), (list(FAMILIES[family].features), texts)


@pytest.mark.parametrize("family", VERSIONS)
def test_a_family_gives_what_its_version_gave(family):
    outputs = {"text": of_texts, "context": of_context}.get(family, lambda: of_accounts(family))()
    shown = [([f"{value:.4g}" for value in np.array(values, float)], rest) for values, rest in outputs]
    assert hashlib.sha256(repr(shown).encode()).hexdigest()[:12] == OUTPUTS.get((family, VERSIONS[family]))


def test_every_family_has_a_version():
    assert VERSIONS.keys() == {"text", "context", *FAMILIES}
