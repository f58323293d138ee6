"""Makes records of the elements of a MediaWiki export, schemas 0.3 to 0.11."""

import hashlib
import re
from datetime import UTC, datetime
from pathlib import Path

from lxml import etree

from wikivandal.errors import InputError
from wikivandal.records import Editor, Page, Revision, Site, editor_named
from wikivandal.sources.dumps.export_xml import Element

_XML = "{http://www.w3.org/XML/1998/namespace}"
_BLANK_SHA1 = hashlib.sha1(b"").digest()
_BASE36_SHA1 = re.compile(r"[0-9a-z]{1,31}")
_ID_LIMIT = 1 << 63
_NAMESPACE_LIMIT = 1 << 31

_Content = tuple[bytes | None, bytes | None, int | None]
"""Text, SHA-1 and size."""


class RecordMaker:
    """Made from the root element, once any `<siteinfo>` in it is complete."""

    def __init__(self, path: Path | str, root: Element) -> None:
        self._path = path
        # Qualified once: matching full tags is much faster than stripping the namespace from each.
        self.tag_prefix = prefix = root.tag.removesuffix("mediawiki")
        self._id = prefix + "id"
        self._title = prefix + "title"
        self._ns = prefix + "ns"
        self._revision = prefix + "revision"
        self._parent_id = prefix + "parentid"
        self._timestamp = prefix + "timestamp"
        self._contributor = prefix + "contributor"
        self._editor_names = (prefix + "username", prefix + "ip")
        self._comment = prefix + "comment"
        self._minor = prefix + "minor"
        self._text = prefix + "text"
        self._sha1 = prefix + "sha1"
        self._extra_slot = prefix + "content"
        self.site = self._site(root)
        self._namespace_numbers = {name: number for number, name in self.site.namespaces.items()}

    def page(self, element: Element) -> Page:
        fields = {}
        for child in element:
            if child.tag == self._revision:
                break
            fields[child.tag] = child.text
        title = (fields.get(self._title) or "").replace("_", " ").strip()
        if not title:
            raise self.fault(element, "a page has no title")
        if number := fields.get(self._ns):
            namespace = self._namespace(element, number)
        else:
            prefix, colon, _ = title.partition(":")
            namespace = self._namespace_numbers.get(prefix, 0) if colon else 0
        return Page(self._identifier(element, "page id", fields.get(self._id)), namespace, title)

    def revision(self, page: Page, element: Element) -> Revision:
        fields = {child.tag: child for child in element}
        field = fields.get(self._id)
        revision_id = self._identifier(element, "revision id", None if field is None else field.text)

        parent_id = None
        if (field := fields.get(self._parent_id)) is not None and (number := field.text) and number != "0":
            parent_id = self._identifier(element, "parent id", number)

        comment: str | None = ""
        if (field := fields.get(self._comment)) is not None:
            comment = None if field.get("deleted") is not None else field.text or ""

        field = fields.get(self._text)
        hidden = field is not None and field.get("deleted") is not None
        text, sha1, size = (None, None, None) if hidden else self._content(field, fields)

        saved_at = self._time(element, fields.get(self._timestamp))
        editor = self._editor(fields.get(self._contributor))
        is_minor = self._minor in fields
        return Revision(page, revision_id, parent_id, saved_at, editor, comment, text, sha1, size, is_minor, hidden)

    def fault(self, element: Element, cause: str) -> InputError:
        return InputError(f"{self._path}: line {element.sourceline}: {cause}")

    def _site(self, root: Element) -> Site:
        def field(name: str) -> str:
            return (root.findtext(f"{{*}}siteinfo/{{*}}{name}") or "").strip()

        namespaces = {
            self._namespace(element, element.get("key", "")): (element.text or "").strip()
            for element in root.iterfind("{*}siteinfo/{*}namespaces/{*}namespace")
        }
        return Site(field("sitename"), field("dbname"), field("base"), root.get(_XML + "lang", ""), namespaces)

    def _namespace(self, element: Element, value: str) -> int:
        return self._number(element, "namespace", value, -_NAMESPACE_LIMIT, _NAMESPACE_LIMIT)

    def _identifier(self, element: Element, name: str, value: str | None) -> int:
        if not value:
            raise self.fault(element, f"the {name} is missing")
        return self._number(element, name, value, 0, _ID_LIMIT)

    def _number(self, element: Element, name: str, value: str, lowest: int, limit: int) -> int:
        try:
            number = int(value)
        except ValueError as error:
            raise self.fault(element, f"the {name} {value[:40]!r} is not a whole number") from error
        if not lowest <= number < limit:
            raise self.fault(element, f"the {name} {value[:40]!r} is out of range")
        return number

    def _time(self, revision: Element, field: Element | None) -> datetime:
        if field is None or not (value := field.text):
            raise self.fault(revision, "the revision's timestamp is missing")
        try:
            time = datetime.fromisoformat(value.strip())
            return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
        except (ValueError, OverflowError) as error:
            raise self.fault(field, f"the timestamp {value[:40]!r} is not a time") from error

    def _editor(self, contributor: Element | None) -> Editor | None:
        if contributor is None or contributor.get("deleted") is not None:
            return None
        for child in contributor:
            if child.tag in self._editor_names and (name := child.text):
                editor = editor_named(name)
                return editor if editor.name else None
        return None

    def _content(self, field: Element | None, fields: dict[str, Element]) -> _Content:
        if field is not None and (text := etree.tostring(field, method="text", encoding="utf-8", with_tail=False)):
            return text, hashlib.sha1(text).digest(), len(text)
        # With extra slots the revision's hash covers them all, and says nothing of the main text.
        whole = None if self._extra_slot in fields else fields.get(self._sha1)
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
