"""The examples and the recipe of the starter edit model."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from random import Random
from typing import NamedTuple

import numpy as np
import pandas as pd

from wikivandal.experiments.starters.case_rows import edit_cases
from wikivandal.experiments.starters.junk import spoilt
from wikivandal.experiments.starters.leave_out import Fitted, fit_leaving_out
from wikivandal.experiments.starters.wikis import SMALL_WIKIS, WIKIS, Wikis
from wikivandal.features.edit_context import RECORD
from wikivandal.features.edits import FEATURES, TEXT_FEATURES
from wikivandal.features.text_change import changed_lines
from wikivandal.models.model import ADVERT_SIGNS, may_advertise
from wikivandal.models.recipes import Recipe, in_use
from wikivandal.models.weights import weighted_edits
from wikivandal.pipeline.learn.corpus_frames import change_rows, edit_examples
from wikivandal.pipeline.learn.examples import wiki_examples, wiki_labels
from wikivandal.pipeline.steps.drafts import discard, start_draft
from wikivandal.pipeline.steps.edges import record_fates
from wikivandal.pipeline.steps.edit_features import measure_edits, wiki_words
from wikivandal.pipeline.steps.first_edits import find_regulars
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.corpora.edit_corpus import CorpusChange
from wikivandal.store.access.frames import read_frame
from wikivandal.store.wiki.texts import read_edit_texts

# These tell wikis, pages and years apart, rather than good edits from bad.
_LOCAL = ("page_edits", "old_size", "hour", "weekday", "title_length", "namespace")
RECIPE = Recipe(
    Kind.EDIT,
    in_use(name for name in FEATURES if name not in _LOCAL),
    ("added", "removed", "summary"),
    350,
    {"extra_trees": True, "learning_rate": 0.06, "num_leaves": 24, "min_data_in_leaf": 40, "num_threads": 1},
    fewest_texts=6,
    is_monotone=True,
)
ADVERT = replace(
    RECIPE,
    features=(*(name for name in RECIPE.features if name in TEXT_FEATURES and name != "anonymous"), "is_revert"),
    channels=("added",),
    rounds=250,
    trees={**RECIPE.trees, "num_leaves": 16, "min_data_in_leaf": 20},
    fewest_texts=3,
)

_FALSE_ALARM_RATE = 0.002
_GOOD_LINKS = 2000
_CASE_WEIGHT = 0.5
_GOOD_EDITS = 2500
_VETERAN_EDITS = 50
_TESTED_EDITS = 6000
_RESTATED_EDITS = 1500
_NEWCOMER_EDITS = 5
_JUNK_EDITS = 50
_JUNK_WEIGHT = 0.7


class EditExamples(NamedTuple):
    examples: pd.DataFrame
    tests: pd.DataFrame
    """Each wiki's edits at their natural rates."""
    adverts: pd.DataFrame
    advert_tests: pd.DataFrame
    """The same two of the edits with links or contacts, where only spam counts as bad."""


