"""Models as gzipped JSON, in files and in the database. Reading one runs no code from it."""

import gzip
import hashlib
import io
import json
import zlib
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

from lightgbm.basic import LightGBMError

from wikivandal.errors import InputError
from wikivandal.models.model import ADVERT_SIGNS, Model
from wikivandal.models.recipes import CHANNELS, FEATURES
from wikivandal.models.trees import parsed_trees
from wikivandal.models.wording import WordingModel
from wikivandal.records import Kind

FORMAT = "wikivandal-model"
VERSION = 3

_LARGEST_BYTES = 1 << 29


def pack_model(model: Model) -> bytes:
    content = _content(model)
    document = {"format": FORMAT, "version": VERSION, "sha256": _digest(content), "model": content}
    return gzip.compress(json.dumps(document).encode(), compresslevel=3, mtime=0)


def _content(model: Model) -> dict[str, Any]:
    return {
        "kind": model.kind.value,
        "features": model.features,
        "wordings": {name: wording.to_json() for name, wording in model.wordings.items()},
        "trees": model.trees.text,
        "calibration": [model.slope, model.intercept],
        "threshold": model.threshold,
        "trained": [time and time.isoformat() for time in (model.trained_from, model.trained_until)],
        "report": model.report,
        "base": model.base and _content(model.base),
        "advert": model.advert and _content(model.advert),
        "allowances": dict(model.allowances),
    }


def unpack_model(data: bytes, origin: str) -> Model:
    try:
        text = gzip.GzipFile(fileobj=io.BytesIO(data)).read(_LARGEST_BYTES) if data[:2] == b"\x1f\x8b" else data
        document = json.loads(text)
        if document["format"] != FORMAT:
            raise ValueError("it is JSON of another kind")
        if document["version"] > VERSION:
            raise InputError(f"{origin}: the model is in format {document['version']}. Upgrade wikivandal to read it.")
        # LightGBM may end the process on damaged trees, so they must not reach it.
        if document["sha256"] != _digest(document["model"]):
            raise ValueError("its checksum is wrong")
        return _model(document["model"], origin)
    except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError, RecursionError, LightGBMError) as error:
        raise InputError(
            f"{origin}: it is damaged, or not a wikivandal model ({error}). Copy it again, or train a new one."
        ) from error


def unpacked(data: bytes, origin: str) -> Model:
    """For the starters and the stored models, which several steps read. The same bytes give the same object."""
    try:
        return _remembered(data, "")
    except InputError as error:
        raise InputError(f"{origin}{error}") from error


_remembered = lru_cache(maxsize=6)(unpack_model)


def read_model(path: Path) -> Model:
    try:
        return unpack_model(path.read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def _model(content: dict[str, Any], origin: str) -> Model:
    kind = Kind(content["kind"])
    named = {*content["features"], *content.get("allowances", ())}
    if unknown := (named - FEATURES[kind].keys()) | (content["wordings"].keys() - CHANNELS.keys()):
        raise InputError(f"{origin}: the model needs the features {', '.join(sorted(unknown))}. Upgrade wikivandal.")
    slope, intercept = map(float, content["calibration"])
    trained_from, trained_until = (time and datetime.fromisoformat(time) for time in content["trained"])
    model = Model(
        kind,
        tuple(content["features"]),
        {name: WordingModel.from_json(stored) for name, stored in content["wordings"].items()},
        parsed_trees(content["trees"]),
        slope,
        intercept,
        content["threshold"],
        trained_from,
        trained_until,
        content["report"],
        _model(content["base"], origin) if content.get("base") else None,
        _model(content["advert"], origin) if content.get("advert") else None,
        {name: float(weight) for name, weight in content.get("allowances", {}).items()},
    )
    if model.trees.booster.num_feature() != len(model.features) + len(model.wordings):
        raise ValueError("its trees and its features do not fit together")
    if model.advert and not {*model.advert.inputs, *ADVERT_SIGNS}.issubset(model.inputs):
        raise ValueError("its advert model needs other features than it has")
    return model


def _digest(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()
