"""Guards on accuracy: the whole product, on edits that the shipped starters never saw.

The floors lie a little under what is measured, so that a fall shows.
"""

from collections import Counter

import pytest
from sklearn.metrics import roc_auc_score

from tests.shared_data import shared
from tests.wikis import rows
from tests.written_edits import listed_at_once
from wikivandal.experiments.starters.wikis import WIKIS
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest


@pytest.mark.slow
def test_the_reverted_edits_of_the_afar_wikipedia(new_workspace):
    assert "aawiki" not in WIKIS
    ingest(workspace := new_workspace(local_training=False), [str(shared("histories/aawiki-2026"))])
    classify(workspace)
    edits = rows(workspace, "SELECT is_reverted, score, is_flagged FROM edit_scores WHERE score IS NOT NULL")
    flags = Counter(is_reverted for is_reverted, _, is_flagged in edits if is_flagged)
    area = roc_auc_score([each[0] for each in edits], [each[1] for each in edits])
    assert len(edits) == 1302 and area >= 0.89
    assert flags[True] >= 22 and flags[False] <= 5, flags


@pytest.mark.slow
def test_model_written_first_edits_in_ten_languages(new_workspace):
    found = listed_at_once(new_workspace(local_training=False))
    sizes, listed = (
        Counter(case.label for case, is_listed in found if is_listed or counts) for counts in (True, False)
    )
    assert sizes == {"advert": 60, "vandalism": 40, "honest": 100}
    assert listed["advert"] >= 35 and listed["vandalism"] >= 19 and listed["honest"] <= 3, listed
