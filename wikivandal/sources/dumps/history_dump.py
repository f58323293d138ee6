"""Reads a MediaWiki XML dump page by page, in flat memory."""

from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path
from typing import Self

from wikivandal.errors import InputError
from wikivandal.records import Page, Revision, Site
from wikivandal.sources.dumps.dump_records import RecordMaker
from wikivandal.sources.dumps.export_xml import Element, discard, read_elements
from wikivandal.sources.files.compression import open_decompressed

# Uploads and log items are asked for only to free them as they pass.
_ELEMENTS = ("mediawiki", "siteinfo", "page", "revision", "upload", "logitem")


class Dump:
    """One pass over one file. Entering reads no further than the description of the site."""

    site: Site

    def __init__(self, path: Path | str) -> None:
        self.path = path
        self._open_page: Element | None = None

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self._reader = stack.enter_context(open_decompressed(self.path))
            elements = stack.enter_context(closing(read_elements(self.path, self._reader, _ELEMENTS)))
            first = next(elements)
            self._elements = chain([first], elements)
            self._root = first.getroottree().getroot()
            self._records = RecordMaker(self.path, self._root)
            self._page_tag = self._records.tag_prefix + "page"
            self._revision_tag = self._records.tag_prefix + "revision"
            self.site = self._records.site
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._cleanup.close()

    @property
    def bytes_read(self) -> int:
        """Compressed bytes consumed so far."""
        return self._reader.bytes_read

    def histories(self) -> Iterator[tuple[Page, Iterator[Revision]]]:
        """Each page with its revisions in file order. Taking the next page skips the revisions not read.

        A page's revisions end without InputError only if the whole page was there.
        """
        element = None
        for element in self._elements:
            page_element = self._page_of(element)
            if page_element is not None and page_element is not self._open_page:
                self._open_page = page_element
                page = self._records.page(page_element)
                yield page, self._revisions(page, page_element, element)
            elif page_element is not None or element.getparent() is self._root:
                discard(element)
            else:
                element.clear()
        if element is not self._root:
            raise self._stopped()

    def _page_of(self, element: Element) -> Element | None:
        if element.tag == self._page_tag:
            return element
        if element.tag != self._revision_tag:
            return None
        parent = element.getparent()
        if parent is None or parent.tag != self._page_tag:
            raise self._records.fault(element, "a revision is outside any page")
        return parent

    def _revisions(self, page: Page, page_element: Element, first: Element) -> Iterator[Revision]:
        self._require_open(page_element)
        for element in chain([first], self._elements):
            if element is page_element:
                discard(element)
                return
            if element.tag == self._revision_tag:
                revision = self._records.revision(page, element)
                discard(element)
                yield revision
                self._require_open(page_element)
            elif element.tag == self._page_tag:
                raise self._records.fault(element, "a page is inside another page")
            else:
                element.clear()
        raise self._stopped()

    def _require_open(self, page_element: Element) -> None:
        if page_element is not self._open_page:
            raise RuntimeError("Read a page's revisions before taking the next page")

    def _stopped(self) -> InputError:
        return InputError(f"{self.path}: cannot be read past an earlier fault")
