"""One reading of a change, and the rows that the edit model takes."""

import struct
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from wikivandal.features import content, deed, edit_context, edit_shape, mola_velasco
from wikivandal.features.catalog import Catalog
from wikivandal.features.contacts import Naming
from wikivandal.features.edit_context import Circumstances
from wikivandal.features.names import chosen_name
from wikivandal.features.rows import FeatureRows
from wikivandal.features.text_change import ChangeReader
from wikivandal.features.word_lists import WordLists
from wikivandal.records import Editor

TEXT_FEATURES: Catalog = mola_velasco.FEATURES | edit_shape.FEATURES | content.OWN | content.LATER
"""In their stored order, so new ones go at the end."""
FEATURES: Catalog = TEXT_FEATURES | edit_context.FEATURES

_KEPT_CHARACTERS = 300
_FLOATS = struct.Struct(f"<{len(TEXT_FEATURES)}f")
_NO_NAMING = Naming()
_in_order = itemgetter(*mola_velasco.FEATURES, *edit_shape.FEATURES)


class Measured(NamedTuple):
    """All that the model needs of an edit's two texts."""

    values: bytes
    """TEXT_FEATURES as little-endian 32-bit floats."""
    added: str
    removed: str
    deed: str


class Reading(NamedTuple):
    """The edit's score, its author's features and the evidence all come from this."""

    measured: Measured
    content: content.Content


class Edit(NamedTuple):
    measured: Measured
    circumstances: Circumstances


def read_change(
    reader: ChangeReader, old: bytes, new: bytes, comment: str | None, naming: Naming = _NO_NAMING
) -> Reading:
    change = reader.read(old, new)
    shape = mola_velasco.measure(change, reader.lists) | edit_shape.measure(change)
    written = content.measure(change, old, new, comment, shape, naming)
    values = _FLOATS.pack(
        *_in_order(shape), *written.values[: len(content.OWN)], *written.values[-len(content.LATER) :]
    )
    done = deed.describe_move(old.decode(), new.decode()) if naming.is_move else deed.describe(change)
    return Reading(Measured(values, _sample(change.inserted), _sample(change.removed), done), written)


def naming_of(editor: Editor | None, title: str | None, is_new_page: bool) -> Naming:
    return Naming(chosen_name(editor) if editor else None, title if is_new_page else None)


def padded(values: bytes) -> bytes:
    """A deleted edit cannot be measured again, so the features that were added since are unknown."""
    return bytes(values).ljust(_FLOATS.size, b"\xff")


def edit_rows(edits: Sequence[Edit], lists: WordLists) -> FeatureRows:
    of_texts = np.frombuffer(b"".join([each.measured.values for each in edits]), "<f4").reshape(-1, len(TEXT_FEATURES))
    of_context = np.array([edit_context.measure(each.circumstances, lists) for each in edits], np.float32)
    texts = {
        "added": [each.measured.added for each in edits],
        "removed": [each.measured.removed for each in edits],
        "summary": [edit_context.typed_part(each.circumstances.comment or "")[:_KEPT_CHARACTERS] for each in edits],
        "page": [each.circumstances.title or "" for each in edits],
    }
    return FeatureRows(
        tuple(FEATURES), np.hstack([of_texts, of_context.reshape(-1, len(edit_context.FEATURES))]), texts
    )


def _sample(tokens: list[str]) -> str:
    """Each token once, so that a pasted word does not crowd out the rest."""
    return " ".join(dict.fromkeys(tokens[: 2 * _KEPT_CHARACTERS]))[:_KEPT_CHARACTERS].replace("\0", "\ufffd")
