"""Streams the elements of a MediaWiki XML export, and names what is wrong with a file that is not one."""

import codecs
import re
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TypeAlias, cast

from lxml import etree

from wikivandal.errors import InputError
from wikivandal.sources.dumps.xml_repair import repaired, xml_encoding
from wikivandal.sources.files.compression import CHUNK_BYTES, Decompressed
from wikivandal.sources.files.read_ahead import read_ahead

Element: TypeAlias = etree._Element

_FIRST_TAG = re.compile(
    rb"(?:\s|<\?.*?\?>|<!--.*?-->)*+<(?P<doctype>!DOCTYPE\s+)?(?:[\w.-]+:)?(?P<name>[\w.-]+)[\s/>\[]",
    re.DOTALL | re.IGNORECASE,
)
_LONGEST_PROLOG = 1 << 16
_HTML_TAGS = {"html", "head", "body", "title", "meta", "br", "div", "h1", "p"}


def read_elements(path: Path | str, reader: Decompressed, names: Iterable[str]) -> Generator[Element, None, None]:
    """Each element with one of the names, once it is complete. All those before a fault are yielded.

    Close this before the reader.
    """
    with closing(read_ahead(_checked_prolog(path, _utf8_chunks(path, reader)))) as chunks:
        yield from _parse(path, chunks, names)


def _parse(path: Path | str, chunks: Iterator[bytes], names: Iterable[str]) -> Iterator[Element]:
    # With DOCTYPE refused no entity can be defined. `resolve_entities=False` would hide undefined ones.
    parser = etree.XMLPullParser(
        events=("end",),
        tag=[f"{{*}}{name}" for name in names],
        encoding="utf-8",
        resolve_entities="internal",  # type: ignore[arg-type]  # The stubs predate lxml 5.
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
    )
    events = cast(Iterator[tuple[str, Element]], parser.read_events())
    at_end = False
    try:
        for chunk in chunks:
            parser.feed(chunk)
            for _, element in events:
                yield element
        at_end = True
        parser.close()
    except etree.XMLSyntaxError as error:
        # A failed `close` reports the elements still open as if they had ended.
        if not at_end:
            yield from (element for _, element in events)
        line, column = error.position
        raise InputError(f"{path}: line {line}, column {column}: {_cause(error, at_end)}") from error
    yield from (element for _, element in events)


def discard(element: Element) -> None:
    """Frees an element and those before it. The emptied element stays: the parser may be just behind it."""
    element.clear()
    if (parent := element.getparent()) is not None:
        while element.getprevious() is not None:
            del parent[0]


def _utf8_chunks(path: Path | str, reader: Decompressed) -> Iterator[bytes]:
    encoding = xml_encoding(reader.peek())
    try:
        b"<".decode(encoding, "replace")
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{path}: line 1: declares the unknown encoding {encoding}") from error
    return repaired(iter(partial(reader.read1, CHUNK_BYTES), b""), encoding)


def _checked_prolog(path: Path | str, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Looks before the parser does, so that it never meets a DOCTYPE."""
    head, first_tag = b"", None
    for chunk in chunks:
        head = (head + chunk).removeprefix(codecs.BOM_UTF8)
        if (first_tag := _FIRST_TAG.match(head)) or len(head) > _LONGEST_PROLOG:
            break
    if not head.strip():
        raise InputError(f"{path}: the file is empty")
    if first_tag is None:
        opening = head[:40].decode(errors="replace")
        raise InputError(f"{path}: is not a MediaWiki XML export; it starts with {opening!r}")
    name = first_tag["name"].decode()
    if name.lower() in _HTML_TAGS:
        raise InputError(f"{path}: is an HTML page, perhaps a saved error page, not a MediaWiki XML export")
    if first_tag["doctype"]:
        raise InputError(f"{path}: has a DOCTYPE, which is refused; MediaWiki exports have none")
    if name != "mediawiki":
        raise InputError(f"{path}: is XML, but not a MediaWiki export: its root is <{name}>, not <mediawiki>")
    return chain([head], chunks)


def _cause(error: etree.XMLSyntaxError, at_end: bool) -> str:
    detail = " ".join(re.sub(r", line \d+, column \d+$", "", error.msg).split())
    if "Excessive depth" in detail:
        return "elements are nested more than 256 deep"
    if re.search("huge text|text node too long|buffer size limit", detail, re.IGNORECASE):
        return "a text is longer than the limit of 10 MB"
    if at_end and "Extra content" not in detail:
        return f"the file ends before the export does ({detail})"
    return detail
