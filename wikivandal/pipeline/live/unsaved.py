"""Assess a change that is not saved. It reads the database, and stores nothing."""

import hashlib
from typing import NamedTuple

from sqlalchemy import Connection

from wikivandal.assessment.advice import Advice, advise
from wikivandal.assessment.assess import Assessment, Author, Change, Marks, Novelty, assess
from wikivandal.assessment.conduct import Conduct, gravity
from wikivandal.assessment.labels import Rulings
from wikivandal.assessment.state import EditorState
from wikivandal.features.edits import Reading, naming_of, read_change
from wikivandal.features.text_change import ChangeReader, changed_lines
from wikivandal.history.links import added_links
from wikivandal.history.reverts import RADIUS, count_undone
from wikivandal.history.titles import full_title
from wikivandal.history.track_records import EditorRecord, PageRecord, marks_after
from wikivandal.network.campaigns import Use
from wikivandal.pipeline.live.authors import read_authors
from wikivandal.pipeline.live.snapshot import Snapshot, Snapshots
from wikivandal.pipeline.steps.edit_records import latest_record
from wikivandal.records import Editor, EditorKind, capitalised
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import look_up
from wikivandal.store.wiki.editors import editor_on_wiki
from wikivandal.store.wiki.site import is_case_sensitive, namespace_names

# Of the editors who share one domain or text with the change. More would take long, and add nothing.
MOST_PEERS = 100
_BEFORE_ANY_REVISION = 0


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
    moved_from: str | None = None
    """For a move to `title`, which leaves both texts empty."""


class Examined(NamedTuple):
    title: str
    """As the wiki stores it."""
    reading: Reading
    assessment: Assessment
    gravity: float


class Assessor:
    def __init__(self, workspace: Workspace) -> None:
        self.database, self._snapshots = (pooled := workspace.pooled()).database, Snapshots(pooled)

    def close(self) -> None:
        self.database.close()

    def warm_up(self) -> None:
        self.assess(Unsaved("Title", "Editor", "", b"", b"Some text, and http://example.org/", 0))

    def assess(self, edit: Unsaved) -> Advice:
        _, reading, assessment, _ = self.examine(edit)
        return advise(reading, assessment)

    def examine(self, edit: Unsaved) -> Examined:
        # Only the prefix of an imported name starts with a small letter.
        name = edit.editor if ">" in edit.editor else capitalised(edit.editor.strip())
        with self.database.transaction() as connection:
            basis = (snapshot := self._snapshots.current(connection)).basis
            spelling = namespace_names(connection), is_case_sensitive(connection)
            namespace, title = full_title(edit.title, *spelling)
            former_title = full_title(edit.moved_from, *spelling)[1] if edit.moved_from else None
            author = _author(connection, snapshot, editor_on_wiki(connection, name))
            editor = author.state.editor
            reading = _read(ChangeReader(basis.lists), edit, editor, title, former_title)
            page_id, page, is_revert = _page(connection, former_title or title, editor, edit)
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
            company = [] if author.first_edits is None else _company(connection, snapshot, Marks.of(reading))
        place = (title, namespace if edit.namespace is None else edit.namespace, edit.summary, time)
        change = Change(reading, *place, len(edit.old), len(edit.new), hosts, novelty, edit.is_minor, is_revert)
        weight = gravity(basis.tallying.is_sandbox(title), change.namespace, change.new_size - change.old_size)
        return Examined(title, reading, assess(change, author, page, company, basis), weight)


def _read(reader: ChangeReader, edit: Unsaved, editor: Editor, title: str, former_title: str | None) -> Reading:
    if former_title is None:
        return read_change(reader, edit.old, edit.new, edit.summary, naming_of(editor, title, is_new_page=not edit.old))
    naming = naming_of(editor, title, is_new_page=True)._replace(is_move=True)
    return read_change(reader, former_title.encode(), title.encode(), edit.summary, naming)


def _company(connection: Connection, snapshot: Snapshot, marks: Marks) -> list[Use]:
    """Spam that the gate held up is in no history. Once a patroller has confirmed it, it counts as if it were."""
    saved = snapshot.company.uses(connection, marks.bands, marks.pointers, MOST_PEERS)
    wanted = {"marks": id_array(marks.bands), "pointers": list(marks.pointers), "most": MOST_PEERS}
    confirmed = look_up(connection, "gate/confirmed", popular_domains=snapshot.company.popular_domains, **wanted)
    held_up = [
        use._replace(is_confirmed=True)
        for editor_id, *shared in confirmed
        for use in Marks(*shared).uses(editor_id, _BEFORE_ANY_REVISION, 1, "spammer")
    ]
    return list({(use.mark, use.editor_id): use for use in [*saved, *held_up]}.values())


def _author(connection: Connection, snapshot: Snapshot, editor: Editor) -> Author:
    for author, _ in read_authors(connection, snapshot, [editor.id]):
        # An IP address passes to other people, who must not be refused for what was confirmed long ago.
        is_confirmed_address = editor.kind is EditorKind.IP and author.rulings.decision in ("spammer", "vandal")
        if not (is_confirmed_address and look_up(connection, "gate/lapsed", editor_id=editor.id).scalar()):
            return author._replace(record=latest_record(connection, editor.id))
    return Author(EditorState(editor, Conduct()), Rulings(), EditorRecord(), [])


def _page(
    connection: Connection, title: str, editor: Editor, edit: Unsaved
) -> tuple[int | None, PageRecord | None, bool]:
    """Its id; its record, which is unknown if it exists but is not loaded; and whether the change is a revert."""
    if not (recent := look_up(connection, "state/page", title=title, editor_id=editor.id, most=RADIUS + 1).all()):
        return None, None if edit.old or edit.moved_from else PageRecord(), False
    last, sha1 = recent[-1], hashlib.sha1(edit.new, usedforsecurity=False).digest()
    marks = marks_after(last.revert_marks, last.is_revert)
    record = PageRecord(last.position, last.own_edits, marks, last.time, last.editor_id, last.kind)
    undone = count_undone([each.sha1 and bytes(each.sha1) for each in recent], sha1)
    return last.page_id, record, bool(undone) and not edit.moved_from


def _hosts(edit: Unsaved) -> list[str]:
    dropped, added = changed_lines(edit.old, edit.new)
    return added_links(added.encode().split(b"\n"), dropped.encode().split(b"\n"), ()).domains
