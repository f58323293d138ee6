"""What was known of an editor at a moment of the history. Times are in seconds."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from wikivandal.assessment.conduct import Conduct, Fact, Tallying
from wikivandal.assessment.labels import Rulings
from wikivandal.pipeline.live.authors import SUMMED_ANEW_UP_TO
from wikivandal.records import Editor, EditorKind


class Fate(NamedTuple):
    """When each thing became of an edit. None means never."""

    seen_at: float | None
    wiped_at: float | None
    reverted_at: float | None
    rejected_at: float | None
    revert_cause: str | None
    deleted_at: float | None
    deletion_cause: str | None

    @property
    def times(self) -> list[float | None]:
        return [self.seen_at, self.wiped_at, self.reverted_at, self.rejected_at, self.deleted_at]

    def next_news(self, now: int) -> float:
        return min((time for time in self.times if time is not None and time >= now), default=math.inf)

    def applied_to(self, fact: Fact, now: int) -> Fact:
        is_seen, is_wiped, is_reverted, is_rejected, is_deleted = (
            time is not None and time < now for time in self.times
        )
        return fact._replace(
            is_seen=fact.is_seen or is_seen,
            is_wiped=is_wiped,
            is_undone=is_reverted or is_deleted,
            is_reverted=is_reverted,
            is_rejected=is_rejected or (is_deleted and not is_reverted),
            revert_cause=self.revert_cause if is_rejected else None,
            deletion_cause=self.deletion_cause if is_deleted else None,
        )


@dataclass
class Past:
    """One editor's edits so far. The moments that it is asked about never go back."""

    editor: Editor
    tallying: Tallying
    conviction: tuple[float, str] | None = None
    """The time and the cause of a block."""
    _edits: list[tuple[Fact, Fate]] = field(default_factory=list)
    _conduct: Conduct = field(default_factory=Conduct)
    _next_news: float = math.inf

    @property
    def edits(self) -> int:
        return self._conduct.edits

    def add(self, fact: Fact, fate: Fate) -> None:
        if self.edits < SUMMED_ANEW_UP_TO:
            self._edits.append((fact, fate))
            self._next_news = min(self._next_news, fate.next_news(fact.time))
        else:
            self._edits, self._next_news = [], math.inf
        self._conduct.add(fact, self.editor.kind is EditorKind.IP, self.tallying)

    def conduct(self, now: int) -> Conduct:
        """The next edit changes it in place."""
        if self._next_news < now:
            self._conduct, self._next_news = Conduct(), min(fate.next_news(now) for _, fate in self._edits)
            for fact, fate in self._edits:
                self._conduct.add(fate.applied_to(fact, now), self.editor.kind is EditorKind.IP, self.tallying)
        return self._conduct

    def rulings(self, now: int) -> Rulings:
        if self.conviction and self.conviction[0] < now:
            return Rulings(was_blocked=True, conviction=self.conviction[1])
        return Rulings()
