"""The step that finds each account's first edits, and drops the features that they outdate."""

import logging
import zlib
from functools import partial

from sqlalchemy import delete, insert, select

from wikivandal.features.accounts import FAMILIES
from wikivandal.features.domains import registered_domain
from wikivandal.features.versions import VERSIONS
from wikivandal.models.starters import starter_digest
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.pipeline.steps.edit_features import wiki_words
from wikivandal.pipeline.steps.stored_accounts import CLUEBOT_ID
from wikivandal.records import Kind
from wikivandal.runtime.fan_out import fan_out, id_batches
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.api.access import service_access
from wikivandal.sources.api.liftwing import LiftWing
from wikivandal.store.access.bulk import among, copy_rows
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.access.sql_files import sql_digest
from wikivandal.store.schema.tables import features
from wikivandal.store.wiki.changes import Reader, note_accounts, oldest_change, pass_on, take_changes
from wikivandal.store.wiki.limiter import SharedLimiter
from wikivandal.store.wiki.site import wiki_host

log = logging.getLogger(__name__)

_MOST_LIFTWING_REQUESTS = 5000
_VIEWS = ("01_custom", "01_early_edits", "01_novelty", "02_first_edits")
_NORMS = [f"steps/first_edits/{name}" for name in ("contributors", "regulars", "known_terms", "domain_debuts")]
_RULES = ("steps/first_edits/refresh", *(f"views/{name}" for name in _VIEWS))


def find_first_edits(workspace: Workspace, draft: int) -> dict[str, int]:
    find_regulars(workspace)
    counts = {"changed_accounts": _refresh(workspace)}
    if workspace.settings.liftwing_url and (asked := _ask_liftwing(workspace, workspace.settings.liftwing_url)):
        _refresh(workspace)
        counts["liftwing_scores"] = asked
    return counts


def find_regulars(workspace: Workspace) -> None:
    """All that the labels of edits need of this step. It needs no model."""
    with workspace.database.transaction() as connection:
        take_changes(connection, Reader.REGULARS, sql_digest(*_NORMS, "views/01_works"))
        given = {"since": oldest_change(connection), "own_domain": registered_domain(wiki_host(connection))}
        for name in _NORMS:
            run_sql(connection, name, **given)
        run_sql(connection, "steps/first_edits/witnesses", reader=Reader.STATES.value)
        pass_on(connection, Reader.FIRST_EDITS)


def _refresh(workspace: Workspace) -> int:
    # All that the first look at an edit depends on.
    starter, words = starter_digest(workspace.settings.starter_models, Kind.EDIT), wiki_words(workspace)
    first_look = f"{starter} {VERSIONS['text']} {VERSIONS['context']} {words.model_dump_json()}"
    parameters = {
        "first_edits": workspace.settings.first_edits,
        "cluebot_id": CLUEBOT_ID,
        "feature_version": zlib.crc32(first_look.encode()),
    }
    names = [
        {"family": family, "position": position, "feature": name, "description": feature.description}
        for family, (catalog, _) in FAMILIES.items()
        for position, (name, feature) in enumerate(catalog.items(), 1)
    ]
    with workspace.database.transaction() as connection:
        take_changes(connection, Reader.FIRST_EDITS, (parameters, sql_digest(*_RULES)))
        run_sql(connection, "store/changes/changed_editors")
        since = oldest_change(connection)
        changed: int = run_sql(connection, "steps/first_edits/refresh", since=since, **parameters).scalar_one()
        connection.execute(delete(features.feature_names))
        connection.execute(insert(features.feature_names), names)
        analyze(connection, features.early_accounts, features.first_edits)
    return changed


def _ask_liftwing(workspace: Workspace, url: str) -> int:
    access, database = service_access(url, workspace.settings), workspace.database
    with database.transaction() as connection:
        host = wiki_host(connection)
    # It names a Wikipedia by its subdomain, and would score the revisions that have our ids there.
    code, _, family = host.partition(".")
    if family != "wikipedia.org":
        log.warning("Lift Wing knows only Wikipedias, so it is not asked about %s.", host or "this wiki")
        return 0
    limiter = SharedLimiter(database, access.pace.requests_per_minute, access.pace.concurrent_requests)
    batches = id_batches(workspace, "steps/first_edits/unasked_edits", most=_MOST_LIFTWING_REQUESTS)
    return sum(fan_out(workspace, partial(_fetch_scores, database, LiftWing(access, code, limiter)), batches))


def _fetch_scores(database: Database, service: LiftWing, rev_ids: list[int]) -> int:
    scores = [(rev_id, service.score(rev_id)) for rev_id in rev_ids]
    with database.transaction() as connection:
        connection.execute(delete(features.liftwing_scores).where(among(features.liftwing_scores.c.rev_id, rev_ids)))
        copy_rows(connection, features.liftwing_scores, scores)
        authors = select(features.first_edits.c.editor_id).where(among(features.first_edits.c.rev_id, rev_ids))
        note_accounts(connection, connection.scalars(authors))
    return len(scores)
