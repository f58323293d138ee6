"""WVB, WTPM and VEWS on one split into training and test accounts."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import dask
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from wikivandal.experiments.autoencoder import Autoencoder
from wikivandal.experiments.paper_classifiers import fit_and_score
from wikivandal.models.metrics import Labels
from wikivandal.records import Classifier, Kind

Rows = NDArray[np.intp]

METHODS = {"WVB": ("wvb",), "WTPM": ("wtpm",), "VEWS": ("wvb", "wtpm")}
COMBINATIONS = {
    "VEWS": ("wvb", "wtpm"),
    "VEWS + ClueBot NG": ("wvb", "wtpm", "cluebot"),
    "VEWS + ClueBot NG + STiki": ("wvb", "wtpm", "cluebot", "stiki"),
}


class Accounts(NamedTuple):
    labels: Labels
    blocks: Mapping[str, NDArray[np.float32]]
    """Groups of feature columns."""
    matrices: sparse.csr_array


def flag_test_accounts(
    accounts: Accounts, classifier: Classifier, methods: Mapping[str, Sequence[str]], split: tuple[Rows, Rows]
) -> dict[str, Labels]:
    training, test = split
    # This already runs as a task, beside the other folds.
    with dask.config.set(scheduler="synchronous"):
        encoder = Autoencoder().fit(accounts.matrices[training])
    blocks = {**accounts.blocks, "wtpm": encoder.encode(accounts.matrices)}
    flags = {}
    for method, names in methods.items():
        values = np.hstack([blocks[name] for name in names])
        scores = fit_and_score(classifier, Kind.VANDAL, values[training], accounts.labels[training], values[test])
        flags[method] = scores > 0.5
    return flags
