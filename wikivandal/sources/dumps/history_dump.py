"""Reads a MediaWiki XML dump page by page, in flat memory. A flaw costs its revision or its page, and is noted."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from typing import NamedTuple, Self, TypeVar

from wikivandal.errors import InputError
from wikivandal.records import LogEntry, Page, Revision, Site
from wikivandal.sources.dumps import dump_records
from wikivandal.sources.dumps.export_xml import Piece, read_pieces
from wikivandal.sources.dumps.log_dump import log_entries
from wikivandal.sources.dumps.piece_parser import TOO_LONG, Element, PieceParser
from wikivandal.sources.files.compression import Source, open_decompressed

Record = TypeVar("Record")

_LANGUAGE = re.compile(rb"""<[^>]*\sxml:lang\s*=\s*["']([\w-]{1,35})["']""")
_MOST_FLAWS = 10_000


class History(NamedTuple):
    page: Page
    revisions: Iterator[Revision]
    """In file order. They end in InputError if the file ends within the page."""


class Dump:
    """One pass over one file. Entering reads no further than the description of the site."""

    site: Site
    """Of the export being read: a file may hold several, end to end."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.losses: list[str] = []
        self.warnings: list[str] = []
        self._parser, self._mended = PieceParser(), 0
        self._is_closed = False
        self._open_page: object = None

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self._reader = stack.enter_context(open_decompressed(self._source))
            self._pieces = stack.enter_context(closing(read_pieces(self._reader)))
            self._piece = next(self._pieces)
            self._start_export()
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._cleanup.close()

    @property
    def bytes_read(self) -> int:
        """Compressed bytes consumed so far."""
        return self._reader.bytes_read

    def histories(self) -> Iterator[History]:
        return (each for each in self.contents() if isinstance(each, History))

    def contents(self) -> Iterator[History | LogEntry]:
        """Taking the next skips the revisions not read."""
        while (piece := self._piece).tag != "end":
            if piece.tag == "mediawiki":
                if not self._is_closed:
                    self._lose(piece, "the export before this one breaks off")
                self._start_export()
                continue
            self._is_closed = piece.tag == "/mediawiki"
            if piece.tag == "page":
                yield from self._history()
                continue
            if piece.tag == "logitem":
                yield from self._read(piece, "a log item is lost", lambda each: list(log_entries(each))) or ()
            elif piece.tag in ("revision", "/revision", "/logitem", "cut", "hole"):
                cause = "a revision is outside any page" if piece.tag == "revision" else "a part is damaged"
                self._lose(piece, f"{cause}, and is lost")
            self._advance()
        if not self._is_closed:
            raise self._cut_short()

    def _advance(self) -> None:
        if (piece := next(self._pieces, None)) is None:
            raise InputError(f"{self._reader}: cannot be read past an earlier fault")
        self._piece = piece

    def _start_export(self) -> None:
        language = found[1].decode() if (found := _LANGUAGE.match(self._piece.data)) else ""
        self.site, self._is_closed = Site(language=language), False
        self._advance()
        if (piece := self._piece).tag == "siteinfo":
            read = self._read(piece, "the site's description is lost", lambda each: dump_records.site(each, language))
            self.site = read or self.site
            self._advance()
        self._namespaces = {name: number for number, name in self.site.namespaces.items()}

    def _history(self) -> Iterator[History]:
        start = self._piece
        self._advance()
        if self._piece.tag == "end":
            raise self._cut_short()
        page = self._page(start, "a page is lost")
        self._open_page = revisions = self._revisions(start, page)
        if page:
            yield History(page, self._while_open(revisions))
        self._open_page = None
        for _ in revisions:
            pass

    def _page(self, start: Piece, loss: str) -> Page | None:
        whole = start._replace(data=start.data + b"</page>")
        return self._read(whole, loss, lambda each: dump_records.page(each, self._namespaces, self.site.namespaces))

    def _while_open(self, revisions: Iterator[Revision]) -> Iterator[Revision]:
        while revisions is self._open_page:
            if (revision := next(revisions, None)) is None:
                return
            yield revision
        raise RuntimeError("Read a page's revisions before taking the next page")

    def _revisions(self, start: Piece, page: Page | None) -> Iterator[Revision]:
        earlier_losses, loss = len(self.losses), f"a revision of {page and page.title} is lost"
        while (piece := self._piece).tag in ("revision", "upload", "cut", "/revision", "/upload"):
            if page and piece.tag == "revision":
                if revision := self._read(piece, loss, lambda each: dump_records.revision(page, each), page.title):
                    yield revision
            elif page and piece.tag in ("cut", "/revision"):
                self._lose(piece, f"it lacks one end, so {loss}")
            self._advance()
        if piece.tag == "end":
            # The page goes whole, so that an edit does not seem to stand because its revert is cut off.
            del self.losses[earlier_losses:]
            raise self._cut_short()
        if piece.tag == "/page":
            self._advance()
        elif page and piece.tag == "page" and piece.data.split() == start.data.split():
            # A scraper that is resumed starts its last page again.
            del self.losses[earlier_losses:]
            self.warnings.append(self._placed(start, f"the page {page.title} is not closed, and starts again"))
        elif page:
            self._lose(start, f"the page {page.title} is not closed, so its last revisions may be lost")

    def _read(self, piece: Piece, loss: str, make: Callable[[Element], Record], title: str = "") -> Record | None:
        try:
            element, was_mended, text_flaw = self._parser.parse(piece.data)
            record = make(element)
        except InputError as error:
            self._lose(piece, f"{error}, so {loss}")
            return None
        if text_flaw == TOO_LONG:
            self._lose(piece, f"{text_flaw}, so a revision of {title} is kept without it")
        elif text_flaw:
            self._lose(piece, f"{text_flaw}, so the text of a revision of {title} is lost")
        if was_mended and not self._mended:
            self.warnings.append(self._placed(piece, "stray bytes become U+FFFD, here and further on"))
        self._mended += was_mended
        return record

    def _lose(self, piece: Piece, what: str) -> None:
        self.losses.append(self._placed(piece, what))
        if len(self.losses) >= _MOST_FLAWS:
            raise InputError(self._placed(piece, f"after {_MOST_FLAWS:,} flaws, the rest is not read"))

    def _cut_short(self) -> InputError:
        return InputError(self._placed(self._piece, "the file ends before the export does"))

    def _placed(self, piece: Piece, what: str) -> str:
        return f"{self._reader}: line {piece.line}: {what}"
