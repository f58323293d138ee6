"""What each kind of model reads, and how it is trained."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from wikivandal.features import accounts, edits, outside
from wikivandal.features.catalog import Catalog
from wikivandal.records import Kind


class Channel(NamedTuple):
    """A text column that gets an n-gram model."""

    character_sizes: tuple[int, ...]
    strength: float
    subject: str


CHANNELS = {
    "added": Channel((2, 3, 4), 4, "the added words are"),
    "removed": Channel((3,), 4, "the removed words are"),
    "summary": Channel((3, 4), 4, "the summary is"),
    "page": Channel((3,), 4, "the page's title is"),
    "name": Channel((2, 3, 4, 5), 2, "the user name is"),
    "titles": Channel((3, 4), 1, "the pages chosen are"),
    "title_terms": Channel((), 3, "the words in the titles are"),
    "states": Channel((), 1, "the sequence of edits is"),
}
FEATURES: dict[Kind, Catalog] = {
    Kind.VANDAL: accounts.FEATURES,
    Kind.SPAM: accounts.FEATURES,
    Kind.EDIT: edits.FEATURES,
}

_TREES = {
    "objective": "binary",
    "learning_rate": 0.04,
    "feature_fraction": 0.3,
    "bagging_fraction": 0.8,
    "bagging_freq": 1,
    "lambda_l2": 5,
    "max_bin": 63,
    "seed": 0,
    "deterministic": True,
    "force_col_wise": True,
    "verbose": -1,
}


@dataclass(frozen=True)
class Recipe:
    kind: Kind
    features: tuple[str, ...]
    channels: tuple[str, ...]
    rounds: int
    trees: Mapping[str, Any]

    def parameters(self, rows: int) -> dict[str, Any]:
        """More examples can fill more leaves."""
        size = {"num_leaves": 15 if rows < 20_000 else 31, "min_data_in_leaf": min(100, max(5, rows // 200))}
        return {**_TREES, **size, **self.trees}


def default_recipe(kind: Kind, signals: Iterable[str] = ()) -> Recipe:
    if kind is Kind.EDIT:
        return Recipe(kind, tuple(edits.FEATURES), ("added", "removed", "summary", "page"), 400, {"extra_trees": True})
    own = [name for name in accounts.FEATURES if name not in outside.FEATURES]
    others = [name for signal in signals for name in outside.SIGNALS[signal]]
    return Recipe(kind, (*own, *others), ("name", "titles", "title_terms", "states"), 500, {"num_leaves": 12})
