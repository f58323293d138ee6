"""On the simulated wiki. These tests show that the parts work together, and say nothing about real accuracy."""

import json
import re
import threading
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.spammed_wiki import BIOGRAPHY, Wiki
from tests.wikis import execute, history, load, rows, snapshot, value
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.learn.train import train, use_model
from wikivandal.pipeline.load.forget import forget
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.records import Kind, Redaction
from wikivandal.store.patrol.review import decide
from wikivandal.store.wiki.models import model_data

SCORED_VIEWS = ("editor_verdicts", "account_features", "edit_pairs")
SCORES = """SELECT rev_id::text, score, reasons FROM edit_scores
    UNION ALL SELECT editor || kind, score, reasons FROM account_scores"""


def last_counts(workspace, step):
    return value(workspace, f"SELECT counts FROM runs WHERE step = '{step}' ORDER BY run_id DESC LIMIT 1")


def test_each_role_gets_its_verdict(simulated, simulated_files):
    verdicts = rows(simulated, "SELECT editor, verdict FROM editor_verdicts")
    found = Counter((simulated_files.roles[editor], verdict) for editor, verdict in verdicts)
    sizes = Counter(simulated_files.roles.values())
    assert found["spammer", "spammer"] > 0.9 * sizes["spammer"] and found["vandal", "vandal"] > 0.6 * sizes["vandal"]
    assert found["newcomer", "spammer"] + found["newcomer", "vandal"] < 0.15 * sizes["newcomer"]
    assert not [key for key in found if key[0] in ("patroller", "bot") and key[1] in ("vandal", "spammer")]


def test_every_scorable_edit_has_a_score_and_reasons(simulated):
    assert rows(simulated, "SELECT count(*), count(score), count(nullif(reasons, '')) FROM edit_scores") == [
        (5898,) * 3
    ]
    assert rows(simulated, "SELECT sum(edits), max(edits) > 2 FROM edit_runs") == [(5898, True)]


def test_editors_whom_the_network_cannot_reach_are_judged_by_the_models(simulated):
    verdicts = rows(simulated, "SELECT DISTINCT verdict FROM editor_verdicts WHERE network_class = 'unclassified'")
    assert {("spammer",), ("unknown",)} <= set(verdicts)
    assert value(simulated, "SELECT bool_and(figures ~ 'disagree') FROM editor_verdicts WHERE signals_disagree")


def test_a_backfill_and_a_night_give_the_scores_of_one_load(simulated, simulated_files, new_workspace, tmp_path):
    workspace, dump = new_workspace(), simulated_files.dump.read_text()
    with simulated.database.transaction() as connection:
        for (model_id,) in rows(simulated, "SELECT model_id FROM models WHERE is_in_use"):
            (tmp_path / "model").write_bytes(model_data(connection, model_id))
            use_model(workspace, str(tmp_path / "model"))

    def load_without(months):
        kept = re.sub(r"(?s)<revision>.*?</revision>", lambda r: "" if re.search(months, r[0]) else r[0], dump)
        (tmp_path / "part.xml").write_text(kept)
        ingest(workspace, [str(tmp_path / "part.xml"), str(simulated_files.block_log)])
        classify(workspace)

    # So that the reasons name the same speaker.
    for kind, source in rows(simulated, "SELECT kind, source FROM models WHERE is_in_use"):
        execute(workspace, f"UPDATE store.models SET source = '{source}' WHERE kind = '{kind}'")
    load_without("<timestamp>2025-(10|12)")
    flagged_at = set(rows(workspace, "SELECT editor, flagged_at FROM lead_times"))
    load_without("<timestamp>2025-12")
    load_without("nothing at all")
    december = value(workspace, "SELECT count(*) FROM revisions WHERE saved_at >= '2025-12-01'")
    assert (
        last_counts(workspace, "edit_scoring")["edits"] == last_counts(workspace, "edit_features")["edits"] == december
    )
    assert last_counts(workspace, "vews_features")["accounts"] < 100
    assert sorted(rows(workspace, SCORES)) == sorted(rows(simulated, SCORES))
    assert snapshot(workspace, SCORED_VIEWS) == snapshot(simulated, SCORED_VIEWS)
    assert flagged_at < set(rows(workspace, "SELECT editor, flagged_at FROM lead_times"))


def test_a_retrained_model_shows_only_after_a_classification_and_a_worse_one_never(simulated, new_workspace):
    workspace = new_workspace(copy_of=simulated)
    in_use = "SELECT model_id FROM models WHERE kind = 'spam' AND is_in_use"
    before, better = value(workspace, in_use), train(workspace, Kind.SPAM)
    assert better["outcome"].startswith("in use from the next classify: PR-AUC")
    assert value(workspace, in_use) == before != better["model_id"]
    # Patrollers who call the older half of the benign accounts spammers, and dismiss the older spammers.
    execute(
        workspace,
        """INSERT INTO store.decisions (editor_id, label, decided_by)
        SELECT editor_id, CASE label WHEN 'benign' THEN 'spammer' ELSE 'benign' END, 'x'
        FROM store.account_labels JOIN store.early_accounts USING (editor_id) WHERE first_at < '2025-07-01'""",
    )
    assert train(workspace, Kind.SPAM)["outcome"].startswith("not used: ")
    classify(workspace)
    assert value(workspace, in_use) == better["model_id"]
    assert (before,) not in rows(workspace, "SELECT DISTINCT model_id FROM store.account_scores")


