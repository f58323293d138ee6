"""An unsaved change, the same edit under a follower, and a classification all come to one assessment."""

from contextlib import closing
from datetime import timedelta
from random import Random

import pytest

from tests.spammed_wiki import BIOGRAPHY, HIDDEN_LINKS, Wiki
from tests.wikis import CRUDE, load, rows, snapshot, value
from wikivandal.features.versions import VERSIONS
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.live.scorer import LiveScorer
from wikivandal.pipeline.live.unsaved import Assessor, Unsaved
from wikivandal.pipeline.load.catch_up import sort_reasons
from wikivandal.records import Block, Deletion, editor_named
from wikivandal.store.patrol.review import decide
from wikivandal.store.wiki.accounts import store_log

RECORDS = "SELECT * FROM store.edit_records ORDER BY rev_id"
SCORES = "SELECT rev_id, score, reasons FROM edit_scores ORDER BY rev_id"
# What does not rest on the judges' votes or the regulars' vocabulary, which only a classification renews.
TALLIES = """SELECT editor, edits, rejected_edits, flagged_edits, top_edit_score, last_edit_at, decision, label, rule,
    substring(figures FROM 'edits deleted[^;]*'), substring(figures FROM 'edits rejected[^;]*'),
    substring(figures FROM 'edits soon removed[^;]*')
    FROM editor_verdicts LEFT JOIN (SELECT * FROM account_labels WHERE rule <> 'edits stand') AS labelled USING (editor)
    ORDER BY editor"""


@pytest.fixture(scope="module")
def classified(new_workspace):
    return Wiki().classified(new_workspace(local_training=False))


@pytest.fixture
def live(classified, new_workspace):
    workspace = new_workspace(copy_of=classified, local_training=False)
    with closing(LiveScorer(workspace)) as workspace.scorer:
        yield workspace


def follow(workspace, edits):
    load(workspace, sorted(edits, key=lambda edit: edit.page))
    workspace.scorer.score(rev_ids := [edit.id for edit in edits])
    workspace.scorer.judge_edits(rev_ids)


def rule(workspace, subject, label):
    with workspace.database.transaction() as connection:
        decide(connection, subject, label, "someone")
    workspace.scorer.judge_decisions()


def test_an_unsaved_change_gets_what_it_gets_once_saved(live):
    wiki = Wiki()
    original = wiki.text(wiki.titles[1])
    changes = [
        ("TracyJhw04", "User:TracyJhw04", BIOGRAPHY.format("Tracy", "www.lucky-spins.com"), ""),
        ("Okke", wiki.titles[0], wiki.text(wiki.titles[0]) + " See [https://lucky-spins.com/ the mill].", "source"),
        ("192.0.2.5", wiki.titles[1], original + HIDDEN_LINKS, ""),
        ("192.0.2.5", wiki.titles[1], CRUDE, ""),
        ("Newcomer", wiki.titles[1], original, "rv"),
        ("192.0.2.5", wiki.titles[2], CRUDE, "lol"),
        ("Okke", wiki.titles[3], wiki.text(wiki.titles[3]) + " It is old.", "add"),
        ("Ann", wiki.titles[1], original + " It is old.", "expand"),
    ]
    with closing(Assessor(live)) as assessor:
        for editor, title, text, summary in changes:
            old = wiki.text(title) if title in wiki.latest else ""
            wiki.save(editor, title, text, summary)
            edit, stored = wiki.edits[-1], value(live, "SELECT count(*) FROM store.revisions")
            time = int(edit.saved_at.timestamp())
            advice = assessor.assess(Unsaved(title, editor, summary, old.encode(), text.encode(), time))
            assert value(live, "SELECT count(*) FROM store.revisions") == stored
            follow(live, [edit])
            assert advice.vandalism == round(value(live, f"SELECT score FROM edit_scores WHERE rev_id = {edit.id}"), 6)
            [(verdict, probability, reasons)] = rows(
                live,
                f"""SELECT verdict, probability, reasons FROM store.editor_verdicts JOIN store.editors USING (editor_id)
                WHERE name = '{editor}'""",
            )
            assert advice.verdict == verdict and reasons in "; ".join(advice.figures)
            assert advice.spam == probability if verdict == "spammer" else advice.spam < 0.5
    assert {"TracyJhw04", "192.0.2.5"} <= {name for (name,) in rows(live, "SELECT editor FROM standing_damage")}


