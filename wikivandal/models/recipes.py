"""What each kind of model reads, and how it is trained."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from wikivandal.features import accounts, edits, first_look, outside, written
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
    "terms": Channel((), 4, "the wording is"),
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

# A few labels move a starter only a little, and only where it was wrong. Unlike "binary", this objective also learns
# from one class alone, as when patrollers have only dismissed.
_ON_TOP = {"objective": "cross_entropy", "learning_rate": 0.05, "lambda_l2": 20, "num_leaves": 15, "extra_trees": True}

# Whatever one wiki's labels suggest, these only ever speak against an edit or an editor, or only in favour.
_AGAINST = {
    *("added", "removed", "summary", "terms", "name", "anonymous", "editor_undone_share", "page_recent_reverts"),
    *("suspect_words_added", "chat_share", "all_frequency", "vulgar_frequency", "hidden_markup"),
    *("foreign_link_markup", "mixed_scripts", "foreign_words", "foreign_link_words", "foreign_domains", "most_links"),
    *("label_was_text", "link_labelled", "summary_case_flips", "covers_page", "sections_removed", "refused_links"),
    *("contact_repeats", "contact_disguised", "contact_in_title", "contact_in_name", "handle_contacts"),
    *("name_case_flips", "mean_edit_score", "top_edit_score", "lowest_edit_score"),
}
_IN_FAVOUR = {
    *("editor_edits", "editor_age", "editor_reverts", "editor_undone_pause", "formal_share", "bot_name"),
    *("domain_on_page", "link_in_citation", "is_talk", "is_signed", "accepted_links", "customary", "in_long_list"),
}

RETIRED = ("cuts_at_ampersand", "drops_plus_signs", "phone_numbers")
"""Measured only for stored models. Two fit one old bot and cost honest editors. Contacts replace the third."""


def in_use(names: Iterable[str]) -> tuple[str, ...]:
    return tuple(name for name in names if name.removeprefix(written.PREFIX) not in RETIRED)


@dataclass(frozen=True)
class Recipe:
    kind: Kind
    features: tuple[str, ...]
    channels: tuple[str, ...]
    rounds: int
    trees: Mapping[str, Any]
    fewest_texts: int = 2
    """An n-gram must occur in so many texts to get a weight."""
    is_monotone: bool = False
    allowances: Mapping[str, float] = field(default_factory=dict)

    def parameters(self, rows: int) -> dict[str, Any]:
        """More examples can fill more leaves."""
        size = {"num_leaves": 15 if rows < 20_000 else 31, "min_data_in_leaf": min(100, max(5, rows // 200))}
        names = [name.removeprefix(written.PREFIX) for name in (*self.features, *self.channels)]
        signs = {"monotone_constraints": [(name in _AGAINST) - (name in _IN_FAVOUR) for name in names]}
        return {**_TREES, **size, **(signs if self.is_monotone else {}), **self.trees}


def default_recipe(kind: Kind, signals: Iterable[str] = ()) -> Recipe:
    if kind is Kind.EDIT:
        return Recipe(kind, in_use(edits.FEATURES), ("added", "removed", "summary", "page"), 400, {"extra_trees": True})
    own = [name for name in accounts.FEATURES if name not in outside.FEATURES]
    others = [name for signal in signals for name in outside.SIGNALS[signal]]
    channels = ("name", "titles", "title_terms", "states", "terms")
    return Recipe(kind, in_use([*own, *others]), channels, 500, {"num_leaves": 12})


def on_top_recipe(kind: Kind, signals: Iterable[str] = ()) -> Recipe:
    """For what a wiki's own labels add to the starter."""
    whole = default_recipe(kind, signals)
    channels = ("added", "removed", "summary") if kind is Kind.EDIT else ("name", "title_terms", "states", "terms")
    # A deletion takes these away, so they would tell a deleted spammer by their absence.
    lost = {*first_look.FEATURES, "new_domains"} if kind is Kind.SPAM else set()
    features = tuple(name for name in whole.features if name not in lost)
    return replace(whole, features=features, channels=channels, rounds=200, trees=_ON_TOP, is_monotone=True)
