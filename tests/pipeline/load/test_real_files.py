"""Files as people have them. The folder faults/ of the test data imitates public bug reports on similar tools."""

import re
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.shared_data import shared
from tests.sources.files.test_archives import seven_zipped, zipped
from tests.wikis import HIDDEN, history, load, rows, value, write_dump
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.web.cleanup_files import write_cleanup

COUNTS = "SELECT count(DISTINCT page_id), count(*), count(size) FROM revisions"


def fault(name):
    return str(shared(f"faults/{name}"))


@pytest.mark.parametrize(
    ("name", "counts", "said"),
    [
        ("7z-with-several-files", (1, 3, 3), "Passed over"),
        ("zip-and-tar", (1, 3, 3), ""),
        ("side-files-in-folder", (1, 3, 3), "Passed over.*\n.*titles.txt"),
        ("concatenated-exports", (2, 6, 6), ""),
        ("unclosed-page-loses-rest", (3, 9, 9), r"line \d+: the page Bracken is not closed"),
        ("bad-character-loses-rest", (2, 4, 4), r"line \d+: stray bytes"),
        ("php-notice-before-dump", (1, 3, 3), ""),
        ("election-page-slow", (1, 1, 1), ""),
        ("election-listing-ballot", (1, 1, 1), ""),
    ],
)
@pytest.mark.slow
def test_it_loads(workspace, caplog, name, counts, said):
    caplog.set_level("INFO", "wikivandal")
    ingest(workspace, [fault(name)])
    assert rows(workspace, COUNTS) == [counts] and re.search(said, caplog.text)
    assert rows(workspace, "SELECT * FROM ballots") == []


def test_what_was_read_is_classified_and_the_status_tells_of_the_loss(workspace, command):
    done = command("run", fault("long-title-database-error"), on=workspace, status=1)
    assert re.search(r"d\.xml: line 9: the title .* limit of 1,000 bytes", done.stderr)
    assert "3 revisions" in done.stdout and value(workspace, "SELECT count(*) FROM editor_verdicts") == 3


@pytest.mark.slow
def test_a_text_that_is_dropped_for_its_size_fails_the_load_and_costs_nothing_else(workspace):
    with pytest.raises(WikivandalError, match=r"line \d+: .*10 MB, so a revision of \w+ is kept"):
        ingest(workspace, [fault("big-revision-loses-rest")])
    assert rows(workspace, COUNTS) == [(3, 9, 8)]


@pytest.mark.slow
def test_pages_under_a_feminine_namespace_name_are_listed_for_deletion(workspace, tmp_path):
    ingest(workspace, [fault("gendered-namespace-in-dump/wiki.xml")])
    classify(workspace)
    write_cleanup(workspace, tmp_path / "lists", only_confirmed=False)
    assert sorted((tmp_path / "lists/delete-pages.txt").read_text().splitlines()) == [
        "Benutzer Diskussion:LavonneMuskett",
        "Benutzer:DarrinKettle48",
        "Benutzer:RoscoeTibbs7",
    ]
    assert len((tmp_path / "lists/restore.csv").read_text().splitlines()) == 1


def test_an_export_without_ids_is_refused(workspace):
    with pytest.raises(WikivandalError, match="line 4: the page id is missing"):
        ingest(workspace, [fault("no-ids")])


def test_a_dump_of_current_revisions_is_named(workspace, command):
    assert "current revision only" in command("run", fault("current-only-not-named"), on=workspace).stderr


def test_a_download_with_uploads_sql_and_a_log(workspace, tmp_path, caplog):
    dump = write_dump(tmp_path / "d.xml", history(("A", "a"))).read_bytes()
    upload = write_dump(tmp_path / "d.xml", history(("Forged", "b"), page=2)).read_bytes()
    inner = {
        "w/history.xml": dump,
        "w/blocks.csv": b"timestamp,target,reason\n2024-01-02,user:spammer_one,spam\n",
        "w/images/Upload.xml": upload,
        "w/dump.sql": b"INSERT '" + upload + b"'",
        "w/index.html": b"<html>",
        "w/errors": b"\x89PNG\xff",
    }
    (tmp_path / "all.zip").write_bytes(zipped({"w_meta.xml": b"<metadata/>", "w.7z": seven_zipped(inner)}))
    caplog.set_level("INFO", "wikivandal")
    assert len(ingest(workspace, [str(tmp_path / "all.zip")]).passed_over) == 5 and "dump.sql" in caplog.text
    assert rows(workspace, "SELECT editor FROM revisions UNION ALL SELECT editor FROM blocks") == [
        ("A",),
        ("Spammer one",),
    ]

    for members, refusal in (({"a.txt": b"Title"}, "holds no dump"), ({"a.xml": b"<html>"}, "a.xml: is an HTML page")):
        (tmp_path / "all.zip").write_bytes(zipped(members))
        with pytest.raises(WikivandalError, match=refusal):
            ingest(workspace, [str(tmp_path / "all.zip")])


