"""What is usual on a wiki. The figures are rounded, so that a night's edits seldom change them for everyone."""

import math
from collections.abc import Mapping
from itertools import accumulate
from typing import Any, NamedTuple, Self

from wikivandal.assessment.conduct import Conduct

# Mean edit scores are compared in steps of a twentieth on the scale of log-odds, from -10 to 10.
_STEPS_A_UNIT, _WIDEST = 20, 10
_LEVELS = 2 * _WIDEST * _STEPS_A_UNIT + 1
_COUNT_STEP = 1.02
_MONTH = 30 * 86_400
# The mean edit score of reverted newcomers on the wikis that the verdict's weights were learnt from.
_USUAL_REVERTED_SCORE = 0.4
_IMAGINED_REVERTED = 20


def logit(chance: float) -> float:
    chance = min(max(chance, 1e-9), 1 - 1e-9)
    return math.log(chance / (1 - chance))


def level_of(mean_score: float) -> int:
    return min(max(math.floor((logit(mean_score) + _WIDEST) * _STEPS_A_UNIT), 0), _LEVELS - 1)


def was_accepted(conduct: Conduct) -> bool:
    return bool(conduct.accepted and conduct.scored and not conduct.rejected)


def was_turned_away(conduct: Conduct) -> bool:
    return bool(conduct.scored) and conduct.charged_share >= 0.5


class Norms(NamedTuple):
    accepted_from: tuple[int, ...] = (0,) * _LEVELS
    """For each level, the newcomers whom this wiki accepted though their edits scored so high, or higher."""
    revert_shift: float = 0
    """How much worse than usual its reverted newcomers look, in log-odds."""
    newest: int = 0
    """About the time of its newest edit."""

    @classmethod
    def of(cls, accepted_by_level: Mapping[int, int], reverted: int, reverted_scores: float, newest: int) -> Self:
        from_the_top = accumulate(accepted_by_level.get(level, 0) for level in reversed(range(_LEVELS)))
        mean = (reverted_scores + _IMAGINED_REVERTED * _USUAL_REVERTED_SCORE) / (reverted + _IMAGINED_REVERTED)
        shift = max(0, round(50 * (logit(mean) - logit(_USUAL_REVERTED_SCORE))) / 50)
        return cls(tuple(map(_rounded, from_the_top))[::-1], shift, newest - newest % _MONTH)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> Self:
        return cls(**{**stored, "accepted_from": tuple(stored["accepted_from"])}) if stored else cls()

    @property
    def accepted(self) -> int:
        return self.accepted_from[0]

    def accepted_as_bad(self, mean_score: float) -> int:
        return self.accepted_from[level_of(mean_score)]


def _rounded(count: int) -> int:
    return count and round(_COUNT_STEP ** round(math.log(count, _COUNT_STEP)))
