"""Edits and verdicts on the larger public histories, each judged by starters that never saw it.

python -m benchmarks.histories DATA WORK
"""

import sys
from pathlib import Path

import pandas as pd

from benchmarks.left_out import bench, change, read_labels, rows, share
from wikivandal.cli.output import Format, print_rows
from wikivandal.experiments.evaluation import evaluate_edit
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.learn.backtest import backtest
from wikivandal.records import Classifier
from wikivandal.runtime.workspace import Workspace

NETWORK = "SELECT editor, network_class = 'vandal' FROM editor_verdicts"
REVERT_SHARE = "SELECT editor, avg(is_reverted::int) > 0.5 FROM revisions WHERE editor IS NOT NULL GROUP BY 1"
VERDICTS = "SELECT editor, verdict IN ('vandal', 'spammer') FROM editor_verdicts"
COUNTS = """SELECT count(*) AS editors, count(*) FILTER (WHERE verdict = 'spammer') AS spammers,
    count(*) FILTER (WHERE verdict = 'vandal') AS vandals,
    count(*) FILTER (WHERE verdict IN ('vandal', 'spammer') AND rejected_edits = 0) AS never_rejected
    FROM editor_verdicts"""
SAMPLE = (
    "SELECT editor, left(reasons, 170) FROM editor_verdicts WHERE verdict = 'spammer' ORDER BY md5(editor) LIMIT 15"
)


def show(title: str, results: list[dict]) -> None:
    frame = pd.DataFrame(results).astype(object)
    print(f"\n{title}")
    print_rows(list(frame), frame.where(frame.notna(), None).to_numpy().tolist(), Format.TABLE)


def labelled_editors(workspace: Workspace, labels: dict[str, str]) -> list[dict]:
    results = []
    for name, query in (
        ("over half of the edits reverted", REVERT_SHARE),
        ("the network", NETWORK),
        ("verdicts", VERDICTS),
    ):
        flags = dict(rows(workspace, query))
        shares = {
            role: share([flags[each] for each in labels if labels[each] == role]) for role in ("vandal", "established")
        }
        results.append({"method": name} | shares)
    return results


def paper_rules(workspace: Workspace, labels: dict[str, str]) -> list[dict]:
    results = []
    for rounds in (1, 1000):
        change(workspace, rules="paper", rounds=rounds, local_training=False)
        classify(workspace)
        results.append(labelled_editors(workspace, labels)[1] | {"method": f"the paper's rules, {rounds} rounds"})
    return results


def main(data: str, work: str) -> None:
    labels = read_labels(Path(data) / "blocks/enwiki-editor-labels.csv")
    with bench(Path(work)) as tests:
        for wiki in ("sailormoon", "enwiki", "acewiki", "kwwiki", "bgwiktionary"):
            workspace = tests.load(wiki, Path(data) / "histories" / wiki)
            classify(workspace)
            show(
                wiki,
                [
                    dict(
                        zip(
                            ("editors", "spammers", "vandals", "never rejected"),
                            rows(workspace, COUNTS)[0],
                            strict=True,
                        )
                    )
                ],
            )
            print_rows(["spammer", "reasons"], rows(workspace, SAMPLE), Format.TABLE)
            if wiki == "sailormoon":
                print(
                    rows(
                        workspace,
                        "SELECT verdict, count(*) FROM editor_verdicts WHERE editor LIKE '85.255.%' GROUP BY 1",
                    )
                )
            if wiki == "enwiki":
                show(
                    "Labelled editors",
                    labelled_editors(workspace, labels),
                )
            if wiki != "bgwiktionary":
                show("The last quarter's edits", evaluate_edit(workspace, [], [], None, False, Classifier.LOGISTIC))
            if wiki in ("enwiki", "acewiki"):
                show("Backtest", backtest(workspace, periods=4))
            if wiki == "enwiki":
                show("Labelled editors", paper_rules(workspace, labels))


if __name__ == "__main__":
    main(*sys.argv[1:])
