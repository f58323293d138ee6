"""Administrators delete spam pages rather than revert them."""

import shutil

import pytest
import zstandard

from tests.mediawiki import PASSWORD, MediaWiki
from tests.shared_data import shared
from tests.wikis import rows, snapshot, value
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.learn.examples import wiki_labels
from wikivandal.pipeline.learn.train import fresh_draft
from wikivandal.pipeline.load.forget import forget
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.pipeline.load.selection import Selection
from wikivandal.records import Kind, Redaction
from wikivandal.store.access.rows import run_sql

SPAM = "Get cheap zanzibar loans today at [http://www.{}.com/ payday loans]"
STATE = """SELECT editor, verdict, rejected_edits, label FROM editor_verdicts LEFT JOIN account_labels USING (editor)
    WHERE editor IN ('Early', 'Late', 'Tagger', 'Essayist') ORDER BY 1"""
KEPT = "SELECT DISTINCT unnest(domains) FROM store.edit_contents WHERE domains::text LIKE '%loans%' ORDER BY 1"
LINKED = "SELECT DISTINCT replace(unnest(domains), 'www.', '') FROM added_links WHERE page_title = 'Loans' ORDER BY 1"
SCORES = "SELECT editor, score FROM edit_scores WHERE editor IN ('Early', 'Tagger', 'Essayist') ORDER BY 1"


def shown(workspace):
    views = [name for (name,) in rows(workspace, "SELECT viewname FROM pg_views WHERE schemaname = 'analytics'")]
    with workspace.database.transaction() as connection:
        dossiers = [
            run_sql(connection, "store/dossier/edits", editor=name, most=10).all()
            for name in ("Early", "Late", "Tagger")
        ]
    return repr([snapshot(workspace, views), [tuple(row) for each in dossiers for row in each]])


def labels(workspace):
    with fresh_draft(workspace) as draft:
        found = wiki_labels(workspace, Kind.EDIT, draft)
    return dict(zip(found["rev_id"], found["label"], strict=True))


def stored_text(workspace):
    return b"".join(zstandard.decompress(data) for (data,) in rows(workspace, "SELECT data FROM store.text_runs"))


def crawl(wiki, *workspaces):
    for workspace in workspaces:
        ingest(workspace, [wiki.url], Selection(all_pages=True))


@pytest.mark.services
def test_spam_pages_deleted_after_a_crawl_and_between_two(new_workspace, tmp_path):
    wiki = MediaWiki(tmp_path)
    wiki.create_accounts(["Early", "Late", "Tagger", "Essayist"])
    anonymous, administrator = new_workspace(), new_workspace(wiki_user="Admin", wiki_password=PASSWORD)
    with wiki.serving():
        early = wiki.act("Early", "edit", title="Loans", text=SPAM.format("early-loans"), summary="zanzibar")[
            "newrevid"
        ]
        wiki.act("Tagger", "edit", title="Loans", prependtext="{{delete}}\n")
        wiki.act("Essayist", "edit", title="Essay", text="Some thoughts on the kestrel.", summary="first draft")
        crawl(wiki, anonymous, administrator)
        classify(anonymous)
        scores = rows(anonymous, SCORES)
        assert "zanzibar" in shown(anonymous)
        wiki.act("Admin", "delete", title="Loans", reason="Spam")
        wiki.act("Admin", "delete", title="Essay", reason="outdated")
        # The same title again. The reason is given only with the block.
        late = wiki.act("Late", "edit", title="Loans", text=SPAM.format("late-loans"))["newrevid"]
        wiki.act("Admin", "delete", title="Loans", reason="")
        crawl(wiki, administrator)
        assert labels(administrator) == {early: True}
        for name in ("Early", "Late"):
            wiki.act("Admin", "block", user=name, expiry="infinite", reason="Spamming links to external sites")
        crawl(wiki, anonymous, administrator)

        for workspace, domains in (
            (anonymous, ["early-loans.com"]),
            (administrator, ["early-loans.com", "late-loans.com"]),
        ):
            classify(workspace)
            assert rows(workspace, STATE) == [
                ("Early", "spammer", 1, "spammer"),
                ("Essayist", "unknown", 1, None),
                ("Late", "spammer", 1, "spammer"),
                ("Tagger", "unknown", 1, None),
            ]
            assert [domain for (domain,) in rows(workspace, KEPT)] == domains
            assert b"zanzibar" not in stored_text(workspace) and b"kestrel" not in stored_text(workspace)
            assert [domain for (domain,) in rows(workspace, LINKED)] == domains
            assert "zanzibar" not in shown(workspace)
        assert rows(anonymous, SCORES) == scores and len(scores) == 3
        assert labels(anonymous) == {early: True} and labels(administrator) == {early: True, late: True}
        reasons = value(anonymous, "SELECT figures FROM editor_verdicts WHERE editor = 'Early'")
        assert "links to early-loans.com" in reasons and "deleted as spam" in reasons

        wiki.act("Admin", "undelete", title="Essay")
        crawl(wiki, anonymous)
    classify(anonymous)
    restored = """SELECT comment, text_hidden, rejected_edits FROM revisions JOIN editor_verdicts USING (editor)
        WHERE editor = 'Essayist'"""
    assert rows(anonymous, restored) == [("first draft", False, 0)] and b"kestrel" in stored_text(anonymous)
    assert "kestrel" in value(anonymous, "SELECT reasons FROM edit_scores WHERE editor = 'Essayist'")

    forget(anonymous, [Redaction(early, text=True, editor=False, comment=False)], [], [])
    assert (
        rows(anonymous, KEPT)
        == []
        == rows(anonymous, "SELECT 1 FROM store.first_edits WHERE domains::text LIKE '%loans%'")
    )
    assert rows(anonymous, LINKED) == [] and labels(anonymous) == {}
    assert [row[0] for row in rows(anonymous, SCORES)] == ["Essayist"]
    forget(administrator, [Redaction(early, text=False, editor=False, comment=True)], [], ["Late"])
    for workspace in (anonymous, administrator):
        assert "zanzibar" not in repr(rows(workspace, "SELECT added, removed FROM store.edit_changes"))
        assert "zanzibar" not in repr(rows(workspace, "SELECT kept_comment FROM store.redactions"))


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.slow
def test_a_log_file_rejects_the_edits_and_a_restoration_undoes_that(workspace, tmp_path, order):
    folder = shared("faults/deleted-spam-labelled-benign")
    for name in ("history.xml", "logs.xml")[::order]:
        ingest(workspace, [str(folder / name)])
    classify(workspace)
    state = STATE.replace("'Early'", "'Loanseller77'")
    assert rows(workspace, state) == [("Loanseller77", "spammer", 1, "spammer")]
    assert rows(workspace, "SELECT page_title, action, cause FROM deletions") == [("Cheap loans", "delete", "spam")]

    log = shutil.copyfile(folder / "logs.xml", tmp_path / "later.xml")
    log.write_text(log.read_text().replace("<action>delete", "<action>restore").replace("T11:", "T12:"))
    ingest(workspace, [str(log)])
    classify(workspace)
    assert [row[2:] for row in rows(workspace, state)] == [(0, None)]
