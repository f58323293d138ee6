"""The step that names the suspected spammers, and ties them to those who push the same things."""

from itertools import starmap

from sqlalchemy import delete

from wikivandal.features.domains import registered_domain
from wikivandal.network.campaigns import SEED_SCORE, Use, find_members
from wikivandal.pipeline.steps.drafts import analyze, fill_by_sql
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.bulk import copy_rows
from wikivandal.store.rows import run_sql
from wikivandal.store.site import wiki_host, wiki_language
from wikivandal.store.tables.classification import campaign_members, suspects


def find_campaigns(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        suspected = fill_by_sql(connection, suspects, draft, "steps/campaigns/suspects")
        listed = workspace.profiles.for_wiki(wiki_language(connection)).places.popular_domains
        popular = [*" ".join(listed).lower().split(), registered_domain(wiki_host(connection))]
        uses = run_sql(
            connection,
            "steps/campaigns/shared",
            classification_id=draft,
            popular_domains=popular,
            seed_score=SEED_SCORE,
        )
        members = find_members(starmap(Use, uses))
        connection.execute(delete(campaign_members).where(campaign_members.c.classification_id == draft))
        copy_rows(connection, campaign_members, ((draft, *member) for member in members))
        analyze(connection, campaign_members)
    return {"suspects": suspected, "campaigns": len({member.campaign_id for member in members})}