@pytest.mark.slow
def test_a_first_run_shows_what_the_starters_find_and_then_trains(simulated_files, workspace):
    ingest(workspace, [str(simulated_files.dump), str(simulated_files.block_log)])
    shown, found = [], "SELECT (SELECT count(*) FROM standing_damage) > 0, bool_or(source = 'wiki') FROM models"
    for _ in range(2):
        classify(workspace, lambda: shown.extend(rows(workspace, found)))
    assert (shown, rows(workspace, found)) == ([(True, False)], [(True, True)])


def test_nothing_is_trained_where_the_starters_are_right_until_a_patroller_decides(workspace):
    wiki, names = Wiki(), [f"Biographer {number}" for number in range(6)]
    for number, name in enumerate(names):
        wiki.save(name, f"User:{name}", BIOGRAPHY.format(name, f"spins-{number}.example"))
    for number in range(200):
        wiki.append(f"Reader {number % 8}", number % 40, " It was mended in the spring.")
    trained = "SELECT count(*) FROM models WHERE source = 'wiki'"
    assert value(wiki.classified(workspace), trained) == 0
    with workspace.database.transaction() as connection:
        for name in names:
            decide(connection, name, "spammer", "pat")
    classify(workspace)
    assert value(workspace, trained) > 0


def test_training_spreads_over_the_cluster(simulated, new_workspace, tmp_path):
    workspace = new_workspace(copy_of=simulated, distributed_training_from=1)
    assert train(workspace, Kind.SPAM, model_file=tmp_path / "model")["roc_auc"] > 0.9
    assert any("train_part" in str(task) for task in workspace.client.run_on_scheduler(_task_names))


def _task_names(dask_scheduler):
    return list(dask_scheduler.task_prefixes)


def test_forgotten_words_leave_the_feature_tables(simulated, new_workspace):
    workspace = new_workspace(copy_of=simulated)
    rev_id = value(workspace, "SELECT max(rev_id) FROM store.edit_changes WHERE added <> ''")
    forget(workspace, [Redaction(rev_id, text=True, editor=False, comment=False)], (), ())
    assert rows(workspace, f"SELECT added FROM store.edit_changes WHERE rev_id = {rev_id}") == []


def test_links_and_categories_count_only_from_when_they_were_added(workspace):
    pages = [("[[Page 2]] [[Category:X]]", 1), ("[[Category:X]] [[Category:Y]]", 2), ("text", 3)]
    edits = [
        history(("Author", text), *[("Author", f"{text} {n}") for n in range(page)], ("Walker", text + " w"), page=page)
        for text, page in pages
    ]
    edits[1] += history(*[("Author", "")] * 8, ("Author", "[[Page 3]]"), page=2)[-1:]
    load(workspace, [edit for page in edits for edit in page])
    classify(workspace)
    query = "SELECT link_distance, common_categories FROM edit_pairs WHERE editor = 'Walker' ORDER BY number"
    assert rows(workspace, query) == [(None, None), ("near", 1), ("unknown", None)]


class LiftWingMock(BaseHTTPRequestHandler):
    def do_POST(self):
        asked = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.asked.append((asked["rev_id"], asked["lang"], self.headers["Authorization"]))
        status = 404 if self.path != "/m:predict" else 429 if len(self.server.asked) == 1 else 200
        self.send_response(400 if status == 200 and asked["rev_id"] == 1000 else status)
        self.send_header("Retry-After", "0")
        self.end_headers()
        self.wfile.write(json.dumps({"output": {"probabilities": {"true": 0.75, "false": 0.25}}}).encode())

    def log_message(self, *arguments):
        pass


@pytest.mark.slow
def test_lift_wing_is_asked_once_for_each_first_edit_and_never_sees_the_wikis_login(new_workspace, caplog):
    with ThreadingHTTPServer(("127.0.0.1", 0), LiftWingMock) as mock:
        mock.asked, address = [], f"http://127.0.0.1:{mock.server_port}"
        threading.Thread(target=mock.serve_forever, daemon=True).start()
        workspace = new_workspace(liftwing_url=f"{address}/m:predict", wiki_token="secret")
        load(workspace, history(("A", "a"), ("B", "b"), ("192.0.2.1", "c")))
        classify(workspace)
        assert mock.asked == [] and "knows only Wikipedias" in caplog.text
        execute(workspace, "UPDATE store.wiki SET base_url = 'https://simple.wikipedia.org/wiki/Main_Page'")
        wrong = new_workspace(copy_of=workspace, liftwing_url=f"{address}/wrong")
        classify(workspace)
        classify(workspace)
        assert len(mock.asked) == 3 and set(mock.asked) == {(1000, "simple", None), (1001, "simple", None)}
        with pytest.raises(WikivandalError, match=r"Lift Wing .* failed \(status 404\)"):
            classify(wrong)
        mock.shutdown()
    query = "SELECT editor, value FROM account_features WHERE feature = 'liftwing_max' ORDER BY 1"
    assert rows(workspace, query) == [("192.0.2.1", None), ("A", None), ("B", 0.75)]
