"""A linear model on the n-grams of one text. Its output is a feature for the trees."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
from joblib import Parallel, cpu_count, delayed
from numpy.typing import NDArray
from scipy import sparse

from wikivandal.models.ngrams import BUCKETS, count_ngrams

FOLDS = 5
_MOST_WEIGHT = 10
# Each holds a copy of the n-grams.
_MOST_THREADS = 3
_THREADS_PAY_FROM = 100_000
_LOOKUP_TABLE_PAYS_FROM = 20_000


class CountedTexts(NamedTuple):
    rows: NDArray[np.intp]
    """Each text's row of `counts`. Equal texts share one."""
    counts: sparse.csr_array


def count_texts(texts: Sequence[str], character_sizes: Sequence[int]) -> CountedTexts:
    places: dict[str, int] = {}
    rows = [places.setdefault(text, len(places)) for text in texts]
    return CountedTexts(np.array(rows, np.intp), count_ngrams(list(places), character_sizes))


@dataclass(frozen=True)
class WordingModel:
    character_sizes: tuple[int, ...]
    buckets: NDArray[np.int32]
    rarities: NDArray[np.float32]
    weights: NDArray[np.float32]

    def predict(self, texts: Sequence[str]) -> NDArray[np.float32]:
        """Log-odds relative to the base rate; NaN for an empty text."""
        return self.predict_counted(count_texts(texts, self.character_sizes))

    def predict_counted(self, texts: CountedTexts) -> NDArray[np.float32]:
        return self._predict(texts.counts).take(texts.rows)

    def to_json(self) -> dict[str, Any]:
        arrays = {"buckets": self.buckets.astype("<i4"), "rarities": self.rarities, "weights": self.weights}
        packed = {name: base64.b64encode(values.tobytes()).decode() for name, values in arrays.items()}
        return {"character_sizes": list(self.character_sizes), **packed}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        kinds = {"buckets": "<i4", "rarities": "<f4", "weights": "<f4"}
        arrays = [np.frombuffer(base64.b64decode(stored[name]), kind) for name, kind in kinds.items()]
        if len({len(each) for each in arrays}) != 1 or ((arrays[0] < 0) | (arrays[0] >= BUCKETS)).any():
            raise ValueError("the n-gram weights do not fit together")
        return cls(tuple(map(int, stored["character_sizes"])), *arrays)

    @cached_property
    def _table(self) -> tuple[NDArray[np.int32], NDArray[np.float32], NDArray[np.float32]]:
        """Buckets, squared rarities and weights. The last row is for n-grams that training never saw: the rarest."""
        squares = np.append(self.rarities**2, self.rarities.max(initial=1) ** 2)
        return (
            np.append(self.buckets, np.int32(BUCKETS)),
            squares,
            np.append(self.rarities * self.weights, np.float32(0)),
        )

    def _places(self, ngrams: NDArray[np.int32]) -> NDArray[np.int32]:
        buckets, unseen = self._table[0], len(self.buckets)
        if len(ngrams) < _LOOKUP_TABLE_PAYS_FROM:
            places = buckets.searchsorted(ngrams)
            return np.where(buckets[places] == ngrams, places, unseen).astype(np.int32)
        by_bucket = np.full(BUCKETS, unseen, np.int32)
        by_bucket[self.buckets] = np.arange(unseen)
        return by_bucket.take(ngrams)

    def _predict(self, counts: sparse.csr_array) -> NDArray[np.float32]:
        _, squares, weights = self._table
        entries = (counts.data, self._places(counts.indices), counts.indptr)
        counts = sparse.csr_array(entries, shape=(counts.shape[0], len(weights)))
        lengths = np.sqrt(counts @ squares)
        scores: NDArray[np.float32] = (counts @ weights) / np.where(lengths > 0, lengths, np.nan)
        return scores


def fit_wording(
    texts: Sequence[str],
    labels: NDArray[np.bool_],
    groups: NDArray[np.intp],
    character_sizes: tuple[int, ...],
    strength: float,
    fewest_texts: int = 2,
) -> tuple[WordingModel, NDArray[np.float32]]:
    """The model, and for each text the output of a model that saw nothing of its group.

    Trees trained on the first model's own outputs would trust it far too much.
    """
    codes, counts = count_texts(texts, character_sizes)
    counts_once = counts.copy()
    counts_once.sum_duplicates()
    # A text counts once for each group and label, however many rows repeat it.
    cases = pd.DataFrame({"text": codes, "label": labels, "group": groups}).drop_duplicates()
    cases = cases[np.diff(counts.indptr)[cases["text"]] > 0]

    fit = partial(_fit, counts, counts_once, character_sizes, strength, fewest_texts)
    subsets = [cases, *(cases[cases["group"] % FOLDS != fold] for fold in range(FOLDS))]
    # The solver lets other threads run, and uses no chance, so the result is that of one thread.
    threads = min(cpu_count(), _MOST_THREADS) if counts.nnz >= _THREADS_PAY_FROM else 1
    whole, *by_fold = Parallel(threads, prefer="threads")(map(delayed(fit), subsets))
    held_out = np.full(len(codes), np.nan, np.float32)
    for fold, model in enumerate(by_fold):
        rows = groups % FOLDS == fold
        held_out[rows] = model._predict(counts[codes[rows]])
    return whole, held_out


def _fit(
    counts: sparse.csr_array,
    summed: sparse.csr_array,
    sizes: tuple[int, ...],
    strength: float,
    fewest_texts: int,
    cases: pd.DataFrame,
) -> WordingModel:
    from sklearn.linear_model import LogisticRegression

    repeats = cases.groupby(["text", "label"]).size()
    texts, labels = (repeats.index.get_level_values(level).to_numpy() for level in (0, 1))
    matrix = summed[texts]
    seen = np.bincount(matrix.indices, np.repeat(repeats.to_numpy(), np.diff(matrix.indptr)), BUCKETS)
    buckets = np.flatnonzero(seen >= fewest_texts).astype(np.int32)
    if len(set(labels)) < 2 or not len(buckets):
        return WordingModel(sizes, buckets[:0], np.zeros(0, np.float32), np.zeros(0, np.float32))

    rarities = (1 + np.log(len(cases) / seen[buckets])).astype(np.float32)
    squares = np.full(BUCKETS, rarities.max() ** 2, np.float32)
    squares[buckets] = rarities**2
    lengths = np.sqrt(counts @ squares)[texts]
    scaled = matrix[:, buckets]
    scaled.data *= np.repeat(1 / lengths, np.diff(scaled.indptr))
    scaled.data *= rarities[scaled.indices]
    regression = LogisticRegression(C=strength, solver="liblinear", tol=1e-3, random_state=0)
    # A text seen a thousand times needs no more weight than this, and would drown the rare ones.
    weights = repeats * (_MOST_WEIGHT / repeats.groupby("text").transform("sum")).clip(upper=1)
    regression.fit(scaled, labels, sample_weight=weights.to_numpy())
    return WordingModel(sizes, buckets, rarities, regression.coef_[0].astype(np.float32))
