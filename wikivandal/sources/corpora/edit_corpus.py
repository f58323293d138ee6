"""Edits with their texts from files: JSON Lines, CSV, or the PAN-WVC-10 folder."""

import json
from collections.abc import Iterator, Sequence
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from wikivandal.errors import InputError
from wikivandal.sources.corpora.label_names import parse_label
from wikivandal.sources.files.tabular import Row, parse_time, read_lines, read_table

_REQUIRED = {"id": ["editid", "rev_id"], "old": ["old_text"], "new": ["new_text"]}
_OPTIONAL = {
    "editor": ["username", "user"],
    "timestamp": ["edittime", "saved_at"],
    "title": ["articletitle", "page_title"],
    "comment": ["editcomment", "summary"],
    "label": ["class"],
}
_PAN_REQUIRED = {"id": ["editid"], "oldrevisionid": ["oldrevisionid"], "newrevisionid": ["newrevisionid"]}


class CorpusChange(NamedTuple):
    """A part that the file lacks is None."""

    id: str
    editor: str | None
    saved_at: datetime | None
    title: str | None
    comment: str | None
    label: bool | None
    old: bytes
    new: bytes


def read_edit_corpus(paths: Sequence[Path], encoding: str | None = None) -> Iterator[CorpusChange]:
    for path in paths:
        found = False
        for line, row in _rows(path, encoding):
            found = True
            try:
                yield _change(row)
            except InputError as error:
                raise InputError(f"{path}: line {line}: {error}") from error
        if not found:
            raise InputError(f"{path}: no edits found")


def _change(row: dict[str, str]) -> CorpusChange:
    if not row["id"]:
        raise InputError("the id is empty")
    label = parse_label(row.get("label", ""))
    return CorpusChange(
        row["id"],
        row.get("editor") or None,
        parse_time(row["timestamp"]) if row.get("timestamp") else None,
        row.get("title") or None,
        row.get("comment"),
        None if label is None else label != "benign",
        # CSV cells come trimmed, and the two formats must agree.
        *(row[side].strip().encode() for side in ("old", "new")),
    )


def _rows(path: Path, encoding: str | None) -> Iterator[Row]:
    if path.is_dir():
        return _pan_rows(path, encoding)
    with closing(read_lines(path, encoding)) as lines:
        first = next((text.lstrip() for _, text in lines if text.strip()), "")
    if first.startswith("["):
        raise InputError(f"{path}: it is one JSON array; write one object a line (JSON Lines)")
    return _json_rows(path, encoding) if first.startswith("{") else read_table(path, _REQUIRED, _OPTIONAL, encoding)


def _json_rows(path: Path, encoding: str | None) -> Iterator[Row]:
    names = {spelling: name for name, others in (_REQUIRED | _OPTIONAL).items() for spelling in (name, *others)}
    for line, text in read_lines(path, encoding):
        if not text.strip():
            continue
        try:
            given = {names.get(key.strip().lower()): value for key, value in json.loads(text).items()}
        except (ValueError, AttributeError, RecursionError) as error:
            raise InputError(f"{path}: line {line}: not a JSON object ({error})") from error
        row = {name: _as_text(value) for name, value in given.items() if name and value is not None}
        if missing := [name for name in _REQUIRED if name not in row]:
            raise InputError(f"{path}: line {line}: no value for {', '.join(missing)}")
        yield line, row


def _as_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return str(value).encode(errors="replace").decode().strip()


def _pan_rows(folder: Path, encoding: str | None) -> Iterator[Row]:
    if not (listing := next(iter(sorted(folder.rglob("edits.csv"))), None)):
        raise InputError(f"{folder}: no edits.csv, so it is no PAN-WVC-10 folder. Name each file with --corpus.")
    texts = {path.stem: path for path in listing.parent.rglob("*.txt")}
    labels = {}
    if (gold := listing.with_name("gold-annotations.csv")).exists():
        labels = {row["editid"]: row["class"] for _, row in read_table(gold, {"editid": [], "class": []})}
    for line, row in read_table(listing, _PAN_REQUIRED, _OPTIONAL, encoding):
        for side in ("old", "new"):
            if not (path := texts.get(row[f"{side}revisionid"])):
                raise InputError(f"{listing}: line {line}: no file {row[f'{side}revisionid']}.txt in the folder")
            row[side] = path.read_text("utf-8", "replace")
        # The corpus writes an empty summary as null.
        comment = {"comment": ""} if row.get("comment") == "null" else {}
        yield line, row | comment | {"label": labels.get(row["id"], row.get("label", ""))}
