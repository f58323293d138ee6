"""Floors that only a fault would break. The figures themselves are in docs/contributor/accuracy.md."""

import csv
import io
import json
import shutil

import numpy as np
import pytest

from tests.shared_data import shared
from wikivandal.errors import UsageError
from wikivandal.experiments.evaluation import evaluate_edit, evaluate_spam, evaluate_vandal
from wikivandal.experiments.vews_experiments import VewsExperiments
from wikivandal.models.metrics import ranking_figures
from wikivandal.pipeline.learn.scoring import score_corpus
from wikivandal.pipeline.learn.train import train
from wikivandal.records import Classifier, Kind


@pytest.fixture(scope="module")
def small_umd(tmp_path_factory):
    """The start of five months' files."""
    folder = tmp_path_factory.mktemp("umd")
    shutil.copy(shared("umdwikipedia/users.tsv"), folder)
    for name in (f"{label}_2013_{month}.csv" for label in ("vandal", "benign") for month in range(1, 6)):
        accounts = shared(f"umdwikipedia/{name}").read_text(encoding="utf-8").split("\n\n")[:110]
        (folder / name).write_text("\n".join(line for each in accounts for line in each.split("\n")[:12]), "utf-8")
    return folder


def test_train_and_score_edits_by_command(command, workspace, tmp_path):
    model, test = tmp_path / "edit.model", shared("edits/pan10-test.jsonl")
    command("train", "edit", "--corpus", shared("edits/pan10-train.jsonl"), "--model-file", model, on=workspace)
    done = command("score", "edit", "--corpus", test, "--model-file", model, "--format", "csv", on=workspace)
    header, *scored = csv.reader(io.StringIO(done.stdout))
    edits = [json.loads(line) for line in test.read_text(encoding="utf-8").split("\n") if line]
    assert header == ["id", "score"] and [row[0] for row in scored] == [str(edit["id"]) for edit in edits]
    labels = np.array([edit["label"] == "vandalism" for edit in edits])
    assert ranking_figures(labels, np.array([float(row[1]) for row in scored]))["roc_auc"] > 0.92
    with pytest.raises(UsageError, match="holds the edit model, not the spam model"):
        score_corpus(workspace, Kind.SPAM, [test], model, None)


def test_the_first_k_edits_score_as_a_corpus_cut_there_without_labels(workspace, small_umd, tmp_path):
    model, whole = tmp_path / "model", small_umd / "vandal_2013_5.csv"
    train(workspace, Kind.VANDAL, [small_umd], model)
    by_account = {}
    for row in csv.DictReader(io.StringIO(whole.read_text(encoding="utf-8"))):
        by_account.setdefault(row["username"], []).append(
            [row[key] for key in ("username", "revid", "revtime", "pagetitle")]
        )
    with (tmp_path / "cut.csv").open("w", newline="", encoding="utf-8") as file:
        cut = (row for edits in by_account.values() for row in edits[:2])
        csv.writer(file).writerows([["username", "revid", "revtime", "pagetitle"], *cut])
    scores = score_corpus(workspace, Kind.VANDAL, [whole], model, 2)
    assert scores["id"].tolist() == list(by_account) and scores["score"].nunique() > 50
    assert scores.equals(score_corpus(workspace, Kind.VANDAL, [tmp_path / "cut.csv"], model, None))


@pytest.mark.slow
def test_the_clean_protocol_takes_the_leak_away(workspace, small_umd):
    results = evaluate_vandal(workspace, [small_umd], "2013-05")
    assert len(results) == 10 and all(0.62 < each["accuracy"] < 0.9 for each in results)


@pytest.mark.slow
def test_the_vews_experiments(workspace, small_umd):
    experiments = VewsExperiments(workspace, [small_umd], Classifier.SVM, with_reverts=True)
    months = experiments.months()
    assert [each["tested_on"] for each in months] == ["2013-04", "2013-05", "mean"]
    assert all(months[-1][method] > 0.75 for method in ("WVB", "WTPM", "VEWS"))
    tools = {each["method"]: each["accuracy"] for each in experiments.tools()}
    assert 0.6 < tools["ClueBot NG, 1 or more reverts"] < tools["VEWS + ClueBot NG"]


def test_the_spam_and_edit_evaluations_on_the_simulated_wiki(simulated, new_workspace):
    workspace = new_workspace(copy_of=simulated)
    papers, _ = evaluate_spam(workspace, [], Classifier.LOGISTIC)
    assert min(papers[name] for name in ("accuracy", "mean_average_precision", "auroc_at_10_percent")) > 0.8
    results = evaluate_edit(workspace, [], [], None, False, Classifier.TREE)
    default, paper, anonymous, own, starter = (each["roc_auc"] for each in results if each["editors"] == "all")
    assert default > paper > anonymous and default > max(own, starter) - 0.02


def test_the_starters_score_corpora_without_a_model_file(workspace, small_umd, tmp_path):
    """The starter has learnt from PAN's training edits, not from these."""
    edits = [
        json.loads(line) for line in shared("edits/pan10-test.jsonl").read_text(encoding="utf-8").split("\n") if line
    ]
    marked = [
        each
        | {side: f"* {each[side]} [[A link]]<ref>{{{{cite web|url=http://x.org}}}}</ref>" for side in ("old", "new")}
        for each in edits
    ]
    (tmp_path / "marked.jsonl").write_text("\n".join(map(json.dumps, marked)))
    labels = np.array([edit["label"] == "vandalism" for edit in edits])
    for path in (shared("edits/pan10-test.jsonl"), tmp_path / "marked.jsonl"):
        scores = score_corpus(workspace, Kind.EDIT, [path], None, None)
        assert ranking_figures(labels, scores["score"].to_numpy())["roc_auc"] > 0.9
    assert scores["reasons"].str.startswith('adds "').sum() > 300
    for kind in (Kind.VANDAL, Kind.SPAM):
        assert score_corpus(workspace, kind, [small_umd / "vandal_2013_5.csv"], None, 3)["score"].nunique() > 20
