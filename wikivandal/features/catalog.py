"""What a feature is called, and how to say its value to a patroller."""

import math
from enum import Enum, auto
from typing import NamedTuple


class Unit(Enum):
    COUNT = auto()
    NUMBER = auto()
    SHARE = auto()
    SECONDS = auto()
    FLAG = auto()


class Feature(NamedTuple):
    description: str
    unit: Unit
    otherwise: str = ""
    """For a flag, what to say when it is not set."""

    def phrase(self, value: float) -> str:
        if math.isnan(value):
            return f"{'whether ' if self.unit is Unit.FLAG else ''}{self.description}: not known"
        match self.unit:
            case Unit.FLAG:
                return self.description if value else self.otherwise
            case Unit.COUNT:
                return f"{self.description}: {value:,.0f}"
            case Unit.SHARE:
                return f"{self.description}: {value:.0%}"
            case Unit.SECONDS:
                return f"{self.description}: {_duration(value)}"
        return f"{self.description}: {value:.2f}"


Catalog = dict[str, Feature]


def count(description: str) -> Feature:
    return Feature(description, Unit.COUNT)


def number(description: str) -> Feature:
    return Feature(description, Unit.NUMBER)


def share(description: str) -> Feature:
    return Feature(description, Unit.SHARE)


def seconds(description: str) -> Feature:
    return Feature(description, Unit.SECONDS)


def flag(when_set: str, otherwise: str) -> Feature:
    return Feature(when_set, Unit.FLAG, otherwise)


def _duration(total: float) -> str:
    for unit, size in (("years", 31_557_600), ("days", 86_400), ("hours", 3600), ("minutes", 60)):
        if total >= 2 * size:
            return f"{total / size:.0f} {unit}"
    return f"{total:.0f} seconds"