def test_standard_input(workspace):
    options = ["--database-url", workspace.database.url, "--dask-scheduler", workspace.settings.dask_scheduler]
    packed = shared("faults/zip-and-tar/moor.tar.gz").read_bytes()
    subprocess.run([sys.executable, "-m", "wikivandal", "ingest", "-", *options], input=packed, check=True)
    assert rows(workspace, COUNTS) == [(1, 3, 3)]


@pytest.mark.parametrize("order", [1, -1])
def test_a_scraper_that_hides_every_text_erases_nothing_unless_believed(new_workspace, caplog, order):
    workspace = new_workspace()
    for name in ("good.xml", "scraped.xml")[::order]:
        assert ingest(workspace, [fault(f"texts-marked-deleted-by-scraper/{name}")]).revisions_redacted == 0
    assert rows(workspace, COUNTS) == [(1, 3, 3)] and "--trust-hidden" in caplog.text
    believing = new_workspace(copy_of=workspace, trust_hidden=True)
    assert ingest(believing, [fault("texts-marked-deleted-by-scraper/scraped.xml")]).revisions_redacted == 3
    assert rows(believing, COUNTS) == [(1, 3, 0)]


def test_hidden_texts_at_the_start_of_an_honest_dump_are_erased(workspace):
    edits = history(("A", "one"), ("A", "two"), ("A", "three"))
    load(workspace, edits)
    assert load(workspace, [*(replace(each, text=HIDDEN) for each in edits[:2]), edits[2]]).revisions_redacted == 2


def test_bots_as_people_type_them(workspace, tmp_path, caplog):
    names = ["Bot one", "Bot two", "Bot three", "Bot four", "lower bot", "Human"]
    listed = "user:bot_one\n* [[Benutzer:Bot two|x]]\nhttps://w.invalid/wiki/Special:Contributions/Bot_three\n"
    (tmp_path / "bots").write_text(f"{listed}# A note\n bot\u00a0four \nlower bot\nNobody\n")
    dump = write_dump(tmp_path / "d.xml", history(*((name, name) for name in names)))
    ingest(workspace, [str(dump)], bot_list=tmp_path / "bots")
    assert rows(workspace, "SELECT editor FROM editors WHERE NOT is_bot") == [("Human",)]
    assert "1 of its 6 names match no editor so far: Nobody" in caplog.text


def test_links_on_a_case_sensitive_wiki_and_in_lua(workspace, tmp_path):
    links = "SELECT pages, categories FROM store.edit_links"
    dump = shutil.copyfile(fault("case-sensitive-links/d.xml"), tmp_path / "d.xml")
    text = dump.read_text()
    # A database that was loaded before the wiki's case was known is put right.
    dump.write_text(text.replace("<case>case-sensitive", "<case>first-letter"))
    ingest(workspace, [str(dump)])
    assert rows(workspace, links) == [(["Peat"], ["Nouns"])]
    dump.write_text(text)
    ingest(workspace, [str(dump)])
    assert rows(workspace, links) == [(["Peat", "peat"], ["nouns"])]
    dump.write_text(text.replace("<model>wikitext", "<model>Scribunto"))
    ingest(workspace, [str(dump)])
    assert rows(workspace, links) == []


def test_peel_prints_each_node_and_a_no_break_space_makes_no_new_one(workspace, command):
    printed = command("peel", fault("edge-list-nbsp/e.csv"), "--nodes", "--format", "csv", on=workspace).stdout
    assert printed == "node,class,votes_for,votes_against\nAda Fern,reliable,0,0\nBo Reed,reliable,0,0\n"
