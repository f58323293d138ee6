"""Walk a page's revisions in order, and say what each one did to the work of others."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from wikivandal.history.ownership import LineOwners, Ownership
from wikivandal.history.reverts import RADIUS, count_undone
from wikivandal.history.track_records import marks_after
from wikivandal.history.word_changes import WordCounts
from wikivandal.records import NOBODY


class Step(NamedTuple):
    """What the walk needs to know of a revision."""

    rev_id: int
    parent_id: int | None
    editor_id: int
    sha1: bytes | None
    text: bytes | None
    is_wikitext: bool = True


class Interaction(NamedTuple):
    target_id: int
    words_inserted: int = 0
    words_deleted: int = 0
    words_replaced: int = 0
    restores: int = 0
    reverts: int = 0


class Outcome(NamedTuple):
    position: int
    previous_id: int | None
    is_attributable: bool
    """False when the parent is not the revision before: the difference then holds other people's work."""
    is_unchanged: bool
    restored_id: int | None
    undone_ids: list[int]
    interactions: list[Interaction]
    is_own_work: bool
    """Whether the author wrote `added_lines`. A revert has none."""
    added_lines: list[bytes]
    dropped_lines: list[bytes]
    undone_authors: list[int]
    own_edits: int
    revert_marks: int
    """These two are the page's record before the edit."""


class Recent(NamedTuple):
    rev_id: int
    editor_id: int
    sha1: bytes | None
    owners: list[LineOwners] | None
    """None when the text is not known."""


@dataclass(slots=True)
class PageHistory:
    length: int = 0
    recent: list[Recent] = field(default_factory=list)
    ownership: Ownership = field(default_factory=Ownership)
    edits_by: dict[int, int] = field(default_factory=dict)
    revert_marks: int = 0

    def advance(self, step: Step) -> Outcome:
        previous = self.recent[-1] if self.recent else None
        previous_id = previous.rev_id if previous else None
        is_attributable = step.parent_id in (None, previous_id)

        undone_count = count_undone([entry.sha1 for entry in self.recent], step.sha1)
        twin = None if undone_count is None else self.recent[~undone_count]
        undone = self.recent[-undone_count:] if undone_count else []

        is_own_work = is_attributable and twin is None and (previous is None or previous.owners is not None)
        interactions: list[Interaction] = []
        added: list[bytes] = []
        dropped: list[bytes] = []
        if step.text is not None and twin and twin.owners is not None:
            self.ownership.restore(step.text, twin.owners)
        elif step.text is not None:
            counts, added, dropped = self.ownership.edit(step.text, step.editor_id if is_own_work else NOBODY)
            interactions = _word_interactions(counts) if is_own_work else []
        if twin and undone and is_attributable:
            interactions = _revert_interactions(twin, undone)

        owners = None if step.text is None else self.ownership.owners
        self.recent = [*self.recent[-RADIUS:], Recent(step.rev_id, step.editor_id, step.sha1, owners)]
        self.length += 1
        own_edits, marks = self.edits_by.get(step.editor_id, 0), self.revert_marks
        self.edits_by[step.editor_id], self.revert_marks = own_edits + 1, marks_after(marks, bool(undone))
        return Outcome(
            position=self.length,
            previous_id=previous_id,
            is_attributable=is_attributable,
            is_unchanged=undone_count == 0,
            restored_id=twin.rev_id if twin and undone else None,
            undone_ids=[entry.rev_id for entry in undone],
            interactions=[
                interaction
                for interaction in interactions
                if step.editor_id != NOBODY and interaction.target_id not in (NOBODY, step.editor_id)
            ],
            is_own_work=is_own_work,
            added_lines=added,
            dropped_lines=dropped,
            undone_authors=[entry.editor_id for entry in undone],
            own_edits=own_edits,
            revert_marks=marks,
        )


def _word_interactions(counts: WordCounts) -> list[Interaction]:
    inserted, deleted, replaced = counts.inserted, counts.deleted, counts.replaced
    return [
        Interaction(owner, inserted.get(owner, 0), deleted.get(owner, 0), replaced.get(owner, 0))
        for owner in {*inserted, *deleted, *replaced}
    ]


def _revert_interactions(restored: Recent, undone: list[Recent]) -> list[Interaction]:
    reverts = Counter(entry.editor_id for entry in undone)
    return [
        Interaction(editor, restores=int(editor == restored.editor_id), reverts=reverts[editor])
        for editor in {restored.editor_id, *reverts}
    ]
