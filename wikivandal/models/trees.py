"""LightGBM's trees, with each prediction divided among the features that led to it."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import lightgbm
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Matrix = NDArray[np.float32]


class Trees:
    """Held as LightGBM's own text, which is what travels to workers and into files."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __reduce__(self) -> tuple[Callable[[str], "Trees"], tuple[str]]:
        return parsed_trees, (self.text,)

    @cached_property
    def booster(self) -> lightgbm.Booster:
        return lightgbm.Booster(model_str=self.text)

    def margins(self, values: Matrix) -> NDArray[np.float64]:
        return np.asarray(self.booster.predict(values, raw_score=True, num_threads=1))

    def parts(self, values: Matrix) -> NDArray[np.float64]:
        """Each feature's part in the margins.

        A split's feature is credited with the change in value along the path. That costs one prediction,
        where SHAP values cost about a hundred.
        """
        first_leaves, by_leaf = self._leaves
        leaves = np.asarray(self.booster.predict(values, pred_leaf=True, num_threads=1)).reshape(len(values), -1)
        pointers = np.arange(0, leaves.size + 1, leaves.shape[1])
        entries = (np.ones(leaves.size), (leaves + first_leaves).ravel(), pointers)
        return np.asarray((sparse.csr_array(entries, shape=(len(values), by_leaf.shape[0])) @ by_leaf).toarray())

    def importances(self) -> list[float]:
        gains = self.booster.feature_importance("gain")
        return [float(gain) for gain in gains / (gains.sum() or 1)]

    @cached_property
    def _leaves(self) -> tuple[NDArray[np.intp], sparse.csr_array]:
        """Each tree's first row; and a row a leaf, with the features' parts."""
        trees = self.booster.dump_model()["tree_info"]
        starts = np.cumsum([0, *(tree["num_leaves"] for tree in trees)])
        table = np.zeros((starts[-1], self.booster.num_feature()))
        for start, tree in zip(starts, trees, strict=False):
            waiting = [(tree["tree_structure"], np.zeros(table.shape[1]))]
            while waiting:
                node, parts = waiting.pop()
                if "leaf_value" in node:
                    table[start + node.get("leaf_index", 0)] = parts
                    continue
                for child in (node["left_child"], node["right_child"]):
                    extended = parts.copy()
                    extended[node["split_feature"]] += _value(child) - _value(node)
                    waiting.append((child, extended))
        return starts[:-1], sparse.csr_array(table)


@lru_cache(maxsize=8)
def parsed_trees(text: str) -> Trees:
    """The same trees come with every batch, and are prepared once."""
    return Trees(text)


class Examples(NamedTuple):
    values: Matrix
    labels: NDArray[np.bool_]
    weights: NDArray[np.float64]
    start: NDArray[np.float64] | None
    """The log-odds that the trees add to."""


def fit_trees(examples: Examples, parameters: dict[str, Any], rounds: int) -> Trees:
    data = lightgbm.Dataset(examples.values, examples.labels, weight=examples.weights, init_score=examples.start)
    return Trees(lightgbm.train(parameters, data, rounds).model_to_string())


def _value(node: dict[str, Any]) -> float:
    return float(node["leaf_value"] if "leaf_value" in node else node["internal_value"])
