import gzip
import json
import re

import numpy as np
import pandas as pd
import pytest

from tests.shared_data import DATA, shared
from tests.wikis import START
from wikivandal.experiments.starters import account_starters
from wikivandal.experiments.starters.leave_out import ALL, fit_leaving_out
from wikivandal.experiments.starters.wikis import Variant, Wikis
from wikivandal.models.fitting import fit
from wikivandal.models.model_file import pack_model
from wikivandal.models.recipes import Recipe
from wikivandal.models.starters import BUILT_IN, starter_model
from wikivandal.records import Kind
from wikivandal.store.server.embedded import EmbeddedServer


def test_the_starters_are_small_and_hold_no_names_texts_or_domains():
    assert sum(path.stat().st_size for path in BUILT_IN.iterdir()) < 10_000_000
    for kind in Kind:
        model = json.loads(gzip.decompress((BUILT_IN / f"{kind}.model").read_bytes()))["model"]
        assert {key for wording in model["wordings"].values() for key in wording} <= {
            "character_sizes",
            "buckets",
            "rarities",
            "weights",
        }
        assert set(re.search("feature_names=(.*)", model["trees"])[1].split()) == {
            f"Column_{n}" for n in range(len(starter_model(None, kind).features) + len(model["wordings"]))
        }


def test_a_left_out_model_learns_nothing_from_its_wiki(workspace):
    random = np.random.default_rng(0)
    rows = pd.DataFrame({"wiki": ["noiopen", "openezx", "supertux"] * 400, "label": random.random(1200) < 0.3})
    rows = rows.assign(
        hour=random.normal(rows["label"] * 1.0), time=START, group=rows.index, source=rows.index, weight=1.0
    )
    recipe = Recipe(Kind.EDIT, ("hour",), (), 20, {"num_threads": 1})
    flipped = rows.assign(label=rows["label"] ^ (rows["wiki"] == "noiopen"))
    one, other = (fit_leaving_out(Wikis(DATA, workspace), recipe, each, rows, 0.01) for each in (rows, flipped))
    assert one.models["noiopen"].trees.text == other.models["noiopen"].trees.text
    assert one.models[ALL].trees.text != other.models[ALL].trees.text


@pytest.mark.slow
def test_the_same_data_gives_the_same_bytes(new_workspace, monkeypatch):
    shared("small-wikis/noiopen.xml.xz")
    monkeypatch.setattr(Wikis, "left_out", lambda self, name: BUILT_IN)
    built = []
    for home in (new_workspace(), new_workspace()):
        try:
            rows = account_starters.wiki_rows(Wikis(DATA, home), "noiopen", Variant.INVENTED)
        finally:
            EmbeddedServer(home.settings.home).stop()
        assert rows.loc[rows["is_last"], "role"].value_counts().to_dict() == {"spammer": 90, "honest": 70}
        built.append(pack_model(fit(account_starters.SPAM, rows.assign(label=rows["role"] == "spammer"))))
    assert built[0] == built[1]
