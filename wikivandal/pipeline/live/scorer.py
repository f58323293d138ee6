"""Load and score a few edits at once, without a cluster and without waiting for a classification."""

import logging
from collections.abc import Iterable, Sequence
from functools import lru_cache

from sqlalchemy import func, select
from sqlalchemy.dialects.postgresql import insert

from wikivandal.batching import batched
from wikivandal.errors import WikivandalError
from wikivandal.models.model import Model
from wikivandal.pipeline.learn.model_choice import model_to_use
from wikivandal.pipeline.learn.score_rows import scores_of, speaker_of, store_scores
from wikivandal.pipeline.learn.versions import load_model
from wikivandal.pipeline.load.crawl_tasks import CrawlTasks
from wikivandal.pipeline.load.replay import replay_pages
from wikivandal.pipeline.load.wiki_visit import Visit
from wikivandal.pipeline.steps.damage import check_edits
from wikivandal.pipeline.steps.edit_features import measure_batch, read_edits, wiki_words
from wikivandal.records import Kind, Window
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.bulk import among, id_array
from wikivandal.store.models import models_of
from wikivandal.store.rows import run_sql
from wikivandal.store.tables.classification import classification_models, classifications
from wikivandal.store.tables.loaded import revisions
from wikivandal.store.tables.scoring import edit_scores

log = logging.getLogger(__name__)

# Any real classification outranks it, even one that began earlier.
_BEFORE_THE_FIRST = 0
_EDITS_AT_ONCE = 1000
_RECORDS = "steps/edit_features/edit_records"
_RECORD_STATEMENTS = (
    "live/changed",
    f"{_RECORDS}/1_editor_records",
    "live/only_wanted",
    *(f"{_RECORDS}/{name}" for name in ("2_page_tails", "3_current_records", "5_store_records")),
)


class LiveScorer:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._database = workspace, workspace.database
        self._model = lru_cache(maxsize=1)(self._load_model)

    def model_id(self) -> int:
        """Of the edit model in use. Before the first classification, the starter is put in use."""
        with self._database.transaction() as connection:
            if (current := connection.scalar(select(func.store.current_classification()))) is not None:
                if Kind.EDIT not in (models := models_of(connection, current)):
                    raise WikivandalError(
                        "The last classification, by an older version, had no edit model. Run classify."
                    )
                return models[Kind.EDIT]
        chosen = [
            (_BEFORE_THE_FIRST, each.value, model_to_use(self._workspace, each, _BEFORE_THE_FIRST)) for each in Kind
        ]
        with self._database.transaction() as connection:
            empty = insert(classifications).values(
                classification_id=_BEFORE_THE_FIRST, settings={}, published_at=func.now()
            )
            connection.execute(empty.on_conflict_do_nothing())
            connection.execute(insert(classification_models).values(chosen).on_conflict_do_nothing())
        return self.model_id()

    def warm_up(self) -> None:
        self._model(self.model_id())

    def fetch(self, visit: Visit, rev_ids: Sequence[int], parent_ids: Iterable[int] = ()) -> None:
        words, same_wiki = wiki_words(self._workspace), self._workspace.settings.same_wiki
        tasks = CrawlTasks(visit.access, self._database, Window(), False, words, same_wiki, visit.facts.now)
        result = tasks.with_parents(rev_ids, parent_ids)
        for line in [*result.failures, *result.warnings]:
            log.warning("Warning: %s", line)

    def score(self, rev_ids: Sequence[int]) -> int:
        """Those that are stored and lack a score. Returns their number."""
        database, model_id, count = self._database, self.model_id(), 0
        for some in batched(rev_ids, _EDITS_AT_ONCE):
            with database.transaction() as connection:
                page_ids = connection.scalars(select(revisions.c.page_id).where(among(revisions.c.rev_id, some))).all()
            replay_pages(database, self._workspace.profiles, sorted(set(page_ids)))
            with database.transaction() as connection:
                unscored = (
                    run_sql(connection, "live/unscored", rev_ids=id_array(some), model_id=model_id).scalars().all()
                )
                for name in _RECORD_STATEMENTS if unscored else ():
                    run_sql(connection, name, rev_ids=id_array(unscored))
            if unscored:
                count += self._score(model_id, unscored)
            with database.transaction() as connection:
                suspects = run_sql(connection, "live/to_check", rev_ids=id_array(some)).scalars().all()
            if suspects:
                check_edits(database, list(suspects))
        return count

    def _score(self, model_id: int, rev_ids: Sequence[int]) -> int:
        (model, speaker), words = self._model(model_id), wiki_words(self._workspace)
        measure_batch(self._database, words, rev_ids)
        edits = read_edits(self._database, words, rev_ids)
        store_scores(self._database, edit_scores, model_id, speaker, scores_of(model, edits))
        return len(edits)

    def _load_model(self, model_id: int) -> tuple[Model, str]:
        with self._database.transaction() as connection:
            return load_model(connection, model_id), speaker_of(connection, model_id)
