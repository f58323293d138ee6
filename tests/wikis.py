"""Small made-up histories as dump files, and ways to look at what they became."""

import hashlib
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import groupby
from xml.sax.saxutils import escape

from numpy import base_repr

from wikivandal.pipeline.classify import EDGES, LABELS, PEELING, PUBLISH, VERDICTS, VOTING, run_step, start
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.store.access.read_only import read_only_query

START = datetime(2024, 1, 1, tzinfo=UTC)
CRUDE = "YOU ALL SUCK!!! this page is stupid poop lol"
HIDDEN = object()
STUB = object()


@dataclass(frozen=True)
class Edit:
    page: int
    id: int
    parent: int | None
    saved_at: datetime
    editor: object
    text: object
    comment: object = ""
    title: str | None = None


def history(*steps, page=1):
    """From (editor, text) or (editor, text, comment), an hour apart."""
    first = page * 1000
    return [
        Edit(page, first + n, first + n - 1 if n else None, START + timedelta(hours=n), *step)
        for n, step in enumerate(steps)
    ]


def _revision(edit):
    digest = hashlib.sha1(edit.text.encode()).hexdigest() if isinstance(edit.text, str) else None
    sha1 = f"<sha1>{base_repr(int(digest, 16), 36).lower():0>31}</sha1>" if digest else ""

    def element(name, value, inner="{}"):
        if value is HIDDEN:
            return f'<{name} deleted="deleted"/>'
        return f'<{name} id="1"/>' if value is STUB else f"<{name}>{inner.format(escape(value))}</{name}>"

    return (
        f"<revision><id>{edit.id}</id>{f'<parentid>{edit.parent}</parentid>' if edit.parent else ''}"
        f"<timestamp>{edit.saved_at:%Y-%m-%dT%H:%M:%SZ}</timestamp>"
        f"{element('contributor', edit.editor, '<username>{}</username><id>1</id>')}"
        f"{element('comment', edit.comment)}{element('text', edit.text)}{sha1}</revision>\n"
    )


def write_dump(path, edits, wiki="test"):
    pages = "".join(
        f"<page><title>{escape(title or f'Page {page}')}</title><id>{page}</id>\n"
        f"{''.join(map(_revision, own))}</page>\n"
        for (page, title), own in groupby(edits, key=lambda edit: (edit.page, edit.title))
    )
    path.write_text(
        '<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.10/" version="0.10" xml:lang="en">\n'
        f"<siteinfo><sitename>{wiki}</sitename><dbname>{wiki}wiki</dbname>"
        f"<base>https://{wiki}.invalid/wiki/Main_Page</base><namespaces>"
        '<namespace key="0"/><namespace key="2">User</namespace><namespace key="3">User talk</namespace>'
        '<namespace key="4">Wikipedia</namespace><namespace key="14">Category</namespace>'
        f"</namespaces></siteinfo>\n{pages}</mediawiki>\n",
        encoding="utf-8",
    )
    return path


def load(workspace, edits, **options):
    return ingest(workspace, [str(write_dump(workspace.settings.home / "dump.xml", edits, **options))])


def rows(workspace, query):
    with read_only_query(workspace.database, query) as (_, found):
        return list(found)


def value(workspace, query):
    [(found,)] = rows(workspace, query)
    return found


def snapshot(workspace, views=("revisions", "interactions", "signed_edges", "editor_verdicts")):
    return {view: sorted(rows(workspace, f"SELECT * FROM analytics.{view}"), key=repr) for view in views}


def execute(workspace, statement):
    with workspace.database.transaction() as connection:
        connection.exec_driver_sql(statement.replace("%", "%%"))


def classify_by_network(workspace):
    """For real histories, whose models take a minute to train."""
    draft = start(workspace)
    for step in (EDGES, LABELS, PEELING, VOTING, VERDICTS, PUBLISH):
        run_step(workspace, step, draft)
