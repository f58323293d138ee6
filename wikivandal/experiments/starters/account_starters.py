"""The examples and the recipes of the starter spam and vandal models."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from wikivandal.experiments.starters.case_rows import account_cases
from wikivandal.experiments.starters.leave_out import Fitted, fit_leaving_out
from wikivandal.experiments.starters.wikis import HISTORIES, SMALL_WIKIS, Variant, Wikis
from wikivandal.features import behaviour, first_look, spam, vews, written
from wikivandal.features.accounts import TRAINING_PREFIXES, prefixes_and_whole
from wikivandal.models.recipes import Recipe, in_use
from wikivandal.pipeline.steps.account_features import AccountRows, compute_vews_features
from wikivandal.pipeline.steps.drafts import discard, start_draft
from wikivandal.pipeline.steps.edges import record_fates
from wikivandal.pipeline.steps.edit_features import measure_edits
from wikivandal.pipeline.steps.first_edits import find_first_edits
from wikivandal.pipeline.steps.labels import label_accounts
from wikivandal.records import Kind
from wikivandal.store.access.frames import read_frame

_TREES = {"extra_trees": True, "learning_rate": 0.05, "num_leaves": 10, "min_data_in_leaf": 10, "num_threads": 1}
_NAME = ("name_length", "name_words", "name_capitals", "name_trailing_digits")
# The clock and the namespace numbers tell wikis apart, rather than their editors.
_LOCAL = (
    "first_hour",
    "last_hour",
    "weekend_share",
    "first_namespace",
    "last_namespace",
    "title_length",
    "title_words",
)

_CUSTOM = ("accepted_links", "refused_links", "in_long_list")
_ALLOWANCES = {"customary": 4.0, "in_long_list": 3.0}
_SPAM_FEATURES = in_use([*(name for name in written.FEATURES if name not in _CUSTOM), *spam.FEATURES, *_NAME, "edits"])
SPAM = Recipe(Kind.SPAM, _SPAM_FEATURES, ("terms", "name"), 500, _TREES, 3, True, _ALLOWANCES)
SPAM_PAPER = replace(SPAM, features=tuple(spam.PAPER), channels=(), allowances={})
_VEWS = (*vews.WVB, *(name for name in behaviour.FEATURES if name not in _LOCAL))
_FEW_TREES = _TREES | {"extra_trees": False, "num_leaves": 4, "min_data_in_leaf": 30, "feature_fraction": 0.7}
VANDAL = Recipe(Kind.VANDAL, (*first_look.FEATURES, *_VEWS), (), 120, _FEW_TREES, is_monotone=True)
VANDAL_PARTS = {
    "edit scores alone": replace(VANDAL, features=(*first_look.FEATURES, "edits")),
    "VEWS features alone": replace(VANDAL, features=_VEWS),
}

_SPAM_FALSE_ALARM_RATE = 0.003
_VANDAL_FALSE_ALARM_RATE = 0.005
_LESSER_WEIGHT = 0.4
# Hardly an honest newcomer of the real wikis gives a telephone number or a blog, so the twins speak for them.
_CASE_WEIGHTS = {"advert": 0.55, "honest": 4.0}
_HONEST_TO_A_VANDAL = 8
_FOREIGN = ("foreign_words", "foreign_link_words", "foreign_domains")


def account_rows(wikis: Wikis) -> pd.DataFrame:
    """Every account and address of every wiki, at several lengths. `role` is its label, where it has one."""
    sources = [(name, Variant.WHOLE) for name in HISTORIES]
    sources += [(name, each) for name in SMALL_WIKIS for each in (Variant.WHOLE, Variant.CURRENT, Variant.INVENTED)]
    return pd.concat([wiki_rows(wikis, *source) for source in sources], ignore_index=True)


def fit_spam_starter(wikis: Wikis, rows: pd.DataFrame, recipe: Recipe = SPAM) -> Fitted:
    is_whole, is_small = rows["variant"] == Variant.WHOLE, rows["wiki"].isin(SMALL_WIKIS)
    # The large wikis add honest newcomers of other languages, and vandals, whom a spam model must leave alone.
    is_known = (rows["role"].notna() & rows["has_content"] & is_small) | (rows["role"] == "honest")
    is_known |= (rows["role"] == "vandal") & ~rows["has_links"]
    rows = rows[is_known].assign(
        label=rows["role"] == "spammer", weight=np.where(is_whole & is_small, 1, _LESSER_WEIGHT)[is_known]
    )
    real = rows[is_whole[is_known] & is_small[is_known]]
    examples = _at_lengths(rows)
    thinner = _at_lengths(real)
    without_texts = _blanked(
        thinner,
        4,
        [name for name in written.FEATURES if name.startswith(written.PREFIX)]
        + [*_FOREIGN, "most_links", "whole_page", "customary"],
    ).assign(terms="")
    cases = account_cases(wikis.home)
    # Model-written vandalism is too like the filler that spambots leave.
    cases = cases[cases["role"] != "vandalism"]
    cases = cases.assign(label=cases["role"] == "advert", weight=cases["role"].map(_CASE_WEIGHTS))
    examples = pd.concat([examples, _blanked(thinner, 5, _FOREIGN), without_texts, cases])
    # The allowance speaks for these. The trees would learn from them that one link is harmless anywhere.
    examples["weight"] *= np.where(examples["label"], 1, 1 - 0.97 * examples["customary"].fillna(0))
    return fit_leaving_out(
        wikis, recipe, examples, real[real["is_last"] & (real["role"] != "vandal")], _SPAM_FALSE_ALARM_RATE
    )


def fit_vandal_starter(wikis: Wikis, rows: pd.DataFrame, recipe: Recipe = VANDAL) -> Fitted:
    rows = rows[(rows["variant"] == Variant.WHOLE) & ~rows["is_address"] & rows["role"].isin(["vandal", "honest"])]
    rows = rows.assign(label=rows["role"] == "vandal", weight=1.0)
    examples = _at_lengths(rows)
    # Each wiki gets the same share of vandals, or the trees would learn which wiki an account is from.
    bad = examples["wiki"].map(examples[examples["label"]].groupby("wiki")["weight"].sum())
    good = examples["wiki"].map(examples[~examples["label"]].groupby("wiki")["weight"].sum())
    examples = examples.assign(
        weight=examples["weight"] * np.where(examples["label"], 1, _HONEST_TO_A_VANDAL * bad / good)
    )
    examples = examples[bad > 1]
    examples = pd.concat([examples, _blanked(examples, 3, first_look.FEATURES)])
    return fit_leaving_out(
        wikis,
        recipe,
        examples,
        rows[(rows["edits"] == 1) & rows["wiki"].isin(examples["wiki"])],
        _VANDAL_FALSE_ALARM_RATE,
    )


def _at_lengths(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows[rows["edits"].isin(TRAINING_PREFIXES)]
    lengths = rows.groupby(["wiki", "variant", "group"])["label"].transform("size")
    return rows.assign(weight=rows["weight"] / np.sqrt(lengths), source=rows["group"])


def _blanked(rows: pd.DataFrame, one_in: int, names: Iterable[str]) -> pd.DataFrame:
    """Some accounts again, as a corpus or a wiki without regulars would give them."""
    return rows[rows["group"] % one_in == 0].assign(**dict.fromkeys(names, np.nan))


def wiki_rows(wikis: Wikis, name: str, variant: Variant) -> pd.DataFrame:
    workspace = wikis.open(name, variant)
    draft = start_draft(workspace)
    record_fates(workspace, draft)
    measure_edits(workspace)
    find_first_edits(workspace, draft)
    compute_vews_features(workspace, draft)
    label_accounts(workspace, draft)
    with workspace.database.transaction() as connection:
        accounts = read_frame(connection, "experiments/accounts", classification_id=draft)
    discard(workspace, draft)
    if name in SMALL_WIKIS:
        roles = accounts["editor"].map(wikis.labels(name, variant)).replace("unsure", None)
    else:
        roles = accounts["own_label"].map({"benign": "honest"}).mask(accounts["is_rejected"], "vandal")
    accounts = accounts.assign(role=roles, has_links=accounts["has_links"].eq(True)).dropna(subset="role")
    labels = accounts.assign(label=False, is_decided=False, blocked_seconds=np.nan)
    rows = AccountRows(workspace, prefixes_and_whole).labelled(labels)
    facts = accounts.set_index("editor_id")[["role", "is_address", "has_links", "has_content"]]
    return rows.join(facts, on="group").assign(
        wiki=name, variant=variant, is_last=~rows["group"].duplicated(keep="last")
    )
