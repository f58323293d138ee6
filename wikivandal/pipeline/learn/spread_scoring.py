"""Apply a model to the partitions of a frame on Dask, through dask-ml."""

from collections.abc import Callable, Sequence
from typing import Any

import dask
import dask.dataframe as dd
import pandas as pd
from dask_ml.wrappers import ParallelPostFit
from distributed import Client

from wikivandal.models.model import Model
from wikivandal.pipeline.learn.score_rows import scores_of

_SCORES = pd.DataFrame({"digest": pd.Series(dtype="int64"), "score": [], "reasons": pd.Series(dtype=object)})


class _Scorer:
    """A model in the shape that dask-ml takes."""

    def __init__(self, model: Model) -> None:
        self.model_ = model

    def __dask_tokenize__(self) -> str:
        return f"{self.model_.slope} {self.model_.intercept} {self.model_.trees.text}"

    def fit(self, frame: pd.DataFrame) -> None:
        raise NotImplementedError("Models are trained by wikivandal.models.fitting")

    def transform(self, frame: pd.DataFrame) -> pd.DataFrame:
        return scores_of(self.model_, frame)


def score_partitions(
    client: Client,
    model: Model,
    read: Callable[[Any], pd.DataFrame],
    parts: Sequence[Any],
    keep: Callable[[pd.DataFrame], pd.DataFrame],
) -> pd.DataFrame:
    """Each part is read, scored and handed to `keep` on one worker. Only what `keep` returns comes back."""
    with dask.config.set({"dataframe.convert-string": False}):
        frames = dd.from_map(read, parts, meta=pd.DataFrame(), enforce_metadata=False)
        scores = ParallelPostFit(_Scorer(model), transform_meta=_SCORES).transform(frames)
        return scores.map_partitions(keep, meta=_SCORES).compute(scheduler=client)
