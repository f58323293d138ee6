"""Remove texts or names from our copy, for good."""

import logging
from collections.abc import Sequence

from sqlalchemy import Connection, exists, select

from wikivandal.errors import InputError
from wikivandal.files import REPORT_NAME
from wikivandal.pipeline.load.catch_up import catch_up
from wikivandal.pipeline.steps.drafts import exclusively
from wikivandal.records import Redaction, capitalised, editor_named
from wikivandal.runtime.runs import recorded
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.lists.names import title_from, user_spellings
from wikivandal.store.schema.tables.loaded import pages, revisions
from wikivandal.store.wiki.hiding import forget_checks, forget_editor, redact
from wikivandal.store.wiki.site import is_case_sensitive, namespace_names

log = logging.getLogger(__name__)


def forget(workspace: Workspace, redactions: Sequence[Redaction], titles: Sequence[str], names: Sequence[str]) -> int:
    """Returns the number of stored revisions that lost a part. A page loses its texts and summaries."""
    # A classification that is under way could write erased words back.
    with exclusively(workspace), recorded(workspace, "forget") as run:
        with workspace.database.transaction() as connection:
            wanted = list(redactions)
            for title in map(title_from, titles):
                page_ids = select(pages.c.page_id).where(pages.c.title == (stored := _as_stored(connection, title)))
                rev_ids = connection.scalars(select(revisions.c.rev_id).where(revisions.c.page_id.in_(page_ids))).all()
                if not (forget_checks(connection, stored) or rev_ids):
                    raise InputError(f"No loaded page has the title {title}. Nothing was removed.")
                wanted += [Redaction(rev_id, text=True, editor=False, comment=True) for rev_id in rev_ids]
            count = redact(connection, wanted) + sum(_forget_name(connection, name) for name in names)
        (workspace.settings.home / REPORT_NAME).unlink(missing_ok=True)
        # Checkpoints and links still hold parts of the texts until their pages are replayed.
        catch_up(workspace)
        run.counts = {"revisions_redacted": count}
    return count


def _as_stored(connection: Connection, title: str) -> str:
    if is_case_sensitive(connection) or connection.scalar(select(exists().where(pages.c.title == title))):
        return title
    prefix, _, rest = title.partition(":")
    namespace = next((name for _, name in namespace_names(connection) if name.lower() == prefix.lower()), None)
    return f"{namespace}:{capitalised(rest.strip())}" if namespace and rest else capitalised(title)


def _forget_name(connection: Connection, name: str) -> int:
    count = sum(forget_editor(connection, editor_named(each).id) for each in user_spellings(name))
    if not count:
        log.warning("No stored revision is by %s. The name is kept out of later loads all the same.", name)
    return count
