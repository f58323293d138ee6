"""Assess a change that is not saved. It reads the database, and stores nothing."""

import hashlib
from typing import NamedTuple

from sqlalchemy import Connection

from wikivandal.assessment.advice import Advice, advise
from wikivandal.assessment.assess import Author, Change, Novelty, assess
from wikivandal.assessment.conduct import Conduct
from wikivandal.assessment.labels import Rulings
from wikivandal.assessment.state import EditorState
from wikivandal.features.edits import naming_of, read_change
from wikivandal.features.text_change import ChangeReader, changed_lines
from wikivandal.history.links import added_links
from wikivandal.history.reverts import RADIUS, count_undone
from wikivandal.history.titles import full_title
from wikivandal.history.track_records import EditorRecord, PageRecord, marks_after
from wikivandal.pipeline.live.authors import read_authors
from wikivandal.pipeline.live.snapshot import Snapshot, Snapshots
from wikivandal.pipeline.steps.edit_records import latest_record
from wikivandal.records import Editor, capitalised
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import look_up
from wikivandal.store.wiki.editors import editor_on_wiki
from wikivandal.store.wiki.site import is_case_sensitive, namespace_names

# Of the editors who share one domain or text with the change. More would take long, and add nothing.
_MOST_PEERS = 100


class Unsaved(NamedTuple):
    title: str
    editor: str
    summary: str
    old: bytes
    new: bytes
    time: int
    namespace: int | None = None
    """By default it is read from the title."""
    is_minor: bool = False


class Assessor:
    def __init__(self, workspace: Workspace) -> None:
        self._database, self._snapshots = (pooled := workspace.pooled()).database, Snapshots(pooled)

    def close(self) -> None:
        self._database.close()

    def warm_up(self) -> None:
        self.assess(Unsaved("Title", "Editor", "", b"", b"Text", 0))

    def assess(self, edit: Unsaved) -> Advice:
        # Only the prefix of an imported name starts with a small letter.
        name = edit.editor if ">" in edit.editor else capitalised(edit.editor.strip())
        with self._database.transaction() as connection:
            basis = (snapshot := self._snapshots.current(connection)).basis
            namespace, title = full_title(edit.title, namespace_names(connection), is_case_sensitive(connection))
            author = _author(connection, snapshot, editor_on_wiki(connection, name))
            editor = author.state.editor
            naming = naming_of(editor, title, is_new_page=not edit.old)
            reading = read_change(ChangeReader(basis.lists), edit.old, edit.new, edit.summary, naming)
            page_id, page, is_revert = _page(connection, title, editor, edit)
            # The caller's clock may be behind the wiki's.
            time = max(edit.time, author.record.last_at or 0, (page and page.last_at) or 0)
            hosts = [] if is_revert else _hosts(edit)
            content = reading.content
            used = {
                "hosts": hosts,
                "terms": content.terms,
                "link_terms": content.link_terms,
                "domains": [*content.domains, *content.contacts],
                "page_id": page_id if content.pointers else None,
                "position": page.edits + 1 if page else 1,
                "editor_id": editor.id,
            }
            novelty = Novelty(*look_up(connection, "state/novelty", time=time, **used).one())
            is_new = author.first_edits is not None
            company = snapshot.company.uses(connection, content.bands, content.pointers, _MOST_PEERS) if is_new else []
        place = (title, namespace if edit.namespace is None else edit.namespace, edit.summary, time)
        change = Change(reading, *place, len(edit.old), len(edit.new), hosts, novelty, edit.is_minor, is_revert)
        return advise(reading, assess(change, author, page, company, basis))


def _author(connection: Connection, snapshot: Snapshot, editor: Editor) -> Author:
    for author, _ in read_authors(connection, snapshot, [editor.id]):
        return author._replace(record=latest_record(connection, editor.id))
    return Author(EditorState(editor, Conduct()), Rulings(), EditorRecord(), [])


def _page(
    connection: Connection, title: str, editor: Editor, edit: Unsaved
) -> tuple[int | None, PageRecord | None, bool]:
    """Its id; its record, which is unknown if it exists but is not loaded; and whether the change is a revert."""
    if not (recent := look_up(connection, "state/page", title=title, editor_id=editor.id, most=RADIUS + 1).all()):
        return None, None if edit.old else PageRecord(), False
    last, sha1 = recent[-1], hashlib.sha1(edit.new, usedforsecurity=False).digest()
    marks = marks_after(last.revert_marks, last.is_revert)
    record = PageRecord(last.position, last.own_edits, marks, last.time, last.editor_id, last.kind)
    return last.page_id, record, bool(count_undone([each.sha1 and bytes(each.sha1) for each in recent], sha1))


def _hosts(edit: Unsaved) -> list[str]:
    dropped, added = changed_lines(edit.old, edit.new)
    return added_links(added.encode().split(b"\n"), dropped.encode().split(b"\n"), ()).domains
