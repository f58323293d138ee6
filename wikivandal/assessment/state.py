"""All that is known for and against one editor."""

from typing import NamedTuple

from wikivandal.assessment.conduct import Conduct
from wikivandal.models.model import Score
from wikivandal.records import Editor, EditorKind


class EditorState(NamedTuple):
    editor: Editor
    conduct: Conduct
    is_bot: bool = False
    is_regular: bool = False
    is_reliable: bool = False
    votes_for: int = 0
    votes_against: int = 0
    """The last four are as the last classification found them."""
    is_suspect: bool = False
    peer_score: float | None = None
    has_proven_peer: bool = False
    repeats_spam: bool = False
    spam: Score | None = None
    vandal: Score | None = None

    @property
    def is_address(self) -> bool:
        return self.editor.kind is EditorKind.IP

    @property
    def is_trusted(self) -> bool:
        """Nothing but blatant adverts changes the verdict of such an editor."""
        return self.is_bot or (self.is_reliable and self.is_regular and not self.is_suspect)

    @property
    def spam_score(self) -> float:
        return self.spam.value if self.spam else 0
