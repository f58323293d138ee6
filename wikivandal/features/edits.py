"""All features of edits, as the frame that the edit model takes."""

import struct
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import pandas as pd

from wikivandal.features import content, deed, edit_context, edit_shape, mola_velasco
from wikivandal.features.catalog import Catalog
from wikivandal.features.text_change import ChangeReader
from wikivandal.features.word_lists import WordLists

TEXT_FEATURES: Catalog = mola_velasco.FEATURES | edit_shape.FEATURES | content.OWN
FEATURES: Catalog = TEXT_FEATURES | edit_context.FEATURES

_KEPT_CHARACTERS = 300
_FLOATS = struct.Struct(f"<{len(TEXT_FEATURES)}f")
_in_order = itemgetter(*mola_velasco.FEATURES, *edit_shape.FEATURES)


class Measured(NamedTuple):
    """All that the model needs of an edit's two texts."""

    values: bytes
    """TEXT_FEATURES as little-endian 32-bit floats."""
    added: str
    removed: str
    deed: str


def measure_text(reader: ChangeReader, old: bytes, new: bytes, comment: str | None) -> tuple[Measured, content.Content]:
    change = reader.read(old, new)
    shape = mola_velasco.measure(change, reader.lists) | edit_shape.measure(change)
    written = content.measure(change, old, new, comment, shape)
    values = _FLOATS.pack(*_in_order(shape), *written.values[: len(content.OWN)])
    return Measured(values, _sample(change.inserted), _sample(change.removed), deed.describe(change)), written


def edit_frame(edits: pd.DataFrame, measured: Sequence[Measured], lists: WordLists) -> pd.DataFrame:
    values = np.frombuffer(b"".join(each.values for each in measured), "<f4").reshape(-1, len(TEXT_FEATURES))
    texts = {
        "added": [each.added for each in measured],
        "removed": [each.removed for each in measured],
        "summary": [edit_context.typed_part(each)[:_KEPT_CHARACTERS] for each in edits["comment"].fillna("")],
        "page": edits["title"].fillna("").tolist(),
    }
    parts = [
        pd.DataFrame(values, edits.index, list(TEXT_FEATURES)),
        edit_context.measure(edits, lists),
        pd.DataFrame(texts, edits.index, dtype=object),
    ]
    return pd.concat(parts, axis=1)


def _sample(tokens: list[str]) -> str:
    """Each token once, so that a pasted word does not crowd out the rest."""
    return " ".join(dict.fromkeys(tokens[: 2 * _KEPT_CHARACTERS]))[:_KEPT_CHARACTERS].replace("\0", "\ufffd")
