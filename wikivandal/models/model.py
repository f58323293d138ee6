"""A trained model: it scores rows of features and says why."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit

from wikivandal.features.rows import FeatureRows
from wikivandal.models.recipes import CHANNELS, FEATURES
from wikivandal.models.trees import Matrix, Trees
from wikivandal.models.wording import CountedTexts, WordingModel, count_texts
from wikivandal.records import Kind

ADVERT_SIGNS = ("links_added", "contacts_added", "is_revert")

_REASONS = 3
_NO_REASON = "nothing stands out"
_OFFENDERS = {Kind.VANDAL: "vandals", Kind.SPAM: "spammers", Kind.EDIT: "vandalism"}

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
    advert: "Model | None" = None
    """Reads an edit's links and contacts without regard to its author, from some of this model's inputs.

    No score is lower than its own, so that no record of good edits hides a blatant advert.
    """
    allowances: Mapping[str, float] = field(default_factory=dict)
    """By how much each of these features, from 0 to 1, lowers the margin. Too few wikis could teach that."""

    @cached_property
    def inputs(self) -> list[str]:
        inherited = self.base.inputs if self.base else ()
        return list(dict.fromkeys([*self.features, *self.wordings, *self.allowances, *inherited]))

    def margins(self, given: Rows) -> NDArray[np.float64]:
        return self._margins(_Reader(self._rows(given)))

    def log_odds(self, given: Rows) -> NDArray[np.float64]:
        return self._log_odds(_Reader(self._rows(given)))

    def predict(self, given: Rows) -> NDArray[np.float64]:
        scores: NDArray[np.float64] = expit(self.log_odds(given))
        return scores

    def score(self, given: Rows, explained_from: float = 0) -> list[Score]:
        """A score above the base rate gets what raised it most as its reasons; any other, what lowered it."""
        if not len((rows := self._rows(given)).values):
            return []
        scores, reasons = expit(self._log_odds(read := _Reader(rows))), dict[int, str]()
        for speaker, wanted in self._speakers(read, np.flatnonzero(scores >= explained_from)):
            reasons.update(zip(wanted.tolist(), speaker._reasons(read, wanted, scores[wanted]), strict=True))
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

    def _margins(self, read: "_Reader") -> NDArray[np.float64]:
        return read.margins(self) + (self.base._log_odds(read) if self.base else 0)

    def _log_odds(self, read: "_Reader") -> NDArray[np.float64]:
        own = self.slope * self._margins(read) + self.intercept
        return np.maximum(own, read.advert_odds(self.advert)) if self.advert else own

    def _speakers(self, read: "_Reader", wanted: NDArray[np.intp]) -> list[tuple["Model", NDArray[np.intp]]]:
        """Which model gives the reasons for which rows."""
        starter = self.base or self
        if not starter.advert:
            return [(self, wanted)]
        odds = read.advert_odds(starter.advert)[wanted]
        is_advert = (odds >= starter._log_odds(read)[wanted]) & (self._log_odds(read)[wanted] > 0)
        return [(self, wanted[~is_advert]), (starter.advert, wanted[is_advert])]

    def _reasons(self, read: "_Reader", wanted: NDArray[np.intp], scores: NDArray[np.float64]) -> list[str]:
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

    def _parts(self, read: "_Reader", wanted: NDArray[np.intp]) -> tuple[NDArray[np.float64], Matrix]:
        """Each input's part in the margins, and its value."""
        own = read.values(self)[wanted]
        parts = self.trees.parts(own)
        if not self.base:
            return parts, own
        base_parts, base_values = self.base._parts(read, wanted)
        more = ((0, 0), (0, len(self.inputs) - own.shape[1]))
        parts, values = np.pad(parts, more), np.pad(own, more, constant_values=np.nan)
        columns = list(map(self.inputs.index, self.base.inputs[: base_parts.shape[1]]))
        # Both may have a wording model of one text. The one that moved the score more says which way.
        is_louder = np.abs(base_parts * self.base.slope) >= np.abs(parts[:, columns])
        values[:, columns] = np.where(is_louder, base_values, values[:, columns])
        parts[:, columns] += self.base.slope * base_parts
        return parts, values

    def _phrase(self, column: int, value: float) -> str:
        if (name := self.inputs[column]) in CHANNELS:
            offenders = self.report.get("looks_for", _OFFENDERS[self.kind])
            return f"{CHANNELS[name].subject} {'' if value > 0 else 'not '}typical of {offenders}"
        return FEATURES[self.kind][name].phrase(value)


class _Reader:
    """A model, its starter and the advert model read the same rows. Nothing is worked out twice."""

    def __init__(self, rows: FeatureRows) -> None:
        self._rows = rows
        self._counts: dict[tuple[str, tuple[int, ...]], CountedTexts] = {}
        self._values: dict[int, Matrix] = {}
        self._results: dict[int, NDArray[np.float64]] = {}

    def values(self, model: Model) -> Matrix:
        """Those that the model's own trees read."""
        if id(model) not in self._values:
            wordings = [
                each.predict_counted(self._counted(name, each.character_sizes)) for name, each in model.wordings.items()
            ]
            self._values[id(model)] = np.column_stack([self._rows.columns(model.features), *wordings])
        return self._values[id(model)]

    def margins(self, model: Model) -> NDArray[np.float64]:
        if id(model) not in self._results:
            allowed = np.nan_to_num(self._rows.columns(list(model.allowances))) @ list(model.allowances.values())
            self._results[id(model)] = model.trees.margins(self.values(model)) - allowed
        return self._results[id(model)]

    def advert_odds(self, model: Model) -> NDArray[np.float64]:
        if id(model) not in self._results:
            self._results[id(model)] = odds = np.full(len(self._rows.values), -np.inf)
            if (wanted := may_advertise(self._rows.columns(ADVERT_SIGNS))).any():
                odds[wanted] = model.slope * model.trees.margins(self.values(model)[wanted]) + model.intercept
        return self._results[id(model)]

    def _counted(self, name: str, sizes: tuple[int, ...]) -> CountedTexts:
        if (name, sizes) not in self._counts:
            self._counts[name, sizes] = count_texts(self._rows.texts[name], sizes)
        return self._counts[name, sizes]


def may_advertise(signs: Matrix) -> NDArray[np.bool_]:
    """From the columns ADVERT_SIGNS. A revert only brings back what others wrote."""
    links, contacts, is_revert = signs.T
    found: NDArray[np.bool_] = ((links > 0) | (contacts > 0)) & (is_revert != 1)
    return found
