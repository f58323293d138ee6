from dataclasses import replace
from datetime import timedelta

import pytest

from tests.wikis import START, history, load, rows
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.forget import forget
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.records import Block, Redaction, editor_named
from wikivandal.store.access.frames import read_frame
from wikivandal.store.patrol.review import decide
from wikivandal.store.wiki.accounts import store_log


def later(edits, days):
    return [replace(edit, saved_at=edit.saved_at + timedelta(days)) for edit in edits]


def become_regulars(*names):
    """Ten substantial edits each, over more than a day, a month before all else."""
    sentence = "A sentence that is long enough to be substantial. "
    edits = history(*((name, sentence * (n + 1)) for n, name in enumerate(names * 10)), page=50)
    return [replace(edit, saved_at=START + timedelta(days=n - 60)) for n, edit in enumerate(edits)]


def test_the_rules_for_accounts(workspace, tmp_path):
    summaries = {
        "Named": "rv vandalism",
        "Advertiser": "rv linkspam",
        "Unexplained": "",
        "Vandalslayer": "Reverted edits by Vandalslayer using VandalProof",
        "Blunderer": "Good faith, not vandalism",
    }
    edits = [
        edit
        for page, (name, summary) in enumerate(summaries.items(), 1)
        for edit in history(("Author", "a"), (name, "b"), ("Patroller", "a", summary), page=page)
    ]
    quiet = ["Blocked", "Pardoned", "Years later", "Proxy", "Decided", "192.0.2.1"]
    edits += history(*((name, name) for name in quiet), page=8) + later(history(("Recent", "r"), page=9), 30)
    edits += history(("Seen", "s"), ("Patroller", "s p"), ("Unseen", "s p u"), page=10)
    edits += history(("Wiped", "foolish words"), ("Patroller", "better"), page=11)
    load(workspace, edits + become_regulars("Author", "Patroller"))
    blocks = [
        ("Blocked", 1, "block", "vandalism"),
        ("Pardoned", 1, "block", "vandalism"),
        ("Pardoned", 2, "unblock", "mistake"),
        ("Years later", 900, "block", "vandalism"),
        ("Proxy", 1, "block", "open proxy"),
    ]
    lines = [f"{START + timedelta(day)},{name},{action},{reason}" for name, day, action, reason in blocks]
    (tmp_path / "blocks.csv").write_text("\n".join(["timestamp,target,action,reason", *lines]))
    ingest(workspace, [str(tmp_path / "blocks.csv")])
    with workspace.database.transaction() as connection:
        decide(connection, "Decided", "spammer", "someone")
    classify(workspace)

    assert {name: ruling for name, *ruling in rows(workspace, "SELECT editor, label, rule FROM account_labels")} == {
        "Named": ["vandal", "reverts"],
        "Advertiser": ["spammer", "reverts"],
        "Blocked": ["vandal", "block"],
        "Decided": ["spammer", "decision"],
        "Seen": ["benign", "edits stand"],
        "Author": ["benign", "edits stand"],
        "Patroller": ["benign", "edits stand"],
    }
    assert rows(workspace, "SELECT editor FROM editor_verdicts WHERE vandal_score IS NULL") == [("192.0.2.1",)]


def test_the_rules_for_edits(workspace):
    reverted = history(("A", "a"), ("V", "b"), ("P", "a"), page=1)
    self_reverted = history(("A", "a"), ("V", "b"), ("V", "a"), page=2)
    war = history(("A", "a"), ("B", "b"), ("A", "a"), ("B", "b"), page=3)
    slow = history(("A", "a"), ("V", "b"), ("P", "a"), page=4)
    newcomers = history(("Seen", "s"), ("A", "s a"), ("Only a bot saw it", "s a b"), ("Tidybot", "s a b t"), page=5)
    edits = reverted + self_reverted + war + slow[:2] + later(slow[2:], 30) + newcomers
    load(workspace, edits + become_regulars("A", "B", "P", "V", "Tidybot"))
    classify(workspace)
    with workspace.database.transaction() as connection:
        labels = read_frame(connection, "learn/edit_labels", classification_id=1, most=100).set_index("rev_id")["label"]
    good = [1000, 1002, 2000, 2002, 3000, 3003, 4000, 5000, 5001, 5003]
    assert labels[labels.index < 50_000].to_dict() == {1001: True} | dict.fromkeys(good, False)


@pytest.mark.slow
def test_hiding_the_reverter_or_the_summary_leaves_a_vandal_doubtful(workspace):
    steps = [("Author", "a"), ("Vandal", "b http://spam.invalid/x"), ("Patroller", "a", "rv vandalism")]
    load(workspace, history(*steps) + later(history(("Author", "r"), page=9), 30))
    label = "SELECT label FROM account_labels WHERE editor = 'Vandal'"
    classify(workspace)
    assert rows(workspace, label) == [("vandal",)]
    forget(workspace, [Redaction(1002, text=False, editor=False, comment=True)], (), ())
    classify(workspace)
    assert rows(workspace, label) == []
    forget(workspace, [Redaction(1001, text=True, editor=False, comment=False)], (), ["patroller"])
    assert rows(workspace, "SELECT editor FROM edit_pairs WHERE editor <> 'Author'") == []
    classify(workspace)
    assert rows(workspace, label) == []


def test_lifting_one_of_several_blocks_leaves_the_others(workspace):
    def entries(name, *actions):
        editor = editor_named(name)
        return [
            Block(editor, START + timedelta(hours=hour), action, reason, False, False, block_id)
            for hour, (action, reason, block_id) in enumerate(actions, 9)
        ]

    spam, other = ("block", "spam", 1), ("block", "edit war", 2)
    load(workspace, history(*((name, name) for name in ("Kept", "Lifted", "Older", "All lifted"))))
    store_log(
        workspace.database,
        entries("Kept", spam, other, ("unblock", "", 2))
        + entries("Lifted", spam, other, ("unblock", "", 1))
        + entries("Older", ("block", "spam", None), other, ("unblock", "", 2))
        + entries("All lifted", spam, other, ("unblock", "", None)),
    )
    classify(workspace)
    assert rows(workspace, "SELECT editor FROM account_labels WHERE label = 'spammer' ORDER BY 1") == [
        ("Kept",),
        ("Older",),
    ]