def gather_edits(wikis: Wikis) -> EditExamples:
    examples, tests, adverts, advert_tests = [_pan_edits(wikis)], [], [], []
    for name in WIKIS:
        workspace = wikis.open(name)
        edits = _labelled_edits(wikis, workspace, name).sample(frac=1, random_state=0)
        tests.append(edits.head(_TESTED_EDITS))
        kept = pd.concat(_thinned(edits)).sample(frac=1, random_state=0)
        examples += [kept, *_as_corpora(workspace, kept.head(min(_RESTATED_EDITS, len(kept) // 4)))]
        examples.append(_with_junk(workspace, name, kept))
        # Only the small wikis' labels tell spam from other damage.
        is_spam = edits["editor"].map(wikis.labels(name) if name in SMALL_WIKIS else {}) == "spammer"
        linking = _linking(edits[is_spam | ~edits["label"]])
        advert_tests.append(linking)
        good = linking[~linking["label"]]
        adverts += [
            linking[linking["label"]],
            good.head(_GOOD_LINKS).assign(weight=np.sqrt(max(1, len(good) / _GOOD_LINKS))),
        ]
    real = pd.concat(tests)
    cases = edit_cases(wikis.home, real[(real["editor_edits"] == 0) & (real["is_revert"] == 0) & ~real["label"]])
    cases = cases.assign(label=cases["role"] != "honest", weight=_CASE_WEIGHT)
    adverts.append(_linking(cases[cases["role"] != "vandalism"]))
    together, linked = (
        pd.concat(each, ignore_index=True).assign(source=lambda rows: rows["editor"].fillna(""))
        for each in ([*examples, cases], adverts)
    )
    return EditExamples(together, real, linked, pd.concat(advert_tests))


def fit_edit_starter(wikis: Wikis, edits: EditExamples) -> tuple[Fitted, Fitted]:
    """The edit model, and the advert model that it holds."""
    advert = fit_leaving_out(wikis, ADVERT, edits.adverts, edits.advert_tests, _FALSE_ALARM_RATE)
    floors = {
        name: replace(model, report={**model.report, "looks_for": "spam"}) for name, model in advert.models.items()
    }
    return fit_leaving_out(wikis, RECIPE, edits.examples, edits.tests, _FALSE_ALARM_RATE, floors), advert


def _linking(edits: pd.DataFrame) -> pd.DataFrame:
    return edits[may_advertise(edits[list(ADVERT_SIGNS)].to_numpy(np.float32))]


def _labelled_edits(wikis: Wikis, workspace: Workspace, name: str) -> pd.DataFrame:
    draft = start_draft(workspace)
    record_fates(workspace, draft)
    measure_edits(workspace)
    find_regulars(workspace)
    labels = wiki_labels(workspace, Kind.EDIT, draft)
    discard(workspace, draft)
    if name in SMALL_WIKIS:
        labels = _by_authors(workspace, labels, wikis.labels(name))
    return wiki_examples(workspace, Kind.EDIT, labels).assign(wiki=name)


def _by_authors(workspace: Workspace, labels: pd.DataFrame, authors: Mapping[str, str]) -> pd.DataFrame:
    """Much of a small wiki's spam was never reverted, so the editors' labels outrank the fates."""
    with workspace.database.transaction() as connection:
        edits = read_frame(connection, "experiments/edits").set_index("rev_id")
    verdicts = edits["editor"].map(authors)
    label = labels.set_index("rev_id")["label"].reindex(edits.index).astype(object)
    label = label.mask(verdicts.isin(["spammer", "vandal"]) & ~edits["is_revert"], True).mask(verdicts == "unsure")
    return label.dropna().astype(bool).reset_index().assign(is_decided=False)


def _thinned(edits: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """All bad edits, and so many good ones that no wiki and no kind of editor drowns the others."""
    yield edits[edits["label"]]
    for (is_veteran, _), good in edits[~edits["label"]].groupby([edits["editor_edits"] >= _VETERAN_EDITS, "is_talk"]):
        kept = good.head(_GOOD_EDITS // 2 if is_veteran else _GOOD_EDITS)
        yield kept.assign(weight=np.sqrt(len(good) / len(kept)))


def _as_corpora(workspace: Workspace, edits: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The same edits as a file would give them: without the editor's record, as whole pages or as changed lines."""
    yield edits.iloc[::3].assign(**dict.fromkeys([*RECORD, "is_talk"], np.nan))
    edits = edits[edits["is_move"] != 1].set_index("group", drop=False)
    with workspace.database.transaction() as connection:
        changes = [
            CorpusChange(str(each.rev_id), editor, time, title, each.comment, label, old.encode(), new.encode())
            for each in read_edit_texts(connection, edits.index.tolist())
            for editor, time, title, label in [edits.loc[each.rev_id, ["editor", "time", "page", "label"]]]
            for old, new in [changed_lines(each.old, each.new)]
        ]
    rows = change_rows(wiki_words(workspace), changes)
    same = edits.loc[rows["id"].astype(int), ["group", "weight", "wiki"]].reset_index(drop=True)
    yield pd.concat([rows, same], axis=1)


def _with_junk(workspace: Workspace, name: str, edits: pd.DataFrame) -> pd.DataFrame:
    """Newcomers' good edits with junk in place of what they wrote, so that nothing but the text gives it away."""
    good, chance = edits[~edits["label"] & (edits["editor_edits"] < _NEWCOMER_EDITS)], Random(name)
    chosen = pd.concat(part.head(_JUNK_EDITS) for _, part in good.groupby(good["page_edits"] > 0))
    chosen = chosen.set_index("group", drop=False)
    with workspace.database.transaction() as connection:
        changes = [
            CorpusChange(str(each.rev_id), editor, time, title, "", True, each.old, new.encode())
            for each in read_edit_texts(connection, chosen.index.tolist())
            for editor, time, title in [chosen.loc[each.rev_id, ["editor", "time", "page"]]]
            for new in [spoilt(each.old.decode(errors="replace"), chance)]
        ]
    rows = change_rows(wiki_words(workspace), changes)
    same = chosen.loc[rows["id"].astype(int), [*RECORD, "is_talk", "group", "wiki"]].reset_index(drop=True)
    return pd.concat([rows.drop(columns=list(same), errors="ignore"), same.assign(weight=_JUNK_WEIGHT)], axis=1)


def _pan_edits(wikis: Wikis) -> pd.DataFrame:
    """They are from the English Wikipedia, and are left out with it."""
    edits = edit_examples(wikis.home, [wikis.data / "edits" / "pan10-train.jsonl"])
    return weighted_edits(edits.copy().assign(is_decided=False)).assign(wiki="enwiki", group=edits["group"].astype(int))
