"""Held-out figures of the default models, beside the papers' features."""

import logging
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wikivandal.errors import InputError, UsageError
from wikivandal.experiments.paper_classifiers import fit_and_score
from wikivandal.experiments.spam_trials import spam_figures
from wikivandal.features import outside, spam
from wikivandal.features.accounts import TRAINING_PREFIXES, prefixes_and_whole, whole
from wikivandal.features.edit_context import RECORD
from wikivandal.features.mola_velasco import PAPER_FEATURES
from wikivandal.models import fitting
from wikivandal.models.metrics import Scores, flag_figures, ranking_figures
from wikivandal.models.minimums import require_labels
from wikivandal.models.model import Model
from wikivandal.models.recipes import default_recipe, on_top_recipe
from wikivandal.models.starters import starter_model
from wikivandal.pipeline.learn import corpus_frames as corpora
from wikivandal.pipeline.learn.boosting import fit_model
from wikivandal.pipeline.learn.examples import wiki_examples, wiki_labels
from wikivandal.pipeline.learn.train import fresh_draft
from wikivandal.pipeline.steps.account_features import AccountRows
from wikivandal.records import Classifier, Kind
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.workspace import Workspace

log = logging.getLogger(__name__)

Results = list[dict[str, Any]]
Method = Callable[[tuple[pd.DataFrame, pd.DataFrame]], Scores]
"""Learns from the first frame, and scores the second."""

_TEST_MONTHS = 3
_TESTED_LENGTHS = (1, 2, 3, 9, None)
_FOLDS = 5
_NEWCOMER_EDITS = 10


def evaluate_vandal(workspace: Workspace, paths: Sequence[Path], test_from: str | None) -> Results:
    """Accuracy is at a score of 0.5; the other figures are at the model's own threshold."""
    if test_from and not re.fullmatch(r"\d{4}-\d\d", test_from):
        raise UsageError(f"--test-from: {test_from} is not a month; write it like 2014-02")
    accounts = corpora.cleaned(corpora.labelled_corpus(workspace, paths))
    rows = corpora.account_examples(workspace, Kind.VANDAL, accounts, partial(corpora.frame_at, prefixes_and_whole))
    test_from = test_from or sorted(set(rows["month"]))[-_TEST_MONTHS:][0]
    earlier, later = rows[rows["month"] < test_from], rows[rows["month"] >= test_from]
    if earlier.empty or later.empty:
        raise InputError(f"The corpus has no accounts on one side of {test_from}. Choose another --test-from.")
    log.info("Training on %s accounts before %s.", f"{earlier['group'].nunique():,}", test_from)
    choices = {
        "as from a corpus": earlier["edits"].isin(corpora.CORPUS_PREFIXES) | ~earlier["group"].duplicated(keep="last"),
        "as from a wiki": earlier["edits"].isin(TRAINING_PREFIXES),
    }
    results = []
    for name, chosen in choices.items():
        model = fit_model(workspace, Kind.VANDAL, earlier[chosen], refit=True)
        for k in _TESTED_LENGTHS:
            test = later[later["edits"] <= (k or np.inf)].drop_duplicates("group", keep="last")
            labels, scores = test["label"].to_numpy(bool), model.predict(test)
            results.append(
                {"trained": name, "first_edits": k or "all", "accounts": len(test)}
                | {"accuracy": float(((scores > 0.5) == labels).mean())}
                | {"roc_auc": ranking_figures(labels, scores)["roc_auc"]}
                | flag_figures(labels, scores >= (model.threshold or np.inf))
            )
    return results


def evaluate_spam(workspace: Workspace, paths: Sequence[Path], classifier: Classifier) -> Results:
    if paths:
        accounts = corpora.labelled_corpus(workspace, paths)
        rows = corpora.account_examples(workspace, Kind.SPAM, accounts, partial(corpora.frame_at, whole))
    else:
        with fresh_draft(workspace) as draft:
            rows = AccountRows(workspace, whole).labelled(_enough_labels(workspace, Kind.SPAM, draft))
    labels = rows["label"].to_numpy(bool)
    require_labels(Kind.SPAM, int(labels.sum()), int((~labels).sum()))
    choices = {"the paper's": list(spam.PAPER), "with domains and likenesses": list(spam.FEATURES)}
    if rows["liftwing_max"].notna().any():
        scores = list(outside.SIGNALS["liftwing"])
        choices |= {"outside scores alone": scores, "the paper's and outside scores": [*spam.PAPER, *scores]}
    values = (rows[names].to_numpy(np.float32) for names in choices.values())
    figures = fan_out(workspace, partial(spam_figures, classifier, labels), values)
    return [{"features": name} | each for name, each in zip(choices, figures, strict=True)]


