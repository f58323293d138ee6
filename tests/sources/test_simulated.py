import hashlib
import ipaddress
import os
import subprocess
import sys
from collections import Counter

import pytest

from wikivandal.errors import UsageError
from wikivandal.records import EditorKind
from wikivandal.sources.dumps.history_dump import Dump
from wikivandal.sources.lists.block_table import read_block_table
from wikivandal.sources.simulated import write_simulated_wiki


def read_histories(wiki):
    with Dump(wiki.dump) as dump:
        return [list(revisions) for _, revisions in dump.histories()]


@pytest.fixture(scope="module")
def wiki(tmp_path_factory):
    return write_simulated_wiki(tmp_path_factory.mktemp("simulated"))


@pytest.fixture(scope="module")
def histories(wiki):
    return read_histories(wiki)


@pytest.fixture(scope="module")
def revisions(histories):
    return sorted((revision for history in histories for revision in history), key=lambda revision: revision.id)


def test_the_site_says_that_it_is_simulated(wiki):
    with Dump(wiki.dump) as dump:
        site = dump.site
    assert (site.name, site.database, site.host) == ("Simulated wiki", "simulatedwiki", "simulated.invalid")
    assert (site.language, site.namespaces[3]) == ("en", "User talk")


def test_histories_are_consistent(histories, revisions):
    assert [revision.id for revision in revisions] == list(range(1, len(revisions) + 1))
    times = [revision.saved_at for revision in revisions]
    assert times == sorted(times)
    assert {time.year for time in times} == {2025}
    assert all(revision.sha1 == hashlib.sha1(revision.text).digest() for revision in revisions)
    for history in histories:
        assert [revision.parent_id for revision in history] == [None, *(revision.id for revision in history[:-1])]


def test_size_and_population(wiki, histories, revisions):
    assert 5400 < len(revisions) < 6600
    namespaces = Counter(history[0].page.namespace for history in histories)
    assert namespaces[0] == 150
    assert set(namespaces) == {0, 1, 2, 3}
    assert set(wiki.roles) == {revision.editor.name for revision in revisions}
    expected = {"regular": 40, "patroller": 8, "bot": 2, "newcomer": 350, "vandal": 150, "spammer": 70}
    assert Counter(wiki.roles.values()) == pytest.approx(expected, rel=0.05)


def test_addresses_are_reserved_for_documentation(revisions):
    editors = {revision.editor for revision in revisions}
    assert {editor.kind for editor in editors} == {EditorKind.ACCOUNT, EditorKind.IP, EditorKind.TEMPORARY}
    assert not any(ipaddress.ip_address(editor.name).is_global for editor in editors if editor.kind is EditorKind.IP)


def test_reverts_fall_mostly_but_not_only_on_bad_editors(wiki, histories):
    edits, reverted = Counter(), Counter()
    for history in histories:
        last_seen, undone = {}, set()
        for position, revision in enumerate(history):
            undone.update(range(last_seen.get(revision.sha1, position) + 1, position))
            last_seen[revision.sha1] = position
        edits.update(wiki.roles[revision.editor.name] for revision in history)
        reverted.update(wiki.roles[history[position].editor.name] for position in undone)
    rates = {role: reverted[role] / edits[role] for role in edits}
    assert 0 < rates["regular"] < rates["newcomer"] < 0.3
    assert 0.5 < rates["vandal"] < 0.95
    assert 0.5 < rates["spammer"] < 0.95


def test_most_bad_editors_are_blocked_and_then_silent(wiki, revisions):
    last_edits = {revision.editor: revision.saved_at for revision in revisions}
    blocks = list(read_block_table(wiki.block_log))
    assert all(last_edits[block.target] < block.logged_at for block in blocks)
    blocked, everyone = Counter(wiki.roles[block.target.name] for block in blocks), Counter(wiki.roles.values())
    assert 0.6 < blocked["vandal"] / everyone["vandal"] < 0.95
    assert 0.6 < blocked["spammer"] / everyone["spammer"] < 0.97
    assert 0 < blocked["newcomer"] < 20


def test_bytes_depend_on_the_seed_alone(tmp_path):
    script = (
        "import pathlib, sys; from wikivandal.sources.simulated import write_simulated_wiki;"
        "write_simulated_wiki(pathlib.Path(sys.argv[1]), seed=int(sys.argv[2]), scale=0.2)"
    )

    def written(seed, hash_seed):
        folder = tmp_path / f"{seed}-{hash_seed}"
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        subprocess.run([sys.executable, "-c", script, folder, seed], env=environment, check=True)
        return [path.read_bytes() for path in sorted(folder.iterdir())]

    assert written("1", "1") == written("1", "2") != written("2", "1")


@pytest.mark.parametrize(("scale", "fewest", "most"), [(0.001, 1, 200), (0.25, 1300, 1800), (2, 11_000, 13_500)])
def test_revisions_follow_the_scale(tmp_path, scale, fewest, most):
    assert fewest <= sum(map(len, read_histories(write_simulated_wiki(tmp_path, scale=scale)))) <= most


@pytest.mark.parametrize("scale", [0, -1, float("nan"), float("inf")])
def test_a_senseless_scale_is_refused(tmp_path, scale):
    with pytest.raises(UsageError, match="above 0"):
        write_simulated_wiki(tmp_path, scale=scale)
