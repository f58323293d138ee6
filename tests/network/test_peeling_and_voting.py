from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.shared_data import shared
from wikivandal.network.partitioning import distribute_edges
from wikivandal.network.peeling import peel
from wikivandal.network.voting import vote
from wikivandal.sources.corpora.edge_list import read_edge_list


def test_wikisigned_matches_an_independent_peeling(client):
    graph = distribute_edges(client, read_edge_list(shared("networks/wikisigned-k2.tar.bz2")), 5)
    peeling = peel(graph, 1)
    assert [each.nodes for each in peeling.iterations] == [138_587, 12_685, 1_066, 105, 4]
    assert peeling.iterations[0].edges == 740_106
    assert peeling.iterations[peeling.best].mean_reputation == pytest.approx(37.21, abs=0.005)
    for rounds, expected in [(1, (1_066, 42_340, 4_931)), (2, (1_066, 77_962, 10_893))]:
        sizes = vote(graph, peeling.reliable, rounds).class_sizes()
        assert (sizes["reliable"], sizes["legitimate"], sizes["vandal"]) == expected


def test_repeats_are_summed_and_loops_dropped(client):
    edges = [("a", "b", 1), ("a", "b", -1), ("b", "c", -1), ("b", "c", -1), ("b", "c", 1), ("d", "d", 1)]
    peeling = peel(distribute_edges(client, edges, 2), 1)
    assert (peeling.iterations[0].edges, list(peeling.reputation)) == (1, [0, 0, -1])


def received(edges, sources, targets):
    sums = Counter()
    for (source, target), sign in edges.items():
        if source in sources and target in targets:
            sums[target] += sign
    return sums


def by_sets(edges, epsilon):
    """The method once more, in the plainest way."""
    nodes = members = {node for pair in edges for node in pair}
    passed = []
    while members and (not passed or members != passed[-1][1]):
        sums = received(edges, members, members)
        mean = sums.total() / len(members)
        passed.append((mean, members))
        members = {node for node in members if sums[node] >= mean + epsilon * abs(mean)}
    judges = reliable = max(passed, key=lambda each: each[0])[1]
    judged = {}
    while sums := received(edges, judges, nodes - reliable - set(judged)):
        judged.update(sums)
        judges = {node for node, total in sums.items() if total > 0}
    vandals = sum(total < 0 for total in judged.values())
    sizes = [len(reliable), len(judged) - vandals, vandals, len(nodes) - len(reliable) - len(judged)]
    return [(len(members), mean) for mean, members in passed], sizes


pairs = st.tuples(st.sampled_from("abcdefghij"), st.sampled_from("abcdefghij")).filter(lambda p: p[0] != p[1])


@settings(max_examples=25)
@given(
    st.dictionaries(pairs, st.sampled_from([1, 1, -1]), min_size=8),
    st.sampled_from([0, 0.3, 1]),
    st.integers(1, 4),
)
def test_any_partitioning_gives_the_plain_result(client, edges, epsilon, partitions):
    graph = distribute_edges(client, [(*pair, sign) for pair, sign in edges.items()], partitions)
    peeling = peel(graph, epsilon)
    iterations = [(each.nodes, each.mean_reputation) for each in peeling.iterations]
    assert (iterations, list(vote(graph, peeling.reliable, None).class_sizes().values())) == by_sets(edges, epsilon)
