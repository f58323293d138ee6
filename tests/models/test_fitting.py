import gzip
import json
import pickle
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.wikis import START
from wikivandal.errors import InputError
from wikivandal.models.fitting import compare, improve, split_by_time, train
from wikivandal.models.metrics import Goal, ranking_figures, threshold_for
from wikivandal.models.minimums import TooFewLabelsError
from wikivandal.models.model_file import pack_model, unpack_model
from wikivandal.models.ngrams import count_ngrams
from wikivandal.models.recipes import Recipe, on_top_recipe
from wikivandal.models.wording import fit_wording
from wikivandal.records import Kind

RECIPE = Recipe(Kind.EDIT, ("exclamations", "hour"), ("added",), 100, {"feature_fraction": 1})


def examples(count=3000, seed=0, strength=4):
    random = np.random.default_rng(seed)
    labels = random.random(count) < 0.1
    return pd.DataFrame(
        {
            "label": labels,
            "exclamations": random.poisson(1 + strength * labels),
            "hour": random.integers(24, size=count),
            "added": np.where(random.random(count) < np.where(labels, 0.15 * strength, 0.02), "глупак", "река"),
            "time": [START + pd.Timedelta(hours=n) for n in range(count)],
            "group": range(count),
        }
    )


@pytest.fixture(scope="module")
def model():
    return train(RECIPE, examples(), Goal(0.8))


def test_scores_are_calibrated_and_the_threshold_holds_on_new_data(model):
    new = examples(20_000, seed=1)
    scores = model.predict(new)
    assert scores.mean() == pytest.approx(new["label"].mean(), abs=0.02)
    assert new["label"][scores >= model.threshold].mean() == pytest.approx(0.8, abs=0.1)
    assert model.trained_until < examples()["time"].quantile(0.76)


def test_reasons_name_what_moved_the_score(model):
    rows = pd.DataFrame({"exclamations": [9, 0], "hour": [3, 3], "added": ["глупак", "река"]})
    explained = model.explain(rows)
    np.testing.assert_allclose(explained["score"], model.predict(rows))
    assert set(explained["reasons"][0].split("; ")[:2]) == {
        "exclamation and question marks added: 9",
        "the added words are typical of vandalism",
    }
    assert "the added words are not typical of vandalism" in explained["reasons"][1]


def test_the_order_of_the_examples_does_not_matter(model):
    assert pack_model(train(RECIPE, examples().sample(frac=1, random_state=0), Goal(0.8))) == pack_model(model)


def test_a_worse_model_loses_on_data_that_neither_saw(model):
    weak = train(RECIPE, examples(strength=0), Goal())
    assert weak.threshold is None
    assert [compare(*pair, examples())[0] for pair in ((weak, model), (model, weak), (model, model))] == [0, 1, 1]
    assert compare(model, weak, examples(500))[0] is False


def test_too_few_labels_give_no_model():
    with pytest.raises(TooFewLabelsError, match=r"\d+ bad and \d+ good edits, where it needs 40 of each"):
        train(RECIPE, examples(200), Goal())
    with pytest.raises(TooFewLabelsError, match="different times"):
        train(RECIPE, examples(200).assign(label=np.arange(200) >= 150), Goal())


def test_no_account_stands_on_both_sides_of_the_split():
    earlier, later = split_by_time(pd.concat([examples(), examples()]))
    assert earlier["time"].max() < later["time"].min() and set(earlier["group"]).isdisjoint(later["group"])


def test_the_trees_never_see_a_wording_score_that_knew_the_label():
    random = np.random.default_rng(0)
    names, labels = [f"name{number}" for number in random.integers(10**9, size=400)], random.random(400) < 0.5
    wording, held_out = fit_wording(names * 2, np.tile(labels, 2), np.tile(np.arange(400), 2), (3, 4), 4)
    assert np.corrcoef(wording.predict(names), labels)[0, 1] > 0.6 > 0.15 > np.corrcoef(held_out[:400], labels)[0, 1]


