"""Model-written first edits that no starter has learnt from, saved one by one under a follower."""

from pathlib import Path

from tests.spammed_wiki import Wiki, follow
from tests.wikis import rows
from wikivandal.experiments.starters.cases import read_cases

CASES = Path(__file__).with_suffix(".tsv")


def listed_at_once(workspace):
    """Each case, and whether it is standing damage without a classification."""
    wiki, cases = Wiki(), list(read_cases(CASES))
    titles = [
        case.title + "'" * [each.title for each in cases[:place]].count(case.title) for place, case in enumerate(cases)
    ]
    for number, (case, title) in enumerate(zip(cases, titles, strict=True)):
        if case.old:
            wiki.save(("Ann", "Bob", "Cat")[number % 3], title, case.old)
    wiki.classified(workspace)
    for case, title in zip(cases, titles, strict=True):
        wiki.save(case.editor, title, case.new, case.summary)
    follow(workspace, edits := wiki.edits[-len(cases) :])
    listed = {rev_id for (rev_id,) in rows(workspace, "SELECT rev_id FROM standing_damage")}
    return [(case, edit.id in listed) for case, edit in zip(cases, edits, strict=True)]