def test_a_decision_counts_for_the_campaign_at_once_and_so_does_its_undoing(live):
    wiki = Wiki()
    for number, name in enumerate(("Linker", "Other linker")):
        wiki.append(name, number, f" [https://{name[0]}.mill-deals.co.uk/ {name}]", "source")
    follow(live, wiki.edits[-2:])
    before = snapshot(live, ["editor_verdicts", "campaigns", "standing_damage"])
    rule(live, "Linker", "spammer")
    assert rows(live, "SELECT editor FROM campaigns ORDER BY 1") == [("Linker",), ("Other linker",)]
    assert "knows as a spammer" in value(live, "SELECT reasons FROM editor_verdicts WHERE editor = 'Other linker'")
    assert ("Linker", "spammer") in rows(live, "SELECT editor, decision FROM standing_damage")
    rule(live, "Linker", None)
    assert snapshot(live, before) == before


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_state_kept_edit_by_edit_equals_state_rebuilt_from_the_history(live, new_workspace, seed):
    chance, wiki, logs, decisions = Random(seed), Wiki(), [], []
    editors = ["Ann", "Bob", "Newcomer", "Visitor", "Seller 9", "192.0.2.1", "192.0.2.2"]
    late, titles = [], wiki.titles[:3]
    # Without a checkpoint, a short page is replayed whole. A long one is extended.
    for number in range(14):
        wiki.append("Cat", 0, f" Note {number}.")
    follow(live, wiki.edits[-14:])
    for number in range(28):
        editor, title, roll = chance.choice(editors), chance.choice(titles), chance.random()
        past = [edit.text for edit in wiki.edits if edit.title == title]
        if roll < 0.3 and len(past) > 2:
            wiki.save(editor, title, chance.choice(past[-3:-1]), chance.choice(["rv spam", "rv vandalism", "wrong"]))
        elif roll < 0.45:
            wiki.save(editor, title := f"Offer {number}", BIOGRAPHY.format(editor, f"deal{number % 3}.biz"))
            titles = [*titles, title]
        else:
            wiki.save(editor, title, chance.choice([past[-1] + HIDDEN_LINKS, f"{past[-1]} Fact {number}.", CRUDE]))
        if number in (4, 11):
            late.append(wiki.edits[-1])
        else:
            follow(live, wiki.edits[-1:])
        if number in (9, 20):
            classify(live)
        if number % 6 == 5:
            subject = chance.choice([editor, wiki.edits[-1].id]) if number != 11 else "Ann"
            for label in chance.choice([["spammer"], ["benign"], ["vandal", None]]):
                decisions.append((subject, label if subject not in ("Ann", "Bob") else None))
                rule(live, *decisions[-1])
    follow(live, [edit for edit in wiki.edits if edit.page in {each.page for each in late}])
    now = wiki.edits[-1].saved_at + timedelta(minutes=1)
    logs += [Deletion(title, now, "delete", 1, None, editor_named("Cat"), "spam") for title in titles[3:5]]
    logs += [Block(editor_named("Seller 9"), now, "block", "spam", True, False)]
    store_log(live.database, logs)
    sort_reasons(live)
    live.scorer.judge_logs(now)

    rebuilt = new_workspace(local_training=False)
    load(rebuilt, sorted(wiki.edits, key=lambda edit: edit.page))
    store_log(rebuilt.database, logs)
    with rebuilt.database.transaction() as connection:
        for subject, label in decisions:
            decide(connection, subject, label, "someone")
    classify(rebuilt)
    assert value(rebuilt, "SELECT count(*) FROM editor_verdicts WHERE reasons ~ 'deleted as spam'") > 0
    for query in (RECORDS, SCORES, TALLIES):
        assert rows(live, query) == rows(rebuilt, query)
    classify(live)
    views = ["editor_verdicts", "campaigns", "standing_damage", "account_features", "account_labels"]
    assert snapshot(live, views) == snapshot(rebuilt, views)
    states = "SELECT concat(kept) FROM store.editor_states AS kept ORDER BY editor_id"
    assert rows(live, states) == rows(rebuilt, states)


def test_a_night_judges_only_the_editors_whose_signals_have_changed(new_workspace):
    wiki = Wiki()
    for number in range(30):
        wiki.append(f"Visitor {number}", number, f" The small garden served the mill in 19{number}.", "add")
    workspace = wiki.classified(new_workspace(local_training=False))
    wiki.save("Another", "Another page", "A page that nobody else has touched.")
    load(workspace, wiki.edits[-1:])
    classify(workspace)
    counts = dict(rows(workspace, "SELECT DISTINCT ON (step) step, counts FROM runs ORDER BY step, run_id DESC"))
    assert counts["labels"]["changed_editors"] == counts["verdicts"]["editors"] == counts["edit_scoring"]["edits"] == 1
    assert value(workspace, "SELECT count(*) FROM editor_verdicts") == 34


def test_a_new_version_of_one_family_redoes_only_what_rests_on_it(live, monkeypatch):
    def redone(family):
        monkeypatch.setitem(VERSIONS, family, 99)
        classify(live)
        counts = dict(rows(live, "SELECT DISTINCT ON (step) step, counts FROM runs ORDER BY step, run_id DESC"))
        steps = ("edit_features", "edit_scoring", "vews_features", "spam_features", "scoring")
        return [step for step in steps if any(counts[step].values())]

    assert redone("written") == ["spam_features", "scoring"]
    assert redone("context") == ["edit_scoring", "vews_features", "spam_features", "scoring"]
    assert redone("text") == ["edit_features", "edit_scoring", "vews_features", "spam_features", "scoring"]
