"""Scores for whoever asks. An unknown revision is fetched from the configured wiki, and from nowhere else."""

from collections.abc import Sequence
from threading import Lock
from typing import NamedTuple

from wikivandal.errors import WikivandalError
from wikivandal.pipeline.live.scorer import LiveScorer
from wikivandal.pipeline.load.wiki_visit import Visit, visit_wiki
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import run_sql

# Callers give up after some seconds.
_IMPATIENT = {"patience": 0, "retries": 1, "request_timeout": 5}
_WAIT_SECONDS = 20


class Score(NamedTuple):
    probability: float
    is_flagged: bool


class OnDemand:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = Workspace(workspace.settings.model_copy(update=_IMPATIENT), demo=workspace.is_demo)
        self.scorer, self._turn = LiveScorer(self._workspace), Lock()
        self._visit: Visit | None = None

    def connect(self) -> Visit | None:
        if not self._visit and (address := self._workspace.settings.wiki_url) and not self._workspace.is_demo:
            self._visit = visit_wiki(self._workspace, address)
        return self._visit

    def scores(self, rev_ids: Sequence[int]) -> dict[int, Score]:
        """Without those that the wiki does not have or show."""
        if len(found := self._stored(rev_ids)) == len(rev_ids):
            return found
        if not self._turn.acquire(timeout=_WAIT_SECONDS):
            raise WikivandalError("Too many revisions are waiting to be fetched.")
        try:
            missing = [each for each in rev_ids if each not in found]
            if visit := self.connect():
                self.scorer.fetch(visit, missing)
            self.scorer.score(missing)
            self.scorer.check_damage(missing)
        finally:
            self._turn.release()
        return self._stored(rev_ids)

    def _stored(self, rev_ids: Sequence[int]) -> dict[int, Score]:
        with self._workspace.database.transaction() as connection:
            rows = run_sql(connection, "live/scores", rev_ids=id_array(rev_ids))
            return {row.rev_id: Score(row.score, row.is_flagged) for row in rows}
