import csv

import pytest

from tests.shared_data import shared
from tests.wikis import CRUDE, classify_by_network, history, load, rows, snapshot, value
from wikivandal.errors import UsageError, WikivandalError
from wikivandal.pipeline.classify import STEPS, classify, step_named
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.pipeline.steps.drafts import publish, start_draft
from wikivandal.pipeline.steps.edges import build_edges

VANDALISED = history(("A", "a"), ("B", "a b"), ("V", CRUDE), ("A", "a b"), ("C", "a b c"))


@pytest.fixture(scope="module")
def enwiki(new_workspace):
    workspace = new_workspace()
    ingest(workspace, [str(shared("histories/enwiki"))])
    classify_by_network(workspace)
    return workspace


@pytest.mark.slow
def test_enwiki_counts_match_an_independent_reader(enwiki):
    query = "SELECT page_title, count(*), count(*) FILTER (WHERE is_revert) FROM revisions GROUP BY 1 ORDER BY 1"
    assert rows(enwiki, query) == [("Anarchism", 15_180, 2_298), ("Rocket", 3_843, 931)]


def test_the_network_alone_finds_enwikis_vandals(enwiki):
    classes = dict(rows(enwiki, "SELECT editor, network_class FROM editor_verdicts"))
    with shared("blocks/enwiki-editor-labels.csv").open(encoding="utf-8") as file:
        labels = {row["editor"]: row["label"] for row in csv.DictReader(file)}
    flagged = [label for editor, label in labels.items() if classes[editor] == "vandal"]
    assert list(classes.values()).count("unclassified") <= 0.05 * len(classes)
    assert flagged.count("vandal") >= 0.8 * 136
    assert flagged.count("established") <= 0.05 * 311


def test_the_listed_judges_are_those_who_were_counted(enwiki):
    listed = "SELECT editor, round, count(*) FILTER (WHERE vote > 0), count(*) FILTER (WHERE vote < 0)"
    counted = "SELECT editor, round, votes_for, votes_against FROM editor_verdicts WHERE round IS NOT NULL"
    assert set(rows(enwiki, f"{listed} FROM judge_votes GROUP BY 1, 2")) == set(rows(enwiki, counted)) != set()


def test_the_stored_iterations_describe_the_stored_graph(enwiki):
    assert value(enwiki, "SELECT edges FROM peeling_iterations WHERE iteration = 0") == value(
        enwiki, "SELECT count(*) FROM signed_edges"
    )
    assert value(enwiki, "SELECT nodes FROM peeling_iterations WHERE is_reliable_set") == value(
        enwiki, "SELECT count(*) FROM editor_verdicts WHERE network_class = 'reliable'"
    )


def test_an_empty_database_gets_a_plain_message(workspace):
    with pytest.raises(WikivandalError, match="no revisions yet"):
        classify(workspace)


def test_a_wiki_without_edges_leaves_everyone_unknown(workspace, caplog):
    load(workspace, history(("A", "a")))
    classify(workspace)
    assert "to find a reliable core" in caplog.text
    query = "SELECT editor, network_class, verdict, vandal_score > 0 FROM editor_verdicts"
    assert rows(workspace, query) == [("A", "unclassified", "unknown", True)]


def test_a_known_bot_is_not_flagged(workspace, tmp_path):
    query = "SELECT network_class, verdict, is_bot FROM editor_verdicts WHERE editor = 'V'"
    load(workspace, VANDALISED)
    classify(workspace)
    assert rows(workspace, query) == [("vandal", "vandal", False)]
    (tmp_path / "bots.txt").write_text("V\n\nSome other bot\n")
    ingest(workspace, [], bot_list=tmp_path / "bots.txt")
    classify(workspace)
    assert rows(workspace, query) == [("vandal", "benign", True)]


def test_analysts_never_see_a_draft_and_a_late_one_never_replaces_a_newer(workspace):
    load(workspace, VANDALISED)
    overtaken = start_draft(workspace)
    classify(workspace)
    before = snapshot(workspace)
    build_edges(workspace, start_draft(workspace))
    publish(workspace, overtaken)
    assert snapshot(workspace) == before
    assert value(workspace, "SELECT count(*) FROM store.classifications WHERE published_at IS NOT NULL") == 1


def test_every_step_names_a_function_and_comes_after_what_it_needs():
    for place, step in enumerate(STEPS):
        assert callable(step.load()) and set(step.after) <= set(STEPS[:place]) and step_named(step.name) is step
    with pytest.raises(UsageError, match="No step is called edge"):
        step_named("edge")
