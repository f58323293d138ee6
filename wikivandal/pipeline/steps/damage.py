"""The step that finds which suspect edits readers can still see, and queues the doubtful ones."""

from collections import defaultdict
from functools import partial
from typing import Any

from sqlalchemy import select

from wikivandal.history.survival import CurrentText, Survival
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.pipeline.steps.page_walk import walked_pages
from wikivandal.runtime.fan_out import fan_out, id_batches
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import among, id_array, replace_rows
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import pages
from wikivandal.store.schema.tables.scoring import survivals
from wikivandal.store.wiki.texts import WHOLE_PAGE, read_edit_texts

_PAGES_A_TASK = 100


def check_survival(workspace: Workspace, draft: int) -> dict[str, int]:
    batches = id_batches(workspace, "steps/damage/pages_to_check", classification_id=draft, batch_size=_PAGES_A_TASK)
    count = sum(fan_out(workspace, partial(check_edits, workspace.database), batches))
    with workspace.database.transaction() as connection:
        run_sql(connection, "steps/damage/queue_edits", classification_id=draft, rev_ids=None)
        analyze(connection, survivals)
    return {"edits_checked": count}


def check_edits(database: Database, rev_ids: list[int]) -> int:
    with database.transaction() as connection:
        by_page: defaultdict[int, dict[int, Any]] = defaultdict(dict)
        for edit in run_sql(connection, "steps/damage/edits", rev_ids=id_array(rev_ids)):
            by_page[edit.page_id][edit.rev_id] = edit
        # A load must not hide or add a revision between the reading and the writing.
        locked = select(pages.c.page_id).where(among(pages.c.page_id, by_page)).order_by(pages.c.page_id)
        connection.execute(locked.with_for_update(read=True))
        rows = []
        for page_id, history in walked_pages(connection, by_page):
            if (newest := history.recent[-1]).owners is None:
                continue
            current = CurrentText(history.ownership)
            for texts in read_edit_texts(connection, by_page[page_id]):
                edit = by_page[page_id][texts.rev_id]
                if texts.old_title:
                    found = Survival(edit.title == texts.chosen_title, f"moved from: {texts.old_title}")
                else:
                    owner = None if edit.is_revert or texts.previous_id == WHOLE_PAGE else edit.editor_id
                    found = current.survival(texts.old, texts.new, owner, edit.harms_others)
                rows.append((edit.rev_id, page_id, newest.rev_id, *found))
        replace_rows(connection, survivals, among(survivals.c.rev_id, rev_ids), rows)
    return len(rows)
