"""Remove texts or names from our copy, for good."""

from collections.abc import Sequence

from sqlalchemy import select

from wikivandal.errors import InputError
from wikivandal.pipeline.catch_up import catch_up
from wikivandal.pipeline.runs import recorded
from wikivandal.pipeline.workspace import Workspace
from wikivandal.records import Redaction, editor_named
from wikivandal.sources.page_list import title_from
from wikivandal.store.hiding import forget_editor, redact
from wikivandal.store.tables.loaded import pages, revisions


def forget(workspace: Workspace, redactions: Sequence[Redaction], titles: Sequence[str], names: Sequence[str]) -> int:
    """Returns the number of stored revisions that lost a part. A page loses its texts and summaries."""
    with recorded(workspace, "forget") as run:
        with workspace.database.transaction() as connection:
            wanted = list(redactions)
            for title in map(title_from, titles):
                page_ids = select(pages.c.page_id).where(pages.c.title == title)
                rev_ids = connection.scalars(select(revisions.c.rev_id).where(revisions.c.page_id.in_(page_ids))).all()
                if not rev_ids:
                    raise InputError(f"No loaded page has the title {title}. Nothing was removed.")
                wanted += [Redaction(rev_id, text=True, editor=False, comment=True) for rev_id in rev_ids]
            count = redact(connection, wanted) + sum(forget_editor(connection, editor_named(name).id) for name in names)
        # Checkpoints and links still hold parts of the texts until their pages are replayed.
        catch_up(workspace)
        run.counts = {"revisions_redacted": count}
    return count
