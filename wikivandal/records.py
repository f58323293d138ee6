"""The records that sources produce and every other floor shares."""

import hashlib
import ipaddress
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum, StrEnum
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import urlsplit

NOBODY = 0
"""The editor id of a hidden editor, and the owner of words whose author is not known."""

# The names that MediaWiki's default settings have made, in any version.
_TEMPORARY_NAME = re.compile(r"~[0-9]+(-[0-9]+)*|\*Unregistered [0-9]+")


class Namespace(IntEnum):
    ARTICLE = 0
    USER = 2
    USER_TALK = 3
    PROJECT = 4
    FILE = 6
    CATEGORY = 14


class EditorKind(StrEnum):
    ACCOUNT = "account"
    IP = "ip"
    TEMPORARY = "temporary"
    IMPORTED = "imported"


class Kind(StrEnum):
    """What a model looks for."""

    VANDAL = "vandal"
    SPAM = "spam"
    EDIT = "edit"

    @property
    def offender(self) -> str:
        """The label and the verdict that go with it."""
        return "spammer" if self is Kind.SPAM else "vandal"


class Classifier(StrEnum):
    SVM = "svm"
    TREE = "tree"
    FOREST = "forest"
    KNN = "knn"
    LOGISTIC = "logistic"
    LIGHTGBM = "lightgbm"


@dataclass(frozen=True, slots=True)
class Editor:
    id: int
    name: str
    kind: EditorKind


def editor_id(name: str) -> int:
    """A hash of the name, so that workers agree on ids without asking each other."""
    digest = hashlib.blake2b(name.encode(), digest_size=8).digest()
    return int.from_bytes(digest, signed=True) or 1


def as_mediawiki_spells(name: str) -> str:
    """With composed accents, and plain single spaces."""
    return " ".join(unicodedata.normalize("NFC", name).replace("_", " ").split())


def capitalised(name: str) -> str:
    """For a title or a user name. A letter whose capital is two letters stays as it is."""
    first = name[:1].upper()
    return first + name[1:] if len(first) == 1 else name


def spellings(typed_name: str) -> list[str]:
    """As typed, and last as MediaWiki has it: people leave out the capital, and paste the title of the user page."""
    name = as_mediawiki_spells(typed_name)
    bare = name if _as_address(name.partition("/")[0]) else name.partition(":")[2].strip() or name
    return list(dict.fromkeys([name, capitalised(name), capitalised(bare)]))


@lru_cache(maxsize=65536)
def editor_named(name: str) -> Editor:
    """The kind follows from the name alone: dumps and the API mark it differently, and neither reliably.

    A wiki may have its own pattern for temporary accounts, which `store.editors.editor_on_wiki` knows too.
    """
    name = as_mediawiki_spells(name)
    if address := _as_address(name):
        name, kind = address, EditorKind.IP
    elif ">" in name:
        kind = EditorKind.IMPORTED
    elif _TEMPORARY_NAME.fullmatch(name):
        kind = EditorKind.TEMPORARY
    else:
        kind = EditorKind.ACCOUNT
    return Editor(editor_id(name), name, kind)


def _as_address(name: str) -> str | None:
    """The address as MediaWiki spells it. Histories from 2001 mask the last number."""
    if re.fullmatch(r"(\d{1,3}\.){3}(\d{1,3}|xxx)", name):
        return name
    if ":" not in name:
        return None
    try:
        groups = ipaddress.IPv6Address(name).packed.hex(":", 2).split(":")
    except ValueError:
        return None
    return ":".join(f"{int(group, 16):X}" for group in groups)


@dataclass(frozen=True, slots=True)
class Site:
    """A wiki as it describes itself. Old exports leave parts out, which are then empty."""

    name: str = ""
    database: str = ""
    base_url: str = ""
    language: str = ""
    namespaces: Mapping[int, str] = field(default_factory=dict)
    is_case_sensitive: bool = False
    """Whether a title may start with a small letter."""

    @property
    def host(self) -> str:
        return urlsplit(self.base_url).hostname or ""


class Page(NamedTuple):
    id: int
    namespace: int
    title: str
    """With its namespace prefix, and spaces rather than underscores."""


class Revision(NamedTuple):
    page: Page
    id: int
    parent_id: int | None
    """None for a page's first revision, and where the source does not say."""
    saved_at: datetime
    editor: Editor | None
    """None when hidden."""
    comment: str | None
    """None when hidden; empty when there is none."""
    text: bytes | None
    """The main slot in UTF-8. None when hidden or absent; empty only for a blank page."""
    sha1: bytes | None
    """The 20-byte digest of the text. A stub may have it without the text. None when hidden or unknown."""
    size: int | None
    """Bytes of text. None when hidden or unknown."""
    is_minor: bool = False
    text_hidden: bool = False
    is_wikitext: bool = True
    """False for Lua, JSON, scripts and style sheets."""


def is_wikitext(content_model: str | None) -> bool:
    """Old exports name no model."""
    return not content_model or content_model.startswith(("wikitext", "proofread"))


@dataclass(frozen=True, slots=True)
class Redaction:
    """The parts of a revision that must not be kept."""

    rev_id: int
    text: bool
    editor: bool
    comment: bool
    is_deletion: bool = False
    """Only the page was deleted: features of the text may stay, and a restoration brings the text back."""


@dataclass(frozen=True, slots=True)
class Window:
    """Includes `since` and excludes `until`. None leaves that end open."""

    since: datetime | None = None
    until: datetime | None = None

    def __contains__(self, time: datetime) -> bool:
        return (self.since is None or self.since <= time) and (self.until is None or time < self.until)


@dataclass(frozen=True, slots=True)
class Block:
    """An entry of the block log."""

    target: Editor
    logged_at: datetime
    action: str
    """block, reblock or unblock."""
    reason: str
    is_indefinite: bool
    is_partial: bool
    block_id: int | None = None
    """Where a wiki allows several blocks on one target, which one this is about."""
    administrator: Editor | None = None


@dataclass(frozen=True, slots=True)
class Deletion:
    """An entry of the deletion log on a whole page."""

    title: str
    logged_at: datetime
    action: str
    """delete or restore."""
    log_id: int
    """0 if the source does not say."""
    page_id: int | None
    deleter: Editor | None
    reason: str


LogEntry = Block | Deletion | Redaction


@dataclass(frozen=True, slots=True)
class Account:
    editor: Editor
    registered_at: datetime | None
    groups: tuple[str, ...]
    edit_count: int


@dataclass(frozen=True, slots=True)
class Contribution:
    """An edit of which only the outline is known."""

    rev_id: int
    editor: Editor
    page: Page
    saved_at: datetime
    size_change: int | None
