"""A wiki, a page and an account stay themselves when their names or ids change."""

import time
from dataclasses import replace
from datetime import timedelta

import pytest

from tests.mediawiki import MediaWiki
from tests.pipeline.steps.test_changes import update
from tests.shared_data import shared
from tests.wikis import START, execute, history, load, rows, snapshot, value, write_dump
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.pipeline.load.selection import Selection
from wikivandal.records import Window, editor_id

ORDERS = [[[0], [1]], [[1], [0]], [[0, 1]]]
COUNTS = "SELECT count(DISTINCT page_id), count(*), count(*) FILTER (WHERE is_revert) FROM revisions"


def ingest_in_order(workspace, folder, order):
    files = sorted(map(str, shared(f"faults/{folder}").rglob("*.xml")))
    for together in order:
        ingest(workspace, [files[place] for place in together])


@pytest.mark.parametrize("order", ORDERS)
def test_a_new_host_is_the_same_wiki_and_links_lead_there(workspace, order):
    ingest_in_order(workspace, "same-wiki-new-host-refused", order)
    assert rows(workspace, COUNTS) == [(2, 6, 2)] and "newfarm" in value(workspace, "SELECT base_url FROM store.wiki")


@pytest.mark.parametrize("order", ORDERS)
def test_another_wiki_on_the_same_host_is_refused(workspace, order):
    with pytest.raises(WikivandalError, match=r"the same ids hold other revisions.*--same-wiki"):
        ingest_in_order(workspace, "two-wikis-merged", order)
    assert value(workspace, "SELECT count(*) FROM store.editors") == 3


def test_equal_names_do_not_hide_other_revisions_and_spare_the_files_beside(workspace, tmp_path):
    load(workspace, history(("A", "a"), ("B", "b")))
    write_dump(tmp_path / "other.xml", history(("X", "x"), ("Y", "y"), ("Z", "z")) + history(("X", "x"), page=3))
    for page in range(4, 60):
        write_dump(tmp_path / f"{page}.xml", history(("A", "a"), ("A", "b"), ("A", "c"), ("A", "d"), page=page))
    with pytest.raises(WikivandalError, match=r"other\.xml: .*other revisions"):
        ingest(workspace, [str(tmp_path)])
    assert rows(workspace, "SELECT count(DISTINCT page_id), max(editor) FROM revisions") == [(57, "B")]


def test_the_operators_word_is_remembered(new_workspace):
    load(workspace := new_workspace(), history(("A", "a")))
    load(vouched := new_workspace(copy_of=workspace, same_wiki=True), history(("B", "b"), page=2), wiki="moved")
    assert load(new_workspace(copy_of=vouched), history(("C", "c"), page=3), wiki="moved").revisions_new == 1


@pytest.mark.parametrize("order", ORDERS)
def test_a_restored_page_keeps_its_history_under_its_new_id(new_workspace, order):
    workspace, alone = new_workspace(), new_workspace()
    ingest_in_order(workspace, "page-id-changed-splits-history", order)
    ingest_in_order(alone, "page-id-changed-splits-history", [[1]])
    assert rows(workspace, COUNTS) == [(1, 3, 1)] and snapshot(workspace) == snapshot(alone)
    assert rows(workspace, "SELECT page_id FROM store.pages") == [(6,)]


def on_page(edits, page, title="Page 1"):
    return [replace(edit, page=page, title=title) for edit in edits]


def by(edits, **names):
    return [replace(edit, editor=names.get(edit.editor, edit.editor)) for edit in edits]


EDITS = history(("Ann", "a"), ("Old", "junk"), ("Bob", "a"), ("Old", "a b"), ("Ann", "a b c"), ("Bob", "a b c d"))
ELSEWHERE = history(("Old", "x"), ("Ann", "x y"), page=2)
NAMESAKE = [replace(history(("Old", "z"), page=3)[0], saved_at=START + timedelta(days=9))]
CHANGES = {
    "restored": (EDITS[:4], on_page(EDITS[4:], 7), on_page(EDITS, 7)),
    "merged": (on_page(EDITS[:3], 9, "Draft"), EDITS, EDITS),
    "split": (EDITS[:5], on_page(EDITS[3:], 7, "Part"), EDITS[:3] + on_page(EDITS[3:], 7, "Part")),
    "renamed": (EDITS[:3] + ELSEWHERE, by(EDITS, Old="New"), by(EDITS + ELSEWHERE, Old="New")),
    "name taken over": (EDITS[:3], by(EDITS, Old="New") + NAMESAKE, by(EDITS, Old="New") + NAMESAKE),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.slow
def test_either_order_gives_the_tables_of_one_dump_made_afterwards(new_workspace, change):
    before, after, whole = CHANGES[change]
    load(at_once := new_workspace(), whole)
    expected = update(at_once), snapshot(at_once)
    for parts in ([before, after], [after, before]):
        workspace = new_workspace()
        for part in parts:
            load(workspace, part)
            found = update(workspace)
        assert (found, snapshot(workspace)) == expected


@pytest.mark.services
def test_from_dump_to_crawl_with_a_table_prefix_a_rename_and_a_new_address(workspace, tmp_path):
    (tmp_path / "wiki").mkdir()
    wiki = MediaWiki(tmp_path / "wiki", "--dbprefix", "mw_", "--extensions", "Renameuser")
    wiki.create_accounts(["Old"])
    with wiki.serving():
        wiki.act("Old", "edit", title="Page", text="one")
        wiki.act("Old", "edit", title="Other", text="two")
        dump = wiki.dump(tmp_path / "dump.xml")
        dump.write_text(dump.read_text().replace("127.0.0.1", "former.invalid").replace("<sitename>", "<sitename>Old "))
        ingest(workspace, [str(dump)])
        decision = (
            f"INSERT INTO store.decisions (editor_id, label, decided_by) VALUES ({editor_id('Old')}, 'benign', 'P')"
        )
        execute(workspace, decision)
        last_edit = value(workspace, "SELECT max(saved_at) FROM revisions")
        time.sleep(1.1)
        wiki.script("../extensions/Renameuser/maintenance/renameUser.php", "--oldname=Old", "--newname=New")
        wiki.script("runJobs.php")
        ingest(workspace, [wiki.url], Selection(window=Window(last_edit + timedelta(seconds=1))))
    assert rows(workspace, "SELECT editor FROM revisions WHERE page_title IN ('Page', 'Other')") == [("New",)] * 2
    assert rows(workspace, "SELECT editor, decision FROM decisions") == [("New", "benign")]
