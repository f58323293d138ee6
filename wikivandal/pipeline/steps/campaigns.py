"""The step that names the suspected spammers, and ties them to those who push the same things."""

from collections.abc import Iterable, Sequence
from itertools import starmap
from typing import NamedTuple, Self

from sqlalchemy import Connection, delete

from wikivandal.assessment.labels import Label, is_suspect
from wikivandal.features.domains import registered_domain
from wikivandal.network.campaigns import Use, find_members
from wikivandal.pipeline.steps.drafts import analyze, lock_live_rows
from wikivandal.pipeline.steps.stored_editors import read_states
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import copy_rows, id_array
from wikivandal.store.access.rows import look_up, run_sql
from wikivandal.store.schema.tables.classification import campaign_members, suspects
from wikivandal.store.wiki.models import models_of
from wikivandal.store.wiki.site import wiki_host, wiki_language


class Company(NamedTuple):
    """Finds the newcomers who have used a domain or a text."""

    classification_id: int
    model_id: int
    """Of the spam model."""
    popular_domains: list[str]

    @classmethod
    def of(cls, workspace: Workspace, connection: Connection, classification_id: int) -> Self:
        listed = workspace.profiles.for_wiki(wiki_language(connection)).places.popular_domains
        popular = [*" ".join(listed).lower().split(), registered_domain(wiki_host(connection))]
        return cls(classification_id, models_of(connection, classification_id)[Kind.SPAM], popular)

    def uses(
        self, connection: Connection, marks: Iterable[int], domains: Sequence[str] = (), most: int | None = None
    ) -> list[Use]:
        wanted = {"marks": id_array(marks), "domains": list(domains), "most": most}
        return list(starmap(Use, look_up(connection, "state/uses", **self._asdict(), **wanted)))


def find_campaigns(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        company = Company.of(workspace, connection, draft)
        suspected = _name_suspects(connection, company)
    with workspace.database.transaction() as connection:
        lock_live_rows(connection)
        run_sql(connection, "steps/campaigns/renew_marks", classification_id=draft)
    with workspace.database.transaction() as connection:
        marks = run_sql(connection, "steps/campaigns/seed_marks", **company._asdict()).scalars().all()
        members = find_members(company.uses(connection, marks))
        connection.execute(delete(campaign_members).where(campaign_members.c.classification_id == draft))
        copy_rows(connection, campaign_members, ((draft, *member) for member in members))
        analyze(connection, campaign_members)
    return {"suspects": suspected, "campaigns": len({member.campaign_id for member in members})}


def _name_suspects(connection: Connection, company: Company) -> int:
    draft, rows = company.classification_id, run_sql(connection, "steps/campaigns/suspects", **company._asdict())
    known = {editor_id: (label and Label(label, rule), threshold) for editor_id, label, rule, threshold in rows}
    found = [each for each in read_states(connection, draft, known) if is_suspect(each, *known[each.editor.id])]
    connection.execute(delete(suspects).where(suspects.c.classification_id == draft))
    copy_rows(connection, suspects, ((draft, each.editor.id) for each in found))
    analyze(connection, suspects)
    return len(found)
