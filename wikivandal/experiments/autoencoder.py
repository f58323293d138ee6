"""The WTPM's autoencoder: a transition matrix in, 400 hidden values out."""

from typing import Any, Self

import dask.array as da
import numpy as np
from dask_ml.wrappers import Incremental
from numpy.typing import NDArray
from scipy import sparse
from sklearn.neural_network import MLPRegressor

UNITS = 400

_EPOCHS = 4
_ROWS_A_BLOCK = 4000


class _Reconstructor(MLPRegressor):  # type: ignore[misc]
    """dask-ml cannot pass a matrix as the target, so the input stands in for it here."""

    def partial_fit(self, X: Any, y: Any = None, sample_weight: Any = None) -> Any:
        return super().partial_fit(X, X)


class Autoencoder:
    def fit(self, matrices: sparse.csr_array) -> Self:
        # Most accounts share a few matrices; each is learnt once.
        self._columns = np.unique(matrices.indices)
        distinct = np.unique(matrices[:, self._columns].toarray(), axis=0)
        blocks = da.from_array(np.random.default_rng(0).permutation(distinct), chunks=(_ROWS_A_BLOCK, -1))
        learner = Incremental(_Reconstructor(hidden_layer_sizes=(UNITS,), random_state=0), shuffle_blocks=False)
        for _ in range(_EPOCHS):
            learner.partial_fit(blocks)
        self._weights, self._biases = learner.estimator_.coefs_[0], learner.estimator_.intercepts_[0]
        return self

    def encode(self, matrices: sparse.csr_array) -> NDArray[np.float32]:
        hidden: NDArray[np.float32] = np.maximum(0, matrices[:, self._columns] @ self._weights + self._biases)
        return hidden
