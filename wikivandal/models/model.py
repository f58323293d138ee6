"""A trained model: it scores rows of features and says why."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit

from wikivandal.features.rows import FeatureRows
from wikivandal.models.recipes import CHANNELS, FEATURES
from wikivandal.models.trees import Matrix, Trees
from wikivandal.models.wording import WordingModel, count_texts
from wikivandal.records import Kind

_REASONS = 3
_NO_REASON = "nothing stands out"
_OFFENDERS = {Kind.VANDAL: "vandals", Kind.SPAM: "spammers", Kind.EDIT: "vandalism"}

_Reader = Callable[["Model"], Matrix]
"""Gives the values that a model's own trees read."""


Rows: TypeAlias = FeatureRows | pd.DataFrame


class Score(NamedTuple):
    value: float
    reasons: str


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

    @cached_property
    def inputs(self) -> list[str]:
        return list(dict.fromkeys([*self.features, *self.wordings, *(self.base.inputs if self.base else ())]))

    def margins(self, given: Rows) -> NDArray[np.float64]:
        return self._margins(_reader(self._rows(given)))

    def log_odds(self, given: Rows) -> NDArray[np.float64]:
        return self.slope * self.margins(given) + self.intercept

    def predict(self, given: Rows) -> NDArray[np.float64]:
        return self._calibrated(self.margins(given))

    def score(self, given: Rows, explained_from: float = 0) -> list[Score]:
        """A score above the base rate gets what raised it most as its reasons; any other, what lowered it."""
        if not len((rows := self._rows(given)).values):
            return []
        scores = self._calibrated(self._margins(read := _reader(rows)))
        wanted = np.flatnonzero(scores >= explained_from)
        reasons = dict(zip(wanted.tolist(), self._reasons(read, wanted, scores[wanted]), strict=True))
        return [Score(value, reasons.get(place) or _NO_REASON) for place, value in enumerate(scores.tolist())]

    def explain(self, frame: pd.DataFrame, explained_from: float = 0) -> pd.DataFrame:
        """The same as the columns `score` and `reasons`."""
        scores = pd.DataFrame(self.score(frame, explained_from), frame.index, ["score", "reasons"], dtype=object)
        return scores.astype({"score": float})

    def describe(self, name: str) -> str:
        if name in CHANNELS:
            return f"whether {CHANNELS[name].subject} typical of {_OFFENDERS[self.kind]}"
        return FEATURES[self.kind][name].description

    def _rows(self, given: Rows) -> FeatureRows:
        if isinstance(given, FeatureRows):
            return given
        numbers = [name for name in self.inputs if name not in CHANNELS]
        return FeatureRows.of_frame(given, numbers, [name for name in self.inputs if name in CHANNELS])

    def _margins(self, read: _Reader) -> NDArray[np.float64]:
        start = self.base.slope * self.base._margins(read) + self.base.intercept if self.base else 0
        return self.trees.margins(read(self)) + start

    def _reasons(self, read: _Reader, wanted: NDArray[np.intp], scores: NDArray[np.float64]) -> list[str]:
        if not len(wanted):
            return []
        parts, values = self._parts(read, wanted)
        is_suspect = scores >= min(self.report.get("base_rate", 0.5), self.threshold or 1)
        parts *= np.where(is_suspect, 1, -1)[:, None]
        # That something is not known is no reason to give a patroller.
        parts[np.isnan(values)] = 0
        top = np.argsort(-parts, axis=1, kind="stable")[:, :_REASONS]
        top_parts, top_values = (np.take_along_axis(each, top, axis=1).tolist() for each in (parts, values))
        return [
            "; ".join([self._phrase(column, value) for column, part, value in zip(*row, strict=True) if part > 0])
            for row in zip(top.tolist(), top_parts, top_values, strict=True)
        ]

    def _parts(self, read: _Reader, wanted: NDArray[np.intp]) -> tuple[NDArray[np.float64], Matrix]:
        """Each input's part in the margins, and its value."""
        own = read(self)[wanted]
        parts = self.trees.parts(own)
        if not self.base:
            return parts, own
        base_parts, base_values = self.base._parts(read, wanted)
        more = ((0, 0), (0, len(self.inputs) - own.shape[1]))
        parts, values = np.pad(parts, more), np.pad(own, more, constant_values=np.nan)
        columns = list(map(self.inputs.index, self.base.inputs))
        # Both may have a wording model of one text. The one that moved the score more says which way.
        is_louder = np.abs(base_parts * self.base.slope) >= np.abs(parts[:, columns])
        values[:, columns] = np.where(is_louder, base_values, values[:, columns])
        parts[:, columns] += self.base.slope * base_parts
        return parts, values

    def _phrase(self, column: int, value: float) -> str:
        if (name := self.inputs[column]) in CHANNELS:
            return f"{CHANNELS[name].subject} {'' if value > 0 else 'not '}typical of {_OFFENDERS[self.kind]}"
        return FEATURES[self.kind][name].phrase(value)

    def _calibrated(self, margins: NDArray[np.float64]) -> NDArray[np.float64]:
        scores: NDArray[np.float64] = expit(self.slope * margins + self.intercept)
        return scores


def _reader(rows: FeatureRows) -> _Reader:
    """A model and its starter read the same texts, whose n-grams are counted once."""
    count, values = cache(lambda name, sizes: count_texts(rows.texts[name], sizes)), {}

    def read(model: Model) -> Matrix:
        if id(model) not in values:
            wordings = [
                each.predict_counted(count(name, each.character_sizes)) for name, each in model.wordings.items()
            ]
            values[id(model)] = np.column_stack([rows.columns(model.features), *wordings])
        return values[id(model)]

    return read
