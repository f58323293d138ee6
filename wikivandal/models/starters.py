"""The models that come with the package."""

import hashlib
from pathlib import Path
from typing import TYPE_CHECKING

from wikivandal.errors import InputError
from wikivandal.records import Kind

if TYPE_CHECKING:
    from wikivandal.models.model import Model

BUILT_IN = Path(__file__).parent / "starter"


def starter_path(folder: Path | None, name: str) -> Path:
    return (folder or BUILT_IN) / name


def starter_data(folder: Path | None, kind: Kind) -> bytes:
    path = starter_path(folder, f"{kind}.model")
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the setting starter_models, or install again.") from error


def starter_digest(folder: Path | None, kind: Kind) -> str:
    return hashlib.sha256(starter_data(folder, kind)).hexdigest()


def starter_model(folder: Path | None, kind: Kind) -> "Model":
    # Steps that only want a path or a digest do without LightGBM, which takes seconds to import.
    from wikivandal.models.model_file import unpacked

    return unpacked(starter_data(folder, kind), f"The {kind} starter model")
