import pytest

from tests.shared_data import shared
from tests.wikis import history, load, rows, snapshot, value, write_dump
from wikivandal.errors import WikivandalError
from wikivandal.history.reverts import count_undone
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.sources.dumps.history_dump import Dump

COUNTS = "SELECT count(DISTINCT page_id), count(*), count(*) FILTER (WHERE is_revert) FROM revisions"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("histories/sailormoon", (1_352, 4_651, 218)),
        ("histories/aawiki-2017", (508, 1_324, 51)),
        ("histories/aawiki-2026", (507, 1_307, 51)),
        ("exports/article-pyrus-utf16.xml.bz2", (1, 6, 2)),
        ("exports/article-pyrus.xml.7z", (1, 6, 2)),
        ("exports/simplewiki-hidden-fields.xml", (2, 33)),
    ],
)
@pytest.mark.slow
def test_counts_match_an_independent_reader(workspace, source, expected):
    ingest(workspace, [str(shared(source))])
    assert rows(workspace, COUNTS)[0][: len(expected)] == expected


@pytest.mark.slow
def test_acewiki_in_file_order_has_the_independent_revert_count():
    reverts = 0
    for path in shared("histories/acewiki").iterdir():
        with Dump(path) as dump:
            for _, revisions in dump.histories():
                hashes = []
                for revision in revisions:
                    reverts += bool(count_undone(hashes, revision.sha1))
                    hashes.append(revision.sha1)
    assert reverts == 2_693


@pytest.mark.parametrize(("name", "revisions"), [("commonswiki-slots.xml", 59), ("vecwiki-stub.xml.bz2", 15)])
def test_slots_and_stubs_load(workspace, name, revisions):
    assert ingest(workspace, [str(shared(f"exports/{name}"))]).revisions_new == revisions
    assert value(workspace, "SELECT count(*) FROM revisions") == revisions


def test_editor_kinds(workspace):
    names = ["Ann", "192.0.2.7", "2001:db8::1", "~2025-12345-67", "de>Bob"]
    load(workspace, history(*((name, name) for name in names)))
    assert rows(workspace, "SELECT editor, editor_kind FROM revisions ORDER BY rev_id") == [
        ("Ann", "account"),
        ("192.0.2.7", "ip"),
        ("2001:DB8:0:0:0:0:0:1", "ip"),
        ("~2025-12345-67", "temporary"),
        ("de>Bob", "imported"),
    ]


def test_hostile_text_stays_text(workspace):
    hostile = "\\N\t'); DROP TABLE x; -- \\.\n%s :name"
    load(workspace, history(("\\N", hostile, hostile)))
    assert rows(workspace, "SELECT editor, comment FROM revisions") == [("\\N", hostile)]


def test_a_truncated_file_leaves_whole_pages_and_a_rerun_completes_it(new_workspace, tmp_path):
    edits = [edit for page in (1, 2) for edit in history(("A", "a"), ("B", "a b"), ("C", "last"), page=page)]
    other = history(("D", "d"), page=3)
    (tmp_path / "dumps").mkdir()
    write_dump(tmp_path / "dumps/good.xml", other)
    cut = write_dump(tmp_path / "dumps/cut.xml", edits)
    cut.write_text(cut.read_text().rpartition("last")[0])
    workspace, clean = new_workspace(), new_workspace()

    with pytest.raises(WikivandalError, match=r"cut\.xml: line 11"):
        ingest(workspace, [str(cut.parent)])
    assert rows(workspace, "SELECT page_id, count(*) FROM store.revisions GROUP BY 1 ORDER BY 1") == [
        (1, 3),
        (3, 1),
    ]

    write_dump(cut, edits)
    assert ingest(workspace, [str(cut.parent)]).revisions_new == 3
    load(clean, edits + other)
    assert snapshot(workspace) == snapshot(clean)


def test_another_wiki_is_refused_with_the_way_out(workspace):
    load(workspace, history(("A", "a")))
    with pytest.raises(WikivandalError, match=r"otherwiki.*holds test.*--home"):
        load(workspace, history(("B", "b"), page=2), wiki="other")
    assert value(workspace, "SELECT count(*) FROM store.revisions") == 1


def test_checksum_files_beside_dumps_are_passed_over(workspace, tmp_path):
    (tmp_path / "SHA256SUMS").write_text("abc  dump.xml\n")
    with pytest.raises(WikivandalError, match="holds no dump"):
        ingest(workspace, [str(tmp_path)])
    write_dump(tmp_path / "dump.xml", history(("A", "a")))
    assert ingest(workspace, [str(tmp_path)]).revisions_new == 1


@pytest.mark.slow
def test_a_page_longer_than_a_batch_lands_whole_or_not_at_all(workspace, tmp_path):
    edits = history(*((f"Editor {n % 7}", f"text {n // 2}") for n in range(10_049)), ("Z", "last"), page=2)
    short = history(("A", "a"))
    cut = write_dump(tmp_path / "cut.xml", short + edits)
    cut.write_text(cut.read_text().rpartition("last")[0])
    with pytest.raises(WikivandalError, match=r"cut\.xml: line"):
        ingest(workspace, [str(cut)])
    assert rows(workspace, "SELECT page_id, name FROM store.revisions FULL JOIN store.editors USING (editor_id)") == [
        (1, "A")
    ]

    assert load(workspace, edits).revisions_new == 10_050
    query = "SELECT count(*), count(DISTINCT editor), count(*) FILTER (WHERE is_attributable AND is_unchanged)"
    assert rows(workspace, f"{query} FROM revisions JOIN store.edits USING (rev_id, page_id) WHERE page_id = 2") == [
        (10_050, 8, 5_024)
    ]
