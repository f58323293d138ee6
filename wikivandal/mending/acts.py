"""What all kinds of change have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from wikivandal.mending.session import Session
from wikivandal.store.patrol.actions import Details, Logged


@dataclass(frozen=True)
class Act:
    action: str
    target: str
    kind: str
    """Spam or vandalism."""
    editors: list[str]
    is_confirmed: bool
    reasons: str = ""
    details: Details = field(default_factory=dict)
    old: str = ""
    new: str = ""
    """Only a repair has the two texts."""


class ChangedError(Exception):
    """The wiki is no longer as the plan found it, so it is left alone."""


class Action(ABC):
    rights: ClassVar[tuple[str, ...]]
    """To do it and to undo it."""
    is_done_together: ClassVar[bool] = False
    """One edit then carries out all acts of this kind. Otherwise `perform` and `undo` get one at a time."""

    def __init__(self, wiki: Session) -> None:
        self.wiki = wiki

    @abstractmethod
    def check(self, act: Act) -> Details:
        """Looks at the wiki just before the act. Returns what must be remembered of it, or raises ChangedError."""

    @abstractmethod
    def perform(self, acts: Sequence[tuple[Act, Logged]], summary: str) -> None: ...

    @abstractmethod
    def find(self, logged: Logged) -> Details | None:
        """What undoing needs, if the wiki shows the act as ours. Asked after each, and again after a kill."""

    @abstractmethod
    def undo(self, acts: Sequence[Logged], summary: str) -> None:
        """Does nothing where that has happened already. Raises ChangedError rather than undo anybody else's work."""


def mark(batch_id: int) -> str:
    """Ends each summary, so that we know our own acts on the wiki."""
    return f"wikivandal (batch {batch_id})"
