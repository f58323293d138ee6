"""What an editor and a page have behind them at the moment of an edit. Times are in seconds."""

from typing import NamedTuple

_RECENT_EDITS = 20


class EditorRecord(NamedTuple):
    edits: int = 0
    reverts: int = 0
    undone: int = 0
    """Edits that others had reverted."""
    first_at: int | None = None
    last_at: int | None = None
    undone_at: int | None = None

    def after_edit(self, time: int, is_revert: bool) -> "EditorRecord":
        first_at = time if self.first_at is None else self.first_at
        return EditorRecord(self.edits + 1, self.reverts + is_revert, self.undone, first_at, time, self.undone_at)

    def after_being_reverted(self, time: int) -> "EditorRecord":
        return self._replace(undone=self.undone + 1, undone_at=time)


class PageRecord(NamedTuple):
    edits: int = 0
    own_edits: int | None = 0
    """Those by the editor who is editing it now. None if that editor is hidden."""
    revert_marks: int = 0
    """A bit for each recent edit, set if it was a revert. The newest is the lowest."""
    last_at: int | None = None
    last_editor_id: int | None = None
    last_editor_kind: str | None = None


def marks_after(revert_marks: int, is_revert: bool) -> int:
    return (revert_marks << 1 | is_revert) & (1 << _RECENT_EDITS) - 1
