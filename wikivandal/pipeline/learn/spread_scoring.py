"""Apply a model to the partitions of a frame on Dask, through dask-ml."""

from collections.abc import Callable, Sequence
from typing import Any
from uuid import uuid4

import dask
import dask.dataframe as dd
import pandas as pd
from dask_ml.wrappers import ParallelPostFit
from distributed import Client

_SCORES = pd.DataFrame({"score": [], "reasons": pd.Series(dtype=object)})


class _Scorer:
    """A model in the shape that dask-ml takes."""

    def __init__(self, score: Callable[[pd.DataFrame], pd.DataFrame]) -> None:
        self.score_, self._token = score, uuid4().hex

    def __dask_tokenize__(self) -> str:
        return self._token

    def fit(self, frame: pd.DataFrame) -> None:
        raise NotImplementedError("Models are trained by wikivandal.models.fitting")

    def transform(self, frame: pd.DataFrame) -> pd.DataFrame:
        return self.score_(frame)


def score_partitions(
    client: Client,
    read: Callable[[Any], pd.DataFrame],
    score: Callable[[pd.DataFrame], pd.DataFrame],
    parts: Sequence[Any],
) -> pd.DataFrame:
    """Each part is read and scored on one worker."""
    with dask.config.set({"dataframe.convert-string": False}):
        frames = dd.from_map(read, parts, meta=pd.DataFrame(), enforce_metadata=False)
        return ParallelPostFit(_Scorer(score), transform_meta=_SCORES).transform(frames).compute(scheduler=client)
