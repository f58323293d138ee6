"""Statistics that pass over what is not known, which is None. A statistic of nothing is NaN."""

import math
from collections.abc import Iterable

NAN = math.nan

Values = Iterable[float | None]


def mean(values: Values) -> float:
    known = [each for each in values if each is not None]
    return math.fsum(known) / len(known) if known else NAN


def deviation(values: Values) -> float:
    known = [each for each in values if each is not None]
    return math.sqrt(max(0, mean([each * each for each in known]) - mean(known) ** 2)) if known else NAN


def total(values: Values) -> float:
    known = [each for each in values if each is not None]
    return sum(known) if known else NAN


def highest(values: Values) -> float:
    return max([each for each in values if each is not None], default=NAN)


def lowest(values: Values) -> float:
    return min([each for each in values if each is not None], default=NAN)


def latest(values: Values) -> float:
    return [NAN, *[each for each in values if each is not None]][-1]
