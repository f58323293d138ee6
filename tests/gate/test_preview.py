"""The replay of a history. The shipped starters on made-up edits show that the parts fit, not accuracy."""

import csv
from contextlib import closing

import pytest

from tests.spammed_wiki import BIOGRAPHY, HIDDEN_LINKS, Wiki, follow
from tests.wikis import CRUDE, execute, load
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.live import rehearsal
from wikivandal.pipeline.live.preview import preview
from wikivandal.pipeline.live.unsaved import Assessor, Unsaved
from wikivandal.records import editor_id
from wikivandal.store.patrol.review import decide

# The history is cut before the last so many edits.
LATER = 7


@pytest.fixture(scope="module")
def wiki():
    wiki = Wiki()
    wiki.save("TracyJhw04", "User:TracyJhw04", BIOGRAPHY.format("Tracy", "www.lucky-spins.com"))
    before = wiki.text(wiki.titles[0])
    wiki.append("Pia", 0, "\nThere is more at [http://pia-travel.com/ cheap tours].")
    wiki.save("Ann", wiki.titles[0], before, "rv spam")
    wiki.append("Okke", 1, " It is old, says [http://okke-notes.org/ this].")
    wiki.append("Okke", 1, " It is wet.")
    before = wiki.text(wiki.titles[1])

    wiki.append("Pia", 2, "\nSee [http://pia-hotels.com/ hotels].")
    wiki.append("Uwe", 3, "\nSee also [http://www.lucky-spins.com/ games].")
    wiki.append("192.0.2.1", 4, HIDDEN_LINKS)
    wiki.save("Rude", wiki.titles[1], CRUDE)
    wiki.save("Bob", wiki.titles[1], before, "rv vandalism")
    wiki.save("LonZ88", "User:LonZ88", BIOGRAPHY.format("Lon", "okke-notes.org"))
    wiki.append("Cat", 0, " It is old.")
    return wiki


@pytest.fixture(scope="module")
def whole(wiki, new_workspace):
    return wiki.classified(new_workspace(local_training=False))


@pytest.fixture(scope="module")
def early(wiki, new_workspace):
    load(workspace := new_workspace(local_training=False), sorted(wiki.edits[:-LATER], key=lambda edit: edit.page))
    classify(workspace)
    return workspace


def scores(workspace):
    return [(each.rev_id, each.spam, each.vandalism, each.at_refuse) for each in preview(workspace)]


def test_no_answer_knows_the_future_or_depends_on_the_batches(wiki, whole, early, monkeypatch):
    known = scores(whole)
    assert len(known) == len(wiki.edits) and scores(early) == known[:-LATER]
    monkeypatch.setattr(rehearsal, "_EDITS_AT_ONCE", 23)
    assert scores(whole) == known


def test_it_gives_the_scores_that_the_live_gate_gave(wiki, whole, early, new_workspace):
    live, texts = new_workspace(copy_of=early, local_training=False), {each.id: each.text for each in wiki.edits}
    replayed = scores(whole)[-LATER:]
    with closing(Assessor(live)) as assessor:
        for edit, (_, spam, vandalism, _) in zip(wiki.edits[-LATER:], replayed, strict=True):
            old, time = texts.get(edit.parent, "").encode(), int(edit.saved_at.timestamp())
            advice = assessor.assess(Unsaved(edit.title, edit.editor, edit.comment, old, edit.text.encode(), time))
            assert (advice.spam, advice.vandalism) == pytest.approx((spam, vandalism), abs=0.01), edit.editor
            follow(live, [edit])
    assert [each[2] for each in scores(live)[-LATER:]] == [each[2] for each in replayed]


def test_the_command_names_the_honest_editors_whom_it_would_trouble(whole, new_workspace, command):
    workspace = new_workspace(copy_of=whole)
    with workspace.database.transaction() as connection:
        decide(connection, "LonZ88", "benign", "Pat")
    execute(workspace, f"INSERT INTO store.bots VALUES ({editor_id('Rude')})")
    table, _, troubled = command("gate", "preview", on=workspace).stdout.partition("The other editors who")
    assert [line.split()[0] for line in table.splitlines()[4:7]] == ["tag", "challenge", "refuse"]
    assert "LonZ88" in troubled and "TracyJhw04" not in troubled
    listed = csv.DictReader(command("gate", "preview", "--format", "csv", on=workspace).stdout.splitlines())
    found = {row["editor"]: (row["at_tag"], row["at_challenge"], row["at_refuse"]) for row in listed}
    assert found["TracyJhw04"] == ("tag", "challenge", "refuse") and not {"Rude", "Ann"} & found.keys()


def test_it_asks_for_a_classified_history(workspace, command):
    assert "wikivandal run" in command("gate", "preview", on=workspace, status=1).stderr
