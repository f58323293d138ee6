"""A guard on accuracy: the whole product, on real wikis that the shipped starters never saw.

The floors lie a little under what is measured, so that a fall shows. The editors' labels are model-labelled.
"""

import csv
import lzma
import re

import pytest
from sklearn.metrics import roc_auc_score

from tests.shared_data import shared
from tests.wikis import rows
from wikivandal.experiments.starters.wikis import WIKIS
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest


@pytest.mark.slow
def test_the_spammers_of_the_go_wiki(workspace, tmp_path):
    assert "gowiki" not in WIKIS
    dump = lzma.decompress(shared("small-wikis/gowiki.xml.xz").read_bytes())
    # The data marks a page that was made again after its deletion with a number, which would give junk away.
    (tmp_path / "dump.xml").write_bytes(re.sub(rb" \(\d+\)</title>", b"</title>", dump))
    ingest(workspace, [str(tmp_path / "dump.xml")])
    classify(workspace)
    with shared("small-wikis/labels/gowiki.csv").open(encoding="utf-8") as file:
        labels = {row["editor"]: row["label"] for row in csv.DictReader(file)}
    found = rows(workspace, "SELECT editor, verdict, probability FROM editor_verdicts")
    spammers, honest = ([each for each in found if labels.get(each[0]) == role] for role in ("spammer", "honest"))
    area = roc_auc_score([1] * len(spammers) + [0] * len(honest), [each[2] for each in spammers + honest])
    named = sum(verdict == "spammer" for _, verdict, _ in spammers)
    flagged = sum(verdict in ("spammer", "vandal") for _, verdict, _ in honest)
    print(len(spammers), len(honest), named, flagged, area)
    assert len(honest) > 3000 and named >= 20 and flagged <= 220 and area >= 0.85