def evaluate_edit(
    workspace: Workspace,
    paths: Sequence[Path],
    test_paths: Sequence[Path],
    base_rate: float | None,
    add_wiki: bool,
    classifier: Classifier,
) -> Results:
    """A wiki is split by time. A corpus without test files is cross-validated."""
    if add_wiki and not paths:
        raise UsageError("--add-wiki adds the loaded wiki's edits to a --corpus.")
    examples = corpora.edit_examples(workspace, paths) if paths else _wiki_edits(workspace)
    require_labels(Kind.EDIT, int(examples["label"].sum()), int((~examples["label"]).sum()))
    if test_paths:
        splits = [(examples, corpora.edit_examples(workspace, test_paths))]
    elif paths:
        folds = np.random.default_rng(0).permutation(len(examples)) % _FOLDS
        splits = [(examples[folds != fold], examples[folds == fold]) for fold in range(_FOLDS)]
    else:
        splits = [fitting.split_by_time(examples)]
    methods: dict[str, Method] = {
        "default": partial(_default_scores, None),
        f"paper's features, {classifier}": partial(_paper_scores, classifier),
        "every anonymous edit": _anonymity,
    }
    if not paths:
        starter = starter_model(workspace.settings.starter_models, Kind.EDIT)
        methods["own labels alone"] = methods["default"]
        methods |= {"default": partial(_improved_scores, starter), "starter alone": partial(_starter_scores, starter)}
    if add_wiki:
        # The corpus has no record of editors and pages, by which the trees could tell the two sources apart.
        added = (
            _wiki_edits(workspace)
            .drop(columns=["weight", "source"])
            .assign(**dict.fromkeys(RECORD, np.nan))
            .astype({"group": str})
        )
        methods["default, with the wiki's edits"] = partial(_default_scores, added)
    test = pd.concat([each for _, each in splits])
    labels, is_anonymous = test["label"].to_numpy(bool), (test["anonymous"] == 1).to_numpy()
    is_new = ~is_anonymous & (test["editor_edits"] < _NEWCOMER_EDITS).to_numpy()
    results = []
    for name, method in methods.items():
        scores = np.concatenate(list(fan_out(workspace, method, splits)))
        figures = ranking_figures(labels, scores, base_rate)
        if method is _anonymity:
            figures |= flag_figures(labels, is_anonymous)
        anonymous = ranking_figures(labels[is_anonymous], scores[is_anonymous])
        results += [{"method": name, "editors": "all"} | figures, {"method": name, "editors": "anonymous"} | anonymous]
        if is_new.any():
            results.append(
                {"method": name, "editors": "new accounts"} | ranking_figures(labels[is_new], scores[is_new])
            )
    return results


def _wiki_edits(workspace: Workspace) -> pd.DataFrame:
    with fresh_draft(workspace) as draft:
        return wiki_examples(workspace, Kind.EDIT, _enough_labels(workspace, Kind.EDIT, draft))


def _enough_labels(workspace: Workspace, kind: Kind, draft: int) -> pd.DataFrame:
    labels = wiki_labels(workspace, kind, draft)
    require_labels(kind, positives := int(labels["label"].sum()), len(labels) - positives)
    return labels


def _starter_scores(starter: Model, split: tuple[pd.DataFrame, pd.DataFrame]) -> Scores:
    return starter.predict(split[1])


def _improved_scores(starter: Model, split: tuple[pd.DataFrame, pd.DataFrame]) -> Scores:
    return fitting.fit(on_top_recipe(Kind.EDIT), split[0], base=starter).predict(split[1])


def _default_scores(added: pd.DataFrame | None, split: tuple[pd.DataFrame, pd.DataFrame]) -> Scores:
    return fitting.fit(default_recipe(Kind.EDIT), pd.concat([split[0], added])).predict(split[1])


def _paper_scores(classifier: Classifier, split: tuple[pd.DataFrame, pd.DataFrame]) -> Scores:
    known, new = (each[list(PAPER_FEATURES)].to_numpy(np.float32) for each in split)
    return fit_and_score(classifier, Kind.EDIT, known, split[0]["label"].to_numpy(bool), new)


def _anonymity(split: tuple[pd.DataFrame, pd.DataFrame]) -> Scores:
    return np.array(split[1]["anonymous"] == 1, float)
