"""The same revisions give the same tables, however they arrive."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from itertools import groupby

import pytest
import zstandard

from tests.shared_data import shared
from tests.wikis import HIDDEN, START, STUB, Edit, classify_by_network, history, load, rows, snapshot, value, write_dump
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.forget import forget
from wikivandal.pipeline.load.ingest import ingest


def random_wiki(chance):
    edits = []
    for page in range(1, 5):
        texts, saved_at, parent = [""], START, None
        for rev_id in chance.sample(range(page * 1000, page * 1000 + 999), chance.choice([1, 8, 45, 60])):
            lines = texts[-1].split("\n")
            words = " ".join(chance.choices(["alpha", "beta", "gamma", "delta", "omega"], k=chance.randint(0, 7)))
            place = chance.randrange(len(lines))
            lines[place : place + chance.randint(0, 1)] = [words]
            texts.append(chance.choice(texts[-4:]) if chance.random() < 0.25 else "\n".join(lines))
            saved_at += timedelta(hours=chance.choice([0, 1, 1, 1, 5, 5, 20]))
            editor = chance.choice([*"AAAABBBCCDEFGH", "192.0.2.1", HIDDEN])
            edits.append(Edit(page, rev_id, parent, saved_at, editor, HIDDEN if chance.random() < 0.05 else texts[-1]))
            parent = rev_id
    return edits


def by_night(edits):
    nights = sorted({edit.saved_at.date() for edit in edits})
    return [[edit for edit in edits if edit.saved_at.date() == night] for night in nights]


def final_tables(workspace, parts):
    for part in parts:
        load(workspace, part)
    classify(workspace)
    return snapshot(workspace)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_at_once_nightly_backwards_and_overlapping(new_workspace, seed):
    chance = random.Random(seed)
    edits = random_wiki(chance)
    expected = final_tables(new_workspace(), [edits])
    assert all(expected.values())
    scattered = [chance.sample(edits, len(edits) // 2) for _ in range(2)]
    for parts in (by_night(edits), by_night(edits)[::-1], [*scattered, edits[::-1], edits]):
        assert final_tables(new_workspace(), parts) == expected


@pytest.mark.slow
def test_small_files_which_are_replayed_as_they_are_read_equal_one_file(new_workspace, tmp_path):
    wikis = [random_wiki(random.Random(seed)) for seed in range(3)]
    edits = [
        replace(edit, page=edit.page + 10 * n, id=edit.id + 10_000 * n, parent=edit.parent and edit.parent + 10_000 * n)
        for n, wiki in enumerate(wikis)
        for edit in wiki[::-1]
    ]
    for page, own in groupby(edits, key=lambda edit: edit.page):
        write_dump(tmp_path / f"{page}.xml", own)
    many, one = new_workspace(), new_workspace()
    for workspace in (many, one):
        forget(workspace, [], [], ["H"])
    ingest(many, [str(tmp_path)])
    same_transaction = "SELECT count(*) FROM store.edits e JOIN store.revisions r USING (rev_id) WHERE e.xmin = r.xmin"
    assert final_tables(many, []) == final_tables(one, [edits])
    assert value(many, same_transaction) > value(one, same_transaction) == 0


@pytest.mark.slow
def test_two_loads_at_once(new_workspace, tmp_path):
    edits = random_wiki(random.Random(7))
    files = [str(write_dump(tmp_path / f"{n}.xml", night)) for n, night in enumerate(by_night(edits))]
    workspace = new_workspace()
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(lambda order: ingest(workspace, order), [files, files[::2], files[1::2]]))
    assert sum(result.revisions_new for result in results) == len(edits)
    assert final_tables(workspace, []) == final_tables(new_workspace(), [edits])


@pytest.mark.slow
def test_the_four_rocket_files_in_separate_runs_last_first(new_workspace):
    files = sorted(map(str, shared("histories/enwiki").glob("Rocket*")))
    together, backwards = new_workspace(), new_workspace()
    ingest(together, files)
    for file in reversed(files):
        ingest(backwards, [file])
    assert len(files) == 4
    for workspace in (together, backwards):
        classify_by_network(workspace)
    assert snapshot(backwards) == snapshot(together)


def test_new_revisions_extend_a_page_and_older_ones_replay_it(workspace):
    edits = history(*(("AB"[n % 2], f"text {n}") for n in range(30)))
    written_by = f"SELECT xmin::text FROM store.edits WHERE rev_id = {edits[5].id}"
    load(workspace, edits[1:20])
    first = value(workspace, written_by)
    load(workspace, edits[19:])
    assert value(workspace, written_by) == first
    load(workspace, edits[:1])
    assert value(workspace, written_by) != first


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.slow
def test_a_full_dump_completes_a_stub(new_workspace, order):
    edits = history(("A", "one"), ("B", "one two"), ("A", "one"))
    stubs = [replace(edit, text=STUB, parent=None) for edit in edits]
    assert final_tables(new_workspace(), [stubs, edits][::order]) == final_tables(new_workspace(), [edits])


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.slow
def test_what_one_copy_hides_stays_hidden(new_workspace, order):
    edits = history(("A", "one"), ("Doxxer", "one secret", "a secret"), ("A", "one"))
    hidden = [edits[0], replace(edits[1], editor=HIDDEN, text=HIDDEN, comment=HIDDEN), edits[2]]
    workspace = new_workspace()
    assert final_tables(workspace, [edits, hidden][::order]) == final_tables(new_workspace(), [hidden])
    assert rows(workspace, "SELECT name FROM store.editors") == [("A",)]
    stored = b"".join(zstandard.decompress(data) for (data,) in rows(workspace, "SELECT data FROM store.text_runs"))
    assert b"one" in stored and b"secret" not in stored


@pytest.mark.parametrize("order", [1, -1])
def test_a_moved_page_has_its_latest_title(workspace, order):
    first, second = history(("A", "x"), ("A", "x"))
    for part in [[replace(first, title="Zebra")], [replace(second, title="Ant")]][::order]:
        load(workspace, part)
    assert rows(workspace, "SELECT DISTINCT page_title FROM revisions") == [("Ant",)]