def test_thresholds_meet_their_goals():
    labels, scores = np.array([1] * 6 + [0, 1, 0, 0], bool), np.linspace(1, 0.1, 10)
    goals = (Goal(0.9), Goal(0.8), Goal(false_alarm_rate=0), Goal(false_alarm_rate=0.7))
    assert [threshold_for(goal, labels, scores) for goal in goals] == pytest.approx([0.5, 0.3, 0.5, 0.3])
    assert threshold_for(Goal(0.9), ~labels, scores) is None


@given(st.lists(st.text("ab \0東\ud800", max_size=8), max_size=6))
def test_a_texts_ngrams_do_not_depend_on_its_neighbours(texts):
    together = count_ngrams(texts, (2, 3))
    for row, text in enumerate(texts):
        assert together[[row]].indices.tolist() == count_ngrams([text], (2, 3)).indices.tolist()


def test_the_hashes_that_stored_models_rely_on_stay_as_they_are():
    assert count_ngrams(["Ab 東"], (4,)).indices.tolist() == [204460, 636234, 280698, 493532, 112394, 513024]


def test_a_model_file_gives_the_same_scores_and_is_plain_json(model):
    data = pack_model(model)
    assert json.loads(gzip.decompress(data))["format"] == "wikivandal-model"
    pd.testing.assert_frame_equal(unpack_model(data, "f").explain(examples(50)), model.explain(examples(50)))


def test_damaged_and_foreign_files_are_named(model):
    data = pack_model(model)
    text = gzip.decompress(data)
    for damaged in (data[:-40], b"", b"[]", pickle.dumps(model.report), text.replace(b"num_leaves", b"num_leav3s")):
        with pytest.raises(InputError, match=r"^f: it is damaged, or not a wikivandal model.*train a new one"):
            unpack_model(damaged, "f")
    with pytest.raises(InputError, match=r"format 4\. Upgrade"):
        unpack_model(text.replace(b'"version": 3', b'"version": 4'), "f")


ON_TOP = replace(on_top_recipe(Kind.EDIT), features=RECIPE.features, channels=RECIPE.channels)


def night_owls(count, seed):
    """On this wiki the bad edits also come at one hour, which the base model cannot know."""
    edits = examples(count, seed, strength=1).assign(is_decided=False)
    return edits.assign(hour=edits["hour"].mask(edits["label"], 3))


def test_own_labels_help_from_the_first_few_on_without_a_cliff(model):
    new = night_owls(5000, seed=9)
    models = [model, *(improve(model, ON_TOP, night_owls(count, 1), Goal())[0] for count in (80, 300, 500, 3000))]
    areas = [ranking_figures(new["label"].to_numpy(), each.predict(new))["roc_auc"] for each in models]
    assert all(later > earlier - 0.01 for earlier, later in pairwise(areas)) and areas[1] > areas[0] + 0.03
    assert None not in [each.threshold for each in models]


def test_good_and_bad_need_not_come_from_the_same_months(model):
    edits = night_owls(1000, 1).sort_values("label").assign(time=examples(1000)["time"].to_numpy())
    improved, trial = improve(model, ON_TOP, edits, Goal())
    rows = pd.DataFrame({"exclamations": 1, "hour": [3, 15], "added": "река"})
    assert trial is None and improved.threshold == model.threshold and np.diff(improved.predict(rows)) < -0.1


def test_a_model_on_top_of_another_explains_itself_and_survives_its_file(model):
    improved, new = improve(model, ON_TOP, night_owls(3000, 1), Goal())[0], night_owls(200, 2)
    explained = unpack_model(pack_model(improved), "f").explain(new)
    np.testing.assert_allclose(explained["score"], improved.predict(new), rtol=1e-6)
    assert "hour of the day (UTC): 3" in explained["reasons"][explained["score"].idxmax()]
