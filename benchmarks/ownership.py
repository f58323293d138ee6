"""How often word ownership agrees with WikiWho, on the last revision of one page.

python -m benchmarks.ownership DUMP...
"""

import sys
from collections import Counter
from itertools import groupby

from WikiWho.utils import iter_rev_tokens
from WikiWho.wikiwho import Wikiwho

from wikivandal.history.diff import common_runs
from wikivandal.history.page_history import PageHistory, Step
from wikivandal.history.words import split_words
from wikivandal.records import NOBODY, Revision
from wikivandal.sources.dumps.history_dump import Dump


def read_revisions(paths: list[str]) -> list[Revision]:
    found: list[Revision] = []
    for path in paths:
        with Dump(path) as dump:
            found += (revision for _, revisions in dump.histories() for revision in revisions)
    return sorted(found, key=lambda revision: (revision.saved_at, revision.id))


def author(revision: Revision) -> int:
    return revision.editor.id if revision.editor else NOBODY


def run_wikiwho(revisions: list[Revision]) -> Wikiwho:
    peer = Wikiwho(revisions[0].page.title)
    peer.analyse_article(
        {"revid": each.id, "timestamp": each.saved_at, "*": each.text.decode(), "comment": each.comment}
        | ({"minor": ""} if each.is_minor else {})
        for each in revisions
        if each.text is not None
    )
    return peer


def main(paths: list[str]) -> None:
    revisions = read_revisions(paths)
    history = PageHistory()
    for each in revisions:
        history.advance(Step(each.id, each.parent_id, author(each), each.sha1, each.text))
    ours = history.ownership.words()

    authors = {each.id: author(each) for each in revisions}
    theirs = [
        (word, authors[token.origin_rev_id])
        for token in iter_rev_tokens(run_wikiwho(revisions).revision_curr)
        for word in split_words(token.value.encode())
    ]
    runs = common_runs([word for word, _ in ours], [word for word, _ in theirs])
    pairs = [(ours[run.old + n], theirs[run.new + n]) for run in runs for n in range(run.size)]
    agreeing = sum(mine[1] == other[1] for mine, other in pairs)
    print(f"{agreeing:,} of {len(ours):,} words have the same author: {agreeing / len(ours):.1%}")

    names = {author(each): each.editor.name for each in revisions if each.editor}
    disputes = [
        (owners, [mine[0] for mine, _ in stretch])
        for owners, stretch in groupby(pairs, key=lambda pair: (pair[0][1], pair[1][1]))
        if owners[0] != owners[1]
    ]
    short = Counter(word for _, words in disputes if len(words) <= 2 for word in words)
    print(f"{short.total():,} disputed words stand in runs of one or two, mostly {short.most_common(8)}")
    for (mine, other), words in sorted(disputes, key=lambda dispute: -len(dispute[1]))[:10]:
        print(f"{len(words):4} words, here {names.get(mine)}, WikiWho {names.get(other)}: {' '.join(words[:12])}")


if __name__ == "__main__":
    main(sys.argv[1:])
