"""Newcomers' edits on three small Wikipedias, and what VEWS and the signed network each add to the verdict.

It reads the databases and the left-out starters that `make starters` leaves in WORK.

python -m benchmarks.newcomers DATA WORK
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from sklearn.metrics import average_precision_score, roc_auc_score

from benchmarks.left_out import read_labels, rows
from wikivandal.assessment.norms import was_accepted, was_turned_away
from wikivandal.assessment.state import EditorState
from wikivandal.assessment.verdict import judge
from wikivandal.cli.output import Format, print_rows
from wikivandal.experiments.starters.verdict_weights import signals_of, unseen
from wikivandal.experiments.starters.wikis import HISTORIES, Wikis
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.steps.verdicts import read_weighing
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.server.embedded import EmbeddedServer

SMALL_WIKIPEDIAS = ("kswiki", "papwiki", "ganwiki")
MODEL_LABELS = Path(__file__).parent / "labels" / "newcomer-edits.csv"
EDITS = """SELECT rev_id, editor, score, is_reverted
    FROM edit_scores JOIN (SELECT rev_id FROM revisions WHERE NOT is_revert) AS written USING (rev_id)
    WHERE score IS NOT NULL AND editor IN (SELECT editor FROM revisions GROUP BY 1 HAVING count(*) <= 20)"""
WITHOUT = {
    "all signals": {},
    "without the vandal model, which holds VEWS": {"vandal": None},
    "without the network": {"votes_for": 0, "votes_against": 0, "is_reliable": False},
}


def edit_figures(wikis: Wikis, labels: pd.DataFrame, judged: dict[str, dict[str, bool]]) -> Iterator[tuple]:
    for name in SMALL_WIKIPEDIAS:
        classify(workspace := wikis.open(name))
        edits = pd.DataFrame(rows(workspace, EDITS), columns=["rev_id", "editor", "score", "is_reverted"])
        read = edits.merge(labels[labels["wiki"] == name]).assign(is_bad=lambda each: each["label"] == "damage")
        judged[name] = read.groupby("editor")["is_bad"].any().to_dict()
        by_reverts, by_reading = (
            roc_auc_score(edits["is_reverted"], edits["score"]),
            roc_auc_score(read["is_bad"], read["score"]),
        )
        yield name, len(edits), round(by_reverts, 3), len(read), int(read["is_bad"].sum()), round(by_reading, 3)


def verdict_figures(wikis: Wikis, judged: dict[str, dict[str, bool]]) -> pd.DataFrame:
    found = []
    for name in HISTORIES:
        states, norms = signals_of(workspace := wikis.open(name))
        weighing = read_weighing(workspace)
        for yardstick, state, is_bad in _labelled(name, states, judged.get(name, {})):
            for signals, lacking in WITHOUT.items():
                found.append(
                    (yardstick, signals, is_bad, judge(state._replace(**lacking), norms, weighing).probability)
                )
    return pd.DataFrame(found, columns=["yardstick", "signals", "is_bad", "probability"])


def _labelled(name: str, states: list[EditorState], judged: dict[str, bool]) -> Iterator[tuple[str, EditorState, bool]]:
    for state in states:
        if state.editor.name in judged:
            yield "enwiki, by blocks" if name == "enwiki" else "model-labelled", state, judged[state.editor.name]
        is_bad = was_turned_away(state.conduct)
        if not (state.is_regular or state.is_address) and (is_bad or was_accepted(state.conduct)):
            yield "new accounts before any revert, by reverts", unseen(state), is_bad


def main(data: str, work: str) -> None:
    labels = pd.read_csv(MODEL_LABELS).query("label != 'unsure'")
    by_blocks = read_labels(Path(data) / "blocks/enwiki-editor-labels.csv")
    judged = {"enwiki": {editor: label == "vandal" for editor, label in by_blocks.items()}}
    with Workspace(Settings(home=Path(work))) as home:
        try:
            edits = list(edit_figures(wikis := Wikis(Path(data), home), labels, judged))
            editors = verdict_figures(wikis, judged)
        finally:
            EmbeddedServer(home.settings.home).stop()
    print_rows(["wiki", "edits", "ROC-AUC by reverts", "read", "damage", "ROC-AUC by reading"], edits, Format.TABLE)
    table = []
    for key, own in editors.groupby(["yardstick", "signals"]):
        is_bad, chances = own["is_bad"], own["probability"]
        flagged = [f"{(chances[each] >= 0.5).sum()} of {each.sum()}" for each in (is_bad, ~is_bad)]
        areas = (round(area(is_bad, chances), 3) for area in (roc_auc_score, average_precision_score))
        table.append((*key, *flagged, *areas))
    print_rows(["yardstick", "signals", "bad, flagged", "good, flagged", "ROC-AUC", "PR-AUC"], table, Format.TABLE)


if __name__ == "__main__":
    main(*sys.argv[1:])
