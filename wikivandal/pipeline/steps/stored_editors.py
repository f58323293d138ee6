"""Editors' states, from the tables."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection

from wikivandal.assessment.conduct import Conduct, Fact, Tallying, unpack
from wikivandal.assessment.labels import Label, Rulings
from wikivandal.assessment.state import EditorState
from wikivandal.models.model import Score
from wikivandal.records import Editor, EditorKind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import id_array, time_array
from wikivandal.store.access.rows import look_up
from wikivandal.store.wiki.models import threshold_of
from wikivandal.store.wiki.site import wiki_language


class Held(NamedTuple):
    """What the tables hold on an editor, whatever the classification."""

    is_address: bool
    conduct: Conduct
    """As the last classification summed it up."""
    blocked_at: datetime | None
    has_all_first_edits: bool
    rulings: Rulings

    def label_columns(self, label: Label | None) -> tuple[str | None, str | None, datetime | None]:
        """The label, its rule, and the block after which the editor's edits are no examples."""
        return (*label, None if label.label == "benign" else self.blocked_at) if label else (None, None, None)


def wiki_tallying(workspace: Workspace, connection: Connection, edit_model_id: int | None) -> Tallying:
    sandboxes = frozenset(map(str.lower, workspace.profiles.for_wiki(wiki_language(connection)).places.sandboxes))
    return Tallying(sandboxes, workspace.settings.first_edits, threshold_of(connection, edit_model_id))


def read_held(connection: Connection, editor_ids: Iterable[int], tallying: Tallying) -> dict[int, Held]:
    rows = look_up(connection, "state/rulings", editor_ids=id_array(editor_ids), first_edits=tallying.first_edits)
    return {
        editor_id: Held(kind == EditorKind.IP, unpack(conduct), blocked_at, bool(has_all), Rulings(*rulings))
        for editor_id, kind, conduct, blocked_at, has_all, *rulings in rows
    }


def sum_up(
    connection: Connection, held: Mapping[int, Held], anew: Collection[int], tallying: Tallying, model_id: int | None
) -> dict[int, Held]:
    """With the edits since each kept conduct added to it. For the editors in `anew`, all edits are summed again."""
    held = {own: each._replace(conduct=Conduct()) if own in anew else each for own, each in held.items()}
    after = [each.conduct.last_at for each in held.values()]
    wanted = {"editor_ids": id_array(held), "times": time_array(map(as_time, after)), "model_id": model_id}
    for editor_id, *fact in look_up(connection, "state/facts", **wanted).all():
        own = held[editor_id]
        own.conduct.add(Fact(*fact), own.is_address, tallying)
    return held


def read_states(connection: Connection, classification_id: int, editor_ids: Iterable[int]) -> Iterator[EditorState]:
    rows = look_up(connection, "state/editors", classification_id=classification_id, editor_ids=id_array(editor_ids))
    for _, editor_id, name, kind, conduct, *signals, spam, as_spammer, vandal, as_vandal, _, _ in rows.all():
        yield EditorState(Editor(editor_id, name, EditorKind(kind)), unpack(conduct), *signals)._replace(
            spam=None if spam is None else Score(spam, as_spammer),
            vandal=None if vandal is None else Score(vandal, as_vandal),
        )


def as_time(seconds: int | None) -> datetime | None:
    return None if seconds is None else datetime.fromtimestamp(seconds, UTC)
