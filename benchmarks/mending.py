"""Real wikis in a real MediaWiki, mended through its API alone, and then put back as they were.

python -m benchmarks.mending DATA WORK [WIKI...] > repairs.txt

noiopen is mended without any decision. The others are cut back to before anyone cleaned up, and their labelled spammers
are confirmed. The figures go to standard error, and every repair to standard output, to be read.
"""

import difflib
import lzma
import os
import subprocess
import sys
import time
from collections import Counter
from itertools import groupby
from pathlib import Path

from benchmarks.left_out import Bench, bench, change, read_labels, rows, share
from tests.mendable_wiki import LOGIN, MendableWiki
from wikivandal.history.addresses import addresses
from wikivandal.history.words import split_words
from wikivandal.mending.orders import Progress, carry_out, take_back
from wikivandal.mending.plan import plan_mending
from wikivandal.mending.session import Session
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.store.patrol.review import decide


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def mend(tests: Bench, data: Path, name: str) -> None:
    source, table = data / f"small-wikis/{name}.xml.xz", data / f"small-wikis/labels/{name}.csv"
    labels, is_confirmed = read_labels(table), name != "noiopen"
    (folder := tests.folder / name).mkdir()
    if is_confirmed:
        subprocess.run(
            [sys.executable, data.parent / "tools/unpatrolled.py", source, table, folder / "dump.xml"], check=True
        )
    else:
        (folder / "dump.xml").write_bytes(lzma.decompress(source.read_bytes()))
    with MendableWiki(folder, folder / "dump.xml", labels).serving() as wiki:
        change(workspace := tests.empty(name), wiki_url=wiki.url, requests_per_minute=60_000)
        ingest(workspace, [wiki.url])
        spammers = {each for (each,) in rows(workspace, "SELECT editor FROM editors") if labels.get(each) == "spammer"}
        with workspace.database.transaction() as connection:
            for each in spammers if is_confirmed else ():
                decide(connection, each, "spammer", "Benchmark")
        classify(workspace)
        edits = rows(workspace, "SELECT page_title, editor, rev_id FROM revisions ORDER BY page_id, saved_at, rev_id")
        before, began = wiki.texts(), time.perf_counter()
        plan = plan_mending(workspace, session := Session(workspace, to_write=True), not is_confirmed)
        carry_out(workspace.database, session, plan, "Benchmark", progress := Progress())
        say(f"\n{name}: {dict(progress.counts)} in {time.perf_counter() - began:.0f} s; {progress.problems}")
        say(f"By action: {dict(Counter(each.details.get('method', each.action) for each in plan.acts))}")
        after, blocked = wiki.texts(), set(wiki.blocks())
        say(f"Spammers blocked: {len(blocked & spammers)} of {len(spammers)}; others blocked: {blocked - spammers}")
        _count_pages(wiki, edits, spammers, before, after)
        print(*(f"Left: {each}" for each in plan.leftovers), sep="\n")
        for act in plan.of("repair"):
            lines = difflib.unified_diff(act.old.split("\n"), after[act.target].split("\n"), n=0, lineterm="")
            print(f"\n== {name}: {act.target}", *(line[:160] for line in list(lines)[2:]), sep="\n")
        take_back(workspace.database, session, 1, [], "Benchmark", progress := Progress())
        differing = {title for title, _ in wiki.texts().items() ^ before.items()}
        say(f"After the undo: {dict(progress.counts)}; pages that differ: {differing}; blocks: {len(wiki.blocks())}")


def _count_pages(wiki: MendableWiki, edits: list[tuple], spammers: set[str], before: dict, after: dict) -> None:
    """From the wiki's own texts and the labels, without any of the product's judgements."""
    gone, cleaned, touched, lost = [], [], [], []
    for title, group in groupby(edits, lambda each: each[0]):
        history = list(group)
        if not (honest := [rev_id for _, editor, rev_id in history if editor not in spammers]):
            gone.append(title not in after)
        elif len(honest) == len(history):
            touched += [title] * (before[title] != after.get(title))
        else:
            [page] = next(wiki.query(revids=honest[-1], prop="revisions", rvprop="content", rvslots="main"))["pages"]
            clean = page["revisions"][0]["slots"]["main"]["content"]
            if links := addresses(before[title]) - addresses(clean):
                cleaned.append(not links & addresses(after.get(title, "")))
                if not cleaned[-1]:
                    print(f"Still spammed: {title}")
            words = [Counter(split_words(each.encode())) for each in (clean, before[title], after.get(title, ""))]
            lost += [title] * bool((words[0] & words[1]) - words[2])
    say(f"Spam pages gone: {share(gone)}; pages without a spammer's edit that changed: {touched}")
    say(f"Spammed honest pages without any spam link: {share(cleaned)}; pages that lost an honest word: {lost}")


def main(data: str, work: str, *names: str) -> None:
    os.environ.update(LOGIN)
    with bench(Path(work)) as tests:
        for name in names or ("noiopen", "openezx", "supertux"):
            mend(tests, Path(data).resolve(), name)


if __name__ == "__main__":
    main(*sys.argv[1:])
