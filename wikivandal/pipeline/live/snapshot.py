"""What live work takes from the last classification: its models and norms. A newer one is taken up at once."""

from threading import Lock
from typing import NamedTuple

from sqlalchemy import Connection, func, select
from sqlalchemy.dialects.postgresql import insert

from wikivandal.assessment.assess import Basis
from wikivandal.assessment.norms import Norms
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.learn.model_choice import model_to_use, use_models
from wikivandal.pipeline.steps.campaigns import Company
from wikivandal.pipeline.steps.drafts import lock_live_rows
from wikivandal.pipeline.steps.edit_features import wiki_words, word_lists
from wikivandal.pipeline.steps.stored_editors import wiki_tallying
from wikivandal.pipeline.steps.stored_models import load_model, load_scorer, stored_starter
from wikivandal.pipeline.steps.verdicts import read_weighing
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import look_up
from wikivandal.store.schema.tables.classification import classifications

# Any real classification outranks it, even one that began earlier.
_BEFORE_THE_FIRST = 0


class Snapshot(NamedTuple):
    classification_id: int
    model_ids: dict[Kind, int]
    starter_id: int
    basis: Basis
    company: Company


class Snapshots:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._loading = workspace, Lock()
        self._held: Snapshot | None = None
        self._wiki: str | None = None

    def current(self, connection: Connection) -> Snapshot:
        """Before the first classification, the starters are put in use."""
        if not (rows := look_up(connection, "live/basis").all()):
            self._begin()
            return self.current(connection)
        key = rows[0].classification_id, {Kind(row.kind): row.model_id for row in rows if row.kind}
        if len(key[1]) < len(Kind):
            raise WikivandalError("The last classification, by an older version, lacks a model. Run classify.")
        with self._loading:
            if not self._held or (self._held[:2], self._wiki) != (key, rows[0].wiki):
                self._held, self._wiki = self._load(connection, *key), rows[0].wiki
            return self._held

    def _begin(self) -> None:
        chosen = {kind: model_to_use(self._workspace, kind, None) for kind in Kind}
        empty = {"classification_id": _BEFORE_THE_FIRST, "settings": {}, "published_at": func.now()}
        with self._workspace.database.transaction() as connection:
            lock_live_rows(connection)
            if connection.scalar(select(func.store.current_classification())) is None:
                connection.execute(insert(classifications).values(empty))
                use_models(connection, _BEFORE_THE_FIRST, chosen)

    def _load(self, connection: Connection, classification_id: int, model_ids: dict[Kind, int]) -> Snapshot:
        workspace, own = self._workspace, classifications.c.classification_id == classification_id
        starter_id = stored_starter(workspace, Kind.EDIT)
        basis = Basis(
            {kind: load_scorer(connection, model_id) for kind, model_id in model_ids.items()},
            load_model(connection, starter_id),
            read_weighing(workspace),
            Norms.from_json(connection.scalar(select(classifications.c.norms).where(own))),
            word_lists(wiki_words(workspace)),
            wiki_tallying(workspace, connection, model_ids[Kind.EDIT]),
        )
        company = Company.of(workspace, connection, classification_id)
        return Snapshot(classification_id, model_ids, starter_id, basis, company)
