"""A sample of newcomers' edits to label blind: it shows neither the editor nor whether the edit was reverted.

python -m benchmarks.newcomer_sample DATA

The labels in benchmarks/labels/newcomer-edits.csv were made from this output by a language model, not by people.
"""

import random
import sys
from collections import Counter, defaultdict
from pathlib import Path

from rapidfuzz.distance import Postfix, Prefix

from wikivandal.features.text_change import changed_lines
from wikivandal.records import Revision
from wikivandal.sources.dumps.history_dump import Dump

WIKIS = ("kswiki", "papwiki", "ganwiki")
MOST_EDITS, SAMPLE_SIZE, SEED = 20, 250, 1
CONTEXT, WIDTH = 20, 160


def short(text: str, editor: str) -> str:
    """On one line, and without the editor's name, which signatures and user pages give away."""
    for spelling in (editor, editor.replace(" ", "_")):
        text = text.replace(spelling, "<editor>")
    text = " ".join(text.replace("\n", "¶").split())
    return text if len(text) <= WIDTH else text[: WIDTH - 1] + "…"


def view(old: bytes, revision: Revision) -> str:
    editor = revision.editor.name
    removed, added = (each.replace(editor, "<editor>") for each in changed_lines(old, revision.text))
    head = Prefix.similarity(removed, added)
    tail = Postfix.similarity(removed[head:], added[head:])
    removed, added = (each[max(head - CONTEXT, 0) : len(each) - tail + CONTEXT] for each in (removed, added))
    title, summary = short(revision.page.title, editor), short(revision.comment or "", editor)
    sizes = f"{len(old)}>{len(revision.text)}"
    return f"{title} | {summary} | {sizes} | -{short(removed, editor)} | +{short(added, editor)}"


def newcomer_edits(dump: Path) -> list[tuple[int, str]]:
    """Without those that change nothing or restore an earlier text."""
    counts, edits = Counter(), defaultdict(list)
    with Dump(dump) as opened:
        for _, revisions in opened.histories():
            old, seen = b"", set()
            for revision in sorted(revisions, key=lambda each: (each.saved_at, each.id)):
                if editor := revision.editor:
                    counts[editor.name] += 1
                    is_readable = old is not None and revision.text is not None
                    if counts[editor.name] <= MOST_EDITS and is_readable and revision.text not in (old, *seen):
                        edits[editor.name].append((revision.id, view(old, revision)))
                seen.add(old := revision.text)
    return sorted(edit for name, own in edits.items() if counts[name] <= MOST_EDITS for edit in own)


def main(data: str) -> None:
    for wiki in WIKIS:
        edits = newcomer_edits(Path(data) / "histories" / wiki / f"{wiki}.xml.xz")
        for rev_id, shown in random.Random(SEED).sample(edits, SAMPLE_SIZE):
            print(wiki, rev_id, shown)


if __name__ == "__main__":
    main(*sys.argv[1:])
