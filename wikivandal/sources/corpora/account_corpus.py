"""Accounts and their edits from files: the UMDWikipedia folder, or tables with its columns."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar
from urllib.parse import urlsplit

from wikivandal.errors import InputError
from wikivandal.sources.corpora.label_names import UNKNOWN_CELLS, label_named, parse_label
from wikivandal.sources.files.tabular import parse_flag, parse_time, read_lines, read_table, split_line
from wikivandal.sources.lists.names import title_from

Value = TypeVar("Value")

_REQUIRED = {
    "username": ["user", "editor"],
    "revid": ["revision_id"],
    "revtime": ["timestamp", "saved_at"],
    "pagetitle": ["title"],
}
_OPTIONAL = {
    "label": ["type", "class"],
    "namespace": ["ns"],
    "sizediff": ["size_change"],
    "links": ["domains"],
    "revertTime": ["reverted_at"],
    "cluebotRevert": [],
    "stiki_score": [],
    "stiki_REP_USER": [],
    "liftwing_score": ["ores_score"],
}
_MONTHLY_FILE = re.compile(r"[a-z]+_(\d{4})_(\d\d?)\.", re.IGNORECASE)
_TABLE_FILE = re.compile(r"(?!\.|users\.|pages\.).*\.[ct]sv(\.\w+)?", re.IGNORECASE)
_SUBJECTS = {
    "user": 2,
    "project": 4,
    "wikipedia": 4,
    "file": 6,
    "image": 6,
    "mediawiki": 8,
    "template": 10,
    "help": 12,
    "category": 14,
    "portal": 100,
    "book": 108,
    "draft": 118,
    "education program": 446,
    "timedtext": 710,
    "module": 828,
}
_NAMESPACES = {"talk": 1, **_SUBJECTS, **{f"{name} talk": number + 1 for name, number in _SUBJECTS.items()}}


class CorpusEdit(NamedTuple):
    rev_id: int
    saved_at: datetime
    title: str
    namespace: int
    size_change: int | None
    domains: list[str] | None
    new_domains: None
    reverted_at: datetime | None
    by_cluebot: bool | None
    stiki_score: float | None
    stiki_reputation: float | None
    liftwing_score: float | None


@dataclass(slots=True)
class CorpusAccount:
    name: str
    edits: dict[int, CorpusEdit] = field(default_factory=dict)
    label: str | None = None
    blocked_at: datetime | None = None
    file_month: str | None = None

    @property
    def month(self) -> str:
        """That of its file in UMDWikipedia, and else of its first edit."""
        return self.file_month or f"{min(edit.saved_at for edit in self.edits.values()):%Y-%m}"


def read_account_corpus(paths: Sequence[Path], encoding: str | None = None) -> list[CorpusAccount]:
    """Labels come from a users.tsv or users.csv beside the files, else a column, else the file's name."""
    accounts: dict[str, CorpusAccount] = {}
    files = [file for path in paths for file in _edit_files(path)]
    for file in files:
        _read_edits(file, accounts, encoding)
    for folder in dict.fromkeys(file.parent for file in files):
        for listing in (folder / "users.tsv", folder / "users.csv"):
            if listing.is_file() and listing not in files:
                _read_users(listing, accounts, encoding)
    if not accounts:
        raise InputError(f"{', '.join(map(str, paths))}: no edits found")
    return list(accounts.values())


def _edit_files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if found := sorted(file for file in path.iterdir() if _TABLE_FILE.fullmatch(file.name)):
        return found
    raise InputError(f"{path}: the folder holds no CSV file of edits")


def _read_edits(path: Path, accounts: dict[str, CorpusAccount], encoding: str | None) -> None:
    dated = _MONTHLY_FILE.match(path.name)
    month = dated and f"{dated[1]}-{int(dated[2]):02}"
    named_label = label_named(re.split(r"[\W_]", path.name)[0])
    for line, row in read_table(path, _REQUIRED, _OPTIONAL, encoding):
        try:
            if not (name := row["username"]):
                raise InputError("the user name is empty")
            account = accounts.get(name) or accounts.setdefault(name, CorpusAccount(name, file_month=month))
            edit = _edit(row)
            if (earlier := account.edits.setdefault(edit.rev_id, edit))[:3] != edit[:3]:
                raise InputError(f"revision {earlier.rev_id} has another time or title in an earlier row")
            stated = parse_label(row["label"]) if "label" in row else None
            if stated and account.label not in (None, stated):
                raise InputError(f"{name} is {stated} here and {account.label} in an earlier row")
            account.label = stated or account.label or (None if "label" in row else named_label)
        except InputError as error:
            raise InputError(f"{path}: line {line}: {error}") from error


def _edit(row: dict[str, str]) -> CorpusEdit:
    def optional(column: str, parse: Callable[[str], Value]) -> Value | None:
        value = row.get(column)
        return None if value is None or value.lower() in UNKNOWN_CELLS else parse(value)

    title, namespace = _page(row["pagetitle"])
    stated_namespace = optional("namespace", _whole_number)
    return CorpusEdit(
        _whole_number(row["revid"], 1 << 63),
        parse_time(row["revtime"]),
        title,
        namespace if stated_namespace is None else stated_namespace,
        optional("sizediff", _whole_number),
        [_domain(link) for link in row["links"].split()] if "links" in row else None,
        None,
        optional("revertTime", parse_time),
        optional("cluebotRevert", parse_flag),
        optional("stiki_score", _number),
        optional("stiki_REP_USER", _number),
        optional("liftwing_score", _number),
    )


@lru_cache(maxsize=1024)
def _page(written: str) -> tuple[str, int]:
    if not (title := title_from(written)):
        raise InputError("the title is empty")
    prefix, colon, _ = title.partition(":")
    return title, _NAMESPACES.get(prefix.lower(), 0) if colon else 0


def _domain(link: str) -> str:
    try:
        return (urlsplit(link if "//" in link else f"//{link}").hostname or link).removeprefix("www.")
    except ValueError as error:
        raise InputError(f"{link[:60]!r} is not a link") from error


def _whole_number(value: str, limit: int = 1 << 31) -> int:
    if not re.fullmatch(r"[+-]?\d{1,19}(\.0*)?", value) or abs(number := int(value.partition(".")[0])) >= limit:
        raise InputError(f"{value[:40]!r} is not a whole number in range")
    return number


def _number(value: str) -> float:
    try:
        if math.isfinite(number := float(value.replace(",", "."))):
            return number
        raise ValueError(value)
    except ValueError:
        raise InputError(f"{value[:40]!r} is not a number") from None


def _read_users(path: Path, accounts: dict[str, CorpusAccount], encoding: str | None) -> None:
    """The columns are name, id, time of the block, its reason, and label; a header is optional."""
    for line, cells in _user_rows(path, encoding):
        if (account := accounts.get(cells[0])) and not (line == 1 and cells[-1].lower() in ("type", "label")):
            try:
                if len(cells) != 5:
                    raise InputError("it needs five values: name, id, time of the block, reason and label")
                account.label = parse_label(cells[4]) or account.label
                account.blocked_at = None if cells[2].lower() in UNKNOWN_CELLS else parse_time(cells[2])
            except InputError as error:
                raise InputError(f"{path}: line {line}: {error}") from error


def _user_rows(path: Path, encoding: str | None) -> Iterator[tuple[int, list[str]]]:
    for line, text in read_lines(path, encoding):
        splits = [split_line(text, delimiter) for delimiter in "\t,;"]
        yield line, next((cells for cells in splits if len(cells) == 5), max(splits, key=len))
