"""A trained model: it scores rows of features and says why."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit

from wikivandal.models.recipes import CHANNELS, FEATURES
from wikivandal.models.trees import Matrix, Trees
from wikivandal.models.wording import CountedTexts, WordingModel, count_texts
from wikivandal.records import Kind

_REASONS = 3
_OFFENDERS = {Kind.VANDAL: "vandals", Kind.SPAM: "spammers", Kind.EDIT: "vandalism"}

_Counter = Callable[[str, tuple[int, ...]], CountedTexts]


@dataclass(frozen=True)
class Model:
    kind: Kind
    features: tuple[str, ...]
    wordings: Mapping[str, WordingModel]
    trees: Trees
    slope: float = 1
    intercept: float = 0
    """Platt's calibration of the trees' margin."""
    threshold: float | None = None
    """None if no threshold met the goal: the model then flags nothing."""
    trained_from: datetime | None = None
    trained_until: datetime | None = None
    report: Mapping[str, Any] = field(default_factory=dict)
    base: "Model | None" = None
    """The starter whose log-odds the trees add to."""

    @property
    def inputs(self) -> list[str]:
        return list(dict.fromkeys([*self.features, *self.wordings, *(self.base.inputs if self.base else ())]))

    def margins(self, frame: pd.DataFrame) -> NDArray[np.float64]:
        return self._margins(frame, _counter(frame))

    def log_odds(self, frame: pd.DataFrame) -> NDArray[np.float64]:
        return self.slope * self.margins(frame) + self.intercept

    def predict(self, frame: pd.DataFrame) -> NDArray[np.float64]:
        return self._calibrated(self.margins(frame))

    def explain(self, frame: pd.DataFrame) -> pd.DataFrame:
        """`score` and `reasons`. A score above the base rate gets what raised it most; any other, what lowered it."""
        if frame.empty:
            return pd.DataFrame({"score": pd.Series(dtype=float), "reasons": pd.Series(dtype=object)})
        margins, parts, values = self._parts(frame, _counter(frame))
        scores = self._calibrated(margins)
        is_suspect = scores >= min(self.report.get("base_rate", 0.5), self.threshold or 1)
        parts *= np.where(is_suspect, 1, -1)[:, None]
        # That something is not known is no reason to give a patroller.
        parts[np.isnan(values)] = 0
        top = np.argsort(-parts, axis=1, kind="stable")[:, :_REASONS]
        top_parts, top_values = (np.take_along_axis(each, top, axis=1).tolist() for each in (parts, values))
        phrases = [
            self._wording(name) if name in CHANNELS else FEATURES[self.kind][name].phrase for name in self.inputs
        ]
        reasons = [
            "; ".join([phrases[column](value) for column, part, value in zip(*row, strict=True) if part > 0])
            or "nothing stands out"
            for row in zip(top.tolist(), top_parts, top_values, strict=True)
        ]
        return pd.DataFrame({"score": scores, "reasons": pd.Series(reasons, frame.index, object)}, frame.index)

    def describe(self, name: str) -> str:
        if name in CHANNELS:
            return f"whether {CHANNELS[name].subject} typical of {_OFFENDERS[self.kind]}"
        return FEATURES[self.kind][name].description

    def _margins(self, frame: pd.DataFrame, count: _Counter) -> NDArray[np.float64]:
        start = self.base.slope * self.base._margins(frame, count) + self.base.intercept if self.base else 0
        return self.trees.margins(self._values(frame, count)) + start

    def _parts(self, frame: pd.DataFrame, count: _Counter) -> tuple[NDArray[np.float64], NDArray[np.float64], Matrix]:
        """Margins, each input's part in them, and the inputs' values."""
        own = self._values(frame, count)
        margins, parts = self.trees.explain(own)
        if not self.base:
            return margins, parts, own
        base_margins, base_parts, base_values = self.base._parts(frame, count)
        more = ((0, 0), (0, len(self.inputs) - own.shape[1]))
        parts, values = np.pad(parts, more), np.pad(own, more, constant_values=np.nan)
        columns = list(map(self.inputs.index, self.base.inputs))
        # Both may have a wording model of one text. The one that moved the score more says which way.
        is_louder = np.abs(base_parts * self.base.slope) >= np.abs(parts[:, columns])
        values[:, columns] = np.where(is_louder, base_values, values[:, columns])
        parts[:, columns] += self.base.slope * base_parts
        return margins + self.base.slope * base_margins + self.base.intercept, parts, values

    def _wording(self, name: str) -> Callable[[float], str]:
        subject, offenders = CHANNELS[name].subject, _OFFENDERS[self.kind]
        return lambda value: f"{subject} {'' if value > 0 else 'not '}typical of {offenders}"

    def _values(self, frame: pd.DataFrame, count: _Counter) -> Matrix:
        wordings = [model.predict_counted(count(name, model.character_sizes)) for name, model in self.wordings.items()]
        return np.column_stack([frame[list(self.features)].to_numpy(np.float32), *wordings])

    def _calibrated(self, margins: NDArray[np.float64]) -> NDArray[np.float64]:
        scores: NDArray[np.float64] = expit(self.slope * margins + self.intercept)
        return scores


def _counter(frame: pd.DataFrame) -> _Counter:
    """A model and its starter read the same texts, whose n-grams are counted once."""
    return cache(lambda name, sizes: count_texts(frame[name].tolist(), sizes))
