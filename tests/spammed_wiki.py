"""A made-up wiki with regulars, and spam to put on it."""

from contextlib import closing
from datetime import timedelta
from random import Random

from tests.wikis import START, Edit, load
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.live.scorer import LiveScorer
from wikivandal.sources.simulated.prose import Prose

BIOGRAPHY = (
    "My name is {} and I am 34 years old. I live in Graz. My hobbies are baking, kayaking and chess.<br><br>"
    "Feel free to visit my web blog: [http://{}/ best online casino]"
)
HIDDEN_LINKS = '\n<div style="overflow:auto;height:1px;">' + "".join(
    f"\n[http://{pill}.pharma-outlet.co.uk/ buy {pill}]" for pill in ("viagra", "xanax", "soma")
)


class Wiki:
    """Three regulars write forty articles. Then come the edits that a test adds, an hour apart."""

    def __init__(self):
        chance, self.edits, self.latest = Random(1), [], {}
        self.titles = []
        prose = Prose(chance, self.titles)
        for number in range(160):
            if number < 40:
                self.titles.append(f"{prose.title()} {number}")
            title = self.titles[number % 40]
            text = prose.expand(self.text(title)) if number >= 40 else prose.article(title)
            self.save(chance.choice(["Ann", "Bob", "Cat"]), title, text, "expand")

    def text(self, title):
        return self.latest[title].text

    def save(self, editor, title, text, comment=""):
        number, before = len(self.edits) + 1, self.latest.get(title)
        page, saved_at = before.page if before else number, START + timedelta(hours=number)
        self.latest[title] = Edit(page, number, before and before.id, saved_at, editor, text, comment, title)
        self.edits.append(self.latest[title])

    def append(self, editor, number, text, comment=""):
        self.save(editor, self.titles[number], self.text(self.titles[number]) + text, comment)

    def classified(self, workspace):
        load(workspace, sorted(self.edits, key=lambda edit: edit.page))
        classify(workspace)
        return workspace


def follow(workspace, edits):
    """As a follower takes new edits."""
    load(workspace, sorted(edits, key=lambda edit: edit.page))
    with closing(LiveScorer(workspace)) as scorer:
        scorer.score(rev_ids := [edit.id for edit in edits])
        scorer.judge_edits(rev_ids)
