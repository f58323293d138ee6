"""The network's rules and the combined verdicts against labelled editors. Classifies what is loaded anew.

python -m benchmarks.verdict_accuracy LABELS.csv
"""

import hashlib
import sys

from scipy.stats import binomtest

from wikivandal.cli.output import Format, print_rows
from wikivandal.pipeline.classify import classify
from wikivandal.records import EditorKind, editor_named
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import load_settings
from wikivandal.sources.files.tabular import read_table
from wikivandal.store.read_only import read_only_query

NETWORK = "SELECT editor, network_class <> 'unclassified', network_class = 'vandal' FROM editor_verdicts"
REVERT_SHARE = "SELECT editor, true, avg(is_reverted::int) > 0.5 FROM revisions WHERE editor IS NOT NULL GROUP BY 1"
METHODS = {
    "paper": ({"rules": "paper"}, NETWORK),
    "paper, repeated voting": ({"rules": "paper", "rounds": 1000}, NETWORK),
    "over half of edits reverted": (None, REVERT_SHARE),
    "survival (default)": ({"rules": "survival"}, NETWORK),
    "all signals": (None, "SELECT editor, verdict <> 'unknown', verdict IN ('vandal', 'spammer') FROM editor_verdicts"),
}


def is_held_out(editor: str) -> bool:
    """The rules were chosen while looking at the other half only."""
    return hashlib.sha256(editor.encode()).digest()[0] % 2 == 1


PARTS = {
    "all": lambda editor: True,
    "held-out half": is_held_out,
    "accounts": lambda editor: editor_named(editor).kind is not EditorKind.IP,
    "addresses": lambda editor: editor_named(editor).kind is EditorKind.IP,
}


def share(hits: list[bool]) -> str:
    if not hits:
        return "none labelled"
    low, high = binomtest(sum(hits), len(hits)).proportion_ci(method="wilson")
    return f"{sum(hits)}/{len(hits)} = {sum(hits) / len(hits):.1%} ({low:.1%} to {high:.1%})"


def main(labels_path: str) -> None:
    table = read_table(labels_path, {"editor": ["editor"], "label": ["label"]})
    labels = {row["editor"]: row["label"] for _, row in table}
    results = []
    for name, (flags, query) in METHODS.items():
        with Workspace(load_settings(flags)) as workspace:
            if flags:
                classify(workspace)
            with read_only_query(workspace.database, query) as (_, rows):
                found = {editor: (classified, flagged) for editor, classified, flagged in rows}
        coverage = f"{sum(classified for classified, _ in found.values()) / len(found):.1%}"
        for part, is_chosen in PARTS.items():
            editors = list(filter(is_chosen, labels))
            shares = [
                share([found[editor][1] for editor in editors if labels[editor] == label])
                for label in ("vandal", "established")
            ]
            results.append((name, part, coverage, *shares))
    print_rows(["rules", "labels", "classified", "vandals flagged", "established flagged"], results, Format.TABLE)


if __name__ == "__main__":
    main(sys.argv[1])
