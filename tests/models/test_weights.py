import numpy as np
import pandas as pd
import pytest

from wikivandal.models.weights import thinned


def test_a_sample_with_their_weight_stands_for_the_good_edits_of_busy_editors():
    number = np.arange(30_000)
    edits = pd.DataFrame({"group": number, "source": np.where(number < 29_000, -1, number), "weight": 1.0})
    edits = edits.assign(label=number % 500 == 0, is_decided=number == 7)
    kept = thinned(edits)
    assert set(edits.query("label or is_decided or source >= 0")["group"]) < set(kept["group"]) and len(kept) < 1500
    assert kept["weight"].sum() == pytest.approx(len(edits), rel=0.15)
    assert set(thinned(edits[::-1])["group"]) == set(kept["group"])
    assert len(thinned(edits[:20_000])) == 20_000
