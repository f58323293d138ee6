"""Makes records of the elements of a MediaWiki export, schemas 0.3 to 0.11."""

import hashlib
import re
from collections.abc import Mapping
from datetime import UTC, datetime
from urllib.parse import urlsplit

from lxml import etree

from wikivandal.errors import InputError
from wikivandal.records import Editor, Page, Revision, Site, editor_named, is_wikitext
from wikivandal.sources.dumps.piece_parser import Element
from wikivandal.sources.log_entries import within_limit

_XML = "{http://www.w3.org/XML/1998/namespace}"
_BLANK_SHA1 = hashlib.sha1(b"").digest()
_BASE36_SHA1 = re.compile(r"[0-9a-z]{1,31}")
_ID_LIMIT = 1 << 63
_NAMESPACE_LIMIT = 1 << 31

_Content = tuple[bytes | None, bytes | None, int | None]
"""Text, SHA-1 and size."""


def site(element: Element, language: str) -> Site:
    def field(name: str) -> str:
        return within_limit(name, (element.findtext(name) or "").strip(), 600)

    namespaces = {
        _namespace(each.get("key", "")): within_limit("namespace", (each.text or "").strip())
        for each in element.iterfind("namespaces/namespace")
    }
    try:
        urlsplit(field("base"))
    except ValueError as error:
        raise InputError(f"the wiki's URL cannot be read ({error})") from error
    is_case_sensitive = field("case") == "case-sensitive"
    return Site(field("sitename"), field("dbname"), field("base"), language, namespaces, is_case_sensitive)


def page(element: Element, namespace_numbers: Mapping[str, int], namespace_names: Mapping[int, str]) -> Page:
    fields = {child.tag: child.text for child in element}
    if not (title := within_limit("title", (fields.get("title") or "").replace("_", " ").strip())):
        raise InputError("it has no title")
    prefix, colon, rest = title.partition(":")
    if number := fields.get("ns"):
        namespace = _namespace(number)
        # Scrapers copy the API's titles, whose prefix may be an alias, such as a feminine form, that no dump lists.
        is_alias = rest[:1].strip() and prefix not in namespace_numbers
        if is_alias and (name := namespace_names.get(namespace)):
            title = within_limit("title", f"{name}:{rest}")
    else:
        namespace = namespace_numbers.get(prefix, 0) if colon else 0
    return Page(_identifier("page id", fields.get("id")), namespace, title)


def revision(page: Page, element: Element) -> Revision:
    fields = {child.tag: child for child in element}
    field = fields.get("id")
    rev_id = _identifier("revision id", None if field is None else field.text)

    parent_id = None
    if (field := fields.get("parentid")) is not None and (number := field.text) and number != "0":
        parent_id = _identifier("parent id", number)

    comment: str | None = ""
    if (field := fields.get("comment")) is not None:
        comment = None if field.get("deleted") is not None else field.text or ""

    field = fields.get("text")
    hidden = field is not None and field.get("deleted") is not None
    content = (None, None, None) if hidden else _content(field, fields)

    saved_at, editor = _time(fields.get("timestamp")), _editor(fields.get("contributor"))
    is_wiki = (field := fields.get("model")) is None or is_wikitext(field.text)
    return Revision(page, rev_id, parent_id, saved_at, editor, comment, *content, "minor" in fields, hidden, is_wiki)


def _namespace(value: str) -> int:
    return _number("namespace", value, -_NAMESPACE_LIMIT, _NAMESPACE_LIMIT)


def _identifier(name: str, value: str | None) -> int:
    if not value:
        raise InputError(f"the {name} is missing")
    return _number(name, value, 0, _ID_LIMIT)


def _number(name: str, value: str, lowest: int, limit: int) -> int:
    try:
        number = int(value)
    except ValueError as error:
        raise InputError(f"the {name} {value[:40]!r} is not a whole number") from error
    if not lowest <= number < limit:
        raise InputError(f"the {name} {value[:40]!r} is out of range")
    return number


def _time(field: Element | None) -> datetime:
    if field is None or not (value := field.text):
        raise InputError("the timestamp is missing")
    try:
        time = datetime.fromisoformat(value.strip())
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError) as error:
        raise InputError(f"the timestamp {value[:40]!r} is not a time") from error


def _editor(contributor: Element | None) -> Editor | None:
    if contributor is None or contributor.get("deleted") is not None:
        return None
    for child in contributor:
        if child.tag in ("username", "ip") and (name := child.text):
            editor = editor_named(within_limit("user name", name))
            return editor if editor.name else None
    return None


def _content(field: Element | None, fields: dict[str, Element]) -> _Content:
    if field is not None and (text := etree.tostring(field, method="text", encoding="utf-8", with_tail=False)):
        return text, hashlib.sha1(text).digest(), len(text)
    # With extra slots the revision's hash covers them all, and says nothing of the main text.
    whole = None if "content" in fields else fields.get("sha1")
    sha1 = None if whole is None else _from_base36(whole.text)
    return (None, sha1, None) if field is None else _content_without_text(field, sha1)


def _content_without_text(field: Element, revision_sha1: bytes | None) -> _Content:
    """An empty `<text>` is a blank page only if nothing says otherwise."""
    sha1 = _from_base36(field.get("sha1")) or revision_sha1
    stated_size = field.get("bytes", "")
    size = int(stated_size) if re.fullmatch(r"[0-9]{1,9}", stated_size) else None
    if sha1 not in (None, _BLANK_SHA1):
        return None, sha1, size or None
    if stated_size and size != 0:
        return None, None, size
    points_elsewhere = "id" in field.attrib or "location" in field.attrib
    if points_elsewhere and _XML + "space" not in field.attrib:
        return None, sha1, size
    return b"", _BLANK_SHA1, 0


def _from_base36(value: str | None) -> bytes | None:
    if not value or not _BASE36_SHA1.fullmatch(value):
        return None
    number = int(value, 36)
    return number.to_bytes(20) if number.bit_length() <= 160 else None
