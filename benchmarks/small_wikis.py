"""Verdicts on ordinary wikis with real spam, each judged by starters that never saw it.

python -m benchmarks.small_wikis DATA WORK UNPATROLLED.py [MISTAKES.csv]
"""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from benchmarks.left_out import Bench, bench, change, read_labels, rows, share
from benchmarks.smitespam import is_listed
from wikivandal.cli.output import Format, print_rows
from wikivandal.experiments.starters.wikis import SMALL_WIKIS, dump_of
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.cleanup import plan_cleanup
from wikivandal.pipeline.learn.train import use_model
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.dumps.history_dump import Dump

VERDICTS = "SELECT editor, verdict, reasons FROM editor_verdicts"
PAPER = """SELECT editor, CASE WHEN is_flagged THEN 'spammer' ELSE 'unknown' END, reasons
    FROM account_scores WHERE kind = 'spam'"""
LINK_RULE = """SELECT editor, CASE WHEN bool_or(domains <> '{}') THEN 'spammer' ELSE 'unknown' END, ''
    FROM edit_pairs WHERE number <= 5 GROUP BY editor"""
QUEUE = """SELECT editor, CASE WHEN bool_or(is_worth_a_look) THEN 'vandal' ELSE 'unknown' END, ''
    FROM edit_scores GROUP BY editor"""


def methods(tests: Bench, wiki: str, workspace: Workspace, with_baselines: bool) -> Iterator[tuple[str, list[tuple]]]:
    for name, local_training in (("starters alone", False), ("default", True))[not with_baselines :]:
        change(workspace, local_training=local_training)
        classify(workspace)
        yield name, rows(workspace, VERDICTS)
    if with_baselines:
        yield "an edit is worth a look", rows(workspace, QUEUE)
        yield "a link in the first five edits", rows(workspace, LINK_RULE)
        use_model(workspace, str(tests.starters(wiki) / "paper-spam.model"))
        classify(workspace)
        yield "the paper's features", rows(workspace, PAPER)


def listed_pages(workspace: Workspace, dump: Path, roles: dict[str, str]) -> list[int]:
    """Spammers' pages; then the length of our list and of SmiteSpam's, each with its pages by honest editors."""
    makers, by_rules = {}, []
    with Dump(dump) as opened:
        for page, revisions in opened.histories():
            if history := sorted(revisions, key=lambda each: (each.saved_at, each.id)):
                makers[page.id] = roles.get(history[0].editor and history[0].editor.name)
                by_rules += [page.id] * is_listed((history[-1].text or b"").decode())
    ours = [each["page_id"] for each in plan_cleanup(workspace, only_confirmed=False).deletions]
    counts = [(len(each), sum(makers[page_id] == "honest" for page_id in each)) for each in (ours, by_rules)]
    return [sum(role == "spammer" for role in makers.values()), *counts[0], *counts[1]]


def judged(tests: Bench, data: Path, tool: Path, pages: list[list]) -> Iterator[tuple]:
    for wiki in SMALL_WIKIS:
        whole, labels = dump_of(data.parent, wiki, tests.folder), data / "labels" / f"{wiki}.csv"
        cut, current = tests.folder / "unpatrolled.xml", tests.folder / "current.xml"
        subprocess.run([sys.executable, tool, whole, labels, cut], check=True)
        current.write_text(last_revisions(cut.read_text(encoding="utf-8")), encoding="utf-8")
        roles = read_labels(labels)
        for history, source in (("whole", whole), ("unpatrolled", cut), ("its current revisions", current)):
            workspace = tests.load(wiki, source)
            present = [
                editor for (editor,) in rows(workspace, "SELECT DISTINCT editor FROM revisions") if editor in roles
            ]
            for method, found in methods(tests, wiki, workspace, with_baselines=source != current):
                if (history, method) == ("whole", "default"):
                    pages.append([wiki, *listed_pages(workspace, source, roles)])
                said = {editor: rest for editor, *rest in found}
                for editor in present:
                    yield history, method, wiki, editor, roles[editor], *said.get(editor, ("unknown", ""))


def last_revisions(dump: str) -> str:
    pages = (page.split("<revision>") for page in dump.split("</page>"))
    return "</page>".join("<revision>".join([parts[0], *parts[1:][-1:]]) for parts in pages)


def figures(editors: pd.DataFrame) -> list[str]:
    spammers, vandals, honest = (
        editors.loc[editors["role"] == each, "verdict"] for each in ("spammer", "vandal", "honest")
    )
    flags = ["spammer", "vandal"]
    hits = (
        spammers == "spammer",
        spammers.isin(flags),
        spammers == "benign",
        vandals.isin(flags),
        honest.isin(flags),
        honest == "vandal",
    )
    return [share(each.tolist()) for each in hits]


def main(data: str, work: str, tool: str, mistakes: str | None = None) -> None:
    with bench(Path(work)) as tests:
        found = judged(tests, Path(data) / "small-wikis", Path(tool), pages := [])
        editors = pd.DataFrame(found, columns=["history", "method", "wiki", "editor", "role", "verdict", "reasons"])
    table = []
    for key, group in editors.groupby(["history", "method"], sort=False):
        table += [(*key, wiki, *figures(own)) for wiki, own in group.groupby("wiki", sort=False)]
        table.append((*key, "the first seven", *figures(group[group["wiki"].isin(SMALL_WIKIS[:7])])))
        table.append((*key, "all", *figures(group)))
    counted = [
        "spammers named",
        "spammers flagged",
        "spammers benign",
        "vandals flagged",
        "honest flagged",
        "honest called vandal",
    ]
    print_rows(["history", "method", "wiki", *counted], table, Format.TABLE)
    print_rows(["wiki", "spammers' pages", "listed", "honest", "SmiteSpam lists", "honest"], pages, Format.TABLE)
    if mistakes:
        is_wrong = (editors["role"] == "honest") == editors["verdict"].isin(["spammer", "vandal"])
        editors[is_wrong & (editors["method"] == "default") & (editors["role"] != "unsure")].to_csv(
            mistakes, index=False
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
