"""The evaluation of the spam paper."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.model_selection import StratifiedKFold

from wikivandal.experiments.paper_classifiers import fit_and_score
from wikivandal.models.metrics import Labels, Scores, flag_figures, ranking_figures
from wikivandal.records import Classifier, Kind

_REPEATS = 10


def spam_figures(classifier: Classifier, labels: Labels, values: NDArray[np.float32]) -> dict[str, Any]:
    random = np.random.default_rng(0)
    rows = _draw(labels, 0.5, random)
    truth, scores = labels[rows], _ten_fold(classifier, values[rows], labels[rows], random)
    rare = []
    for _ in range(_REPEATS):
        rows = _draw(labels, 0.1, random)
        rare.append(ranking_figures(labels[rows], _ten_fold(classifier, values[rows], labels[rows], random))["roc_auc"])
    ranking = ranking_figures(truth, scores)
    return {
        "accounts": len(truth),
        "accuracy": float(((scores > 0.5) == truth).mean()),
        **flag_figures(truth, scores > 0.5),
        "mean_average_precision": ranking["pr_auc"],
        "auroc": ranking["roc_auc"],
        "auroc_at_10_percent": float(np.mean(rare)),
    }


def _draw(labels: Labels, share: float, random: np.random.Generator) -> NDArray[np.intp]:
    """As many accounts as there can be with this share of spammers."""
    spammers, benign = (random.permutation(np.flatnonzero(labels == label)) for label in (True, False))
    total = min(len(spammers) / share, len(benign) / (1 - share))
    return np.concatenate([spammers[: round(total * share)], benign[: round(total * (1 - share))]])


def _ten_fold(
    classifier: Classifier, values: NDArray[np.float32], labels: Labels, random: np.random.Generator
) -> Scores:
    scores = np.zeros(len(labels))
    folds = StratifiedKFold(min(10, int(labels.sum())), shuffle=True, random_state=0)
    for training, test in folds.split(values, labels):
        # The paper uses SMOTE, which cannot interpolate between missing values; spammers are repeated instead.
        spammers = training[labels[training]]
        training = np.concatenate([training, random.choice(spammers, max(0, len(training) - 2 * len(spammers)))])
        scores[test] = fit_and_score(classifier, Kind.SPAM, values[training], labels[training], values[test])
    return scores
