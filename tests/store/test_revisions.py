"""One load transaction, looked at before any queued replay has mended it."""

import hashlib
from functools import partial

from tests.wikis import START, rows
from wikivandal.pipeline.load.dispatch import write_batches
from wikivandal.pipeline.load.replay import replay_new_pages
from wikivandal.records import Page, Redaction, Revision, editor_named
from wikivandal.store.wiki.hiding import forget_editor, redact
from wikivandal.store.wiki.revision_batch import RevisionBatch


def batch_of(*edits):
    """From (page id, revision id, editor, text)."""
    batch = RevisionBatch()
    for page_id, rev_id, editor, text in edits:
        page, content = Page(page_id, 0, f"Page {page_id}"), (text, hashlib.sha1(text).digest(), len(text))
        batch.add(
            page, [Revision(page, rev_id, None, START, editor_named(editor), "", *(content if text else [None] * 3))]
        )
    return batch


def hide(workspace, rev_id, name):
    with workspace.database.transaction() as connection:
        redact(connection, [Redaction(rev_id, text=True, editor=False, comment=False)])
        forget_editor(connection, editor_named(name).id)


def test_pages_with_hidden_or_merged_parts_wait_for_the_queue(workspace):
    hide(workspace, 2, "Gone")
    edits = [(1, 1, "A", b"a"), (2, 2, "A", b"[[Secret]]"), (3, 3, "Gone", b"c"), (4, 4, "A", b""), (5, 4, "A", b"d")]
    write_batches(workspace.database, [batch_of(*edits)], partial(replay_new_pages, workspace.profiles))
    assert rows(workspace, "SELECT page_id FROM store.edits") == [(1,)]
    assert rows(workspace, "SELECT page_id FROM store.pending_pages ORDER BY 1") == [(2,), (3,), (4,)]


def test_what_is_hidden_while_a_long_page_is_read_does_not_land(workspace):
    def parts():
        yield batch_of((1, 1, "A", b"secret"), (1, 2, "Gone", b"b"))
        hide(workspace, 1, "Gone")
        yield batch_of((1, 3, "A", b"c"))

    write_batches(workspace.database, parts())
    query = "SELECT text_hidden, name FROM store.revisions FULL JOIN store.editors USING (editor_id) ORDER BY rev_id"
    assert rows(workspace, query) == [(True, "A"), (False, None), (False, "A")]
