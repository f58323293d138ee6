import math
import random
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from tests.wikis import START
from wikivandal.features import vews
from wikivandal.features.link_graph import LinkGraph, PageLinks
from wikivandal.pipeline.learn.corpus_frames import corpus_account
from wikivandal.pipeline.steps.account_features import account_frame
from wikivandal.sources.corpora.account_corpus import CorpusAccount, CorpusEdit

NAMESPACES = {"Talk": 1, "User": 2}


def edit(rev_id, minute, title, **more):
    known = {"rev_id": rev_id, "saved_at": START + timedelta(minutes=minute), "title": title}
    known["namespace"] = NAMESPACES.get(title.partition(":")[0], 0)
    return CorpusEdit(**dict.fromkeys(CorpusEdit._fields) | known | more)


def account(name, edits):
    return corpus_account(CorpusAccount(name, {each.rev_id: each for each in edits}))


def features(edits, name="Someone"):
    return account_frame([account(name, edits)]).iloc[0]


def test_states_follow_table_1_at_its_borders():
    moves = [(0, "A"), (2.9, "A"), (5.9, "Talk:A"), (20.9, "A"), (21, "A")]
    assert features([edit(n, *move) for n, move in enumerate(moves)])["states"].split() == [
        "article/first",
        "article/very_fast/same",
        "meta/fast/new/unknown/unknown",
        "article/slow/again",
        "article/very_fast/same",
    ]


@pytest.mark.parametrize(
    ("moves", "expected"),
    [
        ([(0, "A")], {}),
        ([(0, "A"), (20, "A")], {"crs": 1, "crn": 1}),
        ([(0, "A"), (1, "A"), (6, "A")], {"crv": 1, "crn": 1}),
        ([(0, "A"), (5, "A"), (6, "A")], {"crv": 1, "crn": 1, "crf_crv": 1}),
        ([(0, "Talk:A"), (1, "Talk:A"), (6, "Talk:A")], {"fm": 1, "crv": 1, "crm": 2, "crmv": 1, "crmf": 1}),
        ([(0, "A"), (20, "Talk:A"), (40, "Talk:A")], {"ntus": 1, "crs": 1, "crm": 1, "crms": 1}),
        ([(0, "A"), (20, "B"), (40, "C"), (41, "A")], {"nts_nts": 1}),
    ],
)
def test_wvb(moves, expected):
    found = features([edit(n, *move) for n, move in enumerate(moves)])
    assert found[list(vews.WVB)].to_dict() == dict.fromkeys(vews.WVB, 0) | expected


def test_a_revert_counts_only_once_it_has_happened():
    edits = [edit(1, 0, "A", reverted_at=START + timedelta(minutes=5)), edit(2, 1, "A"), edit(3, 30, "A")]
    found = features(edits)
    assert found[["crv_reverted", "crv_unprompted", "crs_reverted", "crs_unprompted"]].tolist() == [0, 1, 1, 0]


def test_spam_features_worked_out_by_hand():
    edits = [
        edit(1, 0, "Shoe", size_change=10, domains=["bestshoes.com", "a.org"], new_domains=2),
        edit(2, 1, "Talk:Shoe", size_change=-20, domains=[], new_domains=0),
        edit(3, 4, "Best Shoes Ltd", size_change=60, domains=["bestshoes.com"], new_domains=0),
        edit(4, 6, "Boot"),
    ]
    expected = {
        "mean_size": 30,
        "size_deviation": math.sqrt(1400 / 3),
        "size_variation": math.sqrt(1400 / 3) / 30,
        "mean_gap": 120,
        "gap_deviation": math.sqrt(7200 / 3),
        "unique_link_ratio": 2 / 3,
        "link_ratio": 2 / 3,
        "talk_ratio": 1 / 4,
        "name_digits": 3,
        "name_digit_ratio": 3 / 12,
        "name_leading_digits": 2,
        "name_unique_ratio": 10 / 12,
        "links": 3,
        "new_domains": 2,
        "domain_like_name": 1,
        "title_like_name": 1,
        "mean_growth": 50 / 3,
        "largest_removal": 20,
    }
    assert features(edits, "24BestShoes7")[list(expected)].to_dict() == pytest.approx(expected)


def test_what_is_not_known_is_not_zero():
    found = features([edit(1, 0, "A")])
    assert found[["mean_size", "link_ratio", "links", "mean_gap", "cluebot_reverts", "near_share"]].isna().all()
    assert math.isnan(features([edit(1, 0, "A", domains=["a.org"])])["unique_link_ratio"])


def random_edits(generator, first_id, minute, count):
    edits = []
    for rev_id in range(first_id, first_id + count):
        minute += generator.choice([0.5, 4, 30, 3000])
        edits.append(
            edit(
                rev_id,
                minute,
                generator.choice(["A", "B", "Talk:A", "User:U1", "User:U1/x", "C"]),
                size_change=generator.choice([None, -50, 3, 900]),
                domains=generator.choices(["a.org", "u1.com"], k=generator.randrange(3)),
                reverted_at=generator.choice([None, START + timedelta(minutes=minute + generator.choice([1, 9000]))]),
                stiki_score=generator.random(),
            )
        )
    return edits


@pytest.mark.parametrize("k", [1, 3, 8])
def test_nothing_after_the_kth_edit_changes_the_first_k_features(k):
    generator = random.Random(k)
    starts = {f"U{n}": random_edits(generator, 0, 0, k) for n in range(60)}

    def first_k(accounts):
        return account_frame([account(name, edits).first(k) for name, edits in accounts.items()])

    def with_another_future(edits):
        now = edits[-1].saved_at
        past = [
            each if each.reverted_at and each.reverted_at <= now else each._replace(reverted_at=now + timedelta(1))
            for each in edits
        ]
        return past + random_edits(generator, k, (now - START).total_seconds() / 60, generator.randrange(1, 9))

    pd.testing.assert_frame_equal(first_k(starts), first_k({n: with_another_future(e) for n, e in starts.items()}))


def test_transition_matrices_hold_chances_by_row():
    matrices, transitions = vews.transition_matrices(["a a a b", "b"])
    rows = [dict(zip(transitions, row, strict=True)) for row in matrices.toarray()]
    expected = {("start", "a"): 1, ("a", "a"): 2 / 3, ("a", "b"): 1 / 3, ("start", "b"): 0}
    assert rows[0] == pytest.approx(expected)
    assert np.count_nonzero(list(rows[1].values())) == 1 == rows[1]["start", "b"]


def test_link_distance_as_of_a_time():
    links = {
        "A": {"B": 1},
        "B": {"C": 1, "A": 1},
        "C": {"D": 5},
        "D": {"E": 1},
        "Hub": dict.fromkeys(map(str, range(3000)), 1),
    }
    graph = LinkGraph(lambda titles: {title: PageLinks(links[title], {}) for title in titles if title in links})
    asked = [("A", "D", 9), ("A", "E", 9), ("A", "D", 5), ("E", "A", 9), ("Hub", "7", 9), ("Hub", "A", 9)]
    assert [graph.distance(*each) for each in asked] == ["near", "far", "unreachable", "unknown", "near", "unknown"]
